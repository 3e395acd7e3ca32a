"""``fjscore solve``"""

import json
import math
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from functools import partial
from pathlib import Path

from fjscore.cli.output import caveat_lines, check_target, harmless, save, say, tell
from fjscore.cli.progress import watched
from fjscore.cli.reading import add_instance_arguments, read_arguments
from fjscore.compare.entry import typed
from fjscore.explain import describe
from fjscore.explain.agency_plan import agency_plan, beside
from fjscore.explain.budget import Budget
from fjscore.explain.conflict import find_conflict
from fjscore.explain.words import reason_for
from fjscore.formats.gtfs.archive import USED
from fjscore.formats.gtfs.write_back import trips_file
from fjscore.formats.real_time import in_real_time
from fjscore.formats.source_table import SourceTable
from fjscore.model import FixedInstance, InputError, Instance, Result
from fjscore.rules import caveats_of
from fjscore.search.registry import Algorithm, Value, find_algorithm
from fjscore.solve import DEFAULT_TIME_LIMIT, solve
from fjscore.study import Method, Solved, Study

CONFLICT_SECONDS = 10.0  # at most, and within the time limit

_STOPPED_BY = {"time_limit": "the time limit", "node_limit": "the node limit", "stop": "Ctrl-C"}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--algorithm", default="auto", metavar="NAME", help="auto, the default, chooses one")
    add(
        "--time-limit",
        type=float,
        default=DEFAULT_TIME_LIMIT,
        metavar="SECONDS",
        help="default %(default)g; inf for none",
    )
    add("--seed", type=int, default=0, metavar="N", help="for algorithms that use chance")
    add(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="set an algorithm parameter",
    )
    add("--json", action="store_true", help="print only the result, as JSON")
    add("--gantt", type=Path, metavar="OUT", help="save the chart as .png, .svg, .pdf or .html")
    add(
        "--schedule",
        type=Path,
        metavar="OUT",
        help="save the schedule as .csv or .xlsx, or a feed's as trips.txt",
    )
    add("--report", type=Path, metavar="OUT.html", help="save a report that works offline")
    add_instance_arguments(parser)
    parser.set_defaults(run=run)


def run(arguments: Namespace) -> int:
    _check_targets(arguments)
    instance, notes, table = read_arguments(arguments)
    _check_trips_target(arguments, table)
    parameters = _parameters(find_algorithm(arguments.algorithm, instance.problem), arguments.set)
    result = watched(
        lambda stop, on_progress: solve(
            instance,
            arguments.algorithm,
            arguments.time_limit,
            arguments.seed,
            parameters=parameters,
            stop=stop,
            on_progress=on_progress,
        )
    )
    limit = arguments.time_limit if math.isfinite(arguments.time_limit) else None
    method = Method(arguments.algorithm, limit, arguments.seed, parameters)
    answer, shown = Solved(method, result), in_real_time(instance, table)
    try:
        print(json.dumps(result.to_dict()) if arguments.json else harmless(_report(shown, result)))
        if not arguments.json or arguments.gantt or arguments.report:
            left = min(CONFLICT_SECONDS, arguments.time_limit - result.seconds)
            answer = replace(answer, conflict=find_conflict(instance, result, Budget(left)))
        if not arguments.json and (reason := reason_for(instance, result, answer.conflict)):
            say(reason)
        if not arguments.json and (agency := agency_plan(instance, table)):
            assert isinstance(instance, FixedInstance)
            say(beside(agency, instance, result.schedule))
    finally:  # a closed pipe must not cost the files
        title = instance.name or arguments.file.stem
        _save_files(Study(title, instance, method, "", notes, table, answer=answer), arguments)
    return 0


def _check_targets(arguments: Namespace) -> None:
    wanted = {"schedule": ["csv", "xlsx"], "report": ["html"]}
    if _is_trips_file(arguments.schedule):  # whether there is a feed is known only after reading
        wanted["schedule"] = ["txt"]
    if arguments.gantt:
        from fjscore.charts.drawing.files import FORMATS

        wanted["gantt"] = list(FORMATS)
    for option, formats in wanted.items():
        if path := getattr(arguments, option):
            _check_suffix(f"--{option}", path, formats)
            check_target(path, arguments.file)
    if (
        arguments.report
        and arguments.gantt
        and arguments.report.resolve() == arguments.gantt.resolve()
    ):
        raise InputError(f"--gantt and --report cannot both be saved as {arguments.report}.")


def _is_trips_file(path: Path | None) -> bool:
    return path is not None and path.suffix.lower() == ".txt"


def _check_trips_target(arguments: Namespace, table: SourceTable | None) -> None:
    if _is_trips_file(path := arguments.schedule):
        if not (table and table.feed):
            _check_suffix("--schedule", path, ["csv", "xlsx"])
        for own in arguments.file.iterdir() if arguments.file.is_dir() else ():
            if own.name.lower() in USED:
                check_target(path, own)


def _check_suffix(flag: str, path: Path, formats: list[str]) -> None:
    if path.suffix[1:].lower() not in formats:
        endings = " or ".join(f".{name}" for name in formats)
        raise InputError(f"{flag} needs a file name that ends in {endings}, not {path}.")


def _parameters(algorithm: Algorithm, settings: list[str]) -> dict[str, Value]:
    known = {parameter.name: parameter for parameter in algorithm.parameters}
    values: dict[str, Value] = {}
    for setting in settings:
        name, equals, text = setting.partition("=")
        if not equals:
            raise InputError(f"--set needs NAME=VALUE, not {setting!r}.")
        name = name.replace("-", "_")
        values[name] = typed(text, known.get(name))
    return values


def _report(instance: Instance, result: Result) -> str:
    effort = f"{result.algorithm}, {result.seconds:.2f} s"
    if result.trace.node_count:
        effort += f", {describe.counted(result.trace.node_count, 'node')}"
    if result.stopped_by:
        effort += f", stopped by {_STOPPED_BY.get(result.stopped_by, result.stopped_by)}"
    gap = "" if result.gap is None else f" (gap {describe.percent(result.gap)})"
    objective = result.objective_name.replace("_", " ").capitalize()
    amount = partial(describe.amount, instance, result.objective_name)
    facts = {
        "Instance": describe.summary(instance),
        "Status": result.status,
        objective: "" if result.objective is None else amount(result.objective),
        "Bound": "" if result.bound is None else amount(result.bound) + gap,
        "Algorithm": effort,
        "Note": result.note,
    }
    lines = (f"  {label:<13} {fact}" for label, fact in facts.items() if fact)
    return "\n".join(
        [describe.answer(instance, result), *caveat_lines(caveats_of(instance)), *lines]
    )


def _save_files(study: Study, arguments: Namespace) -> None:
    """The libraries that write files are slow to import, so each is loaded only if needed."""
    assert study.answer
    instance, result = in_real_time(study.instance, study.table), study.answer.result
    sentence = describe.answer(instance, result)
    if (path := arguments.schedule) and result.objective is None:
        tell(f"There is no schedule, so {path} was not written.")
    elif _is_trips_file(path):
        trips = trips_file(study.table, result.schedule)
        save(path, trips.content)
        tell("\n  ".join([f"Saved the feed's trips to {path}.", *trips.notes]))
    elif path:
        from fjscore.export.excel import schedule_workbook
        from fjscore.export.schedule import ScheduleExport

        plan, is_csv = (
            ScheduleExport(instance, result.schedule, study.table),
            path.suffix.lower() == ".csv",
        )
        save(path, plan.csv() if is_csv else schedule_workbook(plan, [study.title, sentence]))
        tell(f"Saved the schedule to {path}.")
    if path := arguments.gantt:
        from fjscore.charts.drawing.files import export
        from fjscore.charts.planning.explanations import answer_chart
        from fjscore.export.caveats import chart_with

        chart = chart_with(answer_chart(instance, result, study.answer.conflict), result.caveats)
        title = ": ".join(filter(None, (instance.name, sentence)))
        save(path, export(replace(chart, title=title), path.suffix[1:].lower()))
        tell(f"Saved the chart to {path}.")
    if path := arguments.report:
        from fjscore.study.report import run_report

        save(path, run_report(study))
        tell(f"Saved the report to {path}.")
