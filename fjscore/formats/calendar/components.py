"""A calendar's components, each as its unfolded lines with their numbers in the file.

The icalendar package reads each line that is used. Its parser of whole calendars is passed over:
it names no line in an error, and keeps one file's time zones for the files that follow.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from fjscore.formats.errors import quoted
from fjscore.model import InputError

_NAME = re.compile(r"[\w-]+(?=[:;])")
_KEPT_WHOLE = ("STANDARD", "DAYLIGHT")  # the parts of a time zone


class Line(NamedTuple):
    number: int
    name: str
    text: str

    @property
    def word(self) -> str:
        """The value of a property that holds a keyword."""
        return self.text.rpartition(":")[2].strip().upper()


class Component(NamedTuple):
    """``lines`` are its own, not those of an alarm inside it."""

    kind: str
    number: int
    lines: list[Line]

    def every(self, name: str) -> list[Line]:
        return [line for line in self.lines if line.name == name]

    def first(self, name: str) -> Line | None:
        return next((line for line in self.lines if line.name == name), None)


def is_calendar(text: str) -> bool:
    return bool(re.match(r"\s*BEGIN:V(CALENDAR|EVENT)\b", text, re.IGNORECASE))


def components_of(text: str) -> Iterator[Component]:
    """Each as it ends."""
    open_ones: list[Component] = []
    for line in _lines(text):
        is_own = line.word not in _KEPT_WHOLE
        if line.name == "BEGIN" and is_own:
            if open_ones and open_ones[-1].kind == line.word:
                break
            open_ones.append(Component(line.word, line.number, []))
        elif not open_ones:
            raise InputError(f"Line {line.number} stands outside BEGIN:VCALENDAR and its END.")
        elif line.name == "END" and is_own:
            if open_ones[-1].kind != line.word:
                raise InputError(
                    f"Line {line.number}: {quoted(line.text)} does not match the BEGIN of line "
                    f"{open_ones[-1].number}."
                )
            yield open_ones.pop()
        else:
            open_ones[-1].lines.append(line)
    if open_ones:
        kind, number, _ = open_ones[-1]
        raise InputError(f"Line {number}: {quoted(kind)} has no END, so the file may be cut short.")


def _lines(text: str) -> Iterator[Line]:
    """One with no name is the rest of a description that was not folded as it should be."""
    folded: list[tuple[int, list[str]]] = []
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        if line[:1] in (" ", "\t") and folded:
            folded[-1][1].append(line[1:])
        elif line.strip():
            folded.append((number, [line.lstrip()]))
    for number, parts in folded:
        if name := _NAME.match(whole := "".join(parts)):
            yield Line(number, name[0].upper(), whole.rstrip())
