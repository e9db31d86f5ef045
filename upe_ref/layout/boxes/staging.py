"""From a site to a scene with its new parts movable."""

from collections.abc import Sequence
from functools import reduce
from itertools import pairwise
from math import inf
from random import Random

from upe_ref.geometry.shapes import XY, Box
from upe_ref.layout.boxes.curves import simplified
from upe_ref.layout.boxes.flow import turned_edges
from upe_ref.layout.boxes.frames import Frame, Rectangle
from upe_ref.layout.boxes.prices import Fault
from upe_ref.layout.boxes.scene import BoxScene
from upe_ref.layout.boxes.slots import Slots
from upe_ref.layout.boxes.spacing import Spacing
from upe_ref.layout.movables import Movables, Part
from upe_ref.layout.problem import EdgeStyle, LayoutProblem, OldEdge, StartLayout
from upe_ref.layout.replanting import plant
from upe_ref.layout.routing import pulled
from upe_ref.layout.spots import Line, Spot, Wire

_CURVE, _CORNER = 0.3, 0.6
"""The price of a bend that will be rounded, and of one that will show."""


class Stage:
    """The new parts are absent until they are drawn. The start says which of their crossings are dear."""

    def __init__(self, site: LayoutProblem, spacing: Spacing, start: StartLayout | None) -> None:
        self.site, self.spacing, self.start = site, spacing, start
        self.named = {name: self.spot(box, True) for name, box in site.boxes.items()}
        old = list(self.named.values())
        self.vertices = {name: self.spot(Box(0, 0, *v), True) for name, v in site.new_vertices.items()}
        self.old_lines = [self.lines_of(route) for route in site.routes]
        self.named |= self.vertices
        frames = [Frame(c, self.named, list(self.vertices.values()), spacing.unit) for c in site.clusters]
        for frame in frames:
            for vertex in frame.margins:
                depth = sum(vertex in other.members and frame.holds(other) for other in frames)
                frame.margins[vertex] = 0.75 * spacing.clear * depth
        extent = reduce(Rectangle.joined, map(Rectangle.around, old or [Spot(0, 0, 0)]))
        bend = _CURVE if site.style is EdgeStyle.SMOOTH else _CORNER
        self.scene = BoxScene(spacing, Slots(site, spacing, extent), old, frames, bend)
        for frame in frames:
            frame.draw(self.scene)
        lines = [line for each in self.old_lines for line in each]
        self.scene.settle(old + [self.spot(label, False) for label in site.labels], lines)
        turned, self.wires = turned_edges(site, start, spacing.touch / 2), []
        for index, edge in enumerate(site.new_edges):
            ends, ports = [self.named[edge.tail], self.named[edge.head]], (edge.tail_port, edge.head_port)
            if index in turned:
                ends, ports = ends[::-1], ports[::-1]
            self.wires.append(Wire(ends, bool(start and index in start.bends), index in turned, ports))
            lean = self.wires[-1].lean
            self.scene.leans |= {(ends[1], ends[0]): lean, (ends[0], ends[1]): -lean}
        whole = Part(
            list(self.vertices.values()), [wire for wire in self.wires if wire.tail is not wire.head]
        )
        self.movables = Movables(self.scene, whole)

    def spot(self, box: Box, is_vertex: bool) -> Spot:
        least = self.spacing.touch / 16
        wide, tall = max(box.width / 2, least), max(box.height / 2, least)
        return Spot(
            box.x, box.y, self.spacing.unit, None, is_vertex, False, wide, tall, box.shape.basic, box.corners
        )

    def bends(self, points: Sequence[XY]) -> list[Spot]:
        return [Spot(x, y, self.spacing.unit) for x, y in points]

    def lines_of(self, route: OldEdge) -> list[Line]:
        """An old route, continued out of sight to the centres of the boxes that it ends at."""
        if len(route.points) < 2:
            return []
        spots = self.bends(simplified(route.points, self.spacing.touch / 8))
        for end, name in ((0, route.tail), (-1, route.head)):
            box = self.named[name] if name in self.site.boxes else None
            if box and Rectangle.around(box, self.spacing.arrow).meets(Rectangle.around(spots[end])):
                spots.insert(len(spots) * -end, box)
        wire = Wire(spots)
        lines = [
            Line(tail, head, wire) for tail, head in pairwise(spots) if (tail.x, tail.y) != (head.x, head.y)
        ]
        for line in lines:
            if line.tail.is_vertex or line.head.is_vertex:
                line.stop = 0.0
        return lines

    def draw(self, sketch: StartLayout | None = None) -> None:
        """Put the new parts where the sketch has them, and find places for the others."""
        centres, bends = (sketch.centres, sketch.bends) if sketch else ({}, {})
        for name, centre in centres.items():
            self.vertices[name].x, self.vertices[name].y = centre
        absent = [vertex for name, vertex in self.vertices.items() if name not in centres]
        given = {
            wire: bends[index][:: -1 if wire.is_turned else 1]
            for index, wire in enumerate(self.wires)
            if index in bends
            and wire.tail is not wire.head
            and wire.tail not in absent
            and wire.head not in absent
        }
        for wire, points in given.items():
            wire.spots = [wire.tail, *self.bends(points), wire.head]
        Part([self.vertices[name] for name in centres], list(given)).settle(self.scene)
        for wire in given:
            Part([], [wire]).lift(self.scene)
            wire.spots = pulled(self.scene, wire.spots, wire)
            Part([], [wire]).settle(self.scene)
        plant(
            self.movables,
            Part(absent, [w for w in self.movables.whole.wires if w not in given]),
            Random(0),
            inf,
        )

    def sketch(self) -> StartLayout:
        bends = {
            index: [(bend.x, bend.y) for bend in wire.spots[1:-1]][:: -1 if wire.is_turned else 1]
            for index, wire in enumerate(self.wires)
        }
        return StartLayout({name: (vertex.x, vertex.y) for name, vertex in self.vertices.items()}, bends)

    def faults(self, part: Part) -> list[Fault]:
        """Those of a settled part, with names. An old vertex is named only for an edge with no new end."""
        names, found = {spot: name for name, spot in self.named.items()}, []
        for thing, faults in self.audit(part)[1].items():
            ends = [names[end] for end in ((thing.tail, thing.head) if isinstance(thing, Wire) else (thing,))]
            blamed = tuple([name for name in ends if name in self.vertices] or ends)
            found += [fault._replace(names=blamed) for fault in faults]
        return found

    def audit(self, part: Part) -> tuple[float, dict[Spot | Wire, list[Fault]]]:
        """The price of a settled part, and the faults of its vertices and wires."""
        scene, price = self.scene, 0.0
        found: dict[Spot | Wire, list[Fault]] = {}
        part.lift(scene)
        things: list[Spot | Wire] = [*part.vertices, *part.wires]
        for thing in things:
            found[thing] = scene.judge.faults = []
            alone = Part([], [thing]) if isinstance(thing, Wire) else Part([thing], [])
            price += alone.price(scene)
            alone.settle(scene)
        scene.judge.faults = None
        return price, {thing: faults for thing, faults in found.items() if faults}
