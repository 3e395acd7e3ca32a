"""The grids of jobs and of machine types. A rule's columns show while the rule is on."""

from functools import partial
from typing import Any

from streamlit.column_config import NumberColumn, TextColumn

from dashboard.problems.fixed.draft import FixedDraft
from dashboard.widgets import text
from dashboard.widgets.cells import NOTHING
from dashboard.widgets.grid import HOW_TO_EDIT, grid, too_large
from fjscore.rules import RULES, fields_on, rules_of
from fjscore.rules.rule import Kind, Owner

Columns = dict[str, tuple[Any, tuple[str, ...]]]

_HOW_TO_WRITE = {
    Kind.NAMES: f"Separate them with commas. Empty means any; {NOTHING} means none.",
    Kind.SPELLS: "Write them as in 10:00 to 11:00; 14:00 to 15:30.",
}


def _rule_columns(owner: Owner) -> Columns:
    rule_of = {field: name for name, rule in RULES.items() for field in rule.fields}
    return {
        heading.title: (
            (NumberColumn if field.kind in (Kind.WHOLE, Kind.NUMBER) else TextColumn)(
                help=f"{heading.help} {_HOW_TO_WRITE.get(field.kind, '')}".strip()
            ),
            (rule_of[field],),
        )
        for field in fields_on(owner)
        for heading in field.headings
    }


# Each column, with the rules or goals that call for it; none if it always shows.
_JOBS: Columns = {
    "Job": (TextColumn(help="A name that no other job has."), ()),
    "Start": (TextColumn(), ()),
    "End": (TextColumn(help="Another job may start at this very time."), ()),
    "Weight": (NumberColumn(help="What it is worth. Empty means 1."), ("operational",)),
    **_rule_columns("job"),
}
_MACHINES: Columns = {
    "Machine type": (TextColumn(help="A name that no other type has."), ()),
    "Count": (
        NumberColumn(min_value=0, step=1, help="Empty means 1 for most value, else no limit."),
        ("operational", "fleet"),
    ),
    "Cost": (NumberColumn(min_value=0, help="Of each one used. Empty means 1."), ("tactical",)),
    **_rule_columns("machine"),
}


def jobs_grid(draft: FixedDraft) -> None:
    if not too_large(len(draft.full.jobs)):
        _grid(draft, "Jobs", _JOBS)


def machines_grid(draft: FixedDraft) -> None:
    _grid(draft, "Machines", _MACHINES)


def _grid(draft: FixedDraft, name: str, columns: Columns) -> None:
    # The fault in a faulty edit may lie in the column of a rule that is off.
    in_force = draft.on | {draft.full.problem} | (rules_of(draft.full) if draft.error else set())
    shown = [title for title, (_, uses) in columns.items() if not uses or in_force & set(uses)]
    config = {title: column for title, (column, _) in columns.items()}
    grid(name, draft.revision, partial(draft.rows, name), partial(draft.edit, name), config, shown)
    text.quiet(f"{HOW_TO_EDIT} Switch a rule on to see its columns.")
