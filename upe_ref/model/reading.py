"""From parsed JSON to the parts of an instance. Each error says where in the data it is."""

from collections.abc import Mapping, Sequence
from typing import Any

from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import MAX_DIGITS, Numeral, Point, parse_point

FORMAT = "upe-instance/1"


def read_instance(data: object, max_digits: int) -> tuple[Drawing, tuple[str, ...], tuple[Edge, ...]]:
    """The drawing, the missing vertices and the missing edges."""
    found = _field(data, "format", "the instance")
    if found != FORMAT:
        raise InputError(f"the format is {shown(found)}, not {FORMAT!r}")
    drawing = read_drawing(_field(data, "drawn", "the instance"), "drawn", max_digits)
    missing = _field(data, "missing", "the instance")
    names = _list(_field(missing, "vertices", "missing"), "missing.vertices")
    vertices = tuple(_id(name, "missing.vertices") for name in names)
    return drawing, vertices, _edges(missing, "missing", max_digits)


def read_drawing(data: object, where: str, max_digits: int = MAX_DIGITS) -> Drawing:
    vertices = _field(data, "vertices", where)
    if not isinstance(vertices, Mapping):
        raise InputError(f"{where}.vertices must map each id to [x, y], but is {shown(vertices)}")
    points: dict[str, Point] = {}
    for name, point in vertices.items():
        try:
            points[name if type(name) is str else _id(name, "an id")] = parse_point(point, max_digits)
        except InputError as error:
            raise InputError(f"{where}.vertices[{shown(name)}]: {error}") from None
    return Drawing(points, _edges(data, where, max_digits))


def _edges(data: object, where: str, max_digits: int) -> tuple[Edge, ...]:
    edges = []
    for index, edge in enumerate(_list(_field(data, "edges", where), f"{where}.edges")):
        if type(edge) is dict and "bends" not in edge:
            source, target = edge.get("from"), edge.get("to")
            if type(source) is str and type(target) is str:  # the usual edge, which no check below refuses
                edges.append(Edge(source, target))
                continue
        try:
            tail, head = _id(_field(edge, "from", "it"), "from"), _id(_field(edge, "to", "it"), "to")
            bends = _list(edge["bends"], "bends") if "bends" in edge else ()
            edges.append(Edge(tail, head, tuple([parse_point(bend, max_digits) for bend in bends])))
        except InputError as error:
            raise InputError(f"{where}.edges[{index}]: {error}") from None
    return tuple(edges)


def _field(data: object, key: str, where: str) -> Any:
    if not isinstance(data, dict):
        raise InputError(f"{where} must be an object, but is {shown(data)}")
    if key not in data:
        raise InputError(f"{where} has no {key!r}")
    return data[key]


def _list(data: object, where: str) -> Sequence[Any]:
    if not isinstance(data, list | tuple):
        raise InputError(f"{where} must be a list, but is {shown(data)}")
    return data


def _id(data: object, where: str) -> str:
    if not isinstance(data, str) or isinstance(data, Numeral):
        raise InputError(f"{where}: ids are strings, but found {shown(data)}")
    return data
