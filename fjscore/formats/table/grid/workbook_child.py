"""A script: a workbook on standard input, and its sheets as tab-separated text on standard output.

It runs in a process of its own, because the library holds a sheet as a full rectangle, and before
version 0.11 aborts when it cannot: one stray cell in the far corner asks for 500 GB. It imports
nothing of fjscore, so that it starts at once.
"""

import csv
import io
import json
import re
import sys
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple
from xml.etree import ElementTree

MOST_MEMORY = 5 * 2**29
MOST_CELLS = 20_000_000
HALF_SECOND = timedelta(seconds=0.5)
DAY_ZERO = datetime(1899, 12, 31)
DAY_ZERO_1904 = datetime(1904, 1, 1)
LONGEST_TIME = timedelta(days=60)  # a date this near to day zero is a time past 24:00

_ERROR_TYPE = re.compile(rb"""(<(?:\w+:)?c\s[^<>]{0,200}?\bt=["'])e(["'])""")
# The records of .xls for an error, and for a formula that gives one, up to the byte that says so.
_XLS_ERRORS = re.compile(
    rb"(\x05\x02\x08\x00.{7})\x01|(\x06\x00.{8})\x02(?=\x00.\x00{3}\xff\xff)", re.DOTALL
)
_ODS_MARKS = re.compile(
    rb"""rows-spanned=["'](?!1["'])|value-type=["']error|-value=["']P(?!T[01]\dH)"""
)
_ODS_TIME = re.compile(r"P(?:(\d{1,6})D)?T?(?:(\d{1,9})H)?(?:(\d{1,9})M)?(?:(\d{1,9}(?:\.\d+)?)S)?")
_SHOWN_TIME = re.compile(r"(\d{1,9}):\d\d(?::\d\d)?\s*([AP]M)?", re.IGNORECASE)


class Unreported(NamedTuple):
    """What the library does not tell of a sheet: texts by row and column, and merged cells."""

    texts: dict[tuple[int, int], str]
    merged: list[tuple[tuple[int, int], tuple[int, int]]]


def cell_text(value: Any) -> str:
    """The cell much as the spreadsheet shows it: 15 digits, and times to the second."""
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, date) and value.year < 1905:
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        for zero in (DAY_ZERO_1904, DAY_ZERO):
            if timedelta(days=-2 * (zero is DAY_ZERO)) <= moment - zero < LONGEST_TIME:
                return _clock(moment - zero)
    if isinstance(value, datetime):
        return (min(value, datetime.max - HALF_SECOND) + HALF_SECOND).isoformat(" ", "seconds")
    if isinstance(value, time):
        return _clock(datetime.combine(DAY_ZERO, value) - DAY_ZERO)
    if isinstance(value, timedelta):
        return _clock(value)
    return value.isoformat() if isinstance(value, date) else str(value)


def _clock(span: timedelta) -> str:
    minutes, seconds = divmod(round(abs(span.total_seconds())), 60)
    return f"{'-' * (span.days < 0)}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


def with_errors_as_text(book: zipfile.ZipFile) -> bytes | None:
    """A copy of an .xlsx, if it has error cells: the library would give those as empty."""
    sheets = [name for name in book.namelist() if re.search(r"worksheets.[^/]*\.xml$", name)]
    marked = {name for name in sheets if re.search(rb"t=[\"']e[\"']", book.read(name))}
    if not marked:
        return None
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as written:
        for name in dict.fromkeys(book.namelist()):
            part = book.read(name)
            written.writestr(name, _ERROR_TYPE.sub(rb"\1str\2", part) if name in marked else part)
    return copy.getvalue()


def xls_errors(data: bytes) -> dict[str, Unreported]:
    """In a copy, errors are marked as truth values, which the library does report."""
    copy = _XLS_ERRORS.sub(lambda m: m[1] + b"\0" if m[1] else m[2] + b"\1", data)
    if copy == data:
        return {}
    found = {}
    books = [_opened(own) for own in (data, copy)]
    for about in _worksheets(books[0]):
        rows = (book.get_sheet_by_name(about.name).to_python(False) for book in books)
        errors = {
            (row, column): "#ERROR!"
            for row, both in enumerate(zip(*rows, strict=False))
            for column, (cell, marked) in enumerate(zip(*both, strict=False))
            if cell == "" and isinstance(marked, bool)
        }
        found[about.name] = Unreported(errors, [])
    return found


def ods_details(content: bytes) -> dict[str, Unreported]:
    found: dict[str, Unreported] = defaultdict(lambda: Unreported({}, []))
    if not _ODS_MARKS.search(content):
        return found
    for name, row, column, cell, about in _ods_cells(content):
        if (height := int(about.get("number-rows-spanned", 1))) > 1:
            found[name].merged.append(((row, column), (row + height - 1, column)))
        shown = "".join(text for part in cell.findall("{*}p") for text in part.itertext())
        if "error" in (value for key, value in cell.items() if key.endswith("}value-type")):
            found[name].texts[row, column] = shown if shown.startswith("#") else "#ERROR!"
        elif held := _ODS_TIME.fullmatch(about.get("time-value", "")):
            days, hours, minutes, seconds = (float(part or 0) for part in held.groups())
            span = timedelta(days, hours=hours, minutes=minutes, seconds=seconds)
            # Filling 23:00 down a column adds a day to each cell, which the sheet does not show.
            if (clock := _SHOWN_TIME.fullmatch(shown.strip())) and int(clock[1]) < 24:
                span %= timedelta(days=1)
            found[name].texts[row, column] = _clock(span)
    return found


def _ods_cells(content: bytes) -> Iterator[tuple[str, int, int, Any, dict[str, str]]]:
    """Each cell that holds something: its sheet, row and column, its element and its attributes."""

    def attributes(element: Any) -> dict[str, str]:
        return {key.rpartition("}")[2]: value for key, value in element.items()}

    name, top = "", 0
    for event, element in ElementTree.iterparse(io.BytesIO(content), ("start", "end")):
        if event == "start" and element.tag.endswith("}table"):
            name, top = attributes(element).get("name", ""), 0
        elif event == "end" and element.tag.endswith("}table-row"):
            rows, left = (
                range(top, top + int(attributes(element).get("number-rows-repeated", 1))),
                0,
            )
            for cell in element:
                about = attributes(cell)
                columns = range(left, left + int(about.get("number-columns-repeated", 1)))
                if len(cell) or "value-type" in about:
                    if len(rows) * len(columns) > MOST_CELLS:
                        raise MemoryError
                    yield from ((name, row, at, cell, about) for row in rows for at in columns)
                left = columns.stop
            top = rows.stop
            element.clear()


def sheet_text(sheet: Any, unreported: Unreported) -> str:
    rows = sheet.to_python(skip_empty_area=False)
    for (row, column), cell in unreported.texts.items():
        if row < len(rows):
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = cell
    # Cells merged downwards show one value for all their rows, as a date often does.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or unreported.merged:
        if top < len(rows) and left < len(rows[top]):
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left]
    text = io.StringIO()
    csv.writer(text, delimiter="\t").writerows(map(cell_text, row) for row in rows)
    return text.getvalue()


def _opened(data: bytes) -> Any:
    import python_calamine as calamine

    return calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))


def _worksheets(book: Any) -> list[Any]:
    import python_calamine as calamine

    return [
        about for about in book.sheets_metadata if about.typ == calamine.SheetTypeEnum.WorkSheet
    ]


def _prepared(data: bytes) -> tuple[bytes, dict[str, Unreported]]:
    if not data.startswith(b"PK"):
        return data, xls_errors(data)
    with zipfile.ZipFile(io.BytesIO(data)) as book:
        if "content.xml" in book.namelist():
            with suppress(ElementTree.ParseError):  # the library tells a password from damage
                return data, ods_details(book.read("content.xml"))
        return with_errors_as_text(book) or data, {}


def sheets(data: bytes) -> dict[str, Any]:
    import python_calamine as calamine

    found, cells = [], 0
    try:
        data, unreported = _prepared(data)
        book = _opened(data)
        for about in _worksheets(book):
            sheet = book.get_sheet_by_name(about.name)
            bottom, right = sheet.end or (0, 0)
            if (cells := cells + (bottom + 1) * (right + 1)) > MOST_CELLS:
                return {"fault": "large"}
            hidden = about.visible != calamine.SheetVisibleEnum.Visible
            text = sheet_text(sheet, unreported.get(about.name, Unreported({}, [])))
            found.append([about.name, text, hidden])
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
