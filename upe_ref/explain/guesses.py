"""Guesses at the missing edges that a no rests on. None is trusted: the solver tries each."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from upe_ref.model.drawing import Json
from upe_ref.model.instance import Instance
from upe_ref.model.skeleton import Node, Skeleton
from upe_ref.setup.paths import Path, components, missing_paths

_OUTERMOST = (2, 8)


def edges_of(paths: Iterable[Path]) -> frozenset[int]:
    return frozenset(edge for path in paths for edge in path.edges)


def named_edges(instance: Instance, refutation: Json) -> Iterator[set[int]]:
    """Those that the refutation speaks of, the smallest guess first."""
    match refutation["kind"]:
        case "tables":
            edges = {edge for failure in refutation["failures"] for path in failure["paths"] for edge in path}
            yield edges
            named = {case.get("component") for case in refutation["cases"]}
            groups = components(missing_paths(instance), len(instance.skeleton.points))
            yield edges.union(*(edges_of(group) for group in groups if group[0].edges[0] in named))
        case "clauses":
            yield {edge for curve in refutation["curves"] for edge in curve.get("path", ())}
        case "kuratowski":
            pairs = {frozenset(pair) for path in refutation["paths"] for pair in pairwise(path)}
            yield {index for index, edge in enumerate(instance.missing_edges) if frozenset(edge[:2]) in pairs}


def outermost_edges(skeleton: Skeleton, paths: Sequence[Path]) -> Iterator[frozenset[int]]:
    """Of a fan of paths between one missing vertex and many drawn ones, only the lowest and the highest few.

    These tend to shut in the others, and are then all that gets in anything's way.
    """
    first, place = len(skeleton.points), {node: index for index, node in enumerate(skeleton.order)}
    fans: dict[tuple[Node, bool], list[Path]] = defaultdict(list)
    for path in paths:
        drawn, missing = sorted((path.tail, path.head))
        if drawn < first <= missing:
            fans[missing, missing == path.tail].append(path)
    for fan in fans.values():
        fan.sort(key=lambda path: place[min(path.tail, path.head)])
    for count in _OUTERMOST:
        inner = [path for fan in fans.values() for path in fan[count:-count]]
        if 2 * len(inner) > len(paths):
            yield edges_of(paths) - edges_of(inner)
