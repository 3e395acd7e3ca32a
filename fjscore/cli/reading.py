"""The instance argument and its flags, shared by the commands that read one."""

import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from fjscore.cli.output import check_target, save, tell
from fjscore.formats import File, Reading, read_files
from fjscore.formats.errors import flag, with_flags
from fjscore.formats.options import CHOICES, OPTION_NAMES, RULE_FLAGS
from fjscore.formats.saved_reading import options_with_saved, reading_json
from fjscore.formats.table.findings import Findings
from fjscore.formats.text.decoding import MOST_BYTES
from fjscore.model import InputError, Instance
from fjscore.model.caveat import Caveat, choices_of
from fjscore.rules.rule import Kind

_PAIRS = {
    "column": "ROLE=COL, as in id=Booking",
    "keep": "COL=VALUE, as in Status=Confirmed",
    "drop": "COL=VALUE, as in Status=Pending",
    "rate": "CURRENCY=N, as in EUR=0.85",
}


def add_instance_arguments(parser: ArgumentParser) -> None:
    kinds = "JSON, a table, a GTFS feed, a calendar or a benchmark file; - for standard input"
    parser.add_argument("file", type=Path, metavar="FILE", help=kinds)
    parser.add_argument("--instance", type=int, metavar="N", help="which, if the file has several")
    parser.add_argument("--reading", metavar="FILE", help="read it as saved; flags overrule that")
    parser.add_argument("--save-reading", type=Path, metavar="FILE", help="save how it was read")
    rules = parser.add_argument_group(
        "rules", "Lengths are written as 50 for plain numbers, or 45m, 8h and 1:30 for real times."
    ).add_argument
    rules("--problem", choices=CHOICES["problem"], help="for a table: as its columns show")
    rules("--machines", type=int, metavar="N", help="how many there are; makes a table operational")
    for name, own in RULE_FLAGS.items():
        metavar = None if own.choices else "N" if own.kind is Kind.NUMBER else "LENGTH"
        rules(flag(name), dest=name, metavar=metavar, choices=own.choices or None, help=own.help)
    feed = parser.add_argument_group("GTFS feeds", "A zip or a folder.").add_argument
    feed("--date", metavar="YYYY-MM-DD", help="the service day; default: the first with most trips")
    feed("--route", action="append", metavar="NAME", help="only this route, by id or name")
    feed("--mode", action="append", metavar="NAME", help="only this mode, such as bus or 3")
    calendar = parser.add_argument_group("calendars", "An iCalendar file.").add_argument
    calendar("--since", metavar="YYYY-MM-DD", help="the first day to read")
    calendar("--until", metavar="YYYY-MM-DD", help="the last day to read")
    calendar("--all-day", choices=CHOICES["all_day"], help="whether all-day events are jobs")
    _add_table_arguments(parser)


def _add_table_arguments(parser: ArgumentParser) -> None:
    table = parser.add_argument_group(
        "tables", "Columns are recognised by name and content; these flags overrule that."
    ).add_argument
    for point in ("start", "end"):
        twice = f"the {point} column; give it twice for a date and a time"
        table(f"--{point}", action="append", metavar="COL", help=twice)
    table("--duration", metavar="COL", help="the duration column, in place of an end")
    table("--weight", metavar="COL", help="the column of what each job is worth")
    other = "any other column, as in id=Booking or due=Promised; ROLE= for none"
    table("--column", action="append", metavar="ROLE=COL", help=other)
    table("--ignore", action="append", metavar="COL", help="a column to leave out on purpose")
    table("--keep", action="append", metavar="COL=VALUE", help="only the rows with such a value")
    table("--drop", action="append", metavar="COL=VALUE", help="leave out the rows with it")
    table("--one-job-per", metavar="COL", help="join the lines of one booking; '' for never")
    table("--rate", action="append", metavar="CURRENCY=N", help="multiply amounts in it by N")
    table("--date-order", choices=CHOICES["date_order"], help="how to read 01/02/2024")
    table(
        "--decimal-mark", choices=CHOICES["decimal_mark"], metavar=".|,", help="how to read 1,200"
    )
    table("--duration-unit", choices=CHOICES["duration_unit"], help="what a bare duration counts")
    bare = "whether 730 is a clock time, 45500 a spreadsheet's date, or both plain numbers"
    table("--bare-times", choices=CHOICES["bare_times"], help=bare)
    table("--last-day", choices=CHOICES["last_day"], help="whether a job has its end date too")
    table("--open-until", metavar="TIME", help="when the jobs with an empty end are over")
    table("--origin", metavar="TIME", help="when work can begin, for due dates and deadlines")
    table("--encoding", metavar="NAME", help="such as cp1250 or gb18030, for text not in Unicode")
    table("--header-row", type=int, metavar="N", help="the row of column names; 0 for none")
    table("--sheet", metavar="NAME", help="the sheet of jobs, by name or number")
    second = "machines, places, travel times, breaks, precedences or downtime"
    table("--extra", action="append", metavar="FILE", help=f"a file of {second}")
    table("--extra-sheet", action="append", metavar="NAME", help="a sheet of those; '' for none")
    table("--supply", choices=CHOICES["supply"], help="how many of each machine, with no counts")
    table("--travel-unit", choices=CHOICES["travel_unit"], help="what a bare travel time counts")
    ways = "whether a travel time given one way holds both ways"
    table("--travel-ways", choices=CHOICES["travel_ways"], help=ways)
    table("--skip-bad-rows", action="store_true", help="list unreadable rows and go on without")


def read_arguments(arguments: Namespace) -> Reading:
    """Read the instance, and tell what was understood."""
    given = {name: getattr(arguments, name) for name in OPTION_NAMES}
    given |= {name: _pairs(name, given[name]) for name in _PAIRS if given[name]}
    if given["column"]:
        given["column"] = {role.replace("-", "_"): own for role, own in given["column"].items()}
    if given["rate"]:
        given["rate"] = {currency: own[-1] for currency, own in given["rate"].items()}
    given["skip_bad_rows"] = given["skip_bad_rows"] or None  # unset, it overrules nothing
    options, findings = options_with_saved(given | {"reading": arguments.reading}), Findings()
    if target := arguments.save_reading:
        check_target(target, arguments.file)
    if str(arguments.file) == "-":
        file = File("", sys.stdin.buffer.read(MOST_BYTES + 1))
    else:
        file = File.at(arguments.file)
    reading = read_files(file, list(map(File.at, arguments.extra or [])), options, None, findings)
    if assignment := getattr(arguments, "assignment", None):
        reading = _without_caveat_on(assignment, reading)
    # Caveats stand under the answer, and one screen should not show them twice.
    follows = sys.stdout.isatty() and not getattr(arguments, "json", False)
    for note in reading.notes:
        if not (follows and note in reading.instance.caveats):
            tell(with_flags(note))
    if target:
        save(target, reading_json(options, findings.date_order))
        tell(f"Saved the reading to {target}.")
    return reading


def read_instance(arguments: Namespace) -> Instance:
    return read_arguments(arguments).instance


def _pairs(option: str, settings: list[str]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for setting in settings:
        name, equals, value = setting.partition("=")
        if not equals:
            raise InputError(f"{flag(option)} needs {_PAIRS[option]}, not {setting!r}.")
        found.setdefault(name, []).append(value)
    return found


def _without_caveat_on(header: str, reading: Reading) -> Reading:
    """The column that holds a schedule to check is used after all."""

    def stays(note: str) -> bool:
        left_out = (choice.options.get("ignore", ()) for choice in choices_of(note))
        is_on_it = any([name.casefold() for name in own] == [header.casefold()] for own in left_out)
        return not (is_on_it and isinstance(note, Caveat))

    instance = replace(reading.instance, caveats=tuple(filter(stays, reading.instance.caveats)))
    return reading._replace(instance=instance, notes=tuple(filter(stays, reading.notes)))
