"""Seeded what-ifs, and their optimum by trying every machine for every job."""

import random
from fractions import Fraction

from fjscore.explain.overrides import Override
from tests.support.brute_force import _fits, _takes, _weight
from tests.support.real_rules import _duties, real_instance


def drawn(seed, problem=None, most_jobs=7):
    """Every other draw has places and few other rules, so that travel is what decides."""
    if seed % 2:
        return real_instance(seed, problem, most_jobs=most_jobs)
    rules = ["travel", *random.Random(seed).sample(["base", "needs", "breaks"], 1)]
    return real_instance(seed, problem, rules, [], most_jobs=most_jobs)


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


def real_optimum_with(data, overrides, held=None):
    """As ``optimum_with``, under every rule. The machines in ``held`` do just these jobs."""
    tactical, held = data["problem"] == "tactical", held or {}
    excluded = {own.job for own in overrides if own.kind == "exclude"}
    jobs = sorted((j for j in data["jobs"] if j["id"] not in excluded), key=lambda j: j["start"])
    needs, pins = [job.get("needs", 1) for job in jobs], [o for o in overrides if o.kind == "pin"]
    best = {((0,) * len(jobs), frozenset()): Fraction(0)}  # by service and by the pins met
    for machine in data["machines"]:
        duties = [((), 0), *((chain, gain) for chain, gain, *_ in _duties(data, jobs, machine))]
        named = [pin.unit for pin in pins] + [number for _, number in held]
        most = max([sum(needs) + len(held), *named]) if tactical else 1
        for unit in range(1, machine.get("count", most) + 1):
            grown = {}
            for chain, gain in duties:
                ids = {jobs[at]["id"] for at in chain}
                if ids != held.get((machine["id"], unit), ids):
                    continue
                here = {(machine["id"], unit), (machine["id"], 0)}
                meets = {pin for pin in pins if pin.job in ids and pin[2:] in here}
                for (served, met), value in best.items():
                    if all(served[at] < needs[at] for at in chain):
                        key = tuple(n + (at in chain) for at, n in enumerate(served)), met | meets
                        grown[key] = max(value + gain, grown.get(key, value + gain))
            best = grown
    required = {own.job for own in overrides}
    values = [
        value
        for (served, met), value in best.items()
        if len(met) == len(pins)
        and all(
            n == need or not (n or tactical or job["id"] in required)
            for n, need, job in zip(served, needs, jobs, strict=True)
        )
    ]
    return None if not values else float(-max(values) if tactical else max(values))
