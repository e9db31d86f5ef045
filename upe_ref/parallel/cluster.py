"""Work on a Dask cluster that someone else has started. The only module that imports ``distributed``."""

import logging
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from upe_ref.model.errors import InputError, LimitError, shown
from upe_ref.parallel.workers import Workers

PATIENCE_SECONDS = 10
"""How long to wait for the scheduler, and then for its first worker."""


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
                wait: Callable[[], Any] = client.submit(_Call(function, item), pure=False).result
                return wait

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
    try:
        client.wait_for_workers(1, timeout=PATIENCE_SECONDS)
    except TimeoutError:
        raise InputError(f"the Dask scheduler at {shown(address)} has no workers") from None
    return max(1, sum(client.nthreads().values()))


class _Call:
    """Hides the item from Dask, which would look for tasks and keys inside its tuples and lists."""

    def __init__(self, function: Callable[[Any], Any], item: Any) -> None:
        self.function, self.item = function, item

    def __call__(self) -> Any:
        return self.function(self.item)
