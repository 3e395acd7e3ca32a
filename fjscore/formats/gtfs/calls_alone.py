"""stop_times.txt without the rest of its feed: trips with times, but no days and no positions."""

import re

import numpy as np

from fjscore.formats.gtfs.reader import left_out
from fjscore.formats.gtfs.records import header_names, read_records
from fjscore.formats.gtfs.stop_times import (
    CALL_COLUMNS,
    OPTIONAL_CALL_COLUMNS,
    Fault,
    clock,
    runs_of,
)
from fjscore.formats.source_table import SourceTable
from fjscore.model import FixedInstance, InputError, Job, Jobs, Machine, TimeScale
from fjscore.model.caveat import Caveat

_HEADERS = ("trip_id", "departure_time", "arrival_time", "first stop", "last stop")


def is_stop_times(text: str) -> bool:
    first_line = re.split(r"[\r\n]", text[:10_000].lstrip(), maxsplit=1)[0]
    header = set(header_names(first_line.split(",")))
    return header >= {*CALL_COLUMNS, "stop_id"} and bool(
        header & {"arrival_time", "departure_time"}
    )


def read_stop_times(text: str, title: str, notes: list[str]) -> tuple[FixedInstance, SourceTable]:
    """A tactical instance with one type of machine."""
    data, faults = text.encode(errors="replace"), list[Fault]()
    calls = read_records(data, "stop_times.txt", CALL_COLUMNS, OPTIONAL_CALL_COLUMNS, notes, None)
    ids = calls.columns["trip_id"]
    firsts = np.sort(np.unique(ids.codes, return_index=True)[1])
    lines = {ids.at(row): int(calls.lines[row]) for row in firsts}
    for line, (trip, _) in calls.rows(*CALL_COLUMNS) if "" in lines else ():
        if not trip:
            raise InputError(f"{calls.place(line)}: the trip_id is empty.")
    runs = runs_of(calls, list(filter(None, lines)), faults)
    if not runs:
        raise InputError(" ".join(["stop_times.txt has no trip to read.", *left_out(faults)]))
    notes += [
        f"This is the stop_times.txt of a GTFS feed. Trips: {len(runs):,}.",
        Caveat(
            "Without the rest of the feed, every trip_id was taken to run once, on one day and "
            "with one kind of vehicle, and the travel from one stop_id to another was ignored. "
            "The whole feed, as a zip or a folder, has the days, modes and positions."
        ),
        *left_out(faults),
    ]
    jobs = Jobs.of(Job(trip, run.start, run.end) for trip, run in runs.items())
    rows = ((trip, clock(run.start), clock(run.end), *run[2:]) for trip, run in runs.items())
    table = SourceTable(
        _HEADERS,
        tuple(zip(*rows, strict=True)),
        [lines[trip] for trip in runs],
        list(runs),
        {"id": ("trip_id",), "start": ("departure_time",), "end": ("arrival_time",)},
    )
    scale = TimeScale("clock")
    return FixedInstance("tactical", jobs, (Machine("Vehicle"),), 0, title, scale), table
