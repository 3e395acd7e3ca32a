"""Algorithms, samples, generators, lessons and presets, by the names that users have typed."""

import pytest

import fjscore
from tests.released import internals
from tests.released.pinned import ROOT, assert_keeps, assert_keeps_parameters, digest, pins

ALGORITHMS, SAMPLES, SCHEMES, NAMES = map(pins, ("algorithms", "samples", "schemes", "names"))


@pytest.mark.parametrize("problem", ALGORITHMS)
def test_algorithms_and_their_parameters(problem):
    now = {algorithm.name: algorithm for algorithm in internals.algorithms_for(problem)}
    assert ALGORITHMS[problem].keys() <= now.keys()
    for name, was in ALGORITHMS[problem].items():
        assert now[name].exact == was["exact"], name
        assert_keeps_parameters(now[name].parameters, was["parameters"])


def test_samples_keep_their_content_and_their_algorithms():
    now = internals.samples()
    for key, was in SAMPLES.items():
        assert digest(now[key]) == was["digest"], key
        assert set(was["algorithms"]) <= {a.name for a in fjscore.algorithms(now[key])}, key
    assert_keeps(internals.sample_titles(), {key: was["title"] for key, was in SAMPLES.items()})


def test_sample_files_stay_where_the_docs_name_them():
    assert set(NAMES["sample_files"]) <= {path.name for path in (ROOT / "sample_data").iterdir()}


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_scheme_keeps_its_settings_and_its_draws(scheme):
    assert_keeps_parameters(internals.scheme_parameters()[scheme], SCHEMES[scheme]["parameters"])
    for case in SCHEMES[scheme]["draws"]:
        for seed, was in case["digests"].items():
            assert digest(internals.draw(scheme, int(seed), case["settings"])) == was, (seed, case)


def test_lessons_and_their_settings():
    now = internals.lesson_parameters()
    for key, was in NAMES["lessons"].items():
        assert_keeps_parameters(now[key], was)


def test_presets():
    assert set(NAMES["presets"]) <= set(internals.preset_names())
