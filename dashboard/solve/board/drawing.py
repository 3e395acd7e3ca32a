"""What is worked out for the chart and kept between drawings. All of it can be made again."""

from collections import Counter
from dataclasses import replace
from functools import cached_property

import streamlit as st

from dashboard.solve.board.fixed_scene import FixedScenes
from dashboard.solve.board.scene import Data, Part, Scene
from dashboard.solve.board.sequence_scene import SequenceScenes
from dashboard.state.workspace import Answer
from fjscore.charts.schedules.columns import JobColumns, naturally
from fjscore.charts.schedules.display import Display
from fjscore.explain.duties import Unit
from fjscore.explain.editing import Choices, EditedPlan, Takers
from fjscore.model import FixedInstance, Schedule


class Drawing:
    """Of the plans of one instance. ``asked`` has the replies to the browser's latest questions."""

    def __init__(self, answer: Answer) -> None:
        self._solved, self.table = answer.request.instance, answer.table
        self.instance = instance = answer.instance
        self._scenes = (
            FixedScenes(instance, self.table)
            if isinstance(instance, FixedInstance)
            else SequenceScenes(instance, self.table)
        )
        self._scene: tuple[Schedule, Display, Scene] | None = None
        self._takers: tuple[Schedule, Takers] | None = None
        self.asked: Data = {}

    def is_for(self, answer: Answer) -> bool:
        return self._solved is answer.request.instance and self.table is answer.table

    @cached_property
    def columns(self) -> JobColumns:
        return JobColumns(self.instance, self.table)

    def scene(self, schedule: Schedule, display: Display) -> Scene:
        if not self._scenes.depends_on_time(schedule, display):
            display = replace(display, time_range=None)
        if not (self._scene and self._scene[0] is schedule and self._scene[1] == display):
            self._scene = schedule, display, self._scenes.scene(schedule, display)
        return self._scene[2]

    def choices(self, plan: EditedPlan, job: str, source: Unit | None) -> Choices:
        assert isinstance(self.instance, FixedInstance)
        if not (self._takers and self._takers[0] is plan.schedule):
            self._takers = plan.schedule, Takers(self.instance, plan)
        return self._takers[1].of(job, source)

    def values(self, column: str) -> Part:
        """Each value of the column, with how many jobs have it."""
        counts = Counter(self.columns[column])
        values = [[value, counts[value]] for value in sorted(counts, key=naturally)]
        return Part.of({"column": column, "values": values})


def drawing_of(answer: Answer) -> Drawing:
    known: Drawing | None = st.session_state.get("drawing")
    if not (known and known.is_for(answer)):
        known = st.session_state["drawing"] = Drawing(answer)
    return known
