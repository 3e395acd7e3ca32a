"""From tables to a job shop: a row for each operation, or a row for each job with its route."""

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from fjscore.formats.errors import listed, quoted
from fjscore.formats.options import Options
from fjscore.formats.table.cells.derived import Derived
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.cells.spelling import respelling
from fjscore.formats.table.findings import Findings
from fjscore.formats.table.grid.column import Column, Loose
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.names import unit_in
from fjscore.formats.table.problems.downtime import DowntimeTable
from fjscore.formats.table.problems.flexible import (
    is_alternative,
    refuse_lists,
    refuse_shared_steps,
    tell_alternatives,
)
from fjscore.formats.table.problems.flow_shop import (
    is_skipped,
    machine_columns,
    refuse_a_row_for_each_machine,
)
from fjscore.formats.table.problems.ids import job_ids, mark_total, mark_unknown
from fjscore.formats.table.problems.outcome import Outcome
from fjscore.formats.table.problems.timeline import Timeline
from fjscore.formats.table.problems.windows import Windows
from fjscore.formats.table.roles.roles import TESTS, Roles, called, matching, symbol
from fjscore.model import InputError, JobShopInstance
from fjscore.model.arrays import TextArray
from fjscore.model.caveat import Caveat, Choice
from fjscore.model.limits import LARGEST_VALUE, Downtime
from fjscore.model.shop import Operation, ShopJob, ShopMachine

JOB = (
    called("job auftrag", but="name description"),
    called("job order"),
    called("part product item batch lot"),
    symbol("id j"),
)


def route_columns(columns: Sequence[Column]) -> list[tuple[Column, Column]]:
    """Pairs such as 'Machine 1' and 'Time 1', if a row holds a whole route."""
    columns = [column for column in columns if not is_alternative(column)]
    machines, durations = (matching(columns, TESTS[role]) for role in ("machine", "duration"))
    return (
        list(zip(machines, durations, strict=True)) if len(machines) == len(durations) > 1 else []
    )


def job_shop_instance(
    grid: Grid, extras: Sequence[Grid], options: Options, findings: Findings
) -> Outcome:
    roles, cells = Roles(grid, options), findings.cells(grid, options.date_order)
    refuse_a_row_for_each_machine(roles.free)
    is_open = not {"machine", "duration"} & set(roles)
    if wide := route_columns(roles.free) if is_open else []:
        roles["machine"], roles["duration"] = map(list, zip(*wide, strict=True))
    elif is_open and (matrix := machine_columns(roles.free)):
        roles["duration"], wide = matrix, list(map(_visits, matrix))
        _tell_of_the_matrix(matrix, options, findings.notes)
    else:
        for role, tests in (("duration", ()), ("machine", ()), ("id", JOB)):
            roles.needed(role, *tests)
    pairs = wide or [(roles["machine"][0], roles["duration"][0])]
    step = None if wide else roles.one("step")
    _refuse_choices([machine for machine, _ in pairs], roles, findings.notes)
    timeline = Timeline(pairs[0][1], options, findings.notes)
    for place, (machine, duration) in enumerate(pairs):
        is_needed = place == 0 and "machine" in roles
        timeline.add_length(duration, cells, optional=not is_needed)
        cells.faults.add(machine.blank & (~duration.blank | is_needed), machine, "")
        cells.faults.add(duration.blank & ~machine.blank, machine, "has no duration")
    if "machine" not in roles:
        no_visit = np.logical_and.reduce([machine.blank for machine, _ in pairs])
        cells.faults.add(no_visit, pairs[0][0], "")
    if not wide:
        timeline.add_set_up(roles, cells)
    pauses = [DowntimeTable(extra, timeline, findings, shop=True) for extra in extras]
    windows = Windows(roles, cells, timeline)
    written = (name for machine, _ in pairs for name in machine.cells.trimmed() if name)
    spelling = respelling(written, findings.notes)
    downtime = [_downtime(pause, set(spelling.values())) for pause in pauses]
    ids = job_ids(roles, cells) if wide else _repeated_ids(roles["id"][0], cells)
    rows_of = _routes(ids, step, cells)
    for role, times in (("release", windows.releases), ("deadline", windows.deadlines)):
        _share(times, rows_of, roles[role], cells)
    findings.tell_roles(grid, roles.in_order("job-shop"))
    findings.settle(options.skip_bad_rows)

    broken = set(ids[cells.faults.bad].tolist()) if not wide else set()
    kept = ~cells.faults.bad & np.array([name not in broken for name in ids])
    if partly := sorted(set(ids[~kept & ~cells.faults.bad].tolist())):
        which = listed(map(quoted, partly))
        findings.notes.append(Caveat(f"Skipped whole, for a bad operation: {which}."))
    if not kept.any():
        raise InputError("Every job has an operation that cannot be read.")
    columns = [(m.cells.trimmed(), timeline.whole(d, len(grid), None)) for m, d in pairs]
    jobs, steps = [], [0] * len(grid)
    for name, rows in rows_of.items():
        if rows := [row for row in rows if kept[row]]:
            route = tuple(
                Operation(spelling[machines[row]], durations[row])
                for row in rows
                for machines, durations in columns
                if machines[row]
            )
            release, deadline = windows.releases[rows[0]], windows.deadlines[rows[0]]
            jobs.append(ShopJob(name, route, release or 0, deadline))
            for place, row in enumerate(rows):
                steps[row] = place
    machines = tuple(
        ShopMachine(name, tuple(span for table in downtime for span in table[name]))
        for name in dict.fromkeys(spelling.values())
    )
    instance = JobShopInstance(tuple(jobs), machines, "", timeline.scale)
    return Outcome(instance, ids, kept, timeline.calendar, None if wide else steps)


def _visits(column: Column) -> tuple[Column, Column]:
    """A column of a matrix, as one of its machine's name and one of durations."""
    name = (
        re.sub(r"\s*[(\[].*[)\]]$", "", column.name) if unit_in(column.words[1:]) else column.name
    )
    times = Loose("" if is_skipped(text) else text for text in column.cells)
    machine = Derived(
        column.name, Loose(text and (name or column.name) for text in times), (column,)
    )
    return machine, Derived(column.name, times, (column,))


def _tell_of_the_matrix(matrix: list[Column], options: Options, notes: list[str]) -> None:
    told = (
        f"This was read as a flow shop: each job visits {listed(map(str, matrix))} in that order, "
        "and may overtake others between them."
    )
    choices = [Choice("That is right", {"problem": "job-shop"})]
    notes.append(told if options.problem else Caveat(told, choices=choices))


def _refuse_choices(machines: list[Column], roles: Roles, notes: list[str]) -> None:
    grid = roles.grid
    refuse_lists(roles.get("machine", []), grid)
    tell_alternatives(roles.free, notes)
    steps = roles["step"] if "step" in roles else matching(roles.free, TESTS["step"])
    jobs = roles.get("id") or matching(roles.free, JOB)
    if len(steps) == 1 and jobs and len(jobs[0].distinct[0]) < len(grid):
        refuse_shared_steps(jobs[0].cells.trimmed(), steps[0], machines, grid)


def _downtime(pause: DowntimeTable, known: set[str]) -> dict[str, Downtime]:
    assert pause.machine is not None
    pause.check()
    written = pause.machine.cells.trimmed()
    machines = list(map(respelling(written, pause.cells.notes, known).__getitem__, written))
    mark_unknown([(name,) for name in machines], known, "machine", pause.machine, pause.cells)
    return pause.by_machine(machines)


def _repeated_ids(column: Column, cells: Cells) -> TextArray:
    mark_total([column], cells)
    cells.faults.add(column.blank, column, "")
    written = column.cells.trimmed()
    return np.array(list(map(respelling(written, cells.notes).get, written)), dtype=object)


def _routes(ids: TextArray, step: Column | None, cells: Cells) -> dict[str, list[int]]:
    """Each job's rows, in the order of their steps, or else of the table."""
    rows_of = defaultdict(list)
    for row, name in enumerate(ids.tolist()):
        rows_of[name].append(row)
    if step:
        numbers, repeated = cells.numbers(step, LARGEST_VALUE).tolist(), np.zeros(len(ids), bool)
        for rows in rows_of.values():
            rows.sort(key=numbers.__getitem__)
            repeated[rows[1:]] = np.diff([numbers[row] for row in rows]) == 0
        cells.faults.add(repeated, step, lambda row: f"is a step of {quoted(ids[row])} twice")
    return rows_of


def _share(
    times: list[int | None], rows_of: dict[str, list[int]], columns: list[Column], cells: Cells
) -> None:
    """A job's release or deadline may stand on any of its rows, or on all of them."""
    differing = np.zeros(len(times), dtype=bool)
    for rows in rows_of.values() if columns else ():
        first = next((times[row] for row in rows if times[row] is not None), None)
        for row in rows:
            differing[row], times[row] = times[row] not in (None, first), first
    if columns:
        cells.faults.add(differing, columns[-1], "differs from another row of the same job")
