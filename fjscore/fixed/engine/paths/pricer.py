"""Pricing for every type under a node's restrictions: good duties, and a bound on the best."""

from copy import copy
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from fjscore.fixed.engine.paths import tuning
from fjscore.fixed.engine.paths.completion import Ends, Tables, fill_tables, tables_for
from fjscore.fixed.engine.paths.decisions import Restrictions
from fjscore.fixed.engine.paths.effort import Effort
from fjscore.fixed.engine.paths.graph import Graph, graph_of
from fjscore.fixed.engine.paths.labels import Beam, Labels, pick_duties, set_labels
from fjscore.fixed.engine.paths.master import Duals
from fjscore.fixed.engine.paths.node_graph import NodeGraph
from fjscore.fixed.engine.paths.resources import resources_of, whole_work_of
from fjscore.fixed.engine.paths.rules import tables_of
from fjscore.fixed.engine.paths.variants import better_variants
from fjscore.fixed.network.plan import Duties, Duty, visits_of
from fjscore.fixed.network.problem import Network
from fjscore.model.arrays import BoolArray, FloatArray
from fjscore.search.kernels import StopFlag

GOLDEN = 0.618


class Priced(NamedTuple):
    """By type: by how much a duty's profit exceeds the prices that it pays, or else 0."""

    found: FloatArray  # of the best duty found
    excess: FloatArray  # of any duty, at most
    duties: list[Duty]
    size: float  # of the largest term in that arithmetic


class Pricer:
    def __init__(self, network: Network, stop: StopFlag, effort: Effort) -> None:
        self.network, self._stop, self.effort = network, stop, effort
        self.rules, self._rng = tables_of(network), np.random.default_rng(0)
        self._plain = self._graph = self._smaller = graph_of(network)
        self._resources = [resources_of(limits) for limits in network.limits]
        legs = network.out_time, network.out_cost, network.back_time, network.back_cost
        self._ends = [Ends(*own) for own in zip(*legs, strict=True)]
        self._horizon = int((network.end + network.back_time.max(axis=0).clip(0)).max())
        # A job that needs several machines earns an equal share on each.
        self.earnings = np.where(network.allowed, network.weight / network.needs, -np.inf)
        self._work_price, self._calls = np.zeros(network.type_count), 0
        self._work_price_due = np.zeros(network.type_count, dtype=np.int64)
        self._layouts: dict[tuple[int, int], Tables] = {}
        self._nodes: dict[bool, NodeGraph] = {}

    def twin(self) -> Self:
        """For another thread: it shares what neither changes."""
        twin = copy(self)
        twin._work_price, twin._rng = self._work_price.copy(), np.random.default_rng(1)
        twin.effort = Effort()
        twin._nodes, twin._work_price_due = {}, self._work_price_due.copy()
        return twin

    def price(self, restrictions: Restrictions, duals: Duals, width: int, margin: float) -> Priced:
        """Duties whose excess is within the margin are not looked for."""
        network, node = self.network, self._enter(restrictions)
        found, excess, size = np.zeros(network.type_count), np.zeros(network.type_count), 0.0
        duties: list[Duty] = []
        types = np.flatnonzero(restrictions.stock).tolist()
        quota = max(
            2, (tuning.FEWEST_DUTIES + network.job_count // tuning.JOBS_A_DUTY) // len(types or [0])
        )
        for kind in types:
            gain, charge = node.gains(kind, duals), network.cost[kind] + duals.stock[kind]
            charge += sum(dual for p, dual in duals.rows.items() if not p.run and kind in p.types)
            if self._stop[0]:
                continue
            tables = self._tables(kind, gain, width)
            whole_work = whole_work_of(self._resources[kind])
            bounds = np.empty((len(gain), tables.offset[-1]))
            problem = node.graph, self._resources[kind], self._ends[kind], gain, tables, bounds
            fill_tables(*problem, self._stop)
            self.effort.spent += self._table_effort(tables)
            size = max(size, tables.work_price.max() * self._resources[kind].limit[whole_work])
            greed = tuning.GREED if width > tuning.NARROW else 0.0
            beam = Beam(width, float(charge + margin), greed, self._horizon, whole_work)
            labels = self._labels(kind, width)
            value, label, missed, steps = set_labels(*problem, beam, labels, self._stop)
            self.effort.spent += tuning.PASS_EFFORT + steps / tuning.LABEL_STEPS_A_UNIT
            found[kind] = max(value.max() - charge, 0)
            excess[kind] = max(missed - charge, found[kind], margin)
            good = np.flatnonzero(value > charge)
            ranked = label[good[np.argsort(-value[good], kind="stable")]]
            jobs, offset = pick_duties(labels, ranked, restrictions.most * tuning.USES, quota)
            listed = jobs.tolist()
            duties += [Duty(kind, tuple(listed[a:b])) for a, b in pairwise(offset.tolist())]
        self._calls += 1
        return Priced(found, excess, duties, size)

    def variants(self, restrictions: Restrictions, duals: Duals, duties: Duties) -> list[Duty]:
        """Quickly found, and heedless of any decisions."""
        gain = np.where(restrictions.most > 0, self.earnings - duals.job, -np.inf)
        least = tuning.LEAST_GAIN * np.abs(duals.job).max()
        charge, begin_at = self.network.cost + duals.stock, self._rng.random(len(duties))
        jobs, offset, steps = better_variants(
            self.rules,
            visits_of(duties),
            np.flatnonzero(restrictions.most),
            gain,
            charge,
            begin_at,
            least,
        )
        self.effort.spent += steps / tuning.VARIANT_STEPS_A_UNIT
        listed, spans = jobs[: offset[-1]].tolist(), pairwise(offset.tolist())
        return [
            Duty(duty.type, tuple(listed[first:stop]))
            for duty, (first, stop) in zip(duties, spans, strict=True)
            if first < stop
        ]

    def _enter(self, restrictions: Restrictions) -> NodeGraph:
        """The tree and a dive take turns, so the last graph of each is kept."""
        is_dive = bool(restrictions.fixed)
        node = self._nodes.get(is_dive)
        if node is None or node.restrictions is not restrictions:
            plain = self._graph_for(restrictions.most > 0) if is_dive else self._plain
            node = self._nodes[is_dive] = NodeGraph(
                self.network, plain, self.earnings, restrictions
            )
            if runs := len(restrictions.runs):
                self.effort.spent += (
                    3 * runs * tuning.PASS_EFFORT + len(plain.source) / tuning.ARCS_A_UNIT
                )
        self._graph = node.graph
        return node

    def _graph_for(self, is_open: BoolArray) -> Graph:
        """One without most of the closed jobs."""
        graph, jobs = self._smaller, np.flatnonzero(is_open)
        has = np.count_nonzero(is_open[graph.job[::2]])
        if has < len(jobs) or 0 < has < tuning.OPEN_SHARE * len(graph.job) / 2:
            graph = graph_of(self.network.part(jobs, np.arange(self.network.type_count)))
            graph = self._smaller = graph._replace(job=jobs[graph.job])
            self.effort.spent += tuning.ROUND_EFFORT + len(graph.source) / tuning.ARCS_A_UNIT
        return graph

    def _labels(self, kind: int, width: int) -> Labels:
        """Pages that are never written take no memory."""
        vertices, count = len(self._graph.job), len(self._resources[kind].limit)
        room = min((vertices + 16) * width, tuning.LABEL_CELLS // (3 + count)) + 2 * vertices
        last, job = np.empty((2, room), dtype=np.int64)
        return Labels(np.empty(room), last, job, np.empty((room, count), dtype=np.int64))

    def _tables(self, kind: int, gain: FloatArray, width: int) -> Tables:
        """Wide labelling is worth finer tables."""
        steps = tuning.FINE_STEPS if width >= tuning.FINE_FROM else tuning.TABLE_STEPS
        steps = max(2, min(steps, tuning.TABLE_CELLS // len(gain)))
        if (kind, steps) not in self._layouts:
            self._layouts[kind, steps] = tables_for(self._resources[kind], steps)
        tables = self._layouts[kind, steps]
        if tables.work_price.any() and self._calls >= self._work_price_due[kind]:
            self._work_price[kind] = self._best_work_price(kind, gain)
            pause = tuning.ROUNDS_A_WORK_PRICE + self.network.type_count
            self._work_price_due[kind] = self._calls + min(1 + self._calls, pause)
        return tables._replace(work_price=tables.work_price * self._work_price[kind])

    def _best_work_price(self, kind: int, gain: FloatArray) -> float:
        """By golden section: the bound on the best duty is convex in the price."""
        graph, resources = self._graph, self._resources[kind]
        every = tables_for(resources, tuning.COARSE_STEPS)
        table = Tables(every.resource[:1], every.shift[:1], np.zeros(1), every.offset[:2])
        most_work = int(resources.limit[whole_work_of(resources)])
        self.effort.spent += (tuning.WORK_PRICE_TRIALS + 2) * self._table_effort(table)
        bounds = np.empty((len(gain), table.offset[-1]))

        def bound_at(price: float) -> float:
            table.work_price[0] = price
            best = fill_tables(graph, resources, self._ends[kind], gain, table, bounds, self._stop)
            return float(best + price * most_work)

        # The refund alone is too much beyond this price.
        low, high = 0.0, max(bound_at(0.0), 0.0) / max(most_work, 1)
        inner, least = GOLDEN * high, bound_at(GOLDEN * high)
        for _ in range(tuning.WORK_PRICE_TRIALS):
            trial = low + high - inner
            if (bound := bound_at(trial)) < least:
                inner, trial, least = trial, inner, bound
            low, high = (low, trial) if trial > inner else (trial, high)
        return inner

    def _table_effort(self, tables: Tables) -> float:
        arcs = len(self._graph.source) + 4 * len(self._graph.job)
        cells = arcs * (tuning.CELLS_AN_ARC * len(tables.resource) + int(tables.offset[-1]))
        return 10 + cells / tuning.CELLS_A_UNIT
