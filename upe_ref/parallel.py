"""Applying one function to many items: in this process, in a pool of processes, or on a Dask cluster.

``ordered_map`` is the only entry. Its results come in the order of the items, so no output depends on where
the work ran. ``cli.options.add_parallel_arguments`` adds the options that choose the place.

The workers of a pool never outlive their parent. Each watches a pipe whose other end only the parent holds.
That pipe closes when the parent is done, interrupted or killed. The worker then interrupts its running call,
so that ``finally`` blocks run, and exits by force if it is still there after a grace period. Workers ignore
Ctrl-C itself, and leave it to the parent.

A cluster is one that the user has started. ``distributed`` is optional, and is imported only to reach it.
"""

import logging
import multiprocessing
import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from functools import partial
from itertools import islice
from multiprocessing.connection import Connection
from typing import Any, NamedTuple, TypeVar

from upe_ref.model.errors import InputError, LimitError, shown
from upe_ref.model.processes import signals_held


class _Workers(NamedTuple):
    """What ``ordered_map`` needs of a pool or a cluster."""

    size: int
    start: Callable[[Callable[[Any], Any], Any], Callable[[], Any]]
    """This starts ``function(item)``, and returns a function that waits for the result."""


_Item = TypeVar("_Item")
_Value = TypeVar("_Value")

_AHEAD_PER_WORKER = 4
"""Calls started ahead for each worker. More keep workers busy behind a slow item, but waste more at the end.
"""


@contextmanager
def ordered_map(
    function: Callable[[_Item], _Value],
    items: Iterable[_Item],
    *,
    jobs: int = 1,
    scheduler: str | None = None,
) -> Iterator[Iterator[_Value]]:
    """Give ``map(function, items)``, run in ``jobs`` processes or on the Dask cluster at ``scheduler``.

    ``items`` may be endless: at most four per worker are taken ahead of the result last returned. The
    function, the items and the results must be picklable. An exception of the function is raised where its
    result was due. Leaving the block for any reason drops the work that is left; in a pool, a running call
    is unwound by ``KeyboardInterrupt``, and on a cluster it runs to its end unobserved.

    >>> with ordered_map(abs, [-2, 1, -3]) as results:
    ...     list(results)
    [2, 1, 3]
    """
    if scheduler is not None:
        with _cluster(scheduler) as workers:
            yield _in_order(workers, function, iter(items))
    elif jobs > 1:
        with _pool(jobs) as workers:
            yield _in_order(workers, function, iter(items))
    else:
        yield map(function, items)


def _in_order(
    workers: _Workers, function: Callable[[_Item], _Value], items: Iterator[_Item]
) -> Iterator[_Value]:
    pending: deque[Callable[[], _Value]] = deque()
    while True:
        room = workers.size * _AHEAD_PER_WORKER - len(pending)
        pending.extend(workers.start(function, item) for item in islice(items, room))
        if not pending:
            return
        yield pending.popleft()()


# A pool of processes.

_GRACE_SECONDS = 3
"""A worker has this long to clean up after its call is interrupted. A stuck call delays the end as long."""

# These are used within a worker: whether a call is running, and whether the parent's pipe has closed.
_calling, _parent_done = threading.Event(), threading.Event()


@contextmanager
def _pool(jobs: int) -> Iterator[_Workers]:
    context = multiprocessing.get_context("spawn")  # A fork would copy the progress thread's locks.
    reader, writer = context.Pipe(duplex=False)
    with _interrupts_blocked():  # This starts the resource tracker, which must outlive a hang-up.
        executor = ProcessPoolExecutor(jobs, context, initializer=_start_worker, initargs=(reader,))

    def start(function: Callable[[Any], Any], item: Any) -> Callable[[], Any]:
        # ``submit`` may start a worker, which inherits the signal mask and must not be left half started.
        with signals_held(), _interrupts_blocked():
            return executor.submit(_call, function, item).result

    try:
        yield _Workers(jobs, start)
    except BrokenProcessPool:
        raise LimitError("a worker process died, perhaps for lack of memory; try fewer --jobs") from None
    finally:
        writer.close()
        executor.shutdown(cancel_futures=True)
        reader.close()


@contextmanager
def _interrupts_blocked() -> Iterator[None]:
    """Block SIGINT and SIGHUP, so that a process started meanwhile is not killed by them."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGHUP})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(reader: Connection) -> None:
    """Prepare a new worker: handle SIGINT, and watch the parent's pipe from a second thread."""
    signal.signal(signal.SIGINT, _interrupt_call)
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
    threading.Thread(target=_watch_parent, args=(reader, threading.get_ident()), daemon=True).start()


def _watch_parent(reader: Connection, main_thread: int) -> None:
    """Wait until the pipe closes, interrupt the running call, and exit after the grace period."""
    reader.poll(None)
    _parent_done.set()
    if hasattr(signal, "pthread_kill"):
        signal.pthread_kill(main_thread, signal.SIGINT)
    time.sleep(_GRACE_SECONDS)
    os._exit(1)


def _interrupt_call(*_: object) -> None:
    """Handle SIGINT in a worker. It is ignored unless the parent is done and a call is running."""
    if _parent_done.is_set() and _calling.is_set():
        _calling.clear()
        raise KeyboardInterrupt


def _call(function: Callable[[Any], Any], item: Any) -> Any:
    _calling.set()
    try:
        return None if _parent_done.is_set() else function(item)
    finally:
        _calling.clear()


# A Dask cluster.

_WAIT_SECONDS = 10
"""We wait this long for the scheduler, for its first worker, and for another when the last has gone."""

_POLL_SECONDS = 1.0
"""While a result is due, we ask this often whether the cluster still has a worker."""


@contextmanager
def _cluster(address: str) -> Iterator[_Workers]:
    try:
        import distributed
    except ImportError:
        raise InputError('--scheduler needs Dask; run pip install ".[cluster]" in a clone') from None
    if not address.strip():
        raise InputError("--scheduler needs an address, such as tcp://127.0.0.1:8786")
    log = logging.getLogger("distributed.client")
    level = log.level
    log.setLevel(logging.CRITICAL)  # Dask logs tracebacks for the errors that we report ourselves.
    try:
        with _connect(distributed, address) as client:

            def start(function: Callable[[Any], Any], item: Any) -> Callable[[], Any]:
                return partial(
                    _wait_for_result, client, address, client.submit(_Call(function, item), pure=False)
                )

            yield _Workers(_thread_count(client, address), start)
    except (distributed.KilledWorker, distributed.comm.core.CommClosedError, CancelledError) as error:
        raise LimitError(f"the cluster at {shown(address)} lost the work: {error}") from None
    finally:
        log.setLevel(level)


def _connect(distributed: Any, address: str) -> Any:
    try:
        return distributed.Client(address, timeout=_WAIT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {shown(address)}: {error}") from None


def _thread_count(client: Any, address: str) -> int:
    if not _has_worker(client):
        raise InputError(f"the Dask scheduler at {shown(address)} has no workers")
    return max(1, sum(client.nthreads().values()))


def _wait_for_result(client: Any, address: str, future: Any) -> Any:
    """Return the future's result, or raise if no worker is left. Dask itself would wait for ever."""
    while not future.done():
        with suppress(TimeoutError):
            future.exception(timeout=_POLL_SECONDS)
        if not future.done() and not _has_worker(client):
            raise LimitError(
                f"the cluster at {shown(address)} has no worker left, and none came in {_WAIT_SECONDS:g} s"
            )
    return future.result()


def _has_worker(client: Any) -> bool:
    try:
        client.wait_for_workers(1, timeout=_WAIT_SECONDS)
    except TimeoutError:
        return False
    return True


class _Call:
    """A call that hides its item from Dask, which would look for tasks and keys inside tuples and lists."""

    def __init__(self, function: Callable[[Any], Any], item: Any) -> None:
        self.function, self.item = function, item

    def __call__(self) -> Any:
        return self.function(self.item)
