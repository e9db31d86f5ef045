"""From the nodes and edges of a GraphML or GML file to the diagram that an editor shows of them.

A closed folder is one vertex, and the edges of its content end at it. An open group is a vertex only if an
edge ends at it.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from upe_ref.diagram.attributes import Attributes
from upe_ref.diagram.frames import mirrored
from upe_ref.diagram.matching import name_by_labels
from upe_ref.diagram.model import Diagram, DiagramEdge, Unread, Vertex
from upe_ref.formats.yed.graph_file import (
    EdgeGraphics,
    FileNode,
    FileOrigin,
    GraphFile,
    NodeBox,
    arrows_named,
)
from upe_ref.geometry.rounding import to_complex
from upe_ref.model.errors import InputError, blaming, shown
from upe_ref.model.notes import Note, Topic, warning


def diagram_of(file: GraphFile, read: Callable[[str], Diagram]) -> Diagram:
    """Return the diagram of a file, which keeps the file as its document."""
    diagram = file.new_diagram()
    diagram.document, file.read = file, read
    keys = file.vertex_keys.values(), file.edge_keys.values()
    meaning = Attributes(diagram, *keys, y_down=file.y_down)
    _add_vertices(diagram, file, meaning)
    if file.serial:
        nodes, key = file.nodes, file.name_key
        labels = {
            name: str(nodes[name].values[key]) if key in nodes[name].values else vertex.label
            for name, vertex in diagram.vertices.items()
        }
        name_by_labels(diagram, labels)
    _add_edges(diagram, file, meaning)
    meaning.graph(file.header)
    frames = (node for node in file.nodes.values() if node.group and not node.closed)
    titles = (file.header.get("label"), *(node.label or node.values.get("label") for node in frames))
    diagram.titles = [*dict.fromkeys(title for title in titles if title and isinstance(title, str))]
    file.finish_reading(diagram)
    return diagram


def _add_vertices(diagram: Diagram, file: GraphFile, meaning: Attributes) -> None:
    ends = {end for edge in file.edges for end in (edge.source, edge.target)}
    parents, note = {node.parent for node in file.nodes.values()}, diagram.notes.collect
    for node in file.nodes.values():
        called = node.label or str(node.values.get("label", node.id))
        if file.shown[node.id] is not node:
            note("hidden in closed folders, and so left out", called)
            continue
        if node.group and node.box is None and node.id in parents and "x" in node.values:
            note(warning("positions are taken as absolute, not as relative to the group"), called)
        if node.closed:
            note("a closed folder is one vertex, at which the edges of its content end", called)
        elif node.group and node.id not in ends:
            text = "groups are not vertices, and their borders are no obstacle to new edges"
            note(Note(text, topic=Topic.EXACT_ONLY), called)
            continue
        elif node.group:
            note(
                Note("a group that an edge ends at is a vertex, at its centre", topic=Topic.EXACT_ONLY),
                called,
            )
        with blaming(f"node {shown(node.id)}"):
            diagram.add_vertex(_vertex(diagram, meaning, FileOrigin(file, node.id), node, called))


def _vertex(diagram: Diagram, meaning: Attributes, origin: FileOrigin, node: FileNode, called: str) -> Vertex:
    centre = node.box.centre if node.box else None
    vertex = meaning.vertex(node.id, node.values, centre, origin)
    if node.unread and not vertex.place and not vertex.marked:
        diagram.unread.append(
            Unread(f"node {shown(node.id)} has {node.unread}, which we do not read; give x and y")
        )
    if diagram.y_down and vertex.drawn and not centre:
        diagram.notes.collect(
            warning("placed by their data, while others are placed by their graphics"), called
        )
    if centre and meaning.vertex_keys.keys() & {"x", "pos"}:
        with suppress(InputError):
            other = meaning.vertex(node.id, node.values).place
            if other and centre not in (other, mirrored(other)):
                diagram.notes.collect(
                    "placed by their graphics, though their data give another position", called
                )
    return replace(vertex, label=node.label or vertex.label, hidden=vertex.hidden or node.hidden)


def _add_edges(diagram: Diagram, file: GraphFile, meaning: Attributes) -> None:
    names = {vertex.id: name for name, vertex in diagram.vertices.items()}
    for index, (source, target, directed, values) in enumerate(file.edges):
        if source is None or target is None:
            raise InputError(f"edge number {index + 1} lacks a source or a target")
        edge = DiagramEdge(source, target, directed=directed, index=index)
        if lost := [end for end in (source, target) if end not in file.nodes]:
            raise InputError(f"edge {edge} ends at {shown(lost[0])}, which is not a vertex")
        tail, head = file.ends(index)
        if tail is head and (source, target) != (tail.id, tail.id):
            continue  # The edge lies inside a closed folder.
        edge = replace(edge, tail=names[tail.id], head=names[head.id])
        with blaming("edge", edge):
            graphics = file.graphics(index, tail, head)
            edge = replace(edge, label=graphics.label, hidden=graphics.hidden)
            edge = meaning.edge(edge, values, graphics.route, FileOrigin(file, index))
            if not edge.hidden:
                _note_route(diagram, edge, graphics)
                edge = _by_arrows(diagram, edge, graphics.arrows or arrows_named(values.get("arrow")))
            diagram.add_edge(edge)
        if tail.box and head.box and edge.route.stops and diagram.is_drawn(edge):
            diagram.slack = diagram.slack or _elbow_slack(edge, tail.box, head.box)


def _note_route(diagram: Diagram, edge: DiagramEdge, graphics: EdgeGraphics) -> None:
    if diagram.is_drawn(edge) and graphics.unread:
        message = f"edge {edge} has {graphics.unread}, which we do not read; redraw it with bends"
        diagram.unread.append(Unread(message, of_edge=True))
    if diagram.is_drawn(edge) and graphics.note:
        diagram.notes.collect(graphics.note, edge)


def _by_arrows(diagram: Diagram, edge: DiagramEdge, arrows: tuple[bool, bool] | None) -> DiagramEdge:
    """Direct an undirected edge toward its only arrowhead, and note a directed one that seems otherwise."""
    if arrows and not edge.directed and arrows[0] != arrows[1]:
        edge = replace(edge.reversed() if arrows[0] else edge, directed=True)
        diagram.notes.collect("undirected edges with one arrowhead run toward it", edge)
    elif arrows == (True, False):
        edge = replace(edge, arrow_at_tail=True)
        text = "edges run from source to target, although their arrow is at the source"
        diagram.notes.collect(warning(text, Topic.EXACT_ONLY), edge)
    elif arrows and edge.directed and arrows[0] == arrows[1]:
        text = "edges run from source to target, although they have no arrowhead or two"
        diagram.notes.collect(Note(text, topic=Topic.EXACT_ONLY), edge)
    return edge


def _elbow_slack(edge: DiagramEdge, tail: NodeBox, head: NodeBox) -> float:
    """Return the slack that an orthogonal route needs, or 0 if this route is not orthogonal.

    Such a route is meant to follow the flow. It may be off by a pixel, or by less where the boxes are small.
    """
    slack = min(1, max(to_complex(box.size).imag for box in (tail, head)) / 10)
    ends = [tail.centre, *edge.route.stops, head.centre]
    line = [to_complex(point) for point in ends[edge.route.clipped[0] : len(ends) - edge.route.clipped[1]]]
    is_square = any(min(abs((b - a).real), abs((b - a).imag)) < slack for a, b in pairwise(line) if a != b)
    return slack if is_square else 0
