"""A quick yes for a scope with nothing drawn, from an embedding instead of a formula (clauses.md, Lemma 4).

A vertex with several edges both in and out is first stretched into an edge, so that every planar embedding
keeps its entering edges together. Once the large angles are chosen, helping edges leave sources and sinks
only at the bottom and the top of the outer face. Then any order in which all edges rise can be drawn.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from upe_ref.engines.sat.angles import Angles
from upe_ref.engines.sat.embedding import Embedding
from upe_ref.engines.sat.planarity import clockwise
from upe_ref.engines.sat.saturation import GROUND, climb, saturated
from upe_ref.model.budget import Budget
from upe_ref.model.skeleton import Node
from upe_ref.setup.arrangement import Sketch
from upe_ref.setup.paths import Path


class Floating(NamedTuple):
    rising: list[Node]
    across: list[Path]
    """From left to right."""

    def draw(self, sketch: Sketch) -> None:
        """It goes under everything that is drawn."""
        sketch.rising[0] += self.rising
        for path in self.across:
            sketch.ends[sketch.arc(path.edges[0])] = path.tail, path.head
        for left, right in pairwise(self.across):
            sketch.left_of(sketch.arc(left.edges[0]), sketch.arc(right.edges[0]))

    def is_drawing(self) -> bool:
        """Sweep upward: all paths rise, and none passes between two that meet."""
        entering: dict[Node, list[int]] = defaultdict(list)
        leaving: dict[Node, list[int]] = defaultdict(list)
        for rank, path in enumerate(self.across):
            entering[path.head].append(rank)
            leaving[path.tail].append(rank)
        line: list[int] = []
        for node in self.rising:
            ending, starting = entering.pop(node, []), leaving.pop(node, [])
            start, stop = (
                bisect_left(line, end) for end in (min(ending + starting), max(ending + starting) + 1)
            )
            if line[start:stop] != ending:
                return False
            line[start:stop] = starting
        return not entering and not leaving


def floated(paths: Sequence[Path], budget: Budget) -> Floating | None:
    """For connected paths with no cycle and no two parallel. None proves nothing."""
    tails, heads = Counter(path.tail for path in paths), Counter(path.head for path in paths)
    top = {node: GROUND - 1 - node for node in tails if tails[node] > 1 and heads[node] > 1}
    edges = [*((top.get(path.tail, path.tail), path.head) for path in paths), *top.items()]
    if (rotations := clockwise(edges, budget)) is None:
        return None
    angles = Angles(Embedding(rotations), budget)
    if not angles.search():
        return None
    leaving = saturated(angles, edges)
    rising = [edges[edge][1] for edge in reversed(climb(edges, leaving, by_layers=True))]
    rising = [*dict.fromkeys(rising)][::-1]
    across = climb(edges, leaving, by_layers=False)
    found = Floating([node for node in rising if node >= 0], [paths[e] for e in across if e < len(paths)])
    if len(found.across) != len(paths) or not found.is_drawing():
        raise AssertionError("an upward embedding did not give a drawing")
    return found
