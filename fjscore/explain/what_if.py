"""Solve again with some jobs pinned, required or excluded, staying close to the plan before."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from fjscore.check import check
from fjscore.explain.budget import Budget
from fjscore.explain.conflict import Conflict
from fjscore.explain.overrides import (
    Override,
    are_met,
    check_overrides,
    excluded_by,
    without_excluded,
)
from fjscore.explain.replanning.request import Request
from fjscore.explain.replanning.search import replan
from fjscore.model import FixedInstance, Instance, Result, Schedule, Trace


class WhatIf(NamedTuple):
    """``result`` is for the instance without its excluded jobs, under the other overrides.

    If it is infeasible, ``conflict`` says why.
    """

    overrides: tuple[Override, ...]
    result: Result
    conflict: Conflict | None = None


def what_if(
    instance: Instance, before: Result, overrides: Sequence[Override], budget: Budget
) -> WhatIf:
    """``before`` is a result for the instance as it stands."""
    check_overrides(instance, overrides)
    overrides, rest = tuple(overrides), without_excluded(instance, overrides)
    if not isinstance(rest, FixedInstance):
        return WhatIf(overrides, _sequenced(rest, before, overrides, budget))
    # Overrides only narrow the choice, except that a tactical problem loses its excluded jobs.
    # With places, that may make it dearer as well as cheaper.
    is_narrower = rest.maximise or rest is instance
    if is_narrower and before.status == "optimal" and are_met(overrides, before.schedule):
        return WhatIf(overrides, replace(before, trace=Trace()))
    asked = tuple(override for override in overrides if override.kind != "exclude")
    request = Request(rest, before.schedule, asked, rest.preference)
    return WhatIf(overrides, *replan(request, before, budget, is_narrower))


def _sequenced(
    instance: Instance, before: Result, overrides: Sequence[Override], budget: Budget
) -> Result:
    """If the other jobs can keep their times at no loss, they do."""
    solved, excluded = replace(budget.solve(instance), trace=Trace()), excluded_by(overrides)
    kept = Schedule.of(row for row in before.schedule if row.job not in excluded)
    as_good = check(instance, kept) == (solved.objective, (), solved.objective_name)
    return replace(solved, schedule=kept) if as_good else solved
