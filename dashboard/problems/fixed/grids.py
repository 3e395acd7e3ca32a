"""The grids of jobs and of machine types. A rule's columns show while the rule is on."""

from functools import partial
from typing import Any

from streamlit.column_config import NumberColumn, TextColumn

from dashboard.problems.fixed.draft import FixedDraft
from dashboard.widgets import text
from dashboard.widgets.cells import NOTHING
from dashboard.widgets.grid import HOW_TO_EDIT, grid, too_large
from fjscore.rules import rules_of

_NAMES = f"Separate them with commas. Empty means any; {NOTHING} means none."
# Each column, with the rules or goals that call for it; none if it always shows.
_JOBS = {
    "Job": (TextColumn(help="A name that no other job has."), ()),
    "Start": (TextColumn(), ()),
    "End": (TextColumn(help="Another job may start at this very time."), ()),
    "Weight": (NumberColumn(help="What it is worth. Empty means 1."), ("operational",)),
    "Group": (TextColumn(help="A job with no group runs anywhere."), ("eligibility",)),
    "May run on": (TextColumn(help=f"Machine types. {_NAMES}"), ("eligibility",)),
    "Weight by machine": (
        TextColumn(help="As in M1: 5, M2: 3. The job cannot run on a type that is left out."),
        ("weights",),
    ),
}
_MACHINES = {
    "Machine type": (TextColumn(help="A name that no other type has."), ()),
    "Count": (
        NumberColumn(min_value=0, step=1, help="Empty means 1 for most value, else no limit."),
        ("operational", "fleet"),
    ),
    "Cost": (NumberColumn(min_value=0, help="Of each one used. Empty means 1."), ("tactical",)),
    "Working time": (TextColumn(help="Empty means no limit."), ("working_time",)),
    "Spread time": (TextColumn(help="Empty means no limit."), ("spread_time",)),
    "Available from": (TextColumn(help="Empty means always."), ("available",)),
    "Available to": (TextColumn(help="Empty means always."), ("available",)),
    "Takes groups": (TextColumn(help=f"Job groups. {_NAMES}"), ("eligibility",)),
}


def jobs_grid(draft: FixedDraft) -> None:
    if not too_large(len(draft.full.jobs)):
        _grid(draft, "Jobs", _JOBS)


def machines_grid(draft: FixedDraft) -> None:
    _grid(draft, "Machines", _MACHINES)


def _grid(draft: FixedDraft, name: str, columns: dict[str, tuple[Any, Any]]) -> None:
    # The fault in a faulty edit may lie in the column of a rule that is off.
    in_force = draft.on | {draft.full.problem} | (rules_of(draft.full) if draft.error else set())
    shown = [title for title, (_, uses) in columns.items() if not uses or in_force & set(uses)]
    config = {title: column for title, (column, _) in columns.items()}
    grid(name, draft.revision, partial(draft.rows, name), partial(draft.edit, name), config, shown)
    text.quiet(f"{HOW_TO_EDIT} Switch a rule on to see its columns.")
