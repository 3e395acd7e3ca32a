"""What commands print and save."""

import os
import re
import sys
from collections.abc import Iterable
from pathlib import Path

from fjscore.formats.errors import with_flags
from fjscore.model import InputError

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def harmless(text: str) -> str:
    """Control characters spelt out, so that a job's name cannot steer the terminal."""
    return _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)


def say(text: str) -> None:
    print(harmless(text))


def tell(text: str) -> None:
    """For notes and errors, which must stay out of piped results."""
    print(harmless(text), file=sys.stderr)


def caveat_lines(caveats: Iterable[str]) -> list[str]:
    """To stand under an answer, each with the flags that settle it."""
    return [f"Caveat: {with_flags(caveat)}" for caveat in caveats]


def check_target(path: Path, source: Path | None = None) -> None:
    """Refuse, before any long work, a file that cannot or must not be written."""
    try:
        if path.is_dir():
            fault = "it is a folder"
        elif not path.parent.is_dir():
            fault = f"there is no folder {path.parent}"
        elif not os.access(path if path.exists() else path.parent, os.W_OK):
            fault = "permission denied"
        elif source and source.exists() and path.exists() and path.samefile(source):
            fault = "it is the input file"
        else:
            return
    except OSError as error:
        fault = str(error.strerror)
    raise InputError(f"Cannot write {path}: {fault}.")


def save(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
