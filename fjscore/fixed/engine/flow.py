"""The most valuable jobs for identical machines, as a minimum-cost flow.

Time is a line of nodes. A machine is a unit of flow along it, which either idles to the next node
or takes a job's arc and earns its weight (thesis Algorithm 2.2.2). Here the nodes are the gaps
between maximal cliques instead of the jobs: the same paths in a smaller network. Each shortest
path adds a machine, so m machines take O(m n log n).
"""

import heapq
from typing import NamedTuple

import numpy as np

from fjscore.fixed.engine.tuning import REPORT_SECONDS
from fjscore.fixed.overlap import clique_ranges, peak_overlap, plan_by_colouring
from fjscore.fixed.problem import BASIC_RULES, REJECTED, Plan, Problem
from fjscore.fixed.requirements import why_not_interchangeable
from fjscore.fixed.search import Search, fixed_algorithm
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.search.kernels import kernel

UNREACHED = 2**62
IDLE = -1  # in place of a job: the arc between two neighbouring nodes


class Network(NamedTuple):
    """The arcs, and the flow on them so far."""

    tail: IntArray  # by job
    head: IntArray
    weight: IntArray
    taken: BoolArray
    touching: IntArray  # the jobs that leave or enter node v: touching[offset[v]:offset[v + 1]]
    offset: IntArray
    idle_flow: IntArray  # from each node to the next
    potential: IntArray  # keeps reduced costs non-negative


def network_of(start: IntArray, free_at: IntArray, weight: IntArray) -> Network:
    """The network of jobs sorted by start, with no flow yet."""
    tail, head = clique_ranges(start, free_at)
    nodes, ends = int(head.max()) + 1, np.concatenate((tail, head))
    order = np.argsort(ends, kind="stable")
    network = Network(
        tail,
        head,
        weight,
        np.zeros(len(start), dtype=bool),
        order % len(start),
        np.searchsorted(ends[order], np.arange(nodes + 1)),
        np.zeros(nodes, dtype=np.int64),
        np.zeros(nodes, dtype=np.int64),
    )
    _set_first_potentials(network)
    return network


@kernel
def _set_first_potentials(network: Network) -> None:
    """Shortest distances before any flow: every arc points forward, so one pass finds them."""
    potential = network.potential
    for node in range(1, len(potential)):
        potential[node] = potential[node - 1]
        for job in network.touching[network.offset[node] : network.offset[node + 1]]:
            if network.head[job] == node:
                through_job = potential[network.tail[job]] - network.weight[job]
                potential[node] = min(potential[node], through_job)


@kernel
def add_machine(network: Network) -> int:
    """Send one more unit along a shortest path, by Dijkstra's method. Returns the weight gained."""
    tail, head, weight, taken, touching, offset, idle_flow, potential = network
    last = len(potential) - 1
    distance = np.full(last + 1, UNREACHED)
    came_from, came_by = np.empty(last + 1, np.int64), np.empty(last + 1, np.int64)
    distance[0] = 0
    queue = [(distance[0], 0)]
    while queue:
        reached, node = heapq.heappop(queue)
        if reached > distance[node]:
            continue
        # Two slots before the node's jobs stand for idling back and idling on.
        for slot in range(offset[node] - 2, offset[node + 1]):
            if slot < offset[node]:
                job, cost = IDLE, 0
                target = node + 1 if slot == offset[node] - 1 else node - 1
                if not 0 <= target <= last or (target < node and idle_flow[target] == 0):
                    continue
            else:
                job = touching[slot]
                if (tail[job] == node) == taken[job]:
                    continue
                target, cost = (tail[job], weight[job]) if taken[job] else (head[job], -weight[job])
            length = reached + cost + potential[node] - potential[target]
            if length < distance[target]:
                distance[target], came_from[target], came_by[target] = length, node, job
                heapq.heappush(queue, (length, target))
    for node in range(last + 1):
        potential[node] += distance[node]
    node = last
    while node != 0:
        before = came_from[node]
        if came_by[node] == IDLE:
            idle_flow[min(before, node)] += node - before
        else:
            taken[came_by[node]] = not taken[came_by[node]]
        node = before
    return potential[0] - potential[last]


def plan_of_accepted(problem: Problem, accepted: IntArray) -> Plan:
    """Deal jobs that fit on the interchangeable machines out to them."""
    pool_of = np.full(problem.job_count, REJECTED)
    pool_of[accepted] = 0
    duty_of, duties = plan_by_colouring(problem, pool_of, np.zeros(1, dtype=np.int64))
    return Plan(duty_of, problem.cheapest_types(len(duties)))


@fixed_algorithm(
    name="flow",
    title="Minimum-cost flow",
    exact=True,
    honours=BASIC_RULES,
    problems=("operational",),
    why_not=why_not_interchangeable,
    citation="Türsel Eliiyi (2004), §2.2, after Bouzina and Emmons (1996)",
    explanation="Sends each machine through a network in which it either waits or takes a job. "
    "Every new machine follows the most valuable path, and may undo earlier choices on its way.",
)
def flow(search: Search) -> None:
    problem, monitor = search.problem, search.monitor
    jobs, machines = np.flatnonzero(problem.allowed[0]), int(problem.count.sum())
    start, free_at, weight = problem.start[jobs], problem.free_at[jobs], problem.weight[0, jobs]
    search.tighten(int(weight.sum()))
    if peak_overlap(start, free_at) <= machines:
        search.offer(plan_of_accepted(problem, jobs))
        return
    monitor.activity = "Adding machines one by one"
    network = network_of(start, free_at, weight)
    total, reported = 0, monitor.seconds
    for still_to_add in range(machines - 1, -1, -1):
        gain = add_machine(network)
        total += gain
        ending = still_to_add == 0 or monitor.should_stop
        if ending or monitor.seconds > reported + REPORT_SECONDS:
            search.offer(plan_of_accepted(problem, jobs[network.taken]))
            # No later machine gains more than this one did.
            search.tighten(total + still_to_add * gain)
            reported = monitor.seconds
        if ending:
            return
