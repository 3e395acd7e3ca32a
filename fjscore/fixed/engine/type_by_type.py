"""A quick schedule and bound, by flows, for large instances whose machines have no time limits."""

import numpy as np

from fjscore.fixed.engine.flow import add_machine, network_of
from fjscore.fixed.overlap import plan_by_colouring
from fjscore.fixed.problem import REJECTED
from fjscore.fixed.search import Search
from fjscore.model.arrays import IntArray


def offer_type_by_type(search: Search) -> None:
    """Each type takes the best jobs left for it. The types with the least choice go first."""
    problem = search.problem
    type_of = np.full(problem.job_count, REJECTED)
    for kind in np.argsort(problem.allowed.sum(axis=1), kind="stable"):
        jobs = np.flatnonzero(problem.allowed[kind] & (type_of == REJECTED))
        taken, _ = _best_jobs(search, jobs, problem.weight[kind, jobs], int(problem.count[kind]))
        type_of[taken] = kind
    search.offer(plan_by_colouring(problem, type_of, np.arange(problem.type_count)))


def tighten_by_one_flow(search: Search) -> None:
    """Let every machine take every job, for the job's best weight."""
    problem = search.problem
    jobs = np.flatnonzero(problem.allowed.any(axis=0))
    weight = problem.weight.max(axis=0)[jobs]
    search.tighten(_best_jobs(search, jobs, weight, int(problem.count.sum()))[1], "Flow bound")


def _best_jobs(
    search: Search, jobs: IntArray, weight: IntArray, machines: int
) -> tuple[IntArray, int]:
    """The jobs that identical machines take, and a bound on the most that they could earn."""
    if not len(jobs):
        return jobs, 0
    network = network_of(search.problem.start[jobs], search.problem.free_at[jobs], weight)
    total, gain = 0, int(weight.sum())
    while machines and gain and not search.monitor.should_stop:
        gain = add_machine(network)
        total, machines = total + gain, machines - 1
    return jobs[network.taken], total + machines * gain
