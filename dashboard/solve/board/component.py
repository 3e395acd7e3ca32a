"""The chart on the page. Looking around redraws it alone; a change to the plan redraws the page."""

import json
from dataclasses import dataclass, field

import streamlit as st

from dashboard.server.assets import addresses
from dashboard.solve.board import events
from dashboard.solve.board.drawing import Drawing, drawing_of
from dashboard.solve.board.scene import Data, Scene
from dashboard.state import history
from dashboard.state.board import Message
from dashboard.state.editing import edit_of
from dashboard.state.workspace import Answer, Workspace
from fjscore.charts.schedules.display import AS_PLANNED
from fjscore.model import FixedInstance, InputError

KEY = "board"
_LOADER = """export default async (component) => {
  const files = %s;
  const { show } = await import(new URL(files["main.js"], document.baseURI));
  return show(component, files);
};"""


@dataclass
class Link:
    """What this browser holds, and the number of the last of its events that was handled.

    It repeats an event until it hears of that, as Streamlit may skip one of two quick ones.
    """

    held: set[str] = field(default_factory=set)
    handled: int = 0
    page_is_stale: bool = False
    wants_saving: bool = False


def link() -> Link:
    own: Link = st.session_state.setdefault("board-link", Link())
    return own


def board(work: Workspace, blamed: Message | None, remark: str) -> None:
    """``blamed`` names jobs to frame, and what the legend calls them.

    The ``remark`` stands under the chart while there is nothing else to say.
    """
    link().page_is_stale = False
    _chart(work, blamed, remark)


@st.fragment
def _chart(work: Workspace, blamed: Message | None, remark: str) -> None:
    if link().page_is_stale or not (answer := work.answer):
        st.rerun()
    drawing, schedule = drawing_of(answer), edit_of(answer).plan.schedule
    try:
        scene = drawing.scene(schedule, work.board.display)
    except InputError as error:  # as when a rule that gave a column is switched off
        work.board.display, work.board.message = (
            AS_PLANNED,
            Message("The view is reset.", str(error)),
        )
        scene = drawing.scene(schedule, AS_PLANNED)
    data = board_data(work, answer, drawing, scene, link()) | {
        "blamed": blamed and blamed._asdict(),
        "remark": remark,
    }
    script = _LOADER % json.dumps(addresses())
    mount = st.components.v2.component(KEY, html="<div></div>", js=script, isolate_styles=False)
    mount(key=KEY, data=data, on_told_change=lambda: _listen(work))


def _listen(work: Workspace) -> None:
    own = link()
    if not (told := st.session_state.get(KEY, {}).get("told")):  # the tab may have been left
        return
    own.held = set(told["held"])
    for event in told["events"]:
        if event["number"] > own.handled:
            own.handled = event["number"]
            own.page_is_stale |= event["type"] not in events.CHART_ONLY
            own.wants_saving |= event["type"] == "save"
            if work.answer and not work.run and event["board"] == work.board.name:
                events.attempt(work, events.handle, drawing_of(work.answer), event)


def _message(work: Workspace, answer: Answer) -> Message | None:
    """Changes are judged by the rules that the answer was solved for, which may since differ."""
    message = work.board.message or edit_of(answer).fault
    if message and message.tone == "good" and answer.request.instance != work.instance:
        detail = "This plan has not been checked against the changed inputs. Undo them, or Solve."
        return Message("Out of date.", detail, "warning")
    return message


def board_data(work: Workspace, answer: Answer, drawing: Drawing, scene: Scene, own: Link) -> Data:
    state, edit, instance = work.board, edit_of(answer), drawing.instance
    locks, message = edit.plan.locks, _message(work, answer)
    parts = [*scene.parts, *drawing.asked.values()]
    return {
        "board": state.name,
        "handled": own.handled,
        "parts": {part.name: part.text for part in parts if part.name not in own.held},
        "scene": [part.name for part in scene.parts],
        "asked": {question: part.name for question, part in drawing.asked.items()},
        "fixed": isinstance(instance, FixedInstance),
        "rejects": isinstance(instance, FixedInstance) and instance.maximise,
        "nouns": {"job": instance.nouns.job, "machine": instance.nouns.machine},
        "columns": drawing.columns.names,
        "display": state.display.to_dict(),
        "view": {"row": state.rows[0] if state.rows else 0, "height": state.row_height},
        "selected": {"job": work.planning.job, "machine": state.machine},
        "locks": {"jobs": sorted(locks.jobs), "machines": sorted(locks.machines)},
        "message": message and message._asdict(),
        "refused": state.refused and {"can_keep": not state.refused.blocked},
        "faulty": bool(edit.fault),
        "repairing": bool(state.repairing),
        "undo": history.can_undo(work),
        "redo": bool(work.undone),
    }
