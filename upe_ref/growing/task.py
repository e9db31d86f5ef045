"""What is to be grown: a diagram as its file has it, with the additions, and the frame of its flow."""

from dataclasses import dataclass, replace
from functools import cached_property

from upe_ref.formats.diagram.coordinates import spot
from upe_ref.formats.diagram.flow import advancing, guess_flow
from upe_ref.formats.diagram.frames import upward_spot
from upe_ref.formats.diagram.parts import Diagram, Format, Link, Vertex
from upe_ref.geometry.curves import flatten
from upe_ref.geometry.shapes import XY, Box, Outline

FINE = 0.1
"""Curves are flattened to within this many units, which is less than half the width of a line."""


@dataclass(frozen=True)
class Task:
    """On the page, points are complex numbers with y to the top. In our frame they are pairs."""

    diagram: Diagram
    """Nothing in it is repaired. Notes for the report go into its ``notes``."""
    direction: str
    bigger: Diagram | None = None
    offers: tuple[Diagram, ...] = ()
    """Where the new parts come from: the bigger graph and each addition."""

    @cached_property
    def old_vertices(self) -> dict[str, Vertex]:
        """Those that are visible, or that a visible edge ends at."""
        ends = {end for link in (*self.old_links, *self.new_links) for end in (link.tail, link.head)}
        vertices = self.diagram.vertices.items()
        return {name: v for name, v in vertices if v.drawn and (not v.hidden or name in ends)}

    @cached_property
    def new_vertices(self) -> dict[str, Vertex]:
        """One that is not ``added`` is in the document already, with no place or marked as missing."""
        return {name: vertex for name, vertex in self.diagram.vertices.items() if not vertex.drawn}

    @cached_property
    def old_links(self) -> list[Link]:
        return [link for link in self.diagram.links if self.diagram.is_drawn(link) and not link.hidden]

    @cached_property
    def new_links(self) -> list[Link]:
        """In the order of a site's new edges. One with an ``index`` is in the document already."""
        return [link for link in self.diagram.links if not self.diagram.is_drawn(link) and not link.hidden]

    def text(self, name: str) -> str:
        """What a vertex shows."""
        label = self.diagram.vertices[name].label
        return name if label is None else label

    def centre(self, name: str) -> complex:
        """Of an old vertex, on the page."""
        place = self.diagram.vertices[name].place
        assert place is not None
        return spot(place)

    def ours(self, point: complex) -> XY:
        point = upward_spot(point, self.direction)
        return point.real, point.imag

    def page(self, point: XY) -> complex:
        along = point[1] if self.direction in ("up", "right") else -point[1]
        return complex(*self.turned(point[0], along))

    def turned(self, width: float, height: float) -> XY:
        """A size on the page in our frame, or the other way."""
        return (width, height) if self.direction in ("up", "down") else (height, width)

    def box(self, centre: complex, width: float, height: float, shape: Outline = Outline.RECTANGLE) -> Box:
        """A box of the page in our frame."""
        return Box(*self.ours(centre), *self.turned(width, height), shape)

    def corners(self, box: Box) -> tuple[complex, complex]:
        """The lower left and the upper right corner, on the page, of a box in our frame."""
        centre, half = self.page((box.x, box.y)), complex(*self.turned(box.width, box.height)) / 2
        return centre - half, centre + half

    def points(self, link: Link) -> list[XY]:
        """An old edge in our frame. It reaches the centre at each end that its file does not clip."""
        route = link.route
        inner = flatten(route.curve, FINE) if route.curve else [spot(stop) for stop in route.stops]
        tail, head = (
            [] if clipped or route.curve else [self.centre(end)]
            for end, clipped in zip((link.tail, link.head), route.clipped, strict=True)
        )
        return [self.ours(point) for point in (*tail, *inner, *head)]


def flow_of(diagram: Diagram, bigger: Diagram | None = None) -> str:
    """A layout by ``dot`` flows as its ``rankdir`` says, however many of its edges are level or run back."""
    places = diagram.places()
    pairs = [(places[link.tail], places[link.head]) for link in diagram.links if diagram.is_drawn(link)]
    ranked = diagram.native and diagram.to_scale and 3 * advancing(pairs)(diagram.flow) >= len(pairs)
    if ranked or diagram.format is Format.JSON:
        return diagram.flow
    turned = 3 * sum(link.arrow_at_tail for link in diagram.links) <= 2 * len(pairs)  # else it is the habit
    seen = [link.reversed() if link.arrow_at_tail and turned else link for link in diagram.links]
    return guess_flow(replace(diagram, links=seen, notes=[]), bigger)
