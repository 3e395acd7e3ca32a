"""A column that looks as if it changes the answer, and was not used, is a caveat."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from fjscore.formats.errors import listed, quoted
from fjscore.formats.table import names
from fjscore.formats.table.cells.answers import is_yes, is_yes_or_no
from fjscore.formats.table.choices import in_roles
from fjscore.formats.table.findings import Findings
from fjscore.formats.table.grid.column import TIME_KINDS, Column
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.phrases import Phrases, phrases
from fjscore.formats.table.problems.fixed.amounts import AMOUNTS
from fjscore.formats.table.problems.fixed.eligibility import type_for_each
from fjscore.formats.table.problems.fixed.machine_names import PERSON, ROOM
from fjscore.formats.table.problems.fixed.positions import is_angle
from fjscore.formats.table.problems.fixed.skills import CATEGORY
from fjscore.formats.table.problems.ids import lists_rooms
from fjscore.formats.table.problems.rule_columns import guessed, headed
from fjscore.formats.table.roles.roles import Test
from fjscore.formats.table.rows.values import labels_of
from fjscore.formats.text.dates import weekday
from fjscore.model import FixedInstance, Instance
from fjscore.model.caveat import Caveat, Choice
from fjscore.rules.rule import Field
from fjscore.rules.travel import PLACE

_REMARKS = Phrases(
    "note notes comment comments remark remarks description details memo url link email mail phone "
    "tel bemerkung notiz kommentar remarque commentaire notas comentarios observaciones 备注 備考"
)
# What is said of the customer, or of the sale, does not bear on the plan.
_OF_THE_SALE = Phrases(
    "payment pay paid card invoice billing rate price fee cost amount balance deposit tax discount "
    "customer client guest member user booker contact ticket fare channel market source meal board "
    "blood file record id kunde zahlung paiement cliente pago"
)
_LENGTHS, _MOMENTS = ("number", "length", "clock"), (*TIME_KINDS, "number")
_BESIDE = names.ID | {
    "num",
    "name",
    "names",
    "assigned",
    "primary",
    "main",
    "lead",
    "s",
    "or",
    "member",
}
_WORDS_OF_PROSE = 6


class Suspect(NamedTuple):
    """``ignored`` ends the sentence '... was not used, so the answer'."""

    test: Test
    ignored: str
    choices: Callable[[Column, Instance], list[Choice]] = lambda column, instance: []
    about: str = ""


def _called(words: str, kinds: tuple[str, ...], even_if_constant: bool = False) -> Test:
    def test(column: Column) -> bool:
        if not phrases(words).found_in(column.words) or _OF_THE_SALE.found_in(column.words):
            return False
        is_zero = all(not cell.strip("0.,:") for cell in column.sample)
        return column.kind in kinds and (not is_zero if even_if_constant else column.varies)

    return test


def _holds_labels(column: Column) -> bool:
    return max(len(cell.split()) for cell in column.sample) <= _WORDS_OF_PROSE and column.varies


def _is_category(column: Column) -> bool:
    if not CATEGORY.found_in(column.words) or _OF_THE_SALE.found_in(column.words):
        return False
    if "attendees" in column.words:  # a calendar's 'Required Attendees' are no requirement
        return False
    if is_yes_or_no(column):
        return any(map(is_yes, column.sample)) and column.varies
    return column.kind == "text" and _holds_labels(column)


def _is_assignment(column: Column) -> bool:
    words, others = column.words, _ASSIGNED
    is_named = any(own.make_up(words, _BESIDE) for own in (PERSON, ROOM, others))
    is_named = is_named or _SURELY_ASSIGNED.found_in(words)
    return is_named and column.kind in ("text", "number") and column.varies


_ASSIGNED = Phrases("machine vehicle bus van truck car bike aircraft tail resource unit crew team")
_SURELY_ASSIGNED = Phrases(
    "assigned+to allocated+to assignee zugewiesen affecte asignado asignada atribuida atribuido"
)


def _is_place(column: Column) -> bool:
    is_named = phrases(PLACE.words).make_up(column.words, _BESIDE | {"start", "end", "from", "to"})
    return (is_angle(column) or (is_named and column.kind == "text")) and column.varies


def _turnaround(column: Column, instance: Instance) -> list[Choice]:
    """One length for all can be the pause between jobs."""
    if not isinstance(instance, FixedInstance) or column.varies:
        return []
    unit = {1: "s", 60: "m", 3600: "h"}.get(names.unit_in(column.words) or 0, "")
    is_plain, length = instance.time_scale.kind == "number", column.sample[0]
    if column.kind == "number" and not is_plain:
        length += unit or "m"
    elif is_plain and column.kind != "number":
        return []
    options = {"turnaround": length, "ignore": [column.name]}
    return [Choice(f"Keep {length} free between jobs", options)]


def _as_eligible(column: Column, instance: Instance) -> list[Choice]:
    """Keeping each job to the machine that it names."""
    assert isinstance(instance, FixedInstance)
    known = {machine.id.casefold() for machine in instance.machines}
    if column.kind == "number" and "1" in column.sample and max(map(len, column.sample)) == 1:
        return [in_roles("It says how many a job needs", needs=[column])]
    if instance.jobs.eligible or not {x.casefold() for x in labels_of(column) or ["?"]} <= known:
        return []
    return [in_roles("Keep each job to the one named", eligible=[column])]


def _as_category(column: Column, instance: Instance) -> list[Choice]:
    assert isinstance(instance, FixedInstance)
    return type_for_each(column, instance.jobs, instance.machines)


_COUNTS = Phrases(
    "count demand anzahl positions employees workers nurses doctors drivers guards agents helpers "
    "cleaners carers officers operators technicians teachers referees ushers marshals machines "
    "vehicles buses coaches vans trucks cars units courts tables bikes mitarbeiter helfer "
    "fahrzeuge employes empleados"
)
_OF_A_COUNT = frozenset({"number", "no", "nr", "num", "n", "nb", "of", "de", "total", "open"})


def _may_count_machines(column: Column) -> bool:
    return _COUNTS.make_up(column.words, _OF_A_COUNT) and all(
        re.fullmatch(r"\d{1,3}(\.0)?", cell) for cell in column.stated
    )


def _amount_suspects() -> Iterator[Suspect]:
    for field, partners in AMOUNTS.items():
        heading = field.headings[0]
        loose = heading._replace(alone=False, words=heading.words.partition("|")[0])
        tests: tuple[Test, ...] = (
            headed(heading),
            headed(loose) if not heading.alone else guessed(heading),
        )
        tests += (
            _called("quantity qty crew menge quantite cantidad", ("number",)),
            _may_count_machines,
        ) * heading.alone

        def test(column: Column, tests: tuple[Test, ...] = tests) -> bool:
            is_named = any(own(column) for own in tests) and column.kind == "number"
            return is_named and set(column.sample) != {"1"} and column.varies

        def choices(column: Column, instance: Instance, field: Field = field) -> list[Choice]:
            assert isinstance(instance, FixedInstance)
            is_usable = all(own.is_set(instance) for own in AMOUNTS[field])
            role = field.headings[0].role
            return [in_roles("Use it for that", **{role: [column]})] * is_usable

        about = partners[0].name if partners else field.name
        yield Suspect(test, f"does not take it for {heading.meaning}", choices, about)


_SET_UP = Suspect(
    _called(
        "setup set+up changeover teardown tear+down turnaround turnover+time buffer cleanup "
        "cleaning+time cleaning+min cleaning+minutes prep preparation travel+time travel+min "
        "travel+minutes rustzeit puffer umrustzeit preparacion preparacao 准备时间 段取 наладка",
        _LENGTHS,
        even_if_constant=True,
    ),
    "allows no time for it",
    _turnaround,
    "turnaround",
)
_RELEASE = "release released ready earliest not+before freigabe fruhestens disponibilite"
_DEADLINE = "deadline latest due frist spatestens echeance plazo prazo"
_ORDER = Suspect(
    _called("predecessor predecessors depends prerequisite+job vorganger", ("text", "number")),
    "keeps no order between jobs",
)
_FIXED = (
    _SET_UP,
    Suspect(_called(f"{_RELEASE} {_DEADLINE}", _MOMENTS), "keeps each job at its fixed time"),
    *_amount_suspects(),
    Suspect(_is_category, "lets any machine take any job", _as_category, "groups"),
    Suspect(lists_rooms, "gives a row one machine, however many it lists"),
    Suspect(_is_assignment, "gives out the jobs afresh, whoever is named", _as_eligible),
    Suspect(_is_place, "allows no time for travel between them", about="travel"),
    Suspect(
        _called("repeat repeats recurrence recurring rrule frequency wiederholung", ("text",)),
        "has each row only once",
    ),
    Suspect(_called("timezone time+zone tz zeitzone", ("text", "number")), "has all times in one"),
    Suspect(
        _called(
            "cross+listed cross+list crosslist crosslisted xlist xlst meets+with combined+section "
            "codeshare codeshares code+share",
            ("text", "number"),
        ),
        "gives each row a machine, also where rows share one",
    ),
    _ORDER,
)
_REFUNDS = Phrases("refund refunds refunded erstattet erstattung rembourse reembolso")
_RATES = Phrases("rate rates adr tarif tarifa tariffa")
_PRIORITY = _called("priority prioritat priorite prioridad prioridade 优先级", ("text", "number"))
_SEQUENCING = (
    _SET_UP,
    Suspect(_called(_RELEASE, _MOMENTS, even_if_constant=True), "may start jobs before it"),
    Suspect(_called(_DEADLINE, _MOMENTS, even_if_constant=True), "may end jobs after it"),
    Suspect(_called("weight weights penalty gewicht", ("number",)), "counts all jobs alike"),
    Suspect(_PRIORITY, "counts all jobs alike"),
    Suspect(_called("quantity qty menge", ("number",)), "takes each duration for the whole lot"),
    Suspect(_called("machine resource maschine", ("text", "number")), "has one machine for all"),
    _ORDER,
)
_OF_MACHINES = Phrases(
    "status active available availability unavailable day days weekday weekdays date hours max "
    "maximum min minimum limit shift shifts break rest capacity seats size base depot location "
    "skill skills languages qualification qualifications licence license equipment features leave "
    "holiday vacation off rate wage overtime speed range mon monday"
)


def _limits_machines(column: Column) -> bool:
    return (
        column.kind in (*TIME_KINDS, "weekday")
        or _OF_MACHINES.found_in(column.words)
        or is_angle(column)
        or (is_yes_or_no(column) and column.varies and not _OF_THE_SALE.found_in(column.words))
        or weekday(column.name) is not None
    )


def _suspects(grid: Grid, instance: Instance, findings: Findings) -> tuple[Suspect, ...]:
    if grid is not findings.grid:
        return (Suspect(_limits_machines, "takes no account of it"),)
    if not isinstance(instance, FixedInstance):
        return _SEQUENCING
    if not instance.maximise:
        return _FIXED
    if findings.roles.get("weight"):
        money = Suspect(_amounts_called(_REFUNDS), "takes nothing off a job's worth for it")
    else:
        money = Suspect(_amounts_called(_RATES), "counts each job as 1", _as_weight)
    return (*_FIXED, Suspect(_PRIORITY, "puts no job first for it"), money)


def _amounts_called(words: Phrases) -> Test:
    return lambda column: (
        words.found_in(column.words)
        and not column.is_called(names.ID)
        and column.kind == "number"
        and column.varies
    )


def _as_weight(column: Column, instance: Instance) -> list[Choice]:
    return [in_roles("It is all that a job is worth", weight=[column])]


def tell_unused(instance: Instance, findings: Findings) -> None:
    """One caveat for each kind of column in each table, unless another already names it."""
    said = " ".join(note for note in findings.notes if isinstance(note, Caveat))
    found: dict[tuple[int, str], tuple[Grid, Suspect, list[Column]]] = {}
    for grid, column in findings.unused:
        is_told = column in findings.spoken_of or (grid is findings.grid and str(column) in said)
        if is_told or _REMARKS.found_in(column.words) or column.is_called(names.RECORD_KEEPING):
            continue
        for suspect in (own for own in _suspects(grid, instance, findings) if own.test(column)):
            found.setdefault((id(grid), suspect.ignored), (grid, suspect, []))[2].append(column)
            break
    for grid, suspect, columns in found.values():
        where = "" if grid is findings.grid else f" in {quoted(grid.name)}"
        verb = "was" if len(columns) == 1 else "were"
        sentence = (
            f"{listed(map(str, columns))}{where} {verb} not used: the answer {suspect.ignored}."
        )
        choices = [*suspect.choices(columns[0], instance), findings.leaving_out(grid, *columns)]
        findings.notes.append(Caveat(sentence, suspect.about, choices))
