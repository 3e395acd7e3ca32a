"""One name typed in two ways: 'lathe' is no second machine beside 'Lathe'."""

import unicodedata
from collections.abc import Iterable

from fjscore.formats.errors import Caution, listed, quoted


def _key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".") or name


def respelling(
    written: Iterable[str], notes: list[str], known: Iterable[str] = ()
) -> dict[str, str]:
    """For each name as written, the known name that it stands for, or else its first spelling."""
    exact = dict.fromkeys(known)
    first = {_key(name): name for name in exact}
    meant = {
        name: name if name in exact else first.setdefault(_key(name), name)
        for name in dict.fromkeys(written)
    }
    if changed := listed(f"{quoted(a)} as {quoted(b)}" for a, b in meant.items() if a != b):
        notes.append(Caution(f"Names that differ only in spelling were joined: {changed}."))
    return meant
