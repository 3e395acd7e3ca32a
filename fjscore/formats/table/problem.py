"""Which problem a table poses, judged by its columns."""

from contextlib import suppress

from fjscore.formats.errors import NeedsOption, listed
from fjscore.formats.options import RULE_OPTIONS, Options
from fjscore.formats.table import names
from fjscore.formats.table.choices import showing
from fjscore.formats.table.grid.column import TIME_KINDS, Column
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.problems.flow_shop import (
    is_numbered_machine,
    machine_columns,
    refuse_a_row_for_each_machine,
)
from fjscore.formats.table.problems.job_shop import JOB, route_columns
from fjscore.formats.table.roles.interval_columns import ASK_INTERVAL
from fjscore.formats.table.roles.pairs import Pair, names_a_side
from fjscore.formats.table.roles.roles import TESTS, matching
from fjscore.model.caveat import Choice

_FIXED_START = (names.START | names.DEPARTURE | {"from"}) - {"release", "ready"}


def sequencing_problem(grid: Grid, options: Options) -> str | None:
    """None for fixed jobs, which is what a table holds unless its columns show otherwise."""
    if any(options.given(name) for name in (*RULE_OPTIONS, "start", "end", "weight")):
        return None
    has = {role: matching(grid.columns, tests) for role, tests in TESTS.items()}
    for role in has:
        if (given := options.named(role)) is not None:
            has[role] = [grid.column(name) for name in given]
    told = {role for role in TESTS if options.column.get(role)}
    if not has["duration"]:
        return _as_a_matrix(grid)
    if has["due"] and ((has["early_cost"] and has["tardy_cost"]) or "due" in told):
        return "early-tardy"
    if not told and any(map(_is_a_fixed_start, grid.columns)):
        return None
    if has["machine"] and (has["step"] or route_columns(grid.columns) or _jobs_repeat(grid)):
        return "job-shop"
    if has["step"] and _jobs_repeat(grid) and (has["due"] or has["tail"]):
        return "job-shop"  # whose reader asks for the machines
    if has["tail"] or has["after"]:
        return "one-machine"
    if has["release"]:
        can_move = has["deadline"] and _has_slack(has["release"], has["duration"], has["deadline"])
        return "one-machine" if can_move else None
    if not has["due"]:
        return None
    if has["early_cost"] or has["tardy_cost"]:
        return "early-tardy"
    if "deadline" in has["due"][0].words:
        return "one-machine"
    raise NeedsOption(
        f"The table has durations and {has['due'][0]} but no starts, and could pose several "
        "problems: least total lateness (early/tardy), deadlines on one machine, or fixed jobs.",
        ["problem"],
        "Choose with --problem early-tardy or --problem one-machine, or name the --start column.",
        [
            Choice("Least total lateness", {"problem": "early-tardy"}),
            Choice("Deadlines on one machine", {"problem": "one-machine"}),
        ],
    )


def _as_a_matrix(grid: Grid) -> str | None:
    """Numbered machines show a flow shop. Other columns of numbers may be anything."""
    if any(names_a_side(column) or column.kind in TIME_KINDS for column in grid.columns):
        is_timed = any(map(_is_a_fixed_start, grid.columns))
        if is_timed or not any(map(is_numbered_machine, grid.columns)):
            return None
    refuse_a_row_for_each_machine(grid.columns)
    if not (machines := machine_columns(grid.columns)):
        return None
    if all(map(is_numbered_machine, machines)):
        return "job-shop"
    choices = [showing("A flow shop", {"problem": "job-shop"}, machines)]
    if len(machines) == 2:
        choices.insert(0, Pair(machines[:1], machines[1:]).as_choice())
    raise NeedsOption(
        f"No column was recognised as the jobs' start. {listed(map(str, machines), 20)} may be "
        "times, or each machine's durations in a flow shop.",
        ["start", "end", "duration", "problem"],
        f"{ASK_INTERVAL} For a flow shop, add --problem job-shop.",
        choices,
    )


def _is_a_fixed_start(column: Column) -> bool:
    is_release = "earliest" in column.words or "latest" in column.words
    return column.is_called(_FIXED_START) and column.kind != "text" and not is_release


def _jobs_repeat(grid: Grid) -> bool:
    found = matching(grid.columns, JOB)
    return bool(found) and len(found[0].distinct[0]) < len(grid)


def _has_slack(*roles: list[Column]) -> bool:
    """Whether plain numbers show that some job is shorter than its window."""
    loose = []
    for row in zip(*(columns[0].cells[:200] for columns in roles), strict=True):
        with suppress(ValueError):
            release, duration, deadline = (float(x.replace(",", ".") or "inf") for x in row)
            loose.append(deadline - release > duration * 1.05)
    return any(loose)
