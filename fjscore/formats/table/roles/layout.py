"""When each row's job is: its interval, its day, and whether it recurs."""

from dataclasses import replace

from fjscore.formats.errors import listed
from fjscore.formats.options import Options
from fjscore.formats.table import names
from fjscore.formats.table.cells.derived import Derived, sources_of
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.cells.point import Point, completed, holds_clock
from fjscore.formats.table.cells.whole_times import AS_CLOCKS
from fjscore.formats.table.choices import leaving_out
from fjscore.formats.table.grid.column import TIME_KINDS, Column, Loose
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.roles.bare_times import clock_numbers, serial_dates
from fjscore.formats.table.roles.date_parts import with_whole_dates
from fjscore.formats.table.roles.full_hours import with_full_hours
from fjscore.formats.table.roles.interval_columns import Layout, find_interval
from fjscore.formats.table.roles.pairs import (
    Pair,
    enclosing,
    in_order,
    is_of_a_break,
    named_pairs,
    names_a_side,
)
from fjscore.formats.table.roles.range_columns import RangeColumn, range_columns
from fjscore.formats.table.roles.rota import find_rota
from fjscore.formats.table.roles.weekly import ASIDE, Weekly, find_weekly, may_be_a_pattern
from fjscore.model.caveat import Caveat

_TERMS = names.vocabulary("weeks term semester trimester semestre date dates")


def find_layout(grid: Grid, options: Options, notes: list[str]) -> Layout:
    others = (name for role in ("weight", *options.column) for name in options.named(role) or ())
    taken = [*map(grid.column, others), *map(grid.column, filter(None, [options.duration]))]
    columns = with_whole_dates([column for column in grid.columns if column not in taken])
    columns = list(map(with_full_hours, columns))
    by_name = {column.name: column for column in columns}
    starts, ends = (
        [by_name.get(name) or grid.column(name) for name in given]
        for given in (options.start, options.end)
    )
    dates = serial_dates(columns, [*starts, *ends], options, notes)
    columns, starts, ends = ([dates.get(c, c) for c in own] for own in (columns, starts, ends))
    named = [*starts, *ends]
    if not named and (rota := find_rota(columns)):
        return _on_its_days(_whole_days(rota, len(grid)), columns, options, notes)
    columns = list(dict.fromkeys([*columns, *named]))
    of_work = _without_breaks(columns, named, notes)
    ranges = range_columns(of_work, named)
    if not ends and not options.duration:
        ends = [column for column in starts if column in ranges]
    chosen = Pair(
        [ranges[column].start if column in ranges else column for column in starts],
        [ranges[column].end if column in ranges else column for column in ends],
    )
    free = [column for column in of_work if column not in ranges]
    layout = _recurring_or_not(grid, chosen, free, list(ranges.values()), options, notes)
    if layout.end and len(of_work) < len(columns):
        return replace(layout, duration=None)  # it is the time worked, without the breaks
    return layout


def _whole_days(rota: Weekly, rows: int) -> Layout:
    """Its meetings have their own hours."""
    name, sources = listed(column.name for column in rota.days), tuple(rota.days)
    start, end = (Derived(name, Loose([time] * rows), sources) for time in ("0:00", "24:00"))
    return Layout(Point(start), Point(end), None, weekly=rota)


def _recurring_or_not(
    grid: Grid,
    chosen: Pair,
    columns: list[Column],
    ranges: list[RangeColumn],
    options: Options,
    notes: list[str],
) -> Layout:
    """Weekdays make a row recur only if its times turn out to be times of day."""
    spans, days = [own.pair for own in ranges], [own.days for own in ranges if own.days]
    weekly = None
    if not any(column.kind in ("date", "datetime") for column in chosen.start):
        weekly = find_weekly([*days, *columns], spans, Cells(grid, options.date_order, []).moments)
    if weekly and _may_hold_clocks([*columns, *(span.start[0] for span in spans)], weekly):
        layout = _layout(grid, chosen, columns, spans, weekly, options, told := list[str]())
        if holds_clock(layout.start.time):
            notes += told
            return layout
    layout = _layout(grid, chosen, columns, spans, None, options, notes)
    if weekly and layout.start.time.kind == "number":
        unused = sources_of(weekly.days)
        doubt = f"Rows do not recur by {listed(map(str, unused))}, as the times are plain numbers."
        choices = [*[AS_CLOCKS] * (not options.bare_times), leaving_out(*unused)]
        notes.append(Caveat(doubt, choices=choices))
    if not layout.start.day and (own := [c for c in days if c.name == layout.start.time.name]):
        return replace(layout, start=Point(layout.start.time, own[0]))
    return layout


def _layout(
    grid: Grid,
    chosen: Pair,
    columns: list[Column],
    spans: list[Pair],
    weekly: Weekly | None,
    options: Options,
    notes: list[str],
) -> Layout:
    own = weekly.parts if weekly else []
    rest = [column for column in columns if column not in own]
    read_as = clock_numbers(rest, chosen.columns, bool(weekly), options, notes)
    first, last, rest = (
        [read_as.get(column, column) for column in given if column not in own]
        for given in (chosen.start, chosen.end, rest)
    )
    free = [c for c in rest if c not in (*first, *last) and c.kind != "empty"]
    unused = [span for span in spans if span.start[0] not in own]
    layout = find_interval(grid, Pair(first, last), free, unused, options)
    layout = _on_its_days(replace(layout, weekly=weekly), free, options, notes)
    if not chosen.start and not options.duration:
        _doubt_other_pairs(layout, free, notes)
    _doubt_further_parts(layout, free, notes)
    return layout


def _may_hold_clocks(columns: list[Column], weekly: Weekly) -> bool:
    others = [column for column in columns if column not in weekly.parts]
    return any(c.kind == "clock" or (c.kind == "number" and names_a_side(c)) for c in others)


def _without_breaks(columns: list[Column], named: list[Column], notes: list[str]) -> list[Column]:
    """A meal lies within the job, unless the table has no other times."""
    breaks = [c for c in columns if is_of_a_break(c) and c not in named]
    others = [column for column in columns if column not in breaks]
    if not breaks or any(map(is_of_a_break, named)):
        return columns
    sides = [c for c in others if _may_be_a_side(c) and not c.is_called(names.RECORD_KEEPING)]
    if not (len(sides) > 1 or named or range_columns(others, named)):
        return columns
    if times := listed(str(column) for column in breaks if column.kind in TIME_KINDS):
        notes.append(f"A job keeps its machine throughout, also during {times}.")
    return others


def _may_be_a_side(column: Column) -> bool:
    if column.kind in ("clock", "datetime"):
        return True
    is_named = names_a_side(column) or names.names_a_duration(column.words)
    return is_named and column.kind not in ("text", "empty")


def _on_its_days(layout: Layout, free: list[Column], options: Options, notes: list[str]) -> Layout:
    used = [*layout.start.parts, *(layout.end.parts if layout.end else ()), layout.duration]
    others = [column for column in free if column not in used]
    if not layout.weekly:
        if layout.end and layout.end.day and (unread := list(filter(may_be_a_pattern, others))):
            doubt = f"{unread[0]} was not understood as weekdays, so each row is one unbroken job."
            notes.append(Caveat(doubt, choices=[leaving_out(unread[0])]))
        start = completed(layout.start, others, bool(options.start), notes)
        if start.day and start.day.kind == "weekday":
            terms = [c for c in others if c.is_called(_TERMS) and c.kind != "date"]
            _doubt_one_week([c for c in terms if c is not start.day], notes)
        return replace(layout, start=start)
    dated = [c for c in others if c.kind == "date" and names_a_side(c)]
    weeks = [c for c in others if c.is_called(names.LONGER_PERIOD | _TERMS)]
    weeks = [c for c in weeks if not c.is_called(ASIDE) and c not in layout.weekly.parts]
    if not layout.weekly.term:
        _doubt_one_week([*dated, *weeks], notes)
    return layout


def _doubt_one_week(columns: list[Column], notes: list[str]) -> None:
    if varying := [column for column in dict.fromkeys(columns) if column.varies]:
        doubt = (
            f"All rows were taken to meet in one week, whatever {listed(map(str, varying))} says."
        )
        notes.append(Caveat(doubt, choices=[leaving_out(*sources_of(varying))]))


def _doubt_further_parts(layout: Layout, free: list[Column], notes: list[str]) -> None:
    """The other half of a split shift, or a class's second meeting, is work too."""
    used = [*layout.start.parts, *(layout.end.parts if layout.end else ())]
    others = [column for column in free if column not in used]
    times = [column for column in others if column.kind in TIME_KINDS or holds_clock(column)]
    pairs = [pair for pair in named_pairs(times) if pair.is_a_part]
    parts = [c for pair in pairs for c in pair.columns if pair.of or _is_numbered(used[0])]
    if layout.weekly:
        parts += [c for c in others if c.is_called(names.DAY | {"days"}) and _is_numbered(c)]
    if unused := sources_of(parts):
        doubt = f"The answer has no job for the times in {listed(map(str, unused))}."
        notes.append(Caveat(f"{doubt} Give each its own row.", choices=[leaving_out(*unused)]))


def _is_numbered(column: Column) -> bool:
    return any(word.isdigit() for word in column.words)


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
