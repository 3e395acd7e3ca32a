"""Saved files open whole: saved again, they hold all that they held."""

import json
import zipfile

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


@pytest.mark.parametrize("path", sorted(FILES.glob("*.reading.json")), ids=lambda path: path.name)
def test_a_saved_reading_opens_whole(path):
    assert_keeps(json.loads(internals.reading_saved_again(path.read_bytes())), load(path))


@pytest.mark.parametrize("path", sorted(FILES.glob("*.work.zip")), ids=lambda path: path.name)
def test_kept_work_opens_whole(path):
    """With every setting of the chart, locks, a faulty plan, Undo, Redo and a scenario."""
    with zipfile.ZipFile(path) as kept, zipfile.ZipFile(internals.work_saved_again(path)) as again:
        for name in kept.namelist():
            parsed = json.loads if name.endswith(".json") else bytes
            assert_keeps(parsed(again.read(name)), parsed(kept.read(name)), name)
