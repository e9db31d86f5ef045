"""One line of progress on stderr, shown only on a terminal and only once a command has run for a while."""

import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_INTERVAL = 0.5
"""The line is redrawn after this many seconds. A command that ends sooner never shows it."""


@contextmanager
def progress(status: Callable[[], str]) -> Iterator[None]:
    """Show the elapsed time and ``status()`` while the block runs. Another thread calls ``status``."""
    if not sys.stderr.isatty():
        yield
        return
    done, started = threading.Event(), time.monotonic()

    def show() -> None:
        while not done.wait(_INTERVAL):
            line = f"{time.monotonic() - started:.0f} s: {status()}"
            print(
                "\r\x1b[K" + line[: shutil.get_terminal_size().columns - 1],
                end="",
                file=sys.stderr,
                flush=True,
            )
        print("\r\x1b[K", end="", file=sys.stderr, flush=True)

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
