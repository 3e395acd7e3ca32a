"""An uploaded file, the user's choices on how to read it, and what came of them."""

from copy import copy
from functools import cached_property
from typing import Any

from dashboard.server.hosting import admit, admit_file
from dashboard.state.rereading import reopen
from dashboard.state.studies import opened_as_study
from dashboard.state.workspace import Source, Workspace
from fjscore.formats import File, NeedsOption, Reading, read_files
from fjscore.formats.calendar.components import is_calendar
from fjscore.formats.errors import Caution
from fjscore.formats.options import OWN_FLAG, TABLE_OPTIONS, Options, with_choice
from fjscore.formats.table.findings import Findings
from fjscore.model import InputError
from fjscore.model.caveat import Caveat, Choice
from fjscore.rules.rule import FIXED_PROBLEMS

_ROLE_OPTIONS = (*OWN_FLAG, "column", "origin", "duration_unit")
_BY_HEADER = (*_ROLE_OPTIONS, "ignore", "keep", "drop", "one_job_per", "skip_bad_rows")
_TO_FILL_IN = {"rate"}  # a choice can only stand in for these, until the user gives them
# What a change of each option makes meaningless.
_OUTDATES = {
    "sheet": (*_BY_HEADER, "header_row", "problem", "machines"),
    "encoding": _BY_HEADER,
    "header_row": _BY_HEADER,
    "end": ("duration",),
    "duration": ("end",),
}


class Upload:
    """It holds bytes only, so no name or choice can lead to a file on the server."""

    def __init__(self, name: str, data: bytes) -> None:
        self.file = File(name, data)
        self.extras: list[File] = []
        self.options: dict[str, Any] = {}
        self.mends: dict[str, dict[tuple[int, str], str]] = {}
        self.found = Findings()
        self.reading: Reading | None = None
        self.error = ""
        self.is_asking = False  # whether an option settles the error
        self.candidates: tuple[Choice, ...] = ()  # the readings that would settle it
        self.asked: list[str] = []  # the options of every question so far
        self.sheets: list[str] = []
        self.source: Source | None = None  # once it is on the page
        self.cautions: list[str] = []  # about that reading
        self.in_review = False
        self.revision = 0
        self.used = self.options, self.extras  # for the reading on the page

    def read(self) -> None:
        self.found, self.reading, self.error = Findings(), None, ""
        self.revision, self.is_asking, self.candidates = self.revision + 1, False, ()
        try:
            for file in (self.file, *self.extras):
                admit_file(file.data)
            self.sheets = [sheet.name for sheet in self.file.sheets]
            options = Options.of(self.options)
            reading = read_files(self.file, self.extras, options, self.mends, self.found)
            admit(reading.instance)
            self.reading = reading
        except NeedsOption as question:
            self.error, self.is_asking, self.candidates = question.cause, True, question.choices
            self.asked += [option for option in question.options if option not in self.asked]
        except InputError as error:
            self.error = str(error)

    def read_into(self, work: Workspace) -> None:
        """Open it if it can be read as it is, and otherwise ask."""
        try:
            if opened_as_study(work, self.file.data, self.file.name):
                return
        except InputError as error:
            self.error = str(error)
            return
        self.read()
        self.use(work)
        self.in_review = bool(self.error) and self.can_be_reviewed

    def use(self, work: Workspace) -> None:
        if self.reading:
            instance, notes, table = self.reading
            brief = tuple(note.partition("\n")[0] for note in notes if not isinstance(note, Caveat))
            source = Source(instance.name or self.file.name, notes=brief, table=table)
            if self.source is work.source and self.found.instance_count == 1:
                reopen(work, instance, source)
            else:
                work.open(instance, source)
            self.source, self.in_review = work.source, False
            self.cautions = [n.partition("\n")[0] for n in notes if isinstance(n, Caution)]
            self.used = self.options, self.extras
            work.forms.setdefault("upload", {})["on page"] = self

    def settle(self, work: Workspace, choice: Choice) -> None:
        """Take a choice about the reading on the page. A question that it raises is asked."""
        self.options, self.extras = self.used
        self.take(choice)
        if choice.options.keys() & _TO_FILL_IN:
            self._ask(work)
        else:
            self.use_or_ask(work)

    def trial(self, choice: Choice) -> "Upload":
        """What ``settle`` would read, leaving this one as it is."""
        other = copy(self)
        (other.options, other.extras), other.asked = self.used, []
        other.take(choice)
        return other

    def use_or_ask(self, work: Workspace) -> None:
        self.use(work)
        if self.error:
            self._ask(work)

    def _ask(self, work: Workspace) -> None:
        self.in_review = self.can_be_reviewed
        work.forms.setdefault("upload", {})["upload"] = self
        work.forms["picker"] = {"way": "Upload"}

    def take(self, choice: Choice) -> None:
        self.asked += sorted(choice.options.keys() & _TO_FILL_IN - set(self.asked))
        self.read_as(with_choice(self.options, choice))

    @property
    def is_table(self) -> bool:
        is_told_so = bool(self.options.keys() & {*TABLE_OPTIONS, "encoding"})
        is_other = self.found.feed or self.is_calendar
        return not is_other and bool(self.found.grid is not None or self.sheets or is_told_so)

    @cached_property
    def is_calendar(self) -> bool:
        start = self.file.data[:1000].replace(b"\0", b"")  # as UTF-16 has
        return is_calendar(start.decode("ascii", "ignore"))

    @property
    def can_be_reviewed(self) -> bool:
        """A feed has its few choices in the sidebar."""
        has_choices = self.asked or self.options.keys() - {"instance"}
        return not self.found.feed and bool(self.is_table or self.is_calendar or has_choices)

    @property
    def headers(self) -> list[str]:
        return [] if (whole := self.found.whole) is None else [c.name for c in whole.columns]

    def checked(self, *names: str) -> Options:
        """Only these options, as another may be at fault."""
        return Options.of({name: self.options.get(name) for name in names})

    def read_as(self, options: dict[str, Any]) -> None:
        self.options = options
        self.read()

    def choose(self, option: str, value: Any) -> None:
        """None leaves it to the reader again."""
        outdated = _OUTDATES.get(option, ()) if value is not None else ()
        if option == "problem":
            was_fixed = self.found.problem in FIXED_PROBLEMS and value in FIXED_PROBLEMS
            outdated = ("machines", *(() if was_fixed else _ROLE_OPTIONS))
        self.options = {k: v for k, v in self.options.items() if k not in (option, *outdated)}
        if value is not None:
            self.options[option] = value
        self.read()

    def choose_columns(self, role: str, headers: list[str] | None) -> None:
        if ignored := self.checked("ignore").ignore:
            still = [header for header in ignored if header not in (headers or ())]
            self.options = self.options | {"ignore": still}
        if role in ("start", "end"):
            self.choose(role, headers or None)
        elif role in OWN_FLAG:
            self.choose(role, None if headers is None else "".join(headers))
        else:
            columns = self.options.get("column", {}) | {role: headers}
            self.choose("column", {k: v for k, v in columns.items() if v is not None})

    def mend(self, table: str, texts: dict[tuple[int, str], str]) -> None:
        self.mends.setdefault(table, {}).update(texts)
        self.read()

    def attach(self, extras: list[File]) -> None:
        self.extras = extras
        self.read()


def upload_on_page(work: Workspace) -> Upload | None:
    """The one that the instance came from, even if another file has since been refused."""
    upload: Upload | None = work.forms.get("upload", {}).get("on page")
    return upload if upload and upload.source is work.source else None
