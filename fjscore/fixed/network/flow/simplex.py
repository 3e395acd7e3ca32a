"""The network simplex method, for costs that are pairs: the second decides where the first ties.

The libraries' flow solvers give no dual prices, take no further arcs once solved, and cannot be
stopped. All three are needed to solve a network whose arcs are too many to list. The tree is kept
strongly feasible, which rules out cycling (Cunningham, 1976).
"""

from typing import NamedTuple

import numpy as np

from fjscore.model.arrays import IntArray
from fjscore.search.kernels import StopFlag, kernel

ARTIFICIAL = 2**60  # the first cost of leaving a demand unmet
LONGEST_PATH = 2**58  # no path of real arcs may cost more, in either part
UNLIMITED = 2**60
BLOCK_SIZE = 0.5  # times the square root of the number of arcs
NONE = -1
EMPTY, IN_TREE, FULL = 1, 0, -1


class Arcs(NamedTuple):
    tail: IntArray
    head: IntArray
    capacity: IntArray
    first: IntArray  # the two costs
    second: IntArray


class Tree(NamedTuple):
    """The basis, by node. An arc's reduced cost is its cost + price[tail] - price[head]."""

    parent: IntArray
    arc: IntArray  # to or from its parent
    size: IntArray  # of its subtree
    child: IntArray  # its first
    after: IntArray  # its siblings
    before: IntArray
    first: IntArray  # the two prices
    second: IntArray


def arcs_of(*columns: IntArray | int) -> Arcs:
    """A number stands for all arcs."""
    return Arcs(*(np.array(c, dtype=np.int64, ndmin=1) for c in np.broadcast_arrays(*columns)))


def joined(*blocks: Arcs) -> Arcs:
    return Arcs(*map(np.concatenate, zip(*blocks, strict=True)))


class Simplex:
    """A cheapest flow. It starts on a tree of unlimited arcs, whose root is an added node.

    Each of the ``start`` arcs hangs a node from another, in the direction that its flow will take:
    a node that has a supply is its tail, and any other its head. The rest hang from the root by
    artificial arcs. A shallow start that is nearly feasible saves many costly pivots.
    """

    def __init__(self, supply: IntArray, start: Arcs | None = None) -> None:
        root, start = len(supply), start or arcs_of(*np.zeros((5, 0), dtype=np.int64))
        parent, nodes = np.append(np.full(root, root), NONE), np.arange(root)
        hung = np.where(supply[start.tail] > 0, start.tail, start.head)
        parent[hung] = start.tail + start.head - hung
        levels = [np.array([root])]
        while len(below := np.flatnonzero(np.isin(parent, levels[-1]))):
            levels.append(below)
        total, size = np.append(supply, 0), np.ones(root + 1, dtype=np.int64)
        for level in reversed(levels[1:]):
            np.add.at(total, parent[level], total[level])
            np.add.at(size, parent[level], size[level])
        wants = total[:root] < 0
        ends = np.where(wants, parent[:root], nodes), np.where(wants, nodes, parent[:root])
        self.arcs = arcs_of(*ends, UNLIMITED, wants * ARTIFICIAL, 0)
        self.arcs.first[hung], self.arcs.second[hung] = start.first, start.second
        self.flow, self._state = np.abs(total[:root]), np.full(root, IN_TREE)
        self._artificial = np.flatnonzero(self.arcs.first == ARTIFICIAL)
        first, second = np.zeros((2, root + 1), dtype=np.int64)
        for level in levels[1:]:
            for price, cost in ((first, self.arcs.first), (second, self.arcs.second)):
                price[level] = price[parent[level]] + np.where(wants[level], 1, -1) * cost[level]
        child, after, before = np.full((3, root + 1), NONE)
        order = np.argsort(parent[:root], kind="stable")
        follows = parent[order[1:]] == parent[order[:-1]]
        after[order[:-1][follows]], before[order[1:][follows]] = (
            order[1:][follows],
            order[:-1][follows],
        )
        eldest = nodes[before[:root] == NONE]
        child[parent[eldest]] = eldest
        self.tree = Tree(parent, np.append(nodes, NONE), size, child, after, before, first, second)

    @property
    def meets_demand(self) -> bool:
        return not self.flow[self._artificial].any()

    def add(self, arcs: Arcs) -> slice:
        """Returns their places."""
        self.arcs = joined(self.arcs, arcs)
        self.flow = np.append(self.flow, np.zeros_like(arcs.tail))
        self._state = np.append(self._state, np.full_like(arcs.tail, EMPTY))
        return slice(len(self.flow) - len(arcs.tail), len(self.flow))

    def solve(self, stop: StopFlag, pivots: int) -> bool:
        """Go on for so many pivots at most. Tells whether the flow is now the cheapest."""
        block = max(int(BLOCK_SIZE * len(self.flow) ** 0.5), 10)
        return _pivot(self.arcs, self.flow, self._state, self.tree, pivots, block, stop)


@kernel
def _pivot(
    arcs: Arcs, flow: IntArray, state: IntArray, tree: Tree, pivots: int, block: int, stop: StopFlag
) -> bool:
    """The entering arc is the best of the first block of arcs that has one."""
    tail, head, _, first, second = arcs
    first_price, second_price = tree.first, tree.second
    count, arc = len(flow), 0
    for _ in range(pivots):
        if stop[0]:
            break
        entering, best_first, best_second, seen = NONE, 0, 0, 0
        while entering == NONE and seen < count:
            seen += block
            for _ in range(block):
                arc = arc + 1 if arc + 1 < count else 0
                one = state[arc] * (first[arc] + first_price[tail[arc]] - first_price[head[arc]])
                if one <= best_first:
                    two = second[arc] + second_price[tail[arc]] - second_price[head[arc]]
                    if one < best_first or state[arc] * two < best_second:
                        entering, best_first, best_second = arc, one, state[arc] * two
        if entering == NONE:
            return True
        _enter(arcs, flow, state, tree, entering)
    return False


@kernel
def _enter(arcs: Arcs, flow: IntArray, state: IntArray, tree: Tree, entering: int) -> None:
    """Send flow round the arc's cycle: down from the apex to ``source``, and up from ``target``."""
    tail, head, capacity, first, second = arcs
    parent, above, size = tree.parent, tree.arc, tree.size
    source, target = tail[entering], head[entering]
    if state[entering] == FULL:
        source, target = target, source
    # Of the arcs with least room, the last from the apex leaves.
    down, up, room_down, room_up, cut_down, cut_up = source, target, UNLIMITED, UNLIMITED, 0, 0
    while down != up:
        if size[down] < size[up]:
            arc = above[down]
            room = flow[arc] if tail[arc] == down else capacity[arc] - flow[arc]
            if room < room_down:
                room_down, cut_down = room, down
            down = parent[down]
        else:
            arc = above[up]
            room = capacity[arc] - flow[arc] if tail[arc] == up else flow[arc]
            if room <= room_up:
                room_up, cut_up = room, up
            up = parent[up]
    apex, amount = up, min(room_down, capacity[entering], room_up)
    if amount:
        flow[entering] += state[entering] * amount
        for node, sent in ((source, -amount), (target, amount)):
            while node != apex:
                flow[above[node]] += sent if tail[above[node]] == node else -sent
                node = parent[node]
    if room_up == amount:
        cut, inner, outer = cut_up, target, source
    elif capacity[entering] == amount:
        state[entering] = -state[entering]
        return
    else:
        cut, inner, outer = cut_down, source, target
    state[above[cut]], state[entering] = FULL if flow[above[cut]] else EMPTY, IN_TREE
    _hang(tree, cut, inner, outer, entering, apex)
    sign = 1 if inner == head[entering] else -1
    one = tree.first[outer] + sign * first[entering] - tree.first[inner]
    two = tree.second[outer] + sign * second[entering] - tree.second[inner]
    # Only differences of prices matter, so the smaller side moves, unless the root's price would
    # then stray far enough for an overflow.
    root = len(parent) - 1
    strays = max(abs(tree.first[root] - one), abs(tree.second[root] - two)) > LONGEST_PATH
    if strays or 2 * size[inner] < root:
        _shift_prices(tree, inner, NONE, one, two)
    else:
        _shift_prices(tree, root, inner, -one, -two)


@kernel
def _hang(tree: Tree, cut: int, inner: int, outer: int, arc: int, apex: int) -> None:
    """Take off the subtree of ``cut``, and hang it from ``outer`` by its node ``inner``."""
    parent, above, size, child, after, before, _, _ = tree
    moved = size[cut]
    for node, change in ((parent[cut], -moved), (outer, moved)):
        while node != apex:
            size[node] += change
            node = parent[node]
    node, below = inner, 0
    while outer != cut:
        old_parent = parent[node]
        if before[node] == NONE:
            child[old_parent] = after[node]
        else:
            after[before[node]] = after[node]
        if after[node] != NONE:
            before[after[node]] = before[node]
        parent[node], before[node], after[node] = outer, NONE, child[outer]
        if child[outer] != NONE:
            before[child[outer]] = node
        child[outer] = node
        above[node], arc = arc, above[node]
        size[node], below = moved - below, size[node]
        outer, node = node, old_parent


@kernel
def _shift_prices(tree: Tree, top: int, spared: int, one: int, two: int) -> None:
    """Of the subtree of ``top``, less that of ``spared``."""
    parent, _, _, child, after, _, first, second = tree
    node = top
    while True:
        if node != spared:
            first[node] += one
            second[node] += two
            if child[node] != NONE:
                node = child[node]
                continue
        while node != top and after[node] == NONE:
            node = parent[node]
        if node == top:
            return
        node = after[node]
