"""Seeded small instances with travel, breaks, capacity and needs, and their optimum by listing
every duty. It reads the JSON format, and shares nothing with the package.
"""

import math
import random
from fractions import Fraction
from itertools import pairwise

from tests.support.instances import random_instance

REAL_RULES = ("travel", "base", "breaks", "capacity", "needs", "unavailable")


def real_instance(seed, problem=None, rules=None, earlier=None, identical=None, most_jobs=7):
    """``rules`` are among REAL_RULES and ``earlier`` among the others; None is drawn."""
    rng = random.Random(f"real {seed}")
    data = random_instance(seed, problem, earlier, identical, most_jobs)
    rules = [rule for rule in REAL_RULES if rng.random() < 0.5] if rules is None else rules
    places = "ABCD"[: rng.randint(1, 4)]
    if "travel" in rules:
        costs, share = rng.choice([[0], [0, 1, 4], [0.1, 0.35, 2]]), rng.choice([0.6, 0.9, 1])
        data["travel"] = [
            {"from": a, "to": b, "time": rng.randint(0, 3), "cost": rng.choice(costs)}
            for a in places
            for b in places
            if rng.random() < (0.15 if a == b else share)
        ]
    for job in data["jobs"]:
        if "travel" in rules:
            job.update({"from": rng.choice(places), "to": rng.choice(places)})
        if "capacity" in rules and rng.random() < 0.6:
            job["size"] = rng.randint(1, 4)
        if "needs" in rules and "weights" not in job and rng.random() < 0.3:
            job["needs"] = rng.randint(2, 3)
    longest = max(job["end"] - job["start"] for job in data["jobs"])

    def drawn():
        own = {}
        if {"travel", "base"} <= set(rules) and rng.random() < 0.8:
            own["base"] = rng.choice(places)
        if "capacity" in rules and rng.random() < 0.8:
            own["capacity"] = rng.randint(3, 5)
        if "unavailable" in rules and rng.random() < 0.6:
            own["unavailable"] = [[begin := rng.randint(0, 20), begin + rng.randint(0, 3)]]
        if "breaks" in rules:
            own["breaks"] = [
                {"length": rng.randint(0, 4)}
                | {limit: rng.randint(longest, 2 * longest + 5) for limit in limits}
                for limits in rng.sample(
                    [["working_time"], ["spread_time"], ["working_time", "spread_time"]],
                    rng.randint(1, 2),
                )
            ]
        return own

    shared = drawn()
    for machine in data["machines"]:
        machine.update(shared if identical else drawn())
    return data


def real_optimum(data):
    """The best objective, or None if the instance is infeasible."""
    return best_and_preferred(data, None)[0]


def best_and_preferred(data, prefer):
    """The best objective, and the least figure of the preference among the plans that have it."""
    tactical = data["problem"] == "tactical"
    jobs = sorted(data["jobs"], key=lambda job: job["start"])
    needs = tuple(job.get("needs", 1) for job in jobs)
    # (how often each job is served, least and most work) -> the best (profit, -figure)
    best = {((0,) * len(jobs), None, None): (Fraction(0), 0)}
    for machine in data["machines"]:
        duties, fresh = list(_duties(data, jobs, machine)), best
        for _ in range(min(machine.get("count", sum(needs) if tactical else 1), sum(needs))):
            grown = {}
            for (served, low, high), (profit, figure) in fresh.items():
                for chain, gain, work, travel, idle in duties:
                    if all(served[index] < needs[index] for index in chain):
                        more = tuple(n + (index in chain) for index, n in enumerate(served))
                        ends = (min(work, low or work), max(work, high or work))
                        key = (more, *(ends if prefer == "even-work" else (None, None)))
                        added = {"least-travel": travel, "least-idle": idle}.get(prefer, 0)
                        value = (profit + gain, figure - added)
                        if value > grown.get(key, best.get(key, (-math.inf, 0))):
                            grown[key] = value
            best, fresh = best | grown, grown
    values = [
        (profit, figure - ((high or 0) - (low or 0)))
        for (served, low, high), (profit, figure) in best.items()
        if all(
            n == need or (n == 0 and not tactical) for n, need in zip(served, needs, strict=True)
        )
    ]
    if not values:
        return None, None
    profit, figure = max(values)
    return float(-profit if tactical else profit), -figure


def _duties(data, jobs, machine):
    chains = [()]
    for index, job in enumerate(jobs):
        if _takes(machine, job):
            chains += [(*c, index) for c in chains if not c or jobs[c[-1]]["end"] <= job["start"]]
    for chain in chains[1:]:
        if figures := duty_figures(data, machine, [jobs[index] for index in chain]):
            yield chain, *figures


def _takes(machine, job):
    return (
        all(machine["id"] in job[key] for key in ("eligible", "weights") if key in job)
        and ("group" not in job or "groups" not in machine or job["group"] in machine["groups"])
        and job.get("size", 0) <= machine.get("capacity", math.inf)
        and not any(
            down < up and down < job["end"] and job["start"] < up
            for down, up in machine.get("unavailable", ())
        )
    )


def _leg(data, here, there):
    for leg in data.get("travel", ()):
        if (leg["from"], leg["to"]) == (here, there):
            return leg["time"], Fraction(str(leg.get("cost", 0)))
    return (0, 0) if here is None or there is None or here == there else None


def duty_figures(data, machine, duty):
    """Its profit, work, travel and wait; None if the machine cannot work it."""
    stops = [machine.get("base"), *(j.get(end) for j in duty for end in ("from", "to"))]
    legs = [_leg(data, *ends) for ends in zip(stops[::2], [*stops[1::2], stops[0]], strict=True)]
    if None in legs or not all(_takes(machine, job) for job in duty):
        return None
    # Each job with the leg after it, and the first with the leg before it too.
    blocks = [[job["start"], job["end"] + leg[0]] for job, leg in zip(duty, legs[1:], strict=True)]
    blocks[0][0] -= legs[0][0]
    waits = [later[0] - earlier[1] for earlier, later in pairwise(blocks)]
    opens, closes = machine.get("available", (-math.inf, math.inf))
    if min(waits, default=math.inf) < data.get("turnaround", 0):
        return None
    if blocks[0][0] < opens or blocks[-1][1] > closes:
        return None
    for limits in (machine | {"length": math.inf}, *machine.get("breaks", ())):
        for block, wait in zip(blocks, [math.inf, *waits], strict=True):
            if wait >= limits["length"]:
                began, work = block[0], 0
            work += block[1] - block[0]
            if work > limits.get("working_time", work):
                return None
            if block[1] - began > limits.get("spread_time", math.inf):
                return None
    profit = -sum(leg[1] for leg in legs)
    if data["problem"] == "tactical":
        profit -= Fraction(str(machine.get("cost", 1)))
    else:
        for job in duty:
            weight = job["weights"][machine["id"]] if "weights" in job else job.get("weight", 1)
            profit += Fraction(str(weight)) / job.get("needs", 1)
    work = sum(end - begin for begin, end in blocks)
    return profit, work, sum(leg[0] for leg in legs), sum(waits)
