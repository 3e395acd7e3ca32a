"""Which machines each job may run on: by its group, by a list, or by what it asks for."""

from fjscore.formats.errors import NeedsOption, listed, quoted
from fjscore.formats.table import names
from fjscore.formats.table.cells.answers import is_yes_or_no
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.cells.spelling import respelling
from fjscore.formats.table.choices import in_roles, leaving_out
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.problems.fixed.machine_types import MachineTypes
from fjscore.formats.table.problems.fixed.skills import Match, as_eligible, as_groups, find_matches
from fjscore.formats.table.problems.ids import mark_unknown, name_lists
from fjscore.formats.table.roles.roles import Roles
from fjscore.model import InputError, Jobs, Machine
from fjscore.model.caveat import Caveat, Choice

_YES_OR_NO = {"yes", "no", "y", "n", "true", "false", "0"}

Machines = tuple[Machine, ...] | None  # None where no table lists them


class Eligibility:
    """In two steps, as the machines are read with the jobs' groups in mind."""

    def __init__(self, roles: Roles, cells: Cells, types: MachineTypes | None) -> None:
        self.roles, self.cells = roles, cells
        self.matches = find_matches(roles, types, cells.notes) if types else []
        self.as_group: Match | None = None
        if self.matches and types and not types.roles["groups"]:
            single = (m for m in self.matches if all(len(own) < 2 for own in set(m.asks)))
            self.as_group = next(single, None)
            roles["group"] = [self.as_group.column] if self.as_group else []
        column = _group_column(roles, types)
        self.groups: list[str] | None = column.cells.trimmed().tolist() if column else None
        self.allowed: list[tuple[str, ...] | None] | None = None

    def among(self, machines: Machines) -> Machines:
        """Settles ``groups`` and ``allowed``. The machines may gain groups."""
        notes = self.cells.notes
        if self.as_group and machines:
            self.groups, machines = as_groups(self.as_group, machines)
        elif self.groups and machines:
            taken = (group for machine in machines for group in machine.groups or ())
            self.groups = list(map(respelling(self.groups, notes, taken).__getitem__, self.groups))
        if lists := _eligible(self.roles, self.cells, machines):
            self.allowed = [own or None for own in lists]
        if machines and (others := [match for match in self.matches if match is not self.as_group]):
            allowed = self.allowed or [None] * len(self.cells.grid)
            self.allowed = as_eligible(others, allowed, [m.id for m in machines], notes)
            self.roles["eligible"] = [*self.roles["eligible"], *(m.column for m in others)]
        return machines


def _group_column(roles: Roles, types: MachineTypes | None) -> Column | None:
    """By its name; or, where the machines list groups, by holding them."""
    taken = {group for own in types.groups for group in own} if types else set()
    taken |= {word for group in taken for word in group.split()}
    if "group" not in roles:
        found = [c for c in roles.free if set(c.words) - {"job"} in ({w} for w in names.GROUP)]
        holding = [c for c in roles.free if 2 * sum(x in taken for x in c.sample) > len(c.sample)]
        roles["group"] = [c for c in found if c.kind != "empty"][:1] or holding
        if taken and not roles["group"] and not found:
            cause = "The machines take only some groups, but no column gives each job's group."
            raise roles.question("group", cause)
    return roles.one("group")


def _lists_machines(column: Column) -> bool:
    answers = {cell.casefold() for cell in column.sample} - {"1"}
    return column.is_called(names.ELIGIBLE) and not (answers and answers <= _YES_OR_NO)


def _eligible(
    roles: Roles, cells: Cells, machines: tuple[Machine, ...] | None
) -> list[tuple[str, ...]] | None:
    if not (column := roles.one("eligible", _lists_machines)):
        return None
    known = {machine.id for machine in machines or ()}
    lists = name_lists(column, known)
    different = dict.fromkeys(lists)
    meant = respelling((name for own in different for name in own), cells.notes, known)
    respelt = {own: tuple(dict.fromkeys(meant[name] for name in own)) for own in different}
    lists = [respelt[own] for own in lists]
    if machines:
        mark_unknown(lists, known, "machine", column, cells)
    return lists


def implied_machines(
    jobs: Jobs, count: int | None, operational: bool, notes: list[str]
) -> tuple[Machine, ...]:
    lists = set(jobs.eligible or ())
    named = sorted({name for own in lists for name in own or ()}, key=lambda n: (len(n), n))
    if not named:
        if operational and count is None:
            raise NeedsOption("An operational problem needs a number of machines.", ["machines"])
        return (Machine("M", count),)
    if count is not None and count != len(named):
        raise InputError(
            f"The eligible column names {len(named)} machines ({listed(map(quoted, named))}), "
            f"so the number of machines must be {len(named)}, not {count}."
        )
    each = 1 if operational or count else None
    supply = "one of each" if each else "as many of each as needed"
    notes.append(f"The machines are {listed(map(quoted, named))}: {supply}.")
    return tuple(Machine(name, each) for name in named)


def type_for_each(column: Column, jobs: Jobs, machines: tuple[Machine, ...]) -> list[Choice]:
    """The choice of a type of machine for each of its values, if there is no fleet yet."""
    is_open = machines == (Machine("M"),) and not jobs.eligible and len(column.distinct[0]) <= 100
    if not is_open or is_yes_or_no(column) or any(len(own) > 1 for own in set(name_lists(column))):
        return []
    return [in_roles("Give each its own machines", eligible=[column])]


def note_idle_groups(
    roles: Roles, jobs: Jobs, machines: tuple[Machine, ...], notes: list[str]
) -> None:
    if len(set(jobs.group or ())) > 1 and all(machine.groups is None for machine in machines):
        (column,) = roles["group"]
        sentence = (
            f"{column} has no effect, as no table says which machines take which: the answer lets "
            "any machine take any job."
        )
        choices = type_for_each(column, jobs, machines)
        unnamed = {"ignore": [column.name], "column": {"group": ""}}
        is_named = roles.options and roles.options.named("group")
        choices.append(Choice("Leave it out", unnamed) if is_named else leaving_out(column))
        if column not in roles["eligible"]:
            notes.append(Caveat(sentence, "groups", choices))


def note_orphans(jobs: Jobs, machines: tuple[Machine, ...], notes: list[str]) -> None:
    """A group that no machine takes is most often a slip of spelling."""
    if jobs.group and any(machine.groups is not None for machine in machines):
        taken = {group for machine in machines for group in machine.groups or ()}
        if orphans := sorted(set(filter(None, jobs.group)) - taken):
            notes.append(Caveat(f"No machine lists the group {listed(map(quoted, orphans))}."))
