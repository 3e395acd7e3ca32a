"""Pricing for every type under a node's restrictions: good duties, and a bound on the best."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fjscore.fixed.engine.paths import tuning
from fjscore.fixed.engine.paths.completion import Ends, Tables, fill_tables, tables_for
from fjscore.fixed.engine.paths.decisions import Pattern, Restrictions, Run
from fjscore.fixed.engine.paths.graph import graph_of, with_runs
from fjscore.fixed.engine.paths.labels import Beam, Labels, pick_duties, set_labels
from fjscore.fixed.engine.paths.resources import resources_of
from fjscore.fixed.network.plan import Duties, Duty, visits_of
from fjscore.fixed.engine.paths.rules import rules_of
from fjscore.fixed.engine.paths.variants import better_variants
from fjscore.fixed.network.problem import Network
from fjscore.fixed.problem import NO_LIMIT
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.search.kernels import StopFlag

GOLDEN = 0.618


class Duals(NamedTuple):
    """In units of profit."""

    job: FloatArray
    stock: FloatArray  # by type; never negative
    rows: dict[Pattern, float]


class Priced(NamedTuple):
    """By type: by how much a duty's profit exceeds the prices that it pays, or else 0."""

    found: FloatArray  # of the best duty found
    excess: FloatArray  # of any duty, at most
    duties: list[Duty]
    size: float  # of the largest term in that arithmetic


class Pricer:
    def __init__(self, network: Network, stop: StopFlag) -> None:
        self.network, self._stop, self.effort = network, stop, 0.0
        self.rules, self._rng = rules_of(network), np.random.default_rng(0)
        self._plain = self._graph = graph_of(network)
        self._resources = [resources_of(limits) for limits in network.limits]
        legs = network.out_time, network.out_cost, network.back_time, network.back_cost
        self._ends = [Ends(*own) for own in zip(*legs, strict=True)]
        self._horizon = int((network.end + network.back_time.max(axis=0).clip(0)).max())
        # A job that needs several machines earns an equal share on each.
        self.earnings = np.where(network.allowed, network.weight / network.needs, -np.inf)
        self._work_price, self._calls = np.zeros(network.type_count), 0
        self._room = max(tuning.LABELS, 8 * network.job_count)
        most = max(len(own.limit) for own in self._resources)
        self._left = np.empty(self._room * most, dtype=np.int64)
        self._value, self._links = np.empty(self._room), np.empty((2, self._room), dtype=np.int64)
        self._steps = int(np.clip(tuning.TABLE_CELLS // network.job_count, 2, tuning.TABLE_STEPS))
        self._restrictions: Restrictions | None = None

    def price(self, restrictions: Restrictions, duals: Duals, width: int, passes: int) -> Priced:
        """Each further pass looks for duties among the jobs that those so far leave."""
        self._enter(restrictions)
        network, graph = self.network, self._graph
        found, excess, size = np.zeros(network.type_count), np.zeros(network.type_count), 0.0
        duties: list[Duty] = []
        types = np.flatnonzero(restrictions.stock).tolist()
        quota = max(
            2, (tuning.FEWEST_DUTIES + network.job_count // tuning.JOBS_A_DUTY) // len(types or [0])
        )
        for kind in types:
            gain, charge = self._gains(kind, duals), network.cost[kind] + duals.stock[kind]
            charge += sum(dual for p, dual in duals.rows.items() if not p.run and kind in p.types)
            if self._stop[0]:
                continue
            tables, whole_work = self._tables(kind, gain, width)
            bounds = np.empty((len(gain), tables.offset[-1]))
            problem = graph, self._resources[kind], self._ends[kind], gain, tables, bounds
            fill_tables(*problem, self._stop)
            self.effort += self._table_effort(tables)
            size = max(size, tables.work_price.max() * self._resources[kind].limit[whole_work])
            greed = tuning.GREED if width > tuning.NARROW else 0.0
            beam = Beam(width, float(charge), greed, self._horizon, whole_work)
            labels, uses = self._labels(kind), restrictions.most * tuning.USES
            for again in range(passes):
                value, label, missed, steps = set_labels(*problem, beam, labels, self._stop)
                self.effort += tuning.PASS_EFFORT + steps / tuning.LABEL_STEPS_A_UNIT
                if not again:
                    found[kind] = max(value.max() - charge, 0)
                    excess[kind] = max(missed - charge, found[kind])
                good = np.flatnonzero(value > charge)
                ranked = label[good[np.argsort(-value[good], kind="stable")]]
                jobs, offset = pick_duties(labels, ranked, uses, quota)
                listed = jobs.tolist()
                duties += [Duty(kind, tuple(listed[a:b])) for a, b in pairwise(offset.tolist())]
                if len(offset) == 1:
                    break
                gain[(uses <= 0)[graph.job] & (graph.duration > 0)] = -np.inf
                beam = beam._replace(width=tuning.AGAIN, greed=0.0)
        self._calls += 1
        return Priced(found, excess, duties, size)

    def variants(self, restrictions: Restrictions, duals: Duals, duties: Duties) -> list[Duty]:
        """Quickly found, and heedless of any decisions."""
        gain = np.where(restrictions.most > 0, self.earnings - duals.job, -np.inf)
        least = tuning.LEAST_GAIN * np.abs(duals.job).max()
        jobs, offset, steps = better_variants(
            self.rules, visits_of(duties), gain, self.network.cost + duals.stock,
            self._rng.random(len(duties)), least,
        )  # fmt: skip
        self.effort += steps / tuning.VARIANT_STEPS_A_UNIT
        listed, spans = jobs[: offset[-1]].tolist(), pairwise(offset.tolist())
        return [
            Duty(duty.type, tuple(listed[first:stop]))
            for duty, (first, stop) in zip(duties, spans, strict=True)
            if first < stop
        ]

    def _enter(self, restrictions: Restrictions) -> None:
        if restrictions is self._restrictions:
            return
        self._restrictions, runs = restrictions, restrictions.runs
        self._graph, self._vertex_of = with_runs(
            self.network, self._plain, runs, restrictions.successor
        )
        graph, self._matching = self._graph, dict[Run, IntArray]()
        self._open = np.where(
            restrictions.most[graph.job] > 0, self.earnings[:, graph.job], -np.inf
        )
        for types, run in restrictions.barred:
            self._open[np.ix_(np.array(types), self._vertices(run))] = -np.inf
        for types, run in restrictions.forced:
            kept = self._open[matching := np.ix_(np.array(types), self._vertices(run))]
            self._open[:, self._vertices(run[-1:])] = -np.inf
            self._open[matching] = kept
        self.effort += len(runs) * tuning.PASS_EFFORT + bool(runs) * len(graph.source) / 10

    def _vertices(self, run: Run) -> IntArray:
        """Those at which a path has just made this run."""
        if run not in self._matching:
            found = [v for own, v in self._vertex_of.items() if own[-len(run) :] == run]
            self._matching[run] = np.array(found + [2 * run[0] + 1] * (len(run) == 1))
        return self._matching[run]

    def _gains(self, kind: int, duals: Duals) -> FloatArray:
        gain = np.where(self._graph.duration > 0, self._open[kind] - duals.job[self._graph.job], 0)
        for (types, run), dual in duals.rows.items():
            if run and kind in types:
                gain[self._vertices(run)] -= dual
        return gain

    def _labels(self, kind: int) -> Labels:
        count = len(self._resources[kind].limit)
        left = self._left[: self._room * count].reshape(self._room, count)
        return Labels(self._value, self._links[0], self._links[1], left)

    def _tables(self, kind: int, gain: FloatArray, width: int) -> tuple[Tables, int]:
        """One for each resource, and some with a price if the whole duty's work is limited."""
        resources = self._resources[kind]
        every = list(range(len(resources.limit)))
        whole = [r for r in every if resources.rest[r] == NO_LIMIT and not resources.is_spread[r]]
        if not whole:
            return tables_for(resources, every, [0.0] * len(every), self._steps), 0
        others = [r for r in every if r != whole[0]] or whole
        if self._calls % tuning.ROUNDS_A_WORK_PRICE == 0 or width > tuning.WIDE:
            self._work_price[kind] = self._best_work_price(kind, gain, others[0], whole[0])
        unpriced = every[: whole[0] + 1]
        prices = [float(self._work_price[kind])] * len(others) + [0.0] * len(unpriced)
        return tables_for(resources, others + unpriced, prices, self._steps), whole[0]

    def _best_work_price(self, kind: int, gain: FloatArray, resource: int, whole: int) -> float:
        """By golden section: the bound on the best duty is convex in the price."""
        graph, resources = self._graph, self._resources[kind]
        table = tables_for(resources, [resource], [0.0], tuning.COARSE_STEPS)
        bounds = np.empty((len(gain), table.offset[-1]))

        def bound_at(price: float) -> float:
            table.work_price[0] = price
            self.effort += self._table_effort(table)
            best = fill_tables(graph, resources, self._ends[kind], gain, table, bounds, self._stop)
            return float(best + price * resources.limit[whole])

        # The refund alone is too much beyond this price.
        low, high = 0.0, max(bound_at(0.0), 0.0) / max(int(resources.limit[whole]), 1)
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
        assert self._restrictions
        open_share = np.count_nonzero(self._restrictions.most) / self.network.job_count
        return 10 + cells * open_share / tuning.CELLS_A_UNIT
