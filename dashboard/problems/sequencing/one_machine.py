"""The one-machine problem's own view: the search on τ."""

from collections.abc import Callable
from functools import partial

import numpy as np
import streamlit as st

from dashboard.server.solvers import pool
from dashboard.widgets import poller, text
from dashboard.widgets.chart_view import show_chart
from fjscore.charts.drawing.chart import Chart
from fjscore.charts.methods.tau import tau_chart, tau_range
from fjscore.job_shop.one_machine.curve import tau_curve
from fjscore.model import InputError, OneMachineInstance, Result
from fjscore.model.shop import MAKESPAN
from fjscore.model.trace import Stage
from fjscore.workers import Background, Call

CURVE_POINTS = 60
CURVE_SECONDS = 2.0
LARGEST_FOR_CURVE = 300  # jobs
PATIENCE = 0.5  # seconds


def _guesses(result: Result) -> list[Stage]:
    return [stage for stage in result.trace.stages if stage.objective_name == MAKESPAN]


def _has_dates(instance: OneMachineInstance) -> bool:
    return bool(instance.unavailable) or any(job.deadline is not None for job in instance.jobs)


class Curve(Background[list[Stage]]):
    """The curve m(τ) around a result. It is empty for a large instance."""

    def __init__(self, instance: OneMachineInstance, result: Result) -> None:
        self.instance, self.result = instance, result
        self._submit = pool().submit
        super().__init__(Curve._work)

    def _work(self) -> list[Stage]:
        instance, result = self.instance, self.result
        if len(instance.jobs) > LARGEST_FOR_CURVE:
            return []
        tails = {job.id: job.tail for job in instance.jobs}
        makespan = max((row.end + tails[row.job] for row in result.schedule), default=0)
        low, high = tau_range([makespan, *(guess.value for guess in _guesses(result))])
        taus = {makespan, *np.linspace(low, high, CURVE_POINTS).round().astype(int).tolist()}
        run = self.wait_for(self._submit(Call(tau_curve, (instance, taus, CURVE_SECONDS))))
        if run.error:
            raise InputError(run.error)
        return list(run.value or ())


def _curve(instance: OneMachineInstance, result: Result) -> Curve:
    """Worked out once for each result."""
    curve = st.session_state.get("tau-curve")
    if curve is None or curve.result is not result:
        curve = st.session_state["tau-curve"] = Curve(instance, result)
    return curve


def _chart(
    instance: OneMachineInstance, result: Result, curve: list[Stage], title: str = ""
) -> Chart:
    proved = result.status == "optimal" and result.objective_name == MAKESPAN
    optimum = int(result.objective or 0) if proved else None
    return tau_chart(_guesses(result), curve, title, optimum=optimum, scale=instance.time_scale)


def tau_view(
    instance: OneMachineInstance, result: Result, solve_with: Callable[[str], None]
) -> None:
    if not _has_dates(instance):
        text.notice(
            "With no deadline and no downtime, m(τ) is the same for every τ: nothing to guess."
        )
        return
    curve = _curve(instance, result)
    done = curve.wait(PATIENCE)
    if curve.value or _guesses(result):
        show_chart(_chart(instance, result, curve.value or []), "tau", "Each guess τ against m(τ)")
    if curve.error:
        text.notice(f"The whole curve is missing. {curve.error}", "warning")
    elif not done:
        poller.live(partial(text.quiet, "Working out the whole curve…"), lambda: curve.done)
    text.quiet(
        "A guess τ turns each deadline into a tail of τ minus the deadline, and m(τ) is the least "
        "makespan with those tails. The answer is where m(τ) first comes down to the diagonal; if "
        "it never does, the deadlines cannot all be met."
    )
    if not result.trace.stages:
        with st.container(horizontal=True, vertical_alignment="center"):
            text.quiet("This algorithm made no guesses.", width="content")
            st.button("Solve by the search on τ", on_click=solve_with, args=("carlier",))


def charts(instance: OneMachineInstance, result: Result) -> dict[str, Callable[..., Chart]]:
    """The curve is in the chart if its tab has been opened."""
    work = st.session_state.get("tau-curve")
    curve = (work.value or []) if work and work.result is result else []
    if not _has_dates(instance) or not (curve or _guesses(result)):
        return {}
    return {"Search on τ": partial(_chart, instance, result, curve)}


VIEWS = {"Search on τ": tau_view}
