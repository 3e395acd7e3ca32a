"""Lists of phrases to look for in a header or a short cell."""

import re
from collections.abc import Sequence
from functools import cache, cached_property

from fjscore.formats.table.names import words_of

_UNSPACED = "\u3040"  # from here on come the scripts that part no words


class Phrases:
    """Parted by spaces. The words of a phrase are joined by +, and may come in any order."""

    def __init__(self, text: str) -> None:
        self.text = text

    @cached_property
    def _phrases(self) -> list[frozenset[str]]:
        return [frozenset(words_of(phrase)) for phrase in self.text.split()]

    @cached_property
    def words(self) -> frozenset[str]:
        return frozenset().union(*self._phrases)

    def found_in(self, words: Sequence[str]) -> bool:
        joined = "".join(words)
        if joined.isascii() and self.words.isdisjoint(words):
            return False
        return any(
            all(word in words or (word >= _UNSPACED and word in joined) for word in phrase)
            for phrase in self._phrases
        )

    @cached_property
    def _stems(self) -> re.Pattern[str]:
        longest = (max(phrase, key=len) for phrase in self._phrases)
        return re.compile("|".join(sorted({re.escape(word[:5]) for word in longest})))

    def may_be_in(self, text: str) -> bool:
        """A quick test that lets through every text in which one is found."""
        return not text.isascii() or bool(self._stems.search(text.lower()))

    def make_up(self, words: Sequence[str], filler: frozenset[str] = frozenset()) -> bool:
        """Whether one is there, with no other words but these and the ``filler``."""
        known = (
            word in self.words or word in filler or (word >= _UNSPACED and self.found_in([word]))
            for word in words
        )
        return self.found_in(words) and all(known)


@cache
def phrases(text: str) -> Phrases:
    return Phrases(text)
