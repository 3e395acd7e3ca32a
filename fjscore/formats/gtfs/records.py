"""One file of a feed, as the columns that are wanted and each row's line."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fjscore.formats.errors import listed, quoted
from fjscore.formats.text.decoding import decode
from fjscore.model import InputError
from fjscore.model.arrays import IntArray

LARGE_FILE = 2_000_000  # bytes; from here on, Arrow repays its import
MOST_SLOW_ROWS = 5_000_000  # where Arrow cannot split the file


class Coded(NamedTuple):
    """A column as its different texts, trimmed, and which of them each row holds."""

    texts: list[str]
    codes: IntArray

    def cells(self) -> list[str]:
        return list(map(self.texts.__getitem__, self.codes.tolist()))

    def at(self, row: int) -> str:
        return self.texts[self.codes[row]]


@dataclass(frozen=True)
class Records:
    """A wanted column that the file lacks has empty cells."""

    name: str
    columns: dict[str, Coded]
    lines: IntArray

    def rows(self, *headers: str) -> Iterator[tuple[int, list[str]]]:
        """Each row that is not empty, with its line."""
        cells = (self.columns[header].cells() for header in headers)
        rows = zip(self.lines.tolist(), *cells, strict=True)
        return ((line, row) for line, *row in rows if any(row))

    def place(self, line: int) -> str:
        return f"{self.name}, line {line}"

    def error(self, line: int, header: str, text: str, wanted: str) -> InputError:
        return InputError(f"{self.place(line)}: {header} must be {wanted}, not {quoted(text)}.")


def read_records(
    data: bytes,
    name: str,
    required: Sequence[str],
    optional: Sequence[str],
    notes: list[str],
    encoding: str | None,
) -> Records:
    wanted = (*required, *optional)
    found = None
    if len(data) > LARGE_FILE and encoding in (None, "utf-8"):
        found = _split_by_arrow(data, required, wanted)
    if found is None:
        text = text_of(data, name, notes, encoding)
        if len(text) > LARGE_FILE:
            found = _split_by_arrow(text.encode(errors="replace"), required, wanted)
        found = found or _split(text, name, required, wanted)
    columns, lines = found
    empty = Coded([""], np.broadcast_to(np.int64(0), len(lines)))
    return Records(name, {header: columns.get(header, empty) for header in wanted}, lines)


def text_of(data: bytes, name: str, notes: list[str], encoding: str | None) -> str:
    """Optional files are often there with nothing in them."""
    if not data[:100].strip(b"\xef\xbb\xbf\xff\xfe\x00\r\n\t ") and len(data) <= 100:
        return ""
    try:
        return decode(data, name, notes, encoding)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def split_rows(text: str, name: str) -> Iterator[tuple[int, list[str]]]:
    """The rows that are not empty, the header among them, with the line on which each begins."""
    lines = io.StringIO(text, newline="")
    reader, line = csv.reader(lines, skipinitialspace=True), 1
    try:
        for row in reader:
            # The reference allows no line break in a cell, yet descriptions have them. A quote
            # that is never closed is told from those by the whole rows that it swallows.
            if reader.line_num > line and any(map(_holds_rows, row)):
                raise csv.Error
            if row and (row[0].strip() or "".join(row).strip()):
                yield line, row
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(f"{name}, line {line}: a quotation mark is not closed.") from None


def header_names(row: Sequence[str]) -> list[str]:
    return [cell.strip(' \t\ufeff"').lower() for cell in row]


def _holds_rows(cell: str) -> bool:
    return bool(re.search(r"[\r\n][^\s,]*,[^\s,]*,", cell))


def _split(
    text: str, name: str, required: Sequence[str], wanted: Sequence[str]
) -> tuple[dict[str, Coded], IntArray]:
    rows = split_rows(text, name)
    first, row = next(rows, (1, list(required)))
    header = header_names(row)
    if missing := [column for column in required if column not in header]:
        raise InputError(f"{name}, line {first}: the header has no {listed(missing)}.")
    places = {column: header.index(column) for column in wanted if column in header}
    seen: list[tuple[int, dict[str, int], list[int]]] = [(at, {}, []) for at in places.values()]
    lines: list[int] = []
    for line, row in rows:
        if len(row) != len(header):
            if "".join(row[len(header) :]).strip():
                raise InputError(
                    f"{name}, line {line}: there are {len(row)} cells under {len(header)} "
                    "headings. A cell with a comma needs quotation marks."
                )
            row += [""] * (len(header) - len(row))
        if len(lines) == MOST_SLOW_ROWS:
            raise InputError(
                f"{name} has over {MOST_SLOW_ROWS:,} rows. So many can be read only if each is "
                "one line, with as many cells as the header."
            )
        lines.append(line)
        for at, known, codes in seen:
            codes.append(known.setdefault(row[at], len(known)))
    columns = {
        column: Coded(list(map(str.strip, known)), np.array(codes, dtype=np.int64))
        for column, (_, known, codes) in zip(places, seen, strict=True)
    }
    return columns, np.array(lines, dtype=np.int64)


def _split_by_arrow(
    data: bytes, required: Sequence[str], wanted: Sequence[str]
) -> tuple[dict[str, Coded], IntArray] | None:
    """None unless it is UTF-8, and every line is one whole row. ``_split`` then finds the fault."""
    import pyarrow as pa
    from pyarrow import csv as arrow_csv

    head = data[: data.find(b"\n", 0, 10_000) + 1].decode(errors="replace")
    header = header_names(head.rstrip("\r\n").split(","))
    if not set(required) <= set(header) or len(set(header)) < len(header):
        return None
    if b'"' in data and (b', "' in data or b'\n "' in data):
        return None
    present = [column for column in wanted if column in header]
    try:
        table = arrow_csv.read_csv(
            pa.BufferReader(data),
            arrow_csv.ReadOptions(column_names=header, skip_rows=1, block_size=2**23),
            arrow_csv.ParseOptions(ignore_empty_lines=False),
            arrow_csv.ConvertOptions(
                column_types=dict.fromkeys(present, pa.dictionary(pa.int32(), pa.string())),
                include_columns=present,
            ),
        )
    except ValueError:
        return None
    if len(table) != data.count(b"\n") - data.endswith(b"\n"):
        return None
    whole = {column: table[column].combine_chunks() for column in present}
    columns = {
        column: Coded(list(map(str.strip, own.dictionary.to_pylist())), own.indices.to_numpy())
        for column, own in whole.items()
    }
    return columns, np.arange(2, len(table) + 2)
