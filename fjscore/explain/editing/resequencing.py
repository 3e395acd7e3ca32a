"""Better orders in which the locked operations keep their places.

The instances cannot state such a lock, so no solver takes it. This is a descent by insertion: move
one other operation, nearest places first, and keep each move that helps. It changes little, and
proves nothing unless it reaches the answer's bound.
"""

import time
from collections.abc import Iterator
from typing import NamedTuple

from fjscore.check import Verdict, check
from fjscore.explain.budget import Budget
from fjscore.explain.editing.plan import EditedPlan, Operation
from fjscore.explain.editing.reordering import with_moved
from fjscore.explain.editing.sequencer import Orders, Sequencer, SequencingInstance
from fjscore.model import Result, Schedule
from fjscore.model.shop import MAX_TARDINESS
from fjscore.rules import caveats_of


class _Trial(NamedTuple):
    free: Orders  # without the locked operations
    schedule: Schedule
    verdict: Verdict
    displaced: int  # places by which the locked operations miss theirs

    @property
    def score(self) -> tuple[int, bool, float]:
        return self.displaced, self.verdict.objective_name == MAX_TARDINESS, self.verdict.objective

    @property
    def guide(self) -> tuple[tuple[int, bool, float], int]:
        """Few moves change a makespan, so among equals the descent follows the sum of the ends."""
        return self.score, sum(self.schedule.end.tolist())


def resequence(
    instance: SequencingInstance, plan: EditedPlan, answer: Result, budget: Budget
) -> Result:
    began, seconds = time.monotonic(), budget.left
    descent = _Descent(instance, plan)
    bound = answer.bound

    def is_at_bound(trial: _Trial) -> bool:
        value, _, name = trial.verdict
        return not trial.displaced and (name, value) == (answer.objective_name, bound)

    def is_cut_short() -> bool:
        return budget.stop.is_set() or time.monotonic() - began >= seconds

    best = current = min(descent.starts(answer), key=lambda trial: trial.score)
    failures = 0
    while failures < descent.move_count and not (is_at_bound(best) or is_cut_short()):
        trial, failures = descent.next_to(current), failures + 1
        if trial.guide < current.guide:
            current, failures = trial, 0
            best = min(best, trial, key=lambda own: own.score)
    stopped_by = budget.stopped_by if is_cut_short() and not is_at_bound(best) else None
    budget.spent += time.monotonic() - began
    value, _, name = best.verdict
    return Result(
        "unknown" if best.displaced else "optimal" if is_at_bound(best) else "feasible",
        name,
        None if best.displaced else value,
        bound if name == answer.objective_name else None,
        answer.algorithm,
        budget.spent,
        Schedule.of() if best.displaced else best.schedule,
        stopped_by=stopped_by,
        caveats=caveats_of(instance),
    )


class _Descent:
    def __init__(self, instance: SequencingInstance, plan: EditedPlan) -> None:
        self.instance, self.sequencer = instance, Sequencer(instance, plan.schedule)
        orders, locked = self.sequencer.orders_of(plan.schedule), set(plan.locks.operations)
        if blocked := plan.blocked:
            orders = with_moved(self.sequencer, orders, blocked.operation, blocked.place)
            locked.add(blocked.operation)
        self.orders, self.locked = orders, locked
        self.places = {
            machine: places
            for machine, order in orders.items()
            if (places := [(at, own) for at, own in enumerate(order) if own in locked])
        }
        self._sizes = {machine: len(order) for machine, order in self._free(orders).items()}
        self.move_count = sum(size * (size - 1) for size in self._sizes.values())
        self._cycle = self._all_moves()

    def _free(self, orders: Orders) -> Orders:
        return {m: [own for own in order if own not in self.locked] for m, order in orders.items()}

    def starts(self, answer: Result) -> Iterator[_Trial]:
        yield (first := self._tried(self._free(self.orders)))
        if answer.objective is not None:
            yield self._tried(self._free(self.sequencer.orders_of(answer.schedule)))
        if first.displaced:
            early, late = self._linked(backward=True), self._linked(backward=False)
            yield self._tried(
                {
                    machine: sorted(order, key=lambda own: (own in late) - (own in early))
                    for machine, order in first.free.items()
                }
            )

    def _linked(self, backward: bool) -> set[Operation]:
        """All that must come before some locked operation, or after one."""
        neighbours: dict[Operation, list[Operation]] = {}
        for own, work in self.sequencer.work.items():
            for before, _ in work.after:
                one, other = (own, before) if backward else (before, own)
                neighbours.setdefault(one, []).append(other)
        found, reached = set[Operation](), set(self.locked)
        while reached := {other for own in reached for other in neighbours.get(own, ())} - found:
            found |= reached
        return found

    def _all_moves(self) -> Iterator[tuple[str, int, int]]:
        while True:
            for distance in range(1, max(self._sizes.values())):
                for machine, size in self._sizes.items():
                    for at in range(size - distance):
                        yield from ((machine, at, at + distance), (machine, at + distance, at))

    def next_to(self, trial: _Trial) -> _Trial:
        machine, source, target = next(self._cycle)
        order = list(trial.free[machine])
        order.insert(target, order.pop(source))
        return self._tried(trial.free | {machine: order})

    def _tried(self, free: Orders) -> _Trial:
        orders = {machine: list(order) for machine, order in free.items()}
        for machine, places in self.places.items():
            for at, operation in places:
                orders[machine].insert(at, operation)
        schedule, kept = self.sequencer.timed(orders, firm=self.places)
        displaced = sum(
            abs(kept[machine].index(operation) - at)
            for machine, places in self.places.items()
            for at, operation in places
        )
        return _Trial(self._free(kept), schedule, check(self.instance, schedule), displaced)
