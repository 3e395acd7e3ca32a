"""Recent work, by name: in memory for one tab of a shared server, or in a folder for all tabs."""

import logging
import os
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from dashboard.keeping.record import KeptWork
from dashboard.keeping.work_file import About, read_about, read_work, write_work
from fjscore.model import InputError

MOST_IN_MEMORY = 5
MOST_FILES, MOST_BYTES = 50, 500 * 10**6
SUFFIX, PARTIAL = ".work.zip", ".partial"
ABANDONED_SECONDS = 3600


class MemoryStore:
    trouble = ""  # why the latest work could not be kept

    def __init__(self) -> None:
        self._held: dict[str, tuple[About, KeptWork]] = {}

    @property
    def size(self) -> int:
        return sum(work.size for _, work in list(self._held.values()))

    def entries(self) -> dict[str, About]:
        """The newest first."""
        return {name: about for name, (about, _) in reversed(list(self._held.items()))}

    def get(self, name: str) -> KeptWork:
        if held := self._held.get(name):
            return held[1]
        raise InputError("That work is no longer kept.")

    def put(self, name: str, about: About, work: KeptWork, replaces: str = "") -> None:
        others = [item for item in self._held.items() if item[0] not in (name, replaces)]
        self._held = dict([*others, (name, (about, work))][-MOST_IN_MEMORY:])

    def delete(self, name: str) -> None:
        self._held.pop(name, None)


class Unwritten(NamedTuple):
    """The files that are ``outdated`` go once it is written."""

    about: About
    work: KeptWork
    outdated: set[str]


class FolderStore:
    """``put`` only notes the work. ``flush`` writes it, in a thread that no page waits for."""

    size = 0  # of memory

    def __init__(self, folder: Path) -> None:
        self.folder, self.trouble = folder, ""
        self._lock = threading.Lock()  # over ``_unwritten`` and the renaming of a file
        self._writing = threading.Lock()
        self._unwritten: dict[str, Unwritten] = {}
        self._failed: dict[str, object] = {}
        self._read: dict[tuple[Path, float], About] = {}

    def entries(self) -> dict[str, About]:
        """The newest first. A damaged file is listed too, so that it can be deleted."""
        with self._lock:
            unwritten = dict(self._unwritten)
        files = [(path, status.st_mtime) for path, status in self._files(SUFFIX)]
        self._read = read = {file: self._read.get(file) or _about(*file) for file in files}
        found = {path.name.removesuffix(SUFFIX): about for (path, _), about in read.items()}
        for name, (about, _, outdated) in unwritten.items():
            found = {own: found[own] for own in found.keys() - outdated} | {name: about}
        return dict(sorted(found.items(), key=lambda item: -item[1].saved))

    def get(self, name: str) -> KeptWork:
        unwritten = self._unwritten.get(name)
        return unwritten.work if unwritten else read_work(self._path(name))

    def put(self, name: str, about: About, work: KeptWork, replaces: str = "") -> None:
        """The file that it ``replaces`` stays until this one is whole."""
        with self._lock:
            outdated = {replaces} - {""}
            for own in (name, replaces):
                if before := self._unwritten.pop(own, None):
                    outdated |= before.outdated
            self._unwritten[name] = Unwritten(about, work, outdated)

    def delete(self, name: str) -> None:
        with self._lock:
            unwritten = self._unwritten.pop(name, None)
            for own in (name, *(unwritten.outdated if unwritten else ())):
                self._remove(self._path(own))

    def flush(self) -> None:
        """Work that cannot be written stays in memory, and is tried again when it changes."""
        with self._writing:
            for name, item in list(self._unwritten.items()):
                if self._failed.get(name) is item:
                    continue
                try:
                    self._write(name, item)
                    self._failed.pop(name, None)
                    self.trouble = ""
                except Exception as error:
                    if not isinstance(error, OSError | InputError):
                        logging.getLogger(__name__).exception("Work could not be written.")
                    cause = getattr(error, "strerror", None) or error
                    self._failed[name] = item
                    self.trouble = f"This work is not kept for a restart. {self.folder}: {cause}."

    def _write(self, name: str, item: Unwritten) -> None:
        about, work, outdated = item
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        partial = self.folder / f"{name}{PARTIAL}"
        try:
            with open(partial, "wb", opener=lambda at, flags: os.open(at, flags, 0o600)) as file:
                write_work(file, about, work)
                if file.tell() > MOST_BYTES:
                    raise InputError(f"It takes more than {MOST_BYTES // 10**6} MB")
                file.flush()
                os.fsync(file.fileno())
            with self._lock:
                if name not in self._unwritten:  # deleted or replaced meanwhile
                    return
                partial.replace(self._path(name))
                for own in outdated:
                    self._remove(self._path(own))
                if self._unwritten[name] is item:
                    del self._unwritten[name]
        finally:
            self._remove(partial)
        self._make_room(self._path(name))

    def _make_room(self, spared: Path) -> None:
        files = sorted(self._files(SUFFIX), key=lambda own: (own[0] != spared, -own[1].st_mtime))
        total = 0
        for count, (path, status) in enumerate(files, 1):
            total += status.st_size
            if count > MOST_FILES or total > MOST_BYTES:
                self._remove(path)
        for path, status in self._files(PARTIAL):  # left by a server that was killed
            if time.time() - status.st_mtime > ABANDONED_SECONDS:
                self._remove(path)

    def _files(self, suffix: str) -> list[tuple[Path, os.stat_result]]:
        found = []
        with suppress(OSError):
            for path in self.folder.glob(f"*{suffix}"):
                with suppress(OSError):  # another server has just deleted it
                    found.append((path, path.stat()))
        return found

    def _path(self, name: str) -> Path:
        return self.folder / f"{name}{SUFFIX}"

    def _remove(self, path: Path) -> None:
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            self.trouble = f"{path} could not be deleted: {error.strerror}."


def _about(path: Path, changed: float) -> About:
    try:
        return read_about(path)
    except InputError:
        return About(path.name, "Cannot be read", changed, ())


Store = MemoryStore | FolderStore
