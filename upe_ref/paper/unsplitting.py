"""Section 7, the converse: from the solution of a branch to one in the outer face.

The two sides of the slit are stretched until the copies of each vertex are level, and the copies are merged.
What lies in the triangle between a copy and its two posts hangs on that copy alone. It is a *pendant*: it is
shrunk, and put beside the merged vertex on the other side.
"""

from collections.abc import Iterator

from upe_ref.model.drawing import Edge
from upe_ref.paper.curves import Routing, SweepLine
from upe_ref.paper.outer import Branch

SlitPosition = tuple[int, int]
"""Orders the vertices beside the slit before their heights do: the vertices of tau up to it, and then 0 for
the last of those itself, -1 or 1 for its pendants below and above it, and 2 for any other vertex."""


class Unsplitting:
    def __init__(self, branch: Branch, curves: Routing) -> None:
        self._branch, self._curves = branch, curves
        self.host: dict[str, str] = {}
        """For each vertex of a pendant, the copy that it hangs on."""
        self.stages: dict[str, SlitPosition] = {}
        """Of the missing vertices below the drawing."""
        face, strip_of = curves.face, curves.strip_of
        top = face.instance.skeleton.node_of[branch.face.instance.drawn.edges[-1].head]
        low = [v for v in face.missing if strip_of[v].bottom_level < face.instance.skeleton.level[top]]
        passed = {True: 0, False: 0}
        for vertex in sorted(low, key=lambda vertex: strip_of[vertex].bottom_level):
            is_left, line = self.is_left(vertex), curves.line_through(vertex)
            outside = line[: line.index(vertex)] if is_left else line[line.index(vertex) :]
            fence = [
                e for e in outside if isinstance(e, Edge) and not {e.tail, e.head}.isdisjoint(branch.posts)
            ]
            if vertex in branch.copies:
                passed[is_left] += 1
                self.stages[vertex] = passed[is_left], 0
            elif fence:
                host = self.host[vertex] = face.missing_end(fence[0])
                self.stages[vertex] = (
                    (passed[is_left], 1) if host in self.stages else (passed[is_left] + 1, -1)
                )
            else:
                self.stages[vertex] = passed[is_left], 2

    def is_left(self, vertex: str) -> bool:
        """Of a vertex below the drawing. Only left of the slit does a strip's left wall reach left of it."""
        skeleton = self._curves.face.instance.skeleton
        drawn = self._branch.face.instance.drawn
        slit = drawn.vertices[drawn.edges[-1].head]
        ends = (skeleton.points[node] for node in skeleton.segments[self._curves.strip_of[vertex].left_wall])
        return any(end.x * slit.w < slit.x * end.w for end in ends)

    def host_of(self, item: object) -> str | None:
        """The copy whose pendant holds this vertex or edge."""
        if isinstance(item, Edge):
            return self.host.get(item.tail) or self.host.get(item.head)
        return self.host.get(item) if isinstance(item, str) else None

    def lines(self, line: SweepLine) -> Iterator[SweepLine]:
        """The line without its pendant, and the pendant's own. The slit now runs through the copies."""
        rest = [item for item in line if not self.host_of(item)]
        copy = next((item for item in rest if isinstance(item, str) and item in self._branch.copies), None)
        yield rest if copy is None else rest[:-1] if self.is_left(copy) else rest[1:]
        yield [item for item in line if self.host_of(item)]
