"""What the validator makes of a changed plan, and how far that is from the bound."""

from typing import NamedTuple

from fjscore.check import Verdict, Violation, check
from fjscore.explain.describe import amount, percent
from fjscore.explain.duties import OVERLAP
from fjscore.explain.editing.plan import EditedPlan
from fjscore.explain.review import in_lane_names, preferred_against
from fjscore.explain.words import OBJECTIVES, distance
from fjscore.model import Instance, Result
from fjscore.model.shop import MAX_TARDINESS
from fjscore.model.trace import relative_gap


class Judgement(NamedTuple):
    """``faults`` name machines as the chart does. A plan with any has no ``gap``.

    ``gap`` is as a result's: to the answer's bound, as a share. At 0 the plan is proved best.
    """

    objective_name: str
    objective: float
    faults: tuple[Violation, ...]
    gap: float | None
    sentence: str

    @property
    def valid(self) -> bool:
        return not self.faults


def judge(instance: Instance, plan: EditedPlan, answer: Result) -> Judgement:
    """``answer`` is the solver's, for this very instance."""
    verdict = check(instance, plan.schedule)
    name, value = verdict.objective_name, verdict.objective
    plainest_first = sorted(verdict.violations, key=lambda fault: fault.rule != OVERLAP)
    faults = in_lane_names(instance, plan.schedule, tuple(plainest_first))
    if faults := (plan.blocked.fault,) if plan.blocked else faults:
        more = f" That is the first of {len(faults):,} faults." * (len(faults) > 1)
        return Judgement(name, value, faults, None, faults[0].message + more)
    bound = answer.bound if name == answer.objective_name else None
    gap = None if bound is None else 0.0 if value == bound else relative_gap(value, bound)
    told = (
        _standing(instance, verdict, answer, gap),
        preferred_against(instance, plan.schedule, answer),
    )
    return Judgement(name, value, (), gap, " ".join(filter(None, told)))


def _standing(instance: Instance, verdict: Verdict, answer: Result, gap: float | None) -> str:
    name, value = verdict.objective_name, verdict.objective
    told = f"The {OBJECTIVES[name]} is {amount(instance, name, value)}"
    if name == MAX_TARDINESS and answer.objective_name != name:
        return f"A deadline is missed. {told}."
    if gap is None or answer.bound is None:
        return f"{told}."
    if gap == 0:
        return f"{told}. Proved best."
    away = f"{distance(instance, name, value, answer.bound)} ({percent(gap)})"
    side = "above" if value > answer.bound else "below"
    mark = "the best possible" if answer.status == "optimal" else "the bound"
    return f"{told}, which is {away} {side} {mark}, {amount(instance, name, answer.bound)}."
