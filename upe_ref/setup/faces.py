"""Step 4 of the paper: choosing the face that each component of the missing part goes into.

A component avoids the drawn part, so it lies in one face, and that face must be a *candidate*: it has a
usable corner at every drawn end of the component (proofs_notes/soundness.md, Lemma 3). The paper lists every
partition of the components and matches its groups to faces. We search instead, with conflict-directed
backjumping: components are assigned one at a time, and a failure jumps back to the latest component that it
involves. So the choices of components that share no face never multiply, and a failed search is itself the
case tree of a refutation (certificates/tables.md, section 2).

A component that fits many faces on its own always finds an empty one among them, which keeps the search
fixed-parameter.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from upe_ref.model.skeleton import Node
from upe_ref.setup.part import Facing
from upe_ref.setup.paths import Path
from upe_ref.setup.strips import OUTER_FACE, Decomposition, Face, Gate

Drawn = TypeVar("Drawn")
"""Whatever the caller's ``draw`` returns when it succeeds."""

DrawnEnd = tuple[Node, Facing]
"""A drawn node, and the direction in which a path leaves it."""


class Component(NamedTuple):
    """Paths that are connected through missing vertices, and so must lie in one face."""

    name: int
    """The smallest missing edge of the component before any reduction, by which a refutation names it."""
    paths: tuple[Path, ...]


@dataclass(frozen=True)
class Failure:
    """Paths that cannot all be drawn in one face, or in the empty plane if the face is None."""

    face: Face | None
    paths: tuple[Path, ...]


@dataclass(eq=False)
class CaseTree:
    """A proof by cases: for each candidate face of a component, the reason why that choice fails."""

    component: int
    faces: list[tuple[Face, CaseTree | Failure]] = field(default_factory=list)


@dataclass
class _Choice:
    """The state of the search at one component.

    The face that it is assigned to is the last of ``untried``.
    """

    cases: CaseTree
    untried: list[Face]
    blamed: set[int] = field(default_factory=set)
    """The depths of the components whose faces the failed cases rely on."""


class FaceSearch(Generic[Drawn]):
    """The search for an assignment of components to faces under which every face can be drawn.

    ``draw`` decides whether some paths fit into one face, and returns a ``Failure`` if they do not. Its
    answers are remembered. Components with the fewest candidates are assigned first, and a component is
    identified by its *depth*, which is its place in that order.
    """

    def __init__(
        self,
        decomposition: Decomposition,
        components: Sequence[Component],
        draw: Callable[[Face, tuple[Path, ...]], Drawn | Failure],
    ) -> None:
        self._draw = draw
        faces = candidates(decomposition, components)
        order = sorted(range(len(components)), key=lambda index: len(faces[index]))
        self._components = [components[index] for index in order]
        self._candidates = [faces[index] for index in order]
        self._last_forced = {f[0]: depth for depth, f in enumerate(self._candidates) if len(f) == 1}
        """For a face, the depth of the last component that has no other candidate."""
        self._depth_of = {
            edge: d for d, c in enumerate(self._components) for p in c.paths for edge in p.edges
        }
        self._assigned: dict[Face, list[int]] = defaultdict(list)
        """For each face, the depths of the components that are assigned to it at present."""
        self._drawn: dict[tuple[Face, tuple[int, ...]], Drawn] = {}
        self._failures: dict[Face, dict[frozenset[int], Failure]] = defaultdict(dict)

    def run(self) -> list[Drawn] | CaseTree | Failure:
        """Return what ``draw`` gave for each face in use, or else the proof that no assignment works."""
        stack: list[_Choice] = []
        while len(stack) < len(self._components):
            depth = len(stack)
            stack.append(_Choice(CaseTree(self._components[depth].name), self._candidates[depth][::-1]))
            while not self._assign(stack[-1], len(stack) - 1):
                failed = stack.pop()
                # Every face of this component has failed. Jump back over the components that are not to
                # blame, since another face for one of them would meet the same failures.
                blamed = failed.blamed - {len(stack)}
                while stack:
                    choice = stack[-1]
                    face = choice.untried.pop()
                    self._assigned[face].pop()
                    if len(stack) - 1 in blamed:
                        choice.cases.faces.append((face, failed.cases))
                        choice.blamed |= blamed
                        break
                    stack.pop()
                else:
                    return failed.cases
        return [self._drawn[face, tuple(assigned)] for face, assigned in self._assigned.items() if assigned]

    def _assign(self, choice: _Choice, depth: int) -> bool:
        """Assign the component to its next untried face that can be drawn. Return False if there is none."""
        while choice.untried:
            face = choice.untried[-1]
            assigned = self._assigned[face]
            assigned.append(depth)
            # The components that are forced into a face are drawn once, together, when the last arrives.
            more_must_follow = depth < self._last_forced.get(face, -1)
            found = None if more_must_follow else self._failure(face, tuple(assigned))
            if found is None:
                return True
            assigned.pop()
            choice.untried.pop()
            choice.cases.faces.append((face, self._failures[face][found]))
            choice.blamed |= found
        return False

    def _failure(self, face: Face, assigned: tuple[int, ...]) -> frozenset[int] | None:
        """Return some of the assigned components that cannot share the face, or None if all of them fit."""
        if (face, assigned) in self._drawn:
            return None
        for known in self._failures[face]:
            if known.issubset(assigned):
                return known
        # Try the newest component alone first. That is cheaper, and such a failure blames no other.
        has_choice = len(self._candidates[assigned[-1]]) > 1
        if len(assigned) > 1 and has_choice and (alone := self._failure(face, assigned[-1:])):
            return alone
        result = self._draw(face, tuple(sorted(p for d in assigned for p in self._components[d].paths)))
        if not isinstance(result, Failure):
            self._drawn[face, assigned] = result
            return None
        blamed = frozenset(self._depth_of[edge] for path in result.paths for edge in path.edges)
        self._failures[face][blamed] = result
        return blamed


def candidates(decomposition: Decomposition, components: Sequence[Component]) -> list[list[Face]]:
    """Return the candidate faces of each component. The outer face, which costs most to try, comes last."""
    first_missing = len(decomposition.skeleton.points)
    ends = [set(drawn_ends(component.paths, first_missing)) for component in components]
    faces = faces_at(decomposition, {end for group in ends for end in group})
    common = [set.intersection(*(faces[end] for end in group)) for group in ends]
    return [sorted(group, key=lambda face: (face == OUTER_FACE, face)) for group in common]


def drawn_ends(paths: Sequence[Path], first_missing: Node) -> list[DrawnEnd]:
    up, down = Facing
    ends = []
    for _, tail, head in paths:
        if tail < first_missing:
            ends.append((tail, up))
        if head < first_missing:
            ends.append((head, down))
    return ends


def faces_at(decomposition: Decomposition, ends: set[DrawnEnd]) -> dict[DrawnEnd, set[Face]]:
    """Return for each end the faces in which it has a usable corner."""
    faces: dict[DrawnEnd, set[Face]] = {end: set() for end in ends}
    by_facing: list[dict[Gate | Node, set[Face]]] = [{}, {}]
    for (node, facing), found in faces.items():
        by_facing[facing][node] = found
    leaving, entering = by_facing
    for strip in decomposition.strips:
        for item in strip.bottom:
            if item in leaving:
                leaving[item].add(strip.face)
        for item in strip.top:
            if item in entering:
                entering[item].add(strip.face)
    return faces
