"""Starting other programs so that none is left running, however and whenever this process is told to stop.

Python runs a signal's handler between any two steps of the main thread. If the handler raises while ``Popen``
is starting a child, the caller never learns of that child. If it raises in a ``finally`` block, the rest of
the block is skipped. So ``child_process`` holds signals back until the child is known, and from then on kills
the child inside the handler, before the exception starts to unwind anything.

SIGKILL cannot be handled, and so is the one signal that may leave a child behind.
"""

import os
import signal
import subprocess
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from types import FrameType
from typing import Any

_ENDING = [end for end in signal.Signals if end.name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGALRM")]
"""These are the signals with which a user, a terminal or ``--timeout`` ends a run."""
_Handler = Callable[[int, FrameType | None], Any]


def run_to_end(
    command: Sequence[str], given: bytes = b"", timeout: float | None = None, **options: Any
) -> "subprocess.CompletedProcess[bytes]":
    """Do as ``subprocess.run`` does with captured output, but through ``child_process``.

    >>> import sys
    >>> run_to_end([sys.executable, "-c", "print(input(), end='!')"], b"yes").stdout
    b'yes!'
    """
    pipe = subprocess.PIPE
    with child_process(command, stdin=pipe, stdout=pipe, stderr=pipe, **options) as process:
        stdout, stderr = process.communicate(given, timeout)
    return subprocess.CompletedProcess(command, process.returncode, stdout, stderr)


@contextmanager
def child_process(
    command: Sequence[str], *, start_new_session: bool = False, **options: Any
) -> Iterator["subprocess.Popen[bytes]"]:
    """Start a program with the options of ``Popen``. It is killed with its descendants when the block ends.

    In a session of its own, the processes that it started are found even after it has ended itself.
    """
    process = None

    def kill() -> None:
        if process and (start_new_session or process.poll() is None):
            for pid in _family(process.pid) + [-process.pid] * start_new_session:
                with suppress(ProcessLookupError, PermissionError):
                    os.kill(pid, signal.SIGKILL)
            process.kill()

    def killing_first(previous: Any) -> _Handler:
        def handle(number: int, frame: FrameType | None) -> None:
            if previous is signal.SIG_DFL:  # This ends us at once, without unwinding.
                kill()
                signal.signal(number, previous)
                signal.raise_signal(number)
                return
            try:
                previous(number, frame)
            except BaseException:
                kill()
                raise

        return handle

    with _handlers_replaced(killing_first), ExitStack() as cleanup:
        with signals_held():
            process = subprocess.Popen(command, start_new_session=start_new_session, **options)
            cleanup.enter_context(process)
            cleanup.callback(kill)
        yield process


@contextmanager
def signals_held() -> Iterator[None]:
    """Put off the signals that end a run until the end of the block.

    A signal mask would not do, because another thread may receive the signal, and a child inherits the mask.
    """
    held: list[int] = []
    try:
        with _handlers_replaced(lambda _: lambda number, _: held.append(number)):
            yield
    finally:
        for number in held:
            signal.raise_signal(number)


@contextmanager
def _handlers_replaced(replacement: Callable[[Any], _Handler]) -> Iterator[None]:
    """Give each ending signal that is not ignored a new handler, which is made from its present one."""
    with ExitStack() as restore:
        # Only the main thread may set handlers, and only it is interrupted by them.
        for end in _ENDING if threading.current_thread() is threading.main_thread() else ():
            if (previous := signal.getsignal(end)) not in (signal.SIG_IGN, None):
                restore.callback(signal.signal, end, previous)
                signal.signal(end, replacement(previous))
        yield


def _family(leader: int) -> list[int]:
    """List a process, any session that it leads, and their descendants, as far as /proc shows them."""
    found: list[int] = []
    children: dict[int, list[int]] = {}
    for entry in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            _, parent, _, session = (entry / "stat").read_bytes().rpartition(b")")[2].split()[:4]
            if leader in (int(entry.name), int(session)):
                found.append(int(entry.name))
            else:
                children.setdefault(int(parent), []).append(int(entry.name))
    for pid in found:  # The list grows as it is read, so descendants at any depth are found.
        found += children.pop(pid, [])
    return found
