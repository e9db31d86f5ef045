"""JSON with lists of nodes and edges: GEG, the Graph Drawing Contest's format, and networkx's node-link data.

GEG gives a node a ``position`` and an edge an SVG ``path``, with y growing downward. The others have x and y,
with y growing upward. All of these are generic attributes, which ``diagram.attributes`` reads.

The writer changes the parsed file only where the drawing has changed, so all else keeps its keys, their order
and its digits. A diagram from another format is written as if it were all added to an empty file.
"""

import json
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from itertools import chain, count
from math import isfinite
from typing import Any, NamedTuple

from upe_ref.diagram.attributes import (
    PLACES,
    Attributes,
    Effect,
    edge_keys_of,
    effect_of,
    networkx_defaults,
    vertex_keys_of,
)
from upe_ref.diagram.coordinates import count_numbers, full_curve, parse_points
from upe_ref.diagram.frames import mirrored
from upe_ref.diagram.limits import check_size
from upe_ref.diagram.looks import BoxLook, Conventions, EdgeLook, Highlight, VisibleLine, between_borders
from upe_ref.diagram.model import Diagram, DiagramEdge, Document, Format, Route, Vertex
from upe_ref.formats.losses import note_lost_attributes
from upe_ref.formats.sizes import arrow_for, generic_size, in_proportion
from upe_ref.geometry.rounding import decimal, exact_point, is_decimal, to_complex
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError, blaming, shown
from upe_ref.model.notes import warning
from upe_ref.model.numbers import Numeral, Point

_WRAPPERS = ("data", "attributes", "metadata", "properties")
"""Some programs keep the attributes of an item under one of these keys."""
_NESTED = ("children", "nodes", "edges", "links")
_JSON_LIKE = (Format.NODE_LINK, Format.GEG, Format.NETWORKX)
"""The attributes of these formats are JSON already, and so are passed on to GEG."""
_DECIMALS = 9
"""The control points of a curve are floats. They are written with at most so many decimal places."""


@dataclass
class NodeLinkDocument(Document):
    """The parsed file, which is never changed."""

    data: Json
    directed: bool = True
    edges: Sequence[DiagramEdge] = ()
    """These are all its edges as they were read, including the repeats that the diagram has only once."""
    removed: Set[str | int] = field(default_factory=set)
    """The user has removed the nodes with these names, and the edges with these numbers."""

    @property
    def edges_key(self) -> str:
        return "links" if "links" in self.data else "edges"

    def without(self, diagram: Diagram, names: Set[str], edges: Sequence[DiagramEdge]) -> Diagram:
        cut = {*map(_sameness, edges)}
        numbers = {number for number, edge in enumerate(self.edges) if _sameness(edge) in cut}
        document = replace(self, removed={*self.removed, *names, *numbers})
        return replace(super().without(diagram, names, edges), document=document)

    def add_looks(self, diagram: Diagram) -> Conventions:
        """Make boxes of the vertices, if the file gives their sizes. Any other gets a middling size."""
        discs, old, vertices = super().add_looks(diagram), diagram.old_vertices(), diagram.visible_vertices()
        own = {name: generic_size(vertex.style.attributes) for name, vertex in vertices.items()}
        sizes = sorted(filter(None, (own[name] for name in old or own)), key=abs)
        if not sizes or (old and not in_proportion(diagram, sizes)):
            return discs
        for name, vertex in vertices.items():
            look = BoxLook(vertex.box.centre, own[name] or sizes[(len(sizes) - 1) // 2])
            diagram.vertices[name] = replace(vertex, look=look)

        def clipped(edge: DiagramEdge) -> EdgeLook:
            ends = [diagram.vertices[end].box for end in (edge.tail, edge.head)]
            lines = [VisibleLine(between_borders(line.points, *ends)) for line in edge.shown.lines]
            return replace(edge.shown, lines=lines)

        diagram.set_edge_looks(clipped)
        arrow = arrow_for([min(size.real, size.imag) for size in sizes])
        return Conventions(discs.edge_style, arrow, discs.edge_length)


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
    meaning.graph(header | _without(data, "nodes", "edges", "links"))
    diagram.document = NodeLinkDocument(data, directed, [*diagram.edges])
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
    first: dict[object, DiagramEdge] = {}
    repeats = [edge for edge in diagram.edges if first.setdefault(_sameness(edge), edge) is not edge]
    diagram.edges = list(first.values())
    diagram.notes.add_about("edges that are listed again count once", repeats)


def _sameness(edge: DiagramEdge) -> object:
    """Return what an edge shares with its repeats."""
    return edge.tail, edge.head, edge.route, edge.marked, edge.directed, edge.hidden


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
    """Write a finished diagram into the JSON that it was read from, or else as node-link data."""
    if isinstance(diagram.document, NodeLinkDocument):
        return _Writer(diagram, diagram.document, geg=diagram.format is Format.GEG).text()
    directed = _mostly_directed(diagram)
    blank = {"directed": directed, "multigraph": False, "graph": {}, "nodes": [], "edges": []}
    return _Writer(diagram, NodeLinkDocument(blank, directed), geg=False).text()


def write_geg(diagram: Diagram, highlight: Highlight) -> str:
    """Write a finished diagram as GEG."""
    if diagram.format is Format.GEG:
        return write_node_link(diagram, highlight)
    source = diagram.document.data if isinstance(diagram.document, NodeLinkDocument) else {}
    header = source["graph"] if isinstance(source.get("graph"), dict) else {}
    directed = _mostly_directed(diagram)
    graph = _without(header, "node_default", "edge_default") | {"directed": directed}
    blank = {"graph": graph, "nodes": [], "edges": []}
    blank |= _without(source, *blank, "links", "directed", "multigraph")
    if diagram.format not in _JSON_LIKE:
        note_lost_attributes(diagram)
    diagram.notes.add_about("GEG has no groups, so these were left out", [g.id for g in diagram.groups])
    return _Writer(diagram, NodeLinkDocument(blank, directed), geg=True).text()


def _mostly_directed(diagram: Diagram) -> bool:
    edges = diagram.old_edges() or diagram.new_edges()
    return 2 * sum(edge.directed for edge in edges) >= len(edges)


class _Item:
    """A copy of a node or an edge, whose attributes may stand in a wrapper or come from defaults."""

    def __init__(self, data: Json, defaults: Json) -> None:
        self.data = {k: dict(v) if k in _WRAPPERS and isinstance(v, dict) else v for k, v in data.items()}
        self._defaults = defaults

    def values(self) -> Json:
        return self._defaults | _unwrapped(self.data)

    def put(self, key: str, value: Any, like: "_Item | None" = None) -> None:
        """Set an attribute where it stands, or else in the wrapper in which another item has it."""
        if holders := self._holders(key):
            holders[0][key] = value
        elif wrapper := like and key not in like.data and like._wrapper_of(key):
            self.data.setdefault(wrapper, {})[key] = value
        else:
            self.data[key] = value

    def drop(self, key: str) -> None:
        for holder in self._holders(key):
            del holder[key]
        if key in self._defaults:
            self.data[key] = None

    def _holders(self, key: str) -> list[Json]:
        holders = (self.data, *map(self.data.get, _WRAPPERS))
        return [holder for holder in holders if isinstance(holder, dict) and key in holder]

    def _wrapper_of(self, key: str) -> str | None:
        return next(
            (w for w in _WRAPPERS if isinstance(self.data.get(w), dict) and key in self.data[w]), None
        )


class _RouteForm(NamedTuple):
    """How a file spells the route of an edge."""

    meaning: str
    example: Any
    with_ends: bool = False
    """A list of bends also has the centres of the two ends."""


class _Writer:
    def __init__(self, diagram: Diagram, document: NodeLinkDocument, geg: bool) -> None:
        self._diagram, self._document, self._geg = diagram, document, geg
        self._is_own, data = document is diagram.document, document.data
        header = data["graph"] if isinstance(data.get("graph"), dict) else {}
        self._node_defaults, self._edge_defaults = networkx_defaults(header)
        nodes = [_Item(node, self._node_defaults) for node in data["nodes"]]
        self._nodes = {_id(node.values(), "id"): node for node in nodes}
        self._edges = dict(enumerate(_Item(edge, self._edge_defaults) for edge in data[document.edges_key]))
        keys = vertex_keys_of(key for node in nodes for key in node.values())
        self._place_keys = {key: meaning for meaning, key in keys.items() if meaning in PLACES}
        self._label_key = keys.get("label", "label")
        self._edge_keys = edge_keys_of(key for edge in self._edges.values() for key in edge.values())
        self._forms = {n: form for n, edge in self._edges.items() if (form := self._form_of(n, edge))}
        self._rounded = False
        self._model = next((node for node in nodes if self._positions(node)), None)
        """A new node has its id and its position under the same keys as this one, and in the same form."""

    def text(self) -> str:
        diagram, document = self._diagram, self._document
        self._write_vertices()
        self._write_old_edges()
        self._write_added_edges()
        edges = [edge for number, edge in self._edges.items() if number not in document.removed]
        data = document.data | {
            "nodes": [node.data for node in self._nodes.values()],
            document.edges_key: [edge.data for edge in edges],
        }
        # Unless it is told of parallel edges, networkx would merge a new one with an old one.
        ends = tuple if document.directed else frozenset
        pairs = {ends((edge.tail, edge.head)) for edge in diagram.edges}
        if data.get("multigraph") is False and len(pairs) < len(diagram.edges):
            data["multigraph"] = True
        if self._rounded:
            diagram.notes.add(warning("old points are not decimals and were rounded; JSON keeps them exact"))
        try:
            return _printed(data, "\n") + "\n"
        except RecursionError:
            raise InputError("the JSON is nested too deeply to be written") from None

    def _write_vertices(self) -> None:
        numbered = {type(node.values()["id"]) for node in self._nodes.values()} == {int}
        sized = {size: node for node in self._nodes.values() if (size := generic_size(node.values()))}
        for name in self._nodes.keys() & self._document.removed:
            del self._nodes[name]
        for name, vertex in self._diagram.vertices.items():
            if is_added := name not in self._nodes:
                self._nodes[name] = node = _Item({}, self._node_defaults)
                node.put("id", _new_id(name, vertex, numbered), self._model)
                self._describe(node, vertex, self._label_key, self._model)
                self._size(node, vertex, sized)
            if vertex.place and (is_added or vertex.new or vertex.moved):
                self._place(self._nodes[name], vertex.place)
            if vertex.new:
                _unmark(self._nodes[name])

    def _size(self, node: _Item, vertex: Vertex, sized: Mapping[complex, _Item]) -> None:
        """Give an added node the size that it was drawn with, as the old node that it took after has it."""
        like = sized.get(vertex.look.size) if vertex.look and not generic_size(node.values()) else None
        for key, value in like.values().items() if like else ():
            if key.lower() in ("width", "height", "w", "h"):
                node.put(key, value, like)

    def _positions(self, node: _Item | None) -> Json:
        """Return the attributes that give a node its place. A ``position`` may also be a rank, say."""
        values = node.values() if node else {}
        return {
            key: values[key]
            for key, meaning in self._place_keys.items()
            if count_numbers(values.get(key)) > (meaning in ("pos", "position"))
        }

    def _place(self, node: _Item, place: Point) -> None:
        usual: Json = {"position": []} if self._geg else {"x": 0, "y": 0}
        x, y = self._numbers(place)
        for key, like in (self._positions(node) or self._positions(self._model) or usual).items():
            meaning, is_own = self._place_keys.get(key, key), key in node.values()
            value = {"x": x, "y": y}.get(meaning) or _spelled_like(like, x, y, keep_rest=is_own)
            node.put(key, value, self._model)

    def _write_old_edges(self) -> None:
        """Route the edges of the file that were missing, and those that making room has moved."""
        diagram, read, places = self._diagram, self._document.edges, self._diagram.places()
        visible = {e.index: e for e in diagram.edges if self._is_own and e.index is not None and not e.hidden}
        finished = {_sameness(read[number]): edge for number, edge in visible.items()}
        for number, old in enumerate(read):
            if number in self._document.removed or not {old.tail, old.head} <= places.keys():
                continue
            edge = visible.get(number) or finished.get(_sameness(old))
            if edge and (edge.new or diagram.motion):
                route = _shown_route(diagram, edge)
                route = route.reversed() if edge.turned else route
            elif move := diagram.motion:  # An invisible edge follows too.
                stops = tuple(exact_point(move(to_complex(p)), diagram.decimals) for p in old.route.stops)
                route = Route(stops, tuple(map(move, old.route.curve)), old.route.clipped)
            else:
                continue
            if edge and edge.new:
                _unmark(self._edges[number])
            ends = (diagram.vertices[end] for end in (old.tail, old.head))
            if route != old.route or (edge and edge.new) or any(end.moved for end in ends):
                self._route(number, replace(old, route=route))

    def _write_added_edges(self) -> None:
        source, model = self._diagram.document, self._edges.get(0)
        listed = _objects(source.data, source.edges_key) if isinstance(source, NodeLinkDocument) else []
        ids = [edge.get("id") for edge in listed]
        kind, taken = int if {*map(type, ids)} == {int} else str, {*map(str, ids)}
        fresh = (kind(number) for number in count(len(ids)) if str(number) not in taken)
        has_ids = self._geg or (ids and None not in ids)  # GEG's own reader needs an id on every edge.
        for edge in self._diagram.edges:
            if edge.hidden or (self._is_own and edge.index is not None):
                continue
            item = self._edges[number := len(self._edges)] = _Item({}, self._edge_defaults)
            if has_ids:
                own = ids[edge.index] if ids and edge.index is not None else None
                item.put("id", next(fresh) if own is None else own, model)
            edge = replace(edge, route=_shown_route(self._diagram, edge))
            edge = edge.reversed() if edge.turned and edge.index is not None else edge
            for key, end in (("source", edge.tail), ("target", edge.head)):
                item.put(key, self._nodes[end].values()["id"], model)
            if edge.index is not None and edge.directed != self._document.directed:
                item.put("directed", edge.directed)
            self._describe(item, edge, self._edge_keys.get("label", "label"), model)
            _unmark(item)
            self._route(number, edge)

    def _describe(self, item: _Item, part: Vertex | DiagramEdge, label_key: str, model: _Item | None) -> None:
        """Give an added item its label and its own attributes, except those that would count as geometry."""
        passed = self._is_own or self._diagram.format in _JSON_LIKE
        for key, value in part.style.attributes.items() if passed else ():
            is_geometry = effect_of(key, value) if isinstance(part, DiagramEdge) else key in self._place_keys
            if not is_geometry and key not in ("id", "source", "target", "label", "pos", "x", "y"):
                item.put(str(key), value, model)
        if part.label not in (None, item.values().get("name")):
            item.put(label_key, part.label, model)
        if part.hidden and not passed:
            item.put("hidden", True)

    def _form_of(self, number: int, item: _Item) -> _RouteForm | None:
        """Return the form in which an edge of the file has its route, if it has one."""
        values, stops = item.values(), self._document.edges[number].route.stops
        for meaning, key in self._edge_keys.items():
            if values.get(key) and effect_of(key, values[key]) is Effect.ROUTES:
                is_list = meaning not in ("path", "pos")
                with_ends = is_list and len(parse_points(key, values[key])) > len(stops)
                return _RouteForm(meaning, values[key], with_ends)
        return None

    def _route(self, number: int, edge: DiagramEdge) -> None:
        """Write the route of an edge in the form that the edge has for one, or else in that of the file."""
        item, route = self._edges[number], edge.route
        usual = _RouteForm("path", "") if self._geg else next(iter(self._forms.values()), None)
        form = self._forms.get(number) or usual or _RouteForm("bends", [{}])
        if form.meaning in ("path", "pos") or route.curve:
            form = _RouteForm("pos" if route.curve and form.meaning == "pos" else "path", "")
        key = self._edge_keys.get(form.meaning, form.meaning)
        for other, value in item.values().items():
            if other != key and value and effect_of(other, value) is Effect.ROUTES:
                item.drop(other)
        tail, head = (self._diagram.vertices[end].place for end in (edge.tail, edge.head))
        assert tail and head
        curve = [",".join(self._numbers(exact_point(point, _DECIMALS))) for point in route.curve]
        line = [*map(self._numbers, (tail, *route.stops, head))]
        if form.meaning == "pos":
            item.put(key, " ".join(curve))
        elif form.meaning == "path":
            item.put(key, _path([*map(",".join, line)], curve, route.clipped))
            if self._geg and isinstance(self._edges[0].values().get("polyline"), bool):
                item.put("polyline", bool(route.stops or route.curve))
        elif (points := line if form.with_ends else line[1:-1]) or item.values().get(key):
            item.put(key, _listed_like(form.example, points), self._edges[0])

    def _numbers(self, point: Point) -> tuple[Numeral, Numeral]:
        """Return the coordinates of a point in the file. They are exact if they are decimals."""
        if not is_decimal(point):
            point, self._rounded = exact_point(to_complex(point)), True
        x, y, w = mirrored(point) if self._geg else point
        return Numeral(decimal(x, w)), Numeral(decimal(y, w))


def _shown_route(diagram: Diagram, edge: DiagramEdge) -> Route:
    """Return the route of an edge. The curve of an old edge is in its look, even if a viewer chose it."""
    lines, tail, head = edge.shown.lines, diagram.vertices[edge.tail].place, diagram.vertices[edge.head].place
    if not edge.new and len(lines) == 1 and lines[0].curve and tail and head:
        return full_curve(lines[0].curve, tail, head)
    return edge.route


def _path(line: Sequence[str], curve: Sequence[str], clipped: tuple[bool, bool]) -> str:
    """Return the SVG path of a curve, or else of a line. It reaches the centres, as vertices have no size."""
    if not curve:
        return "M" + " L".join(line)
    pieces = [f"C{' '.join(curve[at : at + 3])}" for at in range(1, len(curve), 3)]
    return " ".join([f"M{line[0]}", *[f"L{curve[0]}"] * clipped[0], *pieces, *[f"L{line[-1]}"] * clipped[1]])


def _new_id(name: str, vertex: Vertex, numbered: bool) -> Any:
    """Return the id for an added vertex. Among ids that are numbers, a name such as 7 becomes a number."""
    native = vertex.style.native
    if type(native) in (int, list, tuple) and str(_tupled(native, 20)) == name:
        return native
    return int(name) if numbered and name.isdecimal() and name == str(int(name[:18])) else name


def _unmark(item: _Item) -> None:
    for key, value in item.values().items():
        if "missing" in vertex_keys_of([key]) and value:
            item.put(key, False)


def _spelled_like(like: Any, x: Numeral, y: Numeral, keep_rest: bool) -> Any:
    """Return a point in the form of another, whose other parts, such as a third coordinate, may be kept."""
    if isinstance(like, dict):
        return (like if keep_rest else {}) | {"x": x, "y": y}
    if isinstance(like, list):
        return [x, y, *like[2:] * keep_rest]
    return ",".join([x, y, *str(like).strip("()[] ").split(",")[2:] * keep_rest])


def _listed_like(like: Any, points: Sequence[tuple[Numeral, Numeral]]) -> Any:
    """Return points in the form of another list of points."""
    if isinstance(like, str):
        return " ".join(map(",".join, points))
    first = like[0] if isinstance(like, list) else like
    if count_numbers(first) == 1:
        return [*chain(*points)]
    return [_spelled_like(first, x, y, keep_rest=False) for x, y in points]


def _printed(value: Any, margin: str) -> str:
    """Print JSON as ``json.dumps`` does with an indent of one, but with the digits that a Numeral has."""
    inner = margin + " "
    if isinstance(value, Mapping) and value:
        entries = (f"{inner}{json.dumps(str(key))}: {_printed(part, inner)}" for key, part in value.items())
        return "{" + ",".join(entries) + margin + "}"
    if isinstance(value, list | tuple) and value:
        return "[" + ",".join(inner + _printed(part, inner) for part in value) + margin + "]"
    if isinstance(value, Numeral):
        return value
    return json.dumps(str(value) if isinstance(value, float) and not isfinite(value) else value, default=str)
