"""Completion bounds: the most that a path can still gain from a vertex on.

A table keeps to one resource, in coarse steps that are rounded in the path's favour. It may also
charge a price for work and refund the working time that is left, which is a Lagrangian relaxation
of that limit. The least of several tables guides and prunes the labels.
"""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.engine.paths.graph import Graph
from fjscore.fixed.engine.paths.resources import Resources, whole_work_of
from fjscore.fixed.network.legs import NO_WAY
from fjscore.fixed.problem import NO_LIMIT
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.search.kernels import StopFlag, kernel


class Ends(NamedTuple):
    """By job, for one type: the legs from and to its base."""

    out_time: IntArray
    out_cost: IntArray
    back_time: IntArray
    back_cost: IntArray


class Tables(NamedTuple):
    """Table t has the columns from ``offset[t]`` to ``offset[t + 1]`` of each vertex's row.

    A column is for so many steps of the resource. The last is for one that is not yet touched.
    """

    resource: IntArray
    shift: IntArray  # a step is 2 to this power
    work_price: FloatArray
    offset: IntArray


def tables_for(resources: Resources, steps: int) -> Tables:
    """One for each resource. If the whole duty's work is limited, the first have a price of 1."""
    every, whole = list(range(len(resources.limit))), whole_work_of(resources)
    priced, unpriced = [], every
    if resources.rest[whole] == NO_LIMIT and not resources.is_spread[whole]:
        priced, unpriced = [r for r in every if r != whole] or every, every[: whole + 1]
    limits = resources.limit[priced + unpriced].tolist()
    shifts = [(limit // steps).bit_length() for limit in limits]
    widths = [(limit >> shift) + 3 for limit, shift in zip(limits, shifts, strict=True)]
    prices = np.repeat([1.0, 0.0], [len(priced), len(unpriced)])
    return Tables(np.array(priced + unpriced), np.array(shifts), prices, np.cumsum([0, *widths]))


@kernel
def fill_tables(
    graph: Graph,
    resources: Resources,
    ends: Ends,
    gain: FloatArray,
    tables: Tables,
    bounds: FloatArray,
    stop: StopFlag,
) -> float:
    """Fill ``bounds``, each vertex's own gain included. Returns the first table's best duty."""
    best, time, duration = -np.inf, graph.time, graph.duration
    source, leg_time, leg_cost = graph.source, graph.leg_time, graph.leg_cost
    bounds[:] = -np.inf
    for table in range(len(tables.resource)):
        resource, shift = tables.resource[table], tables.shift[table]
        price, first = tables.work_price[table], tables.offset[table]
        is_spread, rest = resources.is_spread[resource], resources.rest[resource]
        fresh = tables.offset[table + 1] - first - 1
        row = np.empty(fresh + 1)
        for position in range(len(graph.order) - 1, -1, -1):
            vertex = graph.order[position]
            job, own = graph.job[vertex], bounds[vertex, first : first + fresh + 1]
            if gain[vertex] == -np.inf or stop[0]:
                continue
            if graph.may_end[vertex] and ends.back_time[job] != NO_WAY:
                work, since = duration[vertex] + ends.back_time[job], time[vertex] * is_spread
                for step in range(((since + work) >> shift) - (since >> shift), fresh):
                    own[step] = max(own[step], -ends.back_cost[job] - price * work)
            if duration[vertex]:
                own[fresh] = own[fresh - 1]
            for step in range(fresh + 1):
                row[step] = own[step] = own[step] + gain[vertex]
            if row[fresh] == -np.inf:
                continue
            out = ends.out_time[job]
            if table == 0 and graph.may_start[vertex] and 0 <= out <= resources.limit[resource]:
                since = time[vertex] * is_spread
                step = ((since + resources.limit[resource] - out) >> shift) - (since >> shift)
                best = max(best, row[step] - ends.out_cost[job] - price * out)
            for arc in range(graph.offset[vertex], graph.offset[vertex + 1]):
                earlier = source[arc]
                if gain[earlier] == -np.inf:
                    continue
                work, since = duration[earlier] + leg_time[arc], time[earlier] * is_spread
                extra = -leg_cost[arc] - price * work
                used = ((since + work) >> shift) - (since >> shift)
                if work and time[vertex] - time[earlier] - work >= rest:
                    ahead = bounds[earlier, first + min(used, fresh) : first + fresh]
                    extra += row[fresh]
                    for step in range(len(ahead)):
                        ahead[step] = max(ahead[step], extra)
                    continue
                if is_spread:
                    used = (time[vertex] >> shift) - (since >> shift)
                ahead = bounds[earlier, first + min(used, fresh) : first + fresh]
                for step in range(len(ahead)):
                    ahead[step] = max(ahead[step], row[step] + extra)
                if not work:
                    bounds[earlier, first + fresh] = max(bounds[earlier, first + fresh], row[fresh])
    return best
