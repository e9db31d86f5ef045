"""The ``pos`` of an edge, which is a spline that is cut short at the borders of its ends and for its
arrowheads.

``neato -n2`` draws a ``pos`` as it is given, so the cutting is ours. An exact polyline is cut at points that
lie exactly on it, so that the file still holds an upward planar drawing when it is read again.
"""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

from upe_ref.diagram.looks import BoxLook
from upe_ref.formats.dot.syntax import ARROW, BOXES, INCH, Settings, number, number_pair
from upe_ref.geometry.curves import shortened
from upe_ref.geometry.rounding import decimal_pair, rough_distance
from upe_ref.geometry.shapes import Outline, relative_distance
from upe_ref.model.numbers import Point, point_between

_ARROW_LENGTHS = {"tee": 0.5, "diamond": 1.2, "dot": 0.8, "none": 0.5}
"""These shapes of arrowhead have another length than the usual one, given as a multiple of it."""
_ARROW_SHAPE = re.compile("normal|invempty|empty|halfopen|open|crow|tee|box|diamond|dot|none|inv|vee|curve")

_STEPS = 1000
"""A segment is cut at a multiple of its length divided by this, which keeps the cut a decimal."""


def arrow_lengths(attributes: Mapping[str, str], directed: bool) -> tuple[float, float]:
    """Return the lengths of the arrowheads at the tail and at the head of an edge with these attributes."""
    way = attributes.get("dir", "forward" if directed else "none")

    def length(side: str, key: str) -> float:
        shapes = _ARROW_SHAPE.findall(attributes.get(key, "")) or ["normal"]
        if way not in (side, "both") or shapes == ["none"]:
            return 0
        return ARROW * number(attributes, "arrowsize", 1) * sum(_ARROW_LENGTHS.get(s, 1) for s in shapes[:4])

    return length("back", "arrowtail"), length("forward", "arrowhead")


def curve_pos(curve: Sequence[complex], arrows: tuple[float, float]) -> str:
    """Return the ``pos`` for a curve in floats that runs from the tip of one arrow to the other's."""
    reach = max(abs(point - curve[0]) for point in curve)
    squeeze = min(1, 0.9 * reach / (sum(arrows) or 1))
    tips = [
        f"{side},{number_pair(curve[at])}" for side, at, a in zip("se", (0, -1), arrows, strict=True) if a
    ]
    line = shortened(shortened(list(curve), arrows[1] * squeeze)[::-1], arrows[0] * squeeze)[::-1]
    return " ".join([*tips, *map(number_pair, line)])


def polyline_pos(points: Sequence[Point], tail: BoxLook, head: BoxLook, arrows: tuple[float, float]) -> str:
    """Return the ``pos`` for an exact polyline between the centres of two boxes."""
    ends = (points[0], points[1]), (points[-1], points[-2])
    hidden = [_share_inside(box, *end) for box, end in zip((tail, head), ends, strict=True)]
    tips = [
        min(arrow / max(float(rough_distance(*end)), 1e-9), 1)
        for arrow, end in zip(arrows, ends, strict=True)
    ]
    wanted = [share + tip for share, tip in zip(hidden, tips, strict=True)]
    # Some of each segment must be left, and a straight edge loses a part at both ends of its one segment.
    squeeze = [0.95 / max(0.95, sum(wanted) if len(points) == 2 else one) for one in wanted]
    words, cuts = [], []
    for side, (centre, toward) in enumerate(ends):
        border = int(_STEPS * hidden[side] * squeeze[side])
        if arrows[side]:
            words.append("se"[side] + "," + decimal_pair(point_between(centre, toward, border, _STEPS)))
        cut = max(int(_STEPS * wanted[side] * squeeze[side]), border + 1)
        cuts.append(point_between(centre, toward, cut, _STEPS))
    stops = [decimal_pair(point) for point in (cuts[0], *points[1:-1], cuts[1])]
    return " ".join([*words, stops[0], *(f"{start} {end} {end}" for start, end in pairwise(stops))])


def _share_inside(box: BoxLook, centre: Point, toward: Point) -> float:
    """Return the share of a segment from the centre of a box that lies inside the box."""
    x, y = ((toward[i] * centre.w - centre[i] * toward.w) / (centre.w * toward.w) for i in (0, 1))
    return 1 / max(relative_distance(complex(x, y), box.size / 2, box.outline is Outline.RECTANGLE), 1)


def estimated_box(text: str, attributes: Settings) -> BoxLook:
    """Return a vertex as a rectangle or an ellipse, of its stated size or else of one that holds its text."""
    stated = "width" in attributes and "height" in attributes
    size = attributes if stated else estimated_size(text, attributes)
    width, height = (max(number(size, side, 0.5), 0.01) * INCH for side in ("width", "height"))
    return BoxLook(
        0, complex(width, height), Outline.RECTANGLE if attributes.get("shape") in BOXES else Outline.ELLIPSE
    )


def estimated_size(text: str, attributes: Mapping[str, str]) -> dict[str, str]:
    """Return a width and a height, in inches, that the text should fit in.

    Graphviz then leaves the two as they are.
    """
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
