"""Quick bounds that hold under every rule, so that even a stopped run has one."""

import numpy as np

from fjscore.fixed.overlap import depths, peak_overlap
from fjscore.fixed.problem import NO_LIMIT, Problem
from fjscore.fixed.search import Search
from fjscore.model.arrays import IntArray
from fjscore.search.kernels import kernel


def tighten_by_counting(search: Search) -> None:
    problem = search.problem
    if not problem.serve_all:
        search.tighten(_best_weights_that_fit(problem))
        return
    peak, shifts = peak_overlap(problem.start, problem.free_at), _machines_for_workload(problem)
    spans = _machines_for_spread(problem)
    if peak > problem.count.sum():
        prove_too_crowded(search)
    elif shifts > problem.count.sum():
        search.prove_infeasible("The jobs take longer in all than the machines may work.")
    elif spans > problem.count.sum():
        search.prove_infeasible(
            f"Within their spread time, it takes {spans:,} machines to be present whenever jobs "
            f"run, and only {problem.count.sum():,} can be used."
        )
    else:
        needs = {"Peak overlap": peak, "Total workload": shifts, "Spread cover": spans}
        for name, needed in needs.items():
            if needed:
                search.tighten(-int(problem.cost[problem.cheapest_types(needed)].sum()), name)


def prove_too_crowded(search: Search) -> None:
    problem = search.problem
    depth = depths(problem.start, problem.free_at)
    instant = problem.instance.time_scale.instant(problem.start[depth.argmax()])
    search.prove_infeasible(
        f"At {instant}, {depth.max():,} jobs each need a machine"
        f"{' (turnaround included)' if problem.instance.turnaround else ''}, "
        f"and only {problem.count.sum():,} can be used."
    )


def _capacities(problem: Problem) -> list[tuple[int, int]]:
    """(The most that one machine can work, count) for each type, the largest first."""
    capacity = np.minimum(problem.working_time, problem.spread_time)
    return sorted(zip(capacity.tolist(), problem.count.tolist(), strict=True), reverse=True)


def _machines_for_workload(problem: Problem) -> int:
    """The fewest machines that can work as long as all jobs take; 0 if some type has no limit."""
    return machines_for_work(sum(problem.duration.tolist()), _capacities(problem))


def machines_for_work(work: int, capacities: list[tuple[int, int]]) -> int:
    """One more than there are, if all could not do it. The largest capacity comes first."""
    if capacities[0][0] == NO_LIMIT:
        return 0
    machines = 0
    for capacity, count in capacities:
        if work <= capacity * count:
            return machines - (-work // capacity)
        work, machines = work - capacity * count, machines + count
    return machines + 1


def _machines_for_spread(problem: Problem) -> int:
    """The fewest machines if a job could change machine midway; 0 if some type has no limit."""
    spread = int(problem.spread_time.max())
    if spread == NO_LIMIT:
        return 0
    return spans_to_cover(
        problem.start, np.sort(problem.free_at), spread + problem.instance.turnaround
    )


@kernel
def spans_to_cover(start: IntArray, ends: IntArray, length: int) -> int:
    """The fewest spans of this length that are as many as the jobs at every instant.

    Each is opened as late as it can be: when a job starts, or another span closes.
    """
    jobs = len(start)
    closes = np.empty(jobs, np.int64)  # one span a job is always enough
    started = ended = opened = closed = 0
    while started < jobs or closed < opened:
        now = start[started] if started < jobs else NO_LIMIT
        if closed < opened:
            now = min(now, closes[closed])
        while started < jobs and start[started] <= now:
            started += 1
        while ended < jobs and ends[ended] <= now:
            ended += 1
        while closed < opened and closes[closed] <= now:
            closed += 1
        while opened - closed < started - ended:
            closes[opened] = now + length
            opened += 1
    return opened


def _best_weights_that_fit(problem: Problem) -> float:
    """The fractional knapsack of each job's best weight in the machines' total working time."""
    weight = problem.weight.max(axis=0)
    horizon = int(problem.end.max() - problem.start[0])
    room = float(sum(min(capacity, horizon) * count for capacity, count in _capacities(problem)))
    order = np.argsort(-weight / problem.duration)
    duration = problem.duration[order].astype(np.float64)
    share = np.clip((room - (np.cumsum(duration) - duration)) / duration, 0, 1)
    return min(int(weight.sum()), float(share @ weight[order]) * (1 + 1e-9))
