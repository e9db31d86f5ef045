"""A refutation by clauses as evidence for ``check_clauses`` in Clauses.v.

Its four lists become tables of numbers, in the hexadecimal digits that Unpacking.v describes. Nothing is
left out or put in another order. Whether the refutation is true is for Coq to say.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from upe_ref.coq.paths import entries, indices, path_edges
from upe_ref.coq.terms import Evidence, sequence, vertex_numbers
from upe_ref.model.drawing import Json
from upe_ref.model.instance import Instance

Row = Sequence[int]

_PATH, _SEGMENT, _POINT = range(3)
_NOT_LAST = str.maketrans("01234567", "89abcdef")
_DIGITS_PER_NUMERAL = 500
"""Coq recurses once for each digit of a numeral."""


def evidence(instance: Instance, certificate: Json) -> Evidence:
    """Raises ValueError if a part has the wrong shape, or names a vertex or a height that there is not."""
    curves, variables, inputs, steps = (
        entries(certificate["refutation"].get(key), key) for key in ("curves", "variables", "inputs", "steps")
    )
    vertices = vertex_numbers(instance)
    heights = _heights(instance, vertices)
    tables = (
        (_curve(instance, vertices, curve) for curve in curves),
        (_variable(heights, variable) for variable in variables),
        map(_clause, inputs),
        (row for step in steps for row in _step(step)),
    )
    term = "\n  ".join(["Unpacking.unpack_refutation", *(sequence(_numerals(rows)) for rows in tables)])
    return Evidence("check_clauses_sound", term)


def _heights(instance: Instance, vertices: dict[str, int]) -> dict[str | int, Row]:
    """A node at each height. A vertex is 0 and its number. A bend is its edge plus one, and its place."""
    nodes = [(0, vertex) for vertex in range(len(instance.drawn.vertices))]
    nodes += [(e, i) for e, edge in enumerate(instance.drawn.edges, 1) for i in range(len(edge.bends))]
    heights: dict[str | int, Row] = dict(zip(instance.skeleton.level, nodes, strict=True))
    return heights | {name: (0, vertices[name]) for name in instance.missing_vertices}


def _curve(instance: Instance, vertices: dict[str, int], curve: object) -> Row:
    items = curve.items() if isinstance(curve, dict) else ()
    match [(key, value) for key, value in items if key in ("path", "segment", "point")]:
        case [("path", path)]:
            return _PATH, *path_edges(instance, path)
        case [("segment", segment)]:
            return _SEGMENT, *indices(segment, "a segment", 2)
        case [("point", str(name))] if name in vertices:
            return _POINT, vertices[name]
    raise ValueError("a curve must be one path, one segment or one vertex")


def _variable(heights: dict[str | int, Row], variable: object) -> Row:
    order, *items = entries(variable, "a variable", 3)
    if order == "left":
        return indices(items, "a pair of curves")
    if order != "below" or any(type(item) not in (str, int) or item not in heights for item in items):
        raise ValueError("a variable must put two heights or two curves in order")
    return [number for item in items for number in heights[item]]


def _clause(clause: object) -> Row:
    literals = entries(clause, "a clause")
    if any(type(literal) is not int for literal in literals):
        raise ValueError("a clause must hold only integers")
    return [2 * abs(literal) + (literal < 0) for literal in literals]


def _step(step: object) -> tuple[Row, Row]:
    clause, hints = entries(step, "a step", 2)
    return _clause(clause), indices(hints, "the hints")


def _numerals(rows: Iterable[Row]) -> Iterator[str]:
    @cache
    def digits(number: int) -> str:
        octal = f"{number:o}"
        return octal[:-1].translate(_NOT_LAST) + octal[-1]

    numeral = ""
    for row in rows:
        for number in (*row, -1):
            numeral += digits(number + 1)
            if len(numeral) >= _DIGITS_PER_NUMERAL:
                yield f"Unpacking.Digits 0x{numeral}"
                numeral = ""
    if numeral:
        yield f"Unpacking.Digits 0x{numeral}"
