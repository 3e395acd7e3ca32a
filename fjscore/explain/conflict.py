"""A small set of jobs and rules that cannot hold together.

This is a deletion filter: take away jobs, in ever smaller batches, then pins, then rules, and keep
each removal after which the rest is still proved impossible. So the set is a true conflict whenever
time runs out, and if it does not, nothing more can be taken away.

Each removal must only relax, or what is left would not explain the whole. So with places, a job
that is taken away is no longer required, but may still be served to carry a machine.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from fjscore.explain.budget import Budget
from fjscore.explain.duties import DutyRules, by_start
from fjscore.explain.overrides import Override, job_ids, required_by, with_jobs
from fjscore.explain.peak import busiest
from fjscore.explain.serving import serve, serving_all
from fjscore.model import (
    FixedInstance,
    Instance,
    JobShopInstance,
    OneMachineInstance,
    Progress,
    Result,
)
from fjscore.model.shop import MAKESPAN, MAX_TARDINESS
from fjscore.rules import RULES, needs, rules_of, travel, with_only

SHARE_OF_A_TEST = 0.1  # of the whole budget, so that one hard test does not use it up

Item = TypeVar("Item")
DeadlineInstance = JobShopInstance | OneMachineInstance


class Conflict(NamedTuple):
    """It is proved that no plan serves all these jobs under these rules and pins.

    If it is ``minimal``, they can be as soon as any one job, rule or pin is taken away.
    """

    jobs: tuple[str, ...]
    rules: tuple[str, ...]
    pins: tuple[Override, ...] = ()
    minimal: bool = False


def is_impossible(result: Result | Progress) -> bool:
    """Whether it is proved that no schedule meets every rule, deadlines included."""
    if result.objective_name == MAX_TARDINESS:
        return result.bound is not None and result.bound > 0
    return isinstance(result, Result) and result.status == "infeasible"


def find_conflict(instance: Instance, result: Result, budget: Budget) -> Conflict | None:
    """None unless the result proves the instance impossible."""
    if is_impossible(result) and isinstance(instance, FixedInstance):
        return fixed_conflict(instance, (), budget)
    if is_impossible(result) and isinstance(instance, DeadlineInstance):
        return _shop_conflict(instance, budget)
    return None


class _Filter:
    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.minimal = True

    def fails(self, instance: Instance) -> bool | None:
        """None if the time did not suffice to tell."""
        result = self.budget.solve(instance, self.budget.seconds * SHARE_OF_A_TEST, _is_settled)
        if is_impossible(result):
            return True
        on_time = result.objective is not None and result.objective_name != MAX_TARDINESS
        return False if on_time else None

    def needed(self, items: list[Item], fails: Callable[[list[Item]], bool | None]) -> list[Item]:
        batch = len(items)
        while batch:
            batch, at = (batch + 1) // 2, 0
            while at < len(items):
                if not self.budget.left:
                    self.minimal = False
                    return items
                rest = items[:at] + items[at + batch :]
                if verdict := fails(rest):
                    items = rest
                else:
                    self.minimal &= batch > 1 or verdict is not None
                    at += batch
            batch = 0 if batch == 1 else batch
        return items


def _is_settled(progress: Progress) -> bool:
    on_time = progress.objective_name == MAKESPAN and progress.incumbent is not None
    return on_time or is_impossible(progress)


def fixed_conflict(
    instance: FixedInstance, overrides: Sequence[Override], budget: Budget
) -> Conflict:
    """For an instance that is proved to have no plan with these pins and required jobs."""
    whole, sieve = serving_all(instance), _Filter(budget)
    pins = [override for override in overrides if override.kind == "pin"]
    rules = [rule for rule in RULES if rule in rules_of(whole)]
    required = required_by(overrides) if instance.maximise else set(job_ids(instance))
    everything = [job.id for job in sorted(whole.jobs, key=by_start) if job.id in required]

    def fails(jobs: list[str], pins: list[Override], rules: list[str]) -> bool | None:
        if not jobs:
            return False
        share = budget.share(budget.seconds * SHARE_OF_A_TEST)
        found = serve(with_only(whole, set(rules)), jobs, _on(jobs, pins), share)
        return found.impossible or (None if found.plan is None else False)

    suspects = _suspects(with_jobs(whole, everything))
    jobs = next((few for few in suspects if fails(few, pins, rules)), everything)
    if whole.has_places:  # every test is much quicker without
        placeless = with_only(whole, set(rules) - {travel.RULE.name})
        if fails(
            jobs, pins, fewer_rules := [rule for rule in rules if rule in rules_of(placeless)]
        ):
            whole, rules = placeless, fewer_rules
    if not whole.has_places:
        whole = with_jobs(whole, jobs)
    jobs = sieve.needed(jobs, lambda fewer: fails(fewer, pins, rules))
    pins = sieve.needed(_on(jobs, pins), lambda fewer: fails(jobs, fewer, rules))
    # A job that needs fewer machines also carries fewer, so dropping that rule need not relax.
    # It goes last: it is then left unsaid only if the jobs clash both with it and without.
    last = [rule for rule in rules if rule == needs.RULE.name]
    rules = [rule for rule in rules if rule not in last]
    rules = sieve.needed(rules, lambda fewer: fails(jobs, pins, fewer + last))
    rules += sieve.needed(last, lambda fewer: fails(jobs, pins, rules + fewer))
    return Conflict(tuple(jobs), tuple(rules), tuple(pins), sieve.minimal)


def _on(jobs: list[str], pins: list[Override]) -> list[Override]:
    wanted = set(jobs)
    return [pin for pin in pins if pin.job in wanted]


def _suspects(instance: FixedInstance) -> list[list[str]]:
    """The plainest conflicts: a job that no machine takes, and more jobs at once than machines."""
    machines = [machine for machine in instance.machines if machine.count != 0]
    rules = DutyRules(instance)
    homeless = (job.id for job in instance.jobs if all(rules.bar(m, job) for m in machines))
    suspects = [[job]] if (job := next(homeless, None)) else []
    peak, stock = busiest(instance), sum(machine.count or 0 for machine in machines)
    if peak and peak.machines > stock and all(machine.count for machine in machines):
        suspects.append(list(peak.jobs[: stock + 1]))
    return suspects


def _shop_conflict(instance: DeadlineInstance, budget: Budget) -> Conflict:
    sieve, rules = _Filter(budget), ["release", "downtime", "precedence"]

    def fails(jobs: list[str], rules: list[str]) -> bool | None:
        return bool(jobs) and sieve.fails(_shop_with_only(with_jobs(instance, jobs), rules))

    jobs = sieve.needed(job_ids(instance), lambda fewer: fails(fewer, rules))
    part = with_jobs(instance, jobs)
    rules = [rule for rule in rules if _shop_with_only(part, list({*rules} - {rule})) != part]
    rules = sieve.needed(rules, lambda fewer: fails(jobs, fewer))
    return Conflict(tuple(jobs), ("deadline", *rules), (), sieve.minimal)


def _shop_with_only(shop: DeadlineInstance, rules: list[str]) -> DeadlineInstance:
    if "release" not in rules:
        shop = replace(shop, jobs=tuple(job._replace(release=0) for job in shop.jobs))  # type: ignore[arg-type]
    if isinstance(shop, OneMachineInstance):
        links = shop.precedences if "precedence" in rules else ()
        closed = shop.unavailable if "downtime" in rules else ()
        return replace(shop, precedences=links, unavailable=closed)
    if "downtime" not in rules:
        return replace(shop, machines=tuple(m._replace(unavailable=()) for m in shop.machines))
    return shop
