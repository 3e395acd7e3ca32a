"""The jobs of a fixed-job Gantt chart: their colours, labels and hover."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import shortened
from fjscore.charts.drawing.lanes import Lane, packed_lanes, runs_of_jobs
from fjscore.charts.drawing.sketch import BarStyle, Sketch
from fjscore.charts.schedules.activities import needs_in_words, times_in_words, way_in_words
from fjscore.charts.schedules.arrangement import Arrangement, GanttRow
from fjscore.charts.schedules.columns import Look
from fjscore.model import FixedInstance
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.model.numbers import plain

_FILTERED = BarStyle(0.7, palette.GREY, "wash", name="Filtered out", depth=1.8)


@dataclass(frozen=True)
class JobBars:
    """Jobs at most ``gap`` apart share a bar, unless they are to stand ``alone``."""

    instance: FixedInstance
    arranged: Arrangement
    gap: int | None
    alone: BoolArray
    left_out: str  # what the legend calls the jobs with no machine; if empty, as their colour

    def draw(self, sketch: Sketch, row: GanttRow, y: float, room: float) -> None:
        """A row whose jobs overlap, in a faulty schedule, is cut into strips."""
        instance, kept = self.instance, self.arranged.kept[row.jobs]
        lane = row.duty.lane if row.duty else Lane("", row.jobs)
        starts, ends = instance.jobs.start, instance.jobs.end
        if self.gap is None:
            for job in row.jobs[~kept]:
                sketch.bar(_FILTERED, starts[job] - row.shift, ends[job] - row.shift, y)
        strips = packed_lanes(instance, row.jobs[kept])
        for level, strip in enumerate(strips):
            thickness = room / len(strips)
            middle = y + (level - (len(strips) - 1) / 2) * thickness
            for run in runs_of_jobs(instance, strip, self.gap, self.alone):
                first, is_one = run[0], len(run) == 1
                sketch.bar(
                    self._style(lane, run, thickness),
                    starts[first] - row.shift,
                    ends[run[-1]] - row.shift,
                    middle,
                    self._hover(lane, run),
                    self._label(first) * is_one,
                    instance.jobs.id[first] * is_one,
                )

    @cached_property
    def _types(self) -> dict[str, tuple[int, Look]]:
        """A colour for each type of machine, if there are few. The lanes' labels say the same."""
        machines = self.instance.machines
        if not 1 < len(machines) <= len(palette.SERIES):
            return {}
        return {
            machine.id: (at, Look(shortened(machine.id, 24), palette.SERIES[at]))
            for at, machine in enumerate(machines)
        }

    def _label(self, job: int) -> str:
        return (self.arranged.labels or self.instance.jobs.id)[job]

    def _style(self, lane: Lane, run: IntArray, thickness: float) -> BarStyle:
        if colouring := self.arranged.colouring:
            durations = self.instance.jobs.end[run] - self.instance.jobs.start[run]
            at = int(np.bincount(colouring.of_job[run], durations).argmax())
            look = colouring.looks[at]
        elif lane.machine:
            usual = 0, Look("Accepted" * self.instance.maximise, palette.BLUE)
            at, look = self._types.get(lane.machine.id, usual)
        else:
            at, look = 0, Look("", palette.GREY)
        if lane.machine:
            return BarStyle(thickness, look.colour, "solid", look.pattern, look.name, 1 + at / 100)
        name = self.left_out or look.name
        return BarStyle(thickness, look.colour, "outline", look.pattern, name, 1.9 + at / 1000)

    def _hover(self, lane: Lane, run: IntArray) -> list[str]:
        instance, job = self.instance, self.instance.jobs[run[0]]
        lines = [
            job.id if len(run) == 1 else f"{len(run):,} jobs",
            times_in_words(instance, job.start, int(instance.jobs.end[run[-1]])),
            f"On {lane.label}" if lane.machine else "On no machine",
        ]
        if len(run) > 1:
            return lines
        lines.insert(2, way_in_words(instance, job.origin, job.destination))
        if (label := self._label(run[0])) != job.id:
            lines.insert(1, label)
        if job.size is not None:
            capacity = lane.machine.capacity if lane.machine else None
            within = "" if capacity is None else f" (capacity {plain(capacity):,})"
            lines.append(f"Size {plain(job.size):,}{within}")
        lines.append(needs_in_words(job))
        if instance.maximise and job.weights is None:
            lines.append(f"Weight {plain(job.weight):,}")
        elif instance.maximise and job.weights:
            here = job.weights.get(lane.machine.id) if lane.machine else None
            best = f"at best {plain(max(job.weights.values())):,}"
            lines.append(f"Weight {best}" if here is None else f"Weight {plain(here):,} ({best})")
        if job.group is not None:
            lines.append(f"Group {job.group}")
        if job.eligible is not None:
            lines.append(f"May run on {', '.join(job.eligible) or 'no machine'}")
        return [lines[0], *filter(None, lines[1:])]
