"""A pool of processes that never outlive their parent.

Each worker watches a pipe whose other end only the parent holds. When it closes, because the parent is done,
interrupted or killed, the running call is unwound so that its ``finally`` blocks run, and a worker that is
still there after a grace period exits. Ctrl-C itself is left to the parent.
"""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from multiprocessing.connection import Connection
from typing import Any

from upe_ref.model.errors import LimitError
from upe_ref.parallel.workers import Workers

_GRACE_SECONDS = 3

_calling, _dismissed = threading.Event(), threading.Event()


@contextmanager
def pool(jobs: int) -> Iterator[Workers]:
    context = multiprocessing.get_context("spawn")  # a fork would copy the progress thread's locks
    watched, held = context.Pipe(duplex=False)
    with _interrupts_held():  # this starts the resource tracker, which must outlive a hang-up
        executor = ProcessPoolExecutor(jobs, context, initializer=_begin, initargs=(watched,))

    def start(function: Callable[[Any], Any], item: Any) -> Callable[[], Any]:
        with _interrupts_held():  # a worker is born in ``submit`` and inherits the mask
            return executor.submit(_call, function, item).result

    try:
        yield Workers(jobs, start)
    except BrokenProcessPool:
        raise LimitError("a worker process died, perhaps for lack of memory; try fewer --jobs") from None
    finally:
        held.close()
        executor.shutdown(cancel_futures=True)
        watched.close()


@contextmanager
def _interrupts_held() -> Iterator[None]:
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGHUP})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _begin(watched: Connection) -> None:
    signal.signal(signal.SIGINT, _unwind)
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
    threading.Thread(target=_watch, args=(watched, threading.get_ident()), daemon=True).start()


def _watch(watched: Connection, main_thread: int) -> None:
    watched.poll(None)
    _dismissed.set()
    if hasattr(signal, "pthread_kill"):
        signal.pthread_kill(main_thread, signal.SIGINT)
    time.sleep(_GRACE_SECONDS)
    os._exit(1)


def _unwind(*_: object) -> None:
    if _dismissed.is_set() and _calling.is_set():
        _calling.clear()
        raise KeyboardInterrupt


def _call(function: Callable[[Any], Any], item: Any) -> Any:
    _calling.set()
    try:
        return None if _dismissed.is_set() else function(item)
    finally:
        _calling.clear()
