"""Places, travel times and bases in tables."""

import pytest

from fjscore import InputError
from fjscore.formats import NeedsOption, read_bytes
from fjscore.formats.table.templates import RULE_TEMPLATES, template_csv, template_workbook
from fjscore.model import Break, Leg, Place
from fjscore.rules import caveats_of, rules_of
from tests.formats.tables import read, the_caveat

TRIPS = "Trip,From,To,Start,End\nA,Mill,Quay,8:00,9:00\nB,Mill,Quay,9:10,10:00\n"
BOTH_WAYS = {Leg("Mill", "Quay", 900), Leg("Quay", "Mill", 900)}
LIST = {"x": "From,To,Minutes\nMill,Quay,15"}


@pytest.mark.parametrize(
    "header",
    [
        "Trip,From,To,Start,End",
        "Trip,Origin,Destination,From,To",
        "Trip,Start Station,End Station,Departure Time,Arrival Time",
        "Trip,Pickup,Dropoff,Pickup time,Dropoff time",
        "Fahrt,Von,Nach,Beginn,Ende",
        "Viaje,Origen,Destino,Inicio,Fin",
        "Trip,Here,There,Start,End",
    ],
)
def test_places_are_told_from_times(header):
    instance = read(header + TRIPS[TRIPS.index("\n") :], LIST)
    job = instance.jobs[0]
    assert (job.origin, job.destination, job.start, job.end) == ("Mill", "Quay", 28800, 32400)
    assert (set(instance.travel), instance.caveats) == (BOTH_WAYS, ())


@pytest.mark.parametrize(
    "tables",
    [
        {"x": "Origin,Destination,Time\nquay,mill,15m"},
        {"x": "From,To,Travel time (h)\nMill,Quay,0.25\nQuay,Mill,0.25"},
        {"x": "Von;Nach;Fahrzeit\nMill;Quay;0:15"},
        {"x": "Minutes,Mill,Quay\nMill,,15\nQuay,15,"},
        {"x": ",Mill,Quay\nMill,-,15 min\nQuay,,-"},
        {"x": "Quay,Minutes,Remarks,Mill\n1.5E+01,Mill,checked,\n,Quay,guessed,15"},
        {"x": "From\\To (min),Quay\nMill,15"},
        {"travel_seconds": "From\\To,Quay,Mill\nMill,900,\nQuay,,900"},
    ],
)
def test_lists_and_matrices(tables):
    instance = read(TRIPS, tables)
    assert (set(instance.travel), instance.caveats) == (BOTH_WAYS, ())


def test_numbered_places_in_a_matrix_that_differs_by_direction():
    jobs = "from_stop_id,to_stop_id,start,end\n101,102,8:00,9:00"
    instance = read(jobs, {"x": ",101,102\n101,0,5\n102,7,0"}, travel_unit="min")
    assert {Leg("101", "102", 300), Leg("102", "101", 420)} <= set(instance.travel)
    assert instance.jobs.origin == ("101",)


def test_of_an_id_and_a_name_the_one_in_the_travel_table_counts():
    jobs = "Start station,Start station id,End station,End station id,Start,End\nM,1,Q,2,8:00,9:00"
    assert read(jobs, {"travel": "From,To,Minutes\n1,2,5"}).jobs.destination == ("2",)


def test_bare_times_are_asked_about_and_distances_need_a_speed():
    with pytest.raises(NeedsOption) as raised:
        read(TRIPS, bare := {"x": "From,To,Time\nMill,Quay,15"})
    assert set(read(TRIPS, bare, **raised.value.choices[0].options).travel) == BOTH_WAYS
    with pytest.raises(NeedsOption, match="--speed 25"):
        read(TRIPS, far := {"x": "km,Mill,Quay\nMill,,10\nQuay,10,"})
    assert set(read(TRIPS, far, speed=40).travel) == BOTH_WAYS


def test_costs_come_from_a_column_or_a_second_matrix():
    listed = read(TRIPS, {"x": "From,To,Minutes,Cost\nMill,Quay,15,$2.50"})
    apart = read(TRIPS, LIST | {"costs": ",Mill,Quay\nMill,,2.5\nQuay,,"})
    assert set(listed.travel) == set(apart.travel) == {leg._replace(cost=2.5) for leg in BOTH_WAYS}


def test_one_way_lists():
    assert read(TRIPS, LIST, travel_ways="listed").travel == (Leg("Mill", "Quay", 900),)
    barred = read(TRIPS, {"x": LIST["x"] + "\nQuay,Mill,-"})
    assert (barred.travel, barred.caveats) == ((Leg("Mill", "Quay", 900),), ())
    mixed = {"x": LIST["x"] + "\nQuay,Mill,20\nMill,Fen,5"}
    assert "holds in both: 'Mill' to 'Fen'" in the_caveat(TRIPS, mixed)


def test_a_way_that_no_table_gives_is_a_caveat():
    caveat = the_caveat(TRIPS + "C,Mill,Fen,11:00,12:00", LIST)
    assert "No travel time is given from 'Fen' to 'Mill'" in caveat


def test_places_without_travel_times_are_ignored_and_named():
    assert not read(TRIPS).has_places
    assert "'From' and 'To' were ignored" in the_caveat(TRIPS)
    assert "'Venue'" in the_caveat("Start,End,Venue\n1,2,Mill\n3,4,Quay")
    assert read("Start,End,Venue\n1,2,Mill\n3,4,Mill").caveats == ()
    for tables in ({}, LIST):
        with pytest.raises(InputError, match="A speed needs the places' positions"):
            read(TRIPS, tables, speed=25)


def test_positions_beside_the_jobs():
    jobs = "start;end;start_lat;start_lng;end_lat;end_lng\n8:00;9:00;50,125;8,500;50,250;8,625"
    assert "there is no speed" in the_caveat(jobs)
    instance = read(jobs, speed=30)
    assert instance.places == (
        Place("50.125, 8.5", 50.125, 8.5),
        Place("50.25, 8.625", 50.25, 8.625),
    )
    assert (instance.jobs.destination, instance.speed) == (("50.25, 8.625",), 30)
    visits = "Site,Start,End,Lat,Lon\nHome,8:00,9:00,1,2\nHome,9:00,9:30,1,3\nHome,10:00,11:00,,"
    jobs = read(visits, speed=30).jobs
    assert jobs.origin == jobs.destination == ("Home", "Home (1.0, 3.0)", "Home")
    with pytest.raises(InputError, match="'95' is not within ±90 degrees"):
        read(visits.replace(",1,3", ",95,3"), speed=30)


def test_several_tables_at_once():
    tables = LIST | {
        "a": "stop_id,stop_name,stop_lat,stop_lon\n1,Mill,50,8\n2,Quay,50.1,8\n3,Yard,50.2,8",
        "b": "Type,Cost,Depot\nBus,5,yard",
        "c": "Type,Length,Working time,Spread time\nBus,30m,4.5h,\nBus,11h,8h,10h",
    }
    instance = read(TRIPS, tables, speed=25)
    (bus,) = instance.machines
    assert (bus.base, bus.breaks) == ("Yard", (Break(1800, 16200), Break(39600, 28800, 36000)))
    assert [place.id for place in instance.places] == ["Mill", "Quay", "Yard"]
    assert (set(instance.travel), instance.caveats) == (BOTH_WAYS, ())


def test_roles_can_be_named():
    jobs = "a,b,Start,End\nQuay,Mill,8:00,9:00"
    assert read(jobs, LIST, column={"from": "b", "to": "a"}).jobs.origin == ("Mill",)
    assert read(jobs, LIST, column={"from": "a"}).jobs.destination == ("Quay",)


@pytest.mark.parametrize(
    ("name", "rules"),
    [
        ("travel", {"travel", "base", "capacity", "breaks"}),
        ("people", {"needs", "eligibility", "unavailable", "breaks", "fleet"}),
    ],
)
def test_templates_show_the_rules(name, rules):
    instance, notes, _ = read_bytes(template_workbook(name), "template.xlsx")
    assert name in RULE_TEMPLATES and rules <= rules_of(instance)
    assert not [note for note in notes if "Not used" in note or "Not read" in note]
    assert (
        caveats_of(instance) == caveats_of(read_bytes(template_csv(name), "a.csv").instance) == []
    )
