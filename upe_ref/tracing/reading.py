"""Reading a trace, whole or partial. Lists without an order become sets, and vertices their meanings."""

from typing import Any

from upe_ref.model.drawing import Edge, Json
from upe_ref.model.errors import InputError
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import sweep_keys
from upe_ref.model.reading import read_instance
from upe_ref.paper.choices import WallChoice
from upe_ref.paper.repairs import REPAIR_NAMES
from upe_ref.tracing.fields import FieldReader
from upe_ref.tracing.names import NameScope
from upe_ref.tracing.shapes import (
    MalformedError,
    anything,
    list_of,
    members,
    object_of,
    one_of,
    or_null,
    set_of,
    text,
)
from upe_ref.tracing.writing import FORMAT

_DIGITS = 100_000
_VERDICT, _WALL = one_of("yes", "no"), one_of(*(wall.value for wall in WallChoice))


def read_trace(data: object, instance: Instance) -> Json:
    if "format" not in members(data, ""):
        raise MalformedError("", "the field 'format' is missing")
    assert isinstance(data, dict)
    one_of(FORMAT)(data["format"], "format")
    scope = NameScope.of([*instance.drawn.vertices, *instance.missing_vertices])
    scope = scope.after_setup(data.get("names", {}), "names")
    shapes = {
        "format": anything,
        "verdict": _VERDICT,
        "certified": one_of(True, False),
        "warning": text,
        "without": set_of(one_of(*REPAIR_NAMES)),
        "words": one_of("linear", "printed"),
        "wall": _WALL,
        "ties": list_of(scope.vertex),
        "names": anything,
        "setup": lambda setup, where: read_setup(setup, where, scope),
        "refusal": or_null(text),
        "problems": list_of(lambda problem, where: read_problem(problem, where, scope)),
    }
    trace: Json = object_of(shapes)(data, "")
    return trace


def read_setup(data: Any, where: str, scope: NameScope) -> Json:
    """Of the coordinates, only the order of the heights is kept."""
    try:
        drawing, vertices, edges = read_instance(data, _DIGITS)
    except InputError as error:
        raise MalformedError(where, str(error)) from None

    def meant(found: tuple[Edge, ...]) -> frozenset[Edge]:
        return frozenset(Edge(scope.vertex(e.tail, where), scope.vertex(e.head, where)) for e in found)

    rising = sorted(zip(sweep_keys(list(drawing.vertices.values())), drawing.vertices, strict=True))
    return {
        "drawn edges": meant(drawing.edges),
        "missing vertices": frozenset(scope.vertex(vertex, where) for vertex in vertices),
        "missing edges": meant(edges),
        "heights": tuple(scope.vertex(vertex, where) for _, vertex in rising),
    }


def read_problem(data: Any, where: str, outer: NameScope) -> Json:
    before = FieldReader(outer)
    inside = FieldReader(outer.in_problem(members(data, where).get("names", {}), f"{where}.names"))
    branch = {"order": list_of(before.vertex), "left": set_of(before.edge), "right": set_of(before.edge)}
    shapes = {
        "missing": set_of(before.vertex),
        "face": lambda face, at: (
            one_of("outer")(face, at) if isinstance(face, str) else before.cell(face, at)
        ),
        "branch": object_of(branch, *branch),
        "names": anything,
        "edges": set_of(inside.edge),
        "wall": _WALL,
        "root": inside.name,
        "streamlined": members,
        "verdict": _VERDICT,
        "strips": list_of(inside.strip),
    }
    problem: Json = object_of(shapes, "face")(data, where)
    if (problem["face"] == "outer") != ("branch" in problem):
        raise MalformedError(where, "a problem has a 'branch' exactly if its face is 'outer'")
    return problem | {"where": where.removeprefix(".")}
