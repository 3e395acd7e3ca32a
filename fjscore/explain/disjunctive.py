"""A schedule read as a disjunctive graph, and its critical path. This is data for display."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

from fjscore.model import JobShopInstance, OneMachineInstance, Row

ShopInstance = JobShopInstance | OneMachineInstance
Arcs = tuple[tuple[int, int], ...]


class Step(NamedTuple):
    row: Row
    number: int  # in its job's route, from 0


class DisjunctiveGraph(NamedTuple):
    """Arcs, edges and the path refer to places in ``steps``, which go job by job."""

    steps: tuple[Step, ...]
    job_arcs: Arcs  # along a route; on one machine, the precedences
    machine_arcs: Arcs  # between neighbours on a sequenced machine
    open_edges: Arcs  # between any two jobs' operations on a machine not yet sequenced
    critical: tuple[int, ...]


def critical_path(
    instance: ShopInstance, rows: Iterable[Row], sequenced: Collection[str] | None = None
) -> tuple[Row, ...]:
    """The chain of operations that sets the objective, each held up by the one before it.

    It ends at the latest job if one is late, and otherwise at the makespan. It begins at a
    release, and has gaps where it waits out a delay or a downtime.
    """
    links = _Links(instance, rows, sequenced)
    return tuple(links.steps[place].row for place in links.critical())


def disjunctive_graph(
    instance: ShopInstance, rows: Iterable[Row], sequenced: Collection[str] | None = None
) -> DisjunctiveGraph:
    """The graph of a whole schedule, or of a stage at which only some machines are sequenced."""
    links = _Links(instance, rows, sequenced)
    steps = links.steps
    open_edges = (
        (one, other)
        for queue in links.open_queues
        for one, other in combinations(sorted(queue), 2)
        if steps[one].row.job != steps[other].row.job
    )
    job_arcs = tuple(dict.fromkeys((before, after) for before, after, _ in links.job_arcs))
    return DisjunctiveGraph(
        steps, job_arcs, links.machine_arcs, tuple(open_edges), links.critical()
    )


class _Links:
    def __init__(
        self, instance: ShopInstance, rows: Iterable[Row], sequenced: Collection[str] | None
    ) -> None:
        routes = defaultdict(list)
        for row in sorted(rows, key=lambda row: (row.start, row.end)):
            routes[row.job].append(row)
        self._jobs = {job.id: job for job in instance.jobs}
        self.steps = tuple(
            Step(row, number) for job in self._jobs for number, row in enumerate(routes[job])
        )
        self._last = {step.row.job: place for place, step in enumerate(self.steps)}
        self.job_arcs = list(self._job_arcs(instance))
        queues = defaultdict(list)
        for place, (row, _) in sorted(enumerate(self.steps), key=lambda item: item[1].row.start):
            if row.end > row.start:
                queues[row.machine].append(place)
        fixed = [sequenced is None or machine in sequenced for machine in queues]
        by_state = list(zip(queues.values(), fixed, strict=True))
        self.open_queues = [queue for queue, done in by_state if not done]
        self.machine_arcs = tuple(a for queue, done in by_state if done for a in pairwise(queue))

    def _job_arcs(self, instance: ShopInstance) -> Iterator[tuple[int, int, int]]:
        if isinstance(instance, JobShopInstance):
            yield from ((k - 1, k, 0) for k, step in enumerate(self.steps) if step.number)
            return
        for before, after, delay in instance.precedences:
            if before in self._last and after in self._last:
                yield self._last[before], self._last[after], delay

    def critical(self) -> tuple[int, ...]:
        steps = self.steps
        if not steps:
            return ()
        # By step: when its most binding predecessor lets it start. Ties go to the machine.
        held: dict[int, tuple[int, int]] = {}
        for before, after, delay in [*self.job_arcs, *((*arc, 0) for arc in self.machine_arcs)]:
            ready = steps[before].row.end + delay
            if ready >= held.get(after, (self._jobs[steps[after].row.job].release,))[0]:
                held[after] = ready, before
        path = [max(self._last.values(), key=self._tardiness_and_makespan)]
        while path[-1] in held:
            path.append(held[path[-1]][1])
        return tuple(reversed(path))

    def _tardiness_and_makespan(self, place: int) -> tuple[int, int]:
        row = self.steps[place].row
        job = self._jobs[row.job]
        late = 0 if job.deadline is None else max(0, row.end - job.deadline)
        return late, row.end + getattr(job, "tail", 0)
