"""The sizes of vertices in written DOT, and edges cut at their borders.

neato draws an edge's ``pos`` as it is given, so the cutting is ours. Each cut is exactly on the polyline.
"""

from collections.abc import Mapping
from itertools import pairwise
from math import hypot
from typing import NamedTuple

from upe_ref.formats.dot_graph import BOXES, INCH, number
from upe_ref.formats.rounding import distance, pair
from upe_ref.model.numbers import Point

_STEPS = 1000


class Outline(NamedTuple):
    """Half the width and half the height of a vertex, in points."""

    across: float
    up: float
    box: bool

    def share(self, centre: Point, toward: Point) -> float:
        """The part of the segment from the centre that is inside."""
        x, y = ((toward[i] * centre.w - centre[i] * toward.w) / (centre.w * toward.w) for i in (0, 1))
        reach = (
            max(abs(x) / self.across, abs(y) / self.up) if self.box else hypot(x / self.across, y / self.up)
        )
        return 1 / max(reach, 1)


def spline(points: tuple[Point, ...], outlines: tuple[Outline, Outline], arrows: list[float]) -> str:
    """A polyline as Bezier pieces with doubled control points, after the tips of its arrows."""
    ends = (points[0], points[1]), (points[-1], points[-2])
    shares = [outline.share(*end) for outline, end in zip(outlines, ends, strict=True)]
    tips = [min(arrow / max(float(distance(*end)), 1e-9), 1) for arrow, end in zip(arrows, ends, strict=True)]
    wanted = [share + tip for share, tip in zip(shares, tips, strict=True)]
    squeeze = [0.95 / max(0.95, sum(wanted) if len(points) == 2 else one) for one in wanted]
    words, cuts = [], []
    for side, (centre, toward) in enumerate(ends):
        border = int(_STEPS * shares[side] * squeeze[side])
        if arrows[side]:
            words.append("se"[side] + "," + pair(_between(centre, toward, border)))
        cut = max(int(_STEPS * wanted[side] * squeeze[side]), border + 1)
        cuts.append(_between(centre, toward, cut))
    stops = [pair(point) for point in (cuts[0], *points[1:-1], cuts[1])]
    words += [stops[0], *(f"{start} {end} {end}" for start, end in pairwise(stops))]
    return " ".join(words)


def _between(start: Point, end: Point, steps: int) -> Point:
    x, y = (start[i] * end.w * (_STEPS - steps) + end[i] * start.w * steps for i in (0, 1))
    return Point.reduced(x, y, start.w * end.w * _STEPS)


def size(text: str, attributes: Mapping[str, str]) -> dict[str, str]:
    """A width and a height in inches that the label should fit in, so that Graphviz leaves them alone."""
    shape = attributes.get("shape", "ellipse")
    least = (0.05, 0.05) if shape == "point" else (0.75, 0.5)
    width, height = number(attributes, "width", least[0]), number(attributes, "height", least[1])
    if shape != "point" and attributes.get("fixedsize", "false") == "false":
        rows, font = text.split("\n"), number(attributes, "fontsize", 14)
        room = (1 if shape in BOXES else 1.25) / INCH
        width = max(width, (0.55 * font * max(map(len, rows)) + 16) * room)
        height = max(height, (1.2 * font * len(rows) + 8) * room)
    if shape in ("circle", "doublecircle", "square"):
        width = height = max(width if "width" in attributes or len(text) > 2 else 0, height)
    return {"width": f"{width:.3g}", "height": f"{height:.3g}"}


def laid_out(attributes: Mapping[str, str]) -> dict[str, str]:
    """The size, if both of its sides are given, as they are after a layout."""
    size = {side: attributes[side] for side in ("width", "height") if side in attributes}
    return size if len(size) == 2 else {}


def outline(attributes: Mapping[str, str]) -> Outline:
    across, up = (max(number(attributes, side, 0.5), 0.01) * INCH / 2 for side in ("width", "height"))
    return Outline(across, up, attributes.get("shape") in BOXES)
