"""Exact predicates on points in homogeneous integer coordinates (Lemma 1).

The point (x, y, w) stands for (x/w, y/w), and w is positive. Points are kept in lowest terms, so equal points
are equal tuples. The line (a, b, c) holds the points with ax + by + cw = 0. No predicate divides: each is its
rational meaning times a product of positive weights, and so has the same sign.
"""

from math import gcd

Point = tuple[int, int, int]
Line = tuple[int, int, int]


def point_at(x: tuple[int, int], y: tuple[int, int]) -> Point:
    """Return the point with these coordinates, each given as a numerator and a positive denominator."""
    across, up, weight = x[0] * y[1], y[0] * x[1], x[1] * y[1]
    common = gcd(weight, across, up)
    return across // common, up // common, weight // common


def line_through(start: Point, end: Point) -> Line:
    """Return the directed line from one point to another, which is their cross product."""
    (x, y, w), (end_x, end_y, end_w) = start, end
    return y * end_w - w * end_y, w * end_x - x * end_w, x * end_y - y * end_x


def side(line: Line, point: Point) -> int:
    """Return a positive number if the point is left of the line, a negative one if right, and 0 if on it.

    >>> side(line_through((0, 0, 1), (0, 1, 1)), (-1, 5, 1))
    1
    """
    return line[0] * point[0] + line[1] * point[1] + line[2] * point[2]


def rise(start: Point, end: Point) -> int:
    """Return a positive number if the end is above the start, a negative one if below, and 0 if level."""
    return end[1] * start[2] - start[1] * end[2]


def compare(first: Point, second: Point) -> int:
    """Compare by height and then from left to right.

    The result is negative if the first point comes first.
    """
    return rise(second, first) or first[0] * second[2] - second[0] * first[2]


def separates(line: Line, first: Point, second: Point) -> bool:
    """Say whether two points lie strictly on opposite sides of a line."""
    one, other = side(line, first), side(line, second)
    return one < 0 < other or other < 0 < one


def straightened(points: tuple[Point, ...]) -> tuple[Point, ...]:
    """Return a strictly rising polyline without the bends that do not change its direction."""
    triples = zip(points, points[1:], points[2:], strict=False)
    turns = [bend for before, bend, after in triples if side(line_through(before, after), bend)]
    return (points[0], *turns, points[-1])
