"""Studies and experiments open whole: saved again, they hold all that they held."""

import json

import pytest

from tests.released import internals
from tests.released.pinned import FILES, assert_keeps, lines_of, load


@pytest.mark.parametrize("path", sorted(FILES.glob("*.study.json")), ids=lambda path: path.name)
def test_a_study_opens_whole(path):
    again, released = json.loads(internals.study_saved_again(path.read_bytes())), load(path)
    assert again["study"] >= released.pop("study")
    assert_keeps(again, released, "study")


@pytest.mark.parametrize("path", sorted(FILES.glob("*.jsonl")), ids=lambda path: path.name)
def test_an_experiment_opens_whole(path):
    data = path.read_bytes()
    assert_keeps(lines_of(internals.experiment_saved_again(data)), lines_of(data))
