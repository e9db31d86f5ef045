"""The evidence for a no by tables, for ``check_tables`` in Tables.v.

The cases and the tables become rows of numbers, which TablesUnpacking.v reads back. Whether they are true is
for Coq to say. The ``kind`` of a step and its ``rejected`` entries are left out, because the proof does not
rest on them: Coq works out the steps and the rejections itself.

Three hints are added, and Coq tests each: a vertex at every height, the plan of every face (tables_plans.py),
and an order of the missing edges that shows their components.
"""

import re
from collections.abc import Iterator, Sequence

from upe_ref.coq.tables_plans import Row, plans_of
from upe_ref.coq.terms import Evidence, entries, indices, packed_rows, path_edges, sequence
from upe_ref.instance import Instance
from upe_ref.model.drawing import Json
from upe_ref.model.errors import shown
from upe_ref.model.graphs import reachable, successors

_REFUTED, _BRANCH = range(2)
"""The first number in the row of a case."""
_TIES, _RECORD = range(2)
"""The first number in a row of tables. The row of a step's ties comes before the rows of its records."""
_RULES = ("blocked", "enclosed", "bundle")
_LETTER = re.compile(r"([one])(0|[1-9][0-9]{0,17})")


def evidence(instance: Instance, certificate: Json) -> Evidence:
    """Translate a refutation by tables. Raise ValueError if a part of it has the wrong shape."""
    refutation = certificate["refutation"]
    levels, plans = plans_of(instance.skeleton)
    cases = [_case_row(instance, case) for case in entries(refutation.get("cases"), "cases")]
    failures = [_failure(instance, failure) for failure in entries(refutation.get("failures"), "failures")]
    packed = packed_rows([levels, _edge_order(instance)]), packed_rows(plans), packed_rows(cases)
    term = "\n  ".join(["TablesUnpacking.unpack_tables", *packed, sequence(failures)])
    return Evidence("check_tables_sound", term)


def _edge_order(instance: Instance) -> list[int]:
    """List the missing edges by components, each in the order of a search from its smallest edge."""
    touching: list[tuple[int | str, int | str]] = [
        (position, end)
        for position, edge in enumerate(instance.missing_edges, len(instance.drawn.edges))
        for end in (edge.tail, edge.head)
        if end not in instance.drawn.vertices
    ]
    neighbours = successors([*touching, *((end, position) for position, end in touching)])
    order: dict[int, None] = {}
    for first, _ in enumerate(instance.missing_edges, len(instance.drawn.edges)):
        if first not in order:
            found: list[int | str] = reachable([first], neighbours.__getitem__)
            order.update((edge, None) for edge in found if isinstance(edge, int))
    return list(order)


def _case_row(instance: Instance, data: object) -> Row:
    """Write a case as its failure, or as its component followed by the pairs of a face and a child."""
    case = _fields(data, "a case")
    if ("failure" in case) == ("component" in case):
        raise ValueError("a case must name either a failure or a component")
    if "failure" in case:
        return _REFUTED, *indices([case["failure"]], "a case")
    branches = (indices(branch, "a branch", 2) for branch in entries(case.get("faces"), "faces"))
    return _BRANCH, *path_edges(instance, [case["component"]]), *(n for branch in branches for n in branch)


def _failure(instance: Instance, data: object) -> str:
    """Write a failure as a term: its face, its paths and its tables."""
    failure = _fields(data, "a failure")
    if failure.get("face", "absent") is None:
        face = "None"
    elif instance.skeleton.connected:
        face = f"(Some {indices([failure.get('face')], 'a face')[0]})"
    else:
        raise ValueError("a failure names a face, but the drawn part is empty or not connected")
    paths = [path_edges(instance, path) for path in entries(failure.get("paths"), "paths")]
    # The graph of a failure has at most two vertices for each path.
    tables = _table_rows(entries(failure.get("steps"), "steps"), 2 * len(paths))
    return f"TablesUnpacking.unpack_failure {face} {packed_rows(paths)}\n    {packed_rows(tables)}"


def _table_rows(steps: Sequence[object], most_vertices: int) -> Iterator[Row]:
    """Yield the rows of the steps. A record has its placed vertices as bits, its groups and its word."""
    for data in steps:
        step = _fields(data, "a step")
        yield _TIES, *(n for tie in entries(step.get("ties", ()), "ties") for n in _tie(tie))
        for record in entries(step.get("kept"), "kept"):
            vertices, groups, word = entries(record, "a record", 3)
            placed, routed = set(indices(vertices, "placed")), indices(groups, "the routed groups")
            if any(vertex >= most_vertices for vertex in placed):
                raise ValueError(f"there is no vertex {shown(max(placed))}")
            bits = sum(1 << vertex for vertex in placed)
            yield _RECORD, bits, len(routed), *routed, *map(_letter, entries(word, "a word"))


def _tie(data: object) -> Row:
    rule, *legs = entries(data, "a tie", 3)
    if rule not in _RULES:
        raise ValueError(f"there is no rule {shown(rule)}")
    return _RULES.index(rule), *indices(legs, "the legs of a tie")


def _letter(text: object) -> int:
    """Number a letter as ``written_record`` in Derivations.v does."""
    if text == "|":
        return 0
    if not isinstance(text, str) or not (letter := _LETTER.fullmatch(text)):
        raise ValueError(f"there is no letter {shown(text)}")
    return 3 * int(letter[2]) + 1 + "one".index(letter[1])


def _fields(data: object, what: str) -> Json:
    if not isinstance(data, dict):
        raise ValueError(f"{what} must be an object")
    return data
