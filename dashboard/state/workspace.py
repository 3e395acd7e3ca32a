"""What one visitor is working on. It follows them from page to page, and holds no widgets."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import streamlit as st

from dashboard.problems.catalogue import Draft, ProblemViews, views_for
from dashboard.server.hosting import admit, admit_settings
from dashboard.server.solvers import pool
from dashboard.state.board import Board, Edit, first_board
from dashboard.state.planning import Planning
from fjscore.compare.entry import shown
from fjscore.formats.real_time import in_real_time
from fjscore.formats.source_table import SourceTable
from fjscore.generate import SCHEMES, generate
from fjscore.model import Instance, Nouns, Result
from fjscore.search.registry import Value, find_algorithm
from fjscore.solve import DEFAULT_TIME_LIMIT
from fjscore.workers import Request, Run
from sample_data import FIRST_SCREEN, SAMPLES


class Source(NamedTuple):
    """Where the instance came from. ``sample`` is its key, if it is one.

    ``recipe`` is the part of a link that makes it again, for a sample or a generated instance.
    ``table`` is the reader's record of an uploaded table, for exports that add to its rows.
    """

    title: str
    story: str = ""
    notes: tuple[str, ...] = ()
    sample: str | None = None
    table: SourceTable | None = None
    recipe: Mapping[str, str] = {}


def sampled(key: str) -> tuple[Instance, Source]:
    sample = SAMPLES[key]
    source = Source(sample.title, sample.story, (sample.credit,), key, recipe={"sample": key})
    return sample.load(), source


def generated(name: str, seed: int, values: Mapping[str, Value]) -> tuple[Instance, Source]:
    admit_settings(name, values)
    instance, scheme = generate(name, seed, **values), SCHEMES[name]
    # Defaults are spelt out too, so that a link outlasts a change to them.
    settings = {f"gen.{p.name}": shown(values.get(p.name, p.default)) for p in scheme.parameters}
    recipe = {"scheme": name, "instance_seed": str(seed), **settings}
    story, notes = f"Drawn at random with seed {seed}.", (scheme.explanation, scheme.citation)
    return instance, Source(scheme.title, story, notes, recipe=recipe)


class Answer(NamedTuple):
    """A result, with what was asked. With an ``edit``, the result is that of the changed plan."""

    request: Request
    result: Result
    uncompiled: bool = False
    table: SourceTable | None = None
    edit: Edit | None = None

    @property
    def instance(self) -> Instance:
        """The one that was solved, as it is to be shown: with real times, if it has them."""
        return in_real_time(self.request.instance, self.table)


class Snapshot(NamedTuple):
    """What Undo, Redo or a scenario goes back to."""

    draft: Draft
    answer: Answer | None
    source: Source
    original: Instance


@dataclass
class Settings:
    """How to solve. ``parameters`` holds, by algorithm, the values that the user has changed."""

    algorithm: str = "auto"
    time_limit: float = DEFAULT_TIME_LIMIT
    seed: int = 0
    parameters: dict[str, dict[str, Value]] = field(default_factory=dict)

    def request(self, instance: Instance) -> Request:
        algorithm = find_algorithm(self.algorithm, instance.problem)
        parameters = algorithm.settings(self.parameters.get(self.algorithm, {}))
        return Request(instance, self.algorithm, self.time_limit, self.seed, parameters)


class Workspace:
    draft: Draft
    source: Source
    original: Instance  # as it was opened, before any edit
    board: Board
    steps: list[Snapshot]  # the last is the present
    undone: list[Snapshot]

    def __init__(self) -> None:
        self.settings = Settings()
        self.forms: dict[str, dict[str, Any]] = {}  # what was last entered in each form
        self.run: Run | None = None  # only while it is under way
        self.answer: Answer | None = None
        self.run_error = ""  # why the last run gave no answer
        self.link_error = ""  # why the link that the visitor came by was not followed
        self.notice = ""  # where the changes to an earlier reading went
        self.wants_solving = False
        self.planning = Planning()
        self.scenarios: dict[str, Snapshot] = {}
        self.open_sample(FIRST_SCREEN)

    @property
    def instance(self) -> Instance:
        return self.draft.instance

    @property
    def views(self) -> ProblemViews:
        return views_for(self.instance)

    @property
    def out_of_date(self) -> bool:
        """Whether the inputs have changed since the run under way, or the answer, was asked for."""
        asked = self.run or self.answer
        return asked is not None and (
            bool(self.draft.error) or asked.request != self.settings.request(self.instance)
        )

    def open(self, instance: Instance, source: Source) -> None:
        """Work on another instance, which is solved without being asked."""
        admit(instance)
        if hasattr(self, "draft") and views_for(instance) is not self.views:
            self.settings.parameters.clear()  # algorithms of two problems may share a name
        self.draft, self.source = views_for(instance).draft(instance), source
        self.stop()
        self.planning.abandon()
        self.original, self.planning, self.link_error = instance, Planning(), ""
        self.notice = ""
        self.board, self.steps, self.undone = first_board(instance, source.table), [], []
        self.run, self.answer, self.run_error, self.wants_solving = None, None, "", True
        if find_algorithm(self.settings.algorithm, instance.problem).why_not(instance):
            self.settings.algorithm = "auto"

    def open_sample(self, key: str) -> None:
        self.open(*sampled(key))

    def set_nouns(self, nouns: Nouns) -> None:
        """Words change no answer, so the one on the page takes them too."""
        self.draft.set_nouns(nouns)
        if self.answer:
            self.answer = self.answer._replace(request=self._in_own_nouns(self.answer.request))

    def _in_own_nouns(self, request: Request) -> Request:
        if (nouns := self.instance.nouns) == request.instance.nouns:
            return request
        return replace(request, instance=replace(request.instance, nouns=nouns))

    def solve(self) -> None:
        """Start a run, in place of any that is under way."""
        self.stop()
        self.run = pool().submit(self.settings.request(self.instance))
        self.run_error, self.wants_solving = "", False

    def solve_with(self, algorithm: str) -> None:
        """Choose the algorithm, and have the page start it."""
        self.settings.algorithm, self.wants_solving = algorithm, True

    def stop(self) -> None:
        if self.run:
            self.run.stop()

    def collect(self, patience: float = 0) -> None:
        """Take in the run if it ends within so many seconds. A failure keeps the last answer."""
        if (run := self.run) and run.wait(patience):
            if run.result:
                request = self._in_own_nouns(run.request)
                self.answer = Answer(request, run.result, run.uncompiled, self.source.table)
                self.planning.turn_to(request.instance)
                self.board.forget_last_change()
                self.run_error = run.remark
            else:
                self.run_error = run.error or run.remark or "Stopped before the search began."
            self.run = None


def workspace() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state["workspace"] = Workspace()
    return st.session_state["workspace"]
