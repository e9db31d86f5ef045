"""The planarity test in front of the formula, and a subdivision of K5 or K3,3 when it fails.

That a graph is not planar is a matter of parity, on which clausal proofs can be very long. The subdivision
is found by deleting nodes in batches of halving size, and then threads. What is left is smoothed before each
test, so that most tests are small or settled by counting.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence

from upe_ref.model.budget import Budget
from upe_ref.model.skeleton import Node

Thread = tuple[Node, ...]
"""A path of G, directions aside."""

_EDGES_OF_K33, _EDGES_OF_K5 = 9, 10


def is_planar(threads: Sequence[Thread], budget: Budget) -> bool:
    """For threads that meet only at their ends."""
    return len(threads) < _EDGES_OF_K33 or _is_smooth_planar(_smoothed(threads), budget)


def clockwise(edges: Sequence[tuple[int, int]], budget: Budget) -> dict[int, list[int]] | None:
    """The darts round each vertex, as ``embedding`` numbers them, if this simple graph is planar."""
    import networkx

    budget.spend(2 * len(edges))
    _, embedding = networkx.check_planarity(networkx.Graph(edges))
    if not isinstance(embedding, networkx.PlanarEmbedding):
        return None
    dart = {pair: 2 * e + end for e, edge in enumerate(edges) for end, pair in enumerate((edge, edge[::-1]))}
    return {one: [dart[one, other] for other in embedding.neighbors_cw_order(one)] for one in embedding}


def subdivision(threads: Sequence[Thread], budget: Budget) -> list[Thread]:
    """The nine or ten paths of a Kuratowski subgraph, for threads that are not planar."""

    def at_best(rest: list[Thread]) -> list[Thread]:
        return kept if len(rest) == len(kept) or _is_smooth_planar(rest := _smoothed(rest), budget) else rest

    kept, batch = _smoothed(threads), len(threads)
    while batch > 1:
        degrees = _degrees(kept)
        nodes = sorted(degrees, key=degrees.__getitem__)
        batch = max(1, min(batch // 2, len(nodes) // 3))
        for start in range(0, len(nodes), batch):
            dropped = set(nodes[start : start + batch])
            kept = at_best([t for t in kept if t[0] not in dropped and t[-1] not in dropped])
    tried: set[Thread] = set()
    while len(kept) > _EDGES_OF_K33 and (len(kept), len(_degrees(kept))) != (_EDGES_OF_K5, 5):
        tried.add(thread := next(thread for thread in kept if thread not in tried))
        kept = at_best([other for other in kept if other != thread])
    return kept


def _degrees(threads: Sequence[Thread]) -> Counter[Node]:
    return Counter(end for thread in threads for end in (thread[0], thread[-1]))


def _is_smooth_planar(threads: Sequence[Thread], budget: Budget) -> bool:
    budget.spend(1 + len(threads) // 10)
    if len(threads) < _EDGES_OF_K33:
        return True
    nodes = len(_degrees(threads))
    if len(threads) > 3 * nodes - 6:
        return False
    if nodes <= 5:
        return True
    import networkx

    budget.spend(2 * len(threads))
    graph: networkx.Graph[Node] = networkx.Graph()
    graph.add_edges_from((thread[0], thread[-1]) for thread in threads)
    return networkx.is_planar(graph)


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
