"""Ipe's matrices and path operators, as the chapter "The Ipe file format" of its manual defines them.

A path is a list of *subpaths*, and a subpath is a chain of *pieces*, each straight or a cubic Bezier curve.
The corners of straight pieces are exact. Curves are in floats, as they are in every diagram.
"""

from cmath import phase, rect
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import ceil, gcd, hypot, lcm, pi, sqrt, tan, tau
from typing import NamedTuple

from upe_ref.diagram.coordinates import parse_coordinate
from upe_ref.diagram.limits import check_size, count_bits
from upe_ref.geometry.rounding import exact_point, to_complex
from upe_ref.model.errors import InputError, shown
from upe_ref.model.notes import counted
from upe_ref.model.numbers import Point, Ratio

_FARTHEST = 10**7
"""No point may be further than this from the origin. Beyond it, floats could not tell what touches a mark."""
_ARC_STEP = pi / 8
"""One cubic piece stands for at most this angle of an arc, and is then off by under 1e-7 of the radius."""
_FLATNESS, _MOST_STEPS = 0.02, 256
"""A curve is sampled to within this many points, unless one piece would need more steps than this."""


class Matrix(NamedTuple):
    """The exact map from (x, y) to ((a x + c y + s) / w, (b x + d y + t) / w).

    >>> Matrix.parse("2 0 0 2 0.1 0").after(Matrix.parse("1 0 0 1 0.1 0")).apply(Point(0, 1)).to_json()
    ['3/10', 2]
    """

    a: int = 1
    b: int = 0
    c: int = 0
    d: int = 1
    s: int = 0
    t: int = 0
    w: int = 1

    @staticmethod
    def of(entries: Sequence[Ratio]) -> "Matrix":
        w = lcm(*(over for _, over in entries))
        return Matrix._make([*(value * (w // over) for value, over in entries), w])

    @staticmethod
    def parse(text: str | None) -> "Matrix":
        return Matrix() if text is None else Matrix.of(numbers(text, 6, "matrix"))

    def after(self, first: "Matrix") -> "Matrix":
        """Return the map that applies another one first, and then this one."""
        a, b, c, d, s, t, w = self
        entries = [
            *(a * first.a + c * first.b, b * first.a + d * first.b),
            *(a * first.c + c * first.d, b * first.c + d * first.d),
            *(a * first.s + c * first.t + s * first.w, b * first.s + d * first.t + t * first.w),
            w * first.w,
        ]
        common = gcd(*entries)
        count_bits(max(entries, key=abs).bit_length() - common.bit_length())
        return Matrix._make(entry // common for entry in entries)

    def apply(self, point: Point) -> Point:
        x, y, w = point
        image = Point.reduced(
            self.a * x + self.c * y + self.s * w, self.b * x + self.d * y + self.t * w, self.w * w
        )
        if max(abs(image.x), abs(image.y)) > _FARTHEST * image.w:
            raise InputError(f"it reaches {image}, which is far outside any page")
        return image

    def linear(self, vector: complex) -> complex:
        """Apply the map without its shift, in floats."""
        a, b, c, d = (entry / self.w for entry in self[:4])
        return complex(a, b) * vector.real + complex(c, d) * vector.imag

    def limited(self, transformations: str | None) -> "Matrix":
        """Return what is left of the map for an object that allows only translations, or rigid motions."""
        if transformations not in ("translations", "rigid"):
            return self
        along = self.linear(1) if transformations == "rigid" else 1
        x, y, w = exact_point(along / abs(along) if along else 1, 12)
        return Matrix.of([(x, w), (y, w), (-y, w), (x, w), (self.s, self.w), (self.t, self.w)])


def numbers(text: str, count: int, name: str) -> list[Ratio]:
    """Read the value of an attribute that holds so many numbers."""
    if len(words := text.split()) != count:
        raise InputError(f"its {name} is {shown(text)}, which is not {counted(count, 'number')}")
    return [parse_coordinate(word) for word in words]


def at(point: complex) -> str:
    """Write a place on the page with the six digits that Ipe shows.

    >>> at(64 + 100.123456j)
    '(64, 100.123)'
    """
    return f"({round(point.real, 3) + 0:g}, {round(point.imag, 3) + 0:g})"


class Piece(NamedTuple):
    """A straight piece or, if it has two inner control points, a cubic one."""

    start: Point
    end: Point
    controls: tuple[complex, ...] = ()
    corners: tuple[bool, bool] = (True, True)
    """These say whether the author placed the start and the end. A joint inside a spline is no corner."""

    def reversed(self) -> "Piece":
        return Piece(self.end, self.start, self.controls[::-1], self.corners[::-1])

    def cubic(self) -> list[complex]:
        """Return four control points. Those of a straight piece run through it at an even speed."""
        start, end = to_complex(self.start), to_complex(self.end)
        return [start, *(self.controls or ((2 * start + end) / 3, (start + 2 * end) / 3)), end]

    def samples(self) -> list[complex]:
        """Return points of the piece at equal steps of its parameter, from its start to its end."""
        a, b, c, d = self.cubic()
        bend = max(abs(a - 2 * b + c), abs(b - 2 * c + d))
        steps = min(ceil(sqrt(0.75 * bend / _FLATNESS)), _MOST_STEPS)
        inner = (step / steps for step in range(1, steps))
        return [a, *((1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d for t in inner), d]


class Subpath(NamedTuple):
    pieces: list[Piece]
    closed: bool = False

    def outline(self) -> list[complex]:
        """Return a polyline that follows the subpath closely."""
        return [to_complex(self.pieces[0].start), *(p for piece in self.pieces for p in piece.samples()[1:])]


_ARGUMENTS = {"m": (2, 2), "l": (2, 2), "h": (0, 0), "e": (6, 6), "a": (8, 8), "u": (6, None), "C": (3, None)}
_ARGUMENTS |= dict.fromkeys("cqsL", (2, None))
"""Each operator takes at least and at most so many numbers. With no upper bound, they come in pairs."""


def parse_path(text: str, matrix: Matrix) -> list[Subpath]:
    """Read path operators, and put the result on the page with the matrix.

    >>> [triangle] = parse_path("0 0 m 4 0 l 0 3 l h", Matrix())
    >>> triangle.outline(), triangle.closed
    ([0j, (4+0j), 3j, 0j], True)
    """
    subpaths: list[Subpath] = []
    here: Point | None = None  # This is the end of the open subpath, before the matrix is applied.
    for operator, values, star in _operations(text):
        points = [Point.of(x, y) for x, y in zip(values[::2], values[1::2], strict=False)]
        if operator == "m":
            subpaths.append(Subpath([]))
        elif operator == "e":
            subpaths.append(Subpath(_smooth(_arc(matrix.after(Matrix.of(values)), 0, tau)), True))
        elif operator == "u":
            loop = [to_complex(matrix.apply(point)) for point in points]
            subpaths.append(Subpath(_smooth(_uniform_spline(loop + loop[:3])), True))
        elif here is None:
            raise InputError(f"the operator {shown(operator)} comes before an 'm' has begun a subpath")
        elif operator == "h":
            pieces = subpaths.pop().pieces
            closing = [Piece(pieces[-1].end, pieces[0].start)] if pieces else []
            subpaths.append(Subpath(pieces + closing, True))
        elif operator == "l":
            subpaths[-1].pieces.append(Piece(matrix.apply(here), matrix.apply(points[0])))
        else:
            if operator == "a":
                curve = _arc_to(Matrix.of(values[:6]), here, points[-1], matrix)
            else:
                controls = [to_complex(matrix.apply(point)) for point in (here, *points)]
                curve = _spline(operator, controls, values[-1], star)
            ends = matrix.apply(here), matrix.apply(points[-1])
            subpaths[-1].pieces.extend(_between(ends, curve, has_corners=operator == "C"))
        here = None if operator in "heu" else points[-1]
    return [subpath for subpath in subpaths if subpath.pieces]


def _operations(text: str) -> Iterator[tuple[str, list[Ratio], int | None]]:
    """Yield each operator with the numbers before it, and the number of points before any ``*``."""
    words = text.split()
    check_size(len(words) // 2, "points in one path")
    values: list[Ratio] = []
    star = None
    for word in words:
        if word == "*":
            star = len(values) // 2
        elif word in _ARGUMENTS:
            least, most = _ARGUMENTS[word]
            if len(values) < least or (len(values) - least) % 2 or (most is not None and len(values) > most):
                raise InputError(f"the operator {shown(word)} cannot take {len(values)} numbers")
            yield word, values, star
            values, star = [], None
        elif word.isalpha():
            raise InputError(f"{shown(word)} is not one of Ipe's path operators")
        else:
            values.append(parse_coordinate(word))
    if values:
        raise InputError("it ends in numbers with no operator after them")


# Curves. Each function returns the 3n + 1 control points of n cubic pieces.


def _spline(operator: str, points: list[complex], last: Ratio, star: int | None) -> list[complex]:
    """Return a spline of any kind. ``last`` is the operator's last number, which is the tension for C."""
    if len(points) == 2:
        return [points[0], *points, points[1]]
    if operator == "s":
        return _uniform_spline([points[0]] * 2 + points + [points[-1]] * 2)
    if operator == "C":
        return _cardinal_spline(points, last[0] / last[1])
    if operator != "L":
        return _clamped_spline(points)
    # Ipe writes the Bezier form of a clothoid before the star, without its last point.
    if star is None or star % 3 != 2:
        raise InputError("a clothoid lacks the curve that Ipe computes for it; open and save the file in Ipe")
    return [*points[: star + 1], points[-1]]


def _clamped_spline(points: list[complex]) -> list[complex]:
    """Return the B-spline that starts and ends at its outer control points. Three of them give a parabola."""
    if len(points) == 3:
        return [points[0], (points[0] + 2 * points[1]) / 3, (2 * points[1] + points[2]) / 3, points[2]]
    count = len(points) - 3
    return _b_spline(points, [0, 0, *range(count + 1), count, count])


def _uniform_spline(points: list[complex]) -> list[complex]:
    return _b_spline(points, range(len(points) + 2))


def _b_spline(points: list[complex], knots: Sequence[int]) -> list[complex]:
    """Return a cubic B-spline, by Boehm's insertion of knots.

    Piece i runs from knot i + 2 to knot i + 3. Its inner control points divide the side from point i + 1 to
    point i + 2 of the control polygon, and a joint divides the line between the inner points beside it.
    """

    def on_side(side: int, knot: int) -> complex:
        share = (knot - knots[side]) / (knots[side + 3] - knots[side])
        return points[side] + share * (points[side + 1] - points[side])

    def joint(piece: int) -> complex:
        before, knot, after = knots[piece + 1 : piece + 4]
        left, right = on_side(piece, knot), on_side(piece + 1, knot)
        return left + (knot - before) / (after - before) * (right - left)

    curve = [joint(0)]
    for piece in range(len(points) - 3):
        curve += [
            on_side(piece + 1, knots[piece + 2]),
            on_side(piece + 1, knots[piece + 3]),
            joint(piece + 1),
        ]
    return curve


def _cardinal_spline(points: list[complex], tension: float) -> list[complex]:
    """Return the spline through the points whose tangent at each is parallel to its neighbours' line."""
    padded = [points[0], *points, points[-1]]
    handles = [tension * (after - before) / 3 for before, after in zip(padded, padded[2:], strict=False)]
    curve = [points[0]]
    for (start, out), (end, back) in pairwise(zip(points, handles, strict=True)):
        curve += [start + out, end - back, end]
    return curve


def _arc_to(ellipse: Matrix, start: Point, end: Point, matrix: Matrix) -> list[complex]:
    """Return an arc of the image of the unit circle. On that circle, it runs anticlockwise."""
    a, b, c, d, s, t, w = ellipse
    if not (determinant := a * d - b * c):
        raise InputError("an arc lies on an ellipse with no area")

    def angle(point: Point) -> float:
        x, y = point.x * w - s * point.w, point.y * w - t * point.w
        return phase(to_complex(Point.reduced(d * x - c * y, a * y - b * x, determinant * point.w)))

    return _arc(matrix.after(ellipse), angle(start), (angle(end) - angle(start)) % tau or tau)


def _arc(ellipse: Matrix, first: float, sweep: float) -> list[complex]:
    count = ceil(sweep / _ARC_STEP)
    handle = 4j / 3 * tan(sweep / count / 4)
    curve = [rect(1, first)]
    for step in range(1, count + 1):
        end = rect(1, first + sweep * step / count)
        curve += [curve[-1] * (1 + handle), end * (1 - handle), end]
    centre = to_complex(ellipse.apply(Point(0, 0)))
    if hypot(*ellipse[:4]) > _FARTHEST * ellipse.w:
        raise InputError("an ellipse reaches far outside any page")
    return [centre + ellipse.linear(point) for point in curve]


def _between(ends: tuple[Point, Point], curve: list[complex], has_corners: bool = False) -> list[Piece]:
    """Cut a curve into pieces, and give it exact ends."""
    joints = [ends[0], *(exact_point(joint, 9) for joint in curve[3:-1:3]), ends[1]]
    last = len(joints) - 2
    return [
        Piece(
            start, end, tuple(curve[3 * i + 1 : 3 * i + 3]), (has_corners or not i, has_corners or i == last)
        )
        for i, (start, end) in enumerate(pairwise(joints))
    ]


def _smooth(loop: list[complex]) -> list[Piece]:
    """Cut a closed curve that has no corner into pieces."""
    start = exact_point(loop[0], 9)
    return [piece._replace(corners=(False, False)) for piece in _between((start, start), loop)]
