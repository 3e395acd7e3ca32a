"""Undo, redo and named scenarios: each goes back to a snapshot of the instance and its answer."""

from copy import copy
from uuid import uuid4

from dashboard.problems.catalogue import Draft
from dashboard.state.board import Message, first_board
from dashboard.state.planning import Planning
from dashboard.state.workspace import Snapshot, Workspace
from fjscore.model import InputError

MOST_STEPS, FEWEST_STEPS = 200, 5
MOST_KEPT_JOBS = 2_000_000  # over all steps
MOST_SCENARIOS = 20
LONGEST_NAME = 60


def note(work: Workspace) -> None:
    """Call it after anything that may have changed. Solving is a step only if it replaces edits."""
    now = snapshot(work)
    if not work.steps or _is_a_step(work.steps[-1], now):
        most = max(FEWEST_STEPS, MOST_KEPT_JOBS // max(1, len(work.instance.jobs)))
        work.steps, work.undone = [*work.steps, now][-min(most, MOST_STEPS) :], []
    else:
        work.steps[-1] = now


def can_undo(work: Workspace) -> bool:
    return len(work.steps) > 1 or bool(work.draft.error)


def undo(work: Workspace) -> None:
    note(work)
    if work.draft.error:
        work.draft.discard_edits()
    elif can_undo(work):
        work.undone.append(work.steps.pop())
        _restore(work, work.steps[-1])
        work.board.message = Message("Undone.")


def redo(work: Workspace) -> None:
    note(work)
    if work.undone:
        work.steps.append(work.undone.pop())
        _restore(work, work.steps[-1])
        work.board.message = Message("Redone.")


def keep_scenario(work: Workspace, name: str) -> None:
    """In place of any other of that name."""
    if not 0 < len(name := " ".join(name.split())) <= LONGEST_NAME:
        raise InputError(f"A scenario needs a name of 1 to {LONGEST_NAME} characters.")
    if name not in work.scenarios and len(work.scenarios) >= MOST_SCENARIOS:
        raise InputError(f"There is room for {MOST_SCENARIOS} scenarios. Delete one first.")
    work.scenarios[name] = snapshot(work)


def open_scenario(work: Workspace, name: str) -> None:
    note(work)
    _restore(work, work.scenarios[name])
    work.notice = ""
    work.steps, work.undone = [*work.steps, snapshot(work)][-MOST_STEPS:], []


def snapshot(work: Workspace) -> Snapshot:
    return Snapshot(_copied(work.draft), work.answer, work.source, work.original)


def _copied(draft: Draft) -> Draft:
    """Instances are immutable, so only the draft's own sets and dicts need copying."""
    other = copy(draft)
    own = {name: copy(part) for name, part in vars(draft).items() if isinstance(part, set | dict)}
    vars(other).update(own)
    return other


def _is_a_step(before: Snapshot, now: Snapshot) -> bool:
    was, edit = (own.answer.edit if own.answer else None for own in (before, now))
    old, new = before.draft, now.draft
    is_renamed = old.full.nouns != new.full.nouns  # which equality passes over
    return was is not edit or is_renamed or (old.full, old.instance) != (new.full, new.instance)


def _restore(work: Workspace, kept: Snapshot) -> None:
    work.stop()
    work.planning.abandon()
    if kept.original is not work.original:
        work.planning, work.board = Planning(), first_board(kept.original, kept.source.table)
    if type(kept.draft) is not type(work.draft) or kept.original.problem != work.original.problem:
        work.settings.algorithm, work.settings.parameters = "auto", {}
    work.draft, work.answer = _copied(kept.draft), kept.answer
    work.source, work.original = kept.source, kept.original
    fresh = uuid4().hex  # the grids and the fields start again
    vars(work.draft).update(pending={}, error="", revision=fresh, identity=fresh)
    work.run, work.run_error, work.wants_solving = None, "", kept.answer is None
    work.board.forget_last_change()
    if kept.answer:
        work.planning.turn_to(kept.answer.request.instance)
