"""A server of the benchmark's own, on a free loopback port."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import psutil

DASHBOARD = ("-m", "fjscore", "dashboard", "--no-browser", "--host", "127.0.0.1", "--port")
PATIENCE = 120  # seconds


class Server(NamedTuple):
    process: psutil.Process
    port: int
    log: Path

    @property
    def family(self) -> list[psutil.Process]:
        return [self.process, *self.process.children(recursive=True)]

    def memory(self) -> int:
        """Resident bytes of the server and all its workers. Shared pages count in each."""
        total = 0
        for process in self.family:
            with suppress(psutil.Error):
                total += process.memory_info().rss
        return total


def cpu_seconds(processes: Sequence[psutil.Process]) -> float:
    total = 0.0
    for process in processes:
        with suppress(psutil.Error):
            total += sum(process.cpu_times()[:2])
    return total


def as_installed() -> dict[str, str]:
    """The environment, but with byte code kept, as it is for an installed package."""
    return {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}


@contextmanager
def served(
    arguments: Sequence[str] = DASHBOARD,
    flags: Sequence[str] = (),
    environment: Mapping[str, str] | None = None,
) -> Iterator[Server]:
    """Runs Python with the arguments, the port and the flags, and yields once it listens."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder, (log := Path(folder, "log")).open("wb") as file:
        process = subprocess.Popen(
            [sys.executable, *arguments, str(port), *flags],
            stdout=file,
            stderr=file,
            env=as_installed() | {"FJSCORE_WORK_DIR": folder} | dict(environment or {}),
        )
        try:
            deadline = time.monotonic() + PATIENCE
            while not _listens(port):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"The server did not start.\n{log.read_text()}")
                time.sleep(0.01)
            yield Server(psutil.Process(process.pid), port, log)
        finally:
            process.terminate()
            with suppress(subprocess.TimeoutExpired):
                process.wait(PATIENCE)
            process.kill()


def _listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
