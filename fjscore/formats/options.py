"""What a caller may say about a file. Each option is a flag of the command line."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from numbers import Integral, Real
from typing import Any, Self

from fjscore.formats.errors import flag, listed, quoted
from fjscore.formats.gtfs.service import parse_date
from fjscore.formats.text.dates import DATE_ORDERS
from fjscore.formats.text.decoding import ENCODINGS, known_encoding
from fjscore.formats.text.money import currency_code
from fjscore.model import InputError
from fjscore.model.caveat import Choice
from fjscore.model.errors import suggestion
from fjscore.model.fixed import SLOWEST
from fjscore.model.limits import LARGEST_VALUE, require_range
from fjscore.model.numbers import plain
from fjscore.rules import fields_on, rule_flags
from fjscore.rules.rule import FIXED_PROBLEMS, Kind

_RULE_ROLES = [h.role for field in fields_on("job") for h in field.headings if h.role]
POSITION_ROLES = ("from_lat", "from_lon", "to_lat", "to_lon")
_FIXED_ROLES = ("start", "end", "duration", "weight", "id", *_RULE_ROLES, *POSITION_ROLES)
ROLES = {  # what a column of the jobs' table can be, by problem
    **dict.fromkeys(FIXED_PROBLEMS, _FIXED_ROLES),
    "early-tardy": ("id", "duration", "setup", "due", "early_cost", "tardy_cost"),
    "one-machine": ("id", "duration", "setup", "release", "tail", "deadline", "after", "delay"),
    "job-shop": ("id", "step", "machine", "duration", "setup", "release", "deadline"),
}
PROBLEMS = tuple(ROLES)
OWN_FLAG = ("start", "end", "duration", "weight")  # the other roles go by ``column``
TWO_COLUMNS = ("start", "end", "due", "release", "deadline")  # a date and a time
ONE_EACH, UNLIMITED = "one-each", "unlimited"
CHOICES = {
    "problem": PROBLEMS,
    "all_day": ("keep", "drop"),
    "date_order": DATE_ORDERS,
    "decimal_mark": (".", ","),
    "bare_times": ("clock", "dates", "plain"),
    "last_day": ("included", "excluded"),
    "duration_unit": ("s", "min", "h", "d"),
    "travel_unit": ("s", "min", "h", "d"),
    "travel_ways": ("both", "listed"),
    "supply": (ONE_EACH, UNLIMITED),
    **{name: own.choices for name, own in rule_flags().items() if own.choices},
}
MOST_MACHINES = 1_000_000
LARGEST_RATE = 1_000_000
RULE_FLAGS = rule_flags()
RULE_OPTIONS = ("machines", *RULE_FLAGS)


@dataclass(frozen=True)
class Options:
    """Lengths stay as text until the file has shown what its times stand for."""

    problem: str | None = None
    machines: int | None = None
    rules: Mapping[str, str] = field(default_factory=dict)  # by the names in RULE_FLAGS
    instance: int | None = None
    encoding: str | None = None
    date: datetime.date | None = None
    route: tuple[str, ...] = ()
    mode: tuple[str, ...] = ()
    since: datetime.date | None = None
    until: datetime.date | None = None
    all_day: str | None = None
    start: tuple[str, ...] = ()
    end: tuple[str, ...] = ()
    duration: str | None = None
    weight: str | None = None
    column: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    ignore: tuple[str, ...] = ()
    keep: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # values by header
    drop: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    one_job_per: str | None = None
    rate: Mapping[str, float] = field(default_factory=dict)  # by currency
    date_order: str | None = None
    decimal_mark: str | None = None
    bare_times: str | None = None
    last_day: str | None = None
    open_until: str | None = None
    duration_unit: str | None = None
    travel_unit: str | None = None
    travel_ways: str | None = None
    supply: str | None = None
    origin: str | None = None
    header_row: int | None = None
    sheet: str | None = None
    extra_sheet: tuple[str, ...] | None = None
    skip_bad_rows: bool = False

    @classmethod
    def of(cls, given: Mapping[str, object]) -> Self:
        """Checked options. None stands for one that was not given."""
        for name in given:
            if name not in OPTION_NAMES:
                raise InputError(f"There is no option {name!r}. {suggestion(name, OPTION_NAMES)}")
        checked = {k: _checked(k, value) for k, value in given.items() if value is not None}
        rules = {name: checked.pop(name) for name in RULE_FLAGS if name in checked}
        options = cls(rules=rules, **checked)
        if options.end and options.duration:
            raise InputError("Give an end column or a duration column, not both.")
        return options

    def named(self, role: str) -> tuple[str, ...] | None:
        """The columns that the user gave this role: none at all, or None if left to the reader."""
        if role not in OWN_FLAG:
            return self.column.get(role)
        given = getattr(self, role)
        return given or None if role in TWO_COLUMNS else None if given is None else _names(given)

    @property
    def speed(self) -> float | None:
        speed = flag_number("speed", self.rules["speed"]) if "speed" in self.rules else None
        require_range("The instance", SLOWEST, LARGEST_VALUE, speed=speed)
        return speed

    def given(self, name: str) -> bool:
        return bool(self.rules.get(name) if name in RULE_FLAGS else getattr(self, name))

    def refuse(self, names: Sequence[str], sentence: str) -> None:
        """Fail if any of these was given. Their flags take the place of {} in the sentence."""
        if given := [flag(name) for name in names if self.given(name)]:
            raise InputError(sentence.format(listed(given)))


OPTION_NAMES = (*RULE_FLAGS, *(field.name for field in fields(Options) if field.name != "rules"))
FEED_OPTIONS = ("date", "route", "mode")
CALENDAR_OPTIONS = ("since", "until", "all_day")
TABLE_OPTIONS = OPTION_NAMES[OPTION_NAMES.index("start") :]


def flag_number(name: str, text: str) -> float:
    try:
        return plain(float(text.replace(",", ".")))
    except (ValueError, OverflowError):
        raise InputError(f"The {name} must be a number, not {quoted(text)}.") from None


def with_choice(given: Mapping[str, Any], choice: Choice) -> dict[str, Any]:
    """The keywords for reading a file again. Those that list columns are added to."""
    merged = {**given, **choice.options}
    for name, value in choice.options.items():
        if isinstance(value, Mapping):
            merged[name] = {**(before := given.get(name) or {}), **value}
            for header in before.keys() & value.keys() if name == "drop" else ():
                merged[name][header] = [*_cells(name, before[header]), *_cells(name, value[header])]
        elif name == "ignore":
            merged[name] = [*(_names(given.get(name)) or ()), *(_names(value) or ())]
    for one, other in (("end", "duration"), ("duration", "end")):
        if choice.options.get(one):
            merged.pop(other, None)
    return {name: value for name, value in merged.items() if value is not None}


def _names(value: Any) -> tuple[str, ...] | None:
    """One name or several. An empty one stands for none."""
    names = [value] if isinstance(value, str) else value
    if isinstance(names, Sequence) and all(isinstance(name, str) for name in names):
        return tuple(filter(None, names))
    return None


def _checked(name: str, value: Any) -> Any:
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if name in CHOICES:
        if isinstance(value, str) and value in CHOICES[name]:
            return value
        wanted = " or ".join(map(repr, CHOICES[name]))
    elif name in ("machines", "instance", "header_row"):
        least = int(name != "header_row")
        if is_number and isinstance(value, Integral) and least <= int(value) <= MOST_MACHINES:
            return int(value)
        wanted = f"a whole number from {least} to {MOST_MACHINES:,}"
    elif name in (*RULE_FLAGS, "sheet"):
        if is_number or isinstance(value, str):
            return str(value)
        wanted = "a length, such as 50, '45m' or '8h'"
        if name == "sheet" or RULE_FLAGS[name].kind is Kind.NUMBER:
            wanted = "a sheet's name" if name == "sheet" else "a number"
    elif name in ("start", "end", "extra_sheet"):
        if (names := _names(value)) is not None and (len(names) <= 2 or name == "extra_sheet"):
            return names
        wanted = "a list of sheets" if name == "extra_sheet" else "one column's name, or two"
    elif name == "ignore":
        if (names := _names(value)) is not None:
            return names
        wanted = "a list of columns"
    elif name in ("keep", "drop"):
        if isinstance(value, Mapping) and all(isinstance(header, str) for header in value):
            return {header: _cells(name, own) for header, own in value.items()}
        wanted = "a mapping from columns to values, such as {'Status': ['Cancelled']}"
    elif name == "rate":
        if isinstance(value, Mapping):
            return {currency_code(str(c)) or str(c): _rate(c, own) for c, own in value.items()}
        wanted = "a mapping from currencies to numbers, such as {'EUR': 0.85}"
    elif name == "column":
        if isinstance(value, Mapping):
            return {role: _role_columns(role, names) for role, names in value.items()}
        wanted = "a mapping from roles to columns, such as {'id': 'Booking'}"
    elif name in ("date", "since", "until"):
        if day := parse_date(str(value).strip().removesuffix(" 00:00:00")):
            return day
        wanted = "a date, such as '2017-12-01'"
    elif name in ("route", "mode"):
        several = value if isinstance(value, list | tuple) else [value]
        if all(isinstance(one, str | Integral) for one in several):
            return tuple(filter(None, map(str, several)))
        wanted = "a name, or a list of names"
    elif name == "encoding":
        if isinstance(value, str) and (encoding := known_encoding(value)):
            return encoding
        wanted = f"one of {', '.join(ENCODINGS)}"
    elif name == "skip_bad_rows":
        if isinstance(value, bool):
            return value
        wanted = "true or false"
    else:
        if isinstance(value, str):
            return value
        is_time = name in ("origin", "open_until")
        wanted = "a time, such as '2024-03-01 08:00'" if is_time else "a column's name"
    raise InputError(f"The option {name!r} must be {wanted}, not {value!r}.")


def _cells(name: str, value: Any) -> tuple[str, ...]:
    cells = value if isinstance(value, list | tuple | set) else [value]
    if not cells or not all(isinstance(cell, str | Real) for cell in cells):
        raise InputError(f"The option {name!r} needs the text of some cells, not {value!r}.")
    return tuple(map(str, cells))


def _rate(currency: Any, value: Any) -> float:
    rate = flag_number(f"rate of {currency}", str(value))
    if not 0 < rate <= LARGEST_RATE:
        raise InputError(f"The rate of {currency} must be above 0 and at most {LARGEST_RATE:,}.")
    return rate


def _role_columns(role: Any, value: Any) -> tuple[str, ...]:
    if role in OWN_FLAG:
        raise InputError(f"The {role} column has an option of its own, {flag(role)}.")
    known = dict.fromkeys(r for roles in ROLES.values() for r in roles if r not in OWN_FLAG)
    if role not in known:
        raise InputError(f"No column has the role {role!r}. {suggestion(str(role), known)}")
    if (names := _names(value)) is None or len(names) > 1 + (role in TWO_COLUMNS):
        raise InputError(f"The role {role!r} needs a column's name, not {value!r}.")
    return names
