"""The planarity test in front of the formula, and a subdivision of K5 or K3,3 when it fails.

That a graph is not planar is a matter of parity, on which clausal proofs can be very long. The subdivision
is found by deleting threads in batches of halving size, with O(log m) tests for each thread that stays.
"""

from collections import defaultdict
from collections.abc import Sequence

from upe_ref.model.budget import Budget
from upe_ref.model.skeleton import Node

Thread = tuple[Node, ...]
"""A path of G, directions aside."""

_EDGES_OF_K33 = 9


def is_planar(threads: Sequence[Thread], budget: Budget) -> bool:
    """For threads that meet only at their ends."""
    if len(threads) < _EDGES_OF_K33:
        return True
    import networkx

    budget.spend(2 * len(threads))
    return networkx.is_planar(networkx.Graph((thread[0], thread[-1]) for thread in threads))


def subdivision(threads: Sequence[Thread], budget: Budget) -> list[Thread]:
    """The nine or ten paths of a Kuratowski subgraph, for threads that are not planar."""
    kept, batch = _smoothed(threads), len(threads)
    while batch > 1:
        batch = max(1, min(batch, len(kept)) // 2)
        for start in reversed(range(0, len(kept), batch)):
            if not is_planar(rest := kept[:start] + kept[start + batch :], budget):
                kept = rest
        kept = _smoothed(kept)
    return kept


def _smoothed(threads: Sequence[Thread]) -> list[Thread]:
    """Without parallel threads and loose ends, and joined wherever just two meet."""
    between: dict[Node, dict[Node, Thread]] = defaultdict(dict)

    def add(thread: Thread) -> None:
        between[thread[0]][thread[-1]], between[thread[-1]][thread[0]] = thread, thread[::-1]

    for thread in threads:
        add(thread)
    queue = list(between)
    for node in queue:
        if len(between[node]) <= 2:
            leaving = between.pop(node)
            queue += leaving
            for neighbour in leaving:
                del between[neighbour][node]
            if len(leaving) == 2:
                one, other = leaving.values()
                add(one[::-1] + other[1:])
    return [thread for node, at in between.items() for end, thread in at.items() if node < end]
