"""Repair: keep what was moved or locked, and plan the rest again with few changes."""

from typing import NamedTuple

from fjscore.check import check
from fjscore.explain.budget import Budget
from fjscore.explain.conflict import Conflict
from fjscore.explain.describe import answer as answer_in_words
from fjscore.explain.duties import DutyRules, machines_by_id, unit_name
from fjscore.explain.editing.plan import EditedPlan
from fjscore.explain.editing.resequencing import resequence
from fjscore.explain.overrides import Override, without_excluded
from fjscore.explain.replanning.request import Request
from fjscore.explain.replanning.search import replan
from fjscore.explain.words import Change, changes, changes_in_words, conflict_in_words
from fjscore.model import FixedInstance, InputError, Instance, Result
from fjscore.solve import WrongAnswerError


class Repair(NamedTuple):
    """``result`` speaks of the plans that keep the locks. With none found, ``plan`` is as before.

    ``changes`` are from the plan as it was handed in.
    """

    plan: EditedPlan
    result: Result
    changes: tuple[Change, ...]
    sentence: str
    conflict: Conflict | None = None


def repair(instance: Instance, plan: EditedPlan, answer: Result, budget: Budget) -> Repair:
    """``answer`` is the solver's, for this very instance."""
    conflict, locks = None, plan.locks
    if isinstance(instance, FixedInstance):
        result, conflict = replan(_request(instance, plan), answer, budget)
    else:
        result = resequence(instance, plan, answer, budget)
        if plan.blocked:
            locks = locks._replace(operations=locks.operations | {plan.blocked.operation})
    if result.objective is None:
        return Repair(plan, result, (), _failure(instance, plan, conflict), conflict)
    for fault in check(instance, result.schedule).violations:
        raise WrongAnswerError(f"Repair gave a wrong answer, which is a bug. {fault.message}")
    changed = changes(instance, plan.schedule, result.schedule)
    told = answer_in_words(instance, result, among="with these locks")
    told += " " + (changes_in_words(instance, changed) or "Nothing changes.")
    return Repair(EditedPlan(result.schedule, locks), result, tuple(changed), told)


def _request(instance: FixedInstance, plan: EditedPlan) -> Request:
    locks = plan.locks
    rest = without_excluded(instance, [Override("exclude", job) for job in locks.rejected])
    pins = tuple(Override("pin", job, *unit) for job, unit in sorted(locks.rows))
    request = Request(rest, plan.schedule, pins, held=locks.machines)
    rules, types = DutyRules(instance), machines_by_id(instance)
    for name, number in sorted(locks.machines):
        machine, duty = types[name], request.duties.get((name, number), [])
        bars = (rules.bar(machine, job) for job in duty)
        if fault := next(filter(None, bars), None) or rules.fault(machine, duty):
            raise InputError(
                f"{unit_name(instance, machine, number)} is locked, but its duty breaks a rule. "
                f"{fault.reason} Unlock it, or undo the change."
            )
    return request


def _failure(instance: Instance, plan: EditedPlan, conflict: Conflict | None) -> str:
    if conflict is None:
        return "No plan that keeps the locks was found, though one may exist."
    told = f"No plan keeps the locks. {conflict_in_words(instance, conflict)}"
    if plan.locks.machines:
        told += f" The locked {instance.nouns.machine.many} are left out of that."
    return told
