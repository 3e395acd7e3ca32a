from itertools import pairwise

import networkx as nx

import fjscore
from fjscore.explain.disjunctive import critical_path, disjunctive_graph
from fjscore.generate.fisher_thompson import ft06
from fjscore.model import JobShopInstance, OneMachineInstance, Row
from fjscore.model.shop import Operation, Precedence, ShopJob, ShopMachine, TailJob
from tests.job_shop import oracles


def test_each_stage_is_a_graph_whose_longest_path_is_the_critical_one():
    for stage in fjscore.solve(ft06(), "shifting-bottleneck").trace.stages:
        graph = disjunctive_graph(ft06(), stage.rows, stage.sequenced)
        fixed = len(stage.sequenced)
        assert (len(graph.steps), len(graph.job_arcs)) == (36, 30)
        assert (len(graph.machine_arcs), len(graph.open_edges)) == (5 * fixed, 15 * (6 - fixed))
        length = [step.row.end - step.row.start for step in graph.steps]
        arcs = [*graph.job_arcs, *graph.machine_arcs, *((k, "end") for k in range(36))]
        network = nx.DiGraph((a, b, {"weight": length[a]}) for a, b in arcs)
        assert nx.is_path(network, graph.critical)
        assert sum(length[k] for k in graph.critical) == nx.dag_longest_path_length(network)


def test_the_path_runs_from_a_release_to_the_objective():
    for seed in range(60):
        shop = oracles.job_shop(seed, 5, 3, 4)
        result, jobs = fjscore.solve(shop, "dispatch"), {job.id: job for job in shop.jobs}
        path = critical_path(shop, result.schedule)
        due = jobs[path[-1].job].deadline if result.objective_name == "max_tardiness" else 0
        assert path[-1].end - due == result.objective
        down_until = {(m.id, end) for m in shop.machines for _, end in m.unavailable}
        ready = [jobs[path[0].job].release, *(row.end for row in path)]
        for row, time in zip(path, ready, strict=False):
            assert row.start == time or (row.machine, row.start) in down_until
        assert all(a.job == b.job or a.machine == b.machine for a, b in pairwise(path))


def test_on_one_machine_the_path_follows_delays_and_ends_with_the_longest_tail():
    jobs = (TailJob("A", 2), TailJob("B", 1), TailJob("C", 2, tail=9), TailJob("D", 1))
    instance = OneMachineInstance(jobs, (Precedence("A", "C", 4),))
    times = {"A": (0, 2), "B": (2, 3), "C": (6, 8), "D": (8, 9)}
    rows = [Row(job, "M", 0, *span) for job, span in times.items()]
    assert [row.job for row in critical_path(instance, rows)] == ["A", "C"]


def test_no_rows_have_no_path():
    shop = JobShopInstance((ShopJob("A", (Operation("M", 1),)),), (ShopMachine("M"),))
    assert critical_path(shop, ()) == ()
