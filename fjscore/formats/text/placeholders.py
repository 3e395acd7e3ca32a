"""What people and spreadsheets write where a time is not known."""

import unicodedata


def _phrases(text: str) -> frozenset[str]:
    return frozenset(map(_key, text.split(",")))


def _key(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold())))


_UNTIMED = _phrases(
    "tba, tbd, tbc, tba-tba, arr, arr-arr, arrng, arrange, arranged, to be announced, "
    "to be arranged, to be determined, to be confirmed, by arrangement, by appointment, by appt, "
    "hours arranged, online, async, asynchronous, self-paced, unscheduled, not scheduled, "
    "does not meet, n.V., nach Vereinbarung, nach Absprache, wird bekannt gegeben, à définir, "
    "à déterminer, à confirmer, à convenir, por definir, por determinar, por confirmar, "
    "a combinar, da definire, n.t.b., 待定, 未定, "
    "off, day off, rest day, frei, repos, libre, folga, riposo, 休"
)
_OPEN = _phrases(
    "open, open-ended, ongoing, present, current, indefinite, until further notice, offen, "
    "unbefristet, laufend, en cours, en curso, indefinido, em curso, in corso"
)
ERROR_CELLS = frozenset(
    f"#{name}"
    for name in ("N/A", "REF!", "VALUE!", "DIV/0!", "NAME?", "NUM!", "NULL!", "SPILL!", "CALC!")
) | {"#ERROR!"}


def is_untimed(text: str) -> bool:
    """Whether it says that the time is yet to be set, as 'TBA' does, or that there is none."""
    return len(text) < 30 and _key(text) in _UNTIMED


def is_open_end(text: str) -> bool:
    """Whether an end is empty, or says that there is none yet."""
    return not text.strip() or (len(text) < 30 and _key(text) in _OPEN)


def is_placeholder(text: str) -> bool:
    if text[:1].isdigit():
        return False
    return text in ERROR_CELLS or is_untimed(text) or is_open_end(text)
