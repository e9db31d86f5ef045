"""JSON with lists of nodes and edges: GEG, the Graph Drawing Contest's format, and networkx's node-link data.

GEG gives a node a ``position`` and an edge an SVG ``path``, with y growing downward. The others have x and y,
with y growing upward. All of these are generic attributes, which ``diagram.attributes`` reads.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from upe_ref.diagram.attributes import Attributes, networkx_defaults
from upe_ref.diagram.frames import mirrored
from upe_ref.diagram.limits import check_size
from upe_ref.diagram.looks import Highlight
from upe_ref.diagram.model import Diagram, DiagramEdge, Document, Format, Route, Vertex
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError, blaming, shown
from upe_ref.model.notes import warning
from upe_ref.model.numbers import Numeral, Point

_WRAPPERS = ("data", "attributes", "metadata", "properties")
"""Some programs keep the attributes of an item under one of these keys."""
_NESTED = ("children", "nodes", "edges", "links")


@dataclass
class NodeLinkDocument(Document):
    """What a file has besides the attributes of its items, which the writer puts back."""

    header: Json
    edge_ids: Sequence[Any] = ()
    directed: bool = True


def read_node_link(data: Json) -> Diagram:
    """Read parsed JSON. It is taken for GEG if a node has a ``position`` or an edge has an SVG path."""
    if "edges" in data and "links" in data:
        raise InputError("it has both 'edges' and 'links'")
    if data.get("hyperedges"):
        raise InputError("it has hyperedges, which we cannot read")
    nodes, edges = _objects(data, "nodes"), _objects(data, "links" if "links" in data else "edges")
    header = data["graph"] if isinstance(data.get("graph"), dict) else {}
    for_nodes, for_edges = networkx_defaults(header)
    check_size(len(nodes) + len(edges))
    check_size(len(nodes) * len(for_nodes) + len(edges) * len(for_edges), "default values", each=10)
    nodes, edges = [for_nodes | node for node in nodes], [for_edges | edge for edge in edges]
    geg = "multigraph" not in data and (
        any(isinstance(node.get("position"), list | dict) for node in nodes)
        or any(str(edge.get("path")).lstrip()[:1] in ("M", "m") for edge in edges)
    )
    diagram = Diagram(Format.GEG if geg else Format.NODE_LINK, y_down=geg)
    directed = _is_directed(data, header)
    if directed is None and geg and edges:
        diagram.notes.add(warning('it does not say "directed", so edges are undirected, as in GEG'))
    directed = not geg if directed is None else directed
    rest = _without(data, "nodes", "edges", "links")
    diagram.document = NodeLinkDocument(rest, [edge.get("id") for edge in edges], directed)
    meaning = Attributes(diagram, chain(*nodes), chain(*edges), y_down=geg)
    for index, node in enumerate(nodes):
        with blaming(f"nodes[{index}]"):
            if nested := next((key for key in _NESTED if _holds_items(node.get(key))), None):
                raise InputError(
                    f"it holds {shown(nested)} of its own, and we do not read nested graphs in JSON"
                )
            diagram.add_vertex(meaning.vertex(_id(node, "id"), _without(node, "id"), native=node["id"]))
    for index, values in enumerate(edges):
        with blaming(f"edges[{index}]"):
            edge = DiagramEdge(_id(values, "source"), _id(values, "target"), directed=directed, index=index)
            diagram.add_edge(meaning.edge(edge, _without(values, "id", "source", "target")))
    meaning.graph(header | rest)
    if not geg and not data.get("multigraph"):
        _merge_repeats(diagram)
    return diagram


def _is_directed(data: Json, header: Json) -> bool | None:
    """Return what the file says of its direction.

    In networkx's data, ``graph`` holds the user's own attributes.
    """
    first, second = (data, header) if "multigraph" in data else (header, data)
    kinds = (str(part.get(key)).lower() for part in (first, second) for key in ("type", "edgedefault"))
    named = next((kind == "directed" for kind in kinds if kind in ("directed", "undirected")), None)
    directed = first.get("directed", second.get("directed", named))
    if not isinstance(directed, bool | None):
        raise InputError(f"'directed' is true or false, not {shown(directed)}")
    return directed


def _merge_repeats(diagram: Diagram) -> None:
    """Keep one copy of each repeated edge.

    The contest's graphs are simple, but its files have such repeats.
    """
    first: dict[tuple[str, str, Route, bool, bool, bool], DiagramEdge] = {}
    repeats = [
        e
        for e in diagram.edges
        if first.setdefault((e.tail, e.head, e.route, e.marked, e.directed, e.hidden), e) is not e
    ]
    diagram.edges = list(first.values())
    diagram.notes.add_about("edges that are listed again count once", repeats)


def _objects(data: Json, key: str) -> list[Json]:
    items = data.get(key)
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError(f"{key!r} must be a list of objects" if key in data else f"it has no {key!r}")
    check_size(len(items))
    return [_unwrapped(item) for item in items]


def _unwrapped(item: Json) -> Json:
    for key in _WRAPPERS:
        if isinstance(item.get(key), dict):
            item = item[key] | _without(item, key)
    return item


def _without(item: Json, *keys: str) -> Json:
    return {key: value for key, value in item.items() if key not in keys}


def _holds_items(value: object) -> bool:
    return isinstance(value, list) and any(isinstance(item, dict) and "id" in item for item in value)


def _id(item: Json, key: str) -> str:
    """Return the name that an id stands for. A list is a tuple of networkx, and is named as that would be."""
    value = item.get(key)
    if isinstance(value, dict) and key != "id":
        value = value.get("id")  # D3 puts the nodes themselves into an edge
    if not isinstance(value, str | int | list) or isinstance(value, bool):
        raise InputError(f"its {key!r} is a string, a number or a list, not {shown(item.get(key))}")
    return str(_tupled(value, 20))


def _tupled(value: Any, depth: int) -> Any:
    if not depth:
        raise InputError("its id is nested too deeply")
    return tuple(_tupled(part, depth - 1) for part in value) if isinstance(value, list) else value


# Writing.


def write_node_link(diagram: Diagram, highlight: Highlight) -> str:
    """Write a finished diagram as GEG if it was read from GEG, and otherwise as node-link data."""
    geg, new, document = diagram.format is Format.GEG, diagram.new_vertices(), diagram.document
    old = {name: vertex for name, vertex in diagram.vertices.items() if name not in new}
    if not isinstance(document, NodeLinkDocument):
        document = NodeLinkDocument({})
    ids = {
        name: v.style.native for name, v in diagram.vertices.items() if isinstance(v.style.native, int | list)
    }
    if len(ids) >= len(old) > 0:  # Where the old ids are numbers, a new name that is a number becomes one.
        ids |= {name: int(name) for name in new if name.isdecimal() and name == str(int(name[:18]))}
    places = diagram.places()

    def numbers(point: Point) -> list[float]:
        x, y, w = mirrored(point) if geg else point
        return [part / w if part % w else part // w for part in (x, y)]

    def position(point: Point) -> Json:
        return dict(zip("xy", numbers(point), strict=True))

    def route(edge: DiagramEdge) -> Json:
        stops, curve = edge.route.stops, edge.route.curve
        if not geg:
            return {"bends": [*map(position, stops)]} if stops else {}
        pairs = [[round(point.real, 9), round(-point.imag, 9)] for point in curve]
        first, *rest = (
            f"{x},{y}" for x, y in pairs or map(numbers, (places[edge.tail], *stops, places[edge.head]))
        )
        return {"path": f"M{first} {'C' if curve else 'L'}{' '.join(rest)}"}

    nodes = [
        {"id": ids.get(name, name)}
        | _attributes(vertex)
        | ({"position": numbers(places[name])} if geg else position(places[name]))
        for name, vertex in (old | new).items()
    ]

    def entry(edge: DiagramEdge) -> Json:
        index = edge.index if document.edge_ids else None
        own = None if index is None else document.edge_ids[index]
        edge = edge.reversed() if edge.turned and index is not None else edge
        values = {"source": ids.get(edge.tail, edge.tail), "target": ids.get(edge.head, edge.head)}
        if index is not None and edge.directed != document.directed:
            values["directed"] = edge.directed
        return ({} if own is None else {"id": _plain(own)}) | values | _attributes(edge) | route(edge)

    listed = sorted(diagram.edges, key=lambda edge: edge.index is None)
    ends = tuple if document.directed else frozenset
    usual = {} if geg else {"directed": document.directed, "multigraph": False, "graph": {}}
    header = usual | _plain(document.header)
    if not geg and len({ends((edge.tail, edge.head)) for edge in listed}) < len(listed):
        header["multigraph"] = True
    items = {"nodes": nodes, "edges": [*map(entry, listed)]}
    return json.dumps(header | items, indent=1, default=str) + "\n"


def _attributes(item: Vertex | DiagramEdge) -> Json:
    values = {str(key): _plain(value) for key, value in item.style.attributes.items() if key != "pos"}
    return values if item.label in (None, values.get("name")) else values | {"label": item.label}


def _plain(value: Any) -> Any:
    """Return a value with its decimals as numbers again, since the reader keeps them as text."""
    if isinstance(value, dict):
        return {str(key): _plain(part) for key, part in value.items()}
    if isinstance(value, list):
        return [*map(_plain, value)]
    return float(value) if isinstance(value, Numeral) else value
