"""The plan that a GTFS feed's own block_id gives, to set beside ours."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np

from fjscore.check import check
from fjscore.explain.describe import counted
from fjscore.explain.duties import duties_of, machines_by_id
from fjscore.formats.schedules.blocks import blocks_in, schedule_of_blocks
from fjscore.formats.schedules.schedule_table import Claim
from fjscore.formats.source_table import SourceTable
from fjscore.model import FixedInstance, Instance, Jobs, Schedule
from fjscore.rules.itinerary import Itinerary


class Fleet(NamedTuple):
    """A vehicle is out from its first trip's start to its last trip's end."""

    trips: int
    vehicles: int
    most_out: int
    travel: int

    @classmethod
    def of(cls, instance: FixedInstance, schedule: Schedule) -> Self:
        duties, types = duties_of(instance, schedule), machines_by_id(instance)
        begins = np.sort([jobs[0].start for jobs in duties.values()])
        ends = np.sort([max(job.end for job in jobs) for jobs in duties.values()])
        out = np.arange(1, len(duties) + 1) - np.searchsorted(ends, begins, side="right")
        travel = sum(Itinerary(instance, types[m], jobs).travel for (m, _), jobs in duties.items())
        return cls(len(set(schedule.job)), len(duties), int(out.max(initial=0)), travel)


class AgencyPlan(NamedTuple):
    """``instance`` has only the trips that are in a block, so ``claim`` can be checked on it."""

    instance: FixedInstance
    claim: Claim
    fleet: Fleet
    without_block: int


def agency_plan(instance: Instance, table: SourceTable | None) -> AgencyPlan | None:
    """None unless the instance came from a feed, and some of its trips have a block."""
    if not (isinstance(instance, FixedInstance) and (blocks := blocks_in(table))):
        return None
    schedule, names = schedule_of_blocks(instance, blocks)
    if not len(schedule):
        return None
    covered, claim = _only(instance, blocks), Claim(schedule, None, names)
    return AgencyPlan(
        covered, claim, Fleet.of(covered, schedule), len(instance.jobs) - len(schedule)
    )


def beside(plan: AgencyPlan, instance: FixedInstance, ours: Schedule | None = None) -> str:
    """A block need not be a vehicle's whole day, so the fair figure is the most out at once."""
    own, length = plan.fleet, instance.time_scale.length
    sentences = [
        f"The feed has {counted(own.vehicles, 'block')} of its own, at most {own.most_out:,} out "
        f"at once, with {length(own.travel)} of empty running inside them."
    ]
    if plan.without_block:
        sentences.append(f"They cover only {own.trips:,} of the {len(instance.jobs):,} trips.")
    if faults := len(check(plan.instance, plan.claim.schedule).violations):
        sentences.append(
            f"By the rules used here they have {counted(faults, 'fault')}, which checking the "
            "column block_id lists."
        )
    if ours is not None and len(ours):
        mine = Fleet.of(instance, ours)
        sentences.append(
            f"This plan has {counted(mine.vehicles, 'vehicle')}, at most {mine.most_out:,} out at "
            f"once, with {length(mine.travel)}."
        )
    return " ".join(sentences)


def _only(instance: FixedInstance, jobs: Collection[str]) -> FixedInstance:
    return replace(instance, jobs=Jobs.of(job for job in instance.jobs if job.id in jobs))
