"""Decimal coordinates for a drawing that has rational ones, with as many places as it takes to stay valid.

The upward planar drawings of a graph form an open set, so enough places exist. Each try is one exact sweep.
"""

from collections.abc import Callable, Collection
from decimal import Context, Decimal
from itertools import pairwise
from math import gcd, lcm
from statistics import median_low

from upe_ref.model.drawing import Drawing, DrawingError
from upe_ref.model.numbers import Point
from upe_ref.model.skeleton import Skeleton

_ROUGH = Context(prec=12, Emax=10**9, Emin=-(10**9))
_LONGEST_FACTOR = 1000
"""In digits. Every old coordinate becomes about as long as the factor."""


def mapped(drawing: Drawing, move: Callable[[Point], Point]) -> Drawing:
    vertices = {name: move(point) for name, point in drawing.vertices.items()}
    return Drawing(
        vertices, tuple(edge._replace(bends=tuple(map(move, edge.bends))) for edge in drawing.edges)
    )


def points(drawing: Drawing) -> list[Point]:
    return [*drawing.vertices.values(), *(bend for edge in drawing.edges for bend in edge.bends)]


def scaled(point: Point, factor: Decimal) -> Point:
    times, over = factor.as_integer_ratio()
    return Point.reduced(point.x * times, point.y * times, point.w * over)


def awkward_part(denominator: int) -> int:
    """What is left of it without its twos and fives."""
    return denominator // gcd(denominator, pow(10, denominator.bit_length(), denominator))


def decimal_factor(drawing: Drawing, wanted: Decimal, digits: int) -> Decimal:
    """A factor near the wanted one that makes every coordinate a decimal, unless that would be too long."""
    common, most = 1, 10**_LONGEST_FACTOR
    for denominator in {point.w for point in points(drawing)}:
        if (common := lcm(common, awkward_part(denominator))) > most:
            return wanted
    share = Context(prec=digits).divide(wanted, common)
    return wanted if common == 1 else Context(prec=_LONGEST_FACTOR + digits + 1).multiply(share, common)


def distance(a: Point, b: Point) -> Decimal:
    """Roughly, but for coordinates of any size."""
    across, along = a.x * b.w - b.x * a.w, a.y * b.w - b.y * a.w
    return _ROUGH.divide(_ROUGH.sqrt(across * across + along * along), a.w * b.w)


def typical_length(drawing: Drawing) -> Decimal | None:
    """The median distance between the ends of an edge or, with no edges, between successive vertices."""
    places = list(drawing.vertices.values())
    pairs = [(drawing.vertices[edge.tail], drawing.vertices[edge.head]) for edge in drawing.edges]
    pairs = pairs or list(pairwise(places))
    return median_low(distance(*pair) for pair in pairs) if pairs else None


def round_validly(drawing: Drawing, kept: Collection[Point]) -> tuple[Drawing, int | None]:
    """The drawing in decimals, still upward planar, and their number if any point had to move.

    A coordinate of a ``kept`` point that is a decimal already keeps all its places.
    """
    places = 2
    while True:
        unit = 10**places
        moves = {
            point: Point.of(*(_rounded(value, point.w, unit, point in kept) for value in point[:2]))
            for point in points(drawing)
        }
        if all(point == moved for point, moved in moves.items()):
            return drawing, None
        rounded = mapped(drawing, moves.__getitem__)
        try:
            Skeleton(rounded)
        except DrawingError:
            places += max(1, places // 2)
        else:
            return rounded, places


def decimal(value: int, over: int) -> str:
    """The exact text of a ratio that is a decimal."""
    places = over.bit_length()
    digits = str(Decimal(abs(value) * 10**places // over)).zfill(places + 1)
    return "-" * (value < 0) + f"{digits[:-places]}.{digits[-places:]}".rstrip("0").rstrip(".")


def pair(point: Point, separator: str = ",") -> str:
    return f"{decimal(point.x, point.w)}{separator}{decimal(point.y, point.w)}"


def _rounded(value: int, over: int, unit: int, keep: bool) -> tuple[int, int]:
    if keep and value * pow(10, over.bit_length(), over) % over == 0:
        return value, over
    return (2 * value * unit + over) // (2 * over), unit
