"""How lines lie to boxes and to each other. These run in the innermost loop of the search."""

from itertools import pairwise
from math import hypot, inf, sqrt
from typing import NamedTuple

from upe_ref.geometry.shapes import XY, Outline
from upe_ref.layout.spots import Line, Spot


def reach(box: Spot, inner: XY, ux: float, uy: float) -> float:
    """How far the border is from a point inside, in a direction of length 1."""
    x, y = inner[0] - box.x, inner[1] - box.y
    wide, tall = box.wide, box.tall
    if not box.outline and box.shape is Outline.RECTANGLE:
        across = (wide - (x if ux > 0 else -x)) / abs(ux) if ux else inf
        return min(across, (tall - (y if uy > 0 else -y)) / abs(uy) if uy else across, 2 * (wide + tall))
    if not box.outline and box.shape is Outline.ELLIPSE:
        x, y, ux, uy = x / wide, y / tall, ux / wide, uy / tall
        square, mixed = ux * ux + uy * uy + 1e-30, x * ux + y * uy
        return (sqrt(max(mixed * mixed + square * (1 - x * x - y * y), 0)) - mixed) / square
    corners = box.outline or ((wide, 0), (0, tall), (-wide, 0), (0, -tall))
    farthest = 0.0
    for (ax, ay), (bx, by) in pairwise((*corners, corners[0])):
        left, right = (ax - x) * uy - (ay - y) * ux, (bx - x) * uy - (by - y) * ux
        if left * right <= 0 and left != right:
            share = left / (left - right)
            farthest = max(farthest, (ax + share * (bx - ax) - x) * ux + (ay + share * (by - ay) - y) * uy)
    return farthest


def clearance(line: Line, box: Spot, enough: float) -> tuple[float, float]:
    """About how far what shows of a line is from the shape and from its rectangle; negative if inside."""
    wide, tall, nx, ny = box.wide, box.tall, line.dy / line.length, -line.dx / line.length
    x, y = line.x - ny * line.start - box.x, line.y + nx * line.start - box.y
    shown = line.stop - line.start
    run, rise = -ny * shown, nx * shown
    loose = max(
        abs(x * nx + y * ny) - wide * abs(nx) - tall * abs(ny),
        abs(x + run / 2) - abs(run) / 2 - wide,
        abs(y + rise / 2) - abs(rise) / 2 - tall,
    )
    if loose >= enough or box.shape is Outline.RECTANGLE:
        return loose, loose
    # Where the shape is a circle, the nearest point of the line gives a direction that parts the two.
    px, py, dx, dy = x / wide, y / tall, run / wide, rise / tall
    share = min(max(-(px * dx + py * dy) / (dx * dx + dy * dy + 1e-30), 0), 1)
    nx, ny = (px + share * dx) / wide, (py + share * dy) / tall
    extent = (
        hypot(nx * wide, ny * tall) if box.shape is Outline.ELLIPSE else max(abs(nx * wide), abs(ny * tall))
    )
    if not (size := hypot(nx, ny)):
        return loose, loose
    return max(loose, (x * nx + y * ny + min(run * nx + rise * ny, 0) - extent) / size), loose


class Meeting(NamedTuple):
    crossing: float | None
    """How far along the first line the two cross, be it inside a box."""
    along: float = 0.0
    """For what length the parts that show run near each other."""
    nearest: float = inf
    farthest: float = inf
    """The least and the greatest distance on that stretch."""


def meeting(line: Line, other: Line, near: float) -> Meeting | None:
    ux, uy = line.dx / line.length, line.dy / line.length
    x, y = other.x - line.x, other.y - line.y
    side, drift = x * uy - y * ux, other.dx * uy - other.dy * ux
    last = side + drift
    if (side > near and last > near) or (side < -near and last < -near):
        return None
    ahead, advance = x * ux + y * uy, other.dx * ux + other.dy * uy
    crossing = None
    if (side > 0) != (last > 0) and 0 < (at := ahead - advance * side / drift) - near * 1e-9 <= line.length:
        crossing = at
    first, final = other.start / other.length, other.stop / other.length
    for value, change, least, most in ((ahead, advance, line.start, line.stop), (side, drift, -near, near)):
        if change:
            enter, leave = (least - value) / change, (most - value) / change
            if change < 0:
                enter, leave = leave, enter
            first, final = enter if enter > first else first, leave if leave < final else final
        elif not least <= value <= most:
            final = first
    if first >= final:
        return None if crossing is None else Meeting(crossing)
    one, two = side + drift * first, side + drift * final
    nearest = 0.0 if one * two <= 0 else min(abs(one), abs(two))
    return Meeting(crossing, abs(advance) * (final - first), nearest, max(abs(one), abs(two)))
