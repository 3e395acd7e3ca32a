"""The sidebar's fields for travel, breaks and the like, in links and studies too."""

import json
from dataclasses import replace
from urllib.parse import parse_qsl, urlencode

import pytest

import fjscore
from dashboard.problems.fixed.draft import FixedDraft
from dashboard.state import links
from dashboard.state.studies import study_of
from fjscore.model import Break, InputError
from fjscore.rules import rules_of
from fjscore.study import read_study, study_bytes
from tests.support.app import button, caveats, rule_field, settled, uploaded, words
from tests.support.real_rules import real_instance

HOUR = 3600
TWO_DAYS = b"""id,start,end
a,2025-03-03 08:00,2025-03-03 12:00
b,2025-03-04 12:00,2025-03-04 16:00
"""


def typed(app, label, text):
    next(field for field in app.text_input if field.label == label).set_value(text)
    return settled(app).session_state["workspace"].instance.machines[0]


def test_a_break_and_a_rest_typed_in_the_sidebar_mean_what_the_flags_do(app, tmp_path):
    work = uploaded(app, "days.csv", TWO_DAYS)
    rule_field(app.toggle, "working_time").set_value(True)
    rule_field(settled(app).toggle, "breaks").set_value(True)
    limited = typed(settled(app), "After work of", "5h")
    typed(app, "Rest between shifts", "11h")
    (path := tmp_path / "days.csv").write_bytes(TWO_DAYS)
    flags = {"working_time": "8h", "break_length": "30m", "break_after": "5h", "rest": "11h"}
    assert work.instance == fjscore.read(path, **flags)
    assert not rule_field(app.toggle, "working_time").value

    assert typed(app, "Work in a shift", "").breaks[1] == Break(11 * HOUR, 8 * HOUR)
    assert "Not changed. A rest needs a limit" in words(app)
    assert typed(app, "Rest between shifts", "") == limited
    assert typed(app, "A break of", "").breaks == ()
    assert typed(app, "A break of", "45m").breaks == (Break(2700, 16_200),)


def test_a_daily_limit_on_several_days_is_a_caveat_that_a_click_settles(app):
    work = uploaded(app, "days.csv", TWO_DAYS)
    assert not caveats(app)
    rule_field(app.toggle, "spread_time").set_value(True)
    button(settled(app), "Solve").click()
    assert "holds for the whole plan of 2 days" in caveats(settled(app))[0]
    assert work.answer.result.objective == 2
    app.button(key="settle-0-0").click()
    assert not caveats(settled(app))
    assert (work.answer.result.objective, work.out_of_date) == (1, False)
    assert work.instance.machines[0].breaks == (Break(11 * HOUR, None, 10 * HOUR),)


@pytest.mark.parametrize("seed", range(40))
def test_a_link_holds_every_rule_that_the_sidebar_sets(seed):
    instance = fjscore.from_dict(real_instance(seed))
    bare = tuple(replace(m, base=None, capacity=None, breaks=()) for m in instance.machines)
    original = replace(instance, machines=bare, prefer=None)
    for off in (None, *sorted(rules_of(instance))):
        draft = FixedDraft(instance)
        if off:
            draft.switch(off, False)
        query = dict(parse_qsl(urlencode(links.rule_changes(original, draft))))
        assert links.draft_with(original, query).instance == draft.instance


@pytest.mark.parametrize("base", ["none", "a,b", "50%2C", "Ö &"])
def test_a_link_holds_a_speed_and_any_name_of_a_base(base):
    job = {"id": "a", "start": 0, "end": 60, "from": base, "to": "B"}
    data = real_instance(0, rules=(), earlier=()) | {"jobs": [job]}
    original = replace(fjscore.from_dict(data), time_scale=fjscore.model.TimeScale("clock"))
    draft = FixedDraft(original)
    draft.set_for_all("base", base)
    draft.set_for_all("speed", 22.5)
    query = links.rule_changes(original, draft)
    assert links.draft_with(original, query).instance == draft.instance != original


@pytest.mark.parametrize(
    ("key", "value", "said"),
    [
        ("breaks", "30", "give a working_time"),
        ("breaks", "none-30", "The length in breaks"),
        ("breaks", "1-2-3-4", "length-working_time-spread_time"),
        ("speed", "nan", "speed must be a number"),
        ("capacity", "-1", "capacity must be a number"),
        ("prefer", "even", "even-work"),
        ("base", "Depot", "no job has a from and a to"),
    ],
)
def test_a_bad_value_in_a_link_is_named(key, value, said):
    original = fjscore.from_dict(real_instance(0, rules=(), earlier=()))
    with pytest.raises(InputError, match=said):
        links.draft_with(original, {key: value})


def test_every_grid_opens_and_a_study_keeps_every_rule(app):
    data = real_instance(3, rules=("travel", "base", "breaks", "capacity", "needs"), earlier=())
    work = uploaded(app, "all.json", json.dumps(data | {"prefer": "even-work"}).encode())
    for tab, grids in (("Jobs", 1), ("Machines", 1), ("Breaks", 1), ("Travel", 2)):
        app.session_state["view"] = tab
        assert len(settled(app).dataframe) == grids
    assert read_study(study_bytes(study_of(work))).instance == work.instance
