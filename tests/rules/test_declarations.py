"""What holds for every declared rule, and for one that no algorithm has heard of."""

from dataclasses import fields, replace

import pytest

import fjscore
from fjscore.formats.options import PROBLEMS
from fjscore.model import FixedInstance, Job, Machine
from fjscore.rules import RULES, fields_on, rules_of, with_only
from fjscore.rules.rule import Rule, Words
from fjscore.search.registry import all_algorithms
from sample_data import SAMPLES
from tests.support.instances import random_instance


@pytest.fixture(scope="module")
def instances():
    samples = (sample.load() for sample in SAMPLES.values())
    return {instance.problem: instance for instance in samples}


@pytest.mark.parametrize("algorithm", all_algorithms(), ids=lambda algorithm: algorithm.name)
def test_every_algorithm_refuses_an_invented_rule(algorithm, instances, monkeypatch):
    words = Words("Mind the moon", "", "the phases of the moon")
    invented = Rule("moon", (), words, in_use=lambda i: i.name == "lunar", problems=PROBLEMS)
    monkeypatch.setattr("fjscore.rules.RULES", {"moon": invented} | RULES)
    for problem in algorithm.problems:
        instance = replace(instances[problem], name="lunar")
        assert fjscore.algorithms(instance) == []
        with pytest.raises(fjscore.InputError, match="cannot respect the phases of the moon"):
            fjscore.solve(instance, algorithm.name)
        assert fjscore.algorithms(instances[problem])


def test_algorithms_list_only_declared_rules_and_auto_lists_them_all():
    for algorithm in all_algorithms():
        assert algorithm.honours <= set(RULES)
        if algorithm.name == "auto" and "tactical" in algorithm.problems:
            assert algorithm.honours == set(RULES)


def test_every_field_of_the_model_belongs_to_a_rule_or_to_the_problem_itself():
    """An undeclared field would reach the algorithms with none of them refusing it."""
    own = {
        "job": (Job._fields, {"id", "start", "end", "weight"}),
        "machine": ([field.name for field in fields(Machine)], {"id", "cost"}),
        "instance": (
            [field.name for field in fields(FixedInstance)],
            {"problem", "jobs", "machines", "name", "time_scale", "caveats", "nouns"},
        ),
    }
    for owner, (names, basic) in own.items():
        assert set(names) - basic == {field.name for field in fields_on(owner)}


def test_dropping_a_rule_leaves_exactly_the_others():
    for seed in range(60):
        instance = fjscore.from_dict(random_instance(seed))
        for rule in rules_of(instance):
            others = rules_of(instance) - {rule}
            assert rules_of(with_only(instance, others)) == others


def test_a_limit_that_cannot_bind_is_no_obstacle():
    jobs = [{"id": "A", "start": 0, "end": 4}, {"id": "B", "start": 5, "end": 9}]

    def names(limit):
        machines = [{"id": "M", "working_time": limit}]
        data = {"format": 1, "problem": "operational", "machines": machines, "jobs": jobs}
        return {algorithm.name for algorithm in fjscore.algorithms(fjscore.from_dict(data))}

    assert "flow" in names(8) - names(7)
