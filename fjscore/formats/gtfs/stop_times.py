"""Where and when each trip starts and ends, by stop_times.txt and frequencies.txt."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from fjscore.formats.errors import quoted
from fjscore.formats.gtfs.records import Coded, Records
from fjscore.model.arrays import IntArray

CALL_COLUMNS = ("trip_id", "stop_sequence")
OPTIONAL_CALL_COLUMNS = ("arrival_time", "departure_time", "stop_id")  # on-demand trips lack them
FREQUENCY_COLUMNS = ("trip_id", "start_time", "end_time", "headway_secs")

_TIME = re.compile(r"(\d{1,3}):([0-5]?\d)(?::([0-5]?\d))?")
_A_TIME = "a time such as 25:10:00"


class Run(NamedTuple):
    """A trip from its first departure to its last arrival."""

    start: int
    end: int
    origin: str
    destination: str


class Fault(NamedTuple):
    """Why a trip is left out. ``cause`` completes 'because', and is shared by like faults."""

    trip: str
    place: str
    cause: str


class _Unusable(Exception):
    """The arguments are a row of stop_times.txt, and the cause."""


def seconds(text: str) -> int | None:
    match = _TIME.fullmatch(text)
    return int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0) if match else None


def clock(time: int) -> str:
    return f"{time // 3600:02}:{time // 60 % 60:02}:{time % 60:02}"


def runs_of(calls: Records, trips: Collection[str], faults: list[Fault]) -> dict[str, Run]:
    """A trip with no calls is in neither the answer nor the faults."""
    runs = {}
    for trip, first, last, unordered in _end_calls(calls, list(trips)):
        try:
            if unordered:
                raise _Unusable(first, unordered)
            runs[trip] = _run(calls, first, last)
        except _Unusable as fault:
            row, cause = fault.args
            faults.append(Fault(trip, calls.place(calls.lines[row]), cause))
    return runs


def _end_calls(calls: Records, trips: list[str]) -> Iterator[tuple[str, int, int, str]]:
    """Each trip's rows of least and greatest stop_sequence, or the row that hides them and why."""
    number = {trip: at for at, trip in enumerate(trips)}
    ids, sequences = calls.columns["trip_id"], calls.columns["stop_sequence"]
    owner = np.array([number.get(text, -1) for text in ids.texts], dtype=np.int32)[ids.codes]
    rows = np.flatnonzero(owner >= 0)
    owner, sequence = owner[rows], _whole_numbers(sequences)[sequences.codes[rows]]
    order = np.lexsort((sequence, owner))
    rows, owner, sequence = rows[order], owner[order], sequence[order]
    firsts = np.flatnonzero(np.diff(owner, prepend=-1))
    lasts = np.flatnonzero(np.diff(owner, append=-1))
    for first, last in zip(firsts.tolist(), lasts.tolist(), strict=True):
        row, cause = rows[first], ""
        if sequence[first] < 0:
            cause = "a stop_sequence is not a whole number"
        for end, inner in ((first, first + 1), (last, last - 1)) if first < last else ():
            if not cause and sequence[end] == sequence[inner]:
                one, other = rows[end], rows[inner]
                if any(column.at(one) != column.at(other) for column in calls.columns.values()):
                    row, cause = max(one, other), "two different calls have one stop_sequence"
        yield trips[owner[first]], row, rows[last], cause


def _whole_numbers(column: Coded) -> IntArray:
    """-1 for a text that is none."""
    matches = (re.fullmatch(r"(\d{1,18})(\.0*)?", text) for text in column.texts)
    return np.array([int(match[1]) if match else -1 for match in matches], dtype=np.int64)


def _run(calls: Records, first: int, last: int) -> Run:
    if first == last:
        raise _Unusable(first, "there is only one stop")
    start = _time(calls, first, "first", "departure_time", "arrival_time")
    end = _time(calls, last, "last", "arrival_time", "departure_time")
    if end <= start:
        raise _Unusable(last, "the last arrival is not after the first departure")
    origin, destination = map(calls.columns["stop_id"].at, (first, last))
    if not (origin and destination):
        raise _Unusable(last if origin else first, "the first or last call has no stop_id")
    return Run(start, end, origin, destination)


def _time(calls: Records, row: int, which: str, header: str, other: str) -> int:
    text = calls.columns[header].at(row) or calls.columns[other].at(row)
    if not text:
        raise _Unusable(row, f"the {which} stop has no time")
    if (time := seconds(text)) is None:
        raise _Unusable(row, f"the {which} stop's time is not {_A_TIME}")
    return time


def departures_of(frequencies: Records) -> dict[str, list[range]]:
    """For each trip that repeats, its departures in each period. None leaves at a period's end."""
    periods: dict[str, list[range]] = defaultdict(list)
    for line, (trip, since, until, headway) in frequencies.rows(*FREQUENCY_COLUMNS):
        if (start := seconds(since)) is None:
            raise frequencies.error(line, "start_time", since, _A_TIME)
        if (end := seconds(until)) is None:
            raise frequencies.error(line, "end_time", until, _A_TIME)
        if end < start:
            raise frequencies.error(line, "end_time", until, f"after {quoted(since)}")
        if not re.fullmatch(r"\d{1,9}(\.0*)?", headway) or not float(headway):
            raise frequencies.error(line, "headway_secs", headway, "a whole number above 0")
        periods[trip].append(range(start, max(end, start + 1), int(float(headway))))
    return dict(periods)
