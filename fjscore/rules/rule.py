"""What a rule declares about itself."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from enum import Enum, auto
from typing import Any, Literal, NamedTuple

from fjscore.model import FixedInstance, Instance, Job, Jobs, Machine, TimeScale
from fjscore.model.numbers import plain

Owner = Literal["job", "machine", "instance", "record"]

FIXED_PROBLEMS = ("operational", "tactical")
MOST_RECORDS_IN_WORDS = 4
_RECORDS = {"job": Jobs, "machine": Machine, "instance": FixedInstance}


class Kind(Enum):
    """What a field holds. Each format knows how to read and write every kind."""

    WHOLE = auto()
    NUMBER = auto()
    CHOICE = auto()  # one of the field's choices
    LIMIT = auto()  # a length of time; jobs' times are whole, so it may be rounded down
    GAP = auto()  # a length of time, which may be rounded up
    WINDOW = auto()  # from and to, in two columns
    SPELLS = auto()  # any number of windows, in one column or a table of their own
    NAME = auto()
    NAMES = auto()
    WEIGHTS = auto()  # by machine type
    RECORDS = auto()  # any number of the field's record, in a table of their own


class Heading(NamedTuple):
    """A column: its ``title`` and ``help`` in a grid, and its ``role`` in a table.

    A table's column has the role if its name has one of the ``words`` and none of ``but``; if
    ``alone``, it has little else. Words joined by + must all be there, and those after a | count
    only for want of those before it. One of the ``guesses`` gives the role with a caveat, which
    tells its ``meaning``. What cannot be read in a ``tentative`` column is a caveat too.
    """

    title: str
    help: str = ""
    role: str = ""
    words: str = ""
    but: str = ""
    alone: bool = False
    tentative: bool = False
    guesses: str = ""
    meaning: str = ""


class Flag(NamedTuple):
    """A flag of the command line, and a keyword of ``fjscore.read``."""

    name: str
    kind: Kind
    help: str
    choices: tuple[str, ...] = ()
    spelling: str = ""  # on the command line, if not as its name
    heading: Heading | None = None  # if a table of machines may give each its own value


class Record(NamedTuple):
    """A named tuple of the model, what one is called, and a field for each of its parts.

    A table of them may be called by one of the ``words``.
    """

    build: Any
    noun: str
    parts: "tuple[Field, ...]"
    words: str = ""

    def requires(self, part: "Field") -> bool:
        return part.name not in self.build._field_defaults


@dataclass(frozen=True)
class Field:
    """An attribute of the model. Its ``name`` is also its link key and its flag, and its JSON key
    unless that is spelt as ``json``.

    With a ``flag``, which is the help text, one value can be given for the whole instance.
    ``usual`` is a value for a form to start from. ``label`` is its plain name in a report.
    """

    owner: Owner
    name: str
    kind: Kind
    headings: tuple[Heading, ...] = ()
    unset: Any = None
    label: str = ""
    flag: str = ""
    usual: Callable[[FixedInstance], Any] | None = None
    json: str = ""
    choices: tuple[str, ...] = ()
    record: Record | None = None

    @property
    def key(self) -> str:
        return self.json or self.name

    @property
    def position(self) -> int:
        return [field.name for field in fields(_RECORDS[self.owner])].index(self.name)

    def values(self, instance: FixedInstance) -> Sequence[Any]:
        """One for each machine type or job, or the instance's own. An unused column has none."""
        if self.owner == "job":
            return getattr(instance.jobs, self.name) or ()
        holders = instance.machines if self.owner == "machine" else (instance,)
        return [getattr(holder, self.name) for holder in holders]

    def is_set(self, instance: FixedInstance) -> bool:
        return any(value != self.unset for value in self.values(instance))

    def common(self, instance: FixedInstance) -> Any:
        """The value that all share, or None if they differ."""
        first, *others = self.values(instance) or [None]
        return first if all(value == first for value in others) else None

    def with_values(self, instance: FixedInstance, values: Sequence[Any]) -> FixedInstance:
        """For a field of machines or of the instance. A single value is for every type."""
        changes: list[dict[str, Any]] = [{self.name: value} for value in values]
        caveats = tuple(c for c in instance.caveats if getattr(c, "about", "") != self.name)
        if self.owner == "instance":
            return replace(instance, caveats=caveats, **changes[0])
        changes *= len(instance.machines) // len(changes)
        machines = (replace(m, **own) for m, own in zip(instance.machines, changes, strict=True))
        return replace(instance, caveats=caveats, machines=tuple(machines))

    def in_words(self, value: Any, scale: TimeScale) -> str:
        """A value in people's own times; empty if it is not set."""
        if value is None or value == self.unset:
            return ""
        match self.kind:
            case Kind.LIMIT | Kind.GAP:
                return scale.length(value)
            case Kind.WINDOW | Kind.SPELLS:
                spells = [value] if self.kind is Kind.WINDOW else value
                return "; ".join(" to ".join(map(scale.instant, spell)) for spell in spells)
            case Kind.NAMES:
                return ", ".join(value)
            case Kind.WEIGHTS:
                return ", ".join(f"{name}: {plain(weight)}" for name, weight in value.items())
            case Kind.WHOLE | Kind.NUMBER:
                return f"{plain(value):,}"
            case Kind.NAME | Kind.CHOICE:
                return str(value)
            case Kind.RECORDS:
                if len(value) > MOST_RECORDS_IN_WORDS:
                    return f"{len(value):,} listed"
                return "; ".join(self._record_in_words(entry, scale) for entry in value)

    def _record_in_words(self, entry: Any, scale: TimeScale) -> str:
        assert self.record
        told = (
            (part, part.in_words(getattr(entry, part.name), scale)) for part in self.record.parts
        )
        return ", ".join(f"{part.headings[0].title.lower()} {text}" for part, text in told if text)


class Words(NamedTuple):
    """How a rule is spoken of. ``help`` is Markdown, and the rest plain text."""

    switch: str  # the label of its switch
    help: str
    phrase: str  # "A and B cannot both be served, given <phrase>."
    concern: str = ""  # "This plan uses 5, as it must also mind <concern>."
    one_blocked: str = ""  # "One machine <one_blocked>."
    many_blocked: str = ""  # "3 machines <many_blocked>."; empty if the same
    term: str = ""  # "It cannot respect <term>.", of an algorithm; empty for the phrase


@dataclass(frozen=True)
class Rule:
    """``bars`` says why a type of machine can never take a job, and ``breaks`` why it cannot work
    a duty, given by start. Each gives a sentence, or None if the rule is kept.

    A rule is in use where any of its fields is set, unless ``in_use`` judges that. ``offered``
    are the problems for which a form has its switch. It goes when the rule that it ``requires``
    does. ``caveat`` gives a sentence where the instance may not mean what it says.

    ``flags`` are those that are not simply a field's. ``apply_flags`` gets the values of all the
    flags that were given, and removes those that it has dealt with.
    """

    name: str
    fields: tuple[Field, ...]
    words: Words
    bars: Callable[[FixedInstance, Machine, Job], str | None] | None = None
    breaks: Callable[[FixedInstance, Machine, Sequence[Job]], str | None] | None = None
    in_use: Callable[[Any], bool] | None = None
    problems: tuple[str, ...] = FIXED_PROBLEMS
    offered: tuple[str, ...] = FIXED_PROBLEMS
    requires: str = ""
    caveat: Callable[[FixedInstance], str | None] | None = None
    flags: tuple[Flag, ...] = ()
    apply_flags: Callable[[FixedInstance, dict[str, Any]], FixedInstance] | None = None

    def is_used_by(self, instance: Instance) -> bool:
        if instance.problem not in self.problems:
            return False
        if self.in_use:
            return self.in_use(instance)
        return isinstance(instance, FixedInstance) and any(f.is_set(instance) for f in self.fields)
