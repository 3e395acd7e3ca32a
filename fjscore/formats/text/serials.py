"""A spreadsheet's own numbers for times: days after 1899-12-30, and fractions of a day."""

import re
from datetime import datetime, timedelta

from fjscore.model import TimeScale
from fjscore.model.time_scale import DAY

SERIAL_DATES = (36_526, 54_789)  # the years 2000 to 2050
_DAY_ZERO = datetime(1899, 12, 30)
_SERIAL = re.compile(r"[0-9]{1,6}(?:[.,][0-9]{0,20})?")


def _seconds(text: str) -> int | None:
    return round(float(text.replace(",", ".")) * DAY) if _SERIAL.fullmatch(text) else None


def serial_date(text: str) -> str | None:
    if (seconds := _seconds(text)) is None:
        return None
    return (_DAY_ZERO + timedelta(seconds=seconds)).isoformat(" ").removesuffix(" 00:00:00")


def serial_clock(text: str) -> str | None:
    return None if (seconds := _seconds(text)) is None else TimeScale("clock").instant(seconds)
