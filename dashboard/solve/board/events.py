"""What the browser reports: a change of view, a question, or a change to the plan."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from dashboard.solve.board.drawing import Drawing
from dashboard.solve.board.scene import Data, Part
from dashboard.state import editing, history
from dashboard.state.board import Message
from dashboard.state.workspace import Workspace
from fjscore.charts.schedules.columns import colouring
from fjscore.charts.schedules.display import Display
from fjscore.explain.duties import Unit
from fjscore.explain.editing import NEW_MACHINE
from fjscore.model import InputError

CHART_ONLY = ("view", "display", "legend", "values", "takers", "resend")


def attempt(work: Workspace, change: Callable[..., None], *arguments: Any) -> None:
    """A change that cannot be made says why under the chart."""
    try:
        change(work, *arguments)
    except InputError as error:
        work.board.message, work.board.refused = Message("Not changed.", str(error), "error"), None


def handle(work: Workspace, drawing: Drawing, event: Data) -> None:
    board, job = work.board, event.get("job", "")
    source, to = _unit(event.get("source")), _unit(event.get("to"))
    match event["type"]:
        case "view":
            board.display = replace(board.display, time_range=event["time"])
            rows = Display(row_range=event["rows"]).row_range
            board.rows, board.row_height = rows, event["height"]
        case "display":
            _show(work, drawing, Display.from_dict(board.display.to_dict() | event["change"]))
        case "legend":
            _show(work, drawing, _with_only(board.display, drawing, event["look"]))
        case "values":
            drawing.asked["values"] = drawing.values(event["column"])
        case "takers":
            drawing.asked["takers"] = _takers(work, drawing, job, source, event["number"])
        case "select":
            select(work, event.get("job"), _unit(event.get("machine")))
        case "move":
            editing.move(work, job, to, source)
        case "swap" if source and to:
            editing.swap_tails(work, job, source, to)
        case "reorder":
            editing.reorder(work, job, event["start"], event["time"])
        case "lock" if source:
            editing.lock_machine(work, source, event["locked"])
        case "lock":
            editing.lock_job(work, job, event["locked"])
        case "stop" if repair := work.planning.findings.repair.work:
            repair.stop()
        case name if name in _ACTIONS:
            _ACTIONS[name](work)


_ACTIONS: dict[str, Callable[[Workspace], None]] = {
    "undo": history.undo,
    "redo": history.redo,
    "keep": editing.keep_refused,
    "repair": editing.begin_repair,
    "unlock": editing.unlock_all,
    "dismiss": lambda work: work.board.forget_last_change(),
}


def select(work: Workspace, job: str | None = None, machine: Unit | None = None) -> None:
    if job != work.planning.job:
        work.planning.findings.forced.abandon()
    work.planning.job, work.board.machine = job, machine


def _unit(pair: Any) -> Unit | None:
    return (str(pair[0]), int(pair[1])) if pair else None


def _show(work: Workspace, drawing: Drawing, display: Display) -> None:
    """Only once it is known that it can be drawn."""
    assert work.answer
    drawing.scene(editing.edit_of(work.answer).plan.schedule, display)
    work.board.display = display


def _with_only(display: Display, drawing: Drawing, look: int) -> Display:
    """The jobs of one colour alone, or all again if that is what was shown."""
    if not (column := display.colour_by):
        return display
    cells = drawing.columns[column]
    places = colouring(cells).of_job.tolist()
    values = tuple(sorted({cell for cell, at in zip(cells, places, strict=True) if at == look}))
    others = {name: kept for name, kept in display.filters.items() if name != column}
    is_shown = display.filters.get(column) == values
    return replace(display, filters=others if is_shown else others | {column: values})


def _takers(work: Workspace, drawing: Drawing, job: str, source: Unit | None, number: int) -> Part:
    """Each machine, its name, and why it cannot take the job. One idle machine stands for all."""
    assert work.answer
    choices = drawing.choices(editing.edit_of(work.answer).plan, job, source)
    takers = [
        [[own.machine, NEW_MACHINE if own.is_idle else own.unit], own.name, own.reason]
        for own in choices.takers
    ]
    behind = choices.left_behind.reason if choices.left_behind else ""
    return Part.of({"number": number, "takers": takers, "behind": behind})
