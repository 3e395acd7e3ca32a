"""The one-machine problems of a partly sequenced shop (Balas et al., §5), and their bound."""

import numpy as np

from fjscore.job_shop import tuning
from fjscore.job_shop.graph import Graph, Selection
from fjscore.job_shop.one_machine.exact import solve_machine
from fjscore.job_shop.one_machine.problem import OneMachine
from fjscore.job_shop.one_machine.tree import Tree
from fjscore.job_shop.search import FAR, Score, Search
from fjscore.job_shop.shop import Shop
from fjscore.model.arrays import IntArray
from fjscore.search.kernels import StopFlag, kernel

ONE_MACHINE_BOUND = "One-machine bound"
NO_PATH = -1


class Relaxation:
    """What the sequenced machines imply for each of the others."""

    def __init__(self, shop: Shop, selection: Selection, stop: StopFlag) -> None:
        self._shop, self._selection, self._stop = shop, selection, stop
        self._head = selection.end[: shop.size] - shop.duration
        self._tail = tails_from(shop.graph, selection, np.zeros_like(shop.deadline))
        deadline = -tails_from(shop.graph, selection, -shop.deadline)
        self._deadline = np.where(deadline > FAR // 2, FAR, deadline)

    def of(self, machine: int) -> OneMachine:
        """The problem of a machine not yet sequenced. Once stopped, it may lack precedences."""
        shop, own = self._shop, self._shop.on_machine[machine]
        arcs = delayed_precedences(shop.graph, self._selection, own, self._stop)
        columns = shop.duration[own], self._head[own], self._tail[own], self._deadline[own]
        return OneMachine(*columns, arcs, shop.downtime[machine])


def tighten_by_machines(search: Search[Shop]) -> None:
    """Bound the shop by its hardest machine, as if every other could run many jobs at once."""
    shop, monitor = search.problem, search.monitor
    monitor.activity = "Bounding by single machines"
    free = shop.selection(shop.work_before, ~shop.all_machines)
    bound = shop.score(free.end[: shop.size] - shop.duration)
    relaxation = Relaxation(shop, free, monitor.stop_flag)
    for machine, own in enumerate(shop.on_machine):
        if monitor.should_stop:
            break
        if len(own):
            nodes = min(
                tuning.MOST_BOUND_NODES,
                tuning.BOUND_WORK // (len(own) + len(shop.downtime[machine])) ** 2,
            )
            found = solve_machine(relaxation.of(machine), Tree(monitor, nodes, counted=False)).bound
            bound = Score(*map(max, bound, found))
    search.tighten_named(ONE_MACHINE_BOUND, bound)


@kernel
def tails_from(graph: Graph, selection: Selection, job_tail: IntArray) -> IntArray:
    """The longest path from each operation's end, downtime aside, given one for each job."""
    size, nobody = len(graph.duration), len(selection.end) - 1
    tail = np.full(size, 0)
    for node in selection.order[::-1]:
        by_job, by_machine = graph.job_after[node], selection.after[node]
        if by_job < size:
            tail[node] = tail[by_job] + graph.duration[by_job]
        else:
            tail[node] = job_tail[by_job - size]
        if by_machine != nobody:
            tail[node] = max(tail[node], tail[by_machine] + graph.duration[by_machine])
    return tail


@kernel
def delayed_precedences(
    graph: Graph, selection: Selection, own: IntArray, stop: StopFlag
) -> IntArray:
    """Rows of (before, after, delay) among a machine's operations, by their places in ``own``.

    The delay runs from the end of one to the start of the other, so it is the paper's L(i, j) less
    the duration of i. A path through a third of them is implied, and is left out.
    """
    size, order = len(graph.duration), selection.order
    number, reach = np.full(size, NO_PATH), np.full(len(selection.end), NO_PATH)
    for place, node in enumerate(own):
        number[node] = place
    found = [(0, 0, 0) for _ in range(0)]
    for source in own:
        if stop[0]:
            break
        begin = np.int64(selection.place[source])
        reach[source], pending, reached = 0, np.int64(graph.job_after[source] < size), begin
        while pending:
            reached += 1
            node = order[reached]
            by_job, by_machine = reach[graph.job_before[node]], reach[selection.before[node]]
            delay = max(by_job, by_machine)
            pending -= np.int64(by_job != NO_PATH) + np.int64(by_machine != NO_PATH)
            if delay != NO_PATH and number[node] != NO_PATH:
                found.append((number[source], number[node], delay))
            elif delay != NO_PATH:
                reach[node] = delay + graph.duration[node]
                pending += np.int64(graph.job_after[node] < size)
                pending += np.int64(selection.after[node] < size)
        for passed in range(begin, reached + 1):
            reach[order[passed]] = NO_PATH
    arcs = np.full((len(found), 3), 0)
    for arc, (before, after, delay) in enumerate(found):
        arcs[arc, 0], arcs[arc, 1], arcs[arc, 2] = before, after, delay
    return arcs
