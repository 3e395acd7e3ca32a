"""Input errors and notes that a page or a command can do more with than show.

A reader adds sentences to its list of notes. A plain one tells what was understood, and a
``Caution`` is also a warning in Python. A ``Caveat`` is one on which the answer depends: it goes
into the instance as well, and so into every result. Where it cannot go on, a reader raises
``NeedsOption``. Both carry a ``Choice`` for each way to settle the matter.
"""

import shlex
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, Self, TypeVar

from fjscore.model import InputError, Instance
from fjscore.model.caveat import Caveat, Choice, choices_of
from fjscore.rules import rule_flags

AnyInstance = TypeVar("AnyInstance", bound=Instance)


def flag(option: str) -> str:
    own = rule_flags().get(option)
    return (own and own.spelling) or "--" + option.replace("_", "-")


def as_flags(options: Mapping[str, Any]) -> str:
    """Keywords of ``fjscore.read`` as flags that can be pasted into a shell."""
    words = []
    for name, value in options.items():
        if isinstance(value, bool) or value is None:
            words += [flag(name)] * bool(value)
            continue
        for text in _arguments(value):
            words.append(flag(name) + ("=" if text.startswith("-") else " ") + shlex.quote(text))
    return " ".join(words)


def _arguments(value: Any) -> Iterator[str]:
    if isinstance(value, Mapping):
        yield from (f"{key}={text}" for key, own in value.items() for text in _arguments(own))
    else:
        yield from map(str, (value or [""]) if isinstance(value, list | tuple) else [value])


def with_flags(sentence: str, choices: Iterable[Choice] | None = None) -> str:
    """For a terminal: the sentence, and a line of flags for each choice; by default its own."""
    choices = choices_of(sentence) if choices is None else choices
    return "\n".join([sentence, *(f"  {c.label}: {as_flags(c.options)}" for c in choices)])


def with_caveats(instance: AnyInstance, notes: Iterable[str]) -> AnyInstance:
    """The instance with the caveats among the notes added to its own."""
    raised = [note for note in notes if isinstance(note, Caveat)]
    caveats = tuple(dict.fromkeys([*instance.caveats, *raised]))
    return replace(instance, caveats=caveats) if raised else instance


def quoted(text: str) -> str:
    """A user's text, cut short and with control characters spelt out."""
    return repr(text if len(text) <= 60 else f"{text[:57]}...")


def listed(items: Iterable[str], most: int = 8) -> str:
    """'a, b and c', or the first few and how many more."""
    words = list(items)
    if len(words) > most:
        words = [*words[:most], f"{len(words) - most:,} more"]
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


class NeedsOption(InputError):
    """An option settles this. ``cause`` names no flag; ``advice`` is for the command line.

    ``choices`` are the candidate readings, the likeliest first, where they can be listed.
    """

    def __init__(
        self, cause: str, options: Sequence[str], advice: str = "", choices: Iterable[Choice] = ()
    ) -> None:
        self.cause, self.options, self.choices = cause, tuple(options), tuple(choices)
        self.advice = advice or f"Choose with {listed(map(flag, options))}."
        super().__init__(cause, self.options, self.advice, self.choices)

    def __str__(self) -> str:
        question = ("\n" if "\n" in self.cause else " ").join((self.cause, self.advice))
        return with_flags(question, self.choices)


class Caution(str):
    """A note that the user must not miss, though the answer hardly depends on it."""

    choices: tuple[Choice, ...]

    def __new__(cls, sentence: str, choices: Iterable[Choice] = ()) -> Self:
        caution = super().__new__(cls, sentence)
        caution.choices = tuple(choices)
        return caution


def is_warning(note: str) -> bool:
    return isinstance(note, Caution | Caveat)


class Unreadable(ValueError):
    """One cell cannot be read. The argument completes a sentence that begins with its text."""
