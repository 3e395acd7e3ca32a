"""Which column plays which role, for every table but the intervals of fixed jobs."""

from collections.abc import Callable, Iterable

from fjscore.formats.errors import NeedsOption, flag, listed
from fjscore.formats.options import OWN_FLAG, ROLES, TWO_COLUMNS, Options
from fjscore.formats.table import names
from fjscore.formats.table.cells.point import is_point
from fjscore.formats.table.choices import MOST_CHOICES, in_roles
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.grid.grid import Grid
from fjscore.model import InputError

Test = Callable[[Column], bool]


def called(words: str, but: str = "") -> Test:
    """Whether the name has one of these words, and none of those."""
    wanted, barred = frozenset(words.split()), frozenset(but.split())
    return lambda column: column.is_called(wanted) and not column.is_called(barred)


def symbol(letters: str) -> Test:
    """As the literature writes them: p, p_j or p_i."""
    spellings = {(s, *index) for s in letters.split() for index in ((), ("j",), ("i",))}
    return lambda column: column.words in spellings


def numeric(test: Test) -> Test:
    return lambda column: test(column) and column.kind == "number"


def is_duration(column: Column) -> bool:
    return names.names_a_duration(column.words) and not (
        _OTHER_LENGTHS(column) or _is_set_up(column)
    )


def _is_set_up(column: Column) -> bool:
    is_named = _SET_UP(column) or column.words[:2] == ("set", "up")
    is_a_kind = column.is_called(names.GROUP | names.ID | {"family", "type", "class"})
    return is_named and not is_a_kind and column.kind in ("number", "length", "clock")


def _is_bare_time(column: Column) -> bool:
    """'Time', 'Run time 2' or 'Time (min)'."""
    words = {word for word in column.words if not word.isdigit() and word not in names.UNITS}
    return "time" in words and words <= {"time", "run", "process", "operation", "op", "work"}


_OTHER_LENGTHS = called("tail delay lag due deadline release")
_SET_UP = called("setup changeover rustzeit umrustzeit reglage preparacion preparacao", but="cost")
_DUE = (called("due deadline promised latest termin liefertermin frist echeance"), symbol("d"))

# For each role, the tests from surest to weakest. The first that any column passes decides.
TESTS: dict[str, tuple[Test, ...]] = {
    "early_cost": (numeric(called("early earliness holding alpha")), symbol("h α")),
    "tardy_cost": (
        numeric(called("tardy tardiness late lateness beta")),
        numeric(called("weight penalty")),
        symbol("w β"),
    ),
    "duration": (is_duration, _is_bare_time),
    "setup": (_is_set_up,),
    "due": (called("due"), *_DUE),
    "deadline": (called("deadline"), *_DUE),
    "release": (called("release released ready earliest head"), called("arrival"), symbol("r")),
    "tail": (called("tail", but="number no"), symbol("q")),
    "delay": (called("delay lag"),),
    "after": (called("after predecessor predecessors depends follows prerequisites vorganger"),),
    "machine": (
        called("machine maschine maquina", but="name description alternative alternate alt backup"),
        called("machines maschinen maquinas", but="number no count"),
        called("machine resource station workstation workcenter workcentre center centre"),
        symbol("m"),
    ),
    "step": (
        numeric(called("step sequence seq position")),
        numeric(called("operation op", but="id time duration")),
    ),
}


def matching(columns: Iterable[Column], tests: Iterable[Test]) -> list[Column]:
    columns = [column for column in columns if column.kind != "empty"]
    return next(filter(None, (list(filter(test, columns)) for test in tests)), [])


class Roles(dict[str, list[Column]]):
    """The columns of one table by role. No column is recognised for two."""

    def __init__(self, grid: Grid, options: Options | None = None) -> None:
        """``options`` are for the jobs' table; a second table goes by its headers alone."""
        self.grid, self.options = grid, options
        for role in (*OWN_FLAG, *options.column) if options else ():
            if options and (given := options.named(role)) is not None:
                self[role] = [grid.column(name) for name in given]

    @property
    def free(self) -> list[Column]:
        taken = {column for columns in self.values() for column in columns}
        return [column for column in self.grid.columns if column not in taken]

    def find(self, role: str, *tests: Test, required: bool = False) -> list[Column]:
        """No column, one, or for a point in time a column of days and one of clock times."""
        found = self[role] if role in self else matching(self.free, tests or TESTS[role])
        title = role.replace("_", " ")
        if len(found) > 1 and not (role in (*TWO_COLUMNS, "from", "to") and is_point(found)):
            raise self.question(
                role, f"The {title} may be in {' or '.join(map(str, found))}.", found
            )
        if required and not found:
            columns = listed(map(str, self.grid.columns), 20)
            cause = f"No column was recognised as the {title}. The columns are {columns}."
            raise self.question(role, cause)
        self[role] = found
        return found

    def one(self, role: str, *tests: Test, required: bool = False) -> Column | None:
        return next(iter(self.find(role, *tests, required=required)), None)

    def needed(self, role: str, *tests: Test) -> Column:
        return self.find(role, *tests, required=True)[0]

    def in_order(self, problem: str) -> dict[str, list[Column]]:
        return {role: self.get(role, []) for role in ROLES[problem]}

    def question(self, role: str, cause: str, candidates: Iterable[Column] = ()) -> InputError:
        if self.options is None:
            return InputError(f"In {self.grid.name!r}: {cause} Rename the columns there.")
        how = f"{flag(role)} COL" if role in OWN_FLAG else f"--column {role}=COL"
        choices = [in_roles(f"Use {column}", **{role: [column]}) for column in candidates]
        return NeedsOption(cause, [role], f"Name it with {how}.", choices[:MOST_CHOICES])
