"""From text to rows of cells: the separator, and which row is the header."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import chain, islice

from fjscore.formats.table.grid.column import TIME_KINDS, kind_of
from fjscore.formats.table.names import interval_words_in
from fjscore.model import InputError

MOST_COLUMNS = 1000
HEAD_ROWS = 50
SEPARATORS = "\t;|, "  # on a tie the earlier wins: commas and spaces also occur inside cells
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*(?=\r|\n)', re.IGNORECASE)
_BLOCK = re.compile(r".{1,100000}[^\n]*\n?", re.DOTALL)

Record = tuple[int, list[str]]  # a row's number in the file, and its cells


def separated(text: str) -> tuple[str, str]:
    """The separator, and the text made ready for splitting."""
    if text.startswith("```"):  # copied with its Markdown fence
        text = re.sub(r"\A```.*|```\s*\Z", "", text)
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(SEPARATORS, key=partial(_fit, text[:200_000]))
    if '"' in text and '" ' in text and separator != " ":  # padding after a quote is no fault
        text = re.sub(rf'(?<!")" +(?={re.escape(separator)}|\r|\n|\Z)', '"', text)
    return separator, text.replace("\r\r\n", "\n") if "\r\r\n" in text[:200_000] else text


def records_of(text: str, separator: str) -> Iterator[Record]:
    """The rows that are not empty. Text is taken in blocks, so that its head alone is cheap."""
    number = 0
    lines = chain.from_iterable(io.StringIO(b[0], newline="") for b in _BLOCK.finditer(text))
    try:
        # Strict, or a quote that is never closed would swallow the rows below it unseen.
        rows = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
        for number, row in enumerate(rows, 1):
            if row and (row[0].strip() or "".join(row).strip()):
                yield number, row
    except (csv.Error, ValueError):
        raise InputError(
            f"Row {number + 1} cannot be split into cells: a quotation mark is not closed where "
            f"its cell ends, or a cell has over {csv.field_size_limit():,} characters."
        ) from None


def _fit(text: str, separator: str) -> tuple[bool, bool, float]:
    """How well a separator explains the top of the file; larger is better."""
    rows: list[list[str]] = []
    with suppress(InputError):
        rows.extend(cells for _, cells in islice(records_of(text, separator), HEAD_ROWS))
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths or (place := header_place(rows)) is None or len(rows[place]) < 2:
        alike = max(widths.values(), default=0)  # spaces must beat nothing else, being everywhere
        return False, False, alike if separator != " " else 0.5 * (alike == len(rows) > 1)
    named = interval_words_in(rows[place]) >= 2
    if separator == " ":
        return False, named, 0
    return named, True, sum(len(row) == len(rows[place]) for row in rows)


# Below a row that is as full, 'D1' is a driver and '9:00 to 9:45' names no end.
_ID_OR_RANGE = re.compile(r"^\s*\w[ -]?\d+\s*$|\d\s*(?:[ap]m)? (?:to|until|till|bis) \d", re.I)


def header_place(rows: list[list[str]]) -> int | None:
    """The fullest row of words above the data, best of all one that names an interval."""
    candidates: dict[int, tuple[bool, int]] = {}
    data_rows = 0
    for place, row in enumerate(rows):
        kinds = Counter(map(kind_of, row[:MOST_COLUMNS]))
        times, filled = sum(kinds[kind] for kind in TIME_KINDS), kinds.total() - kinds["empty"]
        numbers = kinds["number"] + kinds["length"]
        # Beside numbers, 'D' and 'R' are more likely a job and a machine than the field's symbols.
        words = [cell for cell in row[:MOST_COLUMNS] if not numbers or re.search(r"\D{3}", cell)]
        if any(filled <= above for _, above in candidates.values()):
            words = [cell for cell in words if not _ID_OR_RANGE.search(cell[:60])]
        named = interval_words_in(words) >= 2
        if not times and (named or not numbers):
            candidates[place] = (named, filled)
        elif times + numbers >= 2:
            data_rows += 1  # one such row may be a title: "Exported, 2024-03-01, 09:15"
            if data_rows == 2 or any(named for named, _ in candidates.values()):
                break
    return max(candidates, key=candidates.__getitem__, default=None)
