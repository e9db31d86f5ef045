"""The refutation by tables: every choice of faces runs into a failure (tables.md, sections 2 and 3; Lemma 3).

A *component* is a set of missing edges that are linked by shared missing vertices. In an extension it avoids
H, so it lies in one face of H. That face is one of its *candidates*: the faces in which every drawn end of
the component has a corner that its edge can use.

A *failure* shows, by the tables of the dynamic program, that some missing edges cannot all be drawn in one
face, or in the empty plane. The *cases* are a tree. An inner node branches over all candidates of a
component, and a leaf names a failure whose edges have been assigned to its face on the way from the root. An
extension would select a way to a leaf, and so would draw what that failure shows to be impossible.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from checker.failure import Graph
from checker.instance import Instance
from checker.limits import Budget, Fault, located
from checker.reading import index, mapping, sequence
from checker.steps import PLANE, face_steps
from checker.strips import DOWN, UP, End, Strips
from checker.tables import check_tables

Assignment = dict[int, int]  # A face for each of some components.


def check_cases(instance: Instance, refutation: dict[str, Any], budget: Budget) -> set[str]:
    """Confirm a refutation by tables, and return the names of the lemmas that it assumes."""
    drawn = instance.drawn
    pieces = representatives(drawn.vertices, ((edge.tail, edge.head) for edge in drawn.edges))
    # The argument for the tables needs faces that are discs, so H must be connected if a face is named.
    strips = Strips(drawn) if len(set(pieces.values())) == 1 else None
    # A missing edge is linked to its missing ends. Edges are listed first, so the smallest names each
    # component.
    ends = ((count, name) for count, edge in enumerate(instance.missing) for name in (edge.tail, edge.head))
    touching = ((count, name) for count, name in ends if name not in drawn.vertices)
    component_of = representatives([*range(len(instance.missing)), *instance.vertices], touching)

    assumptions: set[str] = set()
    refuted: list[Assignment] = []  # A failure in the plane refutes the empty assignment.
    for data in sequence(refutation.get("failures"), "failures"):
        with located(f"failure {len(refuted)}"):
            entry = mapping(data, "a failure")
            graph = Graph(instance, entry.get("paths"))
            budget.spend(1000 + 100 * len(graph.missing_edges))
            if entry.get("face", "absent") is None:
                if graph.legs:
                    raise Fault("a path in the plane has a drawn end")
                assignment, steps = {}, PLANE
            elif strips is None:
                raise Fault("it names a face, but the drawn part is empty or not connected")
            else:
                face = index(entry.get("face"), len(strips.roots), "face")
                assignment = {component_of[edge]: face for edge in graph.missing_edges}
                steps = face_steps(strips, face, list(graph.legs_at), budget)
            assumptions |= check_tables(graph, steps, entry.get("steps"), budget)
        refuted.append(assignment)

    faces = candidates(instance, strips, component_of, budget) if strips else {}
    check_tree(sequence(refutation.get("cases"), "cases"), refuted, faces, budget)
    return assumptions


def representatives(members: Iterable[Any], pairs: Iterable[tuple[Any, Any]]) -> dict[Any, Any]:
    """Map each member to the first member of its connected component. The pairs are the edges."""
    neighbours: dict[Any, list[Any]] = {member: [] for member in members}
    for one, other in pairs:
        neighbours[one].append(other)
        neighbours[other].append(one)
    first_of = {}
    for first in neighbours:
        pending = [first]
        while pending:
            if (member := pending.pop()) not in first_of:
                first_of[member] = first
                pending += neighbours[member]
    return first_of


def candidates(
    instance: Instance, strips: Strips, component_of: dict[int, int], budget: Budget
) -> dict[int, list[int]]:
    """Return the sorted candidate faces of each component that has a drawn end."""
    found: dict[int, list[int]] = {}
    for count, edge in enumerate(instance.missing):
        for end in (End(edge.tail, UP), End(edge.head, DOWN)):
            if (faces := strips.corners.get(end)) is not None:
                earlier = found.get(component_of[count], faces)
                budget.spend(len(earlier))
                found[component_of[count]] = sorted(face for face in earlier if face in faces)
    return found


def check_tree(
    cases: Sequence[Any], refuted: list[Assignment], faces: dict[int, list[int]], budget: Budget
) -> None:
    """Confirm that the cases are a tree that covers every choice of faces, and that each leaf is refuted.

    `refuted` has the assignment that each failure rules out, and `faces` the candidates of each component.
    The search is depth first, and `assigned` holds the choices of the current case's ancestors, from the root
    on.
    """
    if not cases:
        raise Fault("there are no cases")
    assigned: Assignment = {}
    reached = {0}
    pending: list[tuple[int, int, Assignment]] = [(0, 0, {})]
    while pending:
        at, depth, choice = pending.pop()
        while len(assigned) > depth:
            assigned.popitem()
        assigned |= choice
        budget.earn(1)
        with located(f"case {at}"):
            case = mapping(cases[at], "a case")
            if ("failure" in case) == ("component" in case):
                raise Fault("it must name either a failure or a component")
            if "failure" in case:
                failing = refuted[index(case["failure"], len(refuted), "failure")]
                budget.spend(len(failing))
                if not failing.items() <= assigned.items():
                    raise Fault(f"failure {case['failure']} has an edge that is not assigned to its face")
                continue
            component = case["component"]
            if type(component) is not int or component not in faces or component in assigned:
                raise Fault("it must name a new component with a drawn end, and H must be connected")
            branches = [sequence(branch, "a branch", 2) for branch in sequence(case.get("faces"), "faces")]
            if sorted(face if type(face) is int else -1 for face, _ in branches) != faces[component]:
                raise Fault(f"the candidates of component {component} are {faces[component]}"[:300])
            for face, child in reversed(branches):
                if index(child, len(cases), "case") <= at or child in reached:
                    raise Fault(f"case {child} must come later, and be the child of no other")
                reached.add(child)
                pending.append((child, len(assigned), {component: face}))
    if len(reached) < len(cases):
        raise Fault(f"case {min(set(range(len(cases))) - reached)} is the child of no earlier case")
