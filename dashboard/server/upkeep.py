"""A task that the server repeats for as long as it runs, in a thread that no page waits for."""

import logging
import threading
import time
from collections.abc import Callable

REST_FOR_EACH_SECOND = 4  # of work, which slows the pages: they share the interpreter


def repeat(task: Callable[[], None], seconds: float) -> None:
    """With at least so many seconds in between. A failure is logged, and ends nothing."""

    def loop() -> None:
        rest = seconds
        while True:
            time.sleep(rest)
            began = time.thread_time()
            try:
                task()
            except Exception:
                logging.getLogger(__name__).exception("The server's upkeep failed.")
            rest = max(seconds, REST_FOR_EACH_SECOND * (time.thread_time() - began))

    threading.Thread(target=loop, daemon=True).start()
