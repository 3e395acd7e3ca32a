"""Beat the solver: a student builds a schedule click by click, and the validator judges it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from itertools import groupby

from fjscore.charts.drawing.chart import Chart
from fjscore.charts.schedules.schedule import schedule_chart
from fjscore.check import check
from fjscore.explain.describe import counted, number
from fjscore.lessons.lesson import Frame
from fjscore.lessons.pictures import gantt, jobs_by_id
from fjscore.lessons.tables import MACHINE
from fjscore.model import (
    EarlyTardyInstance,
    FixedInstance,
    Instance,
    JobShopInstance,
    Result,
    Row,
    Schedule,
)
from fjscore.model.shop import MAKESPAN, MAX_TARDINESS


class Game(ABC):
    """``best`` is a proved optimum. ``rows`` break no rule, though they may be unfinished."""

    how: str

    def __init__(self, instance: Instance, best: Result) -> None:
        self.instance, self.best = instance, best
        self.rows: tuple[Row, ...] = ()
        self.history: list[tuple[Row, ...]] = []
        self.said, self.refused = self.how, False
        self.marked: tuple[str, ...] = ()

    @abstractmethod
    def click(self, job: str, unit: int = 0) -> None:
        """``unit`` is the machine chosen for a fixed job; 0 means the first that has room."""

    @abstractmethod
    def advice(self) -> tuple[str, int, str]:
        """The next click on a way to ``best``: its job, its unit, and that in words."""

    @abstractmethod
    def _charts(self, schedule: Schedule) -> Sequence[Chart]: ...

    @property
    def finished(self) -> bool:
        return check(self.instance, Schedule.of(self.rows)).valid

    @property
    def won(self) -> bool:
        verdict = check(self.instance, Schedule.of(self.rows))
        best = self.best.objective_name, self.best.objective
        return verdict.valid and (verdict.objective_name, verdict.objective) == best

    def hint(self) -> None:
        job, _, words = self.advice()
        self._say(f"Hint: {words}", (job,))

    def undo(self) -> None:
        self.rows = self.history.pop()
        self._say("Your last move is undone.")

    def restart(self) -> None:
        self._move((), self.how)

    def give_up(self) -> None:
        rows = sorted(self.best.schedule, key=lambda row: row.start)
        self._move(rows, "")
        self._say("This is the solver's schedule. Undo brings yours back.")

    def frame(self) -> Frame:
        schedule = Schedule.of(self.rows)
        objective, _, name = check(self.instance, schedule)
        if name == MAKESPAN:  # the validator counts only the jobs that are finished
            objective = max((row.end for row in self.rows), default=0)
        figures = {
            f"Yours: {self._measure(name)}": number(objective),
            f"Optimum: {self._measure(self.best.objective_name)}": number(self.best.objective),
        }
        return Frame(self.said, 0, schedule, self._charts(schedule), figures)

    def _measure(self, objective_name: str) -> str:
        if self.instance.problem == "tactical":
            return "machines"
        if isinstance(self.instance, FixedInstance) and (self.instance.jobs.weight == 1).all():
            return "jobs"
        return "lateness" if objective_name == MAX_TARDINESS else objective_name

    def _move(self, rows: Sequence[Row], words: str, job: str = "") -> None:
        self.history, self.rows = [*self.history[-200:], self.rows], tuple(rows)
        if self.won:
            words += " That matches the optimum. Nobody can beat it: the solver has a proof."
        elif self.finished and not self.instance.maximise:
            words += " Every job is placed, but the solver does better."
        self._say(words, (job,) if job else ())

    def _say(self, words: str, marked: tuple[str, ...] = (), refused: bool = False) -> None:
        self.said, self.marked, self.refused = words, marked, refused


class FixedGame(Game):
    instance: FixedInstance
    how = "Click a job to put it on a machine, and click it again to take it off."

    @property
    def machines(self) -> int:
        """Where there may be any number, one more than the optimum or than those in use."""
        in_use = max((row.unit for row in (*self.rows, *self.best.schedule)), default=0)
        return self.instance.count_of(self.instance.machines[0]) or in_use + 1

    def click(self, job: str, unit: int = 0) -> None:
        if any(row.job == job for row in self.rows):
            self._move([row for row in self.rows if row.job != job], f"{job} is taken off.", job)
            return
        own, faults = jobs_by_id(self.instance)[job], []
        for tried in [unit] if unit else range(1, self.machines + 1):
            rows = (*self.rows, Row(job, MACHINE, tried, own.start, own.end))
            violations = check(self.instance, Schedule.of(rows)).violations
            if not (broken := [fault for fault in violations if fault.rule != "unserved_job"]):
                self._move(rows, f"{job} goes on machine {tried}.", job)
                return
            faults.append(broken[0])
        reasons = " ".join(fault.message for fault in faults)
        reasons = reasons.replace(f"{MACHINE!r} unit", MACHINE).replace(" has a ", " would have a ")
        marked = tuple(name for fault in faults for name in fault.jobs)
        self._say(f"{job} does not fit. {reasons}", marked, refused=True)

    def advice(self) -> tuple[str, int, str]:
        """Machines are alike, so each of the student's is matched with one of the solver's."""
        wanted = {row.job: row.unit for row in self.best.schedule}
        mine: dict[int, int] = {}  # by the solver's unit
        for row in self.rows:
            if row.job in wanted and row.unit not in mine.values():
                mine.setdefault(wanted[row.job], row.unit)
            if row.job not in wanted:
                return row.job, 0, f"one best schedule does without {row.job}. Take it off."
            if mine.get(wanted[row.job]) != row.unit:
                return row.job, 0, f"one best schedule has {row.job} elsewhere. Take it off."
        placed = {row.job for row in self.rows}
        job = min((row for row in self.best.schedule if row.job not in placed), key=_start).job
        unit = mine.get(wanted[job]) or min(set(range(1, len(mine) + 2)) - set(mine.values()))
        return job, unit, f"you are on the way to an optimum. Put {job} on machine {unit}."

    def _charts(self, schedule: Schedule) -> Sequence[Chart]:
        marked_as = "Break a rule" if self.refused else "In question"
        lanes = self.machines
        return [
            gantt(self.instance, schedule, marked=self.marked, marked_as=marked_as, machines=lanes)
        ]


class SequenceGame(Game):
    """Each click starts a job's next operation as early as it can follow those placed."""

    instance: EarlyTardyInstance | JobShopInstance
    how = "Click a job to run its next piece of work, as early as possible after what is placed."

    def click(self, job: str, unit: int = 0) -> None:
        route = [row for row in sorted(self.best.schedule, key=_start) if row.job == job]
        done = sum(row.job == job for row in self.rows)
        if done == len(route):
            self._say(f"{job} is finished already. Undo takes moves back.", (job,), refused=True)
            return
        step = route[done]
        ends = (row.end for row in self.rows if row.job == job or row.machine == step.machine)
        start = max(ends, default=0)
        row = step._replace(start=start, end=start + step.end - step.start)
        words = f"{job} runs from {row.start} to {row.end}"
        if isinstance(self.instance, JobShopInstance):
            deadline = next(own.deadline for own in self.instance.jobs if own.id == job)
            late = deadline is not None and row.end > deadline
            words += f" on {row.machine}" + f", past its deadline of {deadline}" * late
        self._move((*self.rows, row), f"{words}.", job)

    def advice(self) -> tuple[str, int, str]:
        by_machine = sorted(self.best.schedule, key=lambda row: (row.machine, row.start))
        queues = {m: list(rows) for m, rows in groupby(by_machine, key=lambda row: row.machine)}
        for done, row in enumerate(self.rows):
            if queues[row.machine].pop(0).job != row.job:
                back = counted(len(self.rows) - done, "move")
                return row.job, 0, f"the solver's schedule runs {row.job} later. Undo {back}."
        job = min((queue[0] for queue in queues.values() if queue), key=_start).job
        return job, 0, f"you are on the way to an optimum. Click {job} next."

    def _charts(self, schedule: Schedule) -> Sequence[Chart]:
        marked, whole = dict.fromkeys(self.marked, ""), self.best.schedule
        as_listed = Schedule.of(
            Row(job.id, whole.machine[0], 0, 0, 1) for job in self.instance.jobs
        )
        shop = isinstance(self.instance, JobShopInstance)
        return [
            schedule_chart(
                self.instance, schedule, marked=marked, marked_as="In question", by_job=by_job,
                alongside=(whole if shop else as_listed,), critical=(),
            )
            for by_job in ((True, False) if shop else (False,))
        ]  # fmt: skip


def _start(row: Row) -> int:
    return row.start


def game_for(instance: Instance, best: Result) -> Game:
    return (FixedGame if isinstance(instance, FixedInstance) else SequenceGame)(instance, best)
