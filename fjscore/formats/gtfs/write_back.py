"""A plan as the feed's own trips.txt, in which each vehicle's day is one block_id."""

import csv
import io
from collections.abc import Iterator, Mapping, Set
from itertools import count
from typing import NamedTuple

from fjscore.formats.gtfs.records import header_names, split_rows
from fjscore.formats.source_table import FeedSource, SourceTable
from fjscore.model import InputError, Schedule


class TripsFile(NamedTuple):
    """UTF-8 text, and sentences on what the file can and cannot say of the plan."""

    content: bytes
    notes: tuple[str, ...]


def trips_file(table: SourceTable | None, schedule: Schedule) -> TripsFile:
    """Only the block_id of the trips that were read changes; it is empty for one not served."""
    if table is None or table.feed is None:
        raise InputError("Only the plan of a whole GTFS feed can be saved as trips.txt.")
    header, *rows = [row for _, row in split_rows(table.feed.trips, "trips.txt")] or [[]]
    names = header_names(header)
    if "trip_id" not in names or "trip_id" not in table.headers:
        raise InputError("trips.txt has no trip_id.")
    rows = [row + [""] * (len(names) - len(row)) for row in rows]
    if "block_id" not in names:
        header, *rows = [[*header, "block_id"], *([*row[: len(names)], ""] for row in rows)]
        names.append("block_id")
    trip_at, block_at = names.index("trip_id"), names.index("block_id")
    trip_of = dict(zip(table.jobs, table.column("trip_id"), strict=True))
    planned = {trip for job, trip in trip_of.items() if job == trip}
    kept = {row[block_at].strip() for row in rows if row[trip_at].strip() not in planned}
    blocks = _block_ids(schedule, table.feed, kept)
    for row in rows:
        if (trip := row[trip_at].strip()) in planned:
            row[block_at] = blocks.get(trip, "")
    text = io.StringIO()
    ending = "\r\n" if "\r\n" in table.feed.trips[:10_000] else "\n"
    csv.writer(text, lineterminator=ending).writerows([header, *rows])
    others = len({row[trip_at].strip() for row in rows} - set(trip_of.values()))
    notes = (*_what_was_written(trip_of, planned, blocks, others), *_other_days(table.feed))
    return TripsFile(text.getvalue().encode(errors="replace"), notes)


def _block_ids(schedule: Schedule, feed: FeedSource, taken: Set[str]) -> dict[str, str]:
    """By job, as in 20171201-Bus-7. With the day in it, the plans of several days can be merged."""
    day = feed.day.replace("-", "")
    for attempt in count(1):
        prefix = day if attempt == 1 else f"{day}.{attempt}"
        blocks = {row.job: f"{prefix}-{row.machine}-{row.unit}" for row in schedule}
        if taken.isdisjoint(blocks.values()):
            break
    return blocks


def _what_was_written(
    trip_of: Mapping[str | None, str], planned: Set[str], blocks: Mapping[str, str], others: int
) -> Iterator[str]:
    written = [blocks[trip] for trip in planned if trip in blocks]
    yield f"Trips given a block_id: {len(written):,}. Blocks: {len(set(written)):,}."
    if unserved := len(planned) - len(written):
        yield f"Trips that the plan does not serve have an empty block_id: {unserved:,}."
    if others:
        yield f"Trips that were not part of the plan keep the block_id they had: {others:,}."
    if repeated := [trip for job, trip in trip_of.items() if job != trip]:
        yield (
            "A trip in frequencies.txt has one block_id for all its departures, so the file cannot "
            f"say which vehicle takes each. Such trips are unchanged: {len(set(repeated)):,}, with "
            f"{len(repeated):,} of the plan's jobs. A schedule in CSV or Excel has them all."
        )
    if added := len(blocks.keys() - trip_of.keys()):
        yield f"Jobs that are no trips of the feed are not in the file: {added:,}."


def _other_days(feed: FeedSource) -> Iterator[str]:
    if feed.same_days:
        yield f"Other days with the same trips, on which the plan holds too: {feed.same_days:,}."
    if feed.mixed_days:
        yield (
            "A trip has one block_id on all its days. Days on which some of these trips run in a "
            f"different timetable: {feed.mixed_days:,}. On those the new blocks have no overlap, "
            "but they leave the feed's own blocks in pieces and may take more vehicles."
        )
