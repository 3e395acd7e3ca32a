"""How a file was read, saved as a small JSON object to apply to the next one like it."""

import datetime
import json
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

from fjscore.formats.options import Options, with_choice
from fjscore.formats.text.decoding import file_bytes
from fjscore.model import InputError
from fjscore.model.caveat import Choice

VERSION = 1
MOST_BYTES = 1_000_000
_KEY = "fjscore_reading"


def reading_json(options: Options, date_order: str | None = None) -> bytes:
    """The options given, and the order of dates that the file showed: the next may not show it."""
    unset = Options()
    given: dict[str, Any] = {
        field.name: getattr(options, field.name)
        for field in fields(options)
        if getattr(options, field.name) != getattr(unset, field.name)
    }
    given = given.pop("rules", {}) | given | ({"date_order": date_order} if date_order else {})
    # A day that was picked is of this file alone.
    kept = {name: value for name, value in given.items() if not isinstance(value, datetime.date)}
    return (
        json.dumps({_KEY: VERSION, "options": kept}, indent=2, ensure_ascii=False).encode() + b"\n"
    )


def saved_options(data: bytes) -> dict[str, Any]:
    """As keywords of ``fjscore.read``. They are checked, and none can name a file."""
    try:
        saved = json.loads(data) if len(data) <= MOST_BYTES else None
    except (ValueError, RecursionError):
        saved = None
    if not (isinstance(saved, dict) and _KEY in saved and isinstance(saved.get("options"), dict)):
        raise InputError("This is not a saved reading, such as --save-reading writes.")
    if saved[_KEY] != VERSION:
        raise InputError(
            f"The saved reading has version {saved[_KEY]!r:.20}, and this fjscore knows {VERSION}."
        )
    try:
        Options.of(saved["options"])
    except InputError as error:
        raise InputError(f"In the saved reading: {error}") from None
    return saved["options"]


def options_with_saved(given: Mapping[str, Any]) -> Options:
    """``reading`` is the path of a saved one, if any. The other keywords overrule it."""
    own = {name: value for name, value in given.items() if name != "reading"}
    options = Options.of(own)
    path: str | Path | None = given.get("reading")
    if path is None:
        return options
    stated = {name: value for name, value in own.items() if value is not None}
    return Options.of(with_choice(saved_options(file_bytes(path)), Choice("", stated)))
