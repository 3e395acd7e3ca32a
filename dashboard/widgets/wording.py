"""The page's own phrases about jobs and machines, in the user's nouns."""

import re
from collections.abc import Callable

from dashboard.widgets.text import literal
from fjscore.model import Nouns

_NOUN = re.compile(r"\b(a )?(job|machine)(s?)\b", re.IGNORECASE)
_TAKES_AN = re.compile(r"(?!uni|us[eh]|eu|one)[aeiou]|hour", re.IGNORECASE)


def spoken(phrase: str, nouns: Nouns, escaped: Callable[[str], str] = str) -> str:
    """The phrase must hold no text of a user's."""

    def own(found: re.Match[str]) -> str:
        article, noun, plural = found.groups()
        word = getattr(nouns, noun.lower()).form(2 if plural else 1)
        if article:
            return f"{article[0]}{'n' * bool(_TAKES_AN.match(word))} {escaped(word)}"
        return escaped(word[0].upper() + word[1:] if noun[0].isupper() else word)

    return _NOUN.sub(own, phrase)


def label(phrase: str, nouns: Nouns) -> str:
    """For a widget, which reads Markdown."""
    return spoken(phrase, nouns, literal)


def tab_title(name: str, nouns: Nouns, escaped: Callable[[str], str] = str) -> str:
    """Such as "Trips (jobs)", with the literature's name where the user's differs."""
    own = spoken(name, nouns, escaped) if name in ("Jobs", "Machines") else name
    return name if own == name else f"{own} ({name.lower()})"
