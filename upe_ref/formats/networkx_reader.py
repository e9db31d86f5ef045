"""The diagram of a networkx graph. Only the graph's own methods are used, so networkx is not imported."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from numbers import Rational, Real
from typing import Any

from upe_ref.formats.diagram.assembly import from_diagram
from upe_ref.formats.diagram.coordinates import parse_pair, parse_pairs
from upe_ref.formats.diagram.heights import Snap
from upe_ref.formats.diagram.parts import Diagram, Format, Link, Route, Style, Vertex, is_marked
from upe_ref.model.errors import InputError, shown
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point, parse_point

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
    for node, data in graph.nodes(data=True):
        value = data.get(pos) if isinstance(pos, str) else pos.get(node)
        if value is None and pos == "pos" and ("x" in data or "y" in data):
            value = data.get("x"), data.get("y")
        try:
            place, marked = None if value is None else _point(value), is_marked(data.get("missing"))
        except InputError as error:
            raise InputError(f"node {shown(names[node])}: {error}") from None
        style = Style(Format.NETWORKX, _others(data, pos), node)
        diagram.add_vertex(Vertex(names[node], place, _label(data), marked, style))
    if not isinstance(pos, str):
        diagram.note(
            "positions of nodes that are not in the graph were ignored", [n for n in pos if n not in graph]
        )
    splines = []
    for index, (tail, head, data) in enumerate(graph.edges(data=True)):
        ends = names[tail], names[head]
        try:
            route, marked = Route(_bends(data.get("bends"))), is_marked(data.get("missing"))
        except InputError as error:
            raise InputError(f"edge {Link(*ends)}: {error}") from None
        if not graph.is_directed():
            route = _from_tail(route, diagram.vertices[ends[0]].place, diagram.vertices[ends[1]].place)
        style = Style(Format.NETWORKX, _others(data, pos))
        diagram.add_link(Link(*ends, route, graph.is_directed(), marked, _label(data), style, index))
        if "pos" in data and not route.stops:
            splines.append(diagram.links[-1])
    diagram.note("taken as straight despite a pos (load the DOT file itself to keep splines)", splines)
    return diagram


def _text(node: object) -> str:
    """A set prints in an order that depends on PYTHONHASHSEED."""
    return "{" + ", ".join(sorted(map(_text, node))) + "}" if isinstance(node, frozenset) else str(node)


def _point(value: object) -> Point:
    if isinstance(value, str):
        return parse_pair(value.strip('"'))
    if not isinstance(value, Iterable) or isinstance(value, Mapping):
        raise InputError(f"a position is (x, y), not {shown(value)}")
    return parse_point([str(v) if isinstance(v, Real) and not isinstance(v, Rational) else v for v in value])


def _bends(value: object) -> tuple[Point, ...]:
    if isinstance(value, str):
        return parse_pairs(value)
    if value is not None and not isinstance(value, Iterable):
        raise InputError(f"bends are a list of points, not {shown(value)}")
    return () if value is None else tuple(map(_point, value))


def _from_tail(route: Route, tail: Point | None, head: Point | None) -> Route:
    """An undirected graph forgets which end came first, so bends may be listed from either."""
    if not (tail and head and route.stops):
        return route
    first, last = route.stops[0], route.stops[-1]
    for axis in (1, 0):
        agreement = (head[axis] * tail.w - tail[axis] * head.w) * (
            last[axis] * first.w - first[axis] * last.w
        )
        if agreement:
            return route if agreement > 0 else route.reversed()
    return route


def _label(data: Mapping[str, Any]) -> str | None:
    return None if data.get("label") is None else str(data["label"])


def _others(data: Mapping[str, Any], pos: Positions) -> dict[str, Any]:
    used = {"pos", "x", "y", "bends", "missing", "label", pos if isinstance(pos, str) else "pos"}
    return {key: value for key, value in data.items() if key not in used}
