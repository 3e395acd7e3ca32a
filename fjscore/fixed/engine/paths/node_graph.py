"""The graph that pricing sees under some restrictions, and what its vertices gain."""

import numpy as np

from fjscore.fixed.engine.paths.decisions import Restrictions, Run
from fjscore.fixed.engine.paths.graph import Graph, with_runs
from fjscore.fixed.engine.paths.master import Duals
from fjscore.fixed.network.problem import Network
from fjscore.model.arrays import FloatArray, IntArray


class NodeGraph:
    def __init__(
        self, network: Network, plain: Graph, earnings: FloatArray, restrictions: Restrictions
    ) -> None:
        """``plain`` has every open job, and every job if there are decisions."""
        self.restrictions, self._matching = restrictions, dict[Run, IntArray]()
        runs, successor = restrictions.runs, restrictions.successor
        self.graph, self._vertex_of = with_runs(network, plain, runs, successor)
        job = self.graph.job
        self._earnings = np.where(restrictions.most[job] > 0, earnings[:, job], -np.inf)
        for types, run in restrictions.barred:
            self._earnings[np.ix_(np.array(types), self._vertices(run))] = -np.inf
        for types, run in restrictions.forced:
            kept = self._earnings[matching := np.ix_(np.array(types), self._vertices(run))]
            self._earnings[:, self._vertices(run[-1:])] = -np.inf
            self._earnings[matching] = kept

    def gains(self, kind: int, duals: Duals) -> FloatArray:
        """By vertex; minus infinity where the type may not go."""
        graph = self.graph
        gain = np.where(graph.duration > 0, self._earnings[kind] - duals.job[graph.job], 0)
        for (types, run), dual in duals.rows.items():
            if run and kind in types:
                gain[self._vertices(run)] -= dual
        return gain

    def _vertices(self, run: Run) -> IntArray:
        """Those at which a path has just made this run."""
        if run not in self._matching:
            found = [v for own, v in self._vertex_of.items() if own[-len(run) :] == run]
            self._matching[run] = np.array(found + [2 * run[0] + 1] * (len(run) == 1))
        return self._matching[run]
