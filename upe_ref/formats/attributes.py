"""What the generic attributes of a vertex or an edge mean. They mean the same in every format.

A reader makes one ``Attributes`` from the keys that its file uses, and passes each item's values through it::

    meaning = Attributes(diagram, vertex_keys, edge_keys, max_digits)
    diagram.add_vertex(meaning.vertex(name, values))
    diagram.add_link(meaning.link(Link(tail, head, directed=default, index=index), values))

Geometry that the format has a syntax of its own for is passed as ``place`` or ``route``, and wins.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from upe_ref.formats import values as parse
from upe_ref.formats.attribute_keys import PLACES as PLACES
from upe_ref.formats.attribute_keys import (
    Values,
    check_direction_keys,
    find_keys,
    unread_axes,
    unread_points,
)
from upe_ref.formats.diagram.frames import mirrored
from upe_ref.formats.diagram.parts import Diagram, Format, Link, Route, Style, Vertex
from upe_ref.formats.ends import full_curve
from upe_ref.formats.paths import SPLINE_SLACK, spline_points, svg_route
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import MAX_DIGITS, Point

_FLOWS = {"tb": "down", "bt": "up", "lr": "right", "rl": "left"}
_FROM_YED = "networkx keeps only the corners of yEd's boxes, and no bends (load yEd's file itself)"
_BENDS = ("bends", "bendpoints", "waypoints", "points", "polyline")
_COMMON = ("label", "missing", "style", "visible", "hidden", "visibility")
_VERTEX = (*PLACES, "z", "name", *_COMMON)
_EDGE = (*_BENDS, "pos", "path", "directed", "undirected", "dir", "type", "edgetype", *_COMMON)


class Attributes:
    """``y_down`` says that generic coordinates grow to the bottom. Errors do not name the item."""

    def __init__(
        self,
        diagram: Diagram,
        vertex_keys: Iterable[Any],
        edge_keys: Iterable[Any],
        max_digits: int = MAX_DIGITS,
        y_down: bool = False,
    ) -> None:
        self._diagram, self._max_digits, self._y_down = diagram, max_digits, y_down
        self.vertex_keys, self.edge_keys = find_keys(vertex_keys, _VERTEX), find_keys(edge_keys, _EDGE)
        """The file's key for each meaning that it uses."""

    def vertex(self, name: str, values: Values, place: Point | None = None, native: Any = None) -> Vertex:
        """``name`` is the label if there is no other. The style gets the values that were not used up."""
        known = _known(values, self.vertex_keys)
        marked = parse.truth("missing", known.get("missing"))
        place = place or self._place(name, known)
        rest = _rest(values, self.vertex_keys, (*PLACES, "label", "missing"))
        if place is None and not marked and (key := unread_axes(rest) or unread_points(rest)):
            advice = "give its position as x and y, or mark it missing=true"
            self._diagram.unread.append(
                f"vertex {shown(name)} has {shown(key)}, which we do not read; {advice}"
            )
        if place and "shape_type" in rest:
            self._diagram.remark(f"warning: {_FROM_YED}", name)
        label = _text(known.get("label", known.get("name")))
        style = Style(self._diagram.format, rest, native)
        return Vertex(name, place, label, marked, style, hidden=_is_hidden(known))

    def link(self, link: Link, values: Values, route: Route | None = None, native: Any = None) -> Link:
        """The link with what its values say. Its ends must be in the diagram already."""
        self._diagram.check_ends(link)
        known = _known(values, self.edge_keys)
        link = replace(link, marked=link.marked or parse.truth("missing", known.get("missing")))
        check_direction_keys(values)
        link = self._directed(link, known)
        routes = {} if route is not None else self._routes(link, known)
        if len(set(routes.values()) - {Route()}) > 1 and self._diagram.is_drawn(link):
            raise InputError(f"its {' and '.join(map(shown, routes))} give different routes; keep one")
        route = route or next((found for found in routes.values() if found != Route()), None)
        rest = _rest(values, self.edge_keys, (*routes, "bends", "label", "missing", "directed", "undirected"))
        if "pos" in routes and self._diagram.format is Format.DOT:
            rest["pos"] = known["pos"]
        if route is None and self._diagram.is_drawn(link) and (key := unread_points(rest)):
            advice = "give its route as bends, or mark it missing=true"
            self._diagram.unread.append(f"edge {link} has {shown(key)}, which we do not read; {advice}")
        return replace(
            link,
            route=route or Route(),
            either_way=not link.directed and any(key in routes for key in _BENDS),
            label=link.label or _text(known.get("label")),
            style=Style(self._diagram.format, rest, native),
            hidden=link.hidden or _is_hidden(known),
        )

    def graph(self, values: Values) -> None:
        """What the attributes of the whole graph say. Call it once the vertices are in the diagram."""
        if flow := _FLOWS.get(parse.word(values.get("rankdir"))):
            self._diagram.flow, self._diagram.flow_stated = flow, True
        tables = {
            key: v
            for key, v in values.items()
            if isinstance(v, Mapping) and self._diagram.vertices.keys() & map(str, v)
        }
        if not self._diagram.places() and (key := unread_points(tables)):
            self._diagram.unread.append(
                f"the graph has {shown(key)}, which we do not read; give each vertex x and y"
            )

    def _place(self, name: str, known: Values) -> Point | None:
        found = [
            parse.position(known[key], self._max_digits)
            for key in ("pos", "position")
            if key in known
            if key == "pos" or parse.count_numbers(known[key]) > 1 or self._y_down
        ]
        if not found or ("x" in known and "y" in known):
            found.append((parse.place(known.get("x"), known.get("y"), self._max_digits), None))
        place, depth = found[0]
        if any(other != place for other, _ in found):
            self._diagram.remark(
                "warning: of positions that differ, pos beats position, and both beat x and y", name
            )
        if place and parse.word(known.get("z") if depth is None else depth).strip("+-0."):
            self._diagram.remark("warning: the third coordinate (z) was left out", name)
        return place and self._on_page(place)

    def _routes(self, link: Link, known: Values) -> dict[str, Route]:
        """A key that is an everyday word counts only if its value has the shape of geometry."""
        tail, head = (self._diagram.vertices[end].place for end in (link.tail, link.head))
        routes = {}
        for key in _BENDS:
            if key in known and (key == "bends" or parse.count_numbers(known[key]) > 1):
                stops = [self._on_page(point) for point in parse.points(key, known[key], self._max_digits)]
                if stops[:1] == [head] or stops[-1:] == [tail]:
                    stops.reverse()
                routes[key] = Route(tuple(stops[stops[:1] == [tail] : len(stops) - (stops[-1:] == [head])]))
        is_path = self._diagram.format is Format.GEG or re.match(
            r"m\s*[-+.\d]+[\s,-]", parse.word(known.get("path"))
        )
        if "path" in known and is_path:
            routes["path"] = svg_route(known["path"], tail, head, self._y_down) if tail and head else Route()
        if isinstance(known.get("pos"), str):
            routes["pos"] = Route()
            if tail and head and not link.marked:
                curve = spline_points(known["pos"].replace("\\\n", "").strip('"'))
                routes["pos"] = full_curve(
                    [c.conjugate() for c in curve] if self._y_down else curve, tail, head
                )
                self._diagram.slack = self._diagram.slack or SPLINE_SLACK
        return routes

    def _directed(self, link: Link, known: Values) -> Link:
        arrow = parse.word(known.get("dir"))
        kinds = {parse.word(known.get(key)) for key in ("type", "edgetype")}
        if "directed" in known:
            link = replace(link, directed=parse.truth("directed", known["directed"]))
        elif "undirected" in known:
            link = replace(link, directed=not parse.truth("undirected", known["undirected"]))
        elif kinds & {"directed", "undirected"}:
            link = replace(link, directed="directed" in kinds)
        elif arrow in ("forward", "back"):
            link = replace(link, directed=True)
        if link.directed and arrow in ("back", "both", "none"):
            what = f"edges keep the direction that they are written in, despite dir={arrow}"
            self._diagram.remark(what if arrow == "none" else f"warning: {what}", link)
        return link

    def _on_page(self, point: Point) -> Point:
        return mirrored(point) if self._y_down else point


def defaults(graph: Values) -> tuple[dict[Any, Any], dict[Any, Any]]:
    """The values that networkx keeps in a graph's attributes for all its nodes, and for all its edges."""
    nodes, edges = (graph.get(f"{kind}_default") for kind in ("node", "edge"))
    return nodes if isinstance(nodes, dict) else {}, edges if isinstance(edges, dict) else {}


def _known(values: Values, keys: Mapping[str, str]) -> dict[str, Any]:
    return {meaning: values[key] for meaning, key in keys.items() if not parse.is_blank(values.get(key))}


def _rest(values: Values, keys: Mapping[str, str], used: Iterable[str]) -> dict[Any, Any]:
    gone = {keys[meaning] for meaning in used if meaning in keys}
    return {key: value for key, value in values.items() if key not in gone}


def _text(value: object) -> str | None:
    return None if value is None or isinstance(value, dict | list) else str(value)


def _is_hidden(known: Values) -> bool:
    return (
        bool(re.search(r"\binvis(ible)?\b", parse.word(known.get("style"))))
        or parse.word(known.get("visible")) in ("false", "no", "0")
        or parse.word(known.get("hidden")) in ("true", "yes", "1")
        or parse.word(known.get("visibility")) in ("hidden", "invisible", "collapse", "collapsed")
    )
