"""A calendar's occurrences as people know them: by name, and at local times."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime, tzinfo

from fjscore.formats.calendar.occurrences import Occurrence
from fjscore.formats.source_table import SourceTable


def _local(instant: datetime, home: tzinfo) -> str:
    wall = instant.astimezone(home).replace(tzinfo=None)
    return wall.isoformat(" ", "seconds" if wall.second else "minutes")


def job_ids(kept: Sequence[Occurrence], home: tzinfo) -> list[str]:
    """The summary, with the start where that is shared, and a number where both are."""
    names = [own.event.summary or "Event" for own in kept]
    shared, ids, used = Counter(names), dict[str, None](), Counter[str]()
    for name, own in zip(names, kept, strict=True):
        if shared[name] > 1:
            name += f" {_local(own.start, home)[: 10 if own.event.start.is_date else None]}"
        unique = name
        while unique in ids:
            used[name] += 1
            unique = f"{name} ({used[name] + 1})"
        ids[unique] = None
    return list(ids)


def source_table(ids: list[str], kept: Sequence[Occurrence], home: tzinfo) -> SourceTable:
    columns = {
        "Event": ids,
        "Summary": [own.event.summary for own in kept],
        "Start": [_local(own.start, home) for own in kept],
        "End": [_local(own.end, home) for own in kept],
        "Location": [own.event.location for own in kept],
        "Status": [own.event.status for own in kept],
        "UID": [own.event.uid for own in kept],
    }
    if columns["Summary"] == ids:
        del columns["Summary"]
    columns = {header: cells for header, cells in columns.items() if any(cells)}
    roles = {
        role: (header,) for role, header in (("id", "Event"), ("start", "Start"), ("end", "End"))
    }
    lines = [own.event.line for own in kept]
    return SourceTable(tuple(columns), tuple(columns.values()), lines, ids, dict(roles))
