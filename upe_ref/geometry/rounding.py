"""Scaling an exact drawing, and rounding it to decimals without spoiling it.

Most file formats hold decimals, and our drawings have rational coordinates. The upward planar drawings of a
graph form an open set, so a valid drawing stays valid when it is rounded finely enough. ``round_validly``
finds such a rounding by trial, at the cost of one exact sweep for each try.
"""

from collections.abc import Callable, Collection
from decimal import Context, Decimal
from itertools import pairwise
from math import gcd, lcm
from statistics import median_low

from upe_ref.model.drawing import Drawing, DrawingError
from upe_ref.model.numbers import Point, parse_point
from upe_ref.model.skeleton import Skeleton

_ROUGH = Context(prec=12, Emax=10**9, Emin=-(10**9))
"""Lengths only choose a scale, so twelve digits are enough. Their exponents may be of any size."""
_LONGEST_FACTOR = 1000
"""A factor may have this many digits. Every old coordinate becomes about as long as the factor."""


def map_points(drawing: Drawing, move: Callable[[Point], Point]) -> Drawing:
    """Return the drawing with a function applied to each of its vertices and bends."""
    vertices = {name: move(point) for name, point in drawing.vertices.items()}
    return Drawing(
        vertices, tuple(edge._replace(bends=tuple(map(move, edge.bends))) for edge in drawing.edges)
    )


def all_points(drawing: Drawing) -> list[Point]:
    """Return the vertices and the bends of a drawing."""
    return [*drawing.vertices.values(), *(bend for edge in drawing.edges for bend in edge.bends)]


def scaled(point: Point, factor: Decimal) -> Point:
    times, over = factor.as_integer_ratio()
    return Point.reduced(point.x * times, point.y * times, point.w * over)


def awkward_part(denominator: int) -> int:
    """Return a denominator without its factors two and five. The result is 1 for that of a decimal."""
    return denominator // gcd(denominator, pow(10, denominator.bit_length(), denominator))


def decimal_factor(drawing: Drawing, wanted: Decimal, digits: int) -> Decimal:
    """Return a factor near the wanted one that makes every coordinate of the drawing a decimal.

    The wanted factor itself is returned if any such factor would be too long.
    """
    common, most = 1, 10**_LONGEST_FACTOR
    for denominator in {point.w for point in all_points(drawing)}:
        if (common := lcm(common, awkward_part(denominator))) > most:
            return wanted
    share = Context(prec=digits).divide(wanted, common)
    return wanted if common == 1 else Context(prec=_LONGEST_FACTOR + digits + 1).multiply(share, common)


def rough_distance(a: Point, b: Point) -> Decimal:
    """Return the distance of two points to twelve digits, however large their coordinates are."""
    across, along = a.x * b.w - b.x * a.w, a.y * b.w - b.y * a.w
    return _ROUGH.divide(_ROUGH.sqrt(across * across + along * along), a.w * b.w)


def typical_length(drawing: Drawing) -> Decimal | None:
    """Return the median distance between the ends of an edge or, with no edges, of successive vertices."""
    places = list(drawing.vertices.values())
    pairs = [(drawing.vertices[edge.tail], drawing.vertices[edge.head]) for edge in drawing.edges]
    pairs = pairs or list(pairwise(places))
    return median_low(rough_distance(*pair) for pair in pairs) if pairs else None


def round_validly(drawing: Drawing, kept: Collection[Point]) -> tuple[Drawing, int | None]:
    """Round an upward planar drawing to as many decimal places as it needs to stay upward planar.

    The result is the rounded drawing and the number of places, which is None if no point had to move. A
    coordinate of a ``kept`` point that is a decimal already keeps all its places.
    """
    places = 2
    while True:
        unit = 10**places
        moves = {
            point: Point.of(*(_rounded(value, point.w, unit, point in kept) for value in point[:2]))
            for point in all_points(drawing)
        }
        if all(point == moved for point, moved in moves.items()):
            return drawing, None
        rounded = map_points(drawing, moves.__getitem__)
        try:
            Skeleton(rounded)
        except DrawingError:
            places += max(1, places // 2)
        else:
            return rounded, places


def decimal(value: int, over: int) -> str:
    """Write a ratio that is a decimal, exactly.

    >>> decimal(-5, 8)
    '-0.625'
    """
    places = over.bit_length()
    digits = str(Decimal(abs(value) * 10**places // over)).zfill(places + 1)
    return "-" * (value < 0) + f"{digits[:-places]}.{digits[-places:]}".rstrip("0").rstrip(".")


def decimal_pair(point: Point, separator: str = ",") -> str:
    """Write a point whose coordinates are decimals, exactly."""
    return f"{decimal(point.x, point.w)}{separator}{decimal(point.y, point.w)}"


def _rounded(value: int, over: int, unit: int, keep: bool) -> tuple[int, int]:
    if keep and value * pow(10, over.bit_length(), over) % over == 0:
        return value, over
    return (2 * value * unit + over) // (2 * over), unit


def is_decimal(point: Point) -> bool:
    """Tell whether both coordinates can be written with finitely many decimal places."""
    return awkward_part(point.w) == 1


def exact_point(point: complex, places: int | None = None) -> Point:
    """Return the exact point that a point in floats prints as, with so many decimal places if that is given.

    >>> decimal_pair(exact_point(0.1 + 2.71828j, 2))
    '0.1,2.72'
    """
    parts = point.real, point.imag
    if places is None:
        return parse_point(parts)
    return Point.of(*(Decimal(f"{part:.{places}f}").as_integer_ratio() for part in parts))


def to_complex(point: Point) -> complex:
    """Return an exact point in floats, for heuristics and for display."""
    return complex(point.x / point.w, point.y / point.w)
