"""The dominance rules on the decision about one job, and the reduction before the search.

Each rule cuts only schedules that one swap makes heavier, or as heavy and shorter in working time.
So the heaviest schedule with the least working time passes all of them together.
"""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.overlap import peak_overlap
from fjscore.fixed.problem import NO_LIMIT, REJECTED
from fjscore.fixed.published.limited import outcomes
from fjscore.fixed.published.limited.partial import Partial, takes
from fjscore.fixed.published.limited.subproblem import LimitedSubproblem
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.search.kernels import kernel
from fjscore.search.monitor import Monitor
from fjscore.search.registry import Parameter


class LimitedDominance(NamedTuple):
    nested_job: bool = False
    equal_nested_job: bool = False
    nested_path: bool = False
    earlier_job: bool = False
    later_job: bool = False
    idle_gap: bool = False
    uncontested_job: bool = False


def switch(name: str, source: str, default: bool = True) -> Parameter:
    """A rule's parameter. Its cuts are counted under its name, with spaces."""
    title = f"{name.replace('_', ' ').capitalize()} ({source})"
    return Parameter(name, title, default, _HELP[name])


_HELP = {
    "nested_job": "Never reject a job that lies within a lighter job that is placed.",
    "equal_nested_job": "Never reject a job that lies within a longer, placed job of equal weight.",
    "crowded_out": "Drop a job beforehand if as many heavier jobs as there are machines lie within "
    "it and share an instant.",
    "nested_path": "Never reject a whole chain of jobs that lies within a placed job and outweighs "
    "it.",
    "earlier_job": "Never place a job where a heavier rejected job, which starts and ends earlier, "
    "could stand.",
    "later_job": "Never reject a job that could stand in the place of a lighter one, which starts "
    "and ends earlier, without blocking more jobs.",
    "idle_gap": "Never place a job so that it leaves a gap into which a rejected job fits.",
    "uncontested_job": "Never reject a job that more machines can take than there are later jobs "
    "that overlap it.",
    "required_jobs": "Drop a set of first jobs if it leaves no room for the jobs that would be "
    "better first jobs.",
    "never_first": "Never begin a machine with a job if as many better first jobs as there are "
    "machines share an instant.",
}


def crowded_out_jobs(subproblem: LimitedSubproblem, monitor: Monitor) -> BoolArray:
    """The jobs that no optimal schedule serves (Theorem 3.2.2).

    Were such a job served, the other machines could not take all of the heavier jobs within it
    that share an instant, and a rejected one could replace it.
    """
    start, free_at, weight = subproblem.start, subproblem.free_at, subproblem.weight
    dropped, firsts = np.zeros(len(start), dtype=bool), np.searchsorted(start, start)
    for job in np.flatnonzero(subproblem.next_compatible - firsts > subproblem.machines):
        if monitor.should_stop:
            break
        near = slice(firsts[job], subproblem.next_compatible[job])
        within = (free_at[near] <= free_at[job]) & (weight[near] > weight[job])
        dropped[job] = (
            np.count_nonzero(within) >= subproblem.machines
            and peak_overlap(start[near][within], free_at[near][within]) >= subproblem.machines
        )
    return dropped


@kernel
def against_placing(
    subproblem: LimitedSubproblem, partial: Partial, rules: LimitedDominance, job: int, machine: int
) -> int:
    """The rule that forbids putting the job next on the machine, or OPEN.

    Both concern a rejected job that starts once the machine is ready. It may fit before this one
    (Theorem 4.2.6), or be heavier and fit in its place (Theorems 3.2.4 and 4.2.8 i).
    """
    start, free_at, duration = subproblem.start, subproblem.free_at, subproblem.duration
    outcome, other = outcomes.OPEN, job - 1 if rules.idle_gap | rules.earlier_job else -1
    while outcome == outcomes.OPEN and other >= 0 and start[other] >= partial.ready[machine]:
        if partial.machine_of[other] == REJECTED:
            within_limit = (duration[other] <= duration[job]) | (
                subproblem.working_time == NO_LIMIT
            )
            heavier = (subproblem.weight[other] > subproblem.weight[job]) & within_limit
            if free_at[other] <= start[job]:
                if rules.idle_gap:
                    outcome = outcomes.IDLE_GAP
            elif rules.earlier_job & heavier & (free_at[other] <= free_at[job]):
                outcome = outcomes.EARLIER_JOB
        other -= 1
    return outcome


@kernel
def against_rejecting(
    subproblem: LimitedSubproblem,
    partial: Partial,
    rules: LimitedDominance,
    job: int,
    path: IntArray,
) -> int:
    """The rule that forbids rejecting the job, or OPEN. ``path`` is scratch space."""
    end, duration, weight, following = (
        subproblem.end,
        subproblem.duration,
        subproblem.weight,
        subproblem.next_compatible,
    )
    outcome, able = outcomes.OPEN, 0
    for machine in range(subproblem.machines):
        able += takes(subproblem, partial, job, machine)
        last = partial.duty[machine, max(partial.size[machine] - 1, 0)]
        running = (partial.size[machine] > 0) & (partial.ready[machine] > subproblem.start[job])
        if (
            outcome != outcomes.OPEN
            or not running
            or subproblem.start[last] > subproblem.start[job]
        ):
            continue
        heavier = weight[job] > weight[last]
        if end[job] > end[last]:
            # Theorems 3.2.5 and 4.2.8 ii: no job starts between the two ends.
            within_limit = (duration[job] <= duration[last]) | (subproblem.working_time == NO_LIMIT)
            in_time = (following[job] == following[last]) & (end[job] <= partial.closes[machine])
            if rules.later_job & heavier & within_limit & in_time:
                outcome = outcomes.LATER_JOB
        elif rules.nested_job & heavier:  # Theorem 3.2.1
            outcome = outcomes.NESTED_JOB
        elif rules.equal_nested_job & (weight[job] == weight[last]) & (
            duration[job] < duration[last]
        ):  # fmt: skip
            outcome = outcomes.EQUAL_NESTED_JOB  # Property 2
        elif rules.nested_path:  # Theorem 3.2.3
            path[job + 1] = 0
            for inner in range(job, last, -1):
                counts = (partial.machine_of[inner] == REJECTED) & (end[inner] <= end[last])
                chain = weight[inner] + path[min(following[inner], job + 1)]
                path[inner] = max(path[inner + 1], chain * counts)
            if path[min(last, job) + 1] > weight[last]:
                outcome = outcomes.NESTED_PATH
    # Theorem 4.2.7: the later jobs that overlap it cannot fill all the machines that take it.
    if rules.uncontested_job & (outcome == outcomes.OPEN) & (following[job] - job - 1 < able):
        outcome = outcomes.UNCONTESTED_JOB
    return outcome
