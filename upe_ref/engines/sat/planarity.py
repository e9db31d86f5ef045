"""The planarity test that precedes the formula, and a subdivision of K5 or K3,3 when it fails.

That a graph is not planar is a matter of parity, for which clausal proofs can be very long. A Kuratowski
subgraph is a short proof. It is found by deleting nodes in batches of halving size, and then single paths,
for as long as the rest is not planar.

The test itself is that of networkx, which takes linear time but is slow to import. So the graph is first
*smoothed*, by removing what cannot affect planarity, and most tests are then small or are settled by
counting.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence

from upe_ref.model.budget import Budget
from upe_ref.model.skeleton import Node

NodePath = tuple[Node, ...]
"""A path of G as a sequence of nodes. The directions of its edges do not matter."""

_EDGES_OF_K33, _EDGES_OF_K5 = 9, 10

_PATHS_PER_UNIT = 10
_WORK_PER_TESTED_EDGE = 2
"""The work charged for smoothing paths, and for each edge that networkx has to test."""


def is_planar(paths: Sequence[NodePath], budget: Budget) -> bool:
    """Say whether the union of some paths, which meet only at their ends, is planar.

    >>> k33 = [(one, other) for one in range(3) for other in range(3, 6)]
    >>> is_planar(k33, Budget()), is_planar(k33[1:], Budget())
    (False, True)
    """
    return len(paths) < _EDGES_OF_K33 or _is_smooth_planar(_smoothed(paths), budget)


def clockwise(edges: Sequence[tuple[int, int]], budget: Budget) -> dict[int, list[int]] | None:
    """Return the darts round each vertex in a planar embedding of a simple graph, or None if it has none.

    Darts are numbered as in the module ``embedding``.
    """
    import networkx

    budget.spend(_WORK_PER_TESTED_EDGE * len(edges))
    _, embedding = networkx.check_planarity(networkx.Graph(edges))
    if not isinstance(embedding, networkx.PlanarEmbedding):
        return None
    dart = {pair: 2 * e + end for e, edge in enumerate(edges) for end, pair in enumerate((edge, edge[::-1]))}
    return {one: [dart[one, other] for other in embedding.neighbors_cw_order(one)] for one in embedding}


def subdivision(paths: Sequence[NodePath], budget: Budget) -> list[NodePath]:
    """Return the nine or ten paths of a Kuratowski subgraph of some paths that are not planar."""

    def keep_if_not_planar(rest: list[NodePath]) -> list[NodePath]:
        return kept if len(rest) == len(kept) or _is_smooth_planar(rest := _smoothed(rest), budget) else rest

    kept, batch = _smoothed(paths), len(paths)
    while batch > 1:
        degrees = _degrees(kept)
        nodes = sorted(degrees, key=degrees.__getitem__)
        batch = max(1, min(batch // 2, len(nodes) // 3))
        for start in range(0, len(nodes), batch):
            dropped = set(nodes[start : start + batch])
            kept = keep_if_not_planar([t for t in kept if t[0] not in dropped and t[-1] not in dropped])
    tried: set[NodePath] = set()
    while len(kept) > _EDGES_OF_K33 and (len(kept), len(_degrees(kept))) != (_EDGES_OF_K5, 5):
        tried.add(path := next(path for path in kept if path not in tried))
        kept = keep_if_not_planar([other for other in kept if other != path])
    return kept


def _degrees(paths: Sequence[NodePath]) -> Counter[Node]:
    return Counter(end for path in paths for end in (path[0], path[-1]))


def _is_smooth_planar(paths: Sequence[NodePath], budget: Budget) -> bool:
    budget.spend(1 + len(paths) // _PATHS_PER_UNIT)
    if len(paths) < _EDGES_OF_K33:
        return True
    nodes = len(_degrees(paths))
    # This is Euler's bound. On five nodes, K5 is the only graph that is not planar, and it breaks the bound.
    if len(paths) > 3 * nodes - 6:
        return False
    if nodes <= 5:
        return True
    import networkx

    budget.spend(_WORK_PER_TESTED_EDGE * len(paths))
    graph: networkx.Graph[Node] = networkx.Graph()
    graph.add_edges_from((path[0], path[-1]) for path in paths)
    return networkx.is_planar(graph)


def _smoothed(paths: Sequence[NodePath]) -> list[NodePath]:
    """Remove parallel paths and loose ends, and join two paths wherever no third meets them."""
    between: dict[Node, dict[Node, NodePath]] = defaultdict(dict)

    def add(path: NodePath) -> None:
        between[path[0]][path[-1]], between[path[-1]][path[0]] = path, path[::-1]

    for path in paths:
        add(path)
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
    return [path for node, at in between.items() for end, path in at.items() if node < end]
