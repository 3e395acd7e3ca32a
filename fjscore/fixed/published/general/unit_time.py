"""Jobs of unit length (thesis Algorithms 5.1.5, 5.2.1 and 5.2.2).

Such jobs fall into *slots*: those of one slot all overlap, and overlap no others. So each slot is
a problem of its own, in which a machine takes at most one job. That is all that the methods need,
so they accept any jobs that fall into slots, whatever their length.
"""

import numpy as np

from fjscore.fixed.bounds import tighten_by_counting
from fjscore.fixed.overlap import clique_ranges
from fjscore.fixed.problem import BASIC_RULES, REJECTED, Problem
from fjscore.fixed.published.general.matching import best_assignment
from fjscore.fixed.published.general.parts import part_starts
from fjscore.fixed.published.general.subproblem import (
    ALWAYS,
    NO_JOB,
    THESIS,
    GeneralSubproblem,
    plan_of,
    subproblem_of,
)
from fjscore.fixed.search import Search, fixed_algorithm
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.search.kernels import StopFlag, kernel


def why_not_slots(problem: Problem) -> str | None:
    jobs = problem.allowed.any(axis=0)
    first, stop = clique_ranges(problem.start[jobs], problem.free_at[jobs])
    if (stop - first > 1).any():
        return (
            "It needs jobs that last one unit of time, turnaround included, or that otherwise "
            "fall into separate slots in which all overlap."
        )
    return None


def why_not_two_machines(problem: Problem) -> str | None:
    if problem.count.sum() > 2:
        return "It needs at most two machines."
    return why_not_slots(problem)


def why_not_hierarchy(problem: Problem) -> str | None:
    allowed = problem.allowed[np.argsort(problem.allowed.sum(axis=1))]
    if (allowed[:-1] & ~allowed[1:]).any():
        return "It needs machines in ranks, each taking every job that a lower rank takes."
    if (problem.weight != problem.allowed * problem.weight.max(axis=0, initial=0)).any():
        return "It needs each job to be worth the same on every machine that takes it."
    return why_not_slots(problem)


def _slots(subproblem: GeneralSubproblem) -> IntArray:
    """Slot s has the jobs slots[s] <= job < slots[s + 1]."""
    return np.append(part_starts(subproblem), len(subproblem.start))


@kernel
def _assign_slots(
    subproblem: GeneralSubproblem, gain: FloatArray, slots: IntArray, stop: StopFlag
) -> IntArray:
    machine_of = np.full(len(subproblem.start), REJECTED)
    ready, job_on = np.full(len(subproblem.kind), ALWAYS), np.full(len(subproblem.kind), NO_JOB)
    for slot in range(len(slots) - 1):
        if stop[0]:
            break
        jobs = np.arange(slots[slot], slots[slot + 1])
        best_assignment(gain, subproblem.start, jobs, subproblem.kind, ready, job_on, stop)
        for machine in range(len(job_on)):
            if job_on[machine] != NO_JOB:
                machine_of[job_on[machine]] = machine
    return machine_of


@fixed_algorithm(
    name="general-unit",
    title="Assignments for unit-time jobs",
    exact=True,
    honours=BASIC_RULES,
    problems=("operational",),
    why_not=why_not_slots,
    citation=f"{THESIS}, §5.2, Algorithm 5.2.1",
    explanation="Jobs of unit length compete only with those that start at the same time. So the "
    "best assignment of jobs to machines at each start time gives the best schedule.",
)
def general_unit(search: Search) -> None:
    subproblem, stop = subproblem_of(search.problem), search.monitor.stop_flag
    tighten_by_counting(search)
    machine_of = _assign_slots(
        subproblem, subproblem.weight.astype(np.float64), _slots(subproblem), stop
    )
    finished = not stop[0]
    search.offer(plan_of(search.problem, subproblem, machine_of))
    if finished:
        search.prove()


@fixed_algorithm(
    name="general-unit-pairs",
    title="Best pairs of unit-time jobs, on two machines",
    exact=True,
    honours=BASIC_RULES,
    problems=("operational",),
    why_not=why_not_two_machines,
    citation=f"{THESIS}, §5.2, Algorithm 5.2.2",
    explanation="At each start time, picks the two jobs that earn most on the two machines. Each "
    "machine gets its favourite, and if both want the same job, the one that loses less takes "
    "its second choice.",
)
def general_unit_pairs(search: Search) -> None:
    subproblem = subproblem_of(search.problem)
    slots = _slots(subproblem)
    firsts, sizes = slots[:-1], np.diff(slots)
    slot_of = np.repeat(np.arange(len(firsts)), sizes)
    # By machine and slot: its two best jobs. A lone job is also the second, worth nothing then.
    weight = subproblem.weight[:, subproblem.kind].T
    ranked = np.array([np.lexsort((-own, slot_of)) for own in weight])
    choice, second = ranked[:, firsts], ranked[:, firsts + (sizes > 1)]
    earned = np.take_along_axis(weight, choice, axis=1)
    if len(subproblem.kind) == 2:
        fallback = np.take_along_axis(weight, second, axis=1) * (sizes > 1)
        clash = np.flatnonzero(choice[0] == choice[1])
        yields = (earned - fallback).argmin(axis=0)[clash], clash
        choice[yields], earned[yields] = second[yields], fallback[yields]
    machine_of = np.full(len(subproblem.start), REJECTED)
    machine_of[choice[earned > 0]] = np.nonzero(earned)[0]
    search.offer(plan_of(search.problem, subproblem, machine_of))
    search.prove()


@kernel
def _fill_ranks(
    weight: IntArray, order: IntArray, slots: IntArray, ranks: IntArray, first_machine: IntArray
) -> IntArray:
    """Give each job, in this order within its slot, a free machine of the lowest possible rank."""
    machine_of, next_free = np.full(len(order), REJECTED), np.zeros(len(ranks), np.int64)
    for slot in range(len(slots) - 1):
        for kind in ranks:
            next_free[kind] = first_machine[kind]
        for job in order[slots[slot] : slots[slot + 1]]:
            for kind in ranks:
                if weight[job, kind] > 0 and next_free[kind] < first_machine[kind + 1]:
                    machine_of[job] = next_free[kind]
                    next_free[kind] += 1
                    break
    return machine_of


@fixed_algorithm(
    name="general-unit-hierarchy",
    title="Greedy for unit-time jobs on ranked machines",
    exact=True,
    honours=BASIC_RULES,
    problems=("operational",),
    why_not=why_not_hierarchy,
    citation=f"{THESIS}, §5.1.2, Algorithm 5.1.5",
    explanation="At each start time, takes the jobs from the most valuable down, and gives each "
    "the humblest free machine that can serve it. It is like a hotel that upgrades a guest only "
    "when it must.",
)
def general_unit_hierarchy(search: Search) -> None:
    problem, subproblem = search.problem, subproblem_of(search.problem)
    slots = _slots(subproblem)
    slot_of = np.repeat(slots[:-1], np.diff(slots))
    order = np.lexsort((-subproblem.weight.max(axis=1), slot_of))
    ranks = np.argsort(problem.allowed.sum(axis=1), kind="stable")
    first_machine = np.searchsorted(subproblem.kind, np.arange(problem.type_count + 1))
    machine_of = _fill_ranks(subproblem.weight, order, slots, ranks, first_machine)
    search.offer(plan_of(problem, subproblem, machine_of))
    search.prove()
