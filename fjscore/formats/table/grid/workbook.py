"""Excel and OpenDocument workbooks, as one tab-separated text for each sheet."""

import io
import json
import subprocess
import sys
import zipfile
from typing import NamedTuple

from fjscore.formats.table.grid import workbook_child
from fjscore.model import InputError
from fjscore.system.children import same_imports

MOST_UNPACKED = 2**30
MOST_SECONDS = 300

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FAULTS = {
    "large": f"The workbook is too large: its sheets may span {workbook_child.MOST_CELLS:,} cells. "
    "Delete any stray cells far from the table, or save the sheet as CSV.",
    "locked": "The workbook has a password. Save a copy without one.",
    "damaged": "The file is damaged, or is not a workbook. Open it, and save it as .xlsx or CSV.",
}


class Sheet(NamedTuple):
    name: str
    text: str
    hidden: bool


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


def workbook_sheets(data: bytes) -> tuple[Sheet, ...]:
    """The sheets that hold anything."""
    if data.startswith(_ZIP):
        _check_archive(data)
    command = [sys.executable, "-P", workbook_child.__file__]
    try:
        child = subprocess.run(
            command, input=data, capture_output=True, timeout=MOST_SECONDS, env=same_imports()
        )
    except subprocess.TimeoutExpired:
        raise InputError(_FAULTS["large"]) from None
    if child.returncode:
        raise InputError(_why_it_died(child.stderr.decode(errors="replace")))
    answer = json.loads(child.stdout)
    if "fault" in answer:
        raise InputError(_FAULTS[answer["fault"]])
    sheets = (Sheet(*sheet) for sheet in answer["sheets"])
    if not (filled := tuple(sheet for sheet in sheets if sheet.text.strip(' \t\r\n"'))):
        raise InputError("The workbook is empty.")
    return filled


def _why_it_died(errors: str) -> str:
    """The child catches the workbook's faults, so it dies only of an import or of its limits."""
    last_line = errors.strip().rpartition("\n")[2]
    if last_line == "ModuleNotFoundError: No module named 'python_calamine'":
        return "Reading a workbook needs the package python-calamine, which is missing."
    if last_line.startswith(("ModuleNotFoundError", "ImportError")):
        return f"The reader of workbooks could not start ({last_line}). Install fjscore again."
    return _FAULTS["large"]


def _check_archive(data: bytes) -> None:
    """By the sizes that it declares. One that lies about them meets the child's limits."""
    try:
        parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise InputError(_FAULTS["damaged"]) from None
    if not any(part.filename.startswith(("xl/", "xl\\", "content.xml")) for part in parts):
        raise InputError("This is a compressed file. Unpack it, and give the table inside.")
    if (size := sum(part.file_size for part in parts)) > MOST_UNPACKED:
        raise InputError(
            f"The workbook unpacks to {size / 2**20:,.0f} MB, and the most that can be read is "
            f"{MOST_UNPACKED // 2**20:,} MB. Save the sheet as CSV."
        )
