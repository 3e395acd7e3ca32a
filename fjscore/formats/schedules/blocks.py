"""The block_id of a feed's trips as a schedule: the trips of one block share a vehicle."""

import re
from collections import Counter
from collections.abc import Mapping

from fjscore.formats.gtfs.records import header_names, read_records
from fjscore.formats.source_table import SourceTable
from fjscore.model import FixedInstance, Job, Row, Schedule

Names = tuple[tuple[str, int, str], ...]

_OWN_BLOCK = re.compile(r"\d{8}(?:\.\d+)?-(.+)-\d+")  # as a plan is written back


def blocks_in(table: SourceTable | None) -> dict[str, str]:
    """By job. A repeated trip's departures have none, as one block_id cannot tell them apart."""
    if not (table and table.feed and {"trip_id", "block_id"} <= set(table.headers)):
        return {}
    rows = zip(table.jobs, table.column("trip_id"), table.column("block_id"), strict=True)
    return {trip: block for job, trip, block in rows if block and job == trip}


def blocks_in_file(data: bytes, name: str) -> dict[str, str] | None:
    """By trip. None unless the file is a feed's trips.txt, with no plan in other columns."""
    first_line = (data[:10_000].splitlines() or [b""])[0].decode(errors="replace")
    header = header_names(first_line.split(","))
    if not {"trip_id", "service_id", "block_id"} <= set(header) or "machine" in " ".join(header):
        return None
    records = read_records(data, name, ("trip_id", "block_id"), (), [], None)
    return {trip: block for _, (trip, block) in records.rows("trip_id", "block_id")}


def schedule_of_blocks(
    instance: FixedInstance, blocks: Mapping[str, str]
) -> tuple[Schedule, Names]:
    """A job with no block is not served. A block's type is the one it names, or its first job's."""
    units, used, rows = dict[str, tuple[str, int]](), Counter[str](), []
    for job in sorted(instance.jobs, key=lambda job: job.start):
        if block := blocks.get(job.id):
            if block not in units:
                machine = _machine_for(instance, job, block)
                used[machine] += 1
                units[block] = (machine, used[machine])
            rows.append(Row(job.id, *units[block], job.start, job.end))
    return Schedule.of(rows), tuple((*unit, f"Block {block}") for block, unit in units.items())


def _machine_for(instance: FixedInstance, job: Job, block: str) -> str:
    if (own := _OWN_BLOCK.fullmatch(block)) and any(m.id == own[1] for m in instance.machines):
        return own[1]
    fitting = (m for m in instance.machines if m.groups is None or job.group in m.groups)
    return next(fitting, instance.machines[0]).id
