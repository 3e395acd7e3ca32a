"""A feed's own blocks, and ours written back."""

import csv
import io

import pytest

from fjscore.explain.agency_plan import Fleet, agency_plan, beside
from fjscore.explain.duties import duties_of, schedule_of
from fjscore.explain.review import review
from fjscore.formats import read_bytes, read_file
from fjscore.formats.gtfs.write_back import trips_file
from fjscore.formats.schedules.schedule_file import read_schedule
from fjscore.formats.schedules.schedule_table import schedule_in_column
from fjscore.model import InputError, Schedule
from fjscore.study import Method, Study, read_study, study_bytes
from tests.support.feeds import FEED, changed, reading
from tests.support.shared import shared_file

REPEATED = {"frequencies.txt": "trip_id,start_time,end_time,headway_secs\nb,9:00,11:00,3600\n"}


def plan(instance, **duties):
    jobs = {job.id: job for job in instance.jobs}
    return schedule_of({(n[:-1], int(n[-1])): [jobs[j] for j in own] for n, own in duties.items()})


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))


def test_only_the_block_of_each_planned_trip_changes():
    instance, _, table = reading()
    ours = plan(instance, Bus1="abc", Ferry1="f")
    written = trips_file(table, ours)
    before, after = rows_of(FEED["trips.txt"]), rows_of(written.content.decode())
    bus, ferry = "20250303-Bus-1", "20250303-Ferry-1"
    assert [row.pop(4) for row in after] == ["block_id", bus, bus, bus, "b1", ferry]
    assert after == [row[:4] + row[5:] for row in before]
    assert "plan holds too: 9." in written.notes[-2] and "timetable: 4." in written.notes[-1]
    claim = read_schedule(written.content, "trips.txt", instance)
    assert duties_of(instance, claim.schedule) == duties_of(instance, ours)
    again, _, table = reading({"trips.txt": written.content})
    assert agency_plan(again, table).fleet == Fleet.of(instance, ours)


def test_the_column_is_added_and_a_rejected_trip_has_no_block():
    bare = "route_id,service_id,trip_id\r\nr1,work,a\r\nr1,work,b\r\n"
    instance, _, table = reading({"trips.txt": bare}, machines=1)
    assert agency_plan(instance, table) is None
    assert trips_file(table, plan(instance, Bus1="a")).content == (
        b"route_id,service_id,trip_id,block_id\r\nr1,work,a,20250303-Bus-1\r\nr1,work,b,\r\n"
    )


def test_a_new_block_never_takes_the_id_of_one_that_stays():
    instance, _, table = reading(changed("trips.txt", "d,Mill,b1", "d,Mill,20250303-Bus-1"))
    rows = rows_of(trips_file(table, plan(instance, Bus1="abc", Ferry1="f")).content.decode())
    assert rows[1][4] != rows[4][4] == "20250303-Bus-1"


def test_a_repeated_trip_is_left_as_it_was():
    instance, _, table = reading(REPEATED)
    written = trips_file(
        table, plan(instance, Bus1=["a", "b@09:00:00", "b@10:00:00", "c"], Ferry1="f")
    )
    assert rows_of(written.content.decode())[2][4] == "b2"
    assert any("unchanged: 1, with 2 of the plan's jobs" in note for note in written.notes)
    assert "cover only 3 of the 5 trips" in beside(agency_plan(instance, table), instance)


def test_a_saved_study_can_write_the_file():
    instance, _, table = reading()
    study = Study("Town", instance, Method("auto", 1, 0, {}), table=table)
    saved, ours = read_study(study_bytes(study)), plan(instance, Bus1="abc", Ferry1="f")
    assert trips_file(saved.table, ours) == trips_file(table, ours)
    with pytest.raises(InputError, match="whole GTFS feed"):
        trips_file(read_bytes(b"start,end\n1,2\n", "jobs.csv").table, Schedule.of([]))


def test_the_agency_plan_stands_beside_ours():
    instance, _, table = reading()
    agency = agency_plan(instance, table)
    assert agency.fleet == Fleet(trips=4, vehicles=3, most_out=2, travel=801)  # 5.56 km
    assert schedule_in_column(table, "block_id", instance) == agency.claim
    words = beside(agency, instance, plan(instance, Bus1="abc", Ferry1="f"))
    assert "3 blocks of its own, at most 2 out" in words and "This plan has 2 vehicles" in words
    assert "fault" not in words


def test_a_fault_names_the_block():
    instance, _, table = reading(working_time="1h")
    agency = agency_plan(instance, table)
    (fault,) = review(agency.instance, agency.claim).faults
    assert "Block b1" in fault.message and "1 fault" in beside(agency, instance)


def test_seattles_blocks_peak_as_published():
    instance, _, table = read_file(shared_file("data/gtfs/seattle_2017.zip"))
    assert agency_plan(instance, table).fleet.most_out == 123
