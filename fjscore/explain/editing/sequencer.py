"""The order of work on each machine, in the problems where the schedule chooses the times."""

from collections.abc import Collection
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from fjscore.explain.editing.plan import Operation
from fjscore.model import (
    EarlyTardyInstance,
    InputError,
    JobShopInstance,
    OneMachineInstance,
    Row,
    Schedule,
)
from fjscore.model.limits import Downtime

SequencingInstance = EarlyTardyInstance | OneMachineInstance | JobShopInstance
Orders = dict[str, list[Operation]]  # by machine; work of no duration needs none, and is left out


class Work(NamedTuple):
    machine: str
    duration: int
    release: int
    after: list[tuple[Operation, int]]  # what must end first, and the delay after that


class Timed(NamedTuple):
    """``orders`` differ from those asked for where an operation had to let others pass."""

    schedule: Schedule
    orders: Orders


class Sequencer:
    """Turns a schedule into orders, and orders into the schedule that starts all work earliest."""

    def __init__(self, instance: SequencingInstance, schedule: Schedule) -> None:
        only_machine = schedule.machine[0] if len(schedule) else ""
        self.work = _work_of(instance, only_machine)
        self._downtime = _downtime_of(instance, only_machine)
        self._instant = [own for own, work in self.work.items() if not work.duration]

    def orders_of(self, schedule: Schedule) -> Orders:
        steps, found = dict[str, int](), list[Operation]()
        for row in sorted(schedule, key=lambda row: (row.start, row.end)):
            steps[row.job] = steps.get(row.job, -1) + 1
            found.append((row.job, steps[row.job]))
        if set(found) != self.work.keys():
            raise InputError("Only a schedule with all of the work, each once, can be reordered.")
        orders: Orders = {}
        for operation in found:
            if (work := self.work[operation]).duration:
                orders.setdefault(work.machine, []).append(operation)
        return orders

    def broken_link(self, orders: Orders) -> tuple[Operation, Operation] | None:
        """A precedence or a step of a route that the orders make impossible, if there is any."""
        links = {own: {before for before, _ in work.after} for own, work in self.work.items()}
        graph = TopologicalSorter(links)
        for order in orders.values():
            for earlier, later in pairwise(order):
                graph.add(later, earlier)
        try:
            graph.prepare()
        except CycleError as error:
            return next(pair for pair in pairwise(error.args[1]) if pair[0] in links[pair[1]])
        return None

    def timed(self, orders: Orders, firm: Collection[str] = ()) -> Timed:
        """Where links are broken, a ready operation passes others; last on a ``firm`` machine."""
        queues = [order[::-1] for order in orders.values()] + [[own] for own in self._instant]
        done: Orders = {machine: [] for machine in orders}
        free, ends = dict.fromkeys(orders, 0), dict[Operation, int]()

        def is_ready(operation: Operation) -> bool:
            return all(before in ends for before, _ in self.work[operation].after)

        def run(operation: Operation) -> None:
            machine, duration, release, after = self.work[operation]
            start = max([release, *(ends[before] + delay for before, delay in after)])
            if duration:
                start = _clear(self._downtime.get(machine, ()), max(start, free[machine]), duration)
                free[machine] = start + duration
                done[machine].append(operation)
            ends[operation] = start + duration

        while (count := len(ends)) < len(self.work):
            for queue in queues:
                while queue and is_ready(queue[-1]):
                    run(queue.pop())
            if len(ends) == count:
                _, passed, at = min(
                    (self.work[operation].machine in firm, passed, at)
                    for at, queue in enumerate(queues)
                    for passed, operation in enumerate(reversed(queue))
                    if is_ready(operation)
                )
                run(queues[at].pop(-1 - passed))
        rows = (
            Row(own[0], work.machine, 0, ends[own] - work.duration, ends[own])
            for own, work in self.work.items()
        )
        return Timed(Schedule.of(sorted(rows, key=lambda row: (row.start, row.end))), done)


def _clear(downtime: Downtime, start: int, duration: int) -> int:
    """The first start from this one at which the work meets none of the sorted spells."""
    for begin, end in downtime:
        if begin >= start + duration:
            break
        start = max(start, end)
    return start


def _work_of(instance: SequencingInstance, only_machine: str) -> dict[Operation, Work]:
    if isinstance(instance, EarlyTardyInstance):
        return {(job.id, 0): Work(only_machine, job.duration, 0, []) for job in instance.jobs}
    if isinstance(instance, JobShopInstance):
        return {
            (job.id, step): Work(*own, job.release, [((job.id, step - 1), 0)] if step else [])
            for job in instance.jobs
            for step, own in enumerate(job.operations)
        }
    work = {(j.id, 0): Work(only_machine, j.duration, j.release, []) for j in instance.jobs}
    for before, after, delay in instance.precedences:
        work[after, 0].after.append(((before, 0), delay))
    return work


def _downtime_of(instance: SequencingInstance, only_machine: str) -> dict[str, Downtime]:
    spells: dict[str, Downtime] = {}
    if isinstance(instance, JobShopInstance):
        spells = {machine.id: machine.unavailable for machine in instance.machines}
    elif isinstance(instance, OneMachineInstance):
        spells = {only_machine: instance.unavailable}
    return {name: tuple(sorted(s for s in own if s[0] < s[1])) for name, own in spells.items()}
