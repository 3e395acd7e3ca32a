"""The instant at which most jobs run at once, which forces the number of machines."""

from typing import NamedTuple

import numpy as np

from fjscore.explain.describe import counted
from fjscore.formats.errors import listed
from fjscore.model import FixedInstance, Schedule
from fjscore.rules import rules_in_force


class Peak(NamedTuple):
    """The first such instant, and the jobs that then hold a machine, turnaround included."""

    instant: int
    jobs: tuple[str, ...]


def busiest(instance: FixedInstance) -> Peak | None:
    jobs = instance.jobs
    if not len(jobs):
        return None
    starts, free_at = np.sort(jobs.start), jobs.end + instance.turnaround
    busy = np.arange(1, len(jobs) + 1) - np.searchsorted(np.sort(free_at), starts, side="right")
    instant = int(starts[busy.argmax()])
    return Peak(instant, tuple(jobs.id[(jobs.start <= instant) & (instant < free_at)]))


def why_so_many(instance: FixedInstance, schedule: Schedule) -> str:
    """Why a tactical schedule uses as many machines as it does, as far as counting can tell."""
    if (peak := busiest(instance)) is None:
        return ""
    scale, crowd = instance.time_scale, len(peak.jobs)
    used = len(set(zip(schedule.machine.tolist(), schedule.unit.tolist(), strict=True)))
    pause = ", counting the pause after each" if instance.turnaround else ""
    fact = (
        f"At {scale.instant(peak.instant)}, {crowd:,} jobs run at once{pause}, so no plan can do "
        f"with fewer than {crowd:,} machines."
        if crowd > 1
        else "No two jobs run at once."
    )
    if used <= crowd:
        return fact
    work = sum((instance.jobs.end - instance.jobs.start).tolist())
    if (most := _most_work(instance)) and (needed := -(-work // most)) > crowd:
        fact += (
            f" The jobs also take {scale.length(work)} in all, and a machine can work "
            f"{scale.length(most)} at most, which calls for {counted(needed, 'machine')}."
        )
        if needed == used:
            return fact
    causes = [rule.words.concern for rule in rules_in_force(instance) if rule.words.concern]
    if len({machine.cost for machine in instance.machines}) > 1:
        causes.append("what each type costs")
    also = f", as it must also mind {listed(causes)}" if causes else ""
    return f"{fact} This plan uses {used:,}{also}."


def _most_work(instance: FixedInstance) -> int | None:
    limits = [{m.working_time, m.spread_time} - {None} for m in instance.machines]
    return max(min(limit or 0 for limit in own) for own in limits) if all(limits) else None
