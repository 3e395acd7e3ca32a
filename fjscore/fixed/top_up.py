"""Jobs that earn too little for the search to notice are added wherever they still fit.

This is only for instances with no places, breaks or needs. Those with any round every weight up to
a whole unit, so that their search overlooks none.
"""

from bisect import bisect
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from fjscore.check import check
from fjscore.fixed.problem import job_rules
from fjscore.model import FixedInstance, Machine, Row, Schedule
from fjscore.search.monitor import Monitor


@dataclass
class _Duty:
    spans: list[tuple[int, int]] = field(default_factory=list)  # in order
    work: int = 0

    def add(self, start: int, end: int) -> None:
        self.spans.insert(bisect(self.spans, (start, end)), (start, end))
        self.work += end - start

    def has_room(self, start: int, end: int, machine: Machine, turnaround: int) -> bool:
        if not (spans := self.spans):
            return True
        place = bisect(spans, (start, end))
        spread = max(end, spans[-1][1]) - min(start, spans[0][0])
        return (
            (place == 0 or spans[place - 1][1] + turnaround <= start)
            and (place == len(spans) or end + turnaround <= spans[place][0])
            and (machine.spread_time is None or spread <= machine.spread_time)
            and (machine.working_time is None or self.work + end - start <= machine.working_time)
        )


def top_up(instance: FixedInstance, monitor: Monitor, heaviest: float) -> None:
    """Add rejected jobs up to this weight to the best schedule, the heavier ones first."""
    jobs, rows = instance.jobs, {row.job: row for row in monitor.best_schedule()}
    ids, served = jobs.id.tolist(), len(rows)
    allowed, weight = job_rules(instance)
    rejected = np.array([name not in rows for name in ids])
    entries, places = np.nonzero(allowed & rejected & (weight <= heaviest))
    duties: dict[str, dict[int, _Duty]] = defaultdict(lambda: defaultdict(_Duty))
    for row in sorted(rows.values(), key=lambda row: row.start):
        duties[row.machine][row.unit].add(row.start, row.end)
    for pair in np.argsort(-weight[entries, places], kind="stable").tolist():
        if monitor.should_stop:
            break
        machine, job = instance.machines[entries[pair]], places[pair]
        if ids[job] in rows:
            continue
        own, start, end = duties[machine.id], int(jobs.start[job]), int(jobs.end[job])
        for unit in range(1, min(len(own) + 1, instance.count_of(machine) or 0) + 1):
            if own[unit].has_room(start, end, machine, instance.turnaround):
                own[unit].add(start, end)
                rows[ids[job]] = Row(ids[job], machine.id, unit, start, end)
                break
    if len(rows) > served:
        fuller = Schedule.of(rows[name] for name in ids if name in rows)
        # The validator has the last word, so a rule that `has_room` does not know is still kept.
        if not (verdict := check(instance, fuller)).violations:
            monitor.improve(verdict.objective, lambda: fuller)
            if verdict.objective == monitor.incumbent:  # too light to show in the sum
                monitor.best_schedule = lambda: fuller
