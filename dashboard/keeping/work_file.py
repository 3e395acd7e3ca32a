"""A work file: a zip of ``about.json``, ``work.json`` and the uploads as ``files/0``, ``files/1``.

The first is all that a list of recent work reads. ``schema.py`` declares the second.
"""

import json
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, NamedTuple

from dashboard.keeping.record import KeptWork
from dashboard.keeping.schema import work_shape
from fjscore.model import InputError
from fjscore.study import Method, Study
from fjscore.study.schema import TEXTS
from fjscore.study.shapes import NUMBER, TEXT, WHOLE, Key, Record
from fjscore.study.soundness import check_method, check_result, check_study

VERSION = 1
MOST_UNPACKED_BYTES = 10**9


class About(NamedTuple):
    """``saved`` is in seconds since 1970. ``tabs`` have had it open, the latest last."""

    title: str
    summary: str
    saved: float
    tabs: tuple[str, ...]
    version: int = VERSION


ABOUT = Record(
    About,
    Key("version", WHOLE),
    Key("title", TEXT),
    Key("summary", TEXT),
    Key("saved", NUMBER),
    Key("tabs", TEXTS),
)


def write_work(file: IO[bytes], about: About, work: KeptWork) -> None:
    lists: dict[str, list[Any]] = {}
    uploads: list[bytes] = []
    parts = {"work": work_shape(lists, uploads).write(work), **lists}
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("about.json", json.dumps(ABOUT.write(about)))
        archive.writestr("work.json", json.dumps(parts, separators=(",", ":"), default=_plain))
        for at, data in enumerate(uploads):
            archive.writestr(f"files/{at}", data)


def _plain(value: Any) -> Any:
    """A grid's cell may hold one of NumPy's numbers, or a date."""
    return value.item() if hasattr(value, "item") else str(value)


def read_about(path: Path) -> About:
    with _opened(path) as archive:
        about: About = ABOUT.read(json.loads(archive.read("about.json")), "about")
        if about.version != VERSION:
            raise InputError(f"It has version {about.version}. A newer fjscore may read it.")
        if not 0 <= about.saved < 1e10:
            raise InputError("Its date is not a real one.")
        return about


def read_work(path: Path) -> KeptWork:
    """Each schedule is checked again, as in a study."""
    read_about(path)
    with _opened(path) as archive:
        parts = json.loads(archive.read("work.json"))
        count = sum(name.startswith("files/") for name in archive.namelist())
        uploads = [archive.read(f"files/{at}") for at in range(count)]
        work: KeptWork = work_shape(parts, uploads).read(parts["work"], "work")
        _check(work)
        return work


def _check(work: KeptWork) -> None:
    check_method(work.method, work.present.full)
    for step in work.steps:
        answer = step.answer
        method = answer.solved.method if answer else Method("auto", None, 0, {})
        solved = answer and answer.solved
        compared = work.comparison.ended if work.comparison and step is work.present else None
        instance = (solved and solved.instance) or step.full
        table = step.source.table
        check_study(Study("", instance, method, table=table, answer=solved, comparison=compared))
        if answer and answer.edit:
            check_result(answer.edit.solved, instance, "The solver's result")


@contextmanager
def _opened(path: Path) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
                raise InputError("It is too large.")
            yield archive
    except InputError as error:
        raise InputError(f"The kept work in {path.name} cannot be opened. {error}") from None
    except Exception as error:  # damage shows as almost any error of zipfile, zlib or json
        cause = error.strerror if isinstance(error, OSError) and error.strerror else "It is damaged"
        raise InputError(f"The kept work in {path.name} cannot be opened. {cause}.") from None
