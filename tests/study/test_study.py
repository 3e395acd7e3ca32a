"""The saved files here are a promise: every release must open them whole. Never rewrite them."""

import base64
import json
import random
import re
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path

import pytest

import fjscore
from fjscore.explain.quantities import QUANTITIES
from fjscore.export.comparison_report import comparison_report
from fjscore.rules import RULES
from fjscore.study import Method, Solved, Study, is_study, read_study, study_bytes
from fjscore.study.report import run_report
from sample_data import SAMPLES

SAVED = sorted(Path(__file__).parent.glob("*.study.json"))
ROOMS, SHOP = (Path(__file__).with_name(f"version_1_{n}.study.json") for n in ("rooms", "shop"))


def places(data, path=()):
    """The path to every part of the data, with that part."""
    yield path, data
    if isinstance(data, dict | list):
        for key in data if isinstance(data, dict) else range(len(data)):
            yield from places(data[key], (*path, key))


def changed(path, value, file=ROOMS):
    data = holder = json.loads(file.read_bytes())
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    return json.dumps(data).encode()


@pytest.mark.parametrize("file", SAVED, ids=lambda file: file.name)
def test_every_saved_value_survives_opening(file):
    data = file.read_bytes()
    assert is_study(data, "renamed.txt")
    again = dict(places(json.loads(study_bytes(read_study(data)))))
    for path, value in places(json.loads(data)):
        assert isinstance(value, dict | list) or path == ("study",) or again[path] == value


def test_a_version_1_study_means_what_it_did():
    study = read_study(ROOMS.read_bytes())
    answer = study.answer
    assert (study.instance.turnaround, study.solved_instance.turnaround) == (600, 0)
    assert study.method == ("branch-and-price", 30, 3, {"diving": False})
    assert study.table.column("Price")[0] == "12,50" and study.table.jobs[4] is None
    assert (answer.result.status, answer.result.objective) == ("optimal", 81.75)
    assert answer.what_if.overrides[0] == ("pin", "=1+1", "M", 2)
    assert answer.what_if.result.objective == 59.75
    assert [point.objective for point in answer.sweep.points] == [47.25, 81.75, 112.75]
    assert answer.own_schedule.names == (("M", 2, "Blue"), ("M", 1, "Red"))
    assert list(study.comparison.results) == ["Auto", "No dive"]
    assert read_study(SHOP.read_bytes()).answer.conflict.jobs == ("A", "B")


@pytest.mark.parametrize("key", ["search-tree", "classrooms", "bakery", "kiln", "print-shop"])
def test_each_problem_comes_back_with_its_whole_trace(key):
    instance, method = SAMPLES[key].load(), Method("auto", None, 0, {})
    study = Study(
        key, instance, method, answer=Solved(method, fjscore.solve(instance, time_limit=0.3))
    )
    assert read_study(study_bytes(study)) == study


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"\xff\xfe", "not UTF-8"),
        (ROOMS.read_bytes()[:500], "not valid JSON"),
        (b'{"study": 1, "title": ' + b"[" * 100_000, "nested too deeply"),
        (b'{"format": 1}', "some other file"),
        (changed(["study"], 2), "A newer fjscore may read it"),
        (changed(["answer", "reslt"], 1), "Did you mean 'result'"),
        (changed(["method", "seed"], "3"), r"study\.method\.seed must be a whole number"),
        (changed(["method", "parameters", "diving"], 7), "true or false"),
        (changed(["instance", "jobs", 0, "end"], 0), "its end must come after its start"),
        (changed(["table", "columns", 0], []), "differ in length"),
        (changed(["answer", "result", "objective"], 99), "claims 99 for a schedule worth 81.75"),
        (changed(["answer", "result", "bound"], 90), "bound that does not fit"),
        (changed(["answer", "result", "schedule", "unit", 0], 9), "The result breaks a rule"),
        (changed(["answer", "result", "trace", "nodes", 0, "parent"], 0), "do not form a tree"),
        (changed(["answer", "what_if", "wishes", 0, "unit"], 1), "does not do what was asked"),
        (changed(["answer", "sweep", "quantity"], "spred_time"), "Did you mean 'spread_time'"),
        (changed(["answer", "conflict", "rules"], ["dedline"], SHOP), "Did you mean 'deadline'"),
        (changed(["answer", "conflict", "jobs"], ["Z"], SHOP), "names a job that the instance"),
        (changed(["answer", "result", "schedule", "unit"], [1]), "schedule differ in length"),
        (changed(["answer", "what_if"], {}), r"study\.answer\.what_if lacks 'wishes'"),
        (changed(["comparison", "attempts", 0, "result", "objective"], 1), "'Auto' claims 1"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_faulty_study_is_refused_with_its_cause(data, message):
    with pytest.raises(fjscore.InputError, match=message):
        read_study(data)


def test_a_conflict_may_name_any_declared_rule_of_its_own_problem(monkeypatch):
    def naming(rules):
        return read_study(changed(["answer", "conflict"], {"jobs": ["007"], "rules": rules}))

    for unknown in ("deadline", "invented"):
        with pytest.raises(fjscore.InputError, match=f"unknown rule '{unknown}'"):
            naming([unknown])
    monkeypatch.setitem(RULES, "invented", replace(RULES["working_time"], name="invented"))
    assert naming(list(RULES)).answer.conflict.rules == tuple(RULES)


@pytest.mark.parametrize("quantity", QUANTITIES)
def test_a_plot_of_any_quantity_on_offer_opens(quantity):
    study = read_study(changed(["answer", "sweep", "quantity"], quantity))
    assert study.answer.sweep.quantity == quantity


def test_a_study_past_the_size_limit_is_refused(monkeypatch):
    monkeypatch.setattr("fjscore.study.MOST_BYTES", 1000)
    with pytest.raises(fjscore.InputError, match="at most"):
        read_study(ROOMS.read_bytes())


def test_any_damage_is_either_harmless_or_bad_input():
    rng, refused = random.Random(0), 0
    values = [None, -1, 10**30, float("nan"), True, "", "\ud800", [], [[]], {}, {"a": 1}]
    for file in SAVED:
        for path, _ in rng.sample(list(places(json.loads(file.read_bytes())))[1:], 120):
            try:
                study_bytes(read_study(changed(path, rng.choice(values), file)))
            except fjscore.InputError:
                refused += 1
    assert refused > 150


class Page(HTMLParser):
    def __init__(self, data):
        super().__init__()
        self.tags, self.texts, self.pictures = set(), [], []
        self.feed(data.decode())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        for address in (value for name, value in attributes if name in ("src", "href")):
            kind, _, content = address.partition(",")
            assert kind == "data:image/svg+xml;base64"
            self.pictures.append(base64.b64decode(content).decode())

    def handle_data(self, data):
        self.texts.append(data)


def test_a_report_holds_the_whole_run_offline_and_names_stay_text():
    page = Page(run_report(replace(read_study(ROOMS.read_bytes()), comparison=None)))
    assert not page.tags & {"script", "link", "a", "b", "i"}
    assert {"Rooms <i>", "<b>x</b>", "[a](b)", "$x$", "=1+1", "12,50", "skipped"} <= set(page.texts)
    assert {"What if", "Sensitivity", "Your own schedule", "The search tree"} <= set(page.texts)
    assert "The value falls by 22, from 81.75 to 59.75. Proved best." in page.texts
    drawn = set(re.findall("<!-- (.*) -->", page.pictures[0]))  # the text of each label
    assert {"&lt;b&gt;x&lt;/b&gt;", "[a](b)", "$x$", "=1+1"} <= drawn


def test_a_report_holds_a_comparison():
    page = Page(comparison_report(read_study(SHOP.read_bytes()).comparison, "<b>Shop</b>"))
    assert {"<b>Shop</b>", "Results", "SB", "Schedule: SB"} <= set(page.texts)
    assert page.pictures and "script" not in page.tags
