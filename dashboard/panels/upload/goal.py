"""A table may read differently for the other goal: what jobs are worth matters to only one."""

from dashboard.panels.upload.state import Upload, upload_on_page
from dashboard.state import rereading
from dashboard.state.workspace import Workspace
from fjscore.model import FixedInstance
from fjscore.model.caveat import Choice


def follow_goal(work: Workspace) -> None:
    """Once the goal is changed, read the table for it, unless that would make no difference."""
    now, before, upload = work.instance, work.original, upload_on_page(work)
    if now.problem == before.problem or not (upload and upload.is_table):
        return
    assert isinstance(now, FixedInstance)
    assert isinstance(before, FixedInstance)
    if (form := work.forms["upload"]).get("goal tried for") is before:
        return
    form["goal tried for"] = before
    choice = Choice("", {"problem": now.problem, "machines": None})
    trial = upload.trial(choice)
    if "machines" in trial.asked:
        choice = Choice("", {**choice.options, "machines": now.count_of(now.machines[0]) or 1})
        trial = upload.trial(choice)
    if (other := trial.reading and trial.reading.instance) and (
        other.jobs == before.jobs and other.caveats == before.caveats
    ):
        return
    if other and not rereading.has_edits(work):
        upload.settle(work, choice)
    else:
        raised = [own for own in _doubts(trial) if own not in before.caveats]
        work.draft.set_caveats((*work.draft.full.caveats, *raised))


def _doubts(trial: Upload) -> tuple[str, ...]:
    if trial.reading:
        return trial.reading.instance.caveats
    cause = " ".join(trial.error.splitlines()[:2])
    return (f"The table was read for the other goal, and cannot be for this one. {cause}",)
