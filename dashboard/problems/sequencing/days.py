"""Day-by-day planning, with the shop's jobs arriving afresh every day."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import streamlit as st

from dashboard.server.solvers import pool
from dashboard.widgets import poller, text
from dashboard.widgets.bound import bound
from dashboard.widgets.chart_view import show_chart
from fjscore.charts.schedules.days import days_chart, worked_chart
from fjscore.explain.describe import counted
from fjscore.formats.text.times import parse_length
from fjscore.job_shop.day_by_day import Day, plan_days
from fjscore.model import InputError, JobShopInstance, Result
from fjscore.search.registry import algorithms
from fjscore.workers import Background, Request

MOST_DAYS = 30
FEWEST_TO_JUDGE = 4  # days
MOST_OPERATIONS = 2000  # in a day's orders
SECONDS_A_DAY = 2.0


class DaysRequest(NamedTuple):
    """What was asked for."""

    shop: JobShopInstance
    day_length: int
    days: int
    algorithm: str


class DayPlanning(Background[None]):
    """``days`` grows as they are planned. Stopping, or a day that fails, ends it with an error."""

    def __init__(self, asked: DaysRequest) -> None:
        self.asked = asked
        self.days: list[Day] = []
        self._submit = pool().submit
        super().__init__(DayPlanning._plan)

    def _plan(self) -> None:
        asked = self.asked
        for day in plan_days([asked.shop] * asked.days, asked.day_length, self._solve):
            self.days.append(day)

    def _solve(self, instance: JobShopInstance) -> Result:
        run = self.wait_for(self._submit(Request(instance, self.asked.algorithm, SECONDS_A_DAY)))
        if self.stopping or run.error:
            raise InputError(run.error or "Stopped.")
        if run.result is None or run.result.objective is None:
            raise InputError(f"{instance.name} ended with no schedule.")
        return run.result


def heaviest_load(shop: JobShopInstance) -> tuple[str, int]:
    """The machine with most work, and that work: no shorter day can keep up."""
    loads: Counter[str] = Counter()
    for job in shop.jobs:
        for machine, duration in job.operations:
            loads[machine] += duration
    return max(loads.items(), key=lambda item: item[1], default=("", 0))


def verdict(days: Sequence[Day], plan: DaysRequest) -> tuple[str, text.Tone]:
    """Whether work piles up. Short of overload, that is judged only by the days planned."""
    length = plan.shop.time_scale.length
    machine, load = heaviest_load(plan.shop)
    if load > plan.day_length:
        over = f"{length(load)} of work a day, and a day has only {length(plan.day_length)}"
        return f"Work piles up: {machine} gets {over}.", "warning"
    if len(days) < FEWEST_TO_JUDGE:
        return "These are too few days to tell whether a backlog builds up.", "info"
    earlier, later = days[: len(days) // 2], days[len(days) // 2 :]
    low, high = min(day.makespan for day in later), max(day.makespan for day in later)
    if low < high and high > max(day.makespan for day in earlier):
        risen = f"from {length(days[0].makespan)} to as much as {length(high)}"
        return f"The makespan has risen {risen}. Plan more days to see if it levels off.", "info"
    level = length(high) if low == high else f"from {length(low)} to {length(high)}"
    settled = 1 + max((day.number for day in earlier if not low <= day.makespan <= high), default=0)
    outlook = f"from day {settled} on, each morning's makespan is {level}"
    return f"No backlog builds up over these {len(days)} days: {outlook}.", "good"


def days_view(shop: JobShopInstance, _: Result, __: Callable[[str], None]) -> None:
    if not 0 < sum(len(job.operations) for job in shop.jobs) <= MOST_OPERATIONS:
        text.notice(f"Day-by-day planning takes shops of 1 to {MOST_OPERATIONS:,} operations.")
        return
    _form(shop)
    work: DayPlanning | None = st.session_state.get("days")
    if not work or work.asked.shop != shop:
        text.quiet(
            "The same jobs arrive every morning. Unfinished work carries over, with the completion "
            "that it was promised as its deadline, and a started operation is not interrupted. "
            f"Each day is solved for up to {SECONDS_A_DAY:g} seconds."
        )
    elif not work.done:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Stop planning", on_click=work.stop)
            poller.live(partial(_progress, work), lambda: work.done)
    else:
        _outcome(work)


def _progress(work: DayPlanning) -> None:
    days = work.asked.days
    text.quiet(f"Planning day {min(len(work.days) + 1, days)} of {days}…")


def _form(shop: JobShopInstance) -> None:
    form = st.session_state.get("days-form")
    if form is None or form["shop"] != shop:
        length = shop.time_scale.length(max(heaviest_load(shop)[1], 1))
        form = {"shop": shop, "length": length, "days": 8, "algorithm": "auto", "error": ""}
        st.session_state["days-form"] = form

    def field(widget: Callable[..., object], label: str, name: str, **options: object) -> None:
        bound(widget, label, form[name], partial(form.__setitem__, name), f"days-{name}", **options)

    def start() -> None:
        try:
            day_length, form["error"] = parse_length(form["length"], shop.time_scale), ""
        except InputError as error:
            form["error"] = f"Length of a day: {error}"
            return
        if earlier := st.session_state.get("days"):
            earlier.stop()
        plan = DaysRequest(shop, day_length, form["days"], form["algorithm"])
        st.session_state["days"] = DayPlanning(plan)

    titles = {algorithm.name: algorithm.title for algorithm in algorithms(shop)}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        busiest = "At first this is the work of the busiest machine: no shorter day can keep up."
        field(st.text_input, "Length of a day", "length", width=150, help=busiest)
        field(st.number_input, "Days", "days", min_value=1, max_value=MOST_DAYS, width=130)
        field(
            st.selectbox,
            "Plan each day by",
            "algorithm",
            options=list(titles),
            format_func=titles.get,
            width=220,
        )
        st.button("Plan the days", on_click=start, icon=":material/calendar_month:")
    if form["error"]:
        text.notice(form["error"], "error")


def _outcome(work: DayPlanning) -> None:
    days, plan = work.days, work.asked
    if work.error:
        text.notice(f"{work.error} {counted(len(days), 'day')} planned.", "warning")
    if days:
        text.notice(*verdict(days, plan))
        show_chart(days_chart(days, plan.day_length), "days-chart", "Makespan and backlog by day")
        chart = worked_chart([plan.shop] * len(days), plan.day_length, days)
        show_chart(chart, "days-worked", "Gantt chart of all the days", grow=False)
