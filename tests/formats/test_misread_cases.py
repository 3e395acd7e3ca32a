"""Small inputs of kinds that have been misread, each with its right value."""

import csv
import json
import shlex

import pytest

from fjscore.cli import main
from tests.support.shared import SHARED

CASES = SHARED / "data" / "cases"
LIST = CASES / "expected.csv"
ROWS = list(csv.DictReader(LIST.read_text("utf-8").splitlines())) if LIST.exists() else []


@pytest.mark.parametrize("case", ROWS, ids=lambda case: case["arguments"])
def test_the_answer_is_right_or_says_why_it_may_not_be(case, capsys, monkeypatch):
    monkeypatch.chdir(CASES)
    status = main(["solve", *shlex.split(case["arguments"]), "--json"])
    printed = capsys.readouterr()
    result = json.loads(printed.out) if printed.out else {}
    # A note that a column was not used is not enough: it must be a caveat or a question.
    told = result["caveats"] if result else [printed.err] * (status != 0)
    if case["or_names"] and any(case["or_names"] in sentence for sentence in told):
        return
    assert result, printed.err
    if case["right"] == "infeasible":
        assert result["status"] == "infeasible"
    else:
        assert result["status"] == "optimal"
        assert result["objective"] == pytest.approx(float(case["right"]), rel=1e-12)
