"""The paths of a failure, read as a small graph (tables.md, section 3; Lemma 3).

The paths share no edge and no inner vertex, so an extension draws each as one rising curve, and each is read
as one *edge*. A path with two drawn ends is read as two edges through a fresh vertex. From here on, a
*vertex* is a missing end of such an edge. An edge is a *leg* if its other end is drawn, and otherwise a
*link*.

In a region that faces up, the *back* edges of a vertex are those that enter it, and its *front* edges are
those that leave it. In a region that faces down it is the reverse.
"""

from collections import Counter
from typing import NamedTuple

from checker.instance import Instance, read_path
from checker.limits import Fault
from checker.reading import sequence, show
from checker.strips import DOWN, UP, End
from checker.words import DIVIDER, LINK, NEED, OFFER, Letter


class Leg(NamedTuple):
    """An edge with one drawn end. It is a back leg in the regions that face the same way as that end."""

    vertex: int
    end: End


class Graph:
    """The vertices, legs and links of a failure, numbered in order of appearance.

    `legs_at` has the legs at each drawn end. Three lists are indexed first by the facing of a region:
    `back_legs` has the drawn ends of each vertex's back legs, `front_links` the letters of its front links,
    and `letters` maps the text of each letter to the letter.
    """

    def __init__(self, instance: Instance, data: object) -> None:
        listed = sequence(data, "paths")
        paths = [read_path(instance, path) for path in listed]
        self.missing_edges: list[int] = [edge for path in listed for edge in path]
        if len(set(self.missing_edges)) < len(self.missing_edges):
            raise Fault("a missing edge occurs twice in the paths")
        drawn = instance.drawn.vertices
        uses = Counter(name for path in paths for name in (path[0].tail, *(edge.head for edge in path)))
        for name in (edge.tail for path in paths for edge in path[1:]):
            if name in drawn or uses[name] > 1:
                raise Fault(f"the inner vertex {show(name)} of a path is drawn, or occurs again")

        edges: list[tuple[str | int, str | int]] = []  # A fresh vertex is named by the number of its path.
        for fresh, path in enumerate(paths):
            tail, head = path[0].tail, path[-1].head
            edges += [(tail, fresh), (fresh, head)] if tail in drawn and head in drawn else [(tail, head)]
        names = dict.fromkeys(name for edge in edges for name in edge if name not in drawn)
        numbers = {name: vertex for vertex, name in enumerate(names)}
        self.vertices = range(len(numbers))
        self.legs: dict[int, Leg] = {}
        self.legs_at: dict[End, list[int]] = {}
        self.back_legs: list[list[list[End]]] = [[[] for _ in names] for _ in range(2)]
        self.front_links: list[list[list[Letter]]] = [[[] for _ in names] for _ in range(2)]
        common = {f"{kind}{at}": Letter(kind, at, at) for kind in (OFFER, NEED) for at in self.vertices}
        self.letters = [common | {"|": DIVIDER} for _ in range(2)]
        for edge, (start, stop) in enumerate(edges):
            for facing, back, front in ((UP, start, stop), (DOWN, stop, start)):
                if back not in numbers:
                    leg = self.legs[edge] = Leg(numbers[front], End(str(back), facing))
                    self.legs_at.setdefault(leg.end, []).append(edge)
                    self.back_legs[facing][leg.vertex].append(leg.end)
                elif front in numbers:
                    link = self.letters[facing][f"{LINK}{edge}"] = Letter(LINK, edge, numbers[front])
                    self.front_links[facing][numbers[back]].append(link)

    def onward(self, vertex: int, facing: int) -> set[int]:
        """Return the other ends of a vertex's front links.

        For the opposite facing, these are its back links.
        """
        return {link.vertex for link in self.front_links[facing][vertex]}
