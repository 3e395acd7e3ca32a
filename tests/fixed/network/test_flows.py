"""Machines without limits, against brute force and an assignment of successors."""

import random

import networkx as nx
import pytest

import fjscore
from fjscore.fixed.engine.vehicles.route import are_flows
from fjscore.fixed.network.problem import network_of
from fjscore.rules.itinerary import leg_between
from tests.support.real_rules import best_and_preferred, real_instance
from tests.support.shared import shared_file

NO_LIMITS = ("groups", "eligible", "weights", "available", "turnaround")


def without_limits(seed, identical):
    rng = random.Random(seed)
    rules = [
        "travel",
        *(r for r in ("base", "capacity", "needs", "unavailable") if rng.random() < 0.5),
    ]
    earlier = [rule for rule in NO_LIMITS if rng.random() < (0.2 if identical else 0.4)]
    data = real_instance(seed, None, rules, earlier, identical, most_jobs=6)
    return data | {"prefer": rng.choice(["least-travel", "least-idle"])}


@pytest.mark.parametrize("seed", range(120))
def test_the_best_objective_and_figure_are_proved(seed):
    data = without_limits(seed, identical=True)
    best, figure = best_and_preferred(data, data["prefer"])
    instance = fjscore.from_dict(data)
    if not are_flows(network_of(instance)):
        return
    result = fjscore.solve(instance)
    assert result.status == ("infeasible" if best is None else "optimal")
    if best is not None:
        assert result.objective == pytest.approx(best)
        assert result.preferred == (data["prefer"], figure, True)


def town(seed, jobs, stops, prefer="least-travel"):
    """Trips between stops with positions; a few legs are listed, and one stop has no position."""
    rng = random.Random(seed)
    names = [f"S{number}" for number in range(stops)]
    width = rng.choice([0.01, 0.1, 0.3])
    places = [
        {"id": name, "lat": 59 + rng.random() * width, "lon": 10 + rng.random() * width}
        for name in names[1:]
    ]
    pairs = sorted({(rng.choice(names), rng.choice(names)) for _ in range(stops)})
    trips = []
    for number in range(jobs):
        start = 60 * rng.randint(0, 600)
        ends = {"from": rng.choice(names), "to": rng.choice(names)}
        trips.append(
            {"id": f"T{number}", "start": start, "end": start + rng.randint(600, 4000)} | ends
        )
    return {
        "format": 1,
        "problem": "tactical",
        "time_scale": {"kind": "clock"},
        "turnaround": rng.choice([0, 300]),
        "speed": 25,
        "prefer": prefer,
        "places": places,
        "travel": [{"from": a, "to": b, "time": rng.randint(0, 900)} for a, b in pairs],
        "machines": [{"id": "Bus"}],
        "jobs": trips,
    }


def by_successors(instance):
    """The fewest machines and their least figure, with an arc for every pair of jobs."""
    graph = nx.DiGraph()
    for job in instance.jobs:
        graph.add_edge("source", ("end", job.id), capacity=1)
        graph.add_edge(("start", job.id), "sink", capacity=1)
        for later in instance.jobs:
            leg = leg_between(instance, job.destination, later.origin)
            if leg and (wait := later.start - job.end - leg.time) >= instance.turnaround:
                figure = wait if instance.prefer == "least-idle" else leg.time
                graph.add_edge(("end", job.id), ("start", later.id), weight=figure)
    flow = nx.max_flow_min_cost(graph, "source", "sink")
    return len(instance.jobs) - sum(flow["source"].values()), nx.cost_of_flow(graph, flow)


@pytest.mark.parametrize("prefer", ["least-travel", "least-idle"])
@pytest.mark.parametrize("seed", range(6))
def test_legs_found_by_their_prices_match_a_list_of_all_successors(seed, prefer):
    instance = fjscore.from_dict(town(seed, 90, [5, 40, 150][seed % 3], prefer))
    machines, figure = by_successors(instance)
    result = fjscore.solve(instance)
    assert (result.status, result.objective) == ("optimal", machines)
    assert result.preferred == (prefer, figure, True)


@pytest.mark.parametrize(
    ("feed", "turnaround", "vehicles", "empty_running"),
    [
        ("spec_sample", 0, 10, 20_794),
        ("tahoe_2019", "5m", 28, 79_827),
        ("cairns", "5m", 47, 13_528),
    ],
)
def test_feeds_get_their_fewest_vehicles_and_least_empty_running(
    feed, turnaround, vehicles, empty_running
):
    instance = fjscore.read(shared_file(f"data/gtfs/{feed}.zip"), turnaround=turnaround)
    result = fjscore.solve(instance)
    assert (result.status, result.objective) == ("optimal", vehicles)
    assert result.preferred == ("least-travel", empty_running, True)
