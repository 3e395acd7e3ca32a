"""A study: an instance with its table, settings, what-ifs and results, in one JSON file.

Every release opens the files of all earlier ones. To save more, add a key with a default to
``schema.py``. For any other change raise ``VERSION``, convert older data in ``read_study``, and add
a file to the tests.
"""

import json
import re

from fjscore.formats.json.fields import parse_json, shown
from fjscore.model import InputError
from fjscore.study.record import Method, Solved, Study
from fjscore.study.schema import STUDY
from fjscore.study.soundness import check_study

__all__ = ["SUFFIX", "Method", "Solved", "Study", "is_study", "read_study", "study_bytes"]

VERSION = 1
SUFFIX = ".study.json"
MOST_BYTES = 200 * 10**6  # no more than the dashboard takes as an upload

_BEGINNING = re.compile(rb'(\xef\xbb\xbf)?\s*\{\s*"study"\s*:')


def is_study(data: bytes, name: str) -> bool:
    return name.lower().endswith(SUFFIX) or bool(_BEGINNING.match(data))


def study_bytes(study: Study) -> bytes:
    """A line for each part. The version comes first, which is how a study is recognised."""
    parts = {"study": VERSION, **STUDY.write(study)}
    lines = (
        f'"{key}":{json.dumps(part, ensure_ascii=False, allow_nan=False, separators=(",", ":"))}'
        for key, part in parts.items()
    )
    data = ("{" + ",\n".join(lines) + "}\n").encode(errors="replace")
    _check_size(data)
    return data


def read_study(data: bytes) -> Study:
    try:
        _check_size(data)
        parts = parse_json(data.decode("utf-8-sig"))
        if not isinstance(parts, dict) or "study" not in parts:
            raise InputError('It lacks the key "study", so it is some other file.')
        if (version := parts.pop("study")) != VERSION or isinstance(version, bool):
            raise InputError(
                f"It has version {shown(version)}, but this fjscore reads version {VERSION}. "
                "A newer fjscore may read it."
            )
        study: Study = STUDY.read(parts, "study")
        check_study(study)
    except UnicodeDecodeError:
        raise InputError("The study cannot be opened. It is not UTF-8 text.") from None
    except InputError as error:
        raise InputError(f"The study cannot be opened. {error}") from None
    return study


def _check_size(data: bytes) -> None:
    if len(data) > MOST_BYTES:
        raise InputError(f"A study may have at most {MOST_BYTES // 10**6} MB.")
