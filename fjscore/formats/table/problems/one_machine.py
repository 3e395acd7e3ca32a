"""From tables to a one-machine instance. Precedences are a column, or a table of their own."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fjscore.formats.options import Options
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.findings import Findings
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.problems.downtime import DowntimeTable
from fjscore.formats.table.problems.ids import job_ids, mark_unknown, name_lists
from fjscore.formats.table.problems.outcome import Outcome
from fjscore.formats.table.problems.timeline import Timeline
from fjscore.formats.table.problems.windows import Windows
from fjscore.formats.table.roles.roles import Roles, called, matching
from fjscore.model import OneMachineInstance
from fjscore.model.shop import Precedence, TailJob

_BEFORE = (called("before predecessor first"),)
_AFTER = (called("after successor then second"),)


class _Links(NamedTuple):
    """Each row puts some jobs before others. With no ``after`` column, that is the row's own."""

    cells: Cells
    before: Column
    after: Column | None
    delay: Column | None


def holds_precedences(grid: Grid) -> bool:
    return all(matching(grid.columns, tests) for tests in (_BEFORE, _AFTER))


def one_machine_instance(
    grid: Grid, extras: Sequence[Grid], options: Options, findings: Findings
) -> Outcome:
    roles, cells = Roles(grid, options), findings.cells(grid, options.date_order)
    tail, duration = roles.one("tail"), roles.needed("duration")
    links = [_Links(cells, own, None, roles.one("delay"))] if (own := roles.one("after")) else []
    links += [_link_table(extra, findings) for extra in extras if holds_precedences(extra)]
    timeline = Timeline(duration, options, findings.notes)
    timeline.add_length(duration, cells)
    timeline.add_set_up(roles, cells)
    timeline.add_length(tail, cells, optional=True)
    for link in links:
        timeline.add_length(link.delay, link.cells, optional=True)
    pauses = [
        DowntimeTable(extra, timeline, findings, shop=False)
        for extra in extras
        if not holds_precedences(extra)
    ]
    windows = Windows(roles, cells, timeline)
    for pause in pauses:
        pause.check()
    ids = job_ids(roles, cells)
    pairs = [_pairs(link, ids.tolist()) for link in links]
    findings.tell_roles(grid, roles.in_order("one-machine"))
    findings.settle(options.skip_bad_rows)

    kept = ~cells.faults.bad
    durations, tails = (timeline.whole(column, len(grid), 0) for column in (duration, tail))
    jobs = tuple(
        TailJob(ids[k], durations[k], windows.releases[k] or 0, tails[k], windows.deadlines[k])
        for k in np.flatnonzero(kept).tolist()
    )
    stated = [
        Precedence(before, after, delay)
        for link, rows in zip(links, pairs, strict=True)
        for own_pairs, delay, bad in zip(
            rows, timeline.whole(link.delay, len(rows), 0), link.cells.faults.bad, strict=True
        )
        if not bad
        for before, after in own_pairs
    ]
    present = {job.id for job in jobs}
    precedences = tuple(one for one in stated if present.issuperset(one[:2]))
    if lost := len(stated) - len(precedences):
        findings.notes.append(f"Precedences left out with the skipped jobs: {lost:,}.")
    unavailable = tuple(span for pause in pauses for span in pause.by_machine()[""])
    instance = OneMachineInstance(jobs, precedences, unavailable, "", timeline.scale)
    return Outcome(instance, ids, kept, timeline.calendar)


def _link_table(grid: Grid, findings: Findings) -> _Links:
    roles = Roles(grid)
    before, after = roles.needed("before", *_BEFORE), roles.needed("after", *_AFTER)
    links = _Links(findings.cells(grid, None), before, after, roles.one("delay"))
    findings.tell_roles(grid, roles, "Precedences")
    return links


def _pairs(links: _Links, ids: list[str]) -> list[list[tuple[str, str]]]:
    """The jobs that each row puts in order."""
    known = set(ids)

    def named(column: Column) -> list[tuple[str, ...]]:
        lists = name_lists(column, known)
        mark_unknown(lists, known, "job", column, links.cells)
        if links.after:
            links.cells.faults.add(column.blank, column, "")
        return lists

    earlier = named(links.before)
    later = named(links.after) if links.after else [(name,) for name in ids]
    return [
        [(before, after) for before in befores for after in afters]
        for befores, afters in zip(earlier, later, strict=True)
    ]
