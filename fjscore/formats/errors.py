"""Input errors and notes that a page or a command can do more with than show."""

from collections.abc import Iterable, Sequence

from fjscore.model import InputError
from fjscore.rules import rule_flags


def flag(option: str) -> str:
    own = rule_flags().get(option)
    return (own and own.spelling) or "--" + option.replace("_", "-")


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
    """An option settles this. ``cause`` names no flag; ``advice`` is for the command line."""

    def __init__(self, cause: str, options: Sequence[str], advice: str = "") -> None:
        self.cause, self.options = cause, tuple(options)
        self.advice = advice or f"Choose with {listed(map(flag, options))}."
        super().__init__(cause, self.options, self.advice)

    def __str__(self) -> str:
        return ("\n" if "\n" in self.cause else " ").join((self.cause, self.advice))


class Caution(str):
    """A note that the user must not miss, as they may have meant something else."""


class Unreadable(ValueError):
    """One cell cannot be read. The argument completes a sentence that begins with its text."""
