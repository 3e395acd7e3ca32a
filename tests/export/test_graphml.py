import io

import networkx as nx

import fjscore
from fjscore.export.graphml import disjunctive_graphml
from fjscore.generate.fisher_thompson import ft06
from fjscore.model import JobShopInstance
from fjscore.model.shop import Operation, ShopJob, ShopMachine


def read_back(instance):
    result = fjscore.solve(instance, "dispatch")
    return result, nx.read_graphml(io.BytesIO(disjunctive_graphml(instance, result.schedule)))


def test_the_longest_path_of_the_file_is_the_makespan_and_is_marked():
    result, graph = read_back(ft06())
    kinds = [kind for _, _, kind in graph.edges(data="kind")]
    assert (len(graph), kinds.count("route"), kinds.count("machine")) == (36, 30, 30)
    for node, data in list(graph.nodes(data=True)):
        graph.add_edge(node, "end", weight=data["end"] - data["start"])
    assert nx.dag_longest_path_length(graph) == result.objective
    marked = [data for _, data in graph.nodes(data=True) if data.get("critical")]
    assert sum(data["end"] - data["start"] for data in marked) == result.objective


def test_names_stay_text_and_large_times_stay_whole():
    job = ShopJob("<b>&é\x01", (Operation("007", 3), Operation("007", 2)), 10**15 + 1)
    _, graph = read_back(JobShopInstance((job,), (ShopMachine("007"),)))
    first = graph.nodes["0"]
    assert (first["job"], first["machine"], first["end"]) == ("<b>&é\ufffd", "007", 10**15 + 4)
    assert list(graph.edges(data="kind")) == [("0", "1", "route")]
