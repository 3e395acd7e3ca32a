"""The search for plans: dives from the relaxation, in turns with replanning the best plan."""

from collections.abc import Iterator

import numpy as np

from fjscore.fixed.engine.paths import tuning
from fjscore.fixed.engine.paths.diving import Dive, Start
from fjscore.fixed.engine.paths.pricer import Pricer
from fjscore.fixed.engine.paths.replanning import Replanner
from fjscore.fixed.engine.tuning import DIVE_NOISE
from fjscore.fixed.network.search import NetworkSearch


class Improver:
    """Its owner keeps ``root`` and ``node`` at the latest relaxations that are worth a dive."""

    def __init__(self, search: NetworkSearch, pricer: Pricer, is_second: bool = False) -> None:
        self.search, self._pricer, self.effort = search, pricer, pricer.effort
        self.root: Start | None = None
        self.node: Start | None = None
        self.dives = 0  # that have ended
        self._is_second = is_second
        self._rng = np.random.default_rng([search.monitor.seed, is_second])
        self._replanner = Replanner(search, pricer.effort, self._rng)
        self.steps = self._steps()

    @property
    def has_work(self) -> bool:
        return self.root is not None or (self._can_replan and self._is_second)

    @property
    def _can_replan(self) -> bool:
        is_large = self.search.network.needs.sum() > tuning.REPLAN_FROM_JOBS
        return bool(is_large and self.search.plan is not None)

    def _steps(self) -> Iterator[None]:
        """Without end. Dives and replanning get the same effort."""
        lead, is_huge = 0.0, self.search.network.job_count > tuning.TREE_JOBS
        while True:
            before = self.effort.spent
            start, self.node = self.node or self.root, None
            is_due = lead > 0 or (is_huge and self._is_second)
            if start is None or (is_due and self._can_replan):
                yield from self._replanner.replan(self.root and self.root.prices)
                lead -= (self.effort.spent - before) * (start is not None)
            else:
                # Each dive is slower and more careful than the one before.
                number = self.dives + self._is_second
                dive = Dive(self.search, self._pricer, self._rng)
                yield from dive.run(
                    start, tuning.FIRST_PACE / (1 + number), DIVE_NOISE * bool(number)
                )
                self.effort.spent += tuning.ROUND_EFFORT
                lead, self.dives = lead + self.effort.spent - before, self.dives + 1
            yield
