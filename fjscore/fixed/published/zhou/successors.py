"""Branching on immediate successors (§3.3), and the rounding of Lemmas 1 and 2.

A job is *separated* if the duties in use disagree on what follows it. The branches divide the
schedules that serve each job once, so covering rows cost no exactness.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from fjscore.fixed.engine.duties.branching import choose_branches
from fjscore.fixed.engine.duties.decisions import NO_JOB, Decision, Follow, NotFollowedBy
from fjscore.fixed.engine.duties.duty import Duty, Primal, plan_of
from fjscore.fixed.problem import REJECTED, Plan, Problem

WHOLE = 1 - 1e-6


def successor_shares(primal: Primal) -> dict[int, dict[int, float]]:
    """By job: the share of each successor, with NO_JOB for the end of a duty."""
    shares: dict[int, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for duty, share in primal:
        for job, successor in pairwise((*duty.jobs, NO_JOB)):
            shares[job][successor] += share
    return shares


def branch_on_successors(problem: Problem, primal: Primal) -> Sequence[Decision] | None:
    """One branch for each successor of the lowest separated job, and one for all else.

    Jobs that a whole duty serves come last. With no separated job, only limited machines can have
    kept the lemmas from ending the node, and the engine's own branching takes over.
    """
    shares, served = successor_shares(primal), _served_whole(primal)
    separated = [job for job, successors in shares.items() if len(successors) > 1]
    if not separated:
        return choose_branches(problem, primal)
    job = min(separated, key=lambda job: (job in served, job))
    successors = sorted(shares[job].keys() - {NO_JOB}, key=lambda k: (-shares[job][k], k))
    return [*(Follow(job, k, yes=True) for k in successors), NotFollowedBy(job, tuple(successors))]


def plan_by_lemmas(problem: Problem, primal: Primal) -> Plan | None:
    """A schedule that costs no more than the LP's solution, if no fractional job is separated.

    All duties through a job then go on alike. So each job that follows no other leads just one
    chain, which gets its cheapest class. That fails only if the machines of a class run out.
    """
    served = _served_whole(primal)
    trimmed = (
        (Duty(duty.type, tuple(job for job in duty.jobs if job not in served)), share)
        for duty, share in primal
    )
    fractional = [(duty, share) for duty, share in trimmed if duty.jobs]
    if any(len(successors) > 1 for successors in successor_shares(fractional).values()):
        return None
    chains = sorted((duty for duty, _ in fractional), key=lambda d: (d.jobs, problem.cost[d.type]))
    plan = plan_of(problem, [duty for duty, share in primal if share > WHOLE] + chains)
    return plan if (plan.duty_of != REJECTED).all() else None


def _served_whole(primal: Primal) -> set[int]:
    return {job for duty, share in primal if share > WHOLE for job in duty.jobs}
