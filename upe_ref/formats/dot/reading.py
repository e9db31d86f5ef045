"""From a graph as Graphviz has it to a diagram, and the document that stays with that diagram.

The ``pos`` of a vertex is its centre. That of an edge is a spline from border to border, with the tips of its
arrows. Both are generic attributes, so most of the work here is to note where Graphviz would show something
other than what the attributes say.
"""

import re
from collections.abc import Mapping, Sequence, Set
from dataclasses import replace
from decimal import Decimal

from upe_ref.diagram.attributes import Attributes
from upe_ref.diagram.coordinates import SPLINE_SLACK
from upe_ref.diagram.flow import visible_flow
from upe_ref.diagram.looks import BoxLook, Conventions
from upe_ref.diagram.model import Diagram, DiagramEdge, Format, Route, Style, Unread, VertexGroup
from upe_ref.formats.dot.graphviz import DotDocument, parse_dot, rendered
from upe_ref.formats.dot.splines import estimated_box, polyline_pos
from upe_ref.formats.dot.syntax import (
    ARROW,
    INCH,
    RANKDIRS,
    STRAIGHT,
    DotGraph,
    DotItem,
    Edits,
    is_set,
    label_text,
    number,
    number_pair,
    overshoot,
)
from upe_ref.geometry.rounding import scaled, to_complex
from upe_ref.model.errors import blaming, shown
from upe_ref.model.graphs import find_cycle
from upe_ref.model.notes import Note, Notes, Topic, Verbatim, warning

_MERGED = "is merged with other edges; lay the graph out without concentrate=true, or use upe grow"

_SHORTEST = 20
"""If the typical edge of a file that Graphviz has not laid out is shorter, its positions are in inches."""


class DotSource(DotDocument):
    """The document of a diagram from Graphviz, which asks Graphviz for whatever its file leaves open."""

    def settled(self, diagram: Diagram) -> Diagram:
        """Return the diagram as DOT in which each drawn item has a ``pos`` in points."""
        notes = Notes(note for note in diagram.notes if note.topic is not Topic.PLAIN_OUTPUT)
        dropped: list[set[str]] = [{"charset"}, set(), set()]
        edits = Edits(set(diagram.vertices), set(), dropped, {}, [])
        if self.text is None:
            rankdir = self.graph.attributes.get("rankdir", RANKDIRS[visible_flow(diagram)])
            edits.values["graph", 0] = {"rankdir": rankdir, "bb": "0,0,0,0"}
            text = self.edited(edits) + "}\n"
        elif diagram.vertices and not any(vertex.place for vertex in diagram.vertices.values()):
            notes.add("the file has no layout, so dot laid it out first")
            dropped[0].add("layout")
            if (engine := self.graph.attributes.get("layout", "dot")) != "dot":
                notes.add(f"layout={shown(engine)} was left out")
            text = rendered(self.edited(edits) + "}\n", "dot", "dot")
        elif values := self._positions(diagram, notes):
            text = self.edited(edits._replace(values=values)) + "}\n"
        else:
            # Graphviz shows what we could not read, and we ask it.
            return replace(diagram, edges=self._without_loose_routes(diagram), unread=[])
        return replace(self._reread(text), notes=notes, unread=[])

    def without(self, diagram: Diagram, names: Set[str], edges: Sequence[DiagramEdge]) -> Diagram:
        # An edit keeps every vertex that has a place.
        unplaced = {("node", at): {"pos": ""} for at, name in enumerate(self.graph.nodes) if name in names}
        cut = {edge.index for edge in edges if edge.index is not None}
        edits = Edits(self.graph.nodes.keys() - names, cut, [{"charset"}, set(), set()], unplaced, [])
        rest = self._reread(self.edited(edits) + "}\n")
        return rest.document.settled(rest)

    def add_looks(self, diagram: Diagram) -> Conventions:
        from upe_ref.formats.dot.looks import add_looks

        return add_looks(diagram, self)

    def estimate_boxes(self, diagram: Diagram) -> Mapping[str, BoxLook] | None:
        from upe_ref.formats.dot.writing import written_boxes

        return written_boxes(diagram) if diagram.to_scale else None

    def _reread(self, text: str) -> Diagram:
        """Return the diagram of what Graphviz has printed for this file."""
        return graphviz_diagram(replace(parse_dot(text), comments=self.graph.comments), Format.DOT, text)

    def _without_loose_routes(self, diagram: Diagram) -> list[DiagramEdge]:
        """Return the edges. Those whose vertex was dragged away from their spline are marked as missing."""
        edges, loose = [], []
        for edge, (_, _, values) in zip(diagram.edges, self.graph.edges, strict=True):
            # An edge that is merged, or that ends at a cluster, is meant to stop short.
            may_stop = is_set(self.graph.attributes, "concentrate") or {"lhead", "ltail"} & values.keys()
            is_shown = diagram.is_drawn(edge) and not edge.hidden
            if is_shown and not may_stop and _stops_short(diagram, self.graph, edge, values, arrows=2):
                loose.append(edge := replace(edge, route=Route(), marked=True))
            edges.append(edge)
        diagram.notes.add_about("old edges that do not reach their vertices were routed again", loose)
        return edges

    def _positions(self, diagram: Diagram, notes: Notes) -> dict[DotItem, dict[str, str]]:
        """Return the changes to a file placed by hand: in inches, or with ``x``, ``y`` and ``bends``."""
        graph, length = self.graph, diagram.edge_length()
        factor = Decimal(INCH if length and length < _SHORTEST and not diagram.to_scale else 1)
        if factor != 1:
            notes.add("positions were read as inches, as neato reads them, and are now in points")
        places = {name: scaled(place, factor) for name, place in diagram.places().items()}
        values: dict[DotItem, dict[str, str]] = {}
        for at, (name, given) in enumerate(graph.nodes.items()):
            if name in places and (factor != 1 or given.get("pos", "").count(",") != 1):
                values["node", at] = {"pos": number_pair(to_complex(places[name]))}
                values["node", at] |= {key: "" for key in ("x", "y") if key in given}
        for edge in diagram.edges:
            if (
                edge.route.stops
                and edge.index is not None
                and diagram.is_drawn(edge)
                and edge.tail != edge.head
            ):
                tail, head = (estimated_box(end, graph.nodes[end]) for end in (edge.tail, edge.head))
                points = (
                    places[edge.tail],
                    *(scaled(stop, factor) for stop in edge.route.stops),
                    places[edge.head],
                )
                values["edge", edge.index] = {
                    "pos": polyline_pos(points, tail, head, (0, ARROW * graph.directed))
                }
                if "bends" in graph.edges[edge.index].attributes:
                    values["edge", edge.index]["bends"] = ""
        return values


def graphviz_diagram(graph: DotGraph, kind: Format, text: str | None = None) -> Diagram:
    """Return the diagram of a graph. Its styles are those of DOT, whichever format they came in."""
    diagram = Diagram(kind, flow="down", to_scale="bb" in graph.attributes, slack=SPLINE_SLACK)
    diagram.document = DotSource(graph, text)
    diagram.notes.add_about(warning("Graphviz says"), [*map(Verbatim, graph.warnings)])
    vertex_keys = (key for values in graph.nodes.values() for key in values)
    meaning = Attributes(diagram, vertex_keys, (key for edge in graph.edges for key in edge.attributes))
    for name, values in graph.nodes.items():
        with blaming(f"vertex {shown(name)}"):
            vertex = meaning.vertex(name, values)
        label = label_text(values, name) if "label" in values else vertex.label
        diagram.add_vertex(replace(vertex, label=label, style=_style(vertex.style, values, "label")))
    meaning.graph(graph.attributes)
    # dot turns some edges round if the written order has a cycle, and we cannot tell which.
    ranked = find_cycle((tail, head) for tail, head, _ in graph.edges) is None
    for index, (tail, head, values) in enumerate(graph.edges):
        free = values.get("constraint", "").lower() in ("false", "no", "0")
        edge = DiagramEdge(tail, head, directed=graph.directed, index=index, ranked=ranked and not free)
        merged = ";" in values.get("pos", "").strip().rstrip(";")
        with blaming("edge", edge):
            edge = meaning.edge(edge, values, Route() if merged else None)
        if diagram.is_drawn(edge) and not edge.hidden:
            _check_route(diagram, graph, edge, values, merged)
        label = label_text(values, "") if "label" in values else edge.label
        diagram.add_edge(replace(edge, label=label, style=_style(edge.style, values, "label", "pos")))
    for cluster in graph.clusters:
        style = Style(Format.DOT, cluster.attributes, cluster)
        diagram.groups.append(VertexGroup(cluster.path[-1] or "", tuple(cluster.members), style=style))
    diagram.rows = [tuple(members) for members in graph.ranks]
    titled = (graph.attributes, *(cluster.attributes for cluster in graph.clusters))
    diagram.titles = [*dict.fromkeys(filter(None, (label_text(values, "") for values in titled)))]
    _note_unread(diagram, graph)
    return diagram


def _style(rest: Style, values: Mapping[str, str], *verbatim: str) -> Style:
    """Return a style that also has these attributes as they are written, for the writer to pass on."""
    return Style(Format.DOT, {**rest.attributes, **{key: values[key] for key in verbatim if key in values}})


def _stops_short(
    diagram: Diagram, graph: DotGraph, edge: DiagramEdge, values: Mapping[str, str], arrows: int
) -> bool:
    """Tell whether a spline ends more than so many arrowheads outside the box of one of its vertices."""
    curve, allowed = edge.route.curve, arrows * ARROW * number(values, "arrowsize", 1) + 2
    return any(
        overshoot(end - diagram.vertices[name].centre, graph.nodes[name], box=True) > allowed
        for name, end in zip((edge.tail, edge.head), curve[:1] + curve[-1:], strict=False)
        if {"width", "height"} <= graph.nodes[name].keys()
    )


def _check_route(
    diagram: Diagram, graph: DotGraph, edge: DiagramEdge, values: Mapping[str, str], merged: bool
) -> None:
    """Note a drawn edge that Graphviz does not show running from the one vertex to the other."""
    short = _stops_short(diagram, graph, edge, values, arrows=1)
    if merged or (short and is_set(graph.attributes, "concentrate")):
        diagram.unread.append(Unread(f"edge {edge} {_MERGED}", of_edge=True))
    elif short:
        diagram.notes.collect(
            warning("splines that stop short of a vertex were continued straight to it", Topic.EXACT_ONLY),
            edge,
        )
    elif edge.route == Route() and {"tailport", "headport"} & values.keys():
        diagram.notes.collect(
            warning("edges with ports but no pos were taken as straight, between centres", Topic.EXACT_ONLY),
            edge,
        )


def _note_unread(diagram: Diagram, graph: DotGraph) -> None:
    """Note the attributes that would change the picture if Graphviz drew the file."""
    given = {key: value.lower() for key, value in graph.attributes.items()}
    curved = any(edge.route.curve for edge in diagram.edges)
    diagram.to_scale |= curved
    if curved or given.get("splines", "line") not in STRAIGHT:
        bare = [e for e in diagram.edges if diagram.is_drawn(e) and e.route == Route() and not e.hidden]
        diagram.notes.add_about(
            Note(
                "with no pos, and so taken as straight (missing=true has them drawn anew)",
                topic=Topic.EXACT_ONLY,
            ),
            bare,
        )
    if graph.clusters:
        diagram.notes.add(
            Note("clusters are ignored: their borders are no obstacle to new edges", topic=Topic.EXACT_ONLY)
        )
    if "layers" in given:
        diagram.notes.add(warning("all layers were read as one drawing"))
    turned = {"rotate": "90", "orientation": "l.*", "landscape": "true|yes|[1-9].*"}
    moved = {"normalize": "(?!false|no).*", "overlap": "(?!true|yes).*", "scale": ".*"}
    changes = turned if "bb" in given else turned | moved
    acting = [key for key, pattern in changes.items() if key in given and re.fullmatch(pattern, given[key])]
    if diagram.places():
        diagram.notes.add_about("positions are taken as written, before Graphviz applies", acting)
