"""Running a stranger's program: with no shell, for a limited time and output, leaving no process behind.

The program gets a session of its own. Its output goes to files, so a child that holds them open stalls
nothing. This needs a POSIX system.
"""

import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from upe_ref.model.errors import InputError, shown

MAX_OUTPUT = 1 << 28
_TAIL = 1 << 12
_LONGEST_NAP = 0.02


class Run(NamedTuple):
    status: int | None
    """Negative for a signal, and None if we ended it."""
    flooded: bool
    """Whether it printed more than ``MAX_OUTPUT`` bytes."""
    stdout: bytes
    stderr: bytes
    """Only the end of it."""
    seconds: float


def run_program(arguments: Sequence[str], timeout: float) -> Run:
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:

        def flooded() -> bool:
            return sum(os.fstat(file.fileno()).st_size for file in (out, err)) > MAX_OUTPUT

        started = time.monotonic()
        try:
            process = subprocess.Popen(
                arguments, stdin=subprocess.DEVNULL, stdout=out, stderr=err, start_new_session=True
            )
        except OSError as error:
            raise InputError(f"cannot run {shown(arguments[0])}: {error.strerror}") from None
        try:
            with _ending_with_us(process.pid):
                while (status := process.poll()) is None and not flooded():
                    if (elapsed := time.monotonic() - started) > timeout:
                        break
                    time.sleep(min(_LONGEST_NAP, 0.001 + elapsed / 20))
            seconds = time.monotonic() - started
        finally:
            _end(process.pid)
            process.wait()
        out.seek(0)
        err.seek(max(0, err.seek(0, os.SEEK_END) - _TAIL))
        return Run(status, flooded(), out.read(_TAIL if flooded() else -1), err.read(), seconds)


@contextmanager
def _ending_with_us(leader: int) -> Iterator[None]:
    """Where a signal would kill us without unwinding, as in a worker of a pool, the program goes first."""

    def end_both(number: int, _: object) -> None:
        _end(leader)
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    ends = (signal.SIGTERM, signal.SIGHUP) if threading.current_thread() is threading.main_thread() else ()
    fatal = [end for end in ends if signal.getsignal(end) is signal.SIG_DFL]
    for end in fatal:
        signal.signal(end, end_both)
    try:
        yield
    finally:
        for end in fatal:
            signal.signal(end, signal.SIG_DFL)


def _end(leader: int) -> None:
    """Kill the leader's process group and, where /proc lists them, its session and their descendants."""
    for pid in [*_family(leader), -leader]:
        with suppress(ProcessLookupError, PermissionError):
            os.kill(pid, signal.SIGKILL)


def _family(leader: int) -> list[int]:
    family: list[int] = []
    children: dict[int, list[int]] = {}
    for entry in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            _, parent, _, session = (entry / "stat").read_bytes().rpartition(b")")[2].split()[:4]
            (family if int(session) == leader else children.setdefault(int(parent), [])).append(
                int(entry.name)
            )
    for pid in family:
        family += children.pop(pid, [])
    return family
