"""Read a schedule to be checked: a result in JSON, a schedule table, or a feed's trips.txt."""

from collections.abc import Mapping
from typing import Any

from fjscore.formats import File, is_json
from fjscore.formats.json.fields import parse_json
from fjscore.formats.schedules.blocks import blocks_in_file
from fjscore.formats.schedules.schedule_table import Claim, block_claim, schedule_in_grid
from fjscore.formats.source_table import Calendar
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.text.decoding import decode
from fjscore.model import FixedInstance, InputError, Instance, Row, Schedule
from fjscore.model.limits import LARGEST_TIME


def schedule_grid(data: bytes, name: str) -> Grid | None:
    """The file's table; None if it is JSON."""
    file = File(name, data)
    return file.grid() if file.sheets or not is_json(decode(data, name, []), name) else None


def read_schedule(
    data: bytes,
    name: str,
    instance: Instance,
    column: str | None = None,
    calendar: Calendar | None = None,
) -> Claim:
    may_be_blocks = column in (None, "block_id")
    if (
        isinstance(instance, FixedInstance)
        and may_be_blocks
        and (blocks := blocks_in_file(data, name))
    ):
        return block_claim(instance, blocks)
    if grid := schedule_grid(data, name):
        return schedule_in_grid(grid, instance, column, calendar)
    if column is not None:
        raise InputError(f"{name} is JSON, so it has no column {column!r}.")
    result = parse_json(decode(data, name, []))
    if not isinstance(result, Mapping) or not isinstance(result.get("schedule"), list):
        raise InputError(f'{name} is not a result: it has no "schedule" list.')
    if result.get("status") in ("infeasible", "unknown") and not result["schedule"]:
        raise InputError(f"The result is {result['status']}, so it holds no schedule to check.")
    objective = result.get("objective")
    if objective is not None and not (type(objective) in (int, float) and abs(objective) < 1e30):
        raise InputError('The result\'s "objective" must be a number or null.')
    unit = 1 if isinstance(instance, FixedInstance) else 0
    rows = (_row(number, entry, unit) for number, entry in enumerate(result["schedule"], 1))
    return Claim(Schedule.of(rows), objective)


def _row(number: int, entry: Any, usual_unit: int) -> Row:
    if not isinstance(entry, Mapping):
        raise InputError(f"Schedule entry {number} must be an object with named fields.")
    fields = {"unit": usual_unit, **entry}
    for key in Row._fields:
        value, is_id = fields.get(key), key in ("job", "machine")
        is_whole = type(value) is int and abs(value) <= LARGEST_TIME
        if not (isinstance(value, str) if is_id else is_whole):
            wanted = "text" if is_id else "a whole number"
            raise InputError(f"Schedule entry {number}: {key!r} must be {wanted}.")
    return Row(*(fields[key] for key in Row._fields))
