"""Changing the answer's plan by hand. Only a plan that the validator accepts becomes the answer."""

from dataclasses import replace
from functools import partial

from dashboard.state import history
from dashboard.state.board import Edit, Message
from dashboard.state.workspace import Answer, Workspace
from fjscore.check.fixed import preferred_figure
from fjscore.explain import editing
from fjscore.explain.duties import Unit
from fjscore.explain.editing import EditedPlan, Judgement, Locks
from fjscore.model import FixedInstance, InputError, Instance, Result
from fjscore.model.shop import MAX_TARDINESS


def edit_of(answer: Answer) -> Edit:
    return answer.edit or Edit(answer.result, EditedPlan(answer.result.schedule))


def move(work: Workspace, job: str, to: Unit | None, source: Unit | None = None) -> None:
    instance, plan = _fixed(work)
    _propose(work, editing.move(instance, plan, job, to, source), "Moved." if to else "Taken out.")


def swap_tails(work: Workspace, job: str, one: Unit, other: Unit) -> None:
    """From this job of ``one`` on. The other duty is cut at either end of the wait before it."""
    instance, plan = _fixed(work)
    rows, solved = plan.schedule, edit_of(_answer(work)).solved
    own = (rows.machine == one[0]) & (rows.unit == one[1])
    if not len(starts := rows.start[own & (rows.job == job)]):
        raise InputError(f"{job!r} is no longer on that {instance.nouns.machine.one}.")
    cuts = [int(starts[0]), *sorted(rows.end[own & (rows.end <= starts[0])].tolist())[-1:]]
    plans = [editing.swap_tails(instance, plan, one, other, cut) for cut in cuts]
    valid = (own for own in plans if editing.judge(instance, own, solved).valid)
    # Were both sides of a faulty cut locked, Repair could never mend it.
    kept = frozenset(row for row in plans[0].locks.rows if row[0] in {job, *plan.locks.jobs})
    faulty = plans[0]._replace(locks=plan.locks._replace(rows=kept))
    _propose(work, next(valid, faulty), "Tails swapped.")


def reorder(work: Workspace, job: str, start: int, time: float) -> None:
    """Put the job's work from ``start`` after all on its machine that centres before ``time``."""
    answer = _answer(work)
    instance, plan = answer.instance, edit_of(answer).plan._replace(blocked=None)
    route = sorted((row for row in plan.schedule if row.job == job), key=lambda row: row[3:])
    steps = [step for step, row in enumerate(route) if row.start == start]
    if isinstance(instance, FixedInstance) or not steps:
        raise InputError(f"{job!r} has no work there to reorder.")
    moved = route[step := steps[-1]]
    place = sum(
        row.machine == moved.machine and row.start < row.end and row.start + row.end < 2 * time
        for row in plan.schedule
        if row != moved
    )
    _propose(work, editing.reorder(instance, plan, job, place, step), "Reordered.")


def lock_job(work: Workspace, job: str, locked: bool) -> None:
    answer = _answer(work)
    plan = editing.lock_job(answer.instance, edit_of(answer).plan, job, locked)
    _set_locks(work, plan.locks, f"{job} is {'locked' if locked else 'unlocked'}.")


def lock_machine(work: Workspace, unit: Unit, locked: bool) -> None:
    plan = editing.lock_machine(*_fixed(work), unit, locked)
    _set_locks(work, plan.locks, f"The duty is {'locked' if locked else 'unlocked'}.")


def unlock_all(work: Workspace) -> None:
    _set_locks(work, Locks(), "Nothing is locked.")


def keep_refused(work: Workspace) -> None:
    """For a change that takes several moves, with a broken rule on the way."""
    if plan := work.board.refused:
        _adopt(work, plan, _judged(work, plan), "Kept.")


def begin_repair(work: Workspace) -> None:
    """With the change that was just refused, if there is one."""
    work.planning.findings.repair.again()
    work.board.repairing = work.board.refused or edit_of(_answer(work)).plan


def follow_repair(work: Workspace, seconds: float) -> None:
    """Start the Repair that was asked for, or take in its plan. A failure changes nothing."""
    board, question, answer = work.board, work.planning.findings.repair, work.answer
    if not (answer and (plan := board.repairing)):
        return
    ask = partial(editing.repair, answer.instance, plan, edit_of(answer).solved)
    if not (found := question.ask(True, seconds, ask)):
        cause = question.work.error if question.work and question.work.done else ""
    elif found.result.objective is None:
        cause = found.sentence
    elif fault := _fault(judged := _judged(work, found.plan), edit_of(answer).solved, ""):
        cause = f"The best plan found with these locks will not do. {fault.detail}"
    else:
        _adopt(work, found.plan, judged, "Repaired.", found.sentence)
        return
    if cause:
        board.forget_last_change()
        board.message = Message("Not repaired.", cause, "error")
        question.again()


def _answer(work: Workspace) -> Answer:
    if not work.answer or work.answer.result.objective is None:
        raise InputError("There is no plan to change.")
    return work.answer


def _fixed(work: Workspace) -> tuple[FixedInstance, EditedPlan]:
    answer = _answer(work)
    if not isinstance(instance := answer.instance, FixedInstance):
        raise InputError("Here the work can only be reordered.")
    return instance, edit_of(answer).plan


def _judged(work: Workspace, plan: EditedPlan) -> Judgement:
    answer = _answer(work)
    return editing.judge(answer.instance, plan, edit_of(answer).solved)


def _fault(judged: Judgement, solved: Result, lead: str) -> Message | None:
    """A missed deadline is one, unless the solver misses deadlines too."""
    if judged.valid and (
        judged.objective_name != MAX_TARDINESS or solved.objective_name == MAX_TARDINESS
    ):
        return None
    jobs = tuple(dict.fromkeys(job for fault in judged.faults for job in fault.jobs))
    return Message(lead, judged.sentence, "error", jobs)


def _propose(work: Workspace, plan: EditedPlan, lead: str) -> None:
    """A plan that already breaks a rule takes any change, as that may be a step to mending it."""
    edit, judged = edit_of(_answer(work)), _judged(work, plan)
    if (fault := _fault(judged, edit.solved, "Refused.")) and (plan.blocked or not edit.fault):
        work.planning.findings.repair.again()
        work.board.message, work.board.refused, work.board.repairing = fault, plan, None
    else:
        _adopt(work, plan, judged, lead)


def _adopt(
    work: Workspace, plan: EditedPlan, judged: Judgement, lead: str, detail: str = ""
) -> None:
    answer = _answer(work)
    solved = edit_of(answer).solved
    if solved.caveats != answer.result.caveats:  # some have been settled since
        solved = replace(solved, caveats=answer.result.caveats)
    fault = _fault(judged, solved, "This plan breaks a rule.")
    result = answer.result if fault else _result(answer.instance, solved, plan, judged)
    message = fault or Message(lead, detail or judged.sentence, "good")
    _change(work, answer._replace(result=result, edit=Edit(solved, plan, fault)), message)
    work.planning.turn_to(answer.request.instance)


def _set_locks(work: Workspace, locks: Locks, told: str) -> None:
    answer = _answer(work)
    edit = edit_of(answer)
    changed = edit._replace(plan=edit.plan._replace(locks=locks))
    _change(work, answer._replace(edit=changed), edit.fault or Message(told))


def _change(work: Workspace, answer: Answer, message: Message) -> None:
    history.note(work)
    work.planning.findings.repair.again()
    work.board.forget_last_change()
    work.answer, work.board.message = answer, message
    history.note(work)


def _result(instance: Instance, solved: Result, plan: EditedPlan, judged: Judgement) -> Result:
    """It is proved only by meeting the solver's bound, and so is its preferred figure."""
    is_best, preferred = judged.gap == 0, solved.preferred
    if preferred and isinstance(instance, FixedInstance):
        value = preferred_figure(instance, plan.schedule)
        proved = is_best and preferred.proved and value == preferred.value
        preferred = preferred._replace(value=value, proved=proved)
    return replace(
        solved,
        status="optimal" if is_best else "feasible",
        objective_name=judged.objective_name,
        objective=judged.objective,
        bound=solved.bound if judged.objective_name == solved.objective_name else None,
        schedule=plan.schedule,
        note="The plan was then changed by hand.",
        preferred=preferred,
    )
