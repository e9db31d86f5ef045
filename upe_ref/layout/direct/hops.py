"""Breadth-first search that goes only as far as it is read."""

from collections.abc import Callable, Iterable, Iterator


def by_hops(starts: Iterable[int], near: Callable[[int], Iterable[int]]) -> Iterator[tuple[int, int]]:
    """Each node that can be reached, nearest first, with its distance in edges."""
    reached = [(start, 0) for start in dict.fromkeys(starts)]
    seen = {start for start, _ in reached}
    for node, hops in reached:
        yield node, hops
        for other in near(node):
            if other not in seen:
                seen.add(other)
                reached.append((other, hops + 1))
