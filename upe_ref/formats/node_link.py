"""JSON with lists of nodes and edges: GEG, the Graph Drawing Contest's format, and networkx's node-link data.

GEG has ``position`` and an SVG ``path``, with y growing downward. The others have x and y, growing upward.
"""

from cmath import isfinite
from dataclasses import replace
from typing import Any

from upe_ref.formats.diagram.coordinates import parse_place
from upe_ref.formats.diagram.curves import straight
from upe_ref.formats.diagram.frames import mirrored
from upe_ref.formats.diagram.parts import Diagram, Format, Link, Route, Style, Vertex, is_marked
from upe_ref.formats.ends import full_curve, full_polyline
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point, parse_point

_USED = {
    "id",
    "label",
    "source",
    "target",
    "missing",
    "x",
    "y",
    "pos",
    "position",
    "path",
    "polyline",
    "bends",
}
_ARC_PIECES = 8


def read_node_link(data: Json, max_digits: int) -> Diagram:
    if "edges" in data and "links" in data:
        raise InputError("it has both 'edges' and 'links'")
    nodes, edges = _objects(data, "nodes"), _objects(data, "links" if "links" in data else "edges")
    header = data["graph"] if isinstance(data.get("graph"), dict) else {}
    geg = any("position" in node for node in nodes) or any("path" in edge for edge in edges)
    directed = header.get("directed", data.get("directed", not geg))
    if not isinstance(directed, bool):
        raise InputError(f"'directed' is true or false, not {shown(directed)}")
    diagram = Diagram(Format.GEG if geg else Format.NODE_LINK, y_down=geg)
    for index, node in enumerate(nodes):
        try:
            marked, style = is_marked(node.get("missing")), _style(node, diagram)
            diagram.add_vertex(
                Vertex(_id(node, "id"), _place(node, geg, max_digits), _label(node), marked, style)
            )
        except InputError as error:
            raise InputError(f"nodes[{index}]: {error}") from None
    for index, edge in enumerate(edges):
        try:
            ends, marked = (_id(edge, "source"), _id(edge, "target")), is_marked(edge.get("missing"))
            link = Link(*ends, Route(), directed, marked, _label(edge), _style(edge, diagram), index)
            diagram.add_link(link)
            diagram.links[-1] = replace(link, route=_route(edge, link, diagram, max_digits))
        except InputError as error:
            raise InputError(f"edges[{index}]: {error}") from None
    if not geg and not data.get("multigraph"):
        _merge_repeats(diagram)
    return diagram


def _merge_repeats(diagram: Diagram) -> None:
    """Contest graphs are simple, but their files sometimes list an edge twice."""
    first: dict[tuple[str, str, Route, bool], Link] = {}
    repeats = [e for e in diagram.links if first.setdefault((e.tail, e.head, e.route, e.marked), e) is not e]
    diagram.links = list(first.values())
    diagram.note("edges that are listed again count once", repeats)


def _objects(data: Json, key: str) -> list[Json]:
    items = data.get(key)
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError(f"{key!r} must be a list of objects" if key in data else f"it has no {key!r}")
    return items


def _id(item: Json, key: str) -> str:
    if not isinstance(item.get(key), str | int) or isinstance(item[key], bool):
        raise InputError(f"its {key!r} is a string or an integer, not {shown(item.get(key))}")
    return str(item[key])


def _label(item: Json) -> str | None:
    return str(item["label"]) if isinstance(item.get("label"), str | int) else None


def _style(item: Json, diagram: Diagram) -> Style:
    return Style(diagram.format, {key: value for key, value in item.items() if key not in _USED})


def _place(item: Any, y_down: bool, max_digits: int) -> Point | None:
    if isinstance(item, dict):
        item = item.get("position") or item.get("pos") or item
    if isinstance(item, dict):
        place = parse_place(item.get("x"), item.get("y"), max_digits)
    else:
        place = parse_point(item, max_digits)
    return mirrored(place) if place and y_down else place


def _route(edge: Json, link: Link, diagram: Diagram, max_digits: int) -> Route:
    tail, head = diagram.vertices[link.tail].place, diagram.vertices[link.head].place
    if edge.get("path") and tail and head:
        return _path(edge["path"], tail, head)
    bends = edge.get("bends") or []
    places = (
        [_place(bend, diagram.y_down, max_digits) for bend in bends] if isinstance(bends, list) else [None]
    )
    if None in places:
        raise InputError("its bends must be a list of points")
    return Route(tuple(filter(None, places)))


def _path(path: object, tail: Point, head: Point) -> Route:
    from svg.path import Arc, Close, Line, Move, parse_path

    try:
        first, *pieces = parse_path(str(path))
        curve = [first.end]
        for piece in pieces:
            if isinstance(piece, Move) and piece.end != curve[-1]:
                raise InputError(f"its path has a gap at ({piece.end.real:g}, {piece.end.imag:g})")
            if isinstance(piece, Line | Close):
                curve += straight(piece.start, piece.end)
            elif not isinstance(piece, Move):
                count = _ARC_PIECES if isinstance(piece, Arc) else 1
                samples = [piece.point(step / (3 * count)) for step in range(3 * count)] + [piece.end]
                for start in range(0, 3 * count, 3):
                    curve += _cubic_through(*samples[start : start + 4])
    except (ValueError, IndexError, TypeError, ArithmeticError, AssertionError):
        raise InputError(f"{shown(path)} is not an SVG path") from None
    if not isinstance(first, Move) or len(curve) < 4 or not all(map(isfinite, curve)):
        raise InputError(f"{shown(path)} is not an SVG path from one point to another")
    if all(isinstance(piece, Line | Close | Move) for piece in pieces):
        return full_polyline([parse_point((spot.real, -spot.imag)) for spot in curve[::3]], tail, head)
    return full_curve([spot.conjugate() for spot in curve], tail, head)


def _cubic_through(a: complex, b: complex, c: complex, d: complex) -> tuple[complex, complex, complex]:
    """The last three control points of the cubic that passes these points at equal steps."""
    return (18 * b - 5 * a - 9 * c + 2 * d) / 6, (2 * a - 9 * b + 18 * c - 5 * d) / 6, d
