"""The refutation by tables: every choice of faces runs into a failure (tables.md, sections 2 and 3)."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeVar

from checker.failure import Graph
from checker.instance import Instance
from checker.limits import Budget, Fault
from checker.reading import index, mapping, sequence
from checker.steps import face_steps, plane_steps
from checker.strips import DOWN, UP, End, Strips
from checker.tables import check_tables

Member = TypeVar("Member")


class Failure(NamedTuple):
    """Components that cannot all be in one face. A failure in the plane needs no component to be anywhere."""

    face: int | None
    components: set[int]


def check_cases(instance: Instance, refutation: dict[str, Any], budget: Budget) -> set[str]:
    """Confirm a refutation by tables, and return what it assumes."""
    drawn = instance.drawn
    pieces = representatives(drawn.vertices, ((edge.tail, edge.head) for edge in drawn.edges))
    strips = Strips(drawn) if len(set(pieces.values())) == 1 else None
    first_edge: dict[str, int] = {}
    touching = [
        (count, first_edge.setdefault(name, count))
        for count, edge in enumerate(instance.missing)
        for name in (edge.tail, edge.head)
        if name not in drawn.vertices
    ]
    component_of = representatives(range(len(instance.missing)), touching)

    assumptions: set[str] = set()
    failures: list[Failure] = []
    for data in sequence(refutation.get("failures"), "failures"):
        try:
            entry = mapping(data, "a failure")
            graph = Graph(instance, entry.get("paths"))
            budget.spend(500 + 20 * len(graph.missing_edges))
            if entry.get("face", "absent") is None:
                if graph.legs:
                    raise Fault("a path in the plane has a drawn end")
                failure, steps = Failure(None, set()), plane_steps()
            else:
                face = index(entry.get("face"), len(_connected(strips).roots), "face")
                failure = Failure(face, {component_of[edge] for edge in graph.missing_edges})
                steps = face_steps(_connected(strips), face, list(graph.legs_at), budget)
            assumptions |= check_tables(graph, steps, entry.get("steps"), budget)
        except Fault as fault:
            raise Fault(f"failure {len(failures)}: {fault}") from None
        failures.append(failure)

    candidates = _candidates(instance, strips, component_of, budget) if strips else {}
    _check_tree(sequence(refutation.get("cases"), "cases"), failures, candidates, budget)
    return assumptions


def representatives(
    members: Iterable[Member], pairs: Iterable[tuple[Member, Member]]
) -> dict[Member, Member]:
    """For each member, the first one that a chain of pairs links it to."""
    neighbours: dict[Member, list[Member]] = {member: [] for member in members}
    for one, other in pairs:
        neighbours[one].append(other)
        neighbours[other].append(one)
    first_of: dict[Member, Member] = {}
    for first in neighbours:
        pending = [first]
        while pending:
            if (member := pending.pop()) not in first_of:
                first_of[member] = first
                pending += neighbours[member]
    return first_of


def _connected(strips: Strips | None) -> Strips:
    if strips is None:
        raise Fault("it names a face, but the drawn part is empty or not connected")
    return strips


def _candidates(
    instance: Instance, strips: Strips, component_of: dict[int, int], budget: Budget
) -> dict[int, set[int]]:
    """The candidate faces of each component that has a drawn end."""
    ends: dict[int, set[End]] = {}
    for count, edge in enumerate(instance.missing):
        for end in (End(edge.tail, UP), End(edge.head, DOWN)):
            if end in strips.corners:
                ends.setdefault(component_of[count], set()).add(end)
    candidates = {}
    for component, own in ends.items():
        fewest, *others = sorted((strips.corners[end] for end in own), key=len)
        budget.spend(len(fewest) * len(own))
        candidates[component] = {face for face in fewest if all(face in faces for faces in others)}
    return candidates


def _check_tree(
    cases: Sequence[Any], failures: list[Failure], candidates: dict[int, set[int]], budget: Budget
) -> None:
    """Search the tree depth first. `assigned` holds the ancestors' choices, in order from the root."""
    if not cases:
        raise Fault("there are no cases")
    budget.earn(len(cases))
    assigned: dict[int, int] = {}
    reached = {0}
    pending: list[tuple[int, int, dict[int, int]]] = [(0, 0, {})]
    while pending:
        at, depth, choice = pending.pop()
        while len(assigned) > depth:
            assigned.popitem()
        assigned |= choice
        try:
            case = mapping(cases[at], "a case")
            if ("failure" in case) == ("component" in case):
                raise Fault("it must name either a failure or a component")
            if "failure" in case:
                failure = failures[index(case["failure"], len(failures), "failure")]
                budget.spend(len(failure.components))
                if any(assigned.get(component) != failure.face for component in failure.components):
                    raise Fault(f"failure {case['failure']} has an edge that is not assigned to its face")
                continue
            component = case["component"]
            if type(component) is not int or component not in candidates or component in assigned:
                raise Fault("it must name a new component with a drawn end, and H must be connected")
            branches = [sequence(branch, "a branch", 2) for branch in sequence(case.get("faces"), "faces")]
            faces = [face for face, _ in branches if type(face) is int]
            if len(branches) != len(faces) or sorted(faces) != sorted(candidates[component]):
                raise Fault(
                    f"the candidates of component {component} are {sorted(candidates[component])}"[:300]
                )
            for face, child in reversed(branches):
                if index(child, len(cases), "case") <= at or child in reached:
                    raise Fault(f"case {child} must come later, and be the child of no other")
                reached.add(child)
                pending.append((child, len(assigned), {component: face}))
        except Fault as fault:
            raise Fault(f"case {at}: {fault}") from None
    if len(reached) < len(cases):
        raise Fault(f"case {min(set(range(len(cases))) - reached)} is the child of no earlier case")
