"""Tables as an Excel workbook. No cell is ever a formula or a link."""

import io
import re
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any

from fjscore.export.caveats import in_lines
from fjscore.export.schedule import ScheduleExport
from fjscore.formats.schedules.schedule_csv import Field
from fjscore.model import InputError

MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
MOST_ROWS = 1_048_575  # below the header
LONGEST_CELL = 32_767

_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]*)(?:\.([0-9]+))?")
_CLOCK = re.compile(r"([0-9]{1,4}):([0-5][0-9])(?::([0-5][0-9]))?")
_MOMENT = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}( [0-9]{2}:[0-9]{2}(:[0-9]{2})?)?")
_DAY_ZERO = datetime(1899, 12, 30)
_FIRST_TRUE_DAY = datetime(1900, 3, 1)  # Excel believes in a 29 February 1900

Typed = tuple[float, str]  # a number, and the format that shows it as it was written


def schedule_workbook(export: ScheduleExport, about: Sequence[str] = ()) -> bytes:
    sheets = {"Schedule": export.table()}
    if export.source:
        sheets["By machine"] = export.by_machine()
    if machines := export.machines():
        sheets["Machines"] = machines
    if about := [*about, *in_lines(export.caveats)]:
        sheets["About"] = [Field("About this plan", about)]
    return workbook(sheets)


def workbook(sheets: Mapping[str, Sequence[Field]]) -> bytes:
    from xlsxwriter import Workbook

    for name, fields in sheets.items():
        if len(fields[0].cells) > MOST_ROWS:
            raise InputError(f"{name} has more rows than Excel's {MOST_ROWS:,}. Save it as CSV.")
        for field in fields:
            if max(map(len, [field.header, *field.cells])) > LONGEST_CELL:
                raise InputError(
                    f"A cell under {field.header[:60]!r} is longer than Excel's "
                    f"{LONGEST_CELL:,} characters. Save the table as CSV."
                )
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        for name, fields in sheets.items():
            _write_sheet(book, book.add_worksheet(name), fields)
    return file.getvalue()


def _write_sheet(book: Any, sheet: Any, fields: Sequence[Field]) -> None:
    heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#e8f0f7"})
    # The text format keeps a cell such as =1+1 text even after it has been edited.
    formats = {"@": book.add_format({"num_format": "@"})}
    for column, field in enumerate(fields):
        _write_text(sheet, 0, column, field.header, heading)
        typed = _typed_cells(field)
        for row, cell in enumerate(field.cells, 1):
            if cell in typed:
                value, look = typed[cell]
                if look not in formats:
                    formats[look] = book.add_format({"num_format": look})
                sheet.write_number(row, column, value, formats[look])
            elif cell:
                _write_text(sheet, row, column, cell, formats["@"])
        widest = max([len(field.header) + 2, *map(len, field.cells[:1000])])
        sheet.set_column(column, column, min(widest + 2, 120 if len(fields) == 1 else 50))
    sheet.freeze_panes(1, 0)
    if len(fields) > 1:
        sheet.autofilter(0, 0, len(fields[0].cells), len(fields) - 1)


def _write_text(sheet: Any, row: int, column: int, text: str, look: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would pass this on as XML
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], look)
    else:
        sheet.write_string(row, column, text, look)


def _typed_cells(field: Field) -> dict[str, Typed]:
    """A column becomes numbers or times only if all of it can, with no doubt about its meaning."""
    texts = set(field.cells) - {""}
    if field.kind == "names" or _may_be_thousands(texts):
        return {}
    typed = {}
    for text in texts:
        if (value := _typed(text)) is None:
            return {}
        typed[text] = value
    return typed


def _may_be_thousands(texts: set[str]) -> bool:
    pointed = [text for text in texts if "." in text]
    return bool(pointed) and all(re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", t) for t in pointed)


def _typed(text: str) -> Typed | None:
    if (match := _NUMBER.fullmatch(text)) and len(text) <= 15:
        return float(text), f"0.{'0' * len(match[1])}" if match[1] else "0"
    if match := _CLOCK.fullmatch(text):
        hours, minutes, seconds = (int(part or 0) for part in match.groups())
        return (hours * 3600 + minutes * 60 + seconds) / 86_400, "[hh]:mm" + ":ss" * bool(match[3])
    if match := _MOMENT.fullmatch(text):
        try:
            moment = datetime.fromisoformat(text)
        except ValueError:
            return None
        look = "yyyy-mm-dd" + " hh:mm" * bool(match[1]) + ":ss" * bool(match[2])
        return ((moment - _DAY_ZERO) / timedelta(1), look) if moment >= _FIRST_TRUE_DAY else None
    return None
