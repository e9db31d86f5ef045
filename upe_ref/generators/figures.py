"""One family for each situation that a figure of the paper shows, at a fixed k.

They are built from the captions and the text round them, and are not copies of the pictures. Each takes an
even n of at least 12 and the verdict wanted, as those of ``families`` do. No two heights are equal.
"""

from collections.abc import Callable

from upe_ref.generators.parts import apart, check_size, hanging_zigzag, into, out_of, through, zigzag
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point


def pockets(n: int, extendable: bool) -> Instance:
    """A boundary walk with repeats: small diamonds stand on stalks in an inner face, and A is over them all.

    B lies inside the first diamond, which is a face of its own. In the no, A also has an edge from the tip
    of a twig in that diamond.
    """
    check_size(n)
    count = n // 4
    points = {"s": Point(0, -1), "l": Point(-9 * n, 2), "r": Point(9 * n, 3), "t": Point(0, 9 * n)}
    drawn = through("s", "l", "t") + through("s", "r", "t") + through("b0", "twig")
    for i in range(count):
        for part, x, y in (("b", 0, 4), ("w", -2, 7), ("e", 2, 8), ("u", 0, 11)):
            points[f"{part}{i}"] = Point(6 * i + x, y)
        drawn += through("s", f"b{i}", f"w{i}", f"u{i}") + through(f"b{i}", f"e{i}", f"u{i}")
    edges = into("A", [f"u{i}" for i in range(count)]) + through("twig", "B", "e0")
    drawing = Drawing({**points, "twig": Point(0, 6)}, drawn)
    return Instance(apart(drawing), ("A", "B"), edges if extendable else edges + through("twig", "A"))


def detour(n: int, extendable: bool) -> Instance:
    """Routing that depends on the future: A reaches a hanging zigzag, and B turns out to need its left side.

    In the no, C needs the right side.
    """
    drawing, path = hanging_zigzag(n)
    edges = out_of("A", path) + through("l", "B", path[-3])
    if extendable:
        return Instance(apart(drawing), ("A", "B"), edges)
    return Instance(apart(drawing), ("A", "B", "C"), edges + through("r", "C", path[-3]))


def fan(n: int, extendable: bool) -> Instance:
    """A cut vertex with n corners: its spokes are tall and short in turn, and A joins it to two tall ones.

    In the no, A joins it to two short ones, and the tall spoke between them is in the way.
    """
    drawing, tips = _star(n)
    first = 2 if extendable else 3
    edges = through("hub", "A") + out_of("A", (tips[first], tips[first + 2]))
    return Instance(drawing, ("A", "B"), edges + into("B", ("hub", tips[0], *tips[8::2])))


def choices(n: int, extendable: bool) -> Instance:
    """Exponentially many partial solutions: each edge from A to a hanging zigzag may take either side.

    The edges to B, from the zigzag's foot and from the face's rim, close one side. In the no, C closes
    the other.
    """
    drawing, path = hanging_zigzag(n)
    edges = through("s", "A") + out_of("A", path) + into("B", (path[0], "r"))
    if extendable:
        return Instance(apart(drawing), ("A", "B"), edges)
    return Instance(apart(drawing), ("A", "B", "C"), edges + into("C", (path[1], "l")))


def attachments(n: int, extendable: bool) -> Instance:
    """Bundles broken by attachments: A reaches a hanging zigzag, and leaves on its left lead to B.

    In the no, one of the leaves is on the right.
    """
    drawing, path = hanging_zigzag(n)
    leaves = {f"q{i}": Point(-3, i + 1) for i in range(2, n - 2, 4)}
    if not extendable:
        leaves["q6"] = Point(4, 7)
    stalks = tuple(Edge("p" + leaf[1:], leaf) for leaf in leaves)
    drawing = Drawing({**drawing.vertices, **leaves}, drawing.edges + stalks)
    return Instance(apart(drawing), ("A", "B"), out_of("A", path) + into("B", leaves))


def enclosed(n: int, extendable: bool) -> Instance:
    """An enclosed set: A's neighbours on a hanging zigzag lie between B's, so they all take the other side.

    In the no, C encloses some of them on that side.
    """
    drawing, path = hanging_zigzag(n)
    edges = out_of("A", (path[0], *path[2:-2])) + through(path[1], "B", path[-2])
    if extendable:
        return Instance(apart(drawing), ("A", "B"), edges)
    return Instance(apart(drawing), ("A", "B", "C"), edges + through(path[4], "C", path[-1]))


def nested(n: int, extendable: bool) -> Instance:
    """Short gate words: the tips of a star lead to A, B and A again, from left to right.

    In the no they go on to B and A once more.
    """
    drawing, tips = _star(n)
    to_b = {*tips[2 : n // 2], *([] if extendable else [tips[-3]])}
    return Instance(drawing, ("A", "B"), tuple(Edge(tip, "B" if tip in to_b else "A") for tip in tips))


def slit(n: int, extendable: bool) -> Instance:
    """The outer face: A and B lie under a zigzag, and reach its upper half round opposite sides.

    In the no, A also reaches a leaf on either side.
    """
    inner = zigzag(n)
    path = list(inner.vertices)
    leaves = {"left": Point(-3, n // 2 - 1), "right": Point(4, n // 2 - 1)}
    drawing = Drawing({**inner.vertices, **leaves}, inner.edges + into(path[n // 2], leaves))
    upper = path[n // 2 :]
    edges = through("A", "B", path[0]) + out_of("A", ("left", *upper)) + out_of("B", ("right", *upper))
    return Instance(apart(drawing), ("A", "B"), edges if extendable else edges + through("A", "right"))


FIGURES: dict[str, Callable[[int, bool], Instance]] = {
    family.__name__: family for family in (pockets, detour, fan, choices, attachments, enclosed, nested, slit)
}


def _star(n: int) -> tuple[Drawing, list[str]]:
    """Spokes that rise from one hub to distinct heights, and their tips from left to right."""
    check_size(n)
    heights = [i + (1 if i % 2 else n + 1) for i in range(n)]
    tips = {f"u{i}": Point((2 * i + 1 - n) * height, height) for i, height in enumerate(heights)}
    return Drawing({"hub": Point(0, 0), **tips}, out_of("hub", tips)), list(tips)
