"""One visitor's experiment. Its results live in their session, never in a file on the server."""

import os
from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import streamlit as st

from dashboard.server.hosting import admit_settings
from dashboard.server.solvers import pool
from dashboard.state.lineup import Lineup
from fjscore.experiments.design import Design, Key
from fjscore.experiments.experiment import Experiment, tasks_left
from fjscore.experiments.findings import Findings
from fjscore.experiments.record import Record
from fjscore.experiments.runners import Runner, dask_runner, pool_runner
from fjscore.model import InputError
from fjscore.workers.background import StopWhenDropped

DASK_VARIABLE = "FJSCORE_DASK"  # set by whoever starts the server
DASK_RUNS_AT_ONCE = 8
MOST_RUNS = 20_000


class ExperimentSession:
    def __init__(self) -> None:
        self.form: dict[str, Any] = {}
        self.lineup = Lineup()
        self.experiment: Experiment | None = None
        self.earlier: Findings | None = None  # what the latest start or upload displaced
        self._opened: Findings | None = None
        self._ownership: StopWhenDropped | None = None

    @property
    def findings(self) -> Findings | None:
        return self.experiment.findings if self.experiment else self._opened

    @property
    def running(self) -> bool:
        return self.experiment is not None and not self.experiment.done

    def runs_left(self, design: Design) -> int:
        return len(tasks_left(design, self._records_of(design)))

    def start(self, design: Design) -> None:
        """Run what the design still lacks."""
        if not self.running:
            records = self._records_of(design)
            self._set_aside(design)
            self.experiment = Experiment(design, records, _runner(design))
            self._ownership = StopWhenDropped(self.experiment)

    def stop(self) -> None:
        if self.experiment:
            self.experiment.stop()

    def open(self, findings: Findings) -> None:
        """Show saved results, ready to be resumed."""
        self.stop()
        self._set_aside(None)
        self.experiment, self._opened = None, findings

    def _records_of(self, design: Design) -> Mapping[Key, Record]:
        known = (self.findings, self.earlier)
        return next((found.records for found in known if found and found.design == design), {})

    def _set_aside(self, design: Design | None) -> None:
        if (findings := self.findings) and findings.records and findings.design != design:
            self.earlier = findings
        elif self.earlier and self.earlier.design == design:
            self.earlier = None


def admitted(design: Design) -> Design:
    if design.size > MOST_RUNS:
        raise InputError(
            f"That makes {design.size:,} runs. The page takes up to {MOST_RUNS:,}; "
            "the command fjscore experiment takes more."
        )
    for settings in {settings for settings, _, _ in design.tasks}:
        admit_settings(design.scheme, dict(settings))
    return design


def _runner(design: Design) -> AbstractContextManager[Runner]:
    """Half the pool at most, so that other pages and other visitors are still served."""
    if address := os.environ.get(DASK_VARIABLE):
        return dask_runner(address, DASK_RUNS_AT_ONCE)
    width = 1 if design.has_parallel_entry else max(1, pool().size // 2)
    return nullcontext(pool_runner(pool().submit, width))


def experiment_session() -> ExperimentSession:
    if "experiments" not in st.session_state:
        st.session_state["experiments"] = ExperimentSession()
    return st.session_state["experiments"]
