"""Travel, bases, breaks and needs: the reference set, public crew data, and drawn rosters."""

import argparse
import csv
import random
import time
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import fjscore
from benchmarks.common import peak_megabytes, reference, run_parts, shared_file
from fjscore.model import Break, FixedInstance, Instance, Job, Jobs, Leg, Machine, Result
from fjscore.search.registry import find_algorithm
from fjscore.workers.warm_up import warm_up

HOUR, DAY = 60, 24 * 60  # the drawn instances are in minutes
DRIVING = {"working_time": "8h", "spread_time": "10h", "break_length": "30m", "break_after": "4.5h"}


def summary(result: Result) -> str:
    gap = "" if result.gap is None else f", gap {result.gap:.2%}"
    return f"{result.objective} / {result.bound}{gap}, {result.seconds:.1f} s"


def proofs(cases: Sequence[tuple[Instance, float | None]], seconds: float) -> None:
    results = [fjscore.solve(instance, time_limit=seconds) for instance, _ in cases]
    proved = [result.status in ("optimal", "infeasible") for result in results]
    for result, is_proved, (_, best) in zip(results, proved, cases, strict=True):
        assert not is_proved or result.objective == best, (result.objective, best)
    times = [result.seconds for result in results]
    print(f"{sum(proved)} of {len(cases)} proved; {sum(times):.1f} s, at most {max(times):.2f} s")


def reference_set(_: argparse.Namespace) -> None:
    proofs([(instance, known.get("best")) for instance, known in reference("real-rules")], 10)


def crew_instance(name: str, crews: int) -> FixedInstance:
    """Each task is its own place, and each allowed succession a leg that takes no time."""
    lines = shared_file(f"data/crew/{name}").read_text().splitlines()
    (count, limit), *rows = (tuple(map(int, line.split())) for line in lines if line.strip())
    jobs = Jobs.of(
        Job(f"{k}", start, end, origin=f"{k}", destination=f"{k}")
        for k, (start, end) in enumerate(rows[:count], 1)
    )
    legs = tuple(Leg(f"{one}", f"{other}", 0, cost) for one, other, cost in rows[count:])
    return FixedInstance("tactical", jobs, (Machine("Crew", crews, 0, None, limit),), travel=legs)


def crew(_: argparse.Namespace) -> None:
    known = csv.DictReader(shared_file("data/crew/known.csv").read_text().splitlines())
    proofs([(crew_instance(r["file"], int(r["crews"])), int(r["optimal_cost"])) for r in known], 10)


def drivers_instance(size: str) -> FixedInstance:
    rows = csv.DictReader(shared_file(f"data/drivers/{size}.csv").read_text().splitlines())
    jobs = Jobs.of(Job(row["id"], int(row["start"]), int(row["end"])) for row in rows)
    driver = Machine("Driver", working_time=540, spread_time=695, breaks=(Break(30, 240),))
    return FixedInstance("tactical", jobs, (driver,), turnaround=2)


def beside_cp_sat(name: str, instance: FixedInstance, seconds: float) -> None:
    for algorithm in ("auto", "cp-sat"):
        refusal = find_algorithm(algorithm, instance.problem).why_not(instance)
        outcome = refusal or summary(fjscore.solve(instance, algorithm, seconds))
        print(f"{name}, {len(instance.jobs):,} jobs, {algorithm}: {outcome}", flush=True)


def drivers(options: argparse.Namespace) -> None:
    for size in ("small", "medium", "large"):
        beside_cp_sat(size, drivers_instance(size), options.seconds)


def drive_feed(name: str, seconds: float) -> str:
    warm_up()
    instance = fjscore.read(shared_file(f"data/gtfs/{name}.zip"), **DRIVING)
    began = time.process_time()
    result = fjscore.solve(instance, time_limit=seconds)
    first = next(step for step in result.trace.steps if step.incumbent is not None)
    return (
        f"{name}, {len(instance.jobs):,} trips: {summary(result)}; first plan {first.incumbent} at "
        f"{first.seconds:.2f} s; {time.process_time() - began:.0f} s of CPU, "
        f"{peak_megabytes():,.0f} MB"
    )


def feeds_apart(names: Sequence[str], seconds: float) -> None:
    """Each in a process of its own, for its peak memory."""
    for name in names:
        shared_file(f"data/gtfs/{name}.zip")
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            print(process.submit(drive_feed, name, seconds).result(), flush=True)


def seattle(options: argparse.Namespace) -> None:
    feeds_apart(["seattle_2017"], options.seconds)


def feeds(options: argparse.Namespace) -> None:
    names = ("spec_sample", "cairns", "lynchburg_2025", "tahoe_2019", "region_nord")
    feeds_apart(names, options.seconds)


def week_instance(seed: int, jobs: int) -> FixedInstance:
    """Tasks of one to four hours, for full-time and part-time staff with meal breaks and rests."""
    rng = random.Random(seed)
    starts = [rng.randrange(7) * DAY + 5 * rng.randint(60, 240) for _ in range(jobs)]
    tasks = (Job(f"T{k}", at, at + 5 * rng.randint(12, 48)) for k, at in enumerate(starts))
    breaks = Break(30, 270), Break(11 * HOUR, 8 * HOUR, 10 * HOUR)
    staff = (
        Machine("Full-time", cost=10, working_time=40 * HOUR, breaks=breaks),
        Machine("Part-time", cost=6, working_time=20 * HOUR, breaks=breaks),
    )
    return FixedInstance("tactical", Jobs.of(tasks), staff)


def roster_instance(seed: int, jobs: int, people: int, serve_all: bool) -> FixedInstance:
    """Three days of posts for up to four stewards, each with their own hours, skills and pay."""
    rng, skills = random.Random(seed), ("gate", "bar", "stage", "first aid")
    posts = []
    for k in range(jobs):
        start = rng.randrange(3) * DAY + 30 * rng.randint(16, 42)
        post = Job(f"P{k}", start, start + 30 * rng.randint(3, 8), rng.randint(1, 9))
        posts.append(post._replace(group=rng.choice(skills), needs=rng.choice([1, 1, 2, 2, 3, 4])))
    stewards = tuple(
        Machine(
            f"S{k}",
            count=1,
            cost=rng.randint(8, 14),
            working_time=rng.choice([12, 16, 20, 24]) * HOUR,
            groups=tuple(rng.sample(skills, rng.randint(2, 4))),
            unavailable=((away := rng.randrange(6) * DAY // 2, away + DAY // 2),),
            breaks=(Break(30, 5 * HOUR), Break(10 * HOUR, 9 * HOUR, 12 * HOUR)),
        )
        for k in range(people)
    )
    return FixedInstance("tactical" if serve_all else "operational", Jobs.of(posts), stewards)


def rosters(options: argparse.Namespace) -> None:
    drawn = {
        "a week": week_instance(options.seed, 150),
        "a busier week": week_instance(options.seed, 500),
        "the cheapest of 60 stewards": roster_instance(options.seed, 100, 60, True),
        "the most for 25 stewards": roster_instance(options.seed, 100, 25, False),
    }
    for name, instance in drawn.items():
        beside_cp_sat(name, instance, options.seconds)


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60, help="for each large instance")
    parser.add_argument("--seed", type=int, default=0, help="of the drawn rosters")
    parts = {"reference": reference_set, "crew": crew, "drivers": drivers, "seattle": seattle}
    run_parts(parser, parts | {"feeds": feeds, "rosters": rosters}, argv)


if __name__ == "__main__":
    main()
