"""Second tables beside a GTFS feed."""

import pytest

import fjscore
from fjscore.formats import File, read_files
from fjscore.formats.options import Options
from fjscore.model import InputError
from tests.support.feeds import FEED, zipped

DEPOTS = "Place,Latitude,Longitude\nYard,50.01,8.01"


def with_tables(*tables, **options):
    extras = [File(f"table{n}.csv", text.encode()) for n, text in enumerate(tables)]
    options = Options.of({"speed": 25, **options})
    return read_files(File("town.zip", zipped(FEED)), extras, options).instance


def test_types_have_counts_costs_modes_and_bases():
    types = "Type,Count,Cost,Groups,Base\nOwn,1,2,Bus,yard\nHired,,5,Bus,m\nBoat,1,7,Ferry,Quay"
    instance = with_tables(types, DEPOTS, turnaround="20m")
    assert [(m.id, m.count, m.base) for m in instance.machines] == [
        ("Own", 1, "Yard"),
        ("Hired", None, "m"),
        ("Boat", 1, "q"),
    ]
    assert instance.positions["Yard"][1:3] == (50.01, 8.01)
    assert not instance.caveats
    assert fjscore.solve(instance).objective == 2 + 5 + 7


def test_a_listed_time_overrules_the_straight_line():
    instance = with_tables("From,To,Time\nm,q,7", travel_unit="min")
    assert [leg[:3] for leg in instance.travel] == [("m", "q", 420), ("q", "m", 420)]
    assert not instance.caveats


def test_an_unknown_base_is_refused():
    with pytest.raises(InputError, match="'Shed' of 'Own' is not one stop"):
        with_tables("Type,Cost,Base\nOwn,1,Shed")


def test_a_type_for_every_mode_and_an_unused_column_are_named():
    modes, unused = with_tables("Type,Cost,Range\nOwn,1,200\nHired,2,300").caveats
    assert "'Bus' and 'Ferry'" in modes
    assert "'Range'" in unused
    assert not with_tables("Type,Cost,Range\nOwn,1,200", mode="bus", ignore=["Range"]).caveats
