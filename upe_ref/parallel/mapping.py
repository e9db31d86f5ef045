"""An ordered, lazy map. Results come in the order of the items, so where work ran never shows in output."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import TypeVar

from upe_ref.parallel.workers import Workers

Item = TypeVar("Item")
Value = TypeVar("Value")

_AHEAD_PER_WORKER = 4


@contextmanager
def ordered_map(
    function: Callable[[Item], Value], items: Iterable[Item], *, jobs: int = 1, scheduler: str | None = None
) -> Iterator[Iterator[Value]]:
    """``map(function, items)``, in ``jobs`` processes or on the Dask cluster at ``scheduler``.

    ``items`` may be endless: at most four per worker are taken ahead of the result last returned. The
    function, the items and the results must be picklable. An exception of the function is raised where its
    result was due. Leaving the block for any reason drops the work that is left; in a pool, a running call
    is unwound by ``KeyboardInterrupt``, and on a cluster it runs to its end unobserved.

    >>> with ordered_map(abs, [-2, 1, -3]) as results:
    ...     list(results)
    [2, 1, 3]
    """
    if scheduler is not None:
        from upe_ref.parallel.cluster import cluster

        with cluster(scheduler) as workers:
            yield _in_order(workers, function, iter(items))
    elif jobs > 1:
        from upe_ref.parallel.pool import pool

        with pool(jobs) as workers:
            yield _in_order(workers, function, iter(items))
    else:
        yield map(function, items)


def _in_order(workers: Workers, function: Callable[[Item], Value], items: Iterator[Item]) -> Iterator[Value]:
    pending: deque[Callable[[], Value]] = deque()
    while True:
        room = workers.size * _AHEAD_PER_WORKER - len(pending)
        pending.extend(workers.start(function, item) for item in islice(items, room))
        if not pending:
            return
        yield pending.popleft()()
