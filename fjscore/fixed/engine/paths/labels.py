"""Label setting: the duties of one type that gain most at given prices.

A label is a path up to a vertex, before its job. Labels meet at the departures of each place, after
their wait, so one that has just rested dominates widely. Each vertex keeps at most ``width`` of
them, by their value plus the completion bound. The best of those that are left out still bounds
what was missed, so any width gives a true bound, and one that leaves none out gives the best duty.
"""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.engine.paths.completion import Ends, Tables
from fjscore.fixed.engine.paths.graph import Graph
from fjscore.fixed.engine.paths.resources import Resources
from fjscore.fixed.network.legs import NO_WAY
from fjscore.fixed.problem import NO_LIMIT
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.search.kernels import StopFlag, kernel

NO_LABEL = -1


class Labels(NamedTuple):
    value: FloatArray
    last: IntArray  # the label at the last job that it has done
    job: IntArray  # of its vertex
    left: IntArray  # by label and resource


class Beam(NamedTuple):
    width: int
    floor: float  # only duties that gain more are wanted
    greed: float  # the floor rises by this share of what the best duty so far is above it
    horizon: int  # no duty ends later
    whole_work: int  # the resource that has the work price, or any if that is 0


@kernel
def set_labels(
    graph: Graph,
    resources: Resources,
    ends: Ends,
    gain: FloatArray,
    tables: Tables,
    bounds: FloatArray,
    beam: Beam,
    labels: Labels,
    stop: StopFlag,
) -> tuple[FloatArray, IntArray, float, int]:
    """The value and label of the best duty that ends at each vertex, a bound on the duties that
    were left out for lack of width, and the steps taken.
    """
    value, last, label_job, left = labels
    is_spread, limit, rest = resources
    table_resource, table_shift, work_price, table_offset = tables
    time, duration, source, leg_time = graph.time, graph.duration, graph.source, graph.leg_time
    vertices, count = len(graph.order), len(limit)
    first, stop_at = np.zeros(vertices, dtype=np.int64), np.zeros(vertices, dtype=np.int64)
    best_value, best_label = np.full(vertices, -np.inf), np.full(vertices, NO_LABEL)
    score, new = np.empty(beam.width + 1), np.empty(count, dtype=np.int64)
    floor, missed, steps, top = beam.floor, -np.inf, 0, 0
    for position in range(vertices):
        vertex = graph.order[position]
        if gain[vertex] == -np.inf or stop[0]:
            continue
        job, now, base = graph.job[vertex], time[vertex], top
        width = max(1, min(beam.width, (len(value) - top - vertices + position) // 16))
        cutoff, arcs_end = floor, graph.offset[vertex + 1]
        starts = graph.may_start[vertex] and ends.out_time[job] != NO_WAY
        # One arc past the last stands for the leg from the base.
        for arc in range(graph.offset[vertex], arcs_end + starts):
            if arc < arcs_end:
                earlier = source[arc]
                low, high = first[earlier], stop_at[earlier]
                work, extra = duration[earlier] + leg_time[arc], gain[earlier] - graph.leg_cost[arc]
                arrival = time[earlier] + work
            else:
                low, high, work, extra, arrival = NO_LABEL, 0, 0, -1.0 * ends.out_cost[job], now
            is_alone = top == base  # the labels of one vertex do not dominate each other
            steps += 1 + high - low
            for label in range(low, high):
                if stop[0]:
                    break
                fits, worth = True, extra if label == NO_LABEL else value[label] + extra
                deadline, most_work = beam.horizon, NO_LIMIT
                for r in range(count):
                    if label == NO_LABEL:
                        has = limit[r] - ends.out_time[job] + now * is_spread[r]
                    else:
                        has = left[label, r] - work * (not is_spread[r])
                        if work and now - arrival >= rest[r]:
                            fits &= has >= arrival * is_spread[r]
                            has = NO_LIMIT if is_spread[r] else limit[r]
                    # No stretch has more left than those around it, or than the clock allows.
                    if is_spread[r]:
                        has = min(has, now + limit[r]) if duration[vertex] else has
                        has = deadline = min(has, deadline)
                        fits &= has >= now
                    else:
                        has = most_work = min(has, most_work, deadline - now)
                        fits &= has >= 0
                    new[r] = has
                if not fits:
                    continue
                promise = np.inf
                for table in range(len(table_resource)):
                    r, shift = table_resource[table], table_shift[table]
                    step = (new[r] >> shift) - (now >> shift) * is_spread[r]
                    column = min(table_offset[table] + step, table_offset[table + 1] - 1)
                    refund = work_price[table] * new[beam.whole_work]
                    promise = min(promise, worth + bounds[vertex, column] + refund)
                if promise <= floor:
                    continue
                if promise <= cutoff:
                    missed = max(missed, promise)
                    continue
                other = top if is_alone else base
                steps += 4 + (top - other) // 10
                while other < top:
                    wins, loses = worth >= value[other], worth <= value[other]
                    for r in range(count):
                        wins &= new[r] >= left[other, r]
                        loses &= new[r] <= left[other, r]
                    if loses:
                        break
                    if wins:
                        top -= 1
                        value[other], last[other] = value[top], last[top]
                        score[other - base], cutoff = score[top - base], floor
                        for r in range(count):
                            left[other, r] = left[top, r]
                    else:
                        other += 1
                if other < top:
                    continue
                if top - base < width:
                    top += 1
                else:
                    other = base
                    for slot in range(width):
                        other = base + slot if score[slot] < score[other - base] else other
                    cutoff = score[other - base]
                    missed, steps = max(missed, min(cutoff, promise)), steps + width // 4
                    if promise <= cutoff:
                        continue
                value[other], score[other - base], label_job[other] = worth, promise, job
                last[other] = label if work or label == NO_LABEL else last[label]
                for r in range(count):
                    left[other, r] = new[r]
        first[vertex], stop_at[vertex] = base, top
        if graph.may_end[vertex] and ends.back_time[job] != NO_WAY:
            work = duration[vertex] + ends.back_time[job]
            for label in range(base, top):
                worth = value[label] + gain[vertex] - ends.back_cost[job]
                fits = worth > best_value[vertex]
                for r in range(count):
                    fits &= left[label, r] >= work + now * is_spread[r]
                if fits:
                    best_value[vertex], best_label[vertex] = worth, label
                    floor = max(floor, beam.floor + beam.greed * (worth - beam.floor))
    return best_value, best_label, missed, steps


@kernel
def pick_duties(
    labels: Labels, ranked: IntArray, uses: IntArray, most: int
) -> tuple[IntArray, IntArray]:
    """The jobs and offsets of the first duties that fit in the ``uses`` that each job has left."""
    chosen, offset, size = np.empty(most, dtype=np.int64), np.zeros(most + 1, dtype=np.int64), 0
    for end in ranked:
        label, length = end, 0
        while label != NO_LABEL and uses[labels.job[label]] > 0:
            label, length = labels.last[label], length + 1
        if label == NO_LABEL and size < most:
            chosen[size], offset[size + 1] = end, offset[size] + length
            size, label = size + 1, end
            while label != NO_LABEL:
                uses[labels.job[label]] -= 1
                label = labels.last[label]
    jobs = np.empty(offset[size], dtype=np.int64)
    for duty in range(size):
        label = chosen[duty]
        for slot in range(offset[duty + 1] - 1, offset[duty] - 1, -1):
            jobs[slot], label = labels.job[label], labels.last[label]
    return jobs, offset[: size + 1]
