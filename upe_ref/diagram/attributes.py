"""Generic attributes, such as x, bends and missing, which mean the same in every format.

A reader makes one ``Attributes`` from the keys that its file uses, and passes the values of each item through
it. Geometry for which the format has a syntax of its own is passed beside the values, and wins.

>>> diagram = Diagram(Format.GRAPHML)
>>> attributes = Attributes(diagram, vertex_keys=["X", "Y", "owner"], edge_keys=[])
>>> vertex = attributes.vertex("a", {"X": "1", "Y": "2.5", "owner": "me"})
>>> vertex.place.to_json(), vertex.style.attributes
([1, '5/2'], {'owner': 'me'})

To ignore an attribute that holds geometry would be to misread the drawing. So a key that looks like geometry,
and that we do not read, is recorded in ``Diagram.unread``.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from enum import Enum, auto
from functools import lru_cache
from typing import Any

from upe_ref.diagram.coordinates import (
    SPLINE_SLACK,
    count_numbers,
    full_curve,
    is_blank,
    parse_points,
    parse_position,
    place_of,
    spline_points,
    svg_route,
    truth,
    word,
)
from upe_ref.diagram.frames import mirrored
from upe_ref.diagram.model import Diagram, DiagramEdge, Format, Route, Style, Unread, Vertex
from upe_ref.model.errors import InputError, shown
from upe_ref.model.notes import Note, Topic, warning
from upe_ref.model.numbers import Point

Values = Mapping[Any, Any]
PLACES = ("pos", "position", "x", "y")

_FLOWS = {"tb": "down", "bt": "up", "lr": "right", "rl": "left"}
_FROM_YED = "networkx keeps only the corners of yEd's boxes, and no bends (load yEd's file itself)"
_BENDS = ("bends", "bendpoints", "waypoints", "points", "polyline")
_COMMON = ("label", "missing", "style", "visible", "hidden", "visibility")
_VERTEX = (*PLACES, "z", "name", *_COMMON)
_EDGE = (*_BENDS, "pos", "path", "directed", "undirected", "dir", "type", "edgetype", *_COMMON)

_AXIS = "(?:pos|position|coord|coordinate|loc|location|cent(?:er|re)|layout|node|graphics|viz|[cfp])"
_UNREAD_AXIS = re.compile(rf"{_AXIS}[xy]|[xy]{_AXIS}?|lat(itude)?|lon(gitude)?|lng|left|top")
_UNREAD_POINTS = re.compile(
    r"(node|vertex|edge|abs|absolute|layout|screen|initial|2d|3d)?"
    r"(pos|positions?|coords?|coordinates?|geometry|layout|route|routing|path|curve|splines?|bends?)(2d|3d)?"
    r"|(bend|way|control|route|routing|path|edge|break|source|target|start)?points?"
    r"|xyz?|loc|location|cent(er|re)|bounds|graphics|viz|sections|line|polyline|vertices|via"
)
_UNREAD_DIRECTION = {
    "direction": ("back", "backward", "backwards", "reverse", "reversed", "both", "none", "undirected", "-1"),
    "arrows": ("from",),
    **dict.fromkeys(("reversed", "reverse", "bidirectional"), ("true", "yes", "1")),
}


class Attributes:
    """The reader of the generic attributes in one file.

    ``y_down`` says that their coordinates grow to the bottom. An error does not name the item that it is
    about; the caller does that.
    """

    def __init__(
        self,
        diagram: Diagram,
        vertex_keys: Iterable[Any],
        edge_keys: Iterable[Any],
        y_down: bool = False,
    ) -> None:
        self._diagram, self._y_down = diagram, y_down
        self.vertex_keys, self.edge_keys = vertex_keys_of(vertex_keys), edge_keys_of(edge_keys)

    def vertex(self, name: str, values: Values, place: Point | None = None, native: Any = None) -> Vertex:
        """Return the vertex with these values. Its style gets those that have no generic meaning."""
        known = _known(values, self.vertex_keys)
        marked = truth("missing", known.get("missing"))
        place = place or self._place(name, known)
        rest = _rest(values, self.vertex_keys, (*PLACES, "label", "missing"))
        if place is None and not marked and (key := _unread_axes(rest) or _unread_points(rest)):
            advice = "give its position as x and y, or mark it missing=true"
            self._diagram.unread.append(
                Unread(f"vertex {shown(name)} has {shown(key)}, which we do not read; {advice}")
            )
        if place and "shape_type" in rest:
            self._diagram.notes.collect(warning(_FROM_YED), name)
        label = _text(known.get("label", known.get("name")))
        style = Style(self._diagram.format, rest, native)
        return Vertex(name, place, label, marked, style, hidden=_is_hidden(known))

    def edge(
        self, edge: DiagramEdge, values: Values, route: Route | None = None, native: Any = None
    ) -> DiagramEdge:
        """Return the edge with what its values say. Its ends must be in the diagram already."""
        self._diagram.check_ends(edge)
        known = _known(values, self.edge_keys)
        edge = replace(edge, marked=edge.marked or truth("missing", known.get("missing")))
        _check_direction_keys(values)
        edge = self._directed(edge, known)
        routes = {} if route is not None else self._routes(edge, known)
        if len(set(routes.values()) - {Route()}) > 1 and self._diagram.is_drawn(edge):
            raise InputError(f"its {' and '.join(map(shown, routes))} give different routes; keep one")
        route = route or next((found for found in routes.values() if found != Route()), None)
        rest = _rest(values, self.edge_keys, (*routes, "bends", "label", "missing", "directed", "undirected"))
        if "pos" in routes and self._diagram.format is Format.DOT:
            rest["pos"] = known["pos"]
        if route is None and self._diagram.is_drawn(edge) and (key := _unread_points(rest)):
            advice = "give its route as bends, or mark it missing=true"
            self._diagram.unread.append(
                Unread(f"edge {edge} has {shown(key)}, which we do not read; {advice}", of_edge=True)
            )
        return replace(
            edge,
            route=route or Route(),
            either_way=not edge.directed and any(key in routes for key in _BENDS),
            label=edge.label or _text(known.get("label")),
            style=Style(self._diagram.format, rest, native),
            hidden=edge.hidden or _is_hidden(known) or _is_transparent(values),
        )

    def graph(self, values: Values) -> None:
        """Take in the attributes of the whole graph. The vertices must be in the diagram already."""
        if flow := _FLOWS.get(word(values.get("rankdir"))):
            self._diagram.flow, self._diagram.flow_stated = flow, True
        tables = {
            key: v
            for key, v in values.items()
            if isinstance(v, Mapping) and self._diagram.vertices.keys() & map(str, v)
        }
        if not self._diagram.places() and (key := _unread_points(tables)):
            self._diagram.unread.append(
                Unread(f"the graph has {shown(key)}, which we do not read; give each vertex x and y")
            )

    def _place(self, name: str, known: Values) -> Point | None:
        found = [
            parse_position(known[key])
            for key in ("pos", "position")
            if key in known
            if key == "pos" or count_numbers(known[key]) > 1 or self._y_down
        ]
        if not found or ("x" in known and "y" in known):
            found.append((place_of(known.get("x"), known.get("y")), None))
        place, depth = found[0]
        if any(other != place for other, _ in found):
            self._diagram.notes.collect(
                warning("of positions that differ, pos beats position, and both beat x and y"), name
            )
        if place and word(known.get("z") if depth is None else depth).strip("+-0."):
            self._diagram.notes.collect(warning("the third coordinate (z) was left out"), name)
        return place and self._on_page(place)

    def _routes(self, edge: DiagramEdge, known: Values) -> dict[str, Route]:
        """Return the route that each attribute gives."""
        tail, head = (self._diagram.vertices[end].place for end in (edge.tail, edge.head))
        routes = dict.fromkeys(_route_keys(known, self._diagram.format is Format.GEG), Route())
        for key in routes:
            if key in _BENDS:
                stops = [self._on_page(point) for point in parse_points(key, known[key])]
                if stops[:1] == [head] or stops[-1:] == [tail]:
                    stops.reverse()
                routes[key] = Route(tuple(stops[stops[:1] == [tail] : len(stops) - (stops[-1:] == [head])]))
            elif key == "path" and tail and head:
                routes[key] = svg_route(known[key], tail, head, self._y_down)
            elif key == "pos" and tail and head and not edge.marked:
                curve = spline_points(known[key].replace("\\\n", "").strip('"'))
                curve = [point.conjugate() for point in curve] if self._y_down else curve
                routes[key] = full_curve(curve, tail, head)
                self._diagram.slack = self._diagram.slack or SPLINE_SLACK
        return routes

    def _directed(self, edge: DiagramEdge, known: Values) -> DiagramEdge:
        stated, arrow = _stated_direction(known), word(known.get("dir"))
        edge = edge if stated is None else replace(edge, directed=stated)
        if edge.directed and arrow in ("back", "both", "none"):
            text = f"edges keep the direction that they are written in, despite dir={arrow}"
            self._diagram.notes.collect(Note(text, arrow != "none", Topic.EXACT_ONLY), edge)
        return edge

    def _on_page(self, point: Point) -> Point:
        return mirrored(point) if self._y_down else point


class Effect(Enum):
    """What an attribute does to an edge that is otherwise straight, directed and visible."""

    ROUTES = auto()
    """It gives the edge a route, or is something of that kind that we refuse."""
    UNDIRECTS = auto()
    HIDES = auto()


def effect_of(key: object, value: object) -> Effect | None:
    """Say what one attribute would do to an edge.

    A writer must remove every attribute that has an effect from an edge that it draws.

    >>> effect_of("waypoints", "1 2"), effect_of("style", "invis"), effect_of("weight", 3)
    (<Effect.ROUTES: 1>, <Effect.HIDES: 3>, None)
    """
    values = {key: value}
    known = _known(values, edge_keys_of(values))
    try:
        _check_direction_keys(values)
        if _stated_direction(known) is False:
            return Effect.UNDIRECTS
    except InputError:
        return Effect.ROUTES
    if _is_hidden(known) or _is_transparent(values):
        return Effect.HIDES
    return Effect.ROUTES if _route_keys(known, paths_only=False) or _unread_points(values) else None


def vertex_keys_of(keys: Iterable[Any]) -> dict[str, str]:
    """Return the key that a file uses for each meaning, given all the keys on its vertices."""
    return _find_keys(keys, _VERTEX)


def edge_keys_of(keys: Iterable[Any]) -> dict[str, str]:
    """Return the key that a file uses for each meaning, given all the keys on its edges."""
    return _find_keys(keys, _EDGE)


def _route_keys(known: Values, paths_only: bool) -> list[str]:
    """Return the meanings that give a route. An everyday word counts only if its value looks like geometry.

    With ``paths_only``, the format has no other use for the key ``path``.
    """
    keys = [key for key in _BENDS if key in known and (key == "bends" or count_numbers(known[key]) > 1)]
    if "path" in known and (paths_only or re.match(r"m\s*[-+.\d]+[\s,-]", word(known["path"]))):
        keys.append("path")
    return [*keys, "pos"] if isinstance(known.get("pos"), str) else keys


def _stated_direction(known: Values) -> bool | None:
    """Tell whether the attributes make an edge directed or undirected, or return None if they do neither."""
    if "directed" in known:
        return truth("directed", known["directed"])
    if "undirected" in known:
        return not truth("undirected", known["undirected"])
    kinds = {word(known.get(key)) for key in ("type", "edgetype")}
    if kinds & {"directed", "undirected"}:
        return "directed" in kinds
    return True if word(known.get("dir")) in ("forward", "back") else None


def networkx_defaults(graph: Values) -> tuple[dict[Any, Any], dict[Any, Any]]:
    """Return the defaults for nodes and for edges that networkx keeps among a graph's attributes."""
    nodes, edges = (graph.get(f"{kind}_default") for kind in ("node", "edge"))
    return nodes if isinstance(nodes, dict) else {}, edges if isinstance(edges, dict) else {}


def _known(values: Values, keys: Mapping[str, str]) -> dict[str, Any]:
    """Return the values that have a generic meaning, by that meaning."""
    return {meaning: values[key] for meaning, key in keys.items() if not is_blank(values.get(key))}


def _rest(values: Values, keys: Mapping[str, str], used: Iterable[str]) -> dict[Any, Any]:
    """Return the values without those whose meanings have been used."""
    gone = {keys[meaning] for meaning in used if meaning in keys}
    return {key: value for key, value in values.items() if key not in gone}


def _text(value: object) -> str | None:
    return None if value is None or isinstance(value, dict | list) else str(value)


def _is_hidden(known: Values) -> bool:
    return (
        bool(re.search(r"\binvis(ible)?\b", word(known.get("style"))))
        or word(known.get("visible")) in ("false", "no", "0")
        or word(known.get("hidden")) in ("true", "yes", "1")
        or word(known.get("visibility")) in ("hidden", "invisible", "collapse", "collapsed")
    )


def _is_transparent(values: Values) -> bool:
    """Tell whether an edge has a ``color`` that draws nothing, or neither a width nor an arrowhead.

    Graphviz allows a list such as ``red;0.3:blue``, a scheme as in ``/x11/red``, and four numbers for HSVA.
    """
    colours = (part.partition(";")[0].strip() for part in word(values.get("color")).split(":"))
    clear = r"(/\w*/)?(transparent|invis|none)|#[0-9a-f]{6}00|([\d.]+[, ]+){3}[0.]+"
    no_arrow = word(values.get("dir")) == "none" or (
        word(values.get("arrowhead")) == "none" and "dir" not in values
    )
    no_line = re.fullmatch(r"[0.]+", word(values.get("penwidth")))
    return bool(no_line and no_arrow) or all(re.fullmatch(clear, colour) for colour in colours)


def _find_keys(keys: Iterable[Any], meanings: tuple[str, ...]) -> dict[str, str]:
    """Return the key for each meaning. ``X`` stands for ``x`` only if no exact key gives a position."""
    alike = defaultdict(list)
    for key in dict.fromkeys(keys):
        if _plain(key) in meanings and key[0] != "_":
            alike[_plain(key)].append(key)
    exact = {meaning for meaning, found in alike.items() if meaning in found}
    if "pos" in exact or exact >= {"x", "y"}:
        alike = defaultdict(list, {m: found for m, found in alike.items() if m in exact or m not in PLACES})
    for meaning, found in alike.items():
        if len(found) > 1 and meaning not in exact and meaning not in ("label", "name", "style", "type"):
            raise InputError(f"{shown(found[0])} and {shown(found[1])} could both mean {meaning}; rename one")
    return {meaning: meaning if meaning in exact else found[0] for meaning, found in alike.items()}


def _unread_axes(values: Values) -> str | None:
    """Return the first of several keys that each look like one coordinate.

    A spare X and Y do not count.
    """
    axes = [key for key, v in values.items() if _UNREAD_AXIS.fullmatch(_plain(key)) and count_numbers(v)]
    return str(axes[0]) if len(axes) > 1 and any(_plain(key) not in PLACES for key in axes) else None


def _unread_points(values: Values) -> str | None:
    """Return a key whose name and value both look like a point or a list of points."""
    return next((k for k, v in values.items() if _UNREAD_POINTS.fullmatch(_plain(k)) and _has_point(v)), None)


def _check_direction_keys(values: Values) -> None:
    """Refuse an attribute that reverses an edge, or makes it undirected, in words that we do not read."""
    for key, value in values.items():
        if _plain(key) in _UNREAD_DIRECTION and word(value) in _UNREAD_DIRECTION[_plain(key)]:
            advice = "write it from its tail to its head, or with directed=false"
            raise InputError(f"it has {key}={shown(value)}, which we do not read; {advice}")


def _has_point(value: object, depth: int = 6) -> bool:
    """Tell whether a value holds a point. Numbers under other keys than axes may be a size or a colour."""
    if not isinstance(value, Mapping):
        return count_numbers(value) > 1
    named = any(_UNREAD_AXIS.fullmatch(_plain(key)) for key in value)
    return named or bool(depth and any(_has_point(part, depth - 1) for part in value.values()))


@lru_cache(maxsize=1024)
def _plain(key: object) -> str:
    """Return a key in lower case and without its punctuation."""
    return re.sub(r"[\s_.:-]", "", key).lower() if isinstance(key, str) else ""
