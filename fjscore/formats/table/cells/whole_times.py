"""Times written as plain numbers, which an instance holds as whole ones of a smaller unit."""

import numpy as np

from fjscore.formats.text.serials import SERIAL_DATES
from fjscore.model.arrays import FloatArray
from fjscore.model.caveat import Choice
from fjscore.model.numbers import MOST_DECIMALS, decimals_of

AS_PLAIN = Choice("They are plain numbers", {"bare_times": "plain"})
AS_DATES = Choice("They are dates", {"bare_times": "dates"})
AS_CLOCKS = Choice("They are clock times", {"bare_times": "clock"})
IF_DATE_NUMBERS = "They may be a spreadsheet's date numbers."


def look_like_dates(times: FloatArray) -> bool:
    return bool(
        SERIAL_DATES[0] <= np.fmin.reduce(times) <= np.fmax.reduce(times) <= SERIAL_DATES[1]
    )


def decimals_for(columns: list[FloatArray], notes: list[str]) -> int:
    """As many decimals as keep all the times exact, within 14 digits in all."""
    known = np.concatenate(columns)
    known[np.isnan(known)] = 0
    room = min(MOST_DECIMALS, max(0, 14 - len(str(int(max(known.max(), -known.min()))))))
    decimals = decimals_of(known)
    if decimals is None or decimals > room:
        decimals = decimals_of(np.round(known, room)) or 0
        notes.append(f"Times were rounded to {room} decimals.")
    return decimals


def look_like_clocks(times: FloatArray, decimals: int) -> bool:
    """As 830 and 8.30 do: the last two digits never reach 60."""
    if decimals not in (0, 2) or (times >= 3000).any():
        return False
    times = np.unique(times[~np.isnan(times)])
    return len(times) > 3 and bool(((times >= 100) & (times % 100 < 60)).all())


def rounding_keeps_overlaps(start: FloatArray, end: FloatArray) -> bool:
    """Whether every start that is before an end is still so, once both are rounded."""
    known = ~np.isnan(start + end)
    start, end = start[known], np.sort(end[known])
    exact = np.searchsorted(end, start, "right")
    return bool((exact == np.searchsorted(np.round(end), np.round(start), "right")).all())
