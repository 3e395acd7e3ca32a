"""The decorator for hot loops."""

import hashlib
import threading
from collections.abc import Callable
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit
from numba.core import event
from numba.core.dispatcher import Dispatcher
from numpy.typing import NDArray

from fjscore.search.monitor import active_monitor

StopFlag = NDArray[np.uint8]
Function = TypeVar("Function", bound=Callable[..., Any])

COMPILING = "Preparing the solver (slow only the first time)"


def kernel(function: Function) -> Function:
    """Compile on first use, cache on disk where that is possible, and run without the GIL."""
    try:
        compiled = njit(cache=True, nogil=True)(function)
    except RuntimeError:  # no folder is writable
        return cast(Function, njit(nogil=True)(function))
    # Numba checks only the kernel's own file, and would keep stale copies of imported kernels.
    if index := getattr(getattr(compiled, "_cache", None), "_cache_file", None):
        imported = sorted(_imported_kernel_files(function.__globals__))
        index._source_stamp = (index._source_stamp, *map(_digest, imported))
    return cast(Function, compiled)


def _imported_kernel_files(namespace: dict[str, Any]) -> set[str]:
    """The files of the kernels that a module imports by name, and of those that they import."""
    others = {
        value.py_func.__code__.co_filename: value.py_func.__globals__
        for value in namespace.values()
        if isinstance(value, Dispatcher) and value.py_func.__globals__ is not namespace
    }
    return set(others).union(*map(_imported_kernel_files, others.values()))


@cache
def _digest(path: str) -> bytes:
    return hashlib.sha256(Path(path).read_bytes()).digest()


class _HoldClock(event.Listener):
    """Keeps compiling, and loading from the cache, off the running monitor's clock."""

    def __init__(self) -> None:
        self._thread = threading.local()

    def on_start(self, _: object) -> None:
        pause = ExitStack()
        if monitor := active_monitor.get():
            pause.enter_context(monitor.paused(COMPILING))
        vars(self._thread).setdefault("pauses", []).append(pause)

    def on_end(self, _: object) -> None:
        if pauses := getattr(self._thread, "pauses", None):
            pauses.pop().close()


event.register("numba:compiler_lock", _HoldClock())
