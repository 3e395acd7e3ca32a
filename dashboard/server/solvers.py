"""The one pool of workers that all visitors share, and each visitor's way to it."""

import atexit
import threading

from dashboard.server.hosting import admit, limits
from dashboard.server.presence import LOST_TOUCH, Presence, visitor
from fjscore.model import InputError
from fjscore.workers import Pool, Request, Run
from fjscore.workers.run import Asked

SHARED_NICENESS = 5  # so that pages stay quick while every core is searching
HEAD_START = 5.0  # seconds for the first screen

_lock = threading.Lock()
_pool: Pool | None = None
presence = Presence()


def shared_pool() -> Pool:
    global _pool
    with _lock:
        if _pool is None:
            allowed = limits()
            _pool = Pool(
                allowed.workers,
                compiler=True,
                seconds=allowed.seconds,
                memory=allowed.memory,
                niceness=SHARED_NICENESS * allowed.shared,
                head_start=HEAD_START,
            )
            atexit.register(_pool.close)
        return _pool


class PoolClient:
    """Submits in one visitor's name, from any thread."""

    def __init__(self, owner: str | None) -> None:
        self._pool, self._owner = shared_pool(), owner

    @property
    def size(self) -> int:
        return self._pool.size

    @property
    def warming_up(self) -> bool:
        return self._pool.warming_up

    def submit(self, request: Asked) -> Run[Asked]:
        """Raises ``InputError`` for what the server will not take."""
        if presence.has_left(self._owner):
            raise InputError(LOST_TOUCH)
        if isinstance(request, Request):
            admit(request.instance)
            cap = limits().seconds
            # Others are cut to the cap, but timings under another limit would mislead.
            if request.timed and (request.time_limit is None or request.time_limit > cap):
                raise InputError(f"This server allows a run {cap:,g} s at most.")
        return self._pool.submit(request, self._owner)


def pool() -> PoolClient:
    """Call it in the page's own thread, which knows the visitor."""
    return PoolClient(visitor())
