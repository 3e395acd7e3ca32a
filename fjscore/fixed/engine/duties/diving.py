"""Diving: fix the duties that the relaxation uses most, solve what is left again, and repeat."""

from collections.abc import Generator, Iterator

import numpy as np

from fjscore.fixed.engine.duties.decisions import Restrictions
from fjscore.fixed.engine.duties.duty import (
    Duty,
    Primal,
    duties_of,
    into_part,
    out_of_part,
    plan_of,
    remainder,
)
from fjscore.fixed.engine.duties.relaxation import Relaxation, Relaxed
from fjscore.fixed.engine.tuning import (
    CARRIED_DUTIES,
    CARRIED_DUTIES_A_JOB,
    IN_PLACE_JOBS,
    JOBS_A_FIXED_DUTY,
    MACHINES_A_FIXED_DUTY,
    ROUNDS_A_STEP,
    STEP_PACE,
    WHOLE_SHARE,
)
from fjscore.fixed.search import PartSearch


def dive(
    relaxation: Relaxation, state: Relaxed, rng: np.random.Generator, noise: float
) -> Iterator[int]:
    """Dive from a solved relaxation until no better plan can follow. Yields each step's effort.

    Branching decisions are left behind: any valid plan is welcome. Noise varies the choices.
    """
    search, whole = relaxation.search, relaxation.problem
    jobs = np.arange(whole.job_count)  # those of the current part, in the whole
    fixed: list[Duty] = []
    chosen, state = yield from _start_in_place(relaxation, state, rng, noise)
    while state.primal and not search.done:
        problem = relaxation.problem
        step = plan_of(problem, chosen or _duties_to_fix(state.primal, rng, noise))
        chosen = []
        if not len(step.duty_type):
            break
        fixed += out_of_part(duties_of(step), jobs)
        left, count = remainder(problem, step)
        jobs, part = jobs[left], problem.part(left, count)
        if not part.allowed.any() or (part.serve_all and not part.allowed.any(axis=0).all()):
            if not (part.serve_all and len(left)):
                search.offer(plan_of(whole, fixed))
            break
        rest = PartSearch(part, search.monitor)
        rest.profit = max(rest.worst - 1, search.profit - whole.profit(plan_of(whole, fixed)))
        known = relaxation.master.best_columns(CARRIED_DUTIES_A_JOB * len(left) + CARRIED_DUTIES)
        prices = state.prices and state.prices._replace(job=state.prices.job[left])
        relaxation = Relaxation(rest, into_part(known, problem, left, part))
        state = relaxation.solve(prices=prices, rounds=ROUNDS_A_STEP)
        if rest.plan is not None:
            search.offer(plan_of(whole, fixed + out_of_part(duties_of(rest.plan), jobs)))
        yield relaxation.effort
        if not rest.can_improve(state.bound):
            break


def _start_in_place(
    relaxation: Relaxation, state: Relaxed, rng: np.random.Generator, noise: float
) -> Generator[int, None, tuple[list[Duty], Relaxed]]:
    """The first steps on a large fleet, whose LP takes seconds from a cold start.

    The rows of the served jobs are released, so the LP goes on from where it stands. Returns the
    duties fixed, and the relaxation of the rest.
    """
    problem, search, fixed = relaxation.problem, relaxation.search, list[Duty]()
    if not problem.serve_all or problem.can_run_out.any():
        return fixed, state
    rest = Restrictions(problem)
    while (left := rest.required.sum()) > IN_PLACE_JOBS and state.primal and not search.done:
        waiting, before = rest.required.tolist(), relaxation.effort
        primal = [
            (Duty(kind, tuple(job for job in jobs if waiting[job])), share)
            for (kind, jobs), share in state.primal
        ]
        if not (chosen := _duties_to_fix(primal, rng, noise)):
            break
        fixed += chosen
        rest.required[[job for duty in chosen for job in duty.jobs]] = False
        if not rest.required.any():
            break
        relaxation.enter(rest, stays_feasible=True)
        prices = state.prices and state.prices._replace(job=state.prices.job * rest.required)
        share = STEP_PACE * (1 - rest.required.sum() / left)
        ends = search.monitor.seconds + share * search.monitor.seconds_left
        state = relaxation.solve(prices=prices, rounds=ROUNDS_A_STEP, until=ends)
        yield relaxation.effort - before
    return fixed, state


def _duties_to_fix(primal: Primal, rng: np.random.Generator, noise: float) -> list[Duty]:
    """All whole duties, and disjoint fractional ones with the largest shares."""
    primal = [(duty, share) for duty, share in primal if duty.jobs]
    jobs = round(sum(share * len(duty.jobs) for duty, share in primal))
    chosen = [duty for duty, share in primal if share > WHOLE_SHARE]
    fractional, taken = primal[len(chosen) :], set[int]()
    shares = np.array([share for _, share in fractional]) * (
        1 + noise * rng.random(len(fractional))
    )
    machines = round(sum(share for _, share in fractional))
    most = max(1, min(jobs // JOBS_A_FIXED_DUTY, machines // MACHINES_A_FIXED_DUTY))
    for place in np.argsort(-shares)[:most]:
        duty = fractional[place][0]
        if taken.isdisjoint(duty.jobs):
            chosen.append(duty)
            taken.update(duty.jobs)
    return chosen
