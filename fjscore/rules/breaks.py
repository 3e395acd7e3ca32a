"""Breaks and rests: a long enough wait cuts a duty into stretches, each with its own limits."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from fjscore.model import Break, FixedInstance, InputError, Job, Machine
from fjscore.rules.itinerary import Itinerary, Stretch
from fjscore.rules.rule import Field, Flag, Heading, Kind, Record, Rule, Words
from fjscore.rules.time_limits import horizon, usual_limit

_LIMITS = ("working_time", "spread_time")
_BREAKS, _RESTS = "break breaks pause pausen pausa", "rest rests ruhezeit repos descanso"
_AFTER, _WORK = "after every within nach apres tras apos", "working work driving arbeitszeit"
_TIMES = "from to start end until"
_BREAK = Record(
    Break,
    "break",
    (
        Field(
            "record",
            "length",
            Kind.GAP,
            (
                Heading(
                    "Length",
                    "The least wait that counts.",
                    "length",
                    words=f"length duration dauer | {_BREAKS} {_RESTS}",
                    but=f"{_AFTER} {_WORK} spread",
                ),
            ),
        ),
        Field(
            "record",
            "working_time",
            Kind.LIMIT,
            (
                Heading(
                    "Working time",
                    "The most work between two such waits.",
                    "working_time",
                    words=f"{_WORK} | {_AFTER}",
                    but="spread",
                ),
            ),
        ),
        Field(
            "record",
            "spread_time",
            Kind.LIMIT,
            (
                Heading(
                    "Spread time",
                    "The most time between two such waits.",
                    "spread_time",
                    words="spread span",
                ),
            ),
        ),
    ),
    f"{_BREAKS} {_RESTS}",
)


def _faults(instance: FixedInstance, entry: Break, stretch: Stretch) -> Iterator[str]:
    length = instance.time_scale.length
    for verb, used, limit in (
        ("work", stretch.work, entry.working_time),
        ("be on duty for", stretch.end - stretch.begin, entry.spread_time),
    ):
        if limit is not None and used > limit:
            yield (
                f"It would {verb} {length(used)} with no break of {length(entry.length)}; the "
                f"limit is {length(limit)}."
            )


def _bars(instance: FixedInstance, machine: Machine, job: Job) -> str | None:
    alone = Stretch([job], job.start, job.end, job.end - job.start)
    return next((fault for own in machine.breaks for fault in _faults(instance, own, alone)), None)


def _breaks(instance: FixedInstance, machine: Machine, duty: Sequence[Job]) -> str | None:
    itinerary = Itinerary(instance, machine, duty)
    for entry in machine.breaks:
        for stretch in itinerary.stretches(entry.length):
            for fault in _faults(instance, entry, stretch):
                return fault
    return None


def _usual(instance: FixedInstance) -> tuple[Break, ...]:
    length = max(1, horizon(instance) // 30) if instance.time_scale.kind == "number" else 1800
    return (Break(length, usual_limit(instance, hours=4.5, share=0.2)),)


def _apply_flags(instance: FixedInstance, given: dict[str, Any]) -> FixedInstance:
    length, after, rest = (given.pop(n, None) for n in ("break_length", "break_after", "rest"))
    if (length is None) != (after is None):
        raise InputError(
            "A break needs both its length and the work after which it is due, as in "
            "--break 30m --break-after 4.5h."
        )
    machines = instance.machines
    if length is not None:
        machines = tuple(_with_break(machine, Break(length, after)) for machine in machines)
    if rest is not None:
        limits = {name: given.pop(name) for name in _LIMITS if name in given}
        rested = tuple(_with_rest(machine, rest, limits) for machine in machines)
        if not limits and rested == machines:
            raise InputError(
                "A rest needs a limit on each shift: --working-time, --spread-time or both."
            )
        machines = rested
    return instance if machines is instance.machines else replace(instance, machines=machines)


def _with_break(machine: Machine, entry: Break) -> Machine:
    """It takes the place of one of the same length."""
    others = (own for own in machine.breaks if own.length != entry.length)
    return replace(machine, breaks=(*others, entry))


def _with_rest(machine: Machine, rest: int, limits: dict[str, int]) -> Machine:
    """With no limits given, the machine's own become those of each shift."""
    if limits:
        return _with_break(machine, Break(rest, **limits))
    if machine.working_time is None and machine.spread_time is None:
        return machine
    shift = Break(rest, machine.working_time, machine.spread_time)
    return _with_break(replace(machine, working_time=None, spread_time=None), shift)


RULE = Rule(
    "breaks",
    (
        Field(
            "machine", "breaks", Kind.RECORDS, unset=(), label="Breaks", usual=_usual, record=_BREAK
        ),
    ),
    Words(
        switch="Breaks and rests",
        help="*Breaks*: a wait of some length is due after so much work, such as 30 minutes within "
        "4.5 hours, or 11 hours between shifts.",
        phrase="the breaks",
        concern="breaks",
        one_blocked="would miss a break",
    ),
    _bars,
    _breaks,
    flags=(
        Flag(
            "break_length",
            Kind.GAP,
            "least length of a break",
            spelling="--break",
            heading=Heading(
                "Break", "", "break", _BREAKS, f"{_AFTER} {_TIMES} before without", tentative=True
            ),
        ),
        Flag(
            "break_after",
            Kind.LIMIT,
            "most work between two such breaks",
            heading=Heading(
                "Break after",
                "",
                "break_after",
                " ".join(
                    f"{a}+{b}" for a in _BREAKS.split() for b in f"{_AFTER} before without".split()
                ),
                tentative=True,
            ),
        ),
        Flag(
            "rest",
            Kind.GAP,
            "the two limits hold for each shift between rests this long",
            heading=Heading("Rest", "", "rest", _RESTS, f"{_TIMES} day days", tentative=True),
        ),
    ),
    apply_flags=_apply_flags,
)
