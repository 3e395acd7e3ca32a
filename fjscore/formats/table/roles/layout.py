"""Which columns hold each job's interval. Where the table leaves that open, the reader asks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from fjscore.formats.errors import NeedsOption, listed
from fjscore.formats.options import Options
from fjscore.formats.table import names
from fjscore.formats.table.cells.derived import sources_of
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.cells.point import Point, completed, holds_clock, is_point, point_of
from fjscore.formats.table.choices import MOST_CHOICES, in_roles, leaving_out
from fjscore.formats.table.grid.column import TIME_KINDS, Column
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.roles.bare_times import with_bare_times
from fjscore.formats.table.roles.date_parts import with_whole_dates
from fjscore.formats.table.roles.pairs import (
    Pair,
    enclosing,
    in_order,
    is_of_a_break,
    named_pairs,
    names_a_side,
)
from fjscore.formats.table.roles.range_columns import range_columns
from fjscore.formats.table.roles.weekly import Weekly, find_weekly, may_be_a_pattern
from fjscore.formats.text.times import UNITS
from fjscore.model import InputError
from fjscore.model.caveat import Caveat, Choice

ASK_INTERVAL = "Name the columns with --start and --end, or with --start and --duration."
INTERVAL_OPTIONS = ("start", "end", "duration")
_AS_PLANNED = names.vocabulary("scheduled sched planned plan crs soll geplant prevu previsto")
_TERMS = names.vocabulary("weeks term semester trimester semestre")


@dataclass(frozen=True)
class Layout:
    """With both an end and a duration, the duration only has to agree.

    ``either_way`` is set when the names do not tell which of the two points is the start.
    """

    start: Point
    end: Point | None
    duration: Column | None
    either_way: bool = False
    weekly: Weekly | None = None

    @property
    def roles(self) -> dict[str, list[Column]]:
        """The table's own columns, by what they are used for."""
        return {
            "start": list(self.start.columns),
            "end": list(self.end.columns) if self.end else [],
            "duration": [self.duration] if self.duration else [],
        } | (self.weekly.roles if self.weekly else {})


def find_layout(grid: Grid, options: Options, notes: list[str]) -> Layout:
    others = (name for role in ("weight", *options.column) for name in options.named(role) or ())
    taken = [*map(grid.column, others), *map(grid.column, filter(None, [options.duration]))]
    columns = with_whole_dates([column for column in grid.columns if column not in taken])
    by_name = {column.name: column for column in columns}
    starts, ends = (
        [by_name.get(name) or grid.column(name) for name in given]
        for given in (options.start, options.end)
    )
    named = [*starts, *ends]
    columns = _without_breaks(list(dict.fromkeys([*columns, *named])), named, notes)
    ranges = range_columns(columns, named)
    columns = [column for column in columns if column not in ranges]
    if not ends and not options.duration:
        ends = [column for column in starts if column in ranges]
    starts = [ranges[column].start if column in ranges else column for column in starts]
    ends = [ranges[column].end if column in ranges else column for column in ends]
    spans = [own.pair for own in ranges.values()]

    def found(weekly: Weekly | None) -> Layout:
        own, told = weekly.parts if weekly else [], list[str]()
        rest = [column for column in columns if column not in own]
        read_as = with_bare_times(rest, named, bool(weekly), options, told)
        first, last, rest = (
            [read_as.get(column, column) for column in given if column not in own]
            for given in (starts, ends, rest)
        )
        free = [c for c in rest if c not in (*first, *last) and c.kind != "empty"]
        unused = [span for span in spans if span.start[0] not in own]
        layout = _interval(grid, Pair(first, last), free, unused, options)
        layout = _on_its_days(replace(layout, weekly=weekly), free, options, told)
        if not starts and not options.duration:
            _doubt_other_pairs(layout, free, told)
        notes.extend(told if not weekly or holds_clock(layout.start.time) else ())
        return layout

    days = [own.days for own in ranges.values() if own.days]
    if not any(column.kind in ("date", "datetime") for column in starts):
        weekly = find_weekly([*days, *columns], spans, Cells(grid, options.date_order, []).moments)
        if weekly and _may_hold_clocks([*columns, *(span.start[0] for span in spans)], weekly):
            layout = found(weekly)
            if holds_clock(layout.start.time):
                return layout
    layout = found(None)
    if not layout.start.day and (own := [c for c in days if c.name == layout.start.time.name]):
        return replace(layout, start=Point(layout.start.time, own[0]))
    return layout


def _may_hold_clocks(columns: list[Column], weekly: Weekly) -> bool:
    others = [column for column in columns if column not in weekly.parts]
    return any(c.kind == "clock" or (c.kind == "number" and names_a_side(c)) for c in others)


def _without_breaks(columns: list[Column], named: list[Column], notes: list[str]) -> list[Column]:
    """A meal lies within the job, unless the table has no other times."""
    breaks = [c for c in columns if is_of_a_break(c) and c not in named]
    others = [column for column in columns if column not in breaks]
    sides = [c for c in others if c.kind in ("clock", "datetime") or names_a_side(c)]
    if not breaks or not (len(sides) > 1 or range_columns(others, named) or named):
        return columns
    if times := listed(str(column) for column in breaks if column.kind in TIME_KINDS):
        notes.append(f"A job keeps its machine throughout, also during {times}.")
    return others


def _interval(
    grid: Grid, named: Pair, free: list[Column], ranges: list[Pair], options: Options
) -> Layout:
    """From the columns that the user has ``named``, and by recognising the ``free`` ones."""
    starts, ends = named.start, named.end
    durations = [grid.column(options.duration)] if options.duration else []
    if not ends and options.duration is None:
        durations = [column for column in free if _is_duration(column)]
    free = [column for column in free if column not in durations]
    pairs = _pairs([*starts, *ends, *free])
    starts = starts or _called(free, names.START, names.WEAK_START)
    if not options.duration:
        ends = ends or _called([c for c in free if c not in starts], names.END, names.WEAK_END)
    free = [column for column in free if column not in (*starts, *ends)]
    travel = [found for side in (names.DEPARTURE, names.ARRIVAL) if (found := _called(free, side))]
    either_way, is_open = False, not (named.start or named.end or options.duration)
    if len(travel) == 2 and not starts and not ends and not options.duration:
        (starts, ends), either_way = travel, True
    elif len(travel) == 2 and not named.start and not named.end:
        raise _several([*starts, *ends, *travel[0], *travel[1]], pairs)
    elif len(travel) == 1 and not starts:
        starts = travel[0]
    elif len(travel) == 1 and not ends and not options.duration:
        ends = travel[0]
    elif is_open and not ends and (pairs or ranges) and not (starts and durations):
        starts, ends = _only_pair(pairs or ranges)
    elif not starts and not ends:
        starts, ends = _by_content(free, bool(durations))
        either_way = bool(ends)
    if not starts or not (ends or durations):
        missing = "start" if not starts else "end, or their duration"
        raise NeedsOption(
            f"No column was recognised as the jobs' {missing}. "
            f"The columns are {listed(map(str, grid.columns), 20)}.",
            INTERVAL_OPTIONS,
            ASK_INTERVAL,
            map(Pair.as_choice, _neighbours(grid.columns)[:MOST_CHOICES]),
        )
    if not (is_point(starts) and is_point(ends)) or (not ends and len(durations) > 1):
        for given, columns in ((named.start, starts), (named.end, ends)):
            if given and not is_point(columns):
                raise InputError(f"Of {listed(map(str, columns))}, just one must hold clock times.")
        among = sources_of([*starts, *ends, *durations])
        lasting = [in_roles(f"{starts[0]} for {c}", start=starts, duration=[c]) for c in durations]
        choices = lasting if is_point(starts) else []
        raise _several([c for c in grid.columns if c in among], pairs, choices)
    duration = durations[0] if len(durations) == 1 else None
    return Layout(point_of(starts), point_of(ends) if ends else None, duration, either_way)


def _on_its_days(layout: Layout, free: list[Column], options: Options, notes: list[str]) -> Layout:
    used = [*layout.start.parts, *(layout.end.parts if layout.end else ()), layout.duration]
    others = [column for column in free if column not in used]
    if not layout.weekly:
        if layout.end and layout.end.day and (unread := list(filter(may_be_a_pattern, others))):
            doubt = f"{unread[0]} was not understood as weekdays, so each row is one unbroken job."
            notes.append(Caveat(doubt, choices=[leaving_out(unread[0])]))
        return replace(layout, start=completed(layout.start, others, bool(options.start), notes))
    dated = [c for c in others if c.kind == "date" and names_a_side(c)]
    weeks = [c for c in others if c.is_called(names.LONGER_PERIOD | _TERMS)]
    varying = [column for column in (*dated, *weeks) if len(column.distinct[0]) > 1]
    if varying and not layout.weekly.term:
        doubt = (
            f"All rows were taken to meet in one week, whatever {listed(map(str, varying))} says."
        )
        notes.append(Caveat(doubt, choices=[leaving_out(*sources_of(varying))]))
    return layout


def _pairs(columns: list[Column]) -> list[Pair]:
    times = [column for column in columns if column.kind in TIME_KINDS or holds_clock(column)]
    numbers = [c for c in columns if c.kind == "number" and not c.is_called(names.NOT_A_TIME)]
    pairs = named_pairs(times or numbers)
    return [pair for pair in pairs if is_point(pair.start) and is_point(pair.end)]


def _neighbours(columns: Sequence[Column]) -> list[Pair]:
    """With no names to go by: columns of one kind that follow each other, and the outermost."""
    times = [column for column in columns if column.kind in TIME_KINDS]
    found = [*pairwise(times), *([(times[0], times[-1])] if len(times) > 2 else ())]
    return [Pair([first], [last]) for first, last in found if first.kind == last.kind]


def _only_pair(pairs: list[Pair]) -> tuple[list[Column], list[Column]]:
    if len(pairs) > 1:
        raise _several(list(sources_of(c for pair in pairs for c in pair.columns)), pairs)
    return pairs[0].start, pairs[0].end


def _several(columns: list[Column], pairs: list[Pair], more: Sequence[Choice] = ()) -> NeedsOption:
    pairs = sorted(map(in_order, pairs), key=lambda pair: not pair.of & _AS_PLANNED)
    if len(pairs) > 1 and all("".join(pair.of).isdigit() for pair in pairs):
        pairs.insert(0, Pair(pairs[0].start, pairs[-1].end))  # the two halves of a split shift
    choices = [*map(Pair.as_choice, pairs), *more] or map(Pair.as_choice, _neighbours(columns))
    return NeedsOption(
        f"The table has more than one possible interval, among {listed(map(str, columns), 12)}.",
        INTERVAL_OPTIONS,
        ASK_INTERVAL,
        list(choices)[:MOST_CHOICES],
    )


def _doubt_other_pairs(layout: Layout, free: list[Column], notes: list[str]) -> None:
    """Times that lie around those that were read may be the job, as a duty lies around its trip."""
    if layout.end is None or layout.start.time.kind not in ("clock", "datetime"):
        return
    own = Pair([layout.start.time], [layout.end.time])
    others = [c for c in free if c not in (*layout.start.parts, *layout.end.parts)]
    if outer := enclosing(own, others):
        chosen = in_order(Pair(list(layout.start.parts), list(layout.end.parts)))
        doubt = (
            f"Jobs were read from {layout.start.time} to {layout.end.time}, though "
            f"{outer.start[0]} to {outer.end[0]} is longer."
        )
        notes.append(Caveat(doubt, choices=[outer.as_choice(), chosen.as_choice()]))


def _is_duration(column: Column) -> bool:
    return column.kind in ("number", "clock", "length") and names.names_a_duration(column.words)


def _called(
    columns: list[Column], vocabulary: frozenset[str], weak: frozenset[str] = frozenset()
) -> list[Column]:
    """The columns that these words name and that hold times; numbers only for want of better."""
    times, numbers, days, others = [], [], [], []
    for column in columns:
        if not column.is_called(vocabulary | weak):
            continue
        is_bare = set(column.words) <= vocabulary | weak | names.FILLER | set(UNITS)
        if not (is_bare or column.is_called(vocabulary)) and column.is_called(
            names.START | names.END | names.ARRIVAL | names.DEPARTURE
        ):
            continue  # "End (in UTC)" is no start
        if column.kind in TIME_KINDS:
            times.append(column)
        elif column.kind in ("number", "weekday") and column.is_called(names.DAY):
            days.append(column)
        elif column.kind == "number" and not column.is_called(names.NOT_A_TIME):
            if column.is_called(vocabulary) or (is_bare and _only(column, weak)):
                numbers.append(column)
        elif is_bare and column.is_called(vocabulary - names.ARRIVAL - names.DEPARTURE):
            others.append(column)  # its cells will be reported as unreadable
    if times:
        return times + (days if all(map(holds_clock, times)) else [])
    if any(column.kind in TIME_KINDS for column in columns):
        numbers = [c for c in numbers if c.is_called(vocabulary) or c.is_military]
    return numbers + days or others


def _only(column: Column, weak: frozenset[str]) -> bool:
    """Whether the weak word leads the name, as in 'To' or 'r_j', but not in 'Time (d)'."""
    return column.words[0] in weak or column.words[1:] in (("in",), ("out",))


def _by_content(columns: list[Column], has_duration: bool) -> tuple[list[Column], list[Column]]:
    """With no telling names: the only two columns of times, or the only one beside a duration."""
    found = [column for column in columns if column.kind in ("clock", "datetime")]
    found = found or [column for column in columns if column.kind == "date"]
    if len(found) == 2 and found[0].kind == found[1].kind:
        return found[:1], found[1:]
    if len(found) > 2:
        raise _several(found, [])
    return (found if has_duration and len(found) == 1 else []), []
