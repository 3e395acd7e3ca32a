"""What a visitor may ask of the server. One person on their own machine meets next to no limit."""

import io
import math
import os
import sys
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from fjscore.generate import SCHEMES
from fjscore.model import FixedInstance, InputError, Instance, JobShopInstance, OneMachineInstance
from fjscore.system.resources import usable_cores, usable_memory

MOST_WORKERS = 64
PAIRS_FOR_EACH_JOB = 100
PRECEDENCES_FOR_EACH_JOB = 10
UNPACKED_FOR_EACH_BYTE = 10
FOLDER_VARIABLE = "FJSCORE_WORK_DIR"
OWN_COMPUTER = "On your own computer, fjscore takes larger ones."


class Limits(NamedTuple):
    """``workers`` is None for the pool's own choice. ``memory`` is for each, in bytes.

    ``folder`` is where work is kept. With none, nothing is written.
    """

    shared: bool = False
    workers: int | None = None
    seconds: float = 86_400.0
    memory: float = math.inf
    jobs: float = math.inf
    upload: int = 200  # megabytes
    folder: Path | None = None


_limits = Limits()


def limits() -> Limits:
    return _limits


def set_limits(shared: bool, workers: int | None = None, seconds: float | None = None) -> None:
    """For the launcher, before there is any visitor."""
    global _limits
    if workers is not None and not 1 <= workers <= MOST_WORKERS:
        raise InputError(f"--workers must be from 1 to {MOST_WORKERS}, not {workers}.")
    if seconds is not None and not 1 <= seconds <= Limits().seconds:
        raise InputError(
            f"--max-seconds must be from 1 to {Limits().seconds:,.0f}, not {seconds:g}."
        )
    machine = usable_memory()
    if shared:
        # One more than the cores, as one is kept for short runs and is mostly idle.
        workers = workers or min(max(2, usable_cores()), 8) + 1
        memory = max(2**30, min(2**31, machine / 2 / workers))
        _limits = Limits(True, workers, seconds or 60.0, memory, jobs=10_000, upload=5)
    else:
        seconds = seconds or Limits().seconds
        _limits = Limits(False, workers, seconds, memory=0.75 * machine, folder=work_folder())


def work_folder() -> Path | None:
    """None for a user who has no home folder."""
    if named := os.environ.get(FOLDER_VARIABLE):
        return Path(os.path.abspath(os.path.expanduser(named)))
    usual = "~/Library/Application Support" if sys.platform == "darwin" else "~/.local/share"
    named = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_DATA_HOME")
    data = Path(named or os.path.expanduser(usual))
    return data / "fjscore" / "work" if data.is_absolute() else None


def admit(instance: Instance) -> None:
    """Refuse an instance that is too large for this server."""
    most = _limits.jobs
    if isinstance(instance, JobShopInstance):
        _at_most(most, sum(len(job.operations) for job in instance.jobs), "operations")
    _at_most(most, len(instance.jobs), "jobs")
    if isinstance(instance, FixedInstance):
        pairs = len(instance.jobs) * len(instance.machines)
        _at_most(most * PAIRS_FOR_EACH_JOB, pairs, "pairs of a job and a machine type")
    elif isinstance(instance, OneMachineInstance):
        _at_most(most * PRECEDENCES_FOR_EACH_JOB, len(instance.precedences), "precedences")


def admit_settings(scheme: str, values: Mapping[str, Any]) -> None:
    """Refuse a scheme's settings before the time goes into drawing so large an instance."""
    settings = {
        p.name: p.checked(values.get(p.name, p.default)) for p in SCHEMES[scheme].parameters
    }
    jobs, machines = (int(settings.get(name, 1)) for name in ("jobs", "machines"))
    _at_most(_limits.jobs, jobs, "jobs")
    if scheme == "balas-job-shop":
        _at_most(_limits.jobs, jobs * machines, "operations")
    _at_most(_limits.jobs * PAIRS_FOR_EACH_JOB, jobs * machines, "pairs of a job and a machine")


def admit_file(data: bytes) -> None:
    """A workbook is compressed, so its size says little of the memory that reading it takes."""
    if _limits.shared:
        with suppress(zipfile.BadZipFile, NotImplementedError, UnicodeError):  # the reader says so
            parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
            size = sum(part.file_size for part in parts) // 2**20
            _at_most(_limits.upload * UNPACKED_FOR_EACH_BYTE, size, "MB in an unpacked workbook")


def _at_most(most: float, count: int, things: str) -> None:
    if count > most:
        raise InputError(
            f"This shared server takes up to {most:,.0f} {things}, and this has {count:,}. "
            f"{OWN_COMPUTER}"
        )
