"""The Compare page: several algorithms on the current instance, one after another."""

import json
from functools import partial

import streamlit as st

from dashboard.compare.views import VIEWS
from dashboard.keeping.recent import recent_work
from dashboard.panels import run_panel
from dashboard.panels.caveats import caveat_list
from dashboard.panels.instance_picker import instance_picker
from dashboard.panels.lineup_editor import lineup_editor
from dashboard.server.hosting import limits
from dashboard.state.comparison import CompareSession, compare_session
from dashboard.state.workspace import Workspace, workspace
from dashboard.widgets import poller, text
from dashboard.widgets.bound import bound
from dashboard.widgets.chart_files import file_stem, saved_with
from dashboard.widgets.tables import STYLE, File, download_menu
from fjscore.charts.comparisons.comparison import comparison_charts
from fjscore.compare import Comparison, summary
from fjscore.compare.race import Race
from fjscore.explain.describe import counted
from fjscore.export.comparison_report import comparison_report
from fjscore.rules import caveats_of
from fjscore.solve import LARGEST_SEED


def compare_page() -> None:
    work, session = workspace(), compare_session()
    st.html(STYLE)
    with st.sidebar:
        text.section("Instance")
        instance_picker(work)
        recent_work()
        text.section("Algorithms")
        lineup_editor(session.lineup, work.instance, "compare")
        _limits(session)
        text.section("Problem")
        work.views.rules(work.draft)

    # Read in this order, a race that ends meanwhile is still polled once more.
    race = session.race if session.running else None
    asked, shown = session.asked(work.instance), session.comparison
    _heading(work, session, asked, shown)
    with st.container(gap="xsmall"):
        if race and shown:
            poller.live(
                partial(_race_card, race, session.is_out_of_date(asked)),
                until=lambda: race.done or len(race.comparison.results) != len(shown.results),
            )
        else:
            _card(session, asked, shown)
        earlier = shown and session.is_out_of_date(asked)
        caveat_list(work, caveats_of(shown.instance) if shown and earlier else None)
        if session.race and session.race.error:
            text.notice(session.race.error, "error")
        if work.draft.error:
            with st.container(horizontal=True, vertical_alignment="center"):
                text.notice(work.draft.error, "error")
                st.button("Discard the edit", on_click=work.draft.discard_edits)
    for name, tab in zip(
        VIEWS, st.tabs(list(VIEWS), key="compare-view", on_change="rerun"), strict=True
    ):
        if tab.open:
            with tab, saved_with(caveats_of(shown.instance) if shown else ()):
                VIEWS[name](shown or asked)


def _limits(session: CompareSession) -> None:
    left, right = st.columns([3, 2], gap="xsmall")
    with left:
        change = partial(setattr, session, "time_limit")
        bounds = {"min_value": 0.0, "max_value": limits().seconds, "step": 5.0, "format": "%g"}
        bound(st.number_input, "Seconds for each", session.time_limit, change, "each", **bounds)
    with right:
        change, seeds = (
            partial(setattr, session, "seed"),
            {"min_value": 0, "max_value": LARGEST_SEED},
        )
        bound(st.number_input, "Seed", session.seed, change, "compare-seed", **seeds)


def _heading(
    work: Workspace, session: CompareSession, asked: Comparison, shown: Comparison | None
) -> None:
    race = session.race if session.running else None
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        with st.container(gap=None, key="title"):
            text.title(work.source.title)
            text.quiet(work.views.summary(work.instance))
        st.button(
            "Compare",
            type="primary",
            on_click=lambda: session.start(work.instance, work.source.title),
            disabled=bool(work.draft.error) or not asked.waiting,
        )
        idle = race is None or race.stopping
        skip = "End the algorithm that is running, keep its best schedule, and start the next."
        st.button("Skip", on_click=race.skip if race else None, disabled=idle, help=skip)
        st.button("Stop", on_click=session.stop, disabled=idle, width=68)
        _downloads(session.title, shown)


def _downloads(title: str, shown: Comparison | None) -> None:
    if not shown or not shown.results:
        download_menu(title, [], {}, {})
        return
    stem = f"{file_stem(title)}-comparison"
    report, record = partial(comparison_report, shown, title), partial(summary.to_dict, shown)
    files = [
        File("Whole report (HTML)", report, f"{stem}.html", "text/html"),
        File("Results (JSON)", lambda: json.dumps(record()), f"{stem}.json", "application/json"),
    ]
    tables = {table.title: partial(lambda t: t, table) for table in summary.tables(shown)}
    download_menu(title, files, tables, comparison_charts(shown))


def _card(session: CompareSession, asked: Comparison, shown: Comparison | None) -> None:
    if shown is None:
        plan = f"They run one after another, for up to {asked.time_limit:,g} s each. Press Compare."
        text.card(f"{counted(len(asked.waiting), 'algorithm')} to compare.", plan, {}, "info")
        return
    standing, sentence = shown.standing, summary.verdict(shown)
    figures = {"Bound": shown.amount(standing.bound)} if shown.results else {}
    if session.is_out_of_date(asked):
        detail = f"The inputs have changed since this comparison on “{session.title}”."
        text.card(sentence, detail, figures, "warning", "Out of date")
        return
    detail = ""
    for label in shown.winners[:1]:
        seconds = text.duration(shown.results[label].seconds)
        detail = f"Quickest to finish with it: {label}, in {seconds}."
    tone: text.Tone = "error" if standing.contradictory else "good" if standing.proved else "info"
    text.card(sentence, detail, figures, tone)


def _race_card(race: Race, out_of_date: bool) -> None:
    comparison = race.comparison
    running = next((a for a in comparison.attempts if a.state == "running"), None)
    if race.stopping:
        sentence, detail = "Stopping…", "The results so far are kept."
    elif running:
        activity = running.progress.activity if running.progress else "Starting"
        sentence, detail = "Comparing…", f"{running.entry.label}. {activity}."
    else:
        sentence, detail = "Comparing…", run_panel.why_waiting(run) if (run := race.run) else ""
    runnable = [a.state for a in comparison.attempts if a.state != "inapplicable"]
    ended = sum(state not in ("waiting", "running") for state in runnable)
    best = comparison.amount(comparison.standing.best)
    figures = {"Best": best, "Finished": f"{ended} of {len(runnable)}"}
    text.card(sentence, detail, figures, "info", "Out of date" if out_of_date else "")
