"""Answer a request: the old plan if it will do, else one nearby, else one made afresh."""

from fjscore.check.fixed import preferred_figure
from fjscore.explain.budget import Budget
from fjscore.explain.conflict import Conflict, fixed_conflict
from fjscore.explain.overrides import are_met
from fjscore.explain.replanning.afresh import Found, solve_afresh
from fjscore.explain.replanning.fewest_changes import with_fewer_moves
from fjscore.explain.replanning.nearby import nearby_plans
from fjscore.explain.replanning.part import Part
from fjscore.explain.replanning.request import Request
from fjscore.model import Preferred, Result, Schedule, Status
from fjscore.rules import caveats_of
from fjscore.solve import WrongAnswerError

NOISE = 1e-9  # of a bound, as a share


def replan(
    request: Request, before: Result, budget: Budget, is_narrower: bool = True
) -> tuple[Result, Conflict | None]:
    """``before`` is an answer without the overrides. Its proofs carry over if the request
    ``is_narrower``: if each plan that meets it was open to that answer too.
    """
    bound = before.bound if is_narrower else None
    plans = list(filter(request.allows, [request.as_it_stands]))
    nearby = nearby_plans(request, budget)
    while not (will_do := bool(plans) and _will_do(request, plans, before, is_narrower)):
        if (plan := next(nearby, None)) is None:
            break
        plans.append(plan)
    found = Found(algorithm=before.algorithm) if will_do else _with_held(request, budget, bound)
    if found.plan is not None:
        plans.append(found.plan)
    if found.impossible and not plans:
        return _result(request, found, budget, "infeasible"), _conflict(request, budget)
    bounds = [own for own in (bound, found.bound) if own is not None]
    tightest = (min if request.instance.maximise else max)(bounds, default=None)
    found = found._replace(plan=request.best_of(plans) if plans else None, bound=tightest)
    if found.plan is None:
        return _result(request, found, budget, "unknown"), None
    if is_narrower and request.value(found.plan) == before.objective and before.preferred:
        carried = before.preferred.value if before.preferred.proved else None
        found = found._replace(least_preferred=found.least_preferred or carried)
    return _judged(request, found, budget, cut_short=not will_do), None


def _will_do(request: Request, plans: list[Schedule], before: Result, is_narrower: bool) -> bool:
    """Whether a fresh search cannot do better, or is as likely to run out of time as before."""
    if before.objective is None or not (before.stopped_by or (is_narrower and before.gap == 0)):
        return False
    plan = request.best_of(plans)
    if not request.is_no_worse(request.value(plan), before.objective):
        return False
    figure = before.preferred
    return not (request.preference and figure and figure.proved) or (
        request.figure(plan) <= figure.value
    )


def _with_held(request: Request, budget: Budget, bound: float | None) -> Found:
    part = Part(request, request.held) if request.held else None
    inner = part.request if part else request
    found = solve_afresh(inner, budget, None if part else bound)
    if found.plan is not None:
        plan = with_fewer_moves(
            inner.instance, found.plan, inner.old, inner.overrides, inner.preference
        )
        found = found._replace(plan=part.completed(plan) if part else plan)
    if part is None:
        return found
    whole = None if found.bound is None else found.bound + request.value(part.held)
    if whole is not None:  # the sum may have been rounded inward
        whole += abs(whole) * 2**-50 * (1 if request.instance.maximise else -1)
    return found._replace(bound=whole, least_preferred=None)


def _conflict(request: Request, budget: Budget) -> Conflict:
    if not request.held:
        return fixed_conflict(request.instance, request.overrides, budget)
    part = Part(request, request.held)
    found = fixed_conflict(part.request.instance, part.request.overrides, budget)
    pins = (pin._replace(unit=part.real_number(pin.machine, pin.unit)) for pin in found.pins)
    return found._replace(pins=tuple(pins))


def _judged(request: Request, found: Found, budget: Budget, cut_short: bool) -> Result:
    """Check the plan against the real instance, and call it best only if it meets its bound."""
    assert found.plan is not None
    verdict = request.verdict(found.plan)
    value, bound = verdict.objective, found.bound
    faults = [violation.message for violation in verdict.violations]
    if not are_met(request.overrides, found.plan):
        faults.append("It does not do what was asked.")
    if found.impossible:
        faults.append("It found a plan, yet claimed that there is none.")
    reaches = bound is not None and request.is_no_worse(value, bound)
    if bound is not None and reaches and abs(value - bound) > NOISE * max(abs(bound), NOISE):
        faults.append(f"Its bound {bound} cuts off its own schedule, worth {value}.")
    if faults:
        raise WrongAnswerError(f"Solving again gave a wrong answer, which is a bug. {faults[0]}")
    if found.optimal or reaches:
        return _result(request, found._replace(bound=value), budget, "optimal")
    return _result(request, found, budget, "feasible", cut_short)


def _result(
    request: Request, found: Found, budget: Budget, status: Status, cut_short: bool = True
) -> Result:
    instance, plan, preferred = request.instance, found.plan, None
    if plan is not None and instance.preference:
        figure = preferred_figure(instance, plan)
        proved = status == "optimal" and figure in (0, found.least_preferred)
        preferred = Preferred(instance.preference, figure, proved)
    is_open = status in ("feasible", "unknown")
    return Result(
        status,
        instance.objective_name,
        None if plan is None else request.value(plan),
        None if status == "infeasible" else found.bound,
        found.algorithm,
        budget.spent,
        Schedule.of() if plan is None else plan,
        stopped_by=budget.stopped_by if is_open and cut_short else None,
        caveats=caveats_of(instance),
        preferred=preferred,
    )
