"""Work on a Dask cluster that someone else has started. The only module that imports ``distributed``."""

import logging
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from upe_ref.model.errors import InputError, LimitError, shown
from upe_ref.parallel.workers import Workers

PATIENCE_SECONDS = 10
"""How long to wait for the scheduler, for its first worker, and for another when the last has gone."""

_GLANCE_SECONDS = 1.0


@contextmanager
def cluster(address: str) -> Iterator[Workers]:
    try:
        import distributed
    except ImportError:
        raise InputError('--scheduler needs Dask; run pip install ".[cluster]" in a clone') from None
    if not address.strip():
        raise InputError("--scheduler needs an address, such as tcp://127.0.0.1:8786")
    log = logging.getLogger("distributed.client")
    level = log.level
    log.setLevel(logging.CRITICAL)  # it logs tracebacks for the errors that we put in words
    try:
        with _connect(distributed, address) as client:

            def start(function: Callable[[Any], Any], item: Any) -> Callable[[], Any]:
                return partial(_result, client, address, client.submit(_Call(function, item), pure=False))

            yield Workers(_threads(client, address), start)
    except (distributed.KilledWorker, distributed.comm.core.CommClosedError, CancelledError) as error:
        raise LimitError(f"the cluster at {shown(address)} lost the work: {error}") from None
    finally:
        log.setLevel(level)


def _connect(distributed: Any, address: str) -> Any:
    try:
        return distributed.Client(address, timeout=PATIENCE_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {shown(address)}: {error}") from None


def _threads(client: Any, address: str) -> int:
    if not _has_worker(client):
        raise InputError(f"the Dask scheduler at {shown(address)} has no workers")
    return max(1, sum(client.nthreads().values()))


def _result(client: Any, address: str, future: Any) -> Any:
    """Dask itself would wait for ever for a worker to come back."""
    while not future.done():
        with suppress(TimeoutError):
            future.exception(timeout=_GLANCE_SECONDS)
        if not future.done() and not _has_worker(client):
            raise LimitError(
                f"the cluster at {shown(address)} has no worker left, and none came in {PATIENCE_SECONDS:g} s"
            )
    return future.result()


def _has_worker(client: Any) -> bool:
    try:
        client.wait_for_workers(1, timeout=PATIENCE_SECONDS)
    except TimeoutError:
        return False
    return True


class _Call:
    """Hides the item from Dask, which would look for tasks and keys inside its tuples and lists."""

    def __init__(self, function: Callable[[Any], Any], item: Any) -> None:
        self.function, self.item = function, item

    def __call__(self) -> Any:
        return self.function(self.item)
