"""Iterated dynasearch (Congram, Potts and van de Velde, 2002).

A swap or an insertion changes no completion time outside its own stretch of the sequence. So a
dynamic programme can pick the best set of moves that do not overlap, in about O(n²) time. Random
kicks then lead from one local optimum to the next. A long sequence is worked a window at a time.
"""

from random import Random

import numpy as np

from fjscore.early_tardy.algorithm import LOOK_AHEAD, early_tardy_algorithm
from fjscore.early_tardy.dispatch import offer_dispatched
from fjscore.early_tardy.engine import tuning
from fjscore.early_tardy.priorities import EXP_ET, LIN_ET, MRV
from fjscore.early_tardy.problem import Jobs, deviation_cost, sequence_cost
from fjscore.early_tardy.search import Search, Steps
from fjscore.early_tardy.simple_bound import wlpt_order, wspt_order
from fjscore.model.arrays import IntArray
from fjscore.search.kernels import StopFlag, kernel
from fjscore.search.registry import Parameter

STAY, SWAP, TO_BACK, TO_FRONT = range(4)


@kernel
def _move(order: IntArray, move: int, first: int, last: int) -> None:
    if move == SWAP:
        order[first], order[last] = order[last], order[first]
    elif move == TO_BACK:
        for place in range(first, last):
            order[place], order[place + 1] = order[place + 1], order[place]
    elif move == TO_FRONT:
        for place in range(last, first, -1):
            order[place], order[place - 1] = order[place - 1], order[place]


@kernel
def improve_once(jobs: Jobs, order: IntArray, start: int, reach: int) -> None:
    """Make the best set of moves that do not overlap, each over at most ``reach`` places."""
    size = len(order)
    length, late, early, tardy = np.empty(size), np.empty(size), np.empty(size), np.empty(size)
    own, advanced = np.empty(size), np.zeros(size)
    change = np.zeros(size + 1)  # the best change within the first k places
    moves, firsts = np.full(size, STAY), np.full(size, 0)
    for last in range(size):
        job = order[last]
        start += jobs.duration[job]
        length[last], late[last] = jobs.duration[job], start - jobs.due[job]
        early[last], tardy[last] = jobs.early[job], jobs.tardy[job]
        own[last] = deviation_cost(late[last], early[last], tardy[last])
        best, move, chosen = change[last], STAY, last
        span = delayed = slope = 0.0
        for i in range(last - 1, max(-1, last - 1 - reach), -1):
            shift = length[last] - length[i]
            span += length[i]
            forward = deviation_cost(late[last] - span, early[last], tardy[last]) - own[last]
            back = deviation_cost(late[i] + span + shift, early[i], tardy[i]) - own[i]
            delayed += deviation_cost(late[i] + length[last], early[i], tardy[i]) - own[i]
            advanced[i] += deviation_cost(late[last] - length[i], early[last], tardy[last])
            advanced[i] -= own[last]
            if change[i] + forward + delayed < best:
                best, move, chosen = change[i] + forward + delayed, TO_FRONT, i
            if change[i] + back + advanced[i] < best:
                best, move, chosen = change[i] + back + advanced[i], TO_BACK, i
            swapped = change[i] + forward + back
            # Costs are convex, so the jobs in between change by at least shift * slope.
            if swapped + shift * slope < best:
                for k in range(i + 1, last):
                    swapped += deviation_cost(late[k] + shift, early[k], tardy[k]) - own[k]
                if swapped < best:
                    best, move, chosen = swapped, SWAP, i
            slope += tardy[i] if late[i] > 0 else -early[i]
        change[last + 1], moves[last], firsts[last] = best, move, chosen
    last = size - 1
    while last > 0:
        _move(order, moves[last], firsts[last], last)
        last = firsts[last] - 1


@kernel
def walk(
    jobs: Jobs, best: IntArray, start: int, kicks: int, seed: int, stop: StopFlag
) -> tuple[int, bool]:
    """Kick and descend, ``kicks`` times in a row. ``best`` takes any result that is no worse.

    Returns the number of passes, and whether the cost fell.
    """
    np.random.seed(seed)
    size, order, passes = len(best), best.copy(), 0
    least = before = sequence_cost(jobs, best, start)
    for _ in range(kicks):
        reach = size if np.random.random() < 0.5 else 12
        for _ in range(3 + int(np.random.random() * 6)):
            first = int(np.random.random() * size)
            last = (first + 1 + int(np.random.random() * reach)) % size
            _move(order, SWAP + int(np.random.random() * 3), min(first, last), max(first, last))
        cost, previous = sequence_cost(jobs, order, start), np.inf
        while cost < previous and not stop[0]:
            improve_once(jobs, order, start, size)
            cost, previous, passes = sequence_cost(jobs, order, start), cost, passes + 1
        if cost <= least:
            least = cost
            for place in range(size):
                best[place] = order[place]
    return passes, least < before


def descend(search: Search, order: IntArray) -> Steps:
    """Improve ``order`` in place to a local optimum, offering it on the way."""
    jobs, size = search.jobs, len(order)
    reach = min(size, max(10, tuning.MOST_PAIRS // size))
    cost, previous = sequence_cost(jobs, order, 0), np.inf
    while cost < previous and not search.done:
        improve_once(jobs, order, 0, reach)
        cost, previous = sequence_cost(jobs, order, 0), cost
        search.offer(order)
        yield tuning.WORK_PER_PAIR * reach * (size - reach // 2)


def offer_dispatch_rules(search: Search) -> None:
    """Offer the dispatch rules' sequences."""
    jobs, size = search.jobs, search.problem.size
    search.offer(np.arange(size), "EDD")
    search.offer(wspt_order(jobs), "WSPT")
    search.offer(wlpt_order(jobs), "WLPT")
    look_ahead = max(float(LOOK_AHEAD.default), size / 20)
    for rule, name in ((EXP_ET, "EXP-ET"), (LIN_ET, "LIN-ET"), (MRV, "MRV")):
        if size <= tuning.MOST_DISPATCHED and not search.done:
            offer_dispatched(search, rule, look_ahead, f"{name}, k = {look_ahead:g}")
    search.monitor.note = ""


class LocalSearch:
    """Improves the search's best sequence for as long as ``steps`` is read."""

    def __init__(self, search: Search) -> None:
        self.search = search
        self.idle_kicks = 0  # since the cost last fell
        self.steps = self._steps()

    def _steps(self) -> Steps:
        search, jobs, size = self.search, self.search.jobs, self.search.problem.size
        rng = Random(search.monitor.seed)
        while not search.done:
            order = search.order.copy()
            yield from descend(search, order)
            cost = search.cost
            for _ in range(max(30, size // 10)):
                if search.done:
                    return
                if search.cost < cost:  # found by another method
                    order, self.idle_kicks = search.order.copy(), 0
                width = min(size, tuning.WINDOWS[int(rng.random() * len(tuning.WINDOWS))])
                first = int(rng.random() * (size - width // 2 + 1)) - width // 4
                first = min(max(first, 0), size - width)
                kicks = search.nodes_left(tuning.WALKS[int(rng.random() * len(tuning.WALKS))])
                window, start = order[first : first + width], jobs.duration[order[:first]].sum()
                seed = int(rng.random() * 2**31)
                passes, fell = walk(jobs, window, start, kicks, seed, search.monitor.stop_flag)
                search.count_steps(kicks)
                self.idle_kicks = 0 if fell and search.offer(order) else self.idle_kicks + kicks
                cost = search.cost
                yield tuning.WORK_PER_PAIR * passes * width * width // 2 + tuning.WORK_PER_WALK


@early_tardy_algorithm(
    name="dynasearch",
    title="Iterated dynasearch",
    exact=False,
    citation="Congram, Potts and van de Velde, An Iterated Dynasearch Algorithm for the "
    "Single-Machine Total Weighted Tardiness Scheduling Problem, 2002",
    explanation="Makes the best set of swaps and insertions that do not overlap, until none helps. "
    "Then it kicks the sequence with a few random moves and starts again.",
    parameters=(
        Parameter(
            "patience",
            "Patience",
            30,
            "It stops after this many kicks for each job have brought no gain.",
            0,
            1_000_000,
        ),
    ),
)
def dynasearch(search: Search, patience: int) -> None:
    offer_dispatch_rules(search)
    local = LocalSearch(search)
    for _ in local.steps:
        if local.idle_kicks > patience * search.problem.size:
            break
