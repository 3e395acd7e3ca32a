"""Run a solve so that Ctrl-C keeps its best schedule, with a live line on a terminal."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager

from fjscore.explain.describe import counted, number, percent
from fjscore.model import Progress, Result
from fjscore.model.trace import relative_gap

OnProgress = Callable[[Progress], None] | None


def watched(run: Callable[[threading.Event, OnProgress], Result]) -> Result:
    """Call ``run(stop, on_progress)`` in a thread, so that a second Ctrl-C need not wait for it."""
    stop, outcome = threading.Event(), Future[Result]()

    def work(on_progress: OnProgress) -> None:
        try:
            outcome.set_result(run(stop, on_progress))
        except BaseException as failure:  # raised again in the caller's thread
            outcome.set_exception(failure)

    with _ctrl_c_sets(stop), _display(stop) as on_progress:
        threading.Thread(target=work, args=(on_progress,), daemon=True).start()
        while not outcome.done():
            wait([outcome], timeout=0.1)
    return outcome.result()


def progress_line(progress: Progress) -> str:
    gap = relative_gap(progress.incumbent, progress.bound)
    parts = (
        f"{progress.seconds:.1f} s",
        f"best {number(progress.incumbent)}",
        f"bound {number(progress.bound)}",
        "" if gap is None else f"gap {percent(gap)}",
        counted(progress.node_count, "node") if progress.node_count else "",
        progress.activity,
    )
    return "   ".join(filter(None, parts))


@contextmanager
def _ctrl_c_sets(stop: threading.Event) -> Iterator[None]:
    """The first Ctrl-C stops the search; a second one gives up waiting for it."""

    def interrupt(*_: object) -> None:
        if stop.is_set():
            raise KeyboardInterrupt
        stop.set()

    before = signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def _display(stop: threading.Event) -> Iterator[OnProgress]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console, Group
    from rich.live import Live
    from rich.spinner import Spinner
    from rich.text import Text

    spinner = Spinner("dots", Text("Starting"))

    def lines() -> Group:
        going = "Ctrl-C stops and keeps the best schedule."
        return Group(spinner, Text("Stopping." if stop.is_set() else going, style="dim"))

    console = Console(stderr=True)
    with Live(console=console, get_renderable=lines, transient=True, redirect_stdout=False):
        yield lambda progress: spinner.update(text=Text(progress_line(progress)))
