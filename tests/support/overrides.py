"""Seeded what-ifs, and their optimum by trying every machine for every job."""

import random
from fractions import Fraction

from fjscore.explain.overrides import Override
from tests.support.brute_force import _fits, _takes, _weight


def random_overrides(data, seed):
    rng = random.Random(seed)
    kinds = ["pin", "pin", "exclude"] + ["require"] * (data["problem"] == "operational")
    overrides = []
    for job in rng.sample(data["jobs"], min(len(data["jobs"]), rng.randint(1, 4))):
        kind, machine = rng.choice(kinds), rng.choice(data["machines"])
        count = machine.get("count", 1 if data["problem"] == "operational" else 3)
        target = (machine["id"], rng.randint(0, count)) if kind == "pin" else ()
        overrides.append(Override(kind, job["id"], *target))
    return overrides


def optimum_with(data, overrides):
    """The best objective among the schedules that meet the overrides, or None."""
    tactical, turnaround = data["problem"] == "tactical", data.get("turnaround", 0)
    override_for = {override.job: override for override in overrides}
    jobs = sorted(data["jobs"], key=lambda job: job["start"])
    named = {(override.machine, override.unit) for override in overrides}
    units = [
        (machine, number, [])
        for machine in data["machines"]
        for number in range(1, machine.get("count", len(jobs) + 3 if tactical else 1) + 1)
    ]

    def values(at, total):
        if at == len(jobs):
            yield total
            return
        job, tried_empty = jobs[at], set()
        kind, _, pinned_type, pinned_unit = override_for.get(job["id"], (None,) * 4)
        if kind == "exclude" or not (kind or tactical):
            yield from values(at + 1, total)
        for machine, number, duty in units * (kind != "exclude"):
            if kind == "pin" and (pinned_type != machine["id"] or pinned_unit not in (0, number)):
                continue
            if not duty and (machine["id"], number) not in named:
                if machine["id"] in tried_empty:
                    continue
                tried_empty.add(machine["id"])
            if _takes(machine, job) and _fits([*duty, job], machine, turnaround):
                gain = -machine.get("cost", 1) * (not duty) if tactical else _weight(job, machine)
                duty.append(job)
                yield from values(at + 1, total + Fraction(str(gain)))
                duty.pop()

    best = max(values(0, 0), default=None)
    return None if best is None else float(-best if tactical else best)
