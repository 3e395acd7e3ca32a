"""Who goes next. Owners take turns, and long runs share a fixed number of slots."""

from collections import Counter

from fjscore.model import InputError
from fjscore.workers.run import Run

MOST_WAITING = 200
MOST_WAITING_EACH = 8


class RunQueue:
    """Every run that has not ended, waiting or under way. The pool's lock guards it."""

    def __init__(self, slots: int) -> None:
        self._slots = slots
        self._runs: list[Run] = []  # as they came
        self._turn = 0

    @property
    def runs(self) -> list[Run]:
        self._runs = [run for run in self._runs if not run.done]
        return self._runs

    @property
    def waiting(self) -> list[Run]:
        """In the order in which they are due."""
        waiting = (run for run in self.runs if not run.started)
        return sorted(waiting, key=lambda run: (not run.has_slot, run.long, run.turn))

    @property
    def ready(self) -> list[Run]:
        """Those that lack only a worker."""
        return [run for run in self.waiting if run.has_slot or not run.long]

    def add(self, run: Run) -> None:
        """An owner's further runs go behind the first run of everybody else."""
        waiting = self.waiting
        if len(waiting) >= MOST_WAITING:
            raise InputError("The solver has too much to do just now. Try again in a moment.")
        own = sum(other.owner == run.owner for other in waiting)
        if run.owner is not None and own >= MOST_WAITING_EACH:
            raise InputError(f"You have {own} runs waiting. Try again when some have ended.")
        turns = [other.turn for other in self.runs if other.owner == run.owner]
        run.turn = max([self._turn, *turns]) + 1
        self._runs.append(run)

    def start(self, run: Run) -> None:
        run.started, self._turn = True, max(self._turn, run.turn)

    def fill_slots(self) -> None:
        """A free slot goes to the owner who has fewest, and then to the oldest run."""
        held = Counter(run.owner for run in self.runs if run.has_slot)
        while held.total() < self._slots:
            if not (without := [run for run in self.runs if run.long and not run.has_slot]):
                return
            chosen = min(without, key=lambda run: held[run.owner])
            chosen.has_slot = True
            held[chosen.owner] += 1
