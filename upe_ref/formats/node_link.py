"""JSON with lists of nodes and edges: GEG, the Graph Drawing Contest's format, and networkx's node-link data.

GEG has ``position`` and an SVG ``path``, with y growing downward. The others have x and y, growing upward.
"""

from itertools import chain
from typing import Any

from upe_ref.formats.attributes import Attributes, defaults
from upe_ref.formats.diagram.parts import Diagram, Format, Link, Route
from upe_ref.formats.diagram.sizes import check_size
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError, shown

_WRAPPERS = ("data", "attributes", "metadata", "properties")
"""Keys under which some programs keep an item's attributes."""

_NESTED = ("children", "nodes", "edges", "links")


def read_node_link(data: Json, max_digits: int) -> Diagram:
    if "edges" in data and "links" in data:
        raise InputError("it has both 'edges' and 'links'")
    if data.get("hyperedges"):
        raise InputError("it has hyperedges, which we cannot read")
    nodes, edges = _objects(data, "nodes"), _objects(data, "links" if "links" in data else "edges")
    header = data["graph"] if isinstance(data.get("graph"), dict) else {}
    for_nodes, for_edges = defaults(header)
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
        diagram.notes.append('warning: it does not say "directed", so edges are undirected, as in GEG')
    directed = not geg if directed is None else directed
    meaning = Attributes(diagram, chain(*nodes), chain(*edges), max_digits, y_down=geg)
    for index, node in enumerate(nodes):
        try:
            if key := next((key for key in _NESTED if _holds_items(node.get(key))), None):
                raise InputError(
                    f"it holds {shown(key)} of its own, and we do not read nested graphs in JSON"
                )
            diagram.add_vertex(meaning.vertex(_id(node, "id"), _without(node, "id"), native=node["id"]))
        except InputError as error:
            raise InputError(f"nodes[{index}]: {error}") from None
    for index, edge in enumerate(edges):
        try:
            link = Link(_id(edge, "source"), _id(edge, "target"), directed=directed, index=index)
            diagram.add_link(meaning.link(link, _without(edge, "id", "source", "target")))
        except InputError as error:
            raise InputError(f"edges[{index}]: {error}") from None
    meaning.graph(header | _without(data, "nodes", "edges", "links"))
    if not geg and not data.get("multigraph"):
        _merge_repeats(diagram)
    return diagram


def _is_directed(data: Json, header: Json) -> bool | None:
    """In networkx's data, ``graph`` holds the user's own attributes."""
    first, second = (data, header) if "multigraph" in data else (header, data)
    kinds = (str(part.get(key)).lower() for part in (first, second) for key in ("type", "edgedefault"))
    named = next((kind == "directed" for kind in kinds if kind in ("directed", "undirected")), None)
    directed = first.get("directed", second.get("directed", named))
    if not isinstance(directed, bool | None):
        raise InputError(f"'directed' is true or false, not {shown(directed)}")
    return directed


def _merge_repeats(diagram: Diagram) -> None:
    """Contest graphs are simple, but their files sometimes list an edge twice."""
    first: dict[tuple[str, str, Route, bool, bool, bool], Link] = {}
    repeats = [
        e
        for e in diagram.links
        if first.setdefault((e.tail, e.head, e.route, e.marked, e.directed, e.hidden), e) is not e
    ]
    diagram.links = list(first.values())
    diagram.note("edges that are listed again count once", repeats)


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
    """A list is networkx's tuple, and is named as ``Instance.from_networkx`` names that."""
    value = item.get(key)
    if isinstance(value, dict) and key != "id":
        value = value.get("id")  # D3 puts the nodes themselves into a link
    if not isinstance(value, str | int | list) or isinstance(value, bool):
        raise InputError(f"its {key!r} is a string, a number or a list, not {shown(item.get(key))}")
    return str(_tupled(value, 20))


def _tupled(value: Any, depth: int) -> Any:
    if not depth:
        raise InputError("its id is nested too deeply")
    return tuple(_tupled(part, depth - 1) for part in value) if isinstance(value, list) else value
