"""From the nodes and edges of a file to the diagram that an editor shows of them.

A closed folder is one vertex, and the edges of its content end at it. An open group is a vertex only if
an edge ends at it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain, pairwise
from typing import Any

from upe_ref.formats.attributes import Attributes
from upe_ref.formats.diagram.coordinates import spot
from upe_ref.formats.diagram.frames import mirrored
from upe_ref.formats.diagram.growth import name_by_labels
from upe_ref.formats.diagram.parts import Diagram, Link
from upe_ref.formats.editors.looks import Box, Look, Node, Wire
from upe_ref.formats.values import word
from upe_ref.formats.xml_tree import MAX_DEPTH
from upe_ref.model.errors import InputError, shown

_ARROWS = {"none": (False, False), "first": (True, False), "last": (False, True), "both": (True, True)}


def arrows_named(value: object) -> tuple[bool, bool] | None:
    """The meaning of ``arrow``, as GML and OGDF have it."""
    return _ARROWS.get(word(value))


def shown_as(nodes: Sequence[Node]) -> dict[str, Node]:
    """For each id, the outermost closed folder round that node, or else the node."""
    by_id: dict[str, Node] = {}
    for node in nodes:
        if by_id.setdefault(node.id, node) is not node:
            raise InputError(f"two vertices have the id {shown(node.id)}")
    visible = dict(by_id)
    for node in nodes:
        outer, depth = node, 0
        while outer.parent in by_id:
            outer, depth = by_id[outer.parent], depth + 1
            if depth > MAX_DEPTH:
                raise InputError(f"node {shown(node.id)} is in a circle of groups, or in over {MAX_DEPTH}")
            if outer.closed:
                visible[node.id] = outer
    return visible


class Scene:
    """Fills a diagram. Call ``add_vertices``, then ``rename`` if ids are serial, then ``add_links``."""

    def __init__(
        self, diagram: Diagram, nodes: Sequence[Node], wires: Sequence[Wire], max_digits: int, y_down: bool
    ) -> None:
        """``y_down`` is about generic coordinates."""
        self._diagram, self._nodes, self._wires, self._visible = diagram, nodes, wires, shown_as(nodes)
        vertex_keys, edge_keys = (chain.from_iterable(i.values for i in items) for items in (nodes, wires))
        self._meaning = Attributes(diagram, vertex_keys, edge_keys, max_digits, y_down)

    def add_vertices(self) -> None:
        diagram, ends = self._diagram, {end for wire in self._wires for end in (wire.source, wire.target)}
        parents = {node.parent for node in self._nodes}
        for node in self._nodes:
            called = node.label or str(node.values.get("label", node.id))
            if self._visible[node.id] is not node:
                diagram.remark("hidden in closed folders, and so left out", called)
                continue
            if node.group and node.box is None and node.id in parents and "x" in node.values:
                diagram.remark(
                    "warning: positions are taken as absolute, not as relative to the group", called
                )
            if node.closed:
                diagram.remark("a closed folder is one vertex, at which the edges of its content end", called)
            elif node.group and node.id not in ends:
                diagram.remark(
                    "groups are not vertices, and their borders are no obstacle to new edges", called
                )
                continue
            elif node.group:
                diagram.remark("a group that an edge ends at is a vertex, at its centre", called)
            try:
                self._add_vertex(node, called)
            except InputError as error:
                raise InputError(f"node {shown(node.id)}: {error}") from None

    def _add_vertex(self, node: Node, called: str) -> None:
        diagram, centre = self._diagram, node.box.centre if node.box else None
        vertex = self._meaning.vertex(node.id, node.values, centre, node.native)
        if node.unread and not vertex.place and not vertex.marked:
            diagram.unread.append(
                f"node {shown(node.id)} has {node.unread}, which we do not read; give x and y"
            )
        if diagram.y_down and vertex.drawn and not centre:
            diagram.remark("warning: placed by their data, while others are placed by their graphics", called)
        if centre and self._meaning.vertex_keys.keys() & {"x", "pos"}:
            try:
                other = self._meaning.vertex(node.id, node.values).place
            except InputError:
                other = None
            if other and centre not in (other, mirrored(other)):
                diagram.remark("placed by their graphics, though their data give another position", called)
        diagram.add_vertex(
            replace(vertex, label=node.label or vertex.label, hidden=vertex.hidden or node.hidden)
        )

    def rename(self, key: str | None = None) -> None:
        """Name vertices by their value of the key, or else by their label."""
        vertices = self._diagram.vertices
        labels = {name: vertex.label for name, vertex in vertices.items()}
        for name, vertex in vertices.items():
            if key is not None and key in self._visible[name].values:
                vertices[name] = replace(vertex, label=str(self._visible[name].values[key]))
        name_by_labels(self._diagram)
        self._diagram.vertices = {
            n: replace(v, label=labels[v.id]) for n, v in self._diagram.vertices.items()
        }

    def add_links(self, header: Mapping[str, Any]) -> None:
        """``header`` holds the attributes of the whole graph."""
        names = {vertex.id: name for name, vertex in self._diagram.vertices.items()}
        for index, wire in enumerate(self._wires):
            if wire.source is None or wire.target is None:
                raise InputError(f"edge number {index + 1} lacks a source or a target")
            link = Link(wire.source, wire.target, directed=wire.directed, index=index)
            if lost := [end for end in (wire.source, wire.target) if end not in self._visible]:
                raise InputError(f"edge {link} ends at {shown(lost[0])}, which is not a vertex")
            tail, head = self._visible[wire.source], self._visible[wire.target]
            if tail is head and (wire.source, wire.target) != (tail.id, tail.id):
                continue
            link = replace(link, tail=names[tail.id], head=names[head.id])
            try:
                self._diagram.add_link(link := self._described(link, wire, wire.look(tail, head)))
            except InputError as error:
                raise InputError(f"edge {link}: {error}") from None
            if tail.box and head.box and link.route.stops and self._diagram.is_drawn(link):
                self._diagram.slack = self._diagram.slack or _elbow_slack(link, tail.box, head.box)
        self._meaning.graph(header)

    def _described(self, link: Link, wire: Wire, look: Look) -> Link:
        diagram = self._diagram
        link = replace(link, label=look.label, hidden=look.hidden)
        link = self._meaning.link(link, wire.values, look.route, look.native)
        if link.hidden:
            return link
        if diagram.is_drawn(link) and look.unread:
            diagram.unread.append(
                f"edge {link} has {look.unread}, which we do not read; redraw it with bends"
            )
        if diagram.is_drawn(link) and look.remark:
            diagram.remark(look.remark, link)
        arrows = look.arrows or arrows_named(wire.values.get("arrow"))
        if arrows and not link.directed and arrows[0] != arrows[1]:
            link = replace(link.reversed() if arrows[0] else link, directed=True)
            diagram.remark("undirected edges with one arrowhead run toward it", link)
        elif arrows == (True, False):
            link = replace(link, arrow_at_tail=True)
            diagram.remark(
                "warning: edges run from source to target, although their arrow is at the source", link
            )
        elif arrows and link.directed and arrows[0] == arrows[1]:
            diagram.remark("edges run from source to target, although they have no arrowhead or two", link)
        return link


def _elbow_slack(link: Link, tail: Box, head: Box) -> float:
    """Orthogonal routing is meant to follow the flow. It may be off by a pixel, less in small units."""
    slack = min(1, max(spot(box.size).imag for box in (tail, head)) / 10)
    ends = [tail.centre, *link.route.stops, head.centre]
    line = [spot(point) for point in ends[link.route.clipped[0] : len(ends) - link.route.clipped[1]]]
    is_square = any(min(abs((b - a).real), abs((b - a).imag)) < slack for a, b in pairwise(line) if a != b)
    return slack if is_square else 0
