"""Which columns hold each job's interval. Where the table leaves that open, the reader asks."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from fjscore.formats.errors import NeedsOption, listed
from fjscore.formats.options import Options
from fjscore.formats.table import names
from fjscore.formats.table.cells.derived import sources_of
from fjscore.formats.table.cells.point import Point, holds_clock, is_point, point_of
from fjscore.formats.table.choices import MOST_CHOICES, in_roles
from fjscore.formats.table.grid.column import TIME_KINDS, Column
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.roles.pairs import (
    Pair,
    in_order,
    named_pairs,
)
from fjscore.formats.table.roles.weekly import Weekly
from fjscore.formats.text.times import UNITS
from fjscore.model import InputError
from fjscore.model.caveat import Choice

ASK_INTERVAL = "Name the columns with --start and --end, or with --start and --duration."
INTERVAL_OPTIONS = ("start", "end", "duration")
_AS_PLANNED = names.vocabulary("scheduled sched planned plan crs soll geplant prevu previsto")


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


def find_interval(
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
    if starts and durations and len(travel) == 1 and starts[0].kind in TIME_KINDS:
        travel = [own for own in travel if own[0].kind != "number" or holds_clock(own[0])]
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
        pair = _only_pair(pairs or ranges)
        starts, ends, either_way = pair.start, pair.end, pair.either_way and bool(pairs)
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


def _only_pair(pairs: list[Pair]) -> Pair:
    if len(pairs) > 1:
        raise _several(list(sources_of(c for pair in pairs for c in pair.columns)), pairs)
    return pairs[0]


def _several(columns: list[Column], pairs: list[Pair], more: Sequence[Choice] = ()) -> NeedsOption:
    pairs = sorted(map(in_order, pairs), key=lambda pair: not pair.of & _AS_PLANNED)
    if len(pairs) > 1 and pairs[-1].of and all(pair.is_a_part for pair in pairs):
        pairs.insert(0, Pair(pairs[0].start, pairs[-1].end))  # the two halves of a split shift
    choices = [*map(Pair.as_choice, pairs), *more] or map(Pair.as_choice, _neighbours(columns))
    return NeedsOption(
        f"The table has more than one possible interval, among {listed(map(str, columns), 12)}.",
        INTERVAL_OPTIONS,
        ASK_INTERVAL,
        list(choices)[:MOST_CHOICES],
    )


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
        times = [column for column in times if not column.is_called(names.OF_PAYING)] or times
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
