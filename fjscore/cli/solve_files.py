"""The files that ``fjscore solve`` writes.

The libraries that write them are slow to import, so each is loaded only if it is needed.
"""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path

from fjscore.cli.chart_options import add_chart_arguments, check_chart_flags, display_of, paging_of
from fjscore.cli.output import check_target, save, tell
from fjscore.explain import describe
from fjscore.export.schedule import ScheduleExport
from fjscore.formats.gtfs.archive import USED
from fjscore.formats.gtfs.write_back import trips_file
from fjscore.formats.real_time import in_real_time
from fjscore.formats.source_table import SourceTable
from fjscore.model import InputError, Instance, Schedule
from fjscore.study import Study

_FORMATS = {
    "schedule": ("csv", "xlsx", "ics"),
    "gantt": ("png", "svg", "pdf", "html"),
    "report": ("html",),
    "handouts": ("pdf",),
}
_FEED_FORMAT = "txt"


def add_file_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("files", "Each may be given several times.").add_argument
    for name, metavar, purpose in (
        ("gantt", "OUT", "the chart as .png, .svg, .pdf or .html"),
        ("schedule", "OUT", "the schedule as .csv, .xlsx or .ics, or a feed's as trips.txt"),
        ("report", "OUT.html", "a report that works offline"),
        ("handouts", "OUT.pdf", "a page for each machine"),
    ):
        add(f"--{name}", type=Path, action="append", metavar=metavar, help=f"save {purpose}")
    add("--calendar-date", metavar="YYYY-MM-DD", help="for .ics: the day of a plan in clock times")
    add_chart_arguments(parser)


def check_targets(arguments: Namespace) -> None:
    """What can be refused before the input is read."""
    flags: dict[Path, str] = {}
    for option, path in _targets(arguments):
        if (option, _format(path)) != ("schedule", _FEED_FORMAT):
            _check_format(option, path)
        check_target(path, arguments.file)
        if (other := flags.setdefault(path.resolve(), option)) != option:
            raise InputError(f"--{other} and --{option} cannot both be saved as {path}.")
    if _calendar_date(arguments) and "ics" not in map(_format, arguments.schedule or ()):
        raise InputError("--calendar-date is for a calendar, so add --schedule plan.ics.")
    check_chart_flags(arguments)


def check_content(arguments: Namespace, instance: Instance, table: SourceTable | None) -> None:
    """What can be refused once the input is read, and before the time is spent on solving."""
    shown = in_real_time(instance, table)
    for path in arguments.schedule or ():
        if _format(path) == "ics":
            from fjscore.export.calendar import calendar_zero

            calendar_zero(ScheduleExport(shown, Schedule.of(), table), _calendar_date(arguments))
        elif _format(path) == _FEED_FORMAT:
            if not (table and table.feed):
                _check_format("schedule", path)
            for own in arguments.file.iterdir() if arguments.file.is_dir() else ():
                if own.name.lower() in USED:
                    check_target(path, own)
    if arguments.gantt:
        display_of(arguments, shown, table)
        paging_of(arguments, shown)


def save_files(study: Study, arguments: Namespace) -> None:
    """One file that cannot be written does not cost the others."""
    assert study.answer
    result, errors = study.answer.result, []
    plan = ScheduleExport(in_real_time(study.instance, study.table), result.schedule, study.table)
    for option, path in dict.fromkeys(_targets(arguments)):
        if option in ("schedule", "handouts") and result.objective is None:
            tell(f"There is no schedule, so {path} was not written.")
            continue
        try:
            _WRITERS[option](path, study, plan, arguments)
        except InputError as error:
            errors.append(str(error))
    if errors:
        raise InputError(" ".join(dict.fromkeys(errors)))


def _save_schedule(path: Path, study: Study, plan: ScheduleExport, arguments: Namespace) -> None:
    if _format(path) == _FEED_FORMAT:
        trips = trips_file(study.table, plan.schedule)
        save(path, trips.content)
        tell("\n  ".join([f"Saved the feed's trips to {path}.", *trips.notes]))
        return
    if _format(path) == "ics":
        from fjscore.export.calendar import calendar_file

        save(path, calendar_file(plan, study.title, _calendar_date(arguments)))
    elif _format(path) == "xlsx":
        from fjscore.export.excel import schedule_workbook

        save(path, schedule_workbook(plan, [study.title, _sentence(study, plan)]))
    else:
        save(path, plan.csv())
    tell(f"Saved the schedule to {path}.")


def _save_gantt(path: Path, study: Study, plan: ScheduleExport, arguments: Namespace) -> None:
    from fjscore.charts.drawing.files import export
    from fjscore.charts.planning.explanations import answer_chart
    from fjscore.export.caveats import chart_with
    from fjscore.export.gantt_pages import gantt_pages, needs_pages

    assert study.answer
    instance, result, conflict = plan.instance, study.answer.result, study.answer.conflict
    title = ": ".join(filter(None, (instance.name, _sentence(study, plan))))
    display, paging = display_of(arguments, instance, study.table), paging_of(arguments, instance)
    if _format(path) == "pdf" and (paging or needs_pages(instance, plan.schedule)):
        save(path, gantt_pages(plan, title, display, paging, conflict.jobs if conflict else ()))
    else:
        chart = answer_chart(instance, result, conflict, display=display, table=study.table)
        save(path, export(chart_with(replace(chart, title=title), result.caveats), _format(path)))
    tell(f"Saved the chart to {path}.")


def _save_report(path: Path, study: Study, *_: object) -> None:
    from fjscore.study.report import run_report

    save(path, run_report(study))
    tell(f"Saved the report to {path}.")


def _save_handouts(path: Path, study: Study, plan: ScheduleExport, arguments: Namespace) -> None:
    from fjscore.export.handouts import handouts

    save(path, handouts(plan, study.title, arguments.paper or "a4"))
    tell(f"Saved the handouts to {path}.")


_WRITERS: dict[str, Callable[[Path, Study, ScheduleExport, Namespace], None]] = {
    "schedule": _save_schedule,
    "gantt": _save_gantt,
    "report": _save_report,
    "handouts": _save_handouts,
}


def _targets(arguments: Namespace) -> Iterator[tuple[str, Path]]:
    return ((option, path) for option in _FORMATS for path in getattr(arguments, option) or ())


def _format(path: Path) -> str:
    return path.suffix[1:].lower()


def _check_format(option: str, path: Path) -> None:
    if _format(path) not in _FORMATS[option]:
        endings = " or ".join(f".{name}" for name in _FORMATS[option])
        raise InputError(f"--{option} needs a file name that ends in {endings}, not {path}.")


def _calendar_date(arguments: Namespace) -> date | None:
    try:
        return None if (text := arguments.calendar_date) is None else date.fromisoformat(text)
    except ValueError:
        raise InputError(f"--calendar-date needs a day such as 2027-03-01, not {text!r}.") from None


def _sentence(study: Study, plan: ScheduleExport) -> str:
    assert study.answer
    return describe.answer(plan.instance, study.answer.result)
