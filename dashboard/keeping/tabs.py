"""Every tab that the server remembers, until it expires."""

import atexit
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from dashboard.keeping.stores import FolderStore, MemoryStore
from dashboard.keeping.tab import Tab
from dashboard.server.hosting import limits
from dashboard.server.presence import forget, is_connected
from dashboard.server.upkeep import repeat
from fjscore.model import InputError

EXPIRY_SECONDS = 30 * 60
MOST_DEPARTED, MOST_DEPARTED_BYTES = 200, 500 * 10**6
LOOK_SECONDS = 0.5


class Tabs:
    """Without a ``folder``, each tab has recent work of its own, in memory."""

    def __init__(self, folder: Path | None, is_connected: Callable[[str], bool]) -> None:
        self.folder = FolderStore(folder) if folder else None
        self._is_connected = is_connected
        self._tabs: dict[str, Tab] = {}
        self._lock = threading.Lock()
        self._has_had_a_new_tab = False

    def arrive(self, owner: str, by_link: bool) -> Tab:
        """The tab as it was left. Failing that, with the work that the folder has for it."""
        with self._lock:
            if tab := self._tabs.get(owner):
                tab.seen = time.monotonic()
                return tab
            tab = self._tabs[owner] = Tab(owner, self.folder or MemoryStore())
            tab.lock.acquire()
        try:
            if name := self._work_for(tab, by_link):
                self.take_up(tab, name)
        except InputError as error:
            tab.work.link_error = str(error)
        finally:
            tab.lock.release()
        return tab

    def _work_for(self, tab: Tab, by_link: bool) -> str | None:
        """Its own. The tab that a restart opens has none, and gets the latest."""
        entries = {name: about for name, about in tab.store.entries().items() if about.tabs}
        own = [name for name, about in entries.items() if tab.mark in about.tabs]
        if own:
            return min(own, key=lambda name: entries[name].tabs[-1] != tab.mark)
        is_first, self._has_had_a_new_tab = not self._has_had_a_new_tab, True
        return next(iter(entries), None) if is_first and not by_link else None

    def take_up(self, tab: Tab, name: str) -> None:
        """Work that another tab is showing is copied."""
        others = (own for own in list(self._tabs.values()) if own is not tab and own.name == name)
        tab.take_up(name, as_copy=any(self._is_connected(own.owner) for own in others))

    def look(self) -> None:
        """Note what changed with no page drawn, as in a dialog or when a tab's last run ends."""
        departed = []
        for tab in list(self._tabs.values()):
            if self._is_connected(tab.owner):
                tab.seen = time.monotonic()
            else:
                departed.append(tab)
                with tab.lock:
                    tab.work.collect()
            if self.folder:
                with suppress(RuntimeError):  # a page changed a dict while it was being read
                    tab.keep_if_settled()
        self._expire(departed)

    def _expire(self, departed: list[Tab]) -> None:
        total = 0
        for count, tab in enumerate(sorted(departed, key=lambda own: -own.seen), 1):
            total += tab.size
            is_over = count > MOST_DEPARTED or (count > 1 and total > MOST_DEPARTED_BYTES)
            if is_over or time.monotonic() - tab.seen > EXPIRY_SECONDS:
                with self._lock:
                    if not self._is_connected(tab.owner):
                        self._tabs.pop(tab.owner).end_runs()
                        forget(tab.owner)

    def close(self) -> None:
        if self.folder:
            for tab in list(self._tabs.values()):
                tab.keep()
            self.folder.flush()

    def look_and_write(self) -> None:
        try:
            self.look()
        finally:
            if self.folder:
                self.folder.flush()


_lock = threading.Lock()
_tabs: Tabs | None = None


def all_tabs() -> Tabs:
    global _tabs
    with _lock:
        if _tabs is None:
            _tabs = Tabs(limits().folder, is_connected)
            repeat(_tabs.look_and_write, LOOK_SECONDS)
            atexit.register(_tabs.close)
        return _tabs
