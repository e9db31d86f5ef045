"""Between a diagram and the layout of boxes: the problem that a diagram poses, and the diagram once it is
solved.

The layout works in floats and in our frame, and knows nothing of colours or files. ``grow`` comes
through here for every format. So does ``solve``, when the points of its extension leave no room for
Graphviz's boxes.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count
from math import floor, log10

from upe_ref.diagram.frames import page_point, turned_size, upward_xy
from upe_ref.diagram.looks import BoxLook, Caption, Conventions, EdgeLook, VisibleLine, point_along
from upe_ref.diagram.model import USUAL_EDGE_LENGTH, Diagram, DiagramEdge, Route, Vertex, VertexGroup
from upe_ref.geometry.curves import EdgeStyle, decimals, simplify
from upe_ref.geometry.rounding import exact_point, is_decimal, to_complex
from upe_ref.geometry.shapes import XY, Box, Outline, Rectangle
from upe_ref.instance import Instance
from upe_ref.layout.boxes.placement import place
from upe_ref.layout.boxes.spacing import Spacing
from upe_ref.layout.measures import measure
from upe_ref.layout.problem import (
    Cluster,
    EdgePath,
    LayoutProblem,
    NewEdge,
    NewVertex,
    OldEdge,
    Pin,
    Placement,
    StartLayout,
)
from upe_ref.model.drawing import Drawing, DrawingError
from upe_ref.model.notes import warning
from upe_ref.model.numbers import Point
from upe_ref.model.skeleton import Skeleton

_STICKING_OUT = 4
"""A label that reaches no further than this beyond its box does so with its padding alone."""
_FINENESS = 1000
"""The polyline that stands for a curve is off by at most the typical edge divided by this."""
_MOST_NEW, _MOST_OLD = 30, 1000
"""With more new or old vertices and edges than these, no room is sought for the boxes of an exact drawing."""


_LARGEST = 1e100
"""The layout multiplies coordinates in floats, so it refuses any beyond this."""


def problem_of(diagram: Diagram) -> LayoutProblem:
    """Return what a diagram with looks asks of the layout.

    Its edges are those of the diagram, in their order.
    """
    flow, conventions, hollow = diagram.flow, diagram.conventions, diagram.hollow_vertices()
    assert conventions is not None
    boxes = {name: vertex.box for name, vertex in diagram.old_vertices().items() if name not in hollow}
    old_edges, frames = diagram.old_edges(), [(group, group.frame) for group in diagram.groups if group.frame]
    labels = [caption for box in boxes.values() for caption in _sticking_out(box)]
    labels += [caption for edge in old_edges for caption in edge.shown.captions]
    labels += [caption for group, frame in frames if not group.added for caption in frame.captions]

    def ours(points: Iterable[complex]) -> list[XY]:
        return [upward_xy(point, flow) for point in points]

    def new_edge(edge: DiagramEdge) -> NewEdge:
        label = next((turned_size(c.size.real, c.size.imag, flow) for c in edge.shown.captions), None)
        tail, head = (None if port is None else upward_xy(port, flow) for port in edge.shown.ports)
        return NewEdge(edge.tail, edge.head, label, tail, head)

    problem = LayoutProblem(
        {name: _layout_box(box, flow) for name, box in boxes.items()},
        [
            OldEdge(
                *((e.head, e.tail) if line.backward else (e.tail, e.head)),
                ours(line.points),
                ours(line.curve),
            )
            for e in old_edges
            for line in e.shown.lines
        ],
        {
            name: NewVertex(*_layout_box(_footprint(v.box), flow)[2:])
            for name, v in diagram.new_vertices().items()
        },
        [*map(new_edge, diagram.new_edges())],
        [_layout_box(BoxLook(label.centre, label.size), flow) for label in labels],
        [_cluster(diagram, group, frame, hollow) for group, frame in frames],
        conventions.edge_style,
        conventions.node_gap,
        conventions.rank_gap,
        conventions.arrow,
        _pins(diagram),
    )
    if any(abs(value) > _LARGEST for box in problem.boxes.values() for value in box[:4]):
        raise OverflowError
    if conventions.widest_node_gap is None:
        return problem
    return replace(problem, node_gap=min(Spacing.of(problem).node_gap, conventions.widest_node_gap))


def _cluster(diagram: Diagram, group: VertexGroup, frame: BoxLook, hollow: set[str]) -> Cluster:
    """Pose a group. New members stay clear of its title, and a new frame is at least as wide as its title."""
    rectangle, below, above, beside = frame.rectangle(), 0.0, 0.0, 0.0
    for title in frame.captions:
        if (offset := title.centre.imag - frame.centre.imag) > frame.size.imag / 4:
            above = max(above, rectangle.top - title.centre.imag + title.size.imag / 2)
        elif offset < -frame.size.imag / 4:
            below = max(below, title.centre.imag + title.size.imag / 2 - rectangle.bottom)
    if group.added:
        widest = max(diagram.vertices[name].box.size.real for name in group.members)
        beside = max(frame.size.real - widest, 0) / 2
    corners = complex(-beside, -below), complex(beside, above)
    room = Rectangle(*map(abs, Rectangle.bounding(upward_xy(corner, diagram.flow) for corner in corners)))
    box = None if group.added else _layout_box(frame, diagram.flow)
    return Cluster(box, frozenset(group.members) - hollow, room)


def _pins(diagram: Diagram) -> dict[str, Pin]:
    """Return where the owner wants new vertices: at a place, or level with a vertex that has one."""
    new, flow = diagram.new_vertices(), diagram.flow
    pins = {name: Pin(*upward_xy(to_complex(v.wanted), flow)) for name, v in new.items() if v.wanted}
    heights = {name: upward_xy(v.centre, flow)[1] for name, v in diagram.vertices.items() if not v.is_new}
    heights |= {name: pin.y for name, pin in pins.items()}
    for row in diagram.rows:
        for height in [heights[name] for name in row if name in heights][:1]:
            pins |= {name: Pin(None, height) for name in row if name in new and name not in pins}
    return pins


def _sticking_out(box: BoxLook) -> list[Caption]:
    return [
        caption for caption in box.captions if not box.covers(caption.centre, caption.size, _STICKING_OUT)
    ]


def _footprint(box: BoxLook) -> BoxLook:
    """Return the room that a new vertex needs.

    It takes in a label that sticks out, and as much on the other side. Edges still end at the box itself.
    """
    if not (labels := _sticking_out(box)):
        return box
    width = max(box.size.real, *(2 * abs(label.centre.real) + label.size.real for label in labels))
    height = max(box.size.imag, *(2 * abs(label.centre.imag) + label.size.imag for label in labels))
    return BoxLook(0, complex(width, height), hull=box.at(0).corners())


def _layout_box(look: BoxLook, flow: str) -> Box:
    is_polygon = look.outline is not look.outline.basic and look.outline is not Outline.ROUNDED
    corners = tuple(upward_xy(corner, flow) for corner in (look.at(0).corners() if is_polygon else look.hull))
    size = turned_size(look.size.real, look.size.imag, flow)
    return Box(*upward_xy(look.centre, flow), *size, look.outline.basic, corners)


def finished(diagram: Diagram, placement: Placement) -> Diagram:
    """Return a copy of a diagram with its new parts placed.

    Its old parts are wherever making room has put them.
    """
    assert diagram.conventions is not None
    tolerance = diagram.conventions.edge_length / _FINENESS
    # Three places are enough for a screen. A drawing in small units gets as many digits of its smallest box.
    least = min(
        (vertex.box.short_side for vertex in diagram.new_vertices().values()),
        default=diagram.conventions.arrow,
    )
    places = max(3, 3 - floor(log10(least or 1)), decimals(tolerance))
    done = _Finisher(diagram, placement, tolerance, places).diagram()
    for row in ([name for name in row if name in done.vertices] for row in done.rows):
        heights = [upward_xy(done.vertices[name].centre, done.flow)[1] for name in row]
        if any(done.vertices[name].new for name in row) and max(heights) - min(heights) > tolerance:
            why = "rank=same is obeyed only where all its vertices that have a place are level, and one has"
            done.notes.add_about(warning(f"{why}; these are not level"), row)
    return done


class _Finisher:
    def __init__(self, diagram: Diagram, placement: Placement, tolerance: float, places: int) -> None:
        self._old, self._placement, self._tolerance, self._places = diagram, placement, tolerance, places
        self._groups = self._moved_groups()
        frames = {group.vertex: group.frame for group in self._groups if group.vertex is not None}
        self._vertices = {
            name: self._vertex(name, vertex, frames.get(name)) for name, vertex in diagram.vertices.items()
        }

    def diagram(self) -> Diagram:
        old, edges = self._old, []
        paths, line_numbers = iter(self._placement.routes), count()
        for edge in old.edges:
            if not edge.hidden:
                edge = (
                    self._new_edge(edge, next(paths))
                    if old.is_new(edge)
                    else self._old_edge(edge, line_numbers)
                )
            edges.append(edge)
        motion = self._move if self._placement.spread else None
        return replace(
            old,
            vertices=self._vertices,
            edges=edges,
            groups=self._groups,
            motion=motion,
            decimals=self._places,
        )

    def _page(self, point: XY) -> complex:
        return page_point(point, self._old.flow)

    def _move(self, point: complex) -> complex:
        spread = self._placement.spread
        return self._page(spread(upward_xy(point, self._old.flow))) if spread else point

    def _moved_exactly(self, point: Point) -> Point:
        """Return where an old point has gone. A coordinate that has not changed keeps all its digits."""
        before = to_complex(point)
        after = self._move(before)
        stays = abs((after - before).real) < 1e-9, abs((after - before).imag) < 1e-9
        if all(stays):
            return point
        rounded = exact_point(after, self._places)
        x, y = (point if same and is_decimal(point) else rounded for same in stays)
        return Point.of((x.x, x.w), (y.y, y.w))

    def _moved_groups(self) -> list[VertexGroup]:
        groups, numbers, flow = [], count(), self._old.flow
        for group in self._old.groups:
            if group.frame and (box := self._placement.frames.get(next(numbers))):
                frame = group.frame.resized(complex(*turned_size(box.width, box.height, flow)))
                group = replace(group, frame=frame.at(self._page((box.x, box.y))), resized=True)
            groups.append(group)
        return groups

    def _vertex(self, name: str, vertex: Vertex, frame: BoxLook | None) -> Vertex:
        if vertex.is_new:
            centre = self._page(self._placement.centres[name])
            return replace(
                vertex,
                place=exact_point(centre, self._places),
                marked=False,
                new=True,
                look=vertex.box.at(centre),
            )
        place = vertex.place and self._moved_exactly(vertex.place)
        look = frame or (vertex.look and vertex.look.at(self._move(vertex.look.centre)))
        return replace(vertex, place=place, moved=place != vertex.place, look=look)

    def _old_edge(self, edge: DiagramEdge, line_numbers: Iterator[int]) -> DiagramEdge:
        look, lines, shift = edge.shown, [], 0j
        for line in look.lines:
            if path := self._placement.old_routes.get(next(line_numbers)):
                points, curve = [*map(self._page, path.points)], [*map(self._page, path.curve)]
                lines.append(VisibleLine(points, curve, line.backward, reshaped=True))
            else:
                shift = self._move(line.points[0]) - line.points[0]
                lines.append(
                    line._replace(
                        points=[p + shift for p in line.points], curve=[p + shift for p in line.curve]
                    )
                )
        reshaped = any(line.reshaped for line in lines)
        if reshaped and edge.tail == edge.head:  # A loop moves with its vertex, and so do its labels.
            reshaped, shift = False, self._vertices[edge.tail].centre - self._old.vertices[edge.tail].centre
        captions = [c.at(self._move(c.centre) if reshaped else c.centre + shift) for c in look.captions]
        look = replace(look, lines=lines, captions=captions, shift=shift)
        if len(lines) == 1 and lines[0].reshaped:  # Every writer must show the line that was measured.
            points = list(lines[0].points[:: -1 if lines[0].backward else 1])
            return replace(edge, route=Route(self._bends(edge, points)), look=look)
        if edge.route.curve:
            stops = self._bends(edge, map(self._move, self._old.polyline(edge)))
        else:
            stops = tuple(map(self._moved_exactly, edge.route.stops))
        route = Route(stops, tuple(map(self._move, edge.route.curve)), edge.route.clipped)
        return replace(edge, route=route, look=look)

    def _new_edge(self, edge: DiagramEdge, path: EdgePath) -> DiagramEdge:
        line = VisibleLine([*map(self._page, path.points)], [*map(self._page, path.curve)])
        conventions = self._old.conventions
        placed = path.label if conventions and conventions.places_edge_labels else None
        centre = self._page(placed) if placed else point_along(line.points, 0.5)
        look = replace(
            edge.shown, lines=[line], captions=[caption.at(centre) for caption in edge.shown.captions]
        )
        return replace(edge, route=Route(self._bends(edge, line.points)), marked=False, new=True, look=look)

    def _bends(self, edge: DiagramEdge, points: Iterable[complex]) -> tuple[Point, ...]:
        """Return the few bends that keep a line from centre to centre close to these points."""
        line = [self._vertices[edge.tail].centre, *points, self._vertices[edge.head].centre]
        return tuple(exact_point(bend, self._places) for bend in simplify(line, self._tolerance)[1:-1])


def with_room_for_boxes(instance: Instance, drawing: Drawing) -> Drawing:
    """Return an extension or, if its boxes overlap as a viewer would draw them, one with fewer overlaps.

    The layout proposes the other extension in floats, and it is taken only if it is valid in exact
    arithmetic.
    """
    old, new = instance.drawn, len(instance.missing_vertices) + len(instance.missing_edges)
    if (
        not (instance.source and old.vertices)
        or new > _MOST_NEW
        or len(old.vertices) + len(old.edges) > _MOST_OLD
    ):
        return drawing
    diagram = instance.diagram(drawing)
    boxes = diagram.document.estimate_boxes(diagram)
    if boxes is None:
        return drawing
    diagram.vertices = {
        name: replace(v, look=boxes[name].at(v.centre)) for name, v in diagram.vertices.items()
    }
    diagram.set_edge_looks(lambda edge: EdgeLook([VisibleLine(diagram.polyline(edge))]))
    diagram.conventions = Conventions(EdgeStyle.POLYLINE, LayoutProblem.arrow, USUAL_EDGE_LENGTH)
    problem = problem_of(diagram)
    centres = {
        name: upward_xy(vertex.centre, diagram.flow) for name, vertex in diagram.new_vertices().items()
    }
    lines = [[upward_xy(p, diagram.flow) for p in edge.shown.lines[0].points] for edge in diagram.new_edges()]
    before = len(measure(problem, Placement(centres, [EdgePath(line, ()) for line in lines])).overlaps)
    if not before:
        return drawing
    placement = place(problem, StartLayout(centres, {at: line[1:-1] for at, line in enumerate(lines)}))
    better = _Finisher(diagram, placement, USUAL_EDGE_LENGTH / _FINENESS, places=2).diagram().drawing()
    try:
        Skeleton(better)
    except DrawingError:
        return drawing
    return better if len(measure(problem, placement).overlaps) < before else drawing
