"""Frames, figures and a result that shows itself."""

import json
import pickle
from dataclasses import replace

import pandas as pd
import pytest

import fjscore
from fjscore.model import Result
from fjscore.solve import solve as solve_plainly
from fjscore.study.schema import RESULT
from sample_data import SAMPLES

BOOKINGS = pd.DataFrame(
    {
        "id": ["007", "<b>$x$</b>", "c"],
        "start": pd.to_datetime(["2027-03-01 08:00", "2027-03-01 09:00", "2027-03-02 08:00"]),
        "end": pd.to_datetime(["2027-03-01 10:00", "2027-03-01 11:00", "2027-03-02 09:30"]),
        "weight": [1, 5, 2.5],
        "Colour": ["red", "blue", "red"],
    }
)


@pytest.fixture(scope="module")
def result():
    return fjscore.solve(fjscore.read(BOOKINGS, machines=1))


def test_a_frame_goes_in_and_comes_out_on_real_times(result):
    frame = result.to_frame()
    assert frame["status"].tolist() == ["scheduled", "scheduled", "rejected"]
    assert frame["unit"].isna().tolist() == [False, False, True]
    columns = ["start", "end", "weight", "Colour"]
    back = frame.set_index("job").loc[BOOKINGS["id"], columns]
    assert back.to_numpy().tolist() == BOOKINGS[columns].to_numpy().tolist()


def test_clock_times_decimals_and_sequences_read_from_dates():
    def first_end(**columns):
        options = (
            {"origin": "2027-03-01 08:00", "problem": "one-machine"} if "due" in columns else {}
        )
        return fjscore.solve(fjscore.read(pd.DataFrame(columns), **options)).to_frame()["end"][0]

    assert first_end(start=["23:00"], end=["25:10"]) == pd.Timedelta(hours=25, minutes=10)
    assert first_end(start=["0.5"], end=["2.25"]) == 2.25
    assert first_end(duration=["2h"], due=["2027-03-01 10:00"]) == pd.Timestamp("2027-03-01 10:00")


def test_it_is_pickled_whole_and_saved_and_compared_as_a_plain_result(result):
    copy = pickle.loads(pickle.dumps(result))
    assert copy.to_frame().equals(result.to_frame())
    assert pickle.loads(pickle.dumps(fjscore.solve)) is fjscore.solve
    assert isinstance(result, fjscore.Result) and not hasattr(
        solve_plainly(result.instance), "instance"
    )
    plain = Result(**{name: own for name, own in vars(result).items() if name != "instance"})
    assert plain == result == plain != replace(result, objective=0)
    assert RESULT.write(result) == RESULT.write(plain)


def test_it_shows_its_answer_and_caveats_as_text(result):
    html = replace(result, caveats=["<i>Mind</i> this."])._repr_html_()
    assert "Proved best." in html and "Caveat: &lt;i&gt;Mind" in html
    assert "<b>$" not in html and "$x$" not in html and "2027-03-01 09:00" in html


def test_the_gantt_figure_takes_the_users_columns_and_times(result):
    caveated, day = (
        replace(result, caveats=["A guess."]),
        ("2027-03-02", pd.Timestamp("2027-03-03")),
    )
    figure = fjscore.gantt(result.instance, caveated, colour_by="Colour", time_range=day)
    assert [(own.name, own.text) for own in figure.data if own.name] == [("red", ("c",))]
    assert "Caveat: A guess." in figure.layout.title.text
    with pytest.raises(fjscore.InputError, match="No job has 'pink'"):
        fjscore.gantt(result.instance, result, filters={"Colour": "pink"})
    with pytest.raises(fjscore.InputError, match="needs an instance"):
        fjscore.gantt(result, result.instance)


def test_the_search_as_figures(result):
    searched = fjscore.solve(SAMPLES["search-tree"].load(), "branch-and-price")
    nodes = sum(len(own.x) for own in fjscore.tree_chart(searched).data if own.name)
    assert nodes == len(searched.trace.nodes) > 3
    assert "Proved bound" in [own.name for own in fjscore.progress_chart(searched).data]
    assert "reported no tree" in fjscore.tree_chart(result).layout.title.text


def test_a_result_with_no_schedule_still_shows():
    instance = fjscore.read(BOOKINGS, machines=1, problem="tactical")
    result = fjscore.solve(instance)
    assert set(result.to_frame()["status"]) == {"unserved"}
    assert "<table>" not in result._repr_html_()
    for figure in (fjscore.gantt(instance, result), fjscore.progress_chart(result)):
        assert json.loads(figure.to_json())["layout"]["title"]["text"]
