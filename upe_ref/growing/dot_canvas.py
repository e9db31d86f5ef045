"""A drawing in DOT as a site. Old parts are as Graphviz shows them, and new ones as it will size them."""

from collections.abc import Iterator, Mapping

from upe_ref.formats.cgraph import Item
from upe_ref.formats.dot_graph import ARROW, INCH, DotGraph, number
from upe_ref.formats.graphviz_sizes import Figure, Port, named, port_offsets
from upe_ref.formats.paths import spline_points
from upe_ref.geometry.curves import flatten
from upe_ref.geometry.shapes import XY, Box, Outline
from upe_ref.growing.dot_clusters import Clusters
from upe_ref.growing.dot_looks import Values, edge_attributes, look, vertex_attributes
from upe_ref.growing.dot_rendering import render_old
from upe_ref.growing.dot_sizes import LABELS, figures, label_vertex, least_sizes
from upe_ref.growing.dot_splines import points_of
from upe_ref.growing.task import FINE, Task
from upe_ref.layout.problem import EdgeStyle, LayoutProblem, NewEdge, NewVertex, OldEdge, Placement

_SHAPES = dict.fromkeys(("ellipse", "oval", "circle", "doublecircle", "Mcircle", "point"), Outline.ELLIPSE)
_SHAPES |= dict.fromkeys(("diamond", "Mdiamond"), Outline.DIAMOND)
_STYLES = dict.fromkeys(("polyline", "line", "false", "no", "0"), EdgeStyle.POLYLINE)
_STYLES["ortho"] = EdgeStyle.ORTHOGONAL


class DotCanvas:
    kind: str | None = "dot"

    def __init__(self, task: Task) -> None:
        self.task = task
        self.graph: DotGraph = task.diagram.native
        self.rendering, self.clusters = render_old(task), Clusters(task)
        self.old: dict[Item, Values] = {
            ("node", at): given for at, given in enumerate(self.graph.nodes.values())
        }
        """The attributes of each item of the document, with what Graphviz has settled."""
        self.old |= {("edge", at): edge.attributes for at, edge in enumerate(self.graph.edges)}
        self.old |= {item: {**self.old[item], **more} for item, more in self.rendering.settled.items()}
        self.vertices, self.edges = self._vertices(), [edge_attributes(task, link) for link in task.new_links]
        self.pieces = [
            (link.index, piece)
            for link in task.old_links
            if link.index is not None
            for piece in self.old["edge", link.index].get("pos", "").split(";")
            if piece.strip()
        ]
        """For each route of the site, its edge and its spline. Merged edges have several."""
        self.figures: dict[str, Figure] = dict(self.rendering.figures)
        self.site = self._site()

    def write(self, placement: Placement, colour: bool) -> str:
        from upe_ref.growing.dot_writing import write

        return write(self, placement, colour)

    def _vertices(self) -> dict[str, dict[str, str]]:
        task, least, found = self.task, {}, {}
        old = {
            name: self.graph.nodes[name] for name, vertex in task.old_vertices.items() if not vertex.hidden
        }
        for name, vertex in task.new_vertices.items():
            values = vertex_attributes(task, name, self.clusters.innermost(name))
            if look(values) not in least:
                least[look(values)] = least_sizes(values, old, self.graph)
            own = vertex.style.attributes
            found[name] = values | {
                side: size for side, size in least[look(values)].items() if side not in own
            }
        return found

    def _site(self) -> LayoutProblem:
        task, given = self.task, self.graph.attributes
        labels = list(self._labels())
        texts = {
            at: label_vertex(values, key, (link.tail, link.head))
            for at, (link, values) in enumerate(zip(task.new_links, self.edges, strict=True))
            for key in ("xlabel", "label")
            if values.get(key)
        }
        asked = [
            *(named(*new) for new in self.vertices.items()),
            *texts.values(),
            *(text for _, text in labels),
        ]
        answers = iter(figures(asked, self.graph))
        self.figures |= {name: next(answers) for name in self.vertices}
        sizes = {at: task.turned(*next(answers)[1:3]) for at in texts}
        by_dot = task.diagram.to_scale
        return LayoutProblem(
            {name: self._box(name, task.centre(name), self.graph.nodes[name]) for name in task.old_vertices},
            [self._route(*piece) for piece in self.pieces],
            {name: NewVertex(*self._box(name, 0, values)[2:]) for name, values in self.vertices.items()},
            self._new_edges(sizes),
            [task.box(place, *next(answers)[1:3]) for place, _ in labels],
            self.clusters.of_site(),
            _STYLES.get(given.get("splines", "" if by_dot else "line").lower(), EdgeStyle.SMOOTH),
            INCH * number(given, "nodesep", 0.25) if by_dot else None,
            INCH * number(given, "ranksep", 0.5)
            if by_dot and not any(e.label for e in task.old_links)
            else None,
            ARROW * max((number(values, "arrowsize", 1) for values in self.edges), default=1) or ARROW,
        )

    def _box(self, name: str, centre: complex, values: Values) -> Box:
        shape = _SHAPES.get(values.get("shape") or "ellipse", Outline.RECTANGLE)
        _, width, height, border = self.figures[name]
        outline = [self.task.ours(corner) for corner in border] if shape is Outline.RECTANGLE else []
        return self.task.box(centre, width, height, shape)._replace(corners=outline)

    def _new_edges(self, labels: Mapping[int, XY]) -> list[NewEdge]:
        task, ports = self.task, {}
        for at, (link, values) in enumerate(zip(task.new_links, self.edges, strict=True)):
            for name, key in ((link.tail, "tailport"), (link.head, "headport")):
                if values.get(key, "c") not in ("c", "_"):
                    vertex = self.vertices[name] if name in self.vertices else self.graph.nodes[name]
                    ports[at, key] = Port(named(name, vertex), values[key], key == "tailport")
        offsets = port_offsets(list(ports.values()), self.graph.attributes)
        found = {end: task.ours(offset) for end, offset in zip(ports, offsets, strict=True)}
        return [
            NewEdge(
                link.tail, link.head, labels.get(at), found.get((at, "tailport")), found.get((at, "headport"))
            )
            for at, link in enumerate(task.new_links)
        ]

    def _route(self, edge: int, spline: str) -> OldEdge:
        tail, head, _ = self.graph.edges[edge]
        curve = spline_points(spline)
        points = flatten(curve, FINE)
        start, end = self.task.centre(tail), self.task.centre(head)
        if abs(points[0] - end) + abs(points[-1] - start) < abs(points[0] - start) + abs(points[-1] - end):
            tail, head = head, tail
        return OldEdge(tail, head, [*map(self.task.ours, points)], [*map(self.task.ours, curve)])

    def _labels(self) -> Iterator[tuple[complex, Values]]:
        """The centre of each old label that can be seen, and a vertex of its size."""
        graph, visible = self.graph, self.task.old_vertices
        items = [(self.old["node", at], (name, "")) for at, name in enumerate(graph.nodes) if name in visible]
        items += [(self.old["edge", at], graph.edges[at][:2]) for at in dict(self.pieces)]
        items += [(graph.clusters[at].attributes, ("", "")) for at in self.clusters.framed]
        for values, ends in items:
            for key, label in LABELS.items():
                if values.get(label) and (places := points_of(values.get(key, ""))):
                    yield places[0], label_vertex(values, label, ends)
