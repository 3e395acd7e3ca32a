"""Machines that travel and have no limits, and the preference for even work."""

import argparse
import csv
import gzip
import random
import time
import warnings
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from copy import copy
from dataclasses import replace
from multiprocessing import get_context

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

import fjscore
from benchmarks.common import peak_megabytes, run_parts, seconds_of, shared_file
from fjscore.model import FixedInstance, Job, Jobs, Leg, Machine, Place, Result
from fjscore.rules.itinerary import EARTH_RADIUS, NEARBY

FEEDS = {  # the fewest vehicles and their empty running, with no turnaround and with 5 minutes
    "spec_sample": ((10, 20_794), (12, 20_794)),
    "cairns": ((43, 0), (47, 13_528)),
    "lynchburg_2025": ((13, 0), (18, 47_382)),
    "tahoe_2019": ((23, 48_204), (28, 79_827)),
    "region_nord": ((201, 116_464), (214, 122_420)),
    "seattle_2017": ((110, 102_379), (119, 92_855)),
}
MOST_FOR_PEER = 3000  # trips, as its matrices have a cell for each pair
SCATTER = 0.03  # degrees, some 3 km


def read_feed(name: str, turnaround: int = 0) -> FixedInstance:
    with warnings.catch_warnings(action="ignore"):
        instance = fjscore.read(shared_file(f"data/gtfs/{name}.zip"))
    assert isinstance(instance, FixedInstance)
    return replace(instance, turnaround=turnaround)


def by_assignment(instance: FixedInstance) -> tuple[int, int]:
    """The peer: OR-Tools matches trips to successors. The vehicles, and their empty running."""
    jobs, at = instance.jobs, instance.positions
    assert jobs.origin and jobs.destination and instance.speed
    lat, lon = np.radians([at[str(stop)][1:3] for stop in jobs.destination]).T[:, :, None]
    to_lat, to_lon = np.radians([at[str(stop)][1:3] for stop in jobs.origin]).T
    across = np.cos(lat) * np.cos(to_lat) * np.sin((to_lon - lon) / 2) ** 2
    distance = 2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.sin((to_lat - lat) / 2) ** 2 + across))
    leg = np.where(distance < NEARBY, 0, np.ceil(distance / instance.speed * 3600))
    mode = np.unique(np.array(jobs.group or [""] * len(jobs), dtype=str), return_inverse=True)[1]
    follows = (jobs.end[:, None] + leg + instance.turnaround <= jobs.start) & (
        mode[:, None] == mode
    )
    (earlier, later), size, flow = np.nonzero(follows), len(jobs), SimpleMinCostFlow()
    flow.add_arcs_with_capacity_and_unit_cost(
        earlier, size + later, np.ones_like(later), leg[follows].astype(np.int64)
    )
    flow.set_nodes_supplies(np.arange(2 * size), np.repeat([1, -1], size))
    assert flow.solve_max_flow_with_min_cost() == flow.OPTIMAL
    return size - flow.maximum_flow(), flow.optimal_cost()


def proved_figures(result: Result) -> tuple[float | None, int]:
    assert result.status == "optimal" and result.preferred and result.preferred.proved, result
    return result.objective, result.preferred.value


def feeds(_: argparse.Namespace) -> None:
    for name, answers in FEEDS.items():
        for turnaround, known in zip((0, 300), answers, strict=True):
            instance = read_feed(name, turnaround)
            assert proved_figures(fjscore.solve(instance)) == by_assignment(instance) == known
            ours = seconds_of(lambda own=instance: fjscore.solve(copy(own)))  # type: ignore[misc]
            theirs = seconds_of(lambda own=instance: by_assignment(own), 1)  # type: ignore[misc]
            print(
                f"{name}, turnaround {turnaround} s: {known[0]} vehicles, {known[1]:,} s empty, "
                f"both proved in {ours:.2f} s; OR-Tools on all successors {theirs:.2f} s"
            )


def read_depots(name: str) -> FixedInstance:
    """Each trip is its own place, and starts at the length of the longest chain before it."""
    numbers = np.array(
        gzip.decompress(shared_file(f"data/depots/{name}.inp.gz").read_bytes()).split(), int
    )
    depots, trips = numbers[:2].tolist()
    cost = numbers[2 + depots :].reshape(depots + trips, -1)
    follows, start = cost[depots:, depots:] >= 0, np.zeros(trips, dtype=int)
    while ((later := (follows * (start[:, None] + 1)).max(axis=0)) != start).any():
        start = later
    names = [f"D{depot}" for depot in range(depots)] + [f"T{trip}" for trip in range(trips)]
    jobs = (
        Job(trip, begin, begin + 1, origin=trip, destination=trip)
        for trip, begin in zip(names[depots:], start.tolist(), strict=True)
    )
    counts = zip(names, numbers[2 : 2 + depots].tolist(), strict=False)
    machines = tuple(Machine(base, count, cost=0, base=base) for base, count in counts)
    legs = (Leg(names[a], names[b], 0, int(cost[a, b])) for a, b in np.argwhere(cost >= 0).tolist())
    return FixedInstance("tactical", Jobs.of(jobs), machines, travel=tuple(legs))


def depots(options: argparse.Namespace) -> None:
    for row in csv.DictReader(shared_file("data/depots/known.csv").read_text().splitlines()):
        instance, known = read_depots(row["instance"]), int(row["best_known"])
        for algorithm in fjscore.algorithms(instance):
            if algorithm.name == "auto" or (algorithm.name == "mip" and not options.alone):
                result = fjscore.solve(instance, algorithm.name, options.seconds)
                assert result.bound is None or result.bound <= known, result
                above = (
                    f"{result.objective / known - 1:.4%} above" if result.objective else "short of"
                )
                print(
                    f"{row['instance']}, {algorithm.name}: {result.objective} / {result.bound}, "
                    f"{result.status} in {result.seconds:.1f} s, {above} the best known",
                    flush=True,
                )


def by_tails(result: Result) -> int:
    """The peer: exchange two duties' tails while that evens them out. Most less least work."""
    found: dict[int, list[tuple[int, int]]] = {}
    for row in sorted(result.schedule, key=lambda row: row.start):
        found.setdefault(row.unit, []).append((row.start, row.end))
    duties, improved = list(found.values()), True

    def work(duty: list[tuple[int, int]]) -> int:
        return sum(end - start for start, end in duty)

    while improved:
        improved = False
        for one in duties:
            for other in duties:
                for cut, _ in list(one):
                    a, b = (sum(start < cut for start, _ in duty) for duty in (one, other))
                    first, second = one[:a] + other[b:], other[:b] + one[a:]
                    fits = all(
                        not 0 < at < len(duty) or duty[at - 1][1] <= duty[at][0]
                        for duty, at in ((first, a), (second, b))
                    )
                    if fits and abs(work(first) - work(second)) < abs(work(one) - work(other)):
                        one[:], other[:], improved = first, second, True
    return max(map(work, duties)) - min(map(work, duties))


def even_work(_: argparse.Namespace) -> None:
    for name in ("cairns_trips", "caltrain_trips", "seattle_trips"):
        path = shared_file(f"data/tables/{name}.csv")
        plain, result = (fjscore.solve(fjscore.read(path, prefer=p)) for p in (None, "even-work"))
        assert result.preferred and result.objective == plain.objective
        began, theirs = time.perf_counter(), by_tails(plain)
        print(
            f"{name}: {result.objective} machines, whose work differs by "
            f"{result.preferred.value / 60:.1f} minutes after {result.seconds:.1f} s; by "
            f"exchanging tails, {theirs / 60:.1f} after {time.perf_counter() - began:.1f} s"
        )


def grown(times: int, scattered: bool) -> FixedInstance:
    """Seattle's trips so many times, each shifted; if ``scattered``, with stops of their own."""
    city, rng, jobs = read_feed("seattle_2017"), random.Random(times), []
    places = dict(city.positions)

    def stop_of(name: str | None) -> str | None:
        if not scattered:
            return name
        lat, lon = city.positions[str(name)][1:3]
        own = f"{name}/{len(places)}"
        places[own] = Place(
            own, lat + rng.uniform(-1, 1) * SCATTER, lon + rng.uniform(-1, 1) * SCATTER
        )
        return own

    for number in range(times):
        for job in city.jobs:
            shift, ends = rng.randint(0, 1800), (stop_of(job.origin), stop_of(job.destination))
            moved = job._replace(
                id=f"{job.id}/{number}", start=job.start + shift, end=job.end + shift
            )
            jobs.append(moved._replace(origin=ends[0], destination=ends[1]))
    return replace(city, jobs=Jobs.of(jobs), places=tuple(places.values()))


def time_and_memory(times: int, scattered: bool, peer: bool) -> tuple[object, float, float]:
    """The answer, seconds of CPU, and the megabytes that solving adds to the process."""
    fjscore.solve(read_feed("spec_sample"))
    instance = grown(times, scattered)
    before, began = peak_megabytes(), time.process_time()
    answer = (
        by_assignment(instance) if peer else proved_figures(fjscore.solve(instance, "auto", None))
    )
    return answer, time.process_time() - began, peak_megabytes() - before


def scale(_: argparse.Namespace) -> None:
    for scattered in (False, True):
        for times in (1, 2, 10):
            trips, answers = times * len(read_feed("seattle_2017").jobs), set()
            for peer in (False, True)[: 1 + (trips <= MOST_FOR_PEER)]:
                with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
                    answer, seconds, added = fresh.submit(
                        time_and_memory, times, scattered, peer
                    ).result()
                answers.add(answer)
                print(
                    f"{trips:,} trips{', each with its own stops' * scattered}, "
                    f"{'OR-Tools' if peer else 'auto'}: {answer} in {seconds:.2f} s, "
                    f"{added:.0f} MB",
                    flush=True,
                )
            assert len(answers) == 1, answers


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60, help="for each run on the depots")
    parser.add_argument("--alone", action="store_true", help="run the depots without HiGHS")
    parts = {"feeds": feeds, "depots": depots, "even-work": even_work, "scale": scale}
    run_parts(parser, parts, argv)


if __name__ == "__main__":
    main()
