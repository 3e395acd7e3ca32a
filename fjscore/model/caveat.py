"""What an answer does not take into account, or a guess on which it depends."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, Self


class Choice(NamedTuple):
    """One way to settle a caveat or a question: read the file again with these ``options`` too.

    They are keywords of ``fjscore.read``. ``label`` is plain text that fits on a button. ``rows``
    show a little of the table as it would then be read, under a first row of headers.
    """

    label: str
    options: Mapping[str, Any]
    rows: tuple[tuple[str, ...], ...] = ()


class Caveat(str):
    """A sentence in the user's own names. Its ``choices`` name the options, so it needs none.

    It lapses when the rule's field that it is ``about`` is given a new value.
    """

    about: str
    choices: tuple[Choice, ...]

    def __new__(cls, sentence: str, about: str = "", choices: Iterable[Choice] = ()) -> Self:
        caveat = super().__new__(cls, sentence)
        caveat.about, caveat.choices = about, tuple(choices)
        return caveat


def choices_of(caveat: str) -> tuple[Choice, ...]:
    """None for a caveat that was saved: its file is no longer there to be read again."""
    return getattr(caveat, "choices", ())
