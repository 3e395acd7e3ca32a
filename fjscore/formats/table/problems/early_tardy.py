"""From a table to an early/tardy instance."""

from collections.abc import Sequence

import numpy as np

from fjscore.formats.errors import NeedsOption, quoted
from fjscore.formats.options import Options
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.findings import Findings
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.names import unit_in
from fjscore.formats.table.problems.ids import job_ids
from fjscore.formats.table.problems.outcome import Outcome
from fjscore.formats.table.problems.timeline import UNIT_NAMES, Timeline
from fjscore.formats.table.roles.roles import Roles
from fjscore.model import EarlyTardyInstance, InputError
from fjscore.model.early_tardy import DueJob
from fjscore.model.limits import LARGEST_VALUE
from fjscore.model.numbers import plain


def early_tardy_instance(
    grid: Grid, extras: Sequence[Grid], options: Options, findings: Findings
) -> Outcome:
    if extras:
        raise InputError(f"Early/tardy jobs need one table only, not {quoted(extras[0].name)} too.")
    roles, cells = Roles(grid, options), findings.cells(grid, options.date_order)
    early, tardy = roles.one("early_cost"), roles.one("tardy_cost")
    duration = roles.needed("duration")
    timeline = Timeline(duration, options, findings.notes)
    timeline.add_length(duration, cells)
    timeline.add_set_up(roles, cells)
    due = timeline.add_point(roles.find("due", required=True), cells, roles.free, optional=False)
    roles["due"] = list(due.columns) if due else []
    timeline.read()
    cells.faults.add(timeline[duration] == 0, duration, "is not a duration above zero")
    if not early:
        findings.notes.append("No column gives an early cost, so being early is free.")
    if not tardy:
        findings.notes.append("No column gives a tardy cost, so it is 1 for every job.")
    costs = _rates(early, 0, cells, timeline), _rates(tardy, 1, cells, timeline)
    ids = job_ids(roles, cells)
    findings.tell_roles(grid, roles.in_order("early-tardy"))
    findings.settle(options.skip_bad_rows)
    kept = ~cells.faults.bad
    times = (timeline.whole(key, len(grid), 0) for key in (duration, due))
    jobs = tuple(DueJob(*row) for *row, keep in zip(ids, *times, *costs, kept, strict=True) if keep)
    return Outcome(EarlyTardyInstance(jobs, "", timeline.scale), ids, kept, timeline.calendar)


def _rates(column: Column | None, default: int, cells: Cells, timeline: Timeline) -> list[float]:
    """A cost is for the unit that its header states, or else for that of the durations."""
    rates = cells.amounts(column, LARGEST_VALUE) if column else np.full(len(cells.grid), default)
    share = 10.0**-timeline.scale.decimals
    if timeline.step and rates.any():
        if not (unit := (column and unit_in(column.words)) or timeline.unit):
            raise NeedsOption(
                "The table does not say what length of time its costs are for. Choose the unit, "
                "or state it in the headers, as in 'Tardy cost per hour'.",
                ["duration_unit"],
            )
        share = timeline.step / unit
        cells.notes.append(f"{column or 'The cost'} is for each {UNIT_NAMES[unit]}.")
    return [plain(float(f"{rate * share:.15g}")) for rate in rates.tolist()]
