"""The parts of branch and price over paths, on instances small enough to list every duty."""

import random
from itertools import combinations, pairwise

import numpy as np
import pytest

import fjscore
from fjscore.fixed.engine.paths import graph, tuning
from fjscore.fixed.engine.paths.branching import choose_branches
from fjscore.fixed.engine.paths.decisions import START, Decision, Pattern, Restrictions
from fjscore.fixed.engine.paths.effort import Effort
from fjscore.fixed.engine.paths.master import Duals, profits_of
from fjscore.fixed.engine.paths.pricer import Pricer
from fjscore.fixed.engine.paths.rules import are_valid, tables_of
from fjscore.fixed.network.plan import Duty, visits_of
from fjscore.fixed.network.problem import network_of
from fjscore.model import Break, FixedInstance, Job, Jobs, Leg, Machine
from tests.support.answers import assert_consistent, assert_proved
from tests.support.real_rules import duty_figures, real_instance, real_optimum


def listed(seeds, most_jobs=9):
    """Each network with every chain of allowed jobs, and those of them that are duties."""
    for seed in seeds:
        data = real_instance(seed, most_jobs=most_jobs)
        network = network_of(fjscore.from_dict(data))
        if network.type_count:
            jobs = [data["jobs"][place] for place in network.original]
            machines = [data["machines"][own[0]] for own in network.members]
            chains = [
                Duty(kind, chain)
                for kind, allowed in enumerate(network.allowed)
                for size in range(1, 7)
                for chain in combinations(np.flatnonzero(allowed).tolist(), size)
                if all(network.end[a] <= network.start[b] for a, b in pairwise(chain))
            ]
            duties = [
                duty
                for duty in chains
                if duty_figures(data, machines[duty.type], [jobs[job] for job in duty.jobs])
            ]
            yield network, chains, duties


def test_the_compiled_check_of_a_duty_agrees_with_the_rules():
    for network, chains, duties in listed(range(60)):
        if network.serve_all:  # otherwise legs that cannot pay are left out
            valid = are_valid(tables_of(network), visits_of(chains))
            assert [chain for chain, fits in zip(chains, valid, strict=True) if fits] == duties


def drawn_decisions(rng, network, duties):
    for kind, jobs in rng.choices(duties, k=rng.randint(0, 5)):
        at = rng.randrange(len(jobs))
        run = rng.choice([(), jobs[at : at + 1], jobs[at : at + 2], (START, *jobs[: at + 1])])
        every = tuple(range(network.type_count))
        types = every if len(run) == 2 and run[0] != START else (kind,)
        at_least = rng.random() < 0.5
        yield Decision(Pattern(types, run), at_least, rng.randint(0, 1) + at_least)


@pytest.mark.parametrize("width", [1, 1000])
def test_pricing_bounds_the_best_duty_under_any_decisions_and_finds_it_if_wide(width):
    with_runs = 0
    for seed, (network, chains, _) in enumerate(listed(range(100, 220))):
        valid = are_valid(tables_of(network), visits_of(chains))
        if not (duties := [chain for chain, fits in zip(chains, valid, strict=True) if fits]):
            continue
        rng, visits = random.Random(seed), visits_of(duties)
        restrictions = Restrictions(network, drawn_decisions(rng, network, duties))
        profits, allowed = profits_of(network, visits), restrictions.allow(visits)
        size, with_runs = np.abs(profits).max() + 1, with_runs + bool(restrictions.runs)
        job = np.array([rng.uniform(-size, size / 3) for _ in network.start])
        rows = {pattern: rng.uniform(-size, size) for pattern in restrictions.rows}
        excess = profits - np.bincount(visits.duty, job[visits.job])
        excess -= sum(dual * pattern.found_in(visits) for pattern, dual in rows.items())
        best = [
            excess[allowed & (visits.type == t)].max(initial=0) for t in range(len(network.cost))
        ]
        pricer = Pricer(network, np.zeros(1, dtype=np.uint8), Effort())
        priced = pricer.price(restrictions, Duals(job, 0.0 * network.cost, rows), width, 0)
        assert all(allowed[duties.index(duty)] for duty in priced.duties)
        assert (priced.found - 1e-9 * size <= best).all()
        assert (priced.excess + 1e-9 * size >= best).all()
        if width > 1:
            assert priced.found == pytest.approx(best) == priced.excess
    assert with_runs > 30


def test_duties_that_cross_at_a_shared_job_are_told_apart_by_their_beginnings():
    jobs = [Job("A", 0, 1), Job("B", 0, 1), Job("C", 1, 2, needs=2), Job("D", 2, 3), Job("E", 2, 3)]
    network = network_of(FixedInstance("tactical", Jobs.of(jobs), (Machine("M"),)))
    halves = [(Duty(0, (first, 2, last)), 0.5) for first in (0, 1) for last in (3, 4)]
    more, fewer = choose_branches(network, halves)
    assert more.describe(network) == "At least 1 machine starting with A, C, D"
    assert (fewer.pattern, fewer.at_least, fewer.number) == (more.pattern, False, 0)
    assert choose_branches(network, [(halves[0][0], 1.0), (halves[3][0], 1.0)]) is None


@pytest.fixture
def as_if_large(monkeypatch):
    """The rough root, replanning and the second thread then run on any instance."""
    small = {"SIMPLEX_JOBS": 2, "REPLAN_FROM_JOBS": 0, "FIRST_FREED": 3, "SWEEPS": 20}
    for name, value in (small | {"SECOND_THREAD_AFTER": 0, "TURN": 3000, "NARROW": 1}).items():
        monkeypatch.setattr(tuning, name, value)


def test_the_methods_for_large_instances_agree_with_brute_force(as_if_large):
    for seed in range(300, 360):
        instance = fjscore.from_dict(data := real_instance(seed))
        assert_proved(instance, fjscore.solve(instance, "branch-and-price"), real_optimum(data))


def town(jobs, problem="tactical"):
    rng = random.Random(jobs)
    starts = [rng.randint(0, 600) for _ in range(jobs)]
    trips = Jobs.of(
        Job(f"J{k}", at, at + rng.randint(20, 70), rng.randint(20, 60), None, None, None, *ends)
        for k, at in enumerate(starts)
        for ends in [rng.choices("ABC", k=2)]
    )
    legs = tuple(Leg(a, b, rng.randint(5, 20), rng.randint(1, 9)) for a in "ABC" for b in "ABC")
    count = None if problem == "tactical" else 3
    driver = Machine("M", count, 50, 240, 400, base="A", breaks=(Break(30, 130),))
    return FixedInstance(problem, trips, (driver,), travel=legs)


def test_one_seed_gives_one_run_with_both_threads(as_if_large):
    instance = town(30)
    one, other = (fjscore.solve(instance, "branch-and-price", None, node_limit=5) for _ in "ab")
    assert (one.schedule, one.bound) == (other.schedule, other.bound)
    assert one.trace.nodes == other.trace.nodes


@pytest.mark.parametrize("problem", ["tactical", "operational"])
def test_too_large_a_graph_is_planned_in_parts_and_says_so(problem, monkeypatch):
    instance = town(30, problem)
    best = fjscore.solve(instance)
    monkeypatch.setattr(graph, "MOST_ARCS", 0)
    result = fjscore.solve(instance)
    assert_consistent(instance, result, best.objective)
    first_fit = next(e.value for e in result.trace.estimates if e.name == "First fit")
    assert abs(result.objective - best.objective) < abs(first_fit - best.objective)
    assert (best.status, result.status) == ("optimal", "feasible")
    assert "too many ways" in result.note
