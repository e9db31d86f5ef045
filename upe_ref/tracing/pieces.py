"""Matching their strips with ours, although they may have subdivided other walls at other points."""

from collections import defaultdict
from typing import NamedTuple

from upe_ref.model.drawing import Json
from upe_ref.paper.faces import degree, gates_of
from upe_ref.paper.records import Record
from upe_ref.paper.repairs import Repair
from upe_ref.paper.transitions import StripKind, Transition, transition_at
from upe_ref.setup.strips import Strip
from upe_ref.tracing.fields import FieldReader, StripName
from upe_ref.tracing.locating import NotFoundError
from upe_ref.tracing.problem import Problem
from upe_ref.tracing.strips import CellPart


class Counterpart(NamedTuple):
    strip: Strip | None
    loose: bool = False
    """Whether it only has the same regions and the same table, and may take another transition."""


class PieceMatcher:
    """Our pieces of each part, from the one farthest from the root."""

    def __init__(self, problem: Problem, fields: FieldReader, repairs: Repair) -> None:
        tree = self._tree = problem.tree
        self._kinds = {region.strip: transition_at(region, repairs).kind for region in tree.subtrees}
        self._rising = {region.strip: region.is_below for region in tree.subtrees}
        self._rising[tree.root] = bool(gates_of(tree.root.bottom))
        self._parts: dict[StripName, list[Strip]] = defaultdict(list)
        for strip in self._rising:
            self._parts[fields.name(problem.name(strip), "").whole].append(strip)

    def counterpart(self, name: StripName, kind: str | None) -> Counterpart:
        """Each inner piece can place one more vertex, so that after k of them the table no longer changes."""
        if name.whole not in self._parts:
            raise NotFoundError("name", "our face has no such strip")
        ours, k = self._parts[name.whole], self._tree.face.k
        if name.of not in (0, len(ours)) and min(name.of, len(ours)) < k + 2:
            if name.part == CellPart.POCKET.value:
                return Counterpart(None)
            raise NotFoundError("name", f"streamlining cuts this part into at least k + 2 = {k + 2} pieces")
        passed = name.piece - 1 if self._rising[ours[0]] else name.of - name.piece
        if not name.of or passed == name.of - 1:
            return Counterpart(ours[-1])
        strip = ours[min(passed, len(ours) - 2)]
        meets_a_foot = any(self._kinds[inner] is not StripKind.NON_POLAR for inner in ours[1:-1])
        displaced = meets_a_foot and kind not in (None, self._kinds[strip].value)
        if name.of == len(ours) and not displaced:
            return Counterpart(strip)
        if passed and degree(ours[0]) == 1 and (meets_a_foot or name.of > k + 2):
            return Counterpart(None)  # A foot may cut off a new leaf, which need not be subdivided.
        return Counterpart(strip, passed > k)


def with_our_dummy(theirs: Json, step: Transition, problem: Problem) -> Json:
    """Beside a subdivision vertex, the side of a dummy child only tells which wall was subdivided."""
    old = problem.attempt.face.instance.drawn.vertices
    if step.kind is not StripKind.SAME or step.children.count(None) != 1 or step.corner in old:
        return theirs
    real = "left" if step.children[0] else "right"

    def turned(entry: Json, nothing: Record | None) -> Json:
        children = entry.get("children", {})
        if real in children and children[real] == nothing:
            return entry | {"children": {"left": children["right"], "right": children["left"]}}
        return entry

    rejected = (
        {"rejected": tuple(turned(r, Record()) for r in theirs["rejected"])} if "rejected" in theirs else {}
    )
    return turned(theirs, None) | rejected
