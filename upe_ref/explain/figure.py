"""The obstacle behind a no as a figure for a paper: the whole drawn part, and of the rest only the obstacle.

The figure is itself an instance whose verdict is no. It has no legend, since a paper has a caption for that,
so notes say what its shading means.
"""

from collections.abc import Sequence
from dataclasses import replace

from upe_ref.diagram.frames import on_page
from upe_ref.diagram.looks import Highlight
from upe_ref.explain.diagnosis import Shade
from upe_ref.explain.names import as_text
from upe_ref.explain.obstacle import CheckedAnswer
from upe_ref.formats.figures import shade_names
from upe_ref.formats.writing import Written, write
from upe_ref.geometry.exact import shifted
from upe_ref.model.notes import Note, counted
from upe_ref.model.numbers import Point, meeting_point
from upe_ref.model.skeleton import NO_WALL, Skeleton
from upe_ref.setup.strips import Strip
from upe_ref.witness.grid import BoundingBox

_FAR = 1000
"""An unbounded strip ends this many times the drawing's size away, and the figure cuts it off nearer."""


def obstacle_figure(answer: CheckedAnswer, shades: Sequence[Shade], kind: str) -> Written:
    """Write the figure of a no, with these areas shaded."""
    whole, part = answer.whole.diagram(), answer.instance
    kept, missing = {*part.drawn.vertices, *part.missing_vertices}, whole.new_edges()
    outlines = _Outlines(part.skeleton)
    diagram = replace(
        whole,
        vertices={name: vertex for name, vertex in whole.vertices.items() if name in kept},
        edges=whole.old_edges() + [missing[index] for index in answer.edges],
        shades=[
            [[on_page(corner, whole.flow) for corner in outlines.corners(strip)] for strip in shade.strips]
            for shade in shades
        ],
    )
    text, notes = write(diagram, kind, Highlight.OBSTACLE)
    legend = [
        Note(f"{how} in the figure: {as_text(shade.meaning)}")
        for how, shade in zip(shade_names(len(shades)), shades, strict=True)
    ]
    if others := len(missing) - len(answer.edges):
        legend.append(Note(f"the figure leaves out {counted(others, 'missing edge')} beside the obstacle"))
    return Written(text, legend + notes)


class _Outlines:
    """The exact corners of the strips of a drawing."""

    def __init__(self, skeleton: Skeleton) -> None:
        self._skeleton = skeleton
        box = BoundingBox.around(skeleton.points)
        corner, (x, y, w) = Point.of(box.left, box.bottom), Point.of(*box.sides())
        self._low, self._high = (shifted(corner, Point(far * x, far * y, w)) for far in (-_FAR, _FAR))
        self._on_level = {skeleton.level[node]: point for node, point in enumerate(skeleton.points)}

    def corners(self, strip: Strip) -> list[Point]:
        bottom = self._on_level.get(strip.bottom_level, self._low)
        top = self._on_level.get(strip.top_level, self._high)
        left, right = (strip.left_wall, self._low), (strip.right_wall, self._high)
        sides = (left, bottom), (right, bottom), (right, top), (left, top)
        return [self._on_wall(*side, height) for side, height in sides]

    def _on_wall(self, wall: int, far: Point, height: Point) -> Point:
        """Return the point of a wall at the height of a given one. With no wall, its x is that of ``far``."""
        if wall == NO_WALL:
            return Point.of(far[::2], height[1:])
        tail, head = (self._skeleton.points[node] for node in self._skeleton.segments[wall])
        return meeting_point(tail, head, height, height._replace(x=height.x + height.w))
