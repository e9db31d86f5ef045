"""Numbers, points and curves, in the spellings that other programs use.

A value may come as text, as parsed JSON or as a Python object. Points are read exactly. The control points
of curves are read as floats, because curves are approximated anyway.
"""

import re
from cmath import isfinite
from collections.abc import Callable, Iterable, Mapping, Sequence
from numbers import Number, Rational, Real
from typing import Any, TypeVar

from upe_ref.diagram.limits import check_size, count_bits, max_digits
from upe_ref.diagram.model import DiagramEdge, Format, Route
from upe_ref.geometry.curves import straight
from upe_ref.geometry.rounding import exact_point, rough_distance, to_complex
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point, Ratio, parse_number

_BARE_POINT = re.compile(r"([+-]?)(?:(\.[0-9]+)|([0-9]+)\.)([eE][+-]?[0-9]+)?")
"""This matches a decimal with no digit on one side of its point, such as ``.5`` or ``5.``."""
_SEPARATOR = re.compile(r"[\s,;()\[\]]+")

_NUMPY = re.compile(r"\b(?:np\.|numpy\.)?(?:array|float\d+|int\d+)(?=\()")
"""This matches the constructors that numpy prints round its numbers."""
_NUMBER = re.compile(r"[+-]?(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++|/\d++)?")

SPLINE_SLACK = 18
"""In going round a vertex, dot's splines swing back by less than this many points: half a rank's distance."""
_ARC_PIECES = 8
"""An elliptic arc in an SVG path becomes this many cubic pieces."""

_SAME = 1e-9
"""An end that is this close to a centre, relative to the edge's length, is taken to be that centre."""

_Point = TypeVar("_Point", Point, complex)

# Words and numbers.


def word(value: object) -> str:
    """Return a value as a keyword, in lower case and without the quotes that pydot leaves on."""
    return "" if value is None else str(value).strip().strip('"').lower()


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def truth(key: str, value: object) -> bool:
    """Read the value of a key as true or false. No value at all is false."""
    if word(value) not in ("true", "yes", "1", "1.0", "false", "no", "0", "0.0", ""):
        raise InputError(f"{key}={shown(value)} is neither true nor false")
    return word(value) in ("true", "yes", "1", "1.0")


def count_numbers(value: object, depth: int = 6) -> int:
    """Count the numbers in a value.

    Text counts only if it holds nothing but numbers, the name of a shape, and the keys x, y and z.
    """
    if isinstance(value, str):
        words = _words(re.sub(r"""^\s*(?i:point|linestring)|["']?\b[xyz]["']?\s*[:=]|[{}]""", " ", value))
        return len(words) if all(map(_NUMBER.fullmatch, words)) else 0
    if isinstance(value, Iterable) and depth:
        parts = value.values() if isinstance(value, Mapping) else value
        return sum(count_numbers(part, depth - 1) for part in parts)
    if hasattr(value, "__geo_interface__"):
        return count_numbers(value.__geo_interface__)
    return int(isinstance(value, Number) and not isinstance(value, bool))


def _is_scalar(value: object) -> bool:
    return isinstance(value, str | Number)


def _words(text: str) -> list[str]:
    """Split a point or a list of points into its numbers.

    Graphviz marks a pinned point with a final ``!``.
    """
    bare = _NUMPY.sub("", text).strip().strip('"').removesuffix("!")
    return [part for part in _SEPARATOR.split(bare) if part]


def parse_coordinate(value: object) -> Ratio:
    """Read one number exactly, under the limits in force.

    >>> parse_coordinate(".5"), parse_coordinate("1.0E3")
    ((5, 10), (1000, 1))
    """
    if isinstance(value, str):
        value = value.strip()
        if found := _BARE_POINT.fullmatch(value):
            value = "{}0{}{}{}".format(*found.groups(""))
    numerator, denominator = parse_number(value, max_digits())
    count_bits(numerator.bit_length() + denominator.bit_length())
    return numerator, denominator


# Points.


def parse_place(x: object, y: object) -> Point | None:
    """Return the point with these coordinates, or None if there is neither."""
    if x in (None, "") and y in (None, ""):
        return None
    if x in (None, "") or y in (None, ""):
        raise InputError("it has only one of x and y")
    return Point.of(parse_coordinate(x), parse_coordinate(y))


def parse_pairs(text: str) -> tuple[Point, ...]:
    """Read points that are written as x, y, x, y, and so on, with any of the usual separators."""
    words = _SEPARATOR.split(text)
    check_size(len(words) // 2, "points in one list")
    numbers = [parse_coordinate(word) for word in words if word]
    if len(numbers) % 2:
        raise InputError(f"{shown(text)} is not made of pairs x,y")
    return tuple(map(Point.of, numbers[::2], numbers[1::2]))


def parse_pair(text: str) -> Point:
    """Read one point, which may end in Graphviz's ``!``."""
    points = parse_pairs(text.strip().removesuffix("!"))
    if len(points) != 1:
        raise InputError(f"the position {shown(text)} is not x,y")
    return points[0]


def parse_position(value: Any) -> tuple[Point | None, object]:
    """Read ``"x,y"``, ``(x, y)`` or ``{"x": x, "y": y}``. Return the point and any third coordinate."""
    if isinstance(value, Mapping):
        if value and "x" not in value and "y" not in value:
            raise InputError(f"a position has the keys x and y, not {shown(next(iter(value)))}")
        return place_of(value.get("x"), value.get("y")), value.get("z")
    if not isinstance(value, Iterable):
        raise InputError(f"a position is (x, y), not {shown(value)}")
    parts = _words(value) if isinstance(value, str) else list(value)
    if len(parts) not in (2, 3):
        raise InputError(f"a position is (x, y), not {shown(value)}")
    return place_of(parts[0], parts[1]), parts[2] if len(parts) == 3 else None


def place_of(x: object, y: object) -> Point | None:
    """Do as ``parse_place`` does, for any Python numbers. The short floats of numpy mean what they print."""
    x, y = (str(v) if isinstance(v, Real) and not isinstance(v, Rational) else v for v in (x, y))
    if any(isinstance(v, Iterable) and not isinstance(v, str) for v in (x, y)):
        raise InputError("a coordinate is one number, not a list")
    return parse_place(x, y)


def parse_points(key: str, value: Any) -> tuple[Point, ...]:
    """Read the value of a key as a list of positions, or as their coordinates in one row."""
    if isinstance(value, str):
        groups = re.findall(r"[(\[]([^()\[\]]+)[)\]]", _NUMPY.sub("", value)) or value.split()
        if not (groups and all(len(_words(group)) == 3 for group in groups)):
            return parse_pairs(" ".join(_words(value)))
        value = groups
    if not isinstance(value, Iterable):
        raise InputError(f"its {key} must be a list of points, not {shown(value)}")
    items = [value] if isinstance(value, Mapping) else list(value)
    check_size(len(items), "points in one list")
    if len(items) % 2 == 0 and all(count_numbers(v) == 1 and _is_scalar(v) for v in items):
        items = list(zip(items[::2], items[1::2], strict=True))
    found = [parse_position(item)[0] for item in items]
    if None in found:
        raise InputError(f"its {key} must be a list of points")
    return tuple(filter(None, found))


# Curves. A file may list the points of an edge from either end, and with or without the two centres.


def spline_points(pos: str) -> list[complex]:
    """Return the control points in an edge's ``pos``, continued in a straight line to the tips of its arrows.

    >>> spline_points("e,0,9 0,0 0,1 0,2 0,3")
    [0j, 1j, 2j, 3j, 3j, 9j, 9j]
    """
    return _spline(pos, _float_point)


def exact_curve(edge: DiagramEdge, tail: Point | None) -> tuple[Point, ...]:
    """Return the control points of an edge exactly. A spline of Graphviz has all the digits of its file."""
    floats = tuple(map(exact_point, edge.route.curve))
    text = edge.style.attributes.get("pos") if edge.style.format is Format.DOT else None
    try:
        written = tuple(_spline(str(text).replace("\\\n", ""), parse_pair))
    except InputError:
        return floats
    # The reader may have reversed the curve. If both ways give the same floats, the nearer end comes first.
    ways = [way for way in (written, written[::-1]) if tuple(map(to_complex, way)) == edge.route.curve]
    return min(ways, key=lambda way: rough_distance(way[0], tail or way[0]), default=floats)


def _spline(pos: str, parse: Callable[[str], _Point]) -> list[_Point]:
    if ";" in pos.strip().rstrip(";"):
        raise InputError("it is merged with other edges; lay the graph out without concentrate=true")
    check_size(pos.count(","), "points in one list")
    curve: list[_Point] = []
    tips: dict[str, _Point] = {}
    for entry in re.sub(r" ?, ?", ",", " ".join(pos.split())).replace(";", " ").split():
        is_tip = entry[:2] in ("s,", "e,")
        try:
            point = parse(entry[2:] if is_tip else entry)
        except ValueError:
            raise InputError(f"its pos holds {shown(entry)}, which is not x,y") from None
        if isinstance(point, complex) and not isfinite(point):
            raise InputError(f"its pos holds {shown(entry)}, which is not finite")
        if is_tip:
            tips[entry[0]] = point
        else:
            curve.append(point)
    if len(curve) % 3 != 1 or len(curve) < 4:
        raise InputError(f"its pos has {len(curve)} points, but a spline has 4, 7, 10, ...")
    if "s" in tips:
        curve[:0] = [tips["s"], tips["s"], curve[0]]
    if "e" in tips:
        curve += [curve[-1], tips["e"], tips["e"]]
    return curve


def _float_point(pair: str) -> complex:
    x, y = map(float, pair.split(","))
    return complex(x, y)


def svg_route(path: object, tail: Point, head: Point, y_down: bool) -> Route:
    """Read an SVG path as the route of an edge between two centres."""
    from svg.path import Arc, Close, Line, Move, parse_path

    check_size(len(str(path)), "characters in one path")
    try:
        first, *pieces = parse_path(str(path))
        curve = [first.end]
        for piece in pieces:
            if isinstance(piece, Move) and piece.end != curve[-1]:
                raise InputError(f"its path has a gap at ({piece.end.real:g}, {piece.end.imag:g})")
            if isinstance(piece, Line | Close):
                curve += straight(piece.start, piece.end)
            elif not isinstance(piece, Move):
                count = _ARC_PIECES if isinstance(piece, Arc) else 1
                samples = [piece.point(step / (3 * count)) for step in range(3 * count)] + [piece.end]
                for start in range(0, 3 * count, 3):
                    curve += _cubic_through(*samples[start : start + 4])
    except (ValueError, IndexError, TypeError, ArithmeticError, AssertionError):
        raise InputError(f"{shown(path)} is not an SVG path") from None
    if not isinstance(first, Move) or len(curve) < 4 or not all(map(isfinite, curve)):
        raise InputError(f"{shown(path)} is not an SVG path from one point to another")
    curve = [point.conjugate() for point in curve] if y_down else curve
    if all(isinstance(piece, Line | Close | Move) for piece in pieces):
        return full_polyline([exact_point(point) for point in curve[::3]], tail, head)
    return full_curve(curve, tail, head)


def _cubic_through(a: complex, b: complex, c: complex, d: complex) -> tuple[complex, complex, complex]:
    """Return the last three control points of the cubic piece that passes these points at equal steps."""
    return (18 * b - 5 * a - 9 * c + 2 * d) / 6, (2 * a - 9 * b + 18 * c - 5 * d) / 6, d


def full_polyline(points: Sequence[Point], tail: Point, head: Point) -> Route:
    """Return the route along a polyline whose first and last points are where the edge visibly ends."""
    if runs_backward(to_complex(points[0]), to_complex(points[-1]), to_complex(tail), to_complex(head)):
        points = points[::-1]
    at_tail, at_head = _clipped(to_complex(points[0]), to_complex(points[-1]), tail, head)
    return Route(tuple(points[not at_tail : len(points) - (not at_head)]), clipped=(at_tail, at_head))


def full_curve(curve: Sequence[complex], tail: Point, head: Point) -> Route:
    """Do as ``full_polyline`` does, for the control points of a curve."""
    if runs_backward(curve[0], curve[-1], to_complex(tail), to_complex(head)):
        curve = curve[::-1]
    return Route(curve=tuple(curve), clipped=_clipped(curve[0], curve[-1], tail, head))


def runs_backward(first: complex, last: complex, start: complex, end: complex) -> bool:
    """Tell whether a line with these first and last points runs from ``end`` to ``start``."""
    return abs(first - end) + abs(last - start) < abs(first - start) + abs(last - end)


def _clipped(first: complex, last: complex, tail: Point, head: Point) -> tuple[bool, bool]:
    start, end = to_complex(tail), to_complex(head)
    return abs(first - start) > _SAME * abs(end - start), abs(last - end) > _SAME * abs(end - start)
