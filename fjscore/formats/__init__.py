"""Reading and writing instances and schedules."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, NamedTuple

from fjscore.formats.benchmarks.detection import benchmark_instances
from fjscore.formats.calendar.components import is_calendar
from fjscore.formats.errors import NeedsOption, is_warning, with_caveats
from fjscore.formats.feed_summary import FeedSummary
from fjscore.formats.files import File
from fjscore.formats.frames import file_of, is_frame, second_files
from fjscore.formats.gtfs.calls_alone import is_stop_times, read_stop_times
from fjscore.formats.gtfs.fleet import SECOND_TABLE_OPTIONS, with_second_tables
from fjscore.formats.gtfs.reader import read_feed
from fjscore.formats.json.instance import parse_instance
from fjscore.formats.nouns import with_guessed_nouns
from fjscore.formats.options import (
    CALENDAR_OPTIONS,
    FEED_OPTIONS,
    RULE_OPTIONS,
    TABLE_OPTIONS,
    Options,
)
from fjscore.formats.rules import with_fleet, with_limits
from fjscore.formats.saved_reading import options_with_saved
from fjscore.formats.source_table import SourceTable, with_source
from fjscore.formats.table.findings import Findings
from fjscore.formats.table.reader import Mends, read_tables
from fjscore.formats.text.decoding import decode
from fjscore.model import FixedInstance, InputError, Instance
from fjscore.model.caveat import Caveat, Choice
from fjscore.rules.rule import FIXED_PROBLEMS

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = ["File", "NeedsOption", "Reading", "read", "read_bytes", "read_file", "read_files"]


class Reading(NamedTuple):
    """An instance, what was understood and skipped in sentences, and the table it came from."""

    instance: Instance
    notes: tuple[str, ...]
    table: SourceTable | None = None


def read(path: "str | Path | DataFrame", **options: object) -> Instance:
    """Read an instance from JSON, a table, a GTFS feed, a calendar or a benchmark file.

    The options are the flags of ``fjscore solve``, such as machines, working_time, start and
    sheet. Skipped rows, and choices that may change the answer, are reported as warnings.
    A pandas DataFrame may stand for a table's file.
    """
    reading = read_file(path, **options)
    for note in reading.notes:
        if is_warning(note):
            warnings.warn(note, stacklevel=2)
    return with_source(reading.instance, reading.table)


def read_file(path: "str | Path | DataFrame", extra: object = None, **options: object) -> Reading:
    """The only reader that opens paths. ``extra`` gives the files of second tables."""
    if is_frame(path) and options.get("header_row") is None:
        options["header_row"] = 1
    return read_files(file_of(path), second_files(extra), options_with_saved(options))


def read_bytes(data: bytes, name: str, **options: object) -> Reading:
    """Read the content of a file called ``name``."""
    return read_files(File(name, data), (), Options.of(options))


def read_files(
    file: File,
    extras: Sequence[File],
    options: Options,
    mends: Mends | None = None,
    findings: Findings | None = None,
) -> Reading:
    """``mends`` replace cells of the tables. ``findings`` is filled in, also if reading fails."""
    found = findings or Findings()
    instance, table = _read(file, extras, options, mends or {}, found)
    if isinstance(instance, FixedInstance):
        instance = with_limits(instance, options, found.notes)
    instance = with_guessed_nouns(instance, table)
    return Reading(with_caveats(instance, found.notes), tuple(dict.fromkeys(found.notes)), table)


def _read(
    file: File, extras: Sequence[File], options: Options, mends: Mends, found: Findings
) -> tuple[Instance, SourceTable | None]:
    is_text = not (file.is_feed or file.sheets)
    text = decode(file.data, file.name, found.notes, options.encoding) if is_text else ""
    if not is_calendar(text):
        options.refuse(CALENDAR_OPTIONS, "Only a calendar takes {}, and this file is not one.")
    if not file.is_feed:
        options.refuse(FEED_OPTIONS, "Only a GTFS feed takes {}, and this file is not one.")
    if timetable := _timetable(file, text, extras, options, found):
        problem = options.problem or ("operational" if options.machines else "tactical")
        instance, table = timetable
        return with_fleet(instance, replace(options, problem=problem), found.notes), table
    instances = _stated_instances(file, text, options, found.notes) if text else ()
    found.instance_count = len(instances) or 1
    number = _number(found.instance_count, options, found.notes)
    if not instances:
        return read_tables(file, text, extras, options, mends, found)
    if extras:
        raise InputError("Only a table of jobs takes a second table, and this file is not one.")
    return _as_asked(instances[number - 1], options, found.notes), None


def _timetable(
    file: File, text: str, extras: Sequence[File], options: Options, found: Findings
) -> tuple[FixedInstance, SourceTable] | None:
    """The tactical instance of a file that lists fixed jobs, but not as a table does."""
    if file.is_feed:
        found.feed = FeedSummary()
        _refuse_unfit("a GTFS feed", (), options, SECOND_TABLE_OPTIONS if extras else ())
        instance, table = read_feed(file.data, file.title, options, found.notes, found.feed)
        return with_second_tables(instance, extras, options, found) if extras else instance, table
    if is_calendar(text):
        from fjscore.formats.calendar.reader import read_calendar  # its libraries load slowly

        _refuse_unfit("a calendar", extras, options, ("skip_bad_rows", "ignore"))
        return read_calendar(text, file.title, options, found.notes)
    if is_stop_times(text) and not (options.start or options.end or options.duration):
        _refuse_unfit("a feed's stop_times.txt", extras, options)
        return read_stop_times(text, file.title, found.notes)
    return None


def _refuse_unfit(
    kind: str, extras: Sequence[File], options: Options, taken: Sequence[str] = ()
) -> None:
    unfit = [name for name in TABLE_OPTIONS if name not in taken]
    options.refuse(unfit, f"This is {kind}, and only a table takes {{}}.")
    if extras:
        raise InputError(f"Only a table of jobs takes a second table, and this is {kind}.")
    if options.problem not in (None, *FIXED_PROBLEMS):
        raise InputError(f"The jobs of {kind} have fixed times, so it is not {options.problem}.")
    _number(1, options, [])


def is_json(text: str, name: str) -> bool:
    return name.lower().endswith(".json") or bool(re.match(r'\s*(\[\s*)?\{\s*["}]', text))


def _stated_instances(
    file: File, text: str, options: Options, notes: list[str]
) -> tuple[Instance, ...]:
    """Those of a file that is not a table."""
    if is_json(text, file.name):
        return (parse_instance(text),)
    if options.start or options.duration or options.header_row is not None:
        return ()  # a table of bare numbers looks much like a benchmark file
    suffix = PurePath(file.name).suffix
    kind, instances = benchmark_instances(text, file.title, suffix, options.problem) or ("", ())
    notes += [f"This is {kind}."] * bool(kind)
    return instances


def _number(count: int, options: Options, notes: list[str]) -> int:
    if (number := options.instance or 1) > count:
        holds = "one instance" if count == 1 else f"{count} instances"
        raise InputError(f"The file holds {holds}, so there is no number {number}.")
    if options.instance:
        notes += [f"Instance {number} of {count} was read."] * (count > 1)
    elif count > 1:
        which = f"The first was read of the file's {count} instances"
        first = Choice("Read the first", {"instance": 1})
        notes.append(Caveat(f"{which}; the instance option picks another.", choices=[first]))
    return number


def _as_asked(instance: Instance, options: Options, notes: list[str]) -> Instance:
    options.refuse(TABLE_OPTIONS, "This file states a whole instance, and only a table takes {}.")
    if isinstance(instance, FixedInstance) and options.problem in (None, *FIXED_PROBLEMS):
        return with_fleet(instance, options, notes)
    if options.problem not in (None, instance.problem):
        raise InputError(f"The file's problem is {instance.problem}, not {options.problem}.")
    options.refuse(RULE_OPTIONS, f"Only fixed jobs take {{}}; this is {instance.problem}.")
    return instance
