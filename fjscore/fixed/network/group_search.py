"""A search for each independent group, which together report to the search of the whole."""

import math
from collections.abc import Callable
from itertools import chain

from fjscore.fixed.network.groups import Part, independent_groups
from fjscore.fixed.network.search import NetworkPartSearch, NetworkSearch
from fjscore.model import Piece


class GroupSearch(NetworkPartSearch):
    """Calls ``report`` whenever its plan or its bound improves."""

    def __init__(self, part: Part, whole: NetworkSearch) -> None:
        self.part, self._whole = part, whole
        self.report: Callable[[], None] = lambda: None
        self.others: list[GroupSearch] = []
        super().__init__(part.network, whole.monitor)
        if whole.plan is not None:
            self.offer(part.own(whole.plan))

    @property
    def proved_bound(self) -> float:
        if self.bound < self.worst:
            return -math.inf
        return max(self.bound, self.profit + self.ignored_gain)

    def value(self, profit: float) -> float:
        """Of the whole, if the other groups meet their bounds."""
        others = sum(max(other.proved_bound, other.worst) for other in self.others)
        return super().value(profit + others)

    def prove_infeasible(self, reason: str) -> None:
        self._whole.prove_infeasible(reason)
        super().prove_infeasible(reason)

    def _report_estimate(
        self, name: str, value: float, is_bound: bool, pieces: tuple[Piece, ...] = ()
    ) -> None:
        if not self.others:
            self._whole._report_estimate(name, value, is_bound, pieces)

    def _report_bound(self) -> None:
        self.report()


def group_searches(search: NetworkSearch) -> list[GroupSearch]:
    groups = [GroupSearch(part, search) for part in independent_groups(search.network)]

    def report() -> None:
        has_plan = all(group.plan is not None for group in groups)
        if has_plan and sum(group.profit for group in groups) > search.profit:
            search.offer(list(chain(*(g.part.in_whole(g.plan or ()) for g in groups))))
        bounds = [group.proved_bound for group in groups]
        search.tighten(-math.inf if -math.inf in bounds else sum(bounds))

    for group in groups:
        group.report, group.others = report, [other for other in groups if other is not group]
    return groups
