"""Times written as plain numbers, which an instance holds as whole ones of a smaller unit."""

import numpy as np

from fjscore.model.arrays import FloatArray
from fjscore.model.numbers import MOST_DECIMALS, decimals_of

SERIAL_DATES = (36_526, 54_789)  # how spreadsheets count the days from 2000 to 2050
IF_DATE_NUMBERS = "If they are a spreadsheet's date numbers, format them as dates and save again."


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
