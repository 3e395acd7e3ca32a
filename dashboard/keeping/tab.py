"""What one browser tab has open. It outlasts the page, and so a reload."""

import threading
import time
from hashlib import sha256
from typing import Any
from uuid import uuid4

from dashboard.keeping.capture import captured
from dashboard.keeping.record import BYTES_FOR_EACH_JOB, KeptWork, same
from dashboard.keeping.restore import restored
from dashboard.keeping.stores import Store
from dashboard.keeping.work_file import About
from dashboard.panels.upload import upload_on_page
from dashboard.problems.catalogue import views_for
from dashboard.state.comparison import CompareSession
from dashboard.state.workspace import Workspace

MOST_EARLIER_TABS = 7


class Tab:
    """Its work is kept under a ``name`` that no other tab or server writes to.

    The name is new for each instance opened, and whenever kept work is taken up again.
    """

    def __init__(self, owner: str, store: Store) -> None:
        self.owner, self.store = owner, store
        self.mark = sha256(owner.encode()).hexdigest()[:16]  # stands for it in a file
        self.work, self.comparing = Workspace(), CompareSession()
        self.other: dict[str, Any] = {}  # the rest of the session that a reload brings back
        self.view: str | None = None  # the Solve page's tab in view
        self.seen = time.monotonic()
        self.lock = threading.RLock()
        self.name = uuid4().hex
        self._subject: object = None  # the upload or the instance that ``name`` is for
        self._earlier_tabs: tuple[str, ...] = ()
        self._kept: KeptWork | None = None
        self._glimpsed: KeptWork | None = None

    @property
    def size(self) -> int:
        """An estimate, in bytes."""
        steps = (*self.work.steps, *self.work.undone)
        return self.store.size + BYTES_FOR_EACH_JOB * sum(len(s.draft.full.jobs) for s in steps)

    @property
    def is_kept(self) -> bool:
        return bool(self._kept and self._kept.is_worth_keeping)

    def keep(self) -> None:
        """Call it when nothing else is changing the work."""
        with self.lock:
            self._keep(captured(self.work, self.comparing), self._subject_now())

    def keep_if_settled(self) -> None:
        """From another thread. Two looks must agree, as one may fall in the middle of a change."""
        with self.lock:
            subject, now = self._subject_now(), captured(self.work, self.comparing)
            if same(now, self._glimpsed) and subject is self._subject_now():
                self._keep(now, subject)
            self._glimpsed = now

    def take_up(self, name: str, as_copy: bool) -> None:
        """Raises ``InputError``, and changes nothing, if it cannot be opened."""
        about, kept = self.store.entries().get(name), self.store.get(name)
        work, comparing = restored(kept)
        with self.lock:
            self.keep()
            self.end_runs()
            self.work, self.comparing, self.name = work, comparing, uuid4().hex
            self._subject, self._kept = self._subject_now(), captured(work, comparing)
            self._earlier_tabs = about.tabs[-MOST_EARLIER_TABS:] if about else ()
            self._put(self._kept, replaces="" if as_copy else name)

    def end_runs(self) -> None:
        self.work.stop()
        self.work.planning.abandon()
        self.comparing.stop()

    def _subject_now(self) -> object:
        return upload_on_page(self.work) or self.work.original

    def _keep(self, now: KeptWork, subject: object) -> None:
        if subject is not self._subject:
            self._leave(now)
            self.name, self._subject, self._earlier_tabs, self._kept = (
                uuid4().hex, subject, (), None,
            )  # fmt: skip
        if not same(now, before := self._kept):
            self._kept = now
            if now.is_worth_keeping:
                self._put(now)
            elif before and before.is_worth_keeping:
                self.store.delete(self.name)

    def _leave(self, successor: KeptWork) -> None:
        """A file that was under review goes on with its own work."""
        left, upload = self._kept, successor.upload or successor.waiting
        is_taken_on = left and left.waiting and upload and left.waiting.file is upload.file
        if left and is_taken_on and self.name in self.store.entries():
            if (left := left._replace(waiting=None)).is_worth_keeping:
                self._put(left)
            else:
                self.store.delete(self.name)

    def _put(self, kept: KeptWork, replaces: str = "") -> None:
        instance = kept.present.full
        summary = "Not yet read" if kept.waiting else views_for(instance).summary(instance)
        about = About(kept.title, summary, time.time(), (*self._earlier_tabs, self.mark))
        self.store.put(self.name, about, kept, replaces)
