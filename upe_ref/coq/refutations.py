"""The evidence for a no by a cycle, a descent, a Kuratowski subgraph or clauses.

The translations are nearly literal. Vertices and edges get the numbers that they have in ``given``, and
nothing is left out or put right: whether a refutation is true is for Coq to say. Each function raises
ValueError for a certificate that cannot be written down, because a part has the wrong shape or names a
vertex or a height that does not exist.
"""

from collections.abc import Sequence

from upe_ref.coq.terms import (
    Evidence,
    entries,
    indices,
    numbers,
    packed_rows,
    path_edges,
    sequence,
    vertex_numbers,
)
from upe_ref.model.drawing import Json
from upe_ref.model.errors import shown
from upe_ref.model.instance import Instance

Row = Sequence[int]

_PATH, _SEGMENT, _POINT = range(3)
"""The first number in the row of a curve tells its kind to ``unpack_part`` in Unpacking.v."""


def path_evidence(instance: Instance, certificate: Json) -> Evidence:
    """Translate a cycle or a descent for ``check_cycle`` or ``check_descent`` in Paths.v."""
    refutation = certificate["refutation"]
    theorem = {"cycle": "check_cycle_sound", "descent": "check_descent_sound"}[refutation["kind"]]
    return Evidence(theorem, numbers(path_edges(instance, refutation.get("edges"))))


def kuratowski_evidence(instance: Instance, certificate: Json) -> Evidence:
    """Translate a subdivision of K5 or K3,3 for ``check_kuratowski`` in Kuratowski.v.

    The only hint is an order of the branch vertices, which are the ends of the paths.
    """
    paths = _vertex_paths(vertex_numbers(instance), certificate["refutation"].get("paths"))
    branches = list(dict.fromkeys(end for path in paths for end in (path[0], path[-1])))
    shape = "K33" if len(branches) == 6 else "K5"
    if shape == "K33":
        # The kernel wants one side first and then the other, which holds the neighbours of the first vertex.
        joined, first = {frozenset((path[0], path[-1])) for path in paths}, branches[0]
        branches.sort(key=lambda branch: frozenset((first, branch)) in joined)
    place = {branch: i for i, branch in enumerate(branches)}
    onward = [path if place[path[0]] <= place[path[-1]] else path[::-1] for path in paths]
    links = [f"(({place[path[0]]}, {place[path[-1]]})%nat, {numbers(path[1:-1])})" for path in onward]
    term = f"Kuratowski.Subdivision Kuratowski.{shape} {numbers(branches)} {sequence(links)}"
    return Evidence("check_kuratowski_sound", term)


def _vertex_paths(number: dict[str, int], data: object) -> list[list[int]]:
    """Read paths that are lists of ids, and return them as lists of vertex numbers."""
    if not isinstance(data, list | tuple):
        raise ValueError(f"paths must be a list, not {shown(data)}")
    for path in data:
        if not isinstance(path, list | tuple) or len(path) < 2:
            raise ValueError("a path must list the ids of two or more vertices")
        for name in path:
            if type(name) is not str or name not in number:
                raise ValueError(f"there is no vertex {shown(name)}")
    return [[number[name] for name in path] for path in data]


def clause_evidence(instance: Instance, certificate: Json) -> Evidence:
    """Translate a refutation by clauses for ``check_clauses`` in Clauses.v.

    Its four lists become rows of numbers, which ``unpack_refutation`` in Unpacking.v reads back.
    """
    curves, variables, inputs, steps = (
        entries(certificate["refutation"].get(key), key) for key in ("curves", "variables", "inputs", "steps")
    )
    vertices = vertex_numbers(instance)
    heights = _nodes_at_heights(instance, vertices)
    parts = (
        (_curve_row(instance, vertices, curve) for curve in curves),
        (_variable_row(heights, variable) for variable in variables),
        map(_clause_row, inputs),
        (row for step in steps for row in _step_rows(step)),
    )
    term = "\n  ".join(["Unpacking.unpack_refutation", *map(packed_rows, parts)])
    return Evidence("check_clauses_sound", term)


def _nodes_at_heights(instance: Instance, vertices: dict[str, int]) -> dict[str | int, Row]:
    """Name a node at each height, which is a level of the drawing or the id of a missing vertex.

    The vertex v is written (0, v), and bend i of the edge e is written (e + 1, i).
    """
    nodes = [(0, vertex) for vertex in range(len(instance.drawn.vertices))]
    nodes += [(e, i) for e, edge in enumerate(instance.drawn.edges, 1) for i in range(len(edge.bends))]
    heights: dict[str | int, Row] = dict(zip(instance.skeleton.level, nodes, strict=True))
    return heights | {name: (0, vertices[name]) for name in instance.missing_vertices}


def _curve_row(instance: Instance, vertices: dict[str, int], curve: object) -> Row:
    items = curve.items() if isinstance(curve, dict) else ()
    match [(key, value) for key, value in items if key in ("path", "segment", "point")]:
        case [("path", path)]:
            return _PATH, *path_edges(instance, path)
        case [("segment", segment)]:
            return _SEGMENT, *indices(segment, "a segment", 2)
        case [("point", str(name))] if name in vertices:
            return _POINT, vertices[name]
    raise ValueError("a curve must be one path, one segment or one vertex")


def _variable_row(heights: dict[str | int, Row], variable: object) -> Row:
    """Write a comparison of two curves as two numbers, and a comparison of two heights as four."""
    order, *items = entries(variable, "a variable", 3)
    if order == "left":
        return indices(items, "a pair of curves")
    if order != "below" or any(type(item) not in (str, int) or item not in heights for item in items):
        raise ValueError("a variable must put two heights or two curves in order")
    return [number for item in items for number in heights[item]]


def _clause_row(clause: object) -> Row:
    """Write the literal v as 2v, and the literal -v as 2v + 1."""
    literals = entries(clause, "a clause")
    if any(type(literal) is not int for literal in literals):
        raise ValueError("a clause must hold only integers")
    return [2 * abs(literal) + (literal < 0) for literal in literals]


def _step_rows(step: object) -> tuple[Row, Row]:
    clause, hints = entries(step, "a step", 2)
    return _clause_row(clause), indices(hints, "the hints")
