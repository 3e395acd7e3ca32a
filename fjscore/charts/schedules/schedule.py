"""The chart of a schedule, whatever the problem."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from fjscore.charts.drawing.chart import Chart
from fjscore.charts.drawing.view import View
from fjscore.charts.schedules.arrangement import arrange
from fjscore.charts.schedules.columns import JobColumns
from fjscore.charts.schedules.display import AS_PLANNED, Display
from fjscore.charts.schedules.early_tardy import early_tardy_chart
from fjscore.charts.schedules.gantt import fixed_gantt
from fjscore.charts.schedules.job_shop import job_shop_chart
from fjscore.charts.schedules.marks import with_instants, with_marked_jobs
from fjscore.charts.schedules.one_machine import one_machine_chart
from fjscore.charts.schedules.restyling import as_displayed
from fjscore.formats.source_table import SourceTable
from fjscore.model import FixedInstance, Instance, JobShopInstance, Row, Schedule

MOST_MARKED = 2000

_CHARTS: dict[str, Callable[[Any, Schedule, View], Chart]] = {
    "early-tardy": early_tardy_chart,
    "one-machine": one_machine_chart,
    "job-shop": job_shop_chart,
}


def schedule_chart(
    instance: Instance,
    schedule: Schedule,
    title: str = "",
    *,
    marked: Mapping[str, str] | None = None,
    marked_as: str = "Marked",
    instants: Mapping[float, str] | None = None,
    time_range: tuple[float, float] | None = None,
    alongside: Sequence[Schedule] = (),
    partial: bool = False,
    by_job: bool = False,
    critical: Sequence[Row] | None = None,
    groups: Mapping[str, str] | None = None,
    display: Display = AS_PLANNED,
    table: SourceTable | None = None,
) -> Chart:
    """The schedule may be empty, unfinished or faulty. A click on a bar reports its job's id.

    ``marked`` gives a reason for each job to be framed, and ``marked_as`` names the frames in the
    legend. ``instants`` gives a label for each time to be ruled. ``time_range`` is the stretch to
    show. Charts that are given the same schedules as ``alongside``, their own among them, have
    the same axes and lanes. ``partial`` says that jobs left out are still to be decided.
    ``by_job`` gives a job shop a lane for each job, in place of one for each machine.
    ``critical`` stands in for the critical path, which is otherwise that of a valid schedule.
    ``groups`` names a group for every job of a shop, to be coloured alike on the machines.
    ``display`` is the view that the user has chosen, which may name columns of their ``table``.
    """
    reasons = dict(islice((marked or {}).items(), MOST_MARKED))
    others = [_known_rows(instance, other) for other in alongside]
    known = _known_rows(instance, schedule)
    if time_range and time_range[0] < time_range[1]:
        display = replace(display, time_range=time_range)
    if isinstance(instance, FixedInstance):
        arranged = arrange(instance, known, display, table, others)
        chart = fixed_gantt(instance, arranged, reasons, partial)
    else:
        display.require_fit(instance)
        view = View(reasons, display.time_range, others, partial, by_job, critical, groups)
        chart = _CHARTS[instance.problem](instance, known, view)
        if replace(display, time_range=None) != AS_PLANNED:
            chart = as_displayed(chart, display, JobColumns(instance, table))
    notes = [chart.note]
    if len(known) < len(schedule):
        notes.append("Rows with an unknown job or machine are not drawn.")
    if marked:
        chart = with_marked_jobs(chart, reasons, marked_as)
        if len(marked) > MOST_MARKED:
            notes.append(f"The first {MOST_MARKED:,} of {len(marked):,} jobs are framed.")
    if instants and not display.fold:
        chart = with_instants(chart, instants)
    return replace(chart, title=title, note=" ".join(notes).strip())


def _known_rows(instance: Instance, schedule: Schedule) -> Schedule:
    if isinstance(instance, FixedInstance):
        jobs = set(instance.jobs.id.tolist())
    else:
        jobs = {job.id for job in instance.jobs}
    known = np.array([job in jobs for job in schedule.job.tolist()], dtype=bool)
    if isinstance(instance, FixedInstance | JobShopInstance):
        machines = {machine.id for machine in instance.machines}
        known &= np.array([name in machines for name in schedule.machine.tolist()], dtype=bool)
    return Schedule(*(getattr(schedule, column)[known] for column in Row._fields))
