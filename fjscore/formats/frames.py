"""A pandas DataFrame is read as the CSV file that it would be saved as."""

import csv
import sys
from collections.abc import Mapping
from typing import Any

from fjscore.formats.files import File
from fjscore.model import InputError


def is_frame(source: object) -> bool:
    """Whoever has one has imported pandas, which takes too long to import for a file."""
    return "pandas" in sys.modules and isinstance(source, sys.modules["pandas"].DataFrame)


def second_files(extra: object) -> list[File]:
    """From one source, a list of them, or a mapping from names such as 'Breaks' to frames."""
    if isinstance(extra, Mapping):
        return [file_of(source, str(name)) for name, source in extra.items()]
    sources = extra if isinstance(extra, list | tuple) else [] if extra is None else [extra]
    return [file_of(source, f"table {number}") for number, source in enumerate(sources, 2)]


def file_of(source: Any, name: str = "") -> File:
    """From a path or a DataFrame. A frame's ``name`` stands for that of a file."""
    if not is_frame(source):
        return File.at(source)
    if source.columns.empty:
        raise InputError("The DataFrame has no columns.")
    has_index = any(source.index.names) or source.index.inferred_type != "integer"
    frame = source.reset_index(allow_duplicates=True) if has_index and len(source) else source
    headers = [" ".join(map(str, own)) if isinstance(own, tuple) else str(own) for own in frame]
    # Whole numbers beside a missing one are held as floats, and would be written as 7.0.
    frame = frame.set_axis(range(len(headers)), axis="columns")
    floats = frame.select_dtypes("floating")
    whole = [
        at
        for at, own in floats.items()
        if ((own.abs() < 2**53) & (own % 1 == 0) | own.isna()).all()
    ]
    frame = frame.astype(dict.fromkeys(whole, "Int64"))
    text = frame.to_csv(index=False, header=headers, quoting=csv.QUOTE_ALL, lineterminator="\n")
    return File(f"{name}.csv" if name else "", text.encode(errors="replace"))
