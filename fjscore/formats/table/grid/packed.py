"""Large tables, split by Arrow and kept in its arrays: a million cells are no million objects.

Arrow is slow to import, so this module is loaded only when a large table comes.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from fjscore.model.arrays import BoolArray, FloatArray, IntArray, TextArray


class Packed(Sequence[str]):
    """A column's cells. It has the operations of ``column.Loose``, each done in bulk."""

    def __init__(self, texts: Any) -> None:
        self._texts = texts

    def __len__(self) -> int:
        return len(self._texts)

    def __getitem__(self, place: Any) -> Any:
        found = self._texts[place if isinstance(place, slice) else int(place)]
        return found.to_pylist() if isinstance(place, slice) else found.as_py()

    def __iter__(self) -> Iterator[str]:
        return iter(self._texts.to_numpy(zero_copy_only=False))

    def joined(self) -> bytes:
        return b"".join(chunk.buffers()[2] or b"" for chunk in self._texts.chunks)

    def distinct(self) -> tuple[list[str], IntArray]:
        coded = pc.dictionary_encode(self._texts).combine_chunks()
        return coded.dictionary.to_numpy(zero_copy_only=False).tolist(), coded.indices.to_numpy()

    def only(self, rows: BoolArray) -> "Packed":
        return Packed(self._texts.filter(rows))

    def empty(self) -> BoolArray:
        return pc.binary_length(self._texts).to_numpy() == 0

    def trimmed(self) -> TextArray:
        return _trimmed(self._texts).to_numpy()

    def floats(self) -> FloatArray:
        return np.array(pc.cast(_trimmed(self._texts), pa.float64()))

    def iso_seconds(self) -> FloatArray:
        return pc.cast(self._texts, pa.timestamp("s")).to_numpy().astype(np.float64)


def _trimmed(texts: Any) -> Any:
    """Most columns hold nothing but visible ASCII, which is far quicker to see than to trim."""
    signs = (np.frombuffer(chunk.buffers()[2] or b"", np.int8) for chunk in texts.chunks)
    is_visible = all(own.min(initial=127) > ord(" ") for own in signs)
    return texts if is_visible else pc.utf8_trim_whitespace(texts)


def packed_columns(body: str, separator: str, width: int) -> tuple[list[Packed], IntArray] | None:
    """The columns, and the line of each row that is not empty, from 0.

    None unless every line is one row of ``width`` cells. The strict reader then finds the fault.
    """
    has_quotes = '"' in body
    if separator == " " or not separator.isascii() or (has_quotes and f'{separator} "' in body):
        return None
    headers = list(map(str, range(width)))
    try:
        table = csv.read_csv(
            pa.BufferReader(body.encode()),
            csv.ReadOptions(column_names=headers),
            csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
            csv.ConvertOptions(column_types=dict.fromkeys(headers, pa.string()), check_utf8=False),
        )
    except ValueError:
        return None
    if has_quotes and len(table) != body.count("\n") + (not body.endswith("\n")):
        return None  # a quote that is never closed would swallow the rows below it unseen
    blank = np.ones(len(table), dtype=bool)
    for texts in table.columns:
        if blank.any():
            blank &= pc.binary_length(_trimmed(texts)).to_numpy() == 0
    if blank.any():
        table = table.filter(~blank)
    return list(map(Packed, table.columns)), np.flatnonzero(~blank)
