"""A much smaller formula for a scope with no missing vertex, in which every height is known.

**The idea.** A curve that passes the height of a node has all the node's curves on one side. When the heights
are known, that rule says that variables are equal, and equal variables can be merged before the SAT solver
sees them. The equalities are those of Randerath et al. (A satisfiability formulation of problems on level
graphs, 2001). Transitivity is added where a model breaks it, as in ``formula``, so the answer is exact.

**Method.** ``orders_from_levels`` is the entry point. Nodes are numbered in the order of a sweep, by height
and then from left to right. A curve *passes* the nodes whose numbers lie strictly between those of its ends.

1. ``LevelFormula`` sweeps once. A node takes over the literals of a curve that ends at it, and its other
   incoming curves have theirs merged with those. So only a source, or two curves that start at one node,
   bring new variables. The time is about the number of pairs of a node and a curve that passes it.
2. ``LevelFormula.read`` sweeps again, and keeps the curves in the order that a model gives them. If that
   works at every node, the sweep is a drawing (Lemma 5). Otherwise it yields clauses of transitivity.

The merging is not recorded, so a no comes with no proof. ``parts`` finds a small part for the plain formula
to refute.
"""

from bisect import insort
from functools import cmp_to_key
from itertools import combinations, pairwise
from typing import NamedTuple

from upe_ref.engines.sat.cadical import Cadical, Clause, Literal, Model
from upe_ref.engines.sat.formula import PAIRS_PER_UNIT, refuse_too_large
from upe_ref.engines.sat.scopes import Scope
from upe_ref.model.budget import Budget
from upe_ref.model.numbers import turn
from upe_ref.model.skeleton import Node, Skeleton
from upe_ref.setup.arrangement import Sketch

Curve = int
"""The index of a curve: the scope's paths come first, and then its walls."""

TRUE: Literal = 1
"""The first variable is true in every model. A fact of the drawn part is an equality with it."""


class Equalities:
    """Classes of equal literals, as a union-find structure. A class is named by its oldest variable.

    >>> classes = Equalities()
    >>> a, b, c = classes.new(3)
    >>> classes.merge(a, -b), classes.merge(b, -c), classes.find(c) == a, classes.merge(a, -c)
    (True, True, True, False)
    """

    def __init__(self) -> None:
        self.variables = TRUE
        self._parent: dict[Literal, Literal] = {}

    def new(self, count: int) -> range:
        self.variables += count
        return range(self.variables - count + 1, self.variables + 1)

    def find(self, literal: Literal) -> Literal:
        parent, root = self._parent, literal
        while root in parent:
            root = parent[root]
        while literal != root:
            parent[literal], literal = root, parent[literal]
        return root

    def merge(self, one: Literal, other: Literal) -> bool:
        """Make two literals equal. Return False if they are already known to be opposite."""
        one, other = self.find(one), self.find(other)
        if abs(one) > abs(other):
            one, other = other, one
        if abs(one) != abs(other):
            self._parent[other], self._parent[-other] = one, -one
        return one != -other


class LevelOrders(NamedTuple):
    """An extension of a scope with no missing vertex, as the pairs that are neighbours on some line."""

    scope: Scope
    neighbours: list[tuple[int, int]]
    """Each pair is in order from left to right. An item is a curve, or ~v for a node v that has no curve."""

    def draw(self, sketch: Sketch) -> None:
        """Add the scope's paths to the sketch."""
        names = [*(sketch.arc(path.edges[0]) for path in self.scope.paths), *self.scope.walls]
        for name, path in zip(names, self.scope.paths, strict=False):
            sketch.ends[name] = path.tail, path.head
        for pair in self.neighbours:
            sketch.left_of(*(names[item] if item >= 0 else sketch.point(~item) for item in pair))


class LevelFormula:
    """The literals of a scope with no missing vertex, merged as far as the equalities go."""

    def __init__(self, scope: Scope, whole: Skeleton, max_pairs: int, budget: Budget) -> None:
        self._scope, self._whole, self._budget = scope, whole, budget
        skeleton = scope.skeleton(whole)
        self._nodes: list[Node] = [scope.drawn[index] for index in skeleton.order]
        number = {node: index for index, node in enumerate(self._nodes)}
        self._tail: list[int] = []
        self._incoming: list[list[Curve]] = [[] for _ in number]
        self._outgoing: list[list[Curve]] = [[] for _ in number]
        pairs = 0
        for curve, (tail, head) in enumerate(scope.arcs(whole)):
            self._tail.append(number[tail])
            self._outgoing[number[tail]].append(curve)
            self._incoming[number[head]].append(curve)
            pairs += number[head] - number[tail] - 1
        refuse_too_large(
            scope, pairs + sum(len(fan) * (len(fan) - 1) // 2 for fan in self._outgoing), max_pairs
        )
        self.classes = Equalities()
        self._passing: list[dict[Curve, Literal]] = []
        """For each node and each curve that passes it, the literal for "the curve is left of the node"."""
        self._fans: dict[tuple[Curve, Curve], Literal] = {}
        """For two curves with the same tail, the literal for "the first is left of the second"."""

    def left(self, one: Curve, other: Curve) -> Literal:
        """Return the literal for "one is left of other". The order is settled at the later of their tails."""
        tail, other_tail = self._tail[one], self._tail[other]
        if tail < other_tail:
            return self._passing[other_tail][one]
        return -self._passing[tail][other] if other_tail < tail else self._fans[one, other]

    def merge(self) -> bool:
        """Make the literals in one sweep, and merge those that are equal. Return False at a contradiction."""
        classes, left = self.classes, self.left
        line: dict[Curve, None] = {}  # The curves that the sweep line meets, in no particular order.
        for node, (incoming, outgoing) in enumerate(zip(self._incoming, self._outgoing, strict=True)):
            for curve in incoming:
                del line[curve]
            self._budget.spend(1 + len(line) * (1 + len(incoming)) // PAIRS_PER_UNIT)
            literals = [left(g, incoming[0]) for g in line] if incoming else classes.new(len(line))
            self._passing.append(row := dict(zip(line, literals, strict=True)))
            equal = [(row[g], left(g, curve)) for curve in incoming[1:] for g in line]
            if not all(
                classes.merge(one, other) for one, other in [*equal, *self._facts(node)] if one != other
            ):
                return False
            for one, other in combinations(outgoing, 2):
                (variable,) = classes.new(1)
                self._fans[one, other], self._fans[other, one] = variable, -variable
            line.update(dict.fromkeys(outgoing))
        return True

    def _facts(self, node: int) -> list[tuple[Literal, Literal]]:
        """Return as equalities the node's side of each wall, and its place after a node of equal height."""
        row, paths, whole = self._passing[node], len(self._scope.paths), self._whole
        facts = []
        for curve in row if self._scope.walls else ():
            if curve >= paths:
                tail, head = whole.segments[self._scope.walls[curve - paths]]
                side = turn(whole.points[tail], whole.points[head], whole.points[self._nodes[node]])
                facts.append((row[curve], TRUE if side < 0 else -TRUE))
        if self._is_level_with_last(node):
            facts += [(row[curve], TRUE) for curve in self._outgoing[node - 1]]
            facts += [(self._passing[node - 1][curve], -TRUE) for curve in self._incoming[node]]
        return facts

    def _is_level_with_last(self, node: int) -> bool:
        level = self._whole.level
        return node > 0 and level[self._nodes[node - 1]] == level[self._nodes[node]]

    def clauses(self) -> list[Clause]:
        """State that a curve left of a node is also left of the next node of the same height."""
        find = self.classes.find
        implications = {
            (-find(literal), find(row[curve])): None
            for node, row in enumerate(self._passing)
            if self._is_level_with_last(node)
            for curve, literal in self._passing[node - 1].items()
            if curve in row
        }
        return [(TRUE,), *(clause for clause in implications if clause[0] != -clause[1])]

    def read(self, model: Model) -> LevelOrders | list[Clause]:
        """Return the extension that a model describes, or else clauses of transitivity that it violates.

        Until the first violation, ``line`` agrees with the model on every pair of its curves. The equalities
        keep that true at a node with an incoming curve, so only sources and fans have to be tested. After a
        violation the sweep goes on as best it can, to find more of them in the same round.
        """
        find, left = self.classes.find, self.left
        cycles: list[tuple[Literal, Literal, Literal]] = []
        neighbours: list[tuple[int, int]] = []
        line: list[Curve] = []

        @cmp_to_key
        def by_model(one: Curve, other: Curve) -> int:
            return -1 if model[find(left(one, other))] else 1

        for node, (incoming, outgoing) in enumerate(zip(self._incoming, self._outgoing, strict=True)):
            self._budget.spend(1 + len(line) // PAIRS_PER_UNIT)
            if incoming:
                place = min(map(line.index, incoming))
                for curve in incoming:
                    line.remove(curve)
            else:
                row = self._passing[node]
                sides = [model[find(row[curve])] for curve in line]
                place = sum(sides)
                if not all(sides[:place]):
                    cycles += [
                        (left(one, other), row[other], -row[one])
                        for (one, other), pair in zip(pairwise(line), pairwise(sides), strict=True)
                        if pair == (False, True)
                    ]
            fan: list[Curve] = []
            for curve in outgoing:
                insort(fan, curve, key=by_model)
            # Bisection leaves neighbours in order. So the closest pair that is not in order lies on a cycle.
            cycles += [
                (left(fan[i], fan[j - 1]), left(fan[j - 1], fan[j]), left(fan[j], fan[i]))
                for i, j in combinations(range(len(fan)), 2)
                if j > i + 1 and model[find(left(fan[j], fan[i]))]
            ]
            shown = fan if incoming or fan else [~self._nodes[node]]
            neighbours += pairwise([*line[max(place - 1, 0) : place], *shown, *line[place : place + 1]])
            line[place:place] = fan
        clauses = dict.fromkeys(tuple(-find(literal) for literal in cycle) for cycle in cycles)
        if not clauses:
            return LevelOrders(self._scope, neighbours)
        return [clause for clause in clauses if not any(model[literal] for literal in clause)]


def orders_from_levels(scope: Scope, whole: Skeleton, max_pairs: int, budget: Budget) -> LevelOrders | None:
    """Return an extension of a scope with no missing vertex, or None if it has none."""
    formula = LevelFormula(scope, whole, max_pairs, budget)
    if not formula.merge():
        return None
    with Cadical(budget) as solver:
        solver.add(formula.clauses())
        while model := solver.solve(formula.classes.variables):
            if isinstance(found := formula.read(model), LevelOrders):
                return found
            if not found:
                raise AssertionError("a model is no drawing, and yet it violates no clause")
            solver.add(found)
    return None
