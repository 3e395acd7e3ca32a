"""Which columns hold each job's interval. Where the table leaves that open, the reader asks."""

from dataclasses import dataclass, replace

from fjscore.formats.errors import NeedsOption, listed
from fjscore.formats.options import Options
from fjscore.formats.table import names
from fjscore.formats.table.cells.point import Point, completed, holds_clock, is_point, point_of
from fjscore.formats.table.grid.column import TIME_KINDS, Column
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.text.times import UNITS
from fjscore.model import InputError

ASK_INTERVAL = "Name the columns with --start and --end, or with --start and --duration."
INTERVAL_OPTIONS = ("start", "end", "duration")


@dataclass(frozen=True)
class Layout:
    """With both an end and a duration, the duration only has to agree.

    ``either_way`` is set when the names do not tell which of the two points is the start.
    """

    start: Point
    end: Point | None
    duration: Column | None
    either_way: bool = False

    @property
    def columns(self) -> tuple[Column, ...]:
        end = self.end.columns if self.end else ()
        return (*self.start.columns, *end, *filter(None, [self.duration]))


def find_layout(grid: Grid, options: Options, notes: list[str]) -> Layout:
    starts, ends = ([grid.column(name) for name in given] for given in (options.start, options.end))
    durations = [grid.column(options.duration)] if options.duration else []
    others_named = (
        name for role in ("weight", *options.column) for name in options.named(role) or ()
    )
    taken = [*starts, *ends, *durations, *map(grid.column, others_named)]
    free = [column for column in grid.columns if column not in taken and column.kind != "empty"]
    if not ends and options.duration is None:
        durations = [column for column in free if _is_duration(column)]
    free = [column for column in free if column not in durations]
    starts = starts or _called(free, names.START, names.WEAK_START)
    if not options.duration:
        ends = ends or _called([c for c in free if c not in starts], names.END, names.WEAK_END)
    free = [column for column in free if column not in (*starts, *ends)]
    travel = [found for side in (names.DEPARTURE, names.ARRIVAL) if (found := _called(free, side))]
    either_way = False
    if len(travel) == 2 and not starts and not ends and not options.duration:
        (starts, ends), either_way = travel, True
    elif len(travel) == 2 and not options.start and not options.end:
        raise _several([*starts, *ends, *travel[0], *travel[1]])
    elif len(travel) == 1 and not starts:
        starts = travel[0]
    elif len(travel) == 1 and not ends and not options.duration:
        ends = travel[0]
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
        )
    if not (is_point(starts) and is_point(ends)) or (not ends and len(durations) > 1):
        for given, columns in ((options.start, starts), (options.end, ends)):
            if given and not is_point(columns):
                raise InputError(f"Of {listed(map(str, columns))}, just one must hold clock times.")
        raise _several([c for c in grid.columns if c in (*starts, *ends, *durations)])
    duration = durations[0] if len(durations) == 1 else None
    layout = Layout(point_of(starts), point_of(ends) if ends else None, duration, either_way)
    others = [column for column in free if column not in layout.columns]
    return replace(layout, start=completed(layout.start, others, bool(options.start), notes))


def _several(columns: list[Column]) -> NeedsOption:
    return NeedsOption(
        f"The table has more than one possible interval, among {listed(map(str, columns), 12)}.",
        INTERVAL_OPTIONS,
        ASK_INTERVAL,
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
        raise _several(found)
    return (found if has_duration and len(found) == 1 else []), []
