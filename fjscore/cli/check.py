"""``fjscore check``"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from fjscore.check.fixed import preferred_figure
from fjscore.cli.output import caveat_lines, say
from fjscore.cli.reading import add_instance_arguments, read_arguments
from fjscore.explain import describe
from fjscore.explain.agency_plan import agency_plan, beside
from fjscore.explain.review import review
from fjscore.formats import Reading
from fjscore.formats.real_time import in_real_time
from fjscore.formats.schedules.schedule_file import read_schedule
from fjscore.formats.schedules.schedule_table import Claim, schedule_in_column
from fjscore.formats.text.decoding import file_bytes
from fjscore.model import FixedInstance, InputError
from fjscore.rules import caveats_of
from fjscore.rules.prefer import FIGURES

BROKEN = 1
MOST_LISTED = 50


def add_arguments(parser: ArgumentParser) -> None:
    add_instance_arguments(parser)
    parser.add_argument(
        "schedule",
        nargs="?",
        type=Path,
        metavar="SCHEDULE",
        help="what solve wrote with --json or --schedule, or a table of your own",
    )
    parser.add_argument(
        "--assignment",
        metavar="COL",
        help="the column, in SCHEDULE or else in FILE, of each fixed job's machine, or of each "
        "start for the other problems",
    )
    parser.set_defaults(run=run)


def run(arguments: Namespace) -> int:
    reading = read_arguments(arguments)
    instance, caveats = reading.instance, caveat_lines(caveats_of(reading.instance))
    if arguments.schedule is None and arguments.assignment is None:
        say("\n".join([f"The instance is valid: {describe.summary(instance)}.", *caveats]))
        if isinstance(instance, FixedInstance) and (agency := agency_plan(instance, reading.table)):
            say(beside(agency, instance))
        return 0
    claim = _claim(reading, arguments.schedule, arguments.assignment)
    found = review(in_real_time(instance, reading.table), claim)
    say("\n".join([found.sentence, *caveats]))
    if isinstance(instance, FixedInstance) and instance.preference and not found.faults:
        figure = instance.time_scale.length(preferred_figure(instance, claim.schedule))
        say(f"  {FIGURES[instance.preference].capitalize()}: {figure}")
    if _lacks_departures(reading, claim):
        say("  No block_id can say which vehicle takes each departure of frequencies.txt.")
    for fault in found.faults[:MOST_LISTED]:
        say(f"  {fault.message}")
    if len(found.faults) > MOST_LISTED:
        say(f"  ... and {len(found.faults) - MOST_LISTED:,} more.")
    return BROKEN if found.faults else 0


def _lacks_departures(reading: Reading, claim: Claim) -> bool:
    """Whether the feed repeats trips, and the schedule has none of them."""
    if not ((table := reading.table) and table.feed):
        return False
    repeated = set(table.jobs).difference(table.column("trip_id"))
    return bool(repeated) and repeated.isdisjoint(claim.schedule.job)


def _claim(reading: Reading, path: Path | None, column: str | None) -> Claim:
    instance, table = reading.instance, reading.table
    if path:
        calendar = table.calendar if table else None
        return read_schedule(file_bytes(path), str(path), instance, column, calendar)
    if table is None or column is None:
        raise InputError("--assignment names a column, so it needs a table as FILE or SCHEDULE.")
    return schedule_in_column(table, column, instance)
