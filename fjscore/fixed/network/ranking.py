"""A plan's preferred figure, and a search that ranks plans by profit first and that figure next."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fjscore.fixed.network.plan import Duties, legs_of, profit_of, visits_of
from fjscore.fixed.network.problem import Network
from fjscore.fixed.network.search import NetworkPartSearch
from fjscore.model.fixed import EVEN_WORK, LEAST_TRAVEL
from fjscore.search.monitor import Monitor


def figure_of(network: Network, duties: Duties) -> int:
    if not duties:
        return 0
    visits, preference = visits_of(duties), network.instance.preference
    time, firsts = legs_of(network, visits).time, visits.offset[:-1]
    before, back = np.split(time, [len(visits.job)])
    if preference == LEAST_TRAVEL:
        return sum(time.tolist())
    work = np.add.reduceat(before + network.duration[visits.job], firsts) + back
    if preference == EVEN_WORK:
        return int(work.max() - work.min())
    begin = network.start[visits.job[firsts]] - before[firsts]
    return sum((network.end[visits.job[visits.offset[1:] - 1]] + back - begin - work).tolist())


class Ranking(NamedTuple):
    """A plan is worth ``weight`` times its profit, less its figure if that counts."""

    weight: int = 1
    has_figure: bool = False


class RankedSearch(NetworkPartSearch):
    """Its profits are a ranking's worths. It looks only for plans that beat the one given."""

    def __init__(
        self, network: Network, monitor: Monitor, ranking: Ranking, plan: Duties,
        on_plan: Callable[[Duties], object],
    ) -> None:  # fmt: skip
        self.ranking, self._on_plan = ranking, None
        super().__init__(network, monitor)
        self.plan, self.profit = plan, self._profit_of(plan)
        self.worst, self._on_plan = self.profit, on_plan

    def _profit_of(self, plan: Duties) -> int:
        figure = figure_of(self.network, plan) if self.ranking.has_figure else 0
        return self.ranking.weight * profit_of(self.network, plan) - figure

    def _report_plan(self, plan: Duties, at_node: int | None) -> None:
        if self._on_plan:
            self._on_plan(plan)
