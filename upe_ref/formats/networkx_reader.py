"""The diagram of a networkx graph. Only the graph's own methods are used, so networkx is not imported."""

from collections import Counter
from collections.abc import Hashable, Mapping
from itertools import chain
from typing import Any

from upe_ref.formats.attribute_keys import PLACES
from upe_ref.formats.attributes import Attributes, defaults
from upe_ref.formats.diagram.assembly import from_diagram
from upe_ref.formats.diagram.heights import Snap
from upe_ref.formats.diagram.parts import Diagram, Format, Link
from upe_ref.model.errors import InputError, shown
from upe_ref.model.instance import Instance

Positions = str | Mapping[Any, Any]
"""The name of a node attribute, or a mapping from nodes."""


def from_networkx(drawing: Any, pos: Positions, graph: Any, direction: str | None, snap: Snap) -> Instance:
    """What ``Instance.from_networkx`` does."""
    names = node_names(drawing) if graph is None else node_names(drawing, graph)
    attribute = pos if isinstance(pos, str) else "pos"
    bigger = None if graph is None else graph_diagram(graph, attribute, names)
    return from_diagram(graph_diagram(drawing, pos, names), bigger, direction, snap)


def node_names(*graphs: Any) -> dict[Hashable, str]:
    """A distinct name for each node: its ``str``, with the type added where two would be the same."""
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


def graph_diagram(graph: Any, pos: Positions, names: Mapping[Hashable, str]) -> Diagram:
    if not isinstance(pos, str | Mapping) or hasattr(pos, "is_multigraph"):
        raise InputError("pos is an attribute's name or a mapping from nodes; give a bigger graph as graph=")
    diagram = Diagram(Format.NETWORKX)
    for_nodes, for_edges = defaults(graph.graph)
    nodes = {node: _positioned(node, {**for_nodes, **data}, pos) for node, data in graph.nodes(data=True)}
    edges = [(tail, head, {**for_edges, **data}) for tail, head, data in graph.edges(data=True)]
    meaning = Attributes(diagram, chain(*nodes.values()), chain(*(data for _, _, data in edges)))
    for node, data in nodes.items():
        try:
            diagram.add_vertex(meaning.vertex(names[node], data, native=node))
        except InputError as error:
            raise InputError(f"node {shown(names[node])}: {error}") from None
    if not isinstance(pos, str):
        diagram.note(
            "positions of nodes that are not in the graph were ignored", [n for n in pos if n not in graph]
        )
    elif pos != "pos" and nodes and not any("pos" in data for data in nodes.values()):
        diagram.notes.append(f"warning: no node has the attribute {shown(pos)}")
    for index, (tail, head, data) in enumerate(edges):
        link = Link(names[tail], names[head], directed=graph.is_directed(), index=index)
        try:
            link = meaning.link(link, data)
        except InputError as error:
            raise InputError(f"edge {link}: {error}") from None
        diagram.add_link(link)
    inner = graph.graph.get("graph")  # where networkx keeps what it read from DOT
    meaning.graph({**graph.graph, **(inner if isinstance(inner, Mapping) else {})})
    if pos != "pos":
        diagram.unread = [fault for fault in diagram.unread if fault.startswith("edge")]
    return diagram


def _positioned(node: Hashable, data: Mapping[Any, Any], pos: Positions) -> Mapping[Any, Any]:
    """The node's attributes. Positions that the caller names are the only ones."""
    if pos == "pos":
        return data
    value = data.get(pos) if isinstance(pos, str) else pos.get(node)
    named = pos if isinstance(pos, str) else "pos"
    others = {k: v for k, v in data.items() if k != named and str(k).lower() not in PLACES}
    return others if value is None else others | {"pos": value}


def _text(node: object) -> str:
    """A set prints in an order that depends on PYTHONHASHSEED."""
    return "{" + ", ".join(sorted(map(_text, node))) + "}" if isinstance(node, frozenset) else str(node)
