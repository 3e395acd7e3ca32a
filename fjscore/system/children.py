"""Starting a Python child process, and its pipes."""

import errno
import os
import subprocess
import sys
from typing import IO, Any


def same_imports() -> dict[str, str]:
    """An environment in which a child finds the packages that this process finds."""
    # Python's own imports pass over whatever in sys.path is not text, such as a Path.
    folders = (folder for folder in sys.path if folder and isinstance(folder, str))
    return {**os.environ, "PYTHONPATH": os.pathsep.join(folders)}


def out_of_reach_of_ctrl_c() -> dict[str, Any]:
    """Arguments for Popen. Ctrl-C is for the parent, even while the child is still starting.

    A new session would do too, but Linux may weigh priorities only within a session.
    """
    if sys.platform == "win32":
        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    return {"process_group": 0}


def private_input() -> IO[bytes]:
    """Standard input, moved to a descriptor of its own.

    On Windows, a library that looks at descriptor 0 as it loads, as SciPy does, waits for ever if
    another thread is blocked reading it.
    """
    pipe = os.fdopen(os.dup(0), "rb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    return pipe


def is_closed_pipe(error: OSError) -> bool:
    """Windows calls it an invalid argument, as it does a bad file name, but names no file."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return on_windows or isinstance(error, BrokenPipeError)
