"""The evidence for a yes: a drawing, as the ``Sketch`` that ``check_drawing`` in Drawings.v takes.

A sketch has an entry for each vertex and each edge of the instance, in the order of ``given``. Whatever the
certificate has beyond those comes last. An entry leaves out its point or its bends only if they are exactly
the instance's. Nothing is tested here, since it is for Coq to say whether the drawing is true.

Each entry carries a hint: its rank in a left-to-right order of all vertices and edges. With the ranks, the
kernel need not compare all pairs of segments (see Shapes.v). They come from a sweep from the bottom up, which
makes O(N log N) comparisons for N vertices and bends.
"""

from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cmp_to_key
from itertools import pairwise
from math import gcd
from typing import NamedTuple

from checker import Limits
from upe_ref.coq.terms import Evidence, number, sequence, vertex_numbers
from upe_ref.model.drawing import Drawing, Edge, Json
from upe_ref.model.errors import InputError, shown
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point, sweep_keys, turn
from upe_ref.model.reading import read_drawing

VertexOrEdge = str | int
"""The id of a vertex, or the position of an edge in the drawing."""

_MAX_DIGITS = Limits().max_digits
_NUMERAL_BITS = 8192
"""A longer integer is written in pieces, since a numeral of about 10,000 digits overflows Coq's stack."""


def evidence(instance: Instance, certificate: Json, *, max_digits: int = _MAX_DIGITS) -> Evidence:
    """Translate a yes. ValueError is raised if the certificate holds nothing that reads as a drawing."""
    drawing = _read(certificate, max_digits)
    rank = ranks(drawing)
    vertices = sequence(_vertex_entries(instance, drawing, rank))
    edges = sequence(_edge_entries(instance, drawing, rank))
    return Evidence("check_drawing_sound", f"Sketch {vertices}\n  {edges}")


def _read(certificate: Json, max_digits: int) -> Drawing:
    try:
        drawing = read_drawing(certificate.get("drawing"), "drawing", max_digits)
    except InputError as error:
        raise ValueError(str(error)) from None
    for edge in drawing.edges:
        for end in (edge.tail, edge.head):
            if end not in drawing.vertices:
                raise ValueError(f"edge {edge} ends at {shown(end)}, which is not a vertex of the drawing")
    return drawing


# The entries of a sketch


def _vertex_entries(instance: Instance, drawing: Drawing, rank: dict[VertexOrEdge, int]) -> Iterator[str]:
    for name in dict.fromkeys([*vertex_numbers(instance), *drawing.vertices]):
        if (point := drawing.vertices.get(name)) is None:
            yield "Unplaced"
        elif point == instance.drawn.vertices.get(name):
            yield f"Stays {rank[name]}"
        else:
            yield f"Placed {rank[name]} {_point(point)}%Q"


def _edge_entries(instance: Instance, drawing: Drawing, rank: dict[VertexOrEdge, int]) -> Iterator[str]:
    # The certificate may list its edges in any order. Drawn edges are matched first and by their curves,
    # so that a missing edge does not take the curve of a drawn edge with the same ends.
    wanted = (*instance.drawn.edges, *instance.missing_edges)
    partner: dict[int, int] = {}
    _match_edges(partner, instance.drawn.edges, instance.drawn, drawing, _curve)
    _match_edges(partner, wanted, instance.drawn, drawing, _ends)

    def entry(index: int, bends: tuple[Point, ...]) -> str:
        if drawing.edges[index].bends == bends:
            return f"Runs {rank[index]}"
        return f"Routed {rank[index]} {sequence(map(_point, drawing.edges[index].bends))}%Q"

    for position, edge in enumerate(wanted):
        yield entry(partner[position], edge.bends) if position in partner else "Unrouted"
    for index in sorted(set(range(len(drawing.edges))) - set(partner.values())):
        yield entry(index, ())


def _match_edges(
    partner: dict[int, int],
    wanted: Sequence[Edge],
    drawn: Drawing,
    drawing: Drawing,
    key: Callable[[Drawing, Edge], Hashable],
) -> None:
    """Give each wanted edge that has no partner yet a free edge of the drawing with the same key, if any."""
    taken = set(partner.values())
    free: dict[Hashable, deque[int]] = defaultdict(deque)
    for index, edge in enumerate(drawing.edges):
        if index not in taken:
            free[key(drawing, edge)].append(index)
    for position, edge in enumerate(wanted):
        if position not in partner and (candidates := free[key(drawn, edge)]):
            partner[position] = candidates.popleft()


def _ends(_: Drawing, edge: Edge) -> Hashable:
    return edge.tail, edge.head


def _curve(drawing: Drawing, edge: Edge) -> Hashable:
    """Identify an edge by its ends and the bends at which it changes direction."""
    line = drawing.polyline(edge)
    return (
        edge.tail,
        edge.head,
        *(b for a, b, c in zip(line, line[1:], line[2:], strict=False) if turn(a, b, c)),
    )


def _point(point: Point) -> str:
    return f"({_rational(point.x, point.w)}, {_rational(point.y, point.w)})"


def _rational(numerator: int, denominator: int) -> str:
    common = gcd(numerator, denominator)
    numerator, denominator = numerator // common, denominator // common
    if max(abs(numerator), denominator) >> _NUMERAL_BITS:
        return f"{_integer(numerator)} # Z.to_pos {_integer(denominator)}"
    return f"{number(numerator)} # {number(denominator)}"


def _integer(value: int) -> str:
    """Write an integer of any length, as a sum of shifted numerals if it is too long for one."""
    if not abs(value) >> _NUMERAL_BITS:
        return number(value)
    high, low = divmod(value, 1 << _NUMERAL_BITS)
    return f"(Z.shiftl {_integer(high)} {_NUMERAL_BITS} + {number(low)})%Z"


# The ranks


class _Segment(NamedTuple):
    low: Point
    high: Point
    edge: int


def ranks(drawing: Drawing) -> dict[VertexOrEdge, int]:
    """Number the vertices and edges from left to right.

    If the drawing is upward planar, then whatever lies left of something else at some height gets the lower
    rank. The sweep of ``Skeleton`` refuses other drawings, but this one ranks them too, so that a false
    drawing can be offered to the kernel.
    """
    line: list[_Segment] = []  # The segments that cross the sweep line, from left to right.
    following: dict[VertexOrEdge | None, VertexOrEdge | None] = {None: None}  # The order, as a linked list.
    for point, vertex, leaving in _sweep_events(drawing):
        start = stop = bisect_left(line, 0, key=lambda segment: turn(segment.low, segment.high, point))
        while stop < len(line) and line[stop].high == point:
            stop += 1
        leaving.sort(key=cmp_to_key(_compare_slopes))
        line[start:stop] = leaving
        if vertex is not None:
            # The vertex and the edges that leave it enter the order just after the edge on their left.
            before = line[start - 1].edge if start else None
            if before not in following:  # In a false drawing, a bend may lie under the tail of its edge.
                before = None
            chain = [before, vertex, *(segment.edge for segment in leaving), following[before]]
            following.update(pairwise(chain))
    rank: dict[VertexOrEdge, int] = {}
    item = following[None]
    while item is not None:
        rank[item] = len(rank)
        item = following[item]
    return rank


def _sweep_events(drawing: Drawing) -> list[tuple[Point, str | None, list[_Segment]]]:
    """List each vertex and bend with its point, its id (None for a bend) and the segments that leave it.

    They come by height, and at one height from right to left. That is because, of two vertices with the same
    edge on their left, the one that enters the order later gets the lower rank.
    """
    leaving: dict[str, list[_Segment]] = {name: [] for name in drawing.vertices}
    nodes: list[tuple[Point, str | None, list[_Segment]]] = []
    nodes += [(point, name, leaving[name]) for name, point in drawing.vertices.items()]
    for index, edge in enumerate(drawing.edges):
        first, *rest = (_Segment(low, high, index) for low, high in pairwise(drawing.polyline(edge)))
        leaving[edge.tail].append(first)
        nodes += [(segment.low, None, [segment]) for segment in rest]
    keys = [(y, -x) for y, x in sweep_keys([point for point, _, _ in nodes])]
    return [nodes[i] for i in sorted(range(len(nodes)), key=keys.__getitem__)]


def _compare_slopes(first: _Segment, second: _Segment) -> int:
    return turn(first.low, first.high, second.high)
