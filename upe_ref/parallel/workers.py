"""What a pool and a cluster have in common."""

from collections.abc import Callable
from typing import Any, NamedTuple


class Workers(NamedTuple):
    size: int
    start: Callable[[Callable[[Any], Any], Any], Callable[[], Any]]
    """Starts ``function(item)`` and returns a function that waits for its result."""
