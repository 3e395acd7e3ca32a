"""Seeded small instances in the JSON format, rich in ties."""

import random

from tests.support import awkward

RULES = (
    "working_time",
    "spread_time",
    "groups",
    "eligible",
    "weights",
    "available",
    "turnaround",
)


def random_instance(seed, problem=None, rules=None, identical=None, most_jobs=9):
    """What is left as None is drawn too. Identical machines may still differ in cost."""
    rng = random.Random(seed)
    problem = problem or rng.choice(["operational", "tactical"])
    if rules is None:
        share = rng.choice([0, 0.2, 0.5])
        rules = [rule for rule in RULES if rng.random() < share]
    identical = rng.random() < 0.4 if identical is None else identical
    horizon, longest = rng.choice([6, 12, 24]), rng.choice([1, 3, 6])
    values = rng.choice([[1], [1, 2, 3], range(10), [0.1, 0.2, 0.35, 1.25], range(20, 99)])

    def limits():
        drawn = {
            "working_time": rng.randint(longest, 3 * longest),
            "spread_time": rng.randint(longest, longest + horizon // 2),
            "groups": rng.sample("ABC", rng.randint(1, 3)),
            "available": [rng.randint(0, 2), rng.randint(horizon, horizon + longest)],
        }
        return {rule: value for rule, value in drawn.items() if rule in rules}

    machines, shared = [], limits()
    for number in range(rng.randint(1, 3)):
        machine = {"id": f"M{number + 1}", **(shared if identical else limits())}
        if rng.random() < 0.5:
            machine["count"] = rng.randint(1, 2 if problem == "operational" else 4)
        if problem == "tactical":
            machine["cost"] = rng.choice(values)
        machines.append(machine)

    ids, jobs = [machine["id"] for machine in machines], []
    for number in range(rng.randint(max(1, most_jobs - 6), most_jobs)):
        start = rng.randint(0, horizon)
        job = {"id": f"J{number + 1}", "start": start, "end": start + rng.randint(1, longest)}
        if problem == "operational":
            job["weight"] = rng.choice(values)
            if "weights" in rules:
                job["weights"] = {name: rng.choice(values) for name in ids if rng.random() < 0.9}
        if "groups" in rules and rng.random() < 0.8:
            job["group"] = rng.choice("ABC")
        if "eligible" in rules and rng.random() < 0.6:
            job["eligible"] = rng.sample(ids, rng.randint(1, len(ids)))
        jobs.append(job)

    data = {"format": 1, "problem": problem, "machines": machines, "jobs": jobs}
    if "turnaround" in rules:
        data["turnaround"] = rng.randint(1, 2)
    return data


def packed_instance(seed, jobs=9):
    """Few overlaps and tight working times, as in bin packing: the relaxation often falls short."""
    rng = random.Random(seed)
    problem = rng.choice(["operational", "tactical"])
    machines = []
    for number in range(rng.randint(1, 3)):
        machine = {"id": f"M{number + 1}", "working_time": rng.randint(9, 16)}
        if rng.random() < 0.4:
            machine["spread_time"] = rng.randint(2 * jobs, 4 * jobs)
        if problem == "operational" or rng.random() < 0.4:
            machine["count"] = rng.randint(1, jobs // 4)
        if problem == "tactical":
            machine["cost"] = rng.randint(4, 7)
        machines.append(machine)
    entries = []
    for number in range(jobs):
        start, duration = rng.randint(0, 4 * jobs), rng.randint(3, 8)
        job = {"id": f"J{number + 1}", "start": start, "end": start + duration}
        if problem == "operational":
            job["weight"] = 3 * duration + rng.randint(0, 4)
            if seed % 3 == 0:
                job["weights"] = {m["id"]: job["weight"] + rng.randint(0, 5) for m in machines}
        entries.append(job)
    return {"format": 1, "problem": problem, "machines": machines, "jobs": entries}


def made_awkward(data, draw, seed):
    """The instance with values from an awkward drawer, on a drawn clock. Equal values stay so."""
    rng, drawn = random.Random(seed), {0: 0}
    (origin, step), keeps_ties = awkward.clock(rng), rng.random() < 0.6

    def value(tidy):
        if tidy and not (keeps_ties and tidy in drawn):
            drawn[tidy] = draw(rng)
        return drawn[tidy]

    for entry in (data, *data["jobs"], *data["machines"]):
        for key, old in entry.items():
            if key in ("start", "end"):
                entry[key] = origin + step * old
            elif key in ("working_time", "spread_time", "turnaround"):
                entry[key] = step * old
            elif key == "available":
                entry[key] = [origin + step * time for time in old]
            elif key == "unavailable":
                entry[key] = [[origin + step * time for time in span] for span in old]
            elif key in ("weight", "cost"):
                entry[key] = value(old)
            elif key == "weights":
                entry[key] = {name: value(tidy) for name, tidy in old.items()}
    return data
