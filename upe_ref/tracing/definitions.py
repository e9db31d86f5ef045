"""Why a strip has its kind and a region its lists: the definitions of Sections 4 and 5.1, applied in words.

When their trace differs from ours in such a field, we pick one vertex or leg that only one side has, and say
which part of the definition decides about it. ``explanations`` does the same for tables.
"""

from collections.abc import Iterable
from itertools import zip_longest
from typing import Any

from upe_ref.model.drawing import Edge
from upe_ref.paper.repairs import AS_PRINTED, Repair
from upe_ref.paper.s4_strips import gates_of
from upe_ref.paper.s5_regions import Region
from upe_ref.paper.s6_transitions import StripKind, Transition
from upe_ref.tracing.errata import ERRATA
from upe_ref.tracing.names import NameScope
from upe_ref.tracing.problems import spell_value

_LISTED_IN = {
    "enclosed": "the external neighbours of {0} that are {1}-enclosed",
    "attached": "the external neighbours of {0} that have a {1}-attachment and are not {1}-enclosed",
}
"""What the entry of one missing vertex by another lists, in the two fields that have such entries."""

FOREIGN = "it names something that is no missing vertex or leg of this problem"


def why_kind(step: Transition, scope: NameScope, repairs: Repair) -> str:
    """Say why a strip takes its transition."""
    region, face, strip = step.region, step.region.face, step.region.strip
    if step.kind is StripKind.LEAF:
        return f"without the repair of {ERRATA['leaves'].name}, a leaf takes no transition"
    if not region.children:
        return f"by the repair of {ERRATA['leaves'].name}, a leaf takes a transition with dummy children"
    if step.kind is StripKind.NON_POLAR:
        plain = " and only subdivide an edge" if Repair.NON_POLAR in repairs else ""
        return f"it has one gate below and one above, and its vertices have no missing neighbour{plain}"
    if len(region.children) == 2:
        where = "on different sides" if step.kind is StripKind.OPPOSITE else "on the same side"
        return f"it has two children, which lie {where} of it"
    has = "a" if step.kind is StripKind.OPPOSITE else "no"
    dummy = f"its vertex at the parent's gate has {has} missing neighbour, which makes it {step.kind.value}"
    if len(gates_of(region.top_row(strip))) == 2:
        return "its only child lies on the same side as its parent"
    if adjacent := face.neighbours_on(strip):
        return f"it is polar, as {scope.canonical[adjacent[0]]} has a missing neighbour; {dummy}"
    rule = "it is polar, as one of its vertices does not have just one edge in and one edge out"
    printed = f" (the repair of {ERRATA['non-polar'].name})" if face.is_non_polar(strip, AS_PRINTED) else ""
    return f"{rule}{printed}; {dummy}"


class RegionReasons:
    """Explains the lists of one region. Their values come with canonical names, as the reader gives them."""

    def __init__(self, region: Region, scope: NameScope) -> None:
        self._region, self._face, self._scope = region, region.face, scope

    def difference(self, field: str, theirs: Any, ours: Any) -> tuple[str, str]:
        """Say how two values of a field differ, and why ours is as it is."""
        if field == "walk":
            return self._walks(theirs, ours)
        if field == "bundles":
            return self._bundles(theirs, ours)
        odd = theirs ^ ours
        first = min(odd)
        whose = "ours" if first in ours else "theirs"
        more = f"; they differ in {len(odd)} vertices" * (len(odd) > 1)
        if field in _LISTED_IN:
            of, by, vertex = first
            entry = f"the entry of {of} by {by}, which lists {_LISTED_IN[field].format(of, by)}"
            return f"only {whose} has {vertex} in {entry}{more}", self._in_entry(field, of, by, vertex)
        reason = {"internal": self._internal, "external": self._external, "interesting": self._interesting}
        why = self._off_the_walk(first) or reason[field](self._scope.names[first])
        return f"only {whose} has {first} among the {field} vertices{more}", why

    # Single vertices

    def _off_the_walk(self, canonical: str) -> str:
        if self._scope.names.get(canonical) in self._region.occurrences:
            return ""
        return f"the region's boundary walk does not visit {canonical}"

    def _internal(self, vertex: str) -> str:
        name = self._scope.canonical[vertex]
        if vertex == self._region.walk[0]:
            return f"{name} lies on the gate, and the gate's vertex is never internal"
        if vertex in self._region.internal:
            return f"every strip of this face that touches {name} lies in the region"
        return f"{name} also touches a strip on the other side of the gate"

    def _external(self, vertex: str) -> str:
        name, path = self._scope.canonical[vertex], self._spell(self._region.external)
        if vertex == self._region.walk[0]:
            return f"{name} lies on the gate, and so starts the outer boundary {path}"
        if vertex in self._region.external:
            return f"{name} is on the outer boundary {path}, the path between the ends of the gate"
        return f"the walk visits {name} only on a closed detour from the outer boundary {path}"

    def _interesting(self, vertex: str) -> str:
        region, name = self._region, self._scope.canonical[vertex]
        if vertex not in self._face.adjacent:
            return f"{name} has no missing neighbour"
        way = f"from {name} to the gate" if region.is_below else f"from the gate to {name}"
        if vertex not in region.interesting:
            return f"no upward curve in the region leads {way}"
        reason = f"{name} has a missing neighbour, and an upward curve leads {way}"
        if region.is_below or vertex in region.external:
            return reason
        return f"{reason}; it is not external, which matters only as printed ({ERRATA['interesting'].name})"

    # Enclosed sets and attachments

    def _in_entry(self, field: str, *canonical: str) -> str:
        """Say why a vertex is or is not in the entry of one missing vertex by another."""
        of, by, name = canonical
        own, other, vertex = (self._scope.names.get(each, "") for each in canonical)
        if (own, other) not in self._region.enclosed:
            return f"{of} and {by} are not two different missing vertices of this problem"
        if (vertex, own) not in self._face.leg_between:
            return f"{name} is no drawn neighbour of {of}"
        if vertex not in self._region.external:
            return self._off_the_walk(name) or f"{name} is not external: {self._external(vertex)}"
        if field == "enclosed" or self._region.is_enclosed(vertex, other):
            return self._enclosure(vertex, other)
        return self._attachment(vertex, other)

    def _visits(self, missing: str) -> dict[str, list[int]]:
        """Return the positions in the walk of each neighbour of a missing vertex that the walk visits."""
        found = self._region.occurrences
        return {vertex: found[vertex] for vertex in self._face.neighbours[missing] if vertex in found}

    def _enclosure(self, vertex: str, by: str) -> str:
        shown, own = self._scope.canonical, self._region.occurrences[vertex]
        before = [shown[v] for v, visits in self._visits(by).items() if visits[-1] < own[0]]
        after = [shown[v] for v, visits in self._visits(by).items() if visits[0] > own[-1]]
        name, missing = shown[vertex], shown[by]
        if before and after:
            return (
                f"{name} is {missing}-enclosed: the walk has all visits of {before[0]} before it and all "
                f"visits of {after[0]} after it, and both are neighbours of {missing}"
            )
        return (
            f"{name} is not {missing}-enclosed: in the walk {self._spell(self._region.walk)}, no neighbour "
            f"of {missing} has all its visits {'after' if before else 'before'} all those of {name}"
        )

    def _attachment(self, vertex: str, of: str) -> str:
        shown, own = self._scope.canonical, self._region.occurrences[vertex]
        between = [v for v, visits in self._visits(of).items() if any(own[0] < at < own[-1] for at in visits)]
        name, missing = shown[vertex], shown[of]
        if others := [shown[v] for v in between if v != vertex]:
            return f"the walk visits {others[0]}, a neighbour of {missing}, between two visits of {name}"
        if between:
            return (
                f"{name} is its own {missing}-attachment: it is a neighbour of {missing}, and the walk "
                f"visits it {len(own)} times, so one visit lies between two others, as the definition asks"
            )
        return f"the walk visits no neighbour of {missing} between two visits of {name}"

    # Bundles

    def _bundles(
        self, theirs: frozenset[frozenset[Edge]], ours: frozenset[frozenset[Edge]]
    ) -> tuple[str, str]:
        sides = (("theirs", theirs - ours), ("ours", ours - theirs))
        what = ", and ".join(
            f"only {whose} has the bundles {spell_value(odd)}" for whose, odd in sides if odd
        )
        their_legs, our_legs = frozenset[Edge]().union(*theirs), frozenset[Edge]().union(*ours)
        if their_legs != our_legs:
            return what, self._bundled(min(their_legs ^ our_legs))
        return what, (
            "the legs are the same; a bundle holds the legs of one missing vertex, and ends exactly where "
            f"the walk {self._spell(self._region.walk)} visits a neighbour of another"
        )

    def _bundled(self, canonical: Edge) -> str:
        """Say why a leg is in a bundle, or which item of def:bundles-vertices keeps it out."""
        region, face, shown = self._region, self._face, self._scope.canonical
        leg = Edge(self._scope.names.get(canonical.tail, ""), self._scope.names.get(canonical.head, ""))
        if leg not in face.legs:
            return FOREIGN
        vertex, own = face.drawn_end(leg), face.missing_end(leg)
        name, out = shown[vertex], f"{spell_value(canonical)} is in no bundle"
        if vertex not in region.external:
            return f"{out}, as {self._off_the_walk(name) or self._external(vertex)}"
        if vertex not in region.interesting:
            return f"{out}, as {name} is not interesting: {self._interesting(vertex)}"
        if leg not in region.incoming[own]:
            way = "leave" if region.is_below else "enter"
            return f"{out}, as the legs of a bundle on this side of the gate {way} their drawn ends"
        for other in (other for other in face.missing if other != own):
            if (vertex, other) in face.leg_between:
                return f"{out}, as {name} is also a neighbour of {shown[other]}"
            if region.is_enclosed(vertex, other):
                return f"{out}, as {self._enclosure(vertex, other)}"
            if region.has_attachment(vertex, other):
                return f"{out}, as {name} has an attachment: {self._attachment(vertex, other)}"
        return (
            f"{spell_value(canonical)} is in a bundle: {name} is external and interesting, has no other "
            "missing neighbour, is not enclosed and has no attachment"
        )

    # The walk

    def _walks(self, theirs: tuple[str, ...], ours: tuple[str, ...]) -> tuple[str, str]:
        """Turn both walks so that they start alike for as long as possible, and show where they part."""

        def common(pair: tuple[tuple[str, ...], tuple[str, ...]]) -> int:
            return next(at for at, (a, b) in enumerate(zip_longest(*pair)) if a != b)

        pair = max(((a, b) for a in (theirs, theirs[::-1]) for b in (ours, ours[::-1])), key=common)
        at = common(pair)
        their_next, our_next = (walk[at] if at < len(walk) else "nothing" for walk in pair)
        return (
            f"theirs is {spell_value(pair[0])}, and ours is {spell_value(pair[1])}",
            f"at place {at + 1}, theirs has {their_next} and ours has {our_next}; the walk follows the "
            "boundary from the gate's vertex to the edge at its other end, and lists a vertex at each visit",
        )

    def _spell(self, walk: Iterable[object]) -> str:
        """Write the vertices of a walk, without the edges and without those that streamlining added."""
        shown = self._scope.canonical
        return spell_value(tuple(shown[item] for item in walk if isinstance(item, str) and item in shown))
