"""A yes certificate as evidence for ``check_drawing`` in Drawings.v.

The entries follow the instance, and what the certificate has beyond it comes last. A point or a list of
bends is left out only if it is exactly the instance's. Whether the drawing is true is for Coq to say.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from math import gcd

from checker import Limits
from upe_ref.coq.ranking import Shape, ranks
from upe_ref.coq.terms import Evidence, number, sequence, vertex_numbers
from upe_ref.model.drawing import Drawing, Edge, Json
from upe_ref.model.errors import InputError, shown
from upe_ref.model.instance import Instance, read_drawing
from upe_ref.model.numbers import Point, turn

_MAX_DIGITS = Limits().max_digits
_NUMERAL_BITS = 8192


def evidence(instance: Instance, certificate: Json, *, max_digits: int = _MAX_DIGITS) -> Evidence:
    """Raises ValueError if the certificate holds nothing that reads as a drawing."""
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


def _vertex_entries(instance: Instance, drawing: Drawing, rank: dict[Shape, int]) -> Iterator[str]:
    for name in dict.fromkeys([*vertex_numbers(instance), *drawing.vertices]):
        if (point := drawing.vertices.get(name)) is None:
            yield "Unplaced"
        elif point == instance.drawn.vertices.get(name):
            yield f"Stays {rank[name]}"
        else:
            yield f"Placed {rank[name]} {_point(point)}%Q"


def _edge_entries(instance: Instance, drawing: Drawing, rank: dict[Shape, int]) -> Iterator[str]:
    wanted = (*instance.drawn.edges, *instance.missing_edges)
    partner: dict[int, int] = {}
    _pair(partner, instance.drawn.edges, instance.drawn, drawing, _curve)
    _pair(partner, wanted, instance.drawn, drawing, _ends)

    def entry(index: int, bends: tuple[Point, ...]) -> str:
        if drawing.edges[index].bends == bends:
            return f"Runs {rank[index]}"
        return f"Routed {rank[index]} {sequence(map(_point, drawing.edges[index].bends))}%Q"

    for position, edge in enumerate(wanted):
        yield entry(partner[position], edge.bends) if position in partner else "Unrouted"
    for index in sorted(set(range(len(drawing.edges))) - set(partner.values())):
        yield entry(index, ())


def _pair(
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
    """The ends and the bends that change direction, which tell parallel edges apart."""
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
    """A sum of shorter numerals, since one of about 10,000 digits overflows Coq's stack."""
    if not abs(value) >> _NUMERAL_BITS:
        return number(value)
    high, low = divmod(value, 1 << _NUMERAL_BITS)
    return f"(Z.shiftl {_integer(high)} {_NUMERAL_BITS} + {number(low)})%Z"
