"""Writing GraphML and GML: which changes a finished diagram makes to a file.

A diagram that was read from the same format is written into its own file, in that file's dialect. Any other
is written into a new file for yEd on the desktop. How each change is spelled is left to a ``FileWriter``.

A diagram with looks has routes from border to border, which become ports and bends here. An exact diagram has
routes from centre to centre, which are written as they are, and its new vertices are small dots.
"""

from collections.abc import Sequence

from upe_ref.diagram.attributes import Effect
from upe_ref.diagram.looks import NEW_HEX, BoxLook, Caption, EdgeLook, Highlight, Pen, point_along
from upe_ref.diagram.matching import unused_name
from upe_ref.diagram.model import Diagram, DiagramEdge, Vertex
from upe_ref.formats.yed.desktop import DesktopWriter
from upe_ref.formats.yed.gml import GmlFile
from upe_ref.formats.yed.graph_file import ORIGIN, Course, FileItem, FileNode, FileOrigin, FileWriter
from upe_ref.formats.yed.graphml import GraphMLFile
from upe_ref.geometry.curves import EdgeStyle, simplify
from upe_ref.geometry.exact import shifted
from upe_ref.geometry.rounding import to_complex
from upe_ref.geometry.shapes import Outline
from upe_ref.render.boxes import label_size, with_caption, with_plain_looks

_DOT = 10 + 10j
"""A new vertex of an exact diagram has this size, in points."""
_OLD_COLOUR = "#50555E"
_NEAR = 0.02
"""A line that misses a port by at most this share of the box's shorter side is aimed at the port."""
_STILL = 1e-9
"""A step that is shorter than this is only the rounding of floats."""


def write_graphml(diagram: Diagram, highlight: Highlight) -> str:
    """Write a diagram as GraphML."""
    if isinstance(diagram.document, GraphMLFile):
        return _Changes(diagram, diagram.document.writer(diagram.decimals), highlight).into_own_file()
    writer = DesktopWriter.blank(diagram.decimals, plain=not diagram.conventions)
    diagram = with_plain_looks(diagram) if diagram.conventions else diagram
    return _Changes(diagram, writer, highlight).into_new_file(writer)


def write_gml(diagram: Diagram, highlight: Highlight) -> str:
    """Write a diagram that was read from GML as GML."""
    assert isinstance(diagram.document, GmlFile)
    return _Changes(diagram, diagram.document.writer(diagram.decimals), highlight).into_own_file()


class _Changes:
    def __init__(self, diagram: Diagram, writer: FileWriter, highlight: Highlight) -> None:
        self._diagram, self._writer, self._file, self._highlight = diagram, writer, writer.file, highlight
        self._frames = {group.id: group.frame for group in diagram.groups if group.frame}
        self._ids: dict[str, str] = {}
        """This has the id of each vertex that is in the file so far."""
        writer.reserved = diagram.vertices

    def into_own_file(self) -> str:
        diagram = self._diagram
        self._ids = {name: vertex.id for name, vertex in diagram.vertices.items() if not vertex.added}
        self._move_old_nodes()
        if not diagram.conventions:
            for edge in diagram.old_edges():
                self._writer.clear(edge.index or 0, Effect.UNDIRECTS)
                if edge.turned:
                    self._write_edge(edge, edge.index)
        elif diagram.motion or any(group.resized for group in diagram.groups):
            self._move_old_edges()
        for name, vertex in diagram.new_vertices().items():
            # It goes into the innermost of its groups whose frame holds it.
            box, frames = vertex.look, self._frames
            groups = (
                g
                for g in vertex.groups
                if box
                and self._file.nodes[g].group
                and (g not in frames or frames[g].covers(box.centre, box.size, 1))
            )
            self._write_vertex(name, next(groups, None))
        for edge in diagram.new_edges():
            self._write_edge(edge, edge.index)
        return self._text()

    def into_new_file(self, writer: DesktopWriter) -> str:
        diagram, innermost = self._diagram, dict[str, str]()
        framed = [(group, group.frame) for group in diagram.groups if group.frame]
        for number, (group, frame) in enumerate(sorted(framed, key=lambda pair: -abs(pair[1].size)), 1):
            outer = {innermost.get(member) for member in group.members}
            name = group.vertex or unused_name(f"cluster {number}", diagram.vertices)
            node = writer.add_group(name, outer.pop() if len(outer) == 1 else None)
            writer.place(node, writer.exact(frame.centre), frame.size)
            innermost |= dict.fromkeys(group.members, node)
            self._ids |= {group.vertex: node} if group.vertex else {}
        for name in diagram.old_vertices() | diagram.new_vertices():
            if name not in self._ids:
                self._write_vertex(name, innermost.get(name))
        for edge in diagram.old_edges() + diagram.new_edges():
            self._write_edge(edge, None)
        return self._text()

    def _text(self) -> str:
        if not self._diagram.conventions:
            self._writer.make_directed(self._diagram.notes)
        self._diagram.notes.flush()
        return self._writer.text(self._diagram.notes)

    # The parts that are new, or that the file lacks.

    def _write_vertex(self, name: str, group: str | None) -> None:
        vertex, writer, is_added = self._diagram.vertices[name], self._writer, name not in self._ids
        if is_added:
            label = (
                None if vertex.label == vertex.style.attributes.get("name") and writer.plain else vertex.label
            )
            self._ids[name] = writer.add_node(name, label, group)
            writer.clear(self._ids[name], Effect.HIDES)
        node = self._ids[name]
        writer.mark(node, missing=not vertex.drawn)
        adopted, look = is_added and self._adopt(node, vertex), vertex.look
        if look is None:
            origin = vertex.style.native if adopted or not is_added else None
            look = (origin and origin.file.box_look(origin.item)) or self._dot(name)
        if not adopted and (is_added or self._file.graphical):
            writer.dress_node(node, look, vertex.new and self._highlight is Highlight.ALL)
        if is_added:
            writer.describe(node, vertex.style.attributes)
        if vertex.place and vertex.drawn:
            writer.place(node, vertex.place, look.size)

    def _write_edge(self, edge: DiagramEdge, number: int | None) -> None:
        """Write an edge, which has this number if it is in the file already."""
        writer, is_exact, is_added = self._writer, edge.look is None, number is None
        # An edge of the file keeps its source and its target, unless the exact instance has it the other way.
        turned = edge.turned and not is_added and not is_exact
        if number is None:
            number = writer.add_edge(self._ids[edge.tail], self._ids[edge.head], edge.label)
            writer.clear(number, Effect.HIDES)
        if is_exact:
            writer.clear(number, Effect.UNDIRECTS)
        writer.mark(number, missing=not self._diagram.is_drawn(edge))
        adopted = is_added and self._adopt(number, edge)
        if is_exact and (adopted or not is_added):
            writer.straighten(number, turn=edge.turned and not is_added)
        if not adopted and (is_added or self._file.graphical):
            look = edge.look or EdgeLook(pen=Pen(self._colour(self._diagram.is_new(edge))))
            writer.dress_edge(number, look, edge.new and self._highlight is Highlight.ALL)
        if is_added:
            writer.describe(number, edge.style.attributes)
        if is_exact:
            writer.route(number, self._exact_course(edge))
            return
        conventions = self._diagram.conventions
        smooth = conventions and conventions.edge_style is EdgeStyle.SMOOTH
        course = self._course(edge, turned, (0, 0), edge.shown.lines[0].curve if smooth else ())
        if not is_added:  # Its old ports must not stay.
            course = course._replace(ports=(course.ports[0] or 0j, course.ports[1] or 0j))
        writer.route(number, course)

    def _adopt(self, item: FileItem, part: Vertex | DiagramEdge) -> bool:
        """Give a new item the graphics that it has in the file that it came from, if that is possible."""
        origin = part.style.native
        if not isinstance(origin, FileOrigin) or not origin.has_graphics or self._highlight is Highlight.ALL:
            return False
        if self._writer.adopt(item, origin):
            return True
        if part.added if isinstance(part, Vertex) else part.index is None:
            name = (part.label or part.id) if isinstance(part, Vertex) else part.label or str(part)
            self._diagram.notes.collect("the look that the bigger graph gives could not be kept", name)
        return False

    def _dot(self, name: str) -> BoxLook:
        colour = self._colour(self._diagram.vertices[name].is_new)
        return with_caption(
            BoxLook(0, _DOT, Outline.ELLIPSE, colour), self._diagram.vertices[name].label or name, 1
        )

    def _colour(self, is_new: bool) -> str:
        return NEW_HEX if is_new and self._highlight is not Highlight.NONE else _OLD_COLOUR

    def _exact_course(self, edge: DiagramEdge) -> Course:
        tail, head = (self._diagram.vertices[end].place or ORIGIN for end in (edge.tail, edge.head))
        stops = edge.route.stops if self._diagram.is_drawn(edge) else ()
        if not edge.label:
            return Course((tail, head), stops)
        line = [*map(to_complex, (tail, *stops, head))]
        caption = Caption(edge.label, point_along(line, 0.5), label_size(edge.label, Caption.font_size))
        return Course((tail, head), stops, start=line[0], captions=[caption])

    def _course(
        self, edge: DiagramEdge, turned: bool, ports: tuple[complex, complex], curve: Sequence[complex] = ()
    ) -> Course:
        """Return the ports and bends that make an editor show the line of an edge.

        ``ports`` are those that the edge has, at its source and its target. Each stays if the line is aimed
        at it.
        """
        way = -1 if turned else 1
        source, target = (self._diagram.vertices[end] for end in (edge.tail, edge.head)[::way])
        line, curve = list(edge.shown.lines[0].points[::way]), curve[::way]
        if curve:
            line = simplify(line, _NEAR * min(source.box.short_side, target.box.short_side))
        curve = curve if len(line) > 2 else ()
        heading = curve or line
        first, before = _port(heading, source.box, ports[0], aim=not curve)
        last, after = _port(heading[::-1], target.box, ports[1], aim=not curve)
        bends, exact = [*before, *line[1:-1], *after], self._writer.exact
        start = source.box.leaving(
            [source.box.centre + (ports[0] if first is None else first), *bends, line[-1]]
        )[0]
        centres = [
            vertex.place if vertex.place and vertex.id not in self._frames else exact(vertex.box.centre)
            for vertex in (source, target)
        ]
        controls = [] if before or after else [*map(exact, curve[1:-1])]
        sizes = source.box.size, target.box.size
        return Course(
            (centres[0], centres[1]),
            [*map(exact, bends)],
            sizes,
            (first, last),
            start,
            edge.shown.captions,
            controls,
        )

    # The old parts, which follow when the drawing is spread, a frame grows, or heights are snapped.

    def _move_old_nodes(self) -> None:
        diagram, file, writer = self._diagram, self._file, self._writer
        old = {vertex.id: vertex for vertex in diagram.vertices.values() if not vertex.added}
        for node in file.nodes.values():
            step = self._step(file.shown[node.id])  # What a closed folder hides moves with it as a whole.
            vertex, is_frame = old.get(node.id), node.id in self._frames
            if vertex and vertex.moved and vertex.place and not is_frame:
                writer.place(node.id, vertex.place)
            elif not vertex and node.box and abs(step) > _STILL and not is_frame:
                writer.place(node.id, shifted(node.box.centre, writer.exact(step)))
            if node.group and abs(step) > _STILL:
                writer.move_other_state(node.id, step)
        for group in diagram.groups:
            if group.resized and group.frame:
                writer.place(group.id, writer.exact(group.frame.centre), group.frame.size)

    def _step(self, node: FileNode) -> complex:
        """Return how far making room has moved the centre of a node."""
        centre, move = self._file.extent(node.id)[0], self._diagram.motion
        return move(centre) - centre if move and node.box else 0

    def _move_old_edges(self) -> None:
        diagram, writer = self._diagram, self._writer
        move = diagram.motion or (lambda point: point)
        resized = {group.vertex for group in diagram.groups if group.resized}
        for edge in diagram.old_edges():
            look, number, way = edge.shown, edge.index or 0, -1 if edge.turned else 1
            # A port is given from the centre of its node, so one on a frame that has grown is set again.
            on_frame = [end in resized for end in (edge.tail, edge.head)[::way]]
            if look.lines[0].reshaped and self._file.is_curved(number):
                writer.move_bends(number, move)
            elif look.lines[0].reshaped or any(on_frame) or (writer.plain and abs(look.shift) > _STILL):
                source, target = (port or 0 for port in look.ports[::way])
                course = self._course(edge, edge.turned, (source, target))
                first, last = (
                    old if new is None and again else new
                    for old, new, again in zip((source, target), course.ports, on_frame, strict=True)
                )
                writer.route(number, course._replace(ports=(first, last)))
            else:
                writer.move_bends(number, complex(look.shift).__add__)
        shown = {edge.index for edge in diagram.edges if not edge.hidden}
        for number in (number for number in range(len(self._file.edges)) if number not in shown):
            source_node, target_node = self._file.ends(number)
            in_folder = source_node is target_node and source_node.box
            writer.move_bends(number, complex(self._step(source_node)).__add__ if in_folder else move)


def _port(
    line: Sequence[complex], end: BoxLook, port: complex, aim: bool
) -> tuple[complex | None, list[complex]]:
    """Return the port for the start of a line, and a bend if the line does not even point at the box.

    The port is None if the present one can stay. With ``aim``, that or the centre is taken if the line points
    there.
    """
    start, ahead = line[0], next((point for point in line if point != line[0]), line[0])
    if ahead == start:
        return None, []
    for choice, answer in ((port, None), (0j, 0j)) if aim else ():
        miss = (end.centre + choice - start) / (ahead - start) * abs(ahead - start)
        if abs(miss.imag) <= _NEAR * end.short_side and miss.real <= _NEAR * end.short_side:
            return answer, []
    chord = end.chord(start, ahead)
    if chord and chord[0] <= 0:
        return start + min(chord[1], 0) * (ahead - start) - end.centre, []
    if end.covers(start, slack=_NEAR * end.short_side):
        return start - end.centre, []
    return 0j, [start]
