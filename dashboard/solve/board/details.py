"""The panel beside the chart: the job or machine that was clicked, and what can be done with it."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from dashboard.solve.board.drawing import Drawing
from dashboard.solve.board.events import attempt, select
from dashboard.solve.planning import why
from dashboard.state import editing
from dashboard.state.workspace import Answer, Workspace
from dashboard.widgets import text
from fjscore.charts.drawing.lanes import Lane, machine_lanes
from fjscore.charts.schedules.activities import NAMES, Duty, times_in_words, way_in_words
from fjscore.explain.describe import number
from fjscore.explain.duties import Unit
from fjscore.explain.editing import EditedPlan
from fjscore.explain.editing.plan import job_index, units_of
from fjscore.explain.overrides import target_name
from fjscore.formats.errors import listed
from fjscore.model import FixedInstance

MOST_LISTED = 200


def job_details(
    work: Workspace, answer: Answer, drawing: Drawing, job: str, seconds: float
) -> None:
    instance, edit = drawing.instance, editing.edit_of(answer)
    _heading(work, job)
    if isinstance(instance, FixedInstance):
        own, units = instance.jobs[job_index(instance, job)], units_of(edit.plan.schedule, job)
        worth = f", worth {number(own.weight)}" if instance.maximise and own.weights is None else ""
        text.quiet(f"{times_in_words(instance, own.start, own.end)}{worth}.")
        text.quiet(way_in_words(instance, own.origin, own.destination))
        if units:
            text.notice(f"On {listed([target_name(instance, *unit) for unit in units])}.", "good")
        elif not edit.fault:
            why.why_rejected(work.planning, instance, answer.result, own, seconds)
        _moves(work, drawing, instance, edit.plan, job, units)
    else:
        show = instance.time_scale.instant
        rows = sorted((row for row in edit.plan.schedule if row.job == job), key=lambda r: r.start)
        text.table(("On", "From", "To"), [(r.machine, show(r.start), show(r.end)) for r in rows])
    locked = job in edit.plan.locks.jobs
    _button(work, "Unlock" if locked else "Lock", editing.lock_job, job, not locked)
    if (table := drawing.table) and job in table.jobs:
        at = table.jobs.index(job)
        cells = [(name, own[at]) for name, own in zip(table.headers, table.columns, strict=True)]
        text.table((f"Row {table.row_numbers[at]}", ""), [cell for cell in cells if cell[1]])
    if isinstance(instance, FixedInstance) and job in answer.result.schedule.job:
        text.section("What if")
        why.what_if_buttons(work.planning, job, instance.nouns)


def _moves(
    work: Workspace, drawing: Drawing, instance: FixedInstance, plan: EditedPlan, job: str,
    units: list[Unit],
) -> None:  # fmt: skip
    """All that a drag can do. A job on several machines leaves the first."""
    source = units[0] if len(units) >= instance.jobs[job_index(instance, job)].needs else None
    takers = [own for own in drawing.choices(plan, job, source).takers if own[:2] not in units]
    names = {
        (own.machine, own.unit): own.name + (" (breaks a rule)" if own.rule else " ✓")
        for own in sorted(takers, key=lambda own: bool(own.rule))
    }
    _choice(work, "Move to", names, lambda work, to: editing.move(work, job, to, source))
    if units:
        others = {(own.machine, own.unit): own.name for own in takers}
        swap = lambda work, to: editing.swap_tails(work, job, units[0], to)  # noqa: E731
        _choice(work, "Swap from here on with", others, swap)
    if units and instance.maximise:
        _button(work, "Reject", editing.move, job, None)


def lane_of(instance: FixedInstance, plan: EditedPlan, unit: Unit) -> Lane | None:
    lanes = machine_lanes(instance, plan.schedule)
    return next((own for own in lanes if own.machine and (own.machine.id, own.unit) == unit), None)


def machine_details(work: Workspace, instance: FixedInstance, plan: EditedPlan, lane: Lane) -> None:
    duty, scale = Duty(instance, lane), instance.time_scale
    totals, limit = duty.totals, duty.machine.working_time
    _heading(work, lane.label)
    if not len(lane.jobs):
        text.quiet("It is idle.")
    else:
        jobs = instance.nouns.job.counted(len(lane.jobs))
        told = [
            f"{jobs} from {times_in_words(instance, totals.begin, totals.end)}.",
            f"Works {scale.length(totals.work)}{f' of {scale.length(limit)}' if limit else ''}.",
            f"Travels empty for {scale.length(totals.travel)} of that." * instance.has_places,
            f"Waits {scale.length(totals.wait)}.",
        ]
        text.quiet(" ".join(filter(None, told)))
    if lane.unit:
        locked = (unit := (duty.machine.id, lane.unit)) in plan.locks.machines
        label = "Unlock this duty" if locked else "Lock this duty"
        _button(work, label, editing.lock_machine, unit, not locked)
    rows = [
        (scale.instant(own.begin), own.job.id if own.job else NAMES[own.kind])
        for own in duty.activities
        if own.kind != "wait"
    ]
    if rows:
        text.table(("From", "What"), rows[:MOST_LISTED])
    if len(rows) > MOST_LISTED:
        text.quiet(f"These are the first {MOST_LISTED:,} of {len(rows):,}.")


def _heading(work: Workspace, title: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        text.title(title)
        st.button("Close", on_click=select, args=(work,), type="tertiary")


def _button(work: Workspace, label: str, change: Callable[..., None], *arguments: Any) -> None:
    st.button(label, on_click=partial(attempt, work, change, *arguments), width="stretch")


def _choice(
    work: Workspace, label: str, names: Mapping[Unit, str], change: Callable[..., None]
) -> None:
    """It acts as soon as a machine is chosen, and is then empty again."""
    key = f"board-{label}"

    def chosen() -> None:
        unit, st.session_state[key] = st.session_state[key], None
        if unit:
            attempt(work, change, unit)

    look: dict[str, Any] = {"placeholder": f"{label}…", "label_visibility": "collapsed"}
    if names:
        st.selectbox(label, list(names), None, names.__getitem__, key, on_change=chosen, **look)
