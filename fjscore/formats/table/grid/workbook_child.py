"""A script: a workbook on standard input, and its sheets as tab-separated text on standard output.

It runs in a process of its own, because the library holds a sheet as a full rectangle, and before
version 0.11 aborts when it cannot: one stray cell in the far corner asks for 500 GB. It imports
nothing of fjscore, so that it starts at once.
"""

import csv
import io
import json
import sys
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any

MOST_MEMORY = 5 * 2**29
MOST_CELLS = 20_000_000
HALF_SECOND = timedelta(seconds=0.5)
DAY_ZERO = datetime(1899, 12, 31)


def cell_text(value: Any) -> str:
    """The cell much as the spreadsheet shows it: 15 digits, and times to the second."""
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime):
        if value < datetime(1900, 3, 1):  # how a time past 24:00 is stored
            return _clock(value - DAY_ZERO)
        return (min(value, datetime.max - HALF_SECOND) + HALF_SECOND).isoformat(" ", "seconds")
    if isinstance(value, time):
        return _clock(datetime.combine(DAY_ZERO, value) - DAY_ZERO)
    if isinstance(value, timedelta):
        return _clock(value)
    return value.isoformat() if isinstance(value, date) else str(value)


def _clock(span: timedelta) -> str:
    minutes, seconds = divmod(round(abs(span.total_seconds())), 60)
    return f"{'-' * (span.days < 0)}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


def sheet_text(sheet: Any) -> str:
    rows = sheet.to_python(skip_empty_area=False)
    # Cells merged downwards show one value for all their rows, as a date often does.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        if top < len(rows) and left < len(rows[top]):
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left]
    text = io.StringIO()
    csv.writer(text, delimiter="\t").writerows(map(cell_text, row) for row in rows)
    return text.getvalue()


def sheets(data: bytes) -> dict[str, Any]:
    import python_calamine as calamine

    found, cells = [], 0
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in book.sheets_metadata:
            if about.typ != calamine.SheetTypeEnum.WorkSheet:
                continue
            sheet = book.get_sheet_by_name(about.name)
            bottom, right = sheet.end or (0, 0)
            if (cells := cells + (bottom + 1) * (right + 1)) > MOST_CELLS:
                return {"fault": "large"}
            hidden = about.visible != calamine.SheetVisibleEnum.Visible
            found.append([about.name, sheet_text(sheet), hidden])
    except calamine.PasswordError:
        return {"fault": "locked"}
    except MemoryError:
        return {"fault": "large"}
    except BaseException as error:  # a panic in the library is no Exception
        return {"fault": "large" if "limit exceeded" in str(error) else "damaged"}
    return {"sheets": found}


if __name__ == "__main__":
    with suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    sys.stdout.write(json.dumps(sheets(sys.stdin.buffer.read())))
