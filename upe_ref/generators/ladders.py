"""Instances that need as much as is asked for of some quantity that a solver might wrongly bound.

A *ladder* is a sequence of instances for one quantity, such as the bends of a new edge. Its *rung* r is a yes
in which the quantity is at least r in every extension, and exactly r in some. Each rung also has a no, which
differs in one missing edge and is acyclic, planar and consistent with the drawn heights. No two points share
a height, and nothing of the yes could go into the outer face.

Three ladders stand in a diamond s, l, r, t, with a *post*: a path that rises from s and ends below t. No
upward curve passes under the post. So a connected set of missing edges that is lower than the post's tip lies
on one side of it, and that side is the left if the set has an edge at l.

>>> LADDERS["strip-vertices"](3).yes.missing_vertices
('A1', 'A2', 'A3')
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from upe_ref.generators.families import into, out_of, through
from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point


class Rung(NamedTuple):
    """The yes and the no of one rung of a ladder."""

    yes: Instance
    no: Instance


def strip_vertices(rung: int) -> Rung:
    """Force ``rung`` missing vertices into one strip.

    A path of missing vertices runs from p0 to p1, and no drawn height lies between these two. Each vertex of
    the path has an edge from p0, so that none can be smoothed away. The no adds an edge from s to the end of
    the path, which the edge at l cuts off from s.
    """
    path = _names("A", rung)
    edges = (Edge("l", path[0]), *out_of("p0", path), *through(*path, "p1"))
    return _with_and_without(_post(1), path, edges, Edge("s", path[-1]))


def corner_threads(rung: int) -> Rung:
    """Force edges to ``rung`` different missing vertices into one angle of a drawn vertex.

    The foot p0 of the post has an edge to each vertex of a path, and the whole path lies left of the post.
    Each vertex of the path has a strip to itself. The no adds an edge from s to the last vertex but one,
    which is walled in.
    """
    path = _names("A", rung)
    beside = (edge for at, name in enumerate(path) for edge in through(f"p{at}", name, f"p{at + 1}"))
    edges = (*beside, *out_of("p0", path[1:]), *through(*path), Edge("l", path[-1]))
    return _with_and_without(_post(rung), path, edges, Edge("s", path[-2]))


def word_letters(rung: int) -> Rung:
    """Force a gate word of ``rung`` letters.

    A lies below l, and has edges to p0, B1, p1, B2 and so on, where each B lies between two vertices of the
    post. All these edges cross the gate from l to the post, in that order, and spell A {A,B1} A {A,B2} and so
    on. On an odd rung that is 2k - 1 letters, the most that a gate word can have. The no adds an edge from r.
    """
    others = _names("B", rung // 2)
    edges = [Edge("A", "l"), *out_of("A", (f"p{at}" for at in range((rung + 1) // 2))), *out_of("A", others)]
    edges += (edge for at, name in enumerate(others) for edge in through(f"p{at}", name, f"p{at + 1}"))
    return _with_and_without(
        _post(rung // 2), ["A", *others], edges, Edge("r", "A" if rung % 2 else others[-1])
    )


def new_bends(rung: int) -> Rung:
    """Force ``rung`` bends into the missing edge ab.

    The edge runs along a corridor that swings right and left of x = 0, once for each bend. The no adds an
    edge across the corridor.
    """
    left, right, swing = _names("l", rung), _names("r", rung), [10 * (-1) ** at for at in range(rung)]
    top = 10 * (rung + 1)
    points = {
        "s": Point(0, 0),
        "a": Point(3, 3),
        "b": Point(3 * swing[-1] // 10, top - 3),
        "t": Point(0, top),
    }
    for at, x in enumerate(swing):
        points |= {left[at]: Point(x - 3, 10 * at + 10), right[at]: Point(x + 3, 10 * at + 11)}
    drawn = (*through("s", *left, "t"), *through("s", *right, "t"), Edge("s", "a"), Edge("b", "t"))
    return _with_and_without(Drawing(points, drawn), [], [Edge("a", "b")], Edge(left[0], right[-1]))


def drawn_bends(rung: int) -> Rung:
    """Make the verdict depend on a drawn edge with ``rung`` bends.

    The drawn edge st is a slalom round pegs, and no polyline with fewer bends passes the pegs on the same
    sides. The last peg p hangs from t, and only the last bend puts it on the left. The yes has the missing
    edge lp, and the no has rp instead. Without that bend the drawing is still valid, and the two verdicts
    swap.
    """
    top = 10 * (rung + 1)
    points = {"s": Point(0, 0), "l": Point(-12, 4), "r": Point(12, 5), "p": Point(3, top - 9)}
    points |= {"u": Point(-12, top - 5), "v": Point(12, top - 4), "t": Point(0, top)}
    sides = [(-1) ** (rung - at) for at in range(1, rung + 1)]
    drawn = [
        Edge("s", "t", tuple(Point(6 * side, 10 * at) for at, side in enumerate(sides, 1))),
        Edge("p", "t"),
    ]
    walls = {1: ["s", "l"], -1: ["s", "r"]}
    for at, side in enumerate(sides[:-1], 1):
        points |= {f"w{at}": Point(-12 * side, 10 * at - 1), f"p{at}": Point(3 * side, 10 * at + 1)}
        walls[side].append(f"w{at}")
        drawn.append(Edge(f"w{at}", f"p{at}"))
    drawing = Drawing(points, (*drawn, *through(*walls[1], "u", "t"), *through(*walls[-1], "v", "t")))
    return Rung(*(Instance(drawing, (), (Edge(tail, "p"),)) for tail in "lr"))


LADDERS: dict[str, Callable[[int], Rung]] = {
    ladder.__name__.replace("_", "-"): ladder
    for ladder in (strip_vertices, word_letters, corner_threads, new_bends, drawn_bends)
}
"""Each ladder takes the number of a rung, which is at least 2."""


def _post(edges: int) -> Drawing:
    """Return the diamond with a post p0, p1, ... that has this many edges above p0."""
    post = {f"p{at}": Point(0, 3 + at) for at in range(edges + 1)}
    points = {"s": Point(0, 0), "r": Point(4, 1), "l": Point(-4, 2), "t": Point(0, edges + 6), **post}
    return Drawing(points, (*out_of("s", "lr"), *into("t", "lr"), *through("s", *post)))


def _names(stem: str, how_many: int) -> list[str]:
    return [f"{stem}{number}" for number in range(1, how_many + 1)]


def _with_and_without(drawing: Drawing, vertices: list[str], edges: Iterable[Edge], last: Edge) -> Rung:
    """Return the rung whose yes has the given missing edges, and whose no also has the last one."""
    yes = Instance(drawing, tuple(vertices), tuple(edges))
    return Rung(yes, Instance(drawing, yes.missing_vertices, (*yes.missing_edges, last)))
