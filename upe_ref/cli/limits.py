"""Options that set limits, and the alarm behind ``--timeout``."""

import argparse
import signal
from collections.abc import Iterator
from contextlib import contextmanager

_LONGEST_ALARM = 10**8


class TimeUp(KeyboardInterrupt):
    """Unwinds like Ctrl-C, so that nothing on the way takes it for an error of its own."""


def seconds(text: str) -> float:
    value = float(text)
    if not value > 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive number of seconds")
    return value


def positive(text: str) -> int:
    value = int(text)
    if value < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive integer")
    return value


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
