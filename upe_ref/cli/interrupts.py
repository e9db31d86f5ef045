"""Options that set limits, the alarm behind ``--timeout``, and the signals that end a run."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

_LONGEST_ALARM = 10**8
_SECONDS_TO_UNWIND = 5


class TimeUp(KeyboardInterrupt):
    """Unwinds like Ctrl-C, so that nothing on the way takes it for an error of its own."""


@contextmanager
def time_limit(timeout: float | None) -> Iterator[None]:
    """Interrupt whatever is running. Without an alarm signal, only an engine's budget keeps the time."""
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
    """SIGTERM and SIGHUP unwind like Ctrl-C, unless they are ignored or handled already.

    Signals often come in pairs, to the process and to its group, so one that follows closely is dropped.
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
