"""Checks for the problems in which the schedule chooses the times."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction

from fjscore.check.verdict import Verdict, Violation, about
from fjscore.model import EarlyTardyInstance, JobShopInstance, OneMachineInstance, Row, Schedule
from fjscore.model.limits import Downtime
from fjscore.model.numbers import plain
from fjscore.model.shop import MAKESPAN, MAX_TARDINESS


def check_early_tardy(instance: EarlyTardyInstance, schedule: Schedule) -> Verdict:
    rows, faults = _matched(schedule, {job.id: [job.duration] for job in instance.jobs})
    faults += _machine_faults("the machine", schedule, ())
    busy_until = 0
    for row in sorted(schedule, key=_times):
        if row.start < 0:
            faults.append(about("release", row.job, "starts before time 0"))
        elif row.start > busy_until:
            faults.append(about("idle", row.job, "starts after the machine has stood idle"))
        busy_until = max(busy_until, row.end)
    time_at: Counter[float] = Counter()  # by rate
    for job in instance.jobs:
        for row in rows.get(job.id, ()):
            rate = job.tardy_cost if row.end > job.due else job.early_cost
            time_at[rate] += abs(row.end - job.due)
    cost = sum(Fraction(str(rate)) * time for rate, time in time_at.items())
    return Verdict(plain(float(cost)), tuple(faults), instance.objective_name)


def check_one_machine(instance: OneMachineInstance, schedule: Schedule) -> Verdict:
    rows, faults = _matched(schedule, {job.id: [job.duration] for job in instance.jobs})
    faults += _machine_faults("the machine", schedule, instance.unavailable)
    placed = [(job, row) for job in instance.jobs for row in rows.get(job.id, ())]
    faults += [_too_early(job.id) for job, row in placed if row.start < job.release]
    for before, after, delay in instance.precedences:
        if before in rows and after in rows and rows[after][0].start < rows[before][0].end + delay:
            wait = f"{instance.time_scale.length(delay)} after " if delay else ""
            message = f"Job {after!r} must not start until {wait}{before!r} ends."
            faults.append(Violation("precedence", message, (before, after)))
    return _shop_verdict([(row.end, job.tail, job.deadline) for job, row in placed], faults)


def check_job_shop(instance: JobShopInstance, schedule: Schedule) -> Verdict:
    """A job's rows, in time order, are its operations."""
    durations = {job.id: [step.duration for step in job.operations] for job in instance.jobs}
    rows, faults = _matched(schedule, durations)
    on_machine = defaultdict(list)
    for row in schedule:
        on_machine[row.machine].append(row)
    for machine in instance.machines:
        faults += _machine_faults(repr(machine.id), on_machine[machine.id], machine.unavailable)
    placed = [job for job in instance.jobs if job.id in rows]
    for job in placed:
        own = rows[job.id]
        if own[0].start < job.release:
            faults.append(_too_early(job.id))
        for number, (step, row) in enumerate(zip(job.operations, own, strict=True), 1):
            if row.machine != step.machine:
                fault = f"needs {step.machine!r}, not {row.machine!r}, for operation {number}"
                faults.append(about("route", job.id, fault))
            if number > 1 and row.start < own[number - 2].end:
                fault = f"starts operation {number} before the one before it ends"
                faults.append(about("precedence", job.id, fault))
    return _shop_verdict([(rows[job.id][-1].end, 0, job.deadline) for job in placed], faults)


def _times(row: Row) -> tuple[int, int]:
    return row.start, row.end


def _too_early(job: str) -> Violation:
    return about("release", job, "starts before its release")


def _matched(
    schedule: Schedule, durations: Mapping[str, list[int]]
) -> tuple[dict[str, list[Row]], list[Violation]]:
    """The rows, in time order, of each job that has the right number of them."""
    rows = defaultdict(list)
    for row in sorted(schedule, key=_times):
        rows[row.job].append(row)
    faults = [about("unknown_job", j, "is not in the instance") for j in rows if j not in durations]
    matched = {}
    for job, needed in durations.items():
        if len(rows[job]) < len(needed):
            faults.append(about("unserved_job", job, "is not scheduled in full"))
        elif len(rows[job]) > len(needed):
            faults.append(about("repeated_job", job, "is scheduled more than once"))
        else:
            matched[job] = rows[job]
            if [row.end - row.start for row in rows[job]] != needed:
                faults.append(about("duration", job, "does not run for as long as it takes"))
    return matched, faults


def _machine_faults(machine: str, rows: Iterable[Row], downtime: Downtime) -> Iterator[Violation]:
    last: Row | None = None
    ahead = sorted(((begin, end) for begin, end in downtime if begin < end), reverse=True)
    for row in sorted((row for row in rows if row.end > row.start), key=_times):
        if last and row.start < last.end:
            message = f"Jobs {last.job!r} and {row.job!r} overlap on {machine}."
            yield Violation("overlap", message, (last.job, row.job))
        while ahead and ahead[-1][1] <= row.start:
            ahead.pop()
        if ahead and ahead[-1][0] < row.end:
            yield about("availability", row.job, f"runs while {machine} is unavailable")
        if last is None or row.end > last.end:
            last = row


def _shop_verdict(ends: list[tuple[int, int, int | None]], faults: list[Violation]) -> Verdict:
    """From each job's (end, tail, deadline)."""
    late = max((end - deadline for end, _, deadline in ends if deadline is not None), default=0)
    if late > 0:
        return Verdict(late, tuple(faults), MAX_TARDINESS)
    return Verdict(max((end + tail for end, tail, _ in ends), default=0), tuple(faults), MAKESPAN)
