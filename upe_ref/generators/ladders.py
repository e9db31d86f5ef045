"""For each quantity that a solver might bound, instances that need as much of it as is asked for.

Rung r of a ladder is a yes in which the quantity is at least r in every extension, and r in some. Its no
differs in one missing edge, and is acyclic, planar and consistent with the drawn heights. No two points share
a height, and the yes has nothing that could go into the outer face.

Three ladders stand in a diamond s, l, r, t, with a post that rises from s and ends below t. No upward curve
passes under the post. So what is connected, and lower than the tip, lies on one side of it: on the left, if
it has an edge at l.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from upe_ref.generators.families import into, out_of, through
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point


class Rung(NamedTuple):
    yes: Instance
    no: Instance


def strip_vertices(rung: int) -> Rung:
    """A path of missing vertices runs from p0 to p1, and no drawn height lies between these.

    So all of it is in one strip. Each of its vertices has an edge from p0, so that none can be smoothed away.
    The no adds an edge from s to the end of the path, from which the edge at l cuts it off.
    """
    path = _names("A", rung)
    edges = (Edge("l", path[0]), *out_of("p0", path), *through(*path, "p1"))
    return _with_and_without(_post(1), path, edges, Edge("s", path[-1]))


def corner_threads(rung: int) -> Rung:
    """The foot p0 of the post has an edge to each vertex of a path, which lies left of the post.

    So all these edges leave p0 in one angle. Each vertex of the path has a strip to itself. The no adds
    an edge from s to the last vertex but one, which is walled in.
    """
    path = _names("A", rung)
    beside = (edge for at, name in enumerate(path) for edge in through(f"p{at}", name, f"p{at + 1}"))
    edges = (*beside, *out_of("p0", path[1:]), *through(*path), Edge("l", path[-1]))
    return _with_and_without(_post(rung), path, edges, Edge("s", path[-2]))


def word_letters(rung: int) -> Rung:
    """A lies below l, and has edges to p0, B1, p1, B2 and so on, where each B lies between two p.

    All of them cross the gate from l to the post, in that order, and spell A {A,B1} A {A,B2} and so on. On
    an odd rung that is 2k - 1 letters, the most that a gate word can have. The no adds an edge from r.
    """
    others = _names("B", rung // 2)
    edges = [Edge("A", "l"), *out_of("A", (f"p{at}" for at in range((rung + 1) // 2))), *out_of("A", others)]
    edges += (edge for at, name in enumerate(others) for edge in through(f"p{at}", name, f"p{at + 1}"))
    return _with_and_without(
        _post(rung // 2), ["A", *others], edges, Edge("r", "A" if rung % 2 else others[-1])
    )


def new_bends(rung: int) -> Rung:
    """The missing edge ab runs along a corridor that swings right and left of x = 0, once for each bend.

    The no adds an edge across the corridor.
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
    """The drawn edge st is a slalom, with a bend for each peg. No polyline with fewer passes them alike.

    The last peg p hangs from t, and the last bend alone puts it on the left. The yes has the missing edge lp,
    and the no has rp instead. Without that bend the drawing is still valid, and the two verdicts swap.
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
"""Rungs count from 2."""


def _post(edges: int) -> Drawing:
    """The diamond, with a post p0, p1 and so on that has this many edges."""
    post = {f"p{at}": Point(0, 3 + at) for at in range(edges + 1)}
    points = {"s": Point(0, 0), "r": Point(4, 1), "l": Point(-4, 2), "t": Point(0, edges + 6), **post}
    return Drawing(points, (*out_of("s", "lr"), *into("t", "lr"), *through("s", *post)))


def _names(stem: str, how_many: int) -> list[str]:
    return [f"{stem}{number}" for number in range(1, how_many + 1)]


def _with_and_without(drawing: Drawing, vertices: list[str], edges: Iterable[Edge], last: Edge) -> Rung:
    yes = Instance(drawing, tuple(vertices), tuple(edges))
    return Rung(yes, Instance(drawing, yes.missing_vertices, (*yes.missing_edges, last)))
