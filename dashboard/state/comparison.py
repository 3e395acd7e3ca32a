"""One visitor's comparison."""

from collections.abc import Iterable

import streamlit as st

from dashboard.server.hosting import limits
from dashboard.server.solvers import pool
from dashboard.state.lineup import Lineup
from fjscore.compare import Comparison
from fjscore.compare.race import Race
from fjscore.compare.record import DEFAULT_TIME_LIMIT
from fjscore.model import Instance
from fjscore.solve import LARGEST_SEED
from fjscore.workers.background import StopWhenDropped


class CompareSession:
    """It outlives the page's widgets, and the page."""

    def __init__(self) -> None:
        self.lineup = Lineup()
        self.time_limit = min(DEFAULT_TIME_LIMIT, limits().seconds)
        self.seed = 0
        self.title = ""  # of the instance that was compared
        self.race: Race | None = None
        self._ownership: StopWhenDropped | None = None
        self._restored: Comparison | None = None

    @property
    def comparison(self) -> Comparison | None:
        return self.race.comparison if self.race else self._restored

    @property
    def running(self) -> bool:
        return self.race is not None and not self.race.done

    def asked(self, instance: Instance) -> Comparison:
        """What pressing Compare would start."""
        return Comparison.of(instance, self.lineup.entries(instance), self.time_limit, self.seed)

    def is_out_of_date(self, asked: Comparison) -> bool:
        shown = self.comparison
        return shown is not None and _inputs(shown) != _inputs(asked)

    def start(self, instance: Instance, title: str) -> None:
        self.stop()
        self.race, self.title = Race(self.asked(instance), pool().submit), title
        self._ownership = StopWhenDropped(self.race)

    def resume(self, comparison: Comparison, unfinished: Iterable[int]) -> None:
        """Run the entries at these places, and keep the results of the others."""
        for place in set(unfinished) & set(range(len(comparison.attempts))):
            comparison = comparison.updated(place, state="waiting")
        self.race = Race(comparison, pool().submit)
        self._ownership = StopWhenDropped(self.race)

    def stop(self) -> None:
        if self.race:
            self.race.stop()

    def restore(self, comparison: Comparison | None, title: str) -> None:
        """Show a saved comparison, with its entries and its limits."""
        self.stop()
        self.race, self._restored, self.title = None, comparison, title
        if comparison:
            self.time_limit = max(0.0, min(float(comparison.time_limit), limits().seconds))
            self.seed = max(0, min(comparison.seed, LARGEST_SEED))
            self.lineup.adopt(comparison.entries, comparison.instance)


def _inputs(comparison: Comparison) -> tuple[object, ...]:
    entries = [(entry.algorithm, entry.parameters) for entry in comparison.entries]
    return entries, comparison.time_limit, comparison.seed, comparison.instance


def compare_session() -> CompareSession:
    if "compare" not in st.session_state:
        st.session_state["compare"] = CompareSession()
    return st.session_state["compare"]
