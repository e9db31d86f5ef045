"""What a person cannot see: objects outside a clipping path, or under a fill that was painted later.

An object that is wholly hidden is left out, with a warning. An edge that is partly hidden stays if the gap is
as short as the backing of a label. A longer gap may have been meant to erase the edge, so it is refused.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from upe_ref.formats.ipe.edges import SeenEdge
from upe_ref.formats.ipe.paths import Subpath, at
from upe_ref.formats.ipe.view import Area, Cover, Mark, Painted, Stroke, Text
from upe_ref.geometry.shapes import Rectangle
from upe_ref.geometry.spatial_index import Cells, SpatialIndex, cells_along
from upe_ref.model.errors import InputError
from upe_ref.model.notes import Notes, warning

_CELL = 64
"""This is the side of a cell in the index of covers, in points."""
_STEP, _MOST_STEPS = 1, 400
"""A line is tested at every so many points, or at so many places if it is long."""
_LONGEST_GAP, _GAP_SHARE = 20, 0.5
"""An edge may be hidden for at most this many points, and for at most this share of its length."""
_RIM = 0.9
"""A mark or a line is tested at this share of the way from its middle to its rim."""
_HAIRLINE = 0.1
"""Even a pen of width 0 draws a line about this wide."""
_HIDDEN = warning("lines that are clipped away or painted over were left out")


class _Gap(NamedTuple):
    """The hidden part of a line: where it begins, and how long it is in points and as a share of the line."""

    start: complex
    length: float
    share: float


class Hiding:
    """Tells what the covers of a view, and an object's own clipping paths, hide of that object."""

    def __init__(self, covers: Iterable[Cover], notes: Notes) -> None:
        self._notes = notes
        self._index = SpatialIndex[Cover]()
        self._boxes: dict[Cover, Rectangle] = {}
        for cover in covers:
            self._boxes[cover] = Rectangle.around(point for line in cover.area.outlines for point in line)
            self._index.add(cover, _cells(self._boxes[cover]))

    def shows_mark(self, mark: Mark) -> bool:
        points = [mark.centre + _RIM * mark.radius * way for way in (0, 1, 1j, -1, -1j)]
        covers = self._over(mark, points)
        if all(self._hides(point, mark, covers) for point in points):
            self._notes.collect(warning("marks that are clipped away or painted over were left out"), mark)
            return False
        return True

    def shows_text(self, text: Text) -> bool:
        points = [text.box.low, text.box.centre, text.box.high]
        covers = self._over(text, points)
        return not all(self._hides(point, text, covers) for point in points)

    def shows_stroke(self, stroke: Stroke) -> bool:
        gap = self._gap(Subpath(stroke.pieces).outline, stroke, ())
        if gap and gap.share == 1:
            self._notes.collect(_HIDDEN, stroke)
        return not gap or gap.share < 1

    def shows_edge(self, edge: SeenEdge) -> bool:
        """Tell whether an edge can be seen, or raise InputError if much of it cannot."""
        if not (gap := self._gap(edge.line, edge.stroke, (edge.tail, edge.head))):
            return True
        if gap.share == 1:
            self._notes.collect(_HIDDEN, edge)
            return False
        if gap.length > _LONGEST_GAP or gap.share > _GAP_SHARE:
            raise InputError(
                f"the edge {edge} is clipped away or painted over for {gap.length:.0f} pt, "
                f"from {at(gap.start)} on; show it whole, or delete it"
            )
        self._notes.collect(warning("edges that are hidden for a short way were read whole"), edge)
        return True

    def _gap(self, course: Callable[[], list[complex]], stroke: Stroke, ends: Sequence[Mark]) -> _Gap | None:
        """Measure how much is hidden of some course of a stroke, apart from what its end marks hide."""
        if not self._boxes and not stroke.clips:
            return None
        covers = self._over(stroke, line := course())
        if not covers and not stroke.clips:
            return None
        step = max(_STEP, sum(abs(b - a) for a, b in pairwise(line)) / _MOST_STEPS)
        tested: list[tuple[complex, float, bool]] = []
        for start, end in pairwise(line):
            count = ceil((length := abs(end - start)) / step)
            for point in (start + (end - start) * (number + 0.5) / count for number in range(count)):
                if all(abs(point - mark.centre) > mark.radius for mark in ends):
                    # A face that is filled after its edges hides half their width, and they still show.
                    aside = 1j * (end - start) / length * _RIM * max(stroke.width, _HAIRLINE) / 2
                    sides = (self._hides(point + way * aside, stroke, covers) for way in (1, -1))
                    tested.append((point, length / count, all(sides)))
        if not (hidden := [(point, length) for point, length, is_hidden in tested if is_hidden]):
            return None
        return _Gap(hidden[0][0], sum(length for _, length in hidden), len(hidden) / len(tested))

    def _over(self, item: Painted, points: Sequence[complex]) -> list[Cover]:
        """Return the covers that were painted after an object, and that may reach some of its points."""
        if not self._boxes:
            return []
        box = Rectangle.around(points)
        near = self._index.within(_cells(box))
        return [cover for cover in near if cover.order > item.order and not self._boxes[cover].is_apart(box)]

    def _hides(self, point: complex, item: Painted, covers: Iterable[Cover]) -> bool:
        return not all(_is_inside(point, clip) for clip in item.clips) or any(
            self._boxes[cover].contains(point)
            and all(_is_inside(point, a) for a in (cover.area, *cover.clips))
            for cover in covers
        )


def _cells(box: Rectangle) -> Cells:
    x, y, width, height, *_ = box.box()
    return cells_along(_CELL, x, y, x, y, width / 2, height / 2)


def _is_inside(point: complex, area: Area) -> bool:
    """Count the sides of an area that cross the ray from a point to the right, each with its direction."""
    winding = 0
    for line in area.outlines:
        for a, b in pairwise([*line, line[0]]):
            way = (b.imag > point.imag) - (a.imag > point.imag)
            if way and way * ((b - a).conjugate() * (point - a)).imag > 0:
                winding += way
    return bool(winding if area.by_winding else winding % 2)
