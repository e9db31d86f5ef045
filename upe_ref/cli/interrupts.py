"""The alarm behind ``--timeout``, and the signals that end a run. Both unwind the stack as Ctrl-C does."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

_LONGEST_ALARM = 10**8
"""Longer timeouts, including infinity, are cut to this many seconds, which ``setitimer`` accepts."""

_SECONDS_TO_UNWIND = 5
"""Further signals are ignored for this long, to let reports be written. After that they interrupt again."""


class TimeUp(KeyboardInterrupt):
    """The alarm has rung. As a KeyboardInterrupt, it passes through every ``except Exception`` on its way."""


@contextmanager
def time_limit(timeout: float | None) -> Iterator[None]:
    """Raise TimeUp in the block after so many seconds, whatever it is doing.

    On a system without the alarm signal this does nothing, and only an engine's budget keeps the time.
    """
    if timeout is None or not hasattr(signal, "setitimer"):
        yield
        return

    def ring(*_: object) -> None:
        raise TimeUp(f"stopped after {timeout:g} s")

    previous = signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, min(timeout, _LONGEST_ALARM))
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


@contextmanager
def ending_as_interrupt() -> Iterator[None]:
    """Make SIGTERM and SIGHUP raise KeyboardInterrupt, unless they are ignored or handled already.

    Signals often come in pairs, one to the process and one to its group, so a signal that follows another
    closely is dropped.
    """
    last: float | None = None

    def interrupt(*_: object) -> None:
        nonlocal last
        if last is None or monotonic() - last > _SECONDS_TO_UNWIND:
            last = monotonic()
            raise KeyboardInterrupt

    previous = {
        end: signal.signal(end, interrupt)
        for end in signal.Signals
        if end.name in ("SIGINT", "SIGTERM", "SIGHUP")
        and signal.getsignal(end) in (signal.SIG_DFL, signal.default_int_handler)
        and threading.current_thread() is threading.main_thread()
    }
    try:
        yield
    finally:
        for end, handler in previous.items():
            signal.signal(end, handler)
