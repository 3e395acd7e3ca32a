"""The files of a feed, in a zip or a folder. Only those that are asked for are unpacked."""

import io
import zipfile
import zlib
from collections import defaultdict
from pathlib import Path

from fjscore.formats.errors import listed, quoted
from fjscore.model import InputError

MOST_UNPACKED = 2**30  # of the files that are read, together
REQUIRED = ("trips.txt", "stop_times.txt", "routes.txt")
CALENDARS = ("calendar.txt", "calendar_dates.txt")
USED = (*REQUIRED, *CALENDARS, "stops.txt", "frequencies.txt")

_BLOCK = 2**24
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, OverflowError, RuntimeError)
_Parts = dict[str, zipfile.ZipInfo]


class Archive:
    """A feed's files by their names in the reference, wherever in the zip they lie."""

    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        folders = _feed_folders(self._zip)
        if len(folders) > 1:
            names = listed(quoted(folder or "/") for folder in folders)
            raise InputError(f"The zip holds several feeds, in {names}. Give one at a time.")
        (self._parts,) = folders.values()
        if missing := [name for name in REQUIRED if name not in self]:
            raise InputError(f"The GTFS feed has no {listed(missing)}.")
        if not any(name in self for name in CALENDARS):
            raise InputError("The GTFS feed has neither calendar.txt nor calendar_dates.txt.")
        _check_size(sum(part.file_size for part in self._parts.values()))

    def __contains__(self, name: str) -> bool:
        return name in self._parts

    def read(self, name: str) -> bytes:
        """Empty if there is no such file.

        A size that is declared too small gains nothing: zipfile stops there, and the checksum
        fails. It bounds each read for the two methods allowed, but not for bzip2 or LZMA.
        """
        if (part := self._parts.get(name)) is None:
            return b""
        if part.flag_bits & 1:
            raise InputError("The zip has a password. Unpack it, and give the folder.")
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(
                f"{name} is packed by a method other than Deflate. Unpack the zip, and give the "
                "folder or an ordinary zip of it."
            )
        content = io.BytesIO()
        try:
            with self._zip.open(part) as file:
                while block := file.read(_BLOCK):
                    content.write(block)
        except _DAMAGE:
            raise InputError(f"{name} cannot be unpacked: the zip is damaged.") from None
        return content.getvalue()


def is_feed(data: bytes) -> bool:
    if not data.startswith(b"PK\x03\x04"):
        return False
    try:
        return bool(_feed_folders(zipfile.ZipFile(io.BytesIO(data))))
    except _DAMAGE:
        return False


def zipped_folder(folder: Path) -> bytes | None:
    """The used files of the feed in this folder, as a zip. None if it holds no feed."""
    packed = io.BytesIO()
    try:
        files = [path for path in folder.iterdir() if path.name.lower() in USED and path.is_file()]
        if not any(path.name.lower() in REQUIRED for path in files):
            return None
        _check_size(sum(path.stat().st_size for path in files))
        with zipfile.ZipFile(packed, "w", strict_timestamps=False) as archive:
            for path in sorted(files):
                archive.write(path, path.name)
    except OSError as error:
        raise InputError(f"{error.filename or folder} cannot be read: {error.strerror}.") from None
    return packed.getvalue()


def _feed_folders(archive: zipfile.ZipFile) -> dict[str, _Parts]:
    """Of the folders that hold a feed, those nearest the top: a deeper one is an old copy."""
    folders: dict[str, _Parts] = defaultdict(dict)
    for part in archive.infolist():
        folder, _, name = part.filename.replace("\\", "/").rpartition("/")
        if name.lower() in USED:
            folders[folder][name.lower()] = part
    rank = {
        folder: (-sum(name in parts for name in REQUIRED), folder.count("/") + bool(folder))
        for folder, parts in folders.items()
        if not parts.keys().isdisjoint(REQUIRED)
    }
    best = min(rank.values(), default=None)
    return {folder: folders[folder] for folder in rank if rank[folder] == best}


def _check_size(size: int) -> None:
    if size > MOST_UNPACKED:
        raise InputError(
            f"The feed's timetable unpacks to {size / 2**20:,.0f} MB, and the most that can be "
            f"read is {MOST_UNPACKED // 2**20:,} MB. Use a feed of fewer agencies or days."
        )
