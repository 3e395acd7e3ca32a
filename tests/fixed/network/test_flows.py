"""Machines without limits, against brute force and an assignment of successors."""

import random
import threading

import networkx as nx
import pytest

import fjscore
from fjscore.rules.itinerary import leg_between
from tests.support import awkward
from tests.support.instances import made_awkward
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
    data = without_limits(seed, identical=seed % 2 == 0)
    best, figure = best_and_preferred(data, data["prefer"])
    instance = fjscore.from_dict(data)
    result = fjscore.solve(instance, node_limit=10**6)
    assert result.algorithm in ("auto", "flow", "lp-core")
    assert result.status == ("infeasible" if best is None else "optimal")
    if best is not None:
        assert result.objective == pytest.approx(best)
        assert result.preferred == (data["prefer"], figure, True)


@pytest.mark.parametrize("seed", range(48))
def test_awkward_numbers_get_true_bounds(seed):
    draw, rng = awkward.VALUES[seed % len(awkward.VALUES)], random.Random(seed)
    data = made_awkward(without_limits(seed, identical=seed % 3 == 0), draw, seed)
    for leg in data["travel"]:
        leg["cost"] = leg["cost"] and draw(rng)
    best, _ = best_and_preferred(data, None)
    result = fjscore.solve(fjscore.from_dict(data), node_limit=10**6)
    assert (best is None) == (result.status == "infeasible")
    if best is not None:
        sign = 1 if data["problem"] == "operational" else -1
        assert sign * (result.bound - best) >= -1e-9 * abs(best)
        assert result.objective == pytest.approx(best, rel=1e-9)


def depots(seed, jobs=24):
    """Three bases with few machines each, and legs with costs: the relaxation often falls short."""
    rng, stops = random.Random(seed), range(10)
    legs = [(a, b, rng.randint(0, 4), rng.randint(0, 60)) for a in stops for b in stops]
    trips = []
    for number in range(jobs):
        start, ends = rng.randint(0, 60), {end: f"S{rng.choice(stops)}" for end in ("from", "to")}
        trip = {"id": f"T{number}", "start": start, "end": start + rng.randint(2, 9)} | ends
        trips.append(trip | {"weight": rng.randint(20, 70), "needs": rng.choice([1] * 7 + [2])})
    return {
        "format": 1,
        "problem": rng.choice(["operational", "tactical", "tactical"]),
        "travel": [{"from": f"S{a}", "to": f"S{b}", "time": t, "cost": c} for a, b, t, c in legs],
        "machines": [{"id": f"D{k}", "base": f"S{k}", "count": 4, "cost": 40} for k in range(3)],
        "jobs": trips,
    }


@pytest.mark.parametrize("route", ["whole", "core alone", "core by CP-SAT"])
@pytest.mark.parametrize("seed", range(5))
def test_tied_flows_agree_with_the_successor_model(seed, route, monkeypatch):
    flows = "fjscore.fixed.network.flow"
    monkeypatch.setattr(f"{flows}.tied.REPLAN_FROM_ROWS", 0)
    monkeypatch.setattr(f"{flows}.tied.is_small_core", lambda *_: False)
    monkeypatch.setattr(f"{flows}.core.TRIAL_ARCS_A_ROW", 0.5)
    monkeypatch.setattr("fjscore.fixed.preferences.phase._has_choice", lambda instance: False)
    if route != "whole":
        monkeypatch.setattr(f"{flows}.tied._dive", lambda *_: None)
    if route == "core by CP-SAT":
        monkeypatch.setattr(f"{flows}.core.LARGEST_TRUSTED_PROFIT", 0)
    instance = fjscore.from_dict(depots(seed))
    result, peer = fjscore.solve(instance), fjscore.solve(instance, "mip")
    assert (result.algorithm, result.status) == ("lp-core", peer.status)
    assert result.objective == peer.objective


class StopAtLook(threading.Event):
    def __init__(self, looks):
        super().__init__()
        self.looks = looks

    def is_set(self):
        self.looks -= 1
        return self.looks < 0


@pytest.mark.parametrize("kind", ["town", "depots"])
def test_runs_cut_short_stay_sound(kind):
    instance = fjscore.from_dict(town(1, 90, 40) if kind == "town" else depots(0))
    best, sign = fjscore.solve(instance).objective, 1 if instance.maximise else -1
    for looks in (0, 1, 2, 3, 5, 8, 13, 30, 100, 300):
        result = fjscore.solve(instance, stop=StopAtLook(looks))
        assert sign * (result.bound - best) >= 0
        assert result.objective is None or sign * (best - result.objective) >= 0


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
