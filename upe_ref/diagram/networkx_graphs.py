"""A networkx graph as a diagram, and a finished diagram as a networkx graph.

Reading uses only the graph's own methods, so it does not pay for importing networkx.
"""

from collections import Counter
from collections.abc import Hashable, Mapping
from itertools import chain
from typing import Any

from upe_ref.diagram.attributes import PLACES, Attributes, networkx_defaults
from upe_ref.diagram.model import Diagram, DiagramEdge, Format, Vertex
from upe_ref.geometry.shapes import XY
from upe_ref.model.errors import InputError, blaming, shown
from upe_ref.model.notes import warning
from upe_ref.model.numbers import Point

Positions = str | Mapping[Any, Any]
"""Positions are given by the name of a node attribute, or by a mapping from nodes."""


def node_names(*graphs: Any) -> dict[Hashable, str]:
    """Return a name for each node, which is its ``str``, with the type added where two would be the same."""
    for graph in graphs:
        if not hasattr(graph, "is_multigraph"):
            raise InputError(f"a networkx graph is needed, not {shown(graph)}")
    names = {node: _text(node) for graph in graphs for node in graph}
    uses = Counter(names.values())
    for node, name in names.items():
        if uses[name] > 1 and not isinstance(node, str):
            name += f" ({type(node).__name__})"
            uses[name] += 1
            names[node] = name if uses[name] == 1 else f"{name} {uses[name]}"
    return names


def read_networkx(graph: Any, pos: Positions = "pos", names: Mapping[Hashable, str] | None = None) -> Diagram:
    """Return the diagram of a graph. Graphs that are to be matched must share their ``node_names``."""
    names = node_names(graph) if names is None else names
    if not isinstance(pos, str | Mapping) or hasattr(pos, "is_multigraph"):
        raise InputError("pos is an attribute's name or a mapping from nodes; give a bigger graph as graph=")
    diagram = Diagram(Format.NETWORKX)
    for_nodes, for_edges = networkx_defaults(graph.graph)
    nodes = {node: _positioned(node, {**for_nodes, **data}, pos) for node, data in graph.nodes(data=True)}
    edges = [(tail, head, {**for_edges, **data}) for tail, head, data in graph.edges(data=True)]
    meaning = Attributes(diagram, chain(*nodes.values()), chain(*(data for _, _, data in edges)))
    for node, data in nodes.items():
        with blaming(f"node {shown(names[node])}"):
            diagram.add_vertex(meaning.vertex(names[node], data, native=node))
    if not isinstance(pos, str):
        diagram.notes.add_about(
            "positions of nodes that are not in the graph were ignored", [n for n in pos if n not in graph]
        )
    elif pos != "pos" and nodes and not any("pos" in data for data in nodes.values()):
        diagram.notes.add(warning(f"no node has the attribute {shown(pos)}"))
    for index, (tail, head, data) in enumerate(edges):
        edge = DiagramEdge(names[tail], names[head], directed=graph.is_directed(), index=index)
        with blaming("edge", edge):
            edge = meaning.edge(edge, data)
        diagram.add_edge(edge)
    inner = graph.graph.get("graph")  # where networkx keeps what it read from DOT
    meaning.graph({**graph.graph, **(inner if isinstance(inner, Mapping) else {})})
    if pos != "pos":
        diagram.unread = [fault for fault in diagram.unread if fault.of_edge]
    return diagram


def _positioned(node: Hashable, data: Mapping[Any, Any], pos: Positions) -> Mapping[Any, Any]:
    """Return the attributes of a node. If the caller says where positions are, no others count."""
    if pos == "pos":
        return data
    value = data.get(pos) if isinstance(pos, str) else pos.get(node)
    named = pos if isinstance(pos, str) else "pos"
    others = {k: v for k, v in data.items() if k != named and str(k).lower() not in PLACES}
    return others if value is None else others | {"pos": value}


def _text(node: object) -> str:
    """Return a node as text.

    A set is sorted, because the order that it prints in depends on PYTHONHASHSEED.
    """
    return "{" + ", ".join(sorted(map(_text, node))) + "}" if isinstance(node, frozenset) else str(node)


def networkx_graph(diagram: Diagram) -> Any:
    """Return a finished diagram as a networkx graph. Nodes that came from networkx are the same objects."""
    import networkx

    def place(point: Point) -> XY:
        return point.x / point.w, point.y / point.w

    simple = len({(edge.tail, edge.head) for edge in diagram.edges}) == len(diagram.edges)
    graph: Any = networkx.DiGraph() if simple else networkx.MultiDiGraph()
    nodes = {
        name: vertex.style.native if vertex.style.format is Format.NETWORKX else name
        for name, vertex in diagram.vertices.items()
    }
    for name, point in diagram.places().items():
        vertex = diagram.vertices[name]
        graph.add_nodes_from([(nodes[name], _attributes(vertex) | {"pos": place(point), "new": vertex.new})])
    for edge in diagram.edges:
        data = {"bends": [place(bend) for bend in edge.route.stops], "new": edge.new}
        graph.add_edges_from([(nodes[edge.tail], nodes[edge.head], _attributes(edge) | data)])
    return graph


def _attributes(item: Vertex | DiagramEdge) -> dict[Any, Any]:
    attributes = {
        name: value for name, value in item.style.attributes.items() if name not in ("pos", "missing")
    }
    return attributes if item.label is None else attributes | {"label": item.label}
