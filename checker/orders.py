"""The clauses that the two orders of every extension satisfy (clauses.md, sections 1 to 3).

An extension orders the *heights* of the vertices from bottom to top, and the *curves* that a refutation lists
from left to right. A height is a missing vertex or a *level*, which is one of the distinct heights of the
drawn nodes. A literal is a *claim* that one item comes before another in one of these orders, and a *fact* is
a claim that the instance alone shows to be true.

A clause holds if the opposites of its claims cannot all be true. Two rules can show that: the opposites form
a cycle, or they put a curve through a vertex. Both rules are proved sound in Coq, and proofs_notes/clauses.md
names the lemma for each function here.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from checker.geometry import Point, compare, line_through, rise, side
from checker.instance import Instance, read_path
from checker.limits import Budget, Fault
from checker.reading import index, mapping, sequence, show

Node = str | Point  # a missing vertex, or where a drawn vertex or a bend is
Height = str | int  # a missing vertex, or the number of a level


class Curve(NamedTuple):
    """A rising curve of every extension, ends included. A drawn one is a straight segment or a point."""

    tail: Node
    head: Node
    drawn: bool


class Claim(NamedTuple):
    """The statement that `first` comes before `second` in the order "below" or "left"."""

    order: str
    first: Any
    second: Any


class Orders:
    """The curves and the variables that a refutation declares. `claims` has the meaning of each literal."""

    def __init__(self, instance: Instance, curves: object, variables: object, budget: Budget) -> None:
        self._budget = budget
        points = [event.point for event in instance.drawn.events]
        self._levels = points[:1] + [high for low, high in pairwise(points) if rise(low, high) > 0]
        self._curves = _read_curves(instance, sequence(curves, "curves"))
        self._rising = {(self._height(c.tail), self._height(c.head)) for c in self._curves if not c.drawn}
        heights = {*(instance.vertices.keys() - instance.drawn.vertices.keys()), *range(len(self._levels))}
        items = {"below": heights, "left": range(len(self._curves))}
        self.claims: dict[int, Claim] = {}
        for variable, entry in enumerate(sequence(variables, "variables"), 1):
            order, first, second = sequence(entry, "a variable", 3)
            known = items.get(order, ()) if isinstance(order, str) else ()
            if any(type(item) not in (str, int) or item not in known for item in (first, second)):
                raise Fault(f"variable {variable} must put two heights or two curves in order")
            if first == second:
                raise Fault(f"variable {variable} compares {show(first)} with itself")
            self.claims[variable] = Claim(order, first, second)
            self.claims[-variable] = Claim(order, second, first)

    def confirm(self, clause: Sequence[int]) -> None:
        """Raise a Fault unless one of the two rules shows that every extension satisfies the clause."""
        denied = [self.claims[-literal] for literal in clause]
        if not denied or not (self._is_cycle(denied) or self._splits_a_node(denied)):
            raise Fault("it follows from neither rule")

    def _is_cycle(self, claims: list[Claim]) -> bool:
        """Test the rule "Cycle": in cyclic order, each claim leads to the next, directly or by a fact."""
        return all(
            one.order == other.order
            and (one.second == other.first or self._is_fact(Claim(one.order, one.second, other.first)))
            for one, other in pairwise([*claims, claims[0]])
        )

    def _splits_a_node(self, claims: list[Claim]) -> bool:
        """Test the rule "Split": a curve passes the height of a node between two curves that meet there."""
        if len(claims) < 2 or not claims[0].order == claims[1].order == "left":
            return False
        if claims[0].second != claims[1].first:
            return False
        one, passing, other = (self._curves[c] for c in (claims[0].first, claims[1].first, claims[1].second))
        for node in (end for end in (one.tail, one.head) if end in (other.tail, other.head)):
            heights = map(self._height, (passing.tail, node, passing.head))
            needed = [Claim("below", *pair) for pair in pairwise(heights)]
            if all(claim in claims or self._is_fact(claim) for claim in needed):
                return True
        return False

    def _is_fact(self, claim: Claim) -> bool:
        """Say whether a claim holds in every extension, because paths rise or by drawn coordinates."""
        order, first, second = claim
        if order == "below":
            return (first, second) in self._rising or (type(first) is type(second) is int and first < second)
        one, other = self._curves[first], self._curves[second]
        return -1 in self._sides(one, other) or 1 in self._sides(other, one)

    def _sides(self, curve: Curve, other: Curve) -> list[int]:
        """Compare each drawn end of a curve with the known points of another curve at the same height.

        The result has -1 where the end is on the left, 1 where it is on the right, and 0 where they coincide.
        """
        offsets = []
        ends = [end for end in (other.tail, other.head) if not isinstance(end, str)]
        for point in (curve.tail, curve.head):
            if not isinstance(point, str):
                self._charge(point, *ends)
                offsets += [compare(point, end) for end in ends if rise(point, end) == 0]
                if other.drawn and rise(ends[0], point) > 0 and rise(point, ends[1]) > 0:
                    offsets.append(-side(line_through(*ends), point))
        return [(offset > 0) - (offset < 0) for offset in offsets]

    def _height(self, node: Node) -> Height:
        """Return a node's item in the vertical order: a missing vertex itself, or a drawn node's level."""
        if isinstance(node, str):
            return node

        def above_node(level: Point) -> int:
            self._charge(node, level)
            return rise(node, level)

        return bisect_left(self._levels, 0, key=above_node)

    def _charge(self, *points: Point) -> None:
        bits = max(number.bit_length() for point in points for number in point)
        self._budget.spend(5 + (bits * bits >> 16))


def _read_curves(instance: Instance, entries: Sequence[Any]) -> list[Curve]:
    """Read the curves. They must share no part, so that in an extension they meet only at their ends."""
    drawn = instance.drawn
    curves = []
    parts: Counter[object] = Counter()  # missing edges, segments and points
    ends: set[str] = set()
    inner: list[str] = []
    for entry in entries:
        match list(mapping(entry, "a curve").keys() & {"path", "segment", "point"}):
            case ["path"]:
                path = read_path(instance, entry["path"])
                tail, head = path[0].tail, path[-1].head
                curves.append(Curve(drawn.vertices.get(tail, tail), drawn.vertices.get(head, head), False))
                parts.update(entry["path"])
                ends |= {tail, head}
                inner += [edge.tail for edge in path[1:]]
            case ["segment"]:
                edge, start = sequence(entry["segment"], "a segment", 2)
                points = drawn.edges[index(edge, len(drawn.edges), "drawn edge")].points
                curves.append(
                    Curve(points[index(start, len(points) - 1, "segment")], points[start + 1], True)
                )
                parts[edge, start] += 1
            case ["point"] if isinstance(entry["point"], str) and entry["point"] in drawn.vertices:
                curves.append(Curve(drawn.vertices[entry["point"]], drawn.vertices[entry["point"]], True))
                parts[entry["point"]] += 1
            case _:
                raise Fault(f"curve {len(curves)} must be one path, one segment or one drawn vertex")
    if any(count > 1 for count in parts.values()):
        raise Fault("a missing edge, a segment or a point occurs twice in the curves")
    for name, count in Counter(inner).items():
        if count > 1 or name in ends or name in drawn.vertices:
            raise Fault(f"the inner vertex {show(name)} of a path is drawn, or occurs again")
    return curves
