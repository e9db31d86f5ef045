"""A model of a formula, read as two orders: either they are an extension, or some transitivity is lacking.

Only curves that share a height are compared. Their heights are intervals, so if these comparisons have a
cycle, they have one of three curves. A reading takes a step and a set intersection per variable.
"""

from upe_ref.engines.sat.formula import Formula
from upe_ref.engines.sat.orders import Clause, Model, Sides
from upe_ref.model.budget import Budget
from upe_ref.setup.arrangement import Sketch


class Assignment:
    def __init__(self, formula: Formula, model: Model, budget: Budget) -> None:
        self._formula, self._budget = formula, budget
        below, curves = formula.below, formula.curves
        self._vertical = [below.sides(model, item, below.precedes[item]) for item in range(below.free)]
        rank = [len(sides.before) for sides in self._vertical]
        rank += [
            level - below.free + sum(level in sides.after for sides in self._vertical)
            for level in range(below.free, below.size)
        ]
        self._rank = [rank[item] for item in formula.height]
        spans = [(self._rank[tail], self._rank[head], tail, head) for tail, head in curves]
        self._horizontal: list[Sides] = []
        for path, (bottom, top, start, end) in enumerate(spans[: formula.left.free]):
            row = formula.left.precedes[path]
            budget.spend(1 + len(row) // 50)
            alongside = [
                curve
                for curve in row
                for low, high, tail, head in (spans[curve],)
                if low <= top and bottom <= high and tail != end and head != start
            ]
            self._horizontal.append(formula.left.sides(model, path, alongside))

    def lacking(self) -> list[Clause]:
        """Clauses of transitivity that the model breaks. If there are none, it is an extension."""
        formula = self._formula
        return [*formula.below.triangles(self._vertical), *formula.left.triangles(self._horizontal)]

    def draw(self, sketch: Sketch) -> None:
        """Add the scope's paths. A missing vertex goes just above the highest level known to be under it."""
        scope, level = self._formula.scope, sketch.instance.skeleton.level
        nodes = [*scope.drawn, *scope.missing]
        levels_below = 0
        for _, node in sorted(zip(self._rank, nodes, strict=True)):
            if node < len(level):
                levels_below = level[node] + 1
            else:
                sketch.rising[levels_below].append(node)
        names = [*(sketch.arc(path.edges[0]) for path in scope.paths), *scope.walls]
        names += [sketch.point(nodes[point.tail]) for point in self._formula.curves[len(names) :]]
        for name, path, (before, after) in zip(names, scope.paths, self._horizontal, strict=False):
            sketch.ends[name] = path.tail, path.head
            for curve in sorted(before):
                if curve >= len(scope.paths):  # Another path has this one among those after it.
                    sketch.left_of(names[curve], name)
            for curve in sorted(after):
                sketch.left_of(name, names[curve])
