"""Whether some jobs can all be served, at any cost.

Without places that is a question about those jobs alone. With places, another job may carry a
machine to where no leg would get it in time, so the others stay on offer.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fjscore.explain.budget import Budget
from fjscore.explain.duties import has_leg_costs
from fjscore.explain.overrides import Override, with_jobs
from fjscore.explain.pinning import Pinning
from fjscore.model import FixedInstance, Job, Jobs, Progress, Schedule


class Serving(NamedTuple):
    """A plan, or the proof that there is none, or neither if the time did not suffice."""

    plan: Schedule | None = None
    impossible: bool = False


def serving_all(instance: FixedInstance) -> FixedInstance:
    """Machines and legs are free here, so the first schedule ends the search."""
    jobs, travel = instance.jobs, instance.travel
    if jobs.weights:
        jobs = Jobs.of(job._replace(eligible=_listed(job), weights=None) for job in jobs)
    if has_leg_costs(instance):
        travel = tuple(leg._replace(cost=0) for leg in travel)
    machines = tuple(replace(m, count=instance.count_of(m), cost=0) for m in instance.machines)
    return replace(
        instance, problem="tactical", jobs=jobs, machines=machines, travel=travel, prefer=None
    )


def _listed(job: Job) -> tuple[str, ...] | None:
    if job.weights is None:
        return job.eligible
    return tuple(name for name in job.weights if job.eligible is None or name in job.eligible)


def serve(
    instance: FixedInstance,
    required: Collection[str],
    pins: Sequence[Override],
    budget: Budget,
) -> Serving:
    """``instance`` is from ``serving_all``. The pins are on required jobs."""
    alone = Pinning(with_jobs(instance, required), pins)
    others = _possible_carriers(instance, required)
    result = budget.solve(alone.instance, budget.left / (2 if others else 1), _has_plan)
    if result.objective is not None:
        return Serving(alone.restored(result.schedule))
    if not others:
        return Serving(impossible=result.status == "infeasible")
    pinning = Pinning(with_jobs(instance, {*required, *others}), pins)
    wanted = {*required, *pinning.copies}

    def is_settled(progress: Progress) -> bool:
        return progress.incumbent == len(wanted) or _is_below(progress.bound, len(wanted))

    result = budget.solve(_counting(pinning.instance, wanted), enough=is_settled)
    if result.objective == len(wanted):
        return Serving(pinning.restored(result.schedule))
    return Serving(impossible=_is_below(result.bound, len(wanted)))


def _has_plan(progress: Progress) -> bool:
    return progress.incumbent is not None


def _is_below(bound: float | None, count: int) -> bool:
    return bound is not None and bound < count


def _possible_carriers(instance: FixedInstance, required: Collection[str]) -> list[str]:
    if not (instance.has_places and required):
        return []
    jobs, wanted = instance.jobs, set(required)
    is_required = np.array([name in wanted for name in jobs.id.tolist()])
    is_carrier = ~is_required
    if all(machine.base is None for machine in instance.machines):
        # A duty with no base is still one without its first jobs, or its last.
        first, last = jobs.start[is_required].min(), jobs.end[is_required].max()
        is_carrier &= (jobs.start >= first) & (jobs.end <= last)
    return list(jobs.id[is_carrier].tolist())


def _counting(instance: FixedInstance, wanted: set[str]) -> FixedInstance:
    """The operational instance whose value is the number of wanted jobs that are served."""
    jobs = instance.jobs
    plenty = sum(jobs.needs or ()) or len(jobs)
    machines = (replace(m, count=plenty) if m.count is None else m for m in instance.machines)
    weight = np.array([name in wanted for name in jobs.id.tolist()], dtype=np.float64)
    jobs = replace(jobs, weight=weight)
    return replace(instance, problem="operational", jobs=jobs, machines=tuple(machines))
