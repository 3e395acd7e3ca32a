"""One time limit and one Stop, shared by all the solves that a question takes."""

import threading
from collections.abc import Callable

from fjscore.model import Instance, Progress, Result, Schedule
from fjscore.solve import solve

Enough = Callable[[Progress], bool]
# Solves within so many seconds, and ends early once the progress is enough.
Solver = Callable[[Instance, float, Enough], Result]

LEAST_CHARGE = 0.005  # seconds; a result's own clock leaves out the way there and back


def solve_here(instance: Instance, seconds: float, enough: Enough) -> Result:
    stop = threading.Event()

    def watch(progress: Progress) -> None:
        if enough(progress):
            stop.set()

    return solve(instance, time_limit=seconds, stop=stop, on_progress=watch)


class Budget:
    """Only solving is charged: waiting for a worker and compiling are not."""

    def __init__(
        self, seconds: float, solver: Solver = solve_here, stop: threading.Event | None = None
    ) -> None:
        self.seconds = seconds
        self.spent = 0.0
        self.solves = 0
        self.stop = stop or threading.Event()
        self._solver = solver

    @property
    def left(self) -> float:
        return 0.0 if self.stop.is_set() else max(0.0, self.seconds - self.spent)

    @property
    def stopped_by(self) -> str:
        """What to blame for a question that is left open."""
        return "stop" if self.stop.is_set() else "time_limit"

    def solve(
        self, instance: Instance, at_most: float = float("inf"), enough: Enough | None = None
    ) -> Result:
        if not self.left:
            return self.unknown(instance)
        result = self._solver(
            instance,
            min(self.left, at_most),
            lambda progress: self.stop.is_set() or bool(enough and enough(progress)),
        )
        self.spent += max(result.seconds, LEAST_CHARGE)
        self.solves += 1
        return result

    def share(self, seconds: float) -> "Budget":
        """At most so many of the seconds that are left, charged here too."""
        return Budget(min(seconds, self.left), self.solve, self.stop)

    def unknown(self, instance: Instance) -> Result:
        name, nothing = instance.objective_name, Schedule.of()
        return Result("unknown", name, None, None, "auto", 0.0, nothing, "", self.stopped_by)
