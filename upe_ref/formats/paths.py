"""Curves written as text: SVG paths, and the splines in Graphviz's ``pos``."""

import re
from cmath import isfinite

from upe_ref.formats.diagram.parts import Route
from upe_ref.formats.diagram.sizes import check_size
from upe_ref.formats.ends import full_curve, full_polyline
from upe_ref.geometry.curves import straight
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point, parse_point

SPLINE_SLACK = 18
"""Half of dot's distance between ranks, in points. Its splines swing back by less in going round a vertex."""

_ARC_PIECES = 8


def spline_points(pos: str) -> list[complex]:
    """The control points of an edge's ``pos``, continued in a straight line to the tips of the arrows."""
    if ";" in pos.strip().rstrip(";"):
        raise InputError("it is merged with other edges; lay the graph out without concentrate=true")
    check_size(pos.count(","), "points in one list")
    curve, tips = [], {}
    for word in re.sub(r" ?, ?", ",", " ".join(pos.split())).replace(";", " ").split():
        tip, _, pair = word.partition(",") if word[:2] in ("s,", "e,") else ("", "", word)
        try:
            x, y = map(float, pair.split(","))
        except ValueError:
            raise InputError(f"its pos holds {shown(word)}, which is not x,y") from None
        if not isfinite(complex(x, y)):
            raise InputError(f"its pos holds {shown(word)}, which is not finite")
        if tip:
            tips[tip] = complex(x, y)
        else:
            curve.append(complex(x, y))
    if len(curve) % 3 != 1 or len(curve) < 4:
        raise InputError(f"its pos has {len(curve)} points, but a spline has 4, 7, 10, ...")
    before = straight(curve[0], tips["s"])[::-1] if "s" in tips else ()
    return [*before, *curve, *(straight(curve[-1], tips["e"]) if "e" in tips else ())]


def svg_route(path: object, tail: Point, head: Point, y_down: bool) -> Route:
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
    curve = [spot.conjugate() for spot in curve] if y_down else curve
    if all(isinstance(piece, Line | Close | Move) for piece in pieces):
        return full_polyline([parse_point((spot.real, spot.imag)) for spot in curve[::3]], tail, head)
    return full_curve(curve, tail, head)


def _cubic_through(a: complex, b: complex, c: complex, d: complex) -> tuple[complex, complex, complex]:
    """The last three control points of the cubic that passes these points at equal steps."""
    return (18 * b - 5 * a - 9 * c + 2 * d) / 6, (2 * a - 9 * b + 18 * c - 5 * d) / 6, d
