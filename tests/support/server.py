"""A dashboard of the tests' own, on a free loopback port."""

import os
import socket
import subprocess
import sys
import threading
from contextlib import contextmanager, suppress

from tests.support.waiting import PATIENCE


def _copy(lines, log):
    with suppress(ValueError):  # closed at the end
        log.writelines(lines)


@contextmanager
def dashboard_server(folder, *flags, port=0):
    """Yields the process and its address. It has its work and ``errors.log`` in ``folder``."""
    with socket.create_server(("127.0.0.1", port)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "fjscore", "dashboard", "--no-browser", "--port", str(port)]
    own = {"cwd": folder, "env": os.environ | {"FJSCORE_WORK_DIR": str(folder / "work")}}
    with (
        (folder / "errors.log").open("wb", buffering=0) as log,
        subprocess.Popen([*command, *flags], stdout=subprocess.PIPE, stderr=log, **own) as process,
    ):
        try:
            assert b"dashboard is at" in process.stdout.readline()
            # Streamlit prints a page's traceback here, and would block once the pipe was full.
            threading.Thread(target=_copy, args=(process.stdout, log), daemon=True).start()
            yield process, f"http://127.0.0.1:{port}"
        finally:
            process.terminate()
            try:
                process.wait(PATIENCE)
            finally:
                process.kill()
