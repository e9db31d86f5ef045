"""Planted drawings whose missing part winds round H. Each is a yes, and comes with its extension.

An aim plants a figure in the outer face, and a ring of missing vertices is drawn round that and all of H.
Then edges are threaded in by random routes, which leaves few other solutions to hide a lost one.

>>> planted = winding(7, aim="sealed", missing=6, drawn=8)
>>> len(planted.instance.missing_vertices), len(planted.drawing().vertices)
(6, 14)
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from random import Random

from upe_ref.generators.drawings import DrawingOptions, Shape, one_in, random_drawing
from upe_ref.generators.missing import fresh_names
from upe_ref.generators.winding_aims import AIMS
from upe_ref.generators.winding_points import MARGIN, drawing_of
from upe_ref.generators.winding_rows import DOWN, UP, Corner, Route, Rows, Spot
from upe_ref.generators.winding_scene import Scene
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.errors import InputError, LimitError, shown
from upe_ref.model.graphs import is_connected
from upe_ref.model.instance import Instance
from upe_ref.model.skeleton import Node

MISSING = range(5, 13)
DRAWN = range(7, 41)

_USUAL_MISSING = (*MISSING, 5, 6, 6, 6, 7, 7, 8)
_TRIES = 300


@dataclass(frozen=True)
class Planted:
    instance: Instance
    aim: str
    rows: Rows
    walk: list[Corner]
    """The corners of the outer face, in which all that is missing lies."""

    def drawing(self) -> Drawing:
        return drawing_of(self.instance, self.rows)


def winding(
    seed: int | str,
    *,
    aim: str | None = None,
    missing: int | None = None,
    drawn: int | None = None,
    chords: int = 3,
    ties: bool | None = None,
    bends: bool = False,
    awkward: bool = False,
) -> Planted:
    """H and G are connected, and no edges are parallel. The seed chooses whatever is left as None.

    ``missing`` counts vertices; ``drawn`` and ``chords``, the missing edges between drawn ones, are bounds.
    """
    if aim not in (None, *AIMS):
        raise InputError(f"there is no aim {shown(aim)}; choose from {', '.join(AIMS)}")
    for count, allowed, what in ((missing, MISSING, "missing"), (drawn, DRAWN, "drawn")):
        if count is not None and count not in allowed:
            raise InputError(f"a winding instance has {allowed[0]} to {allowed[-1]} {what} vertices")
    source = Random(f"winding {seed} {aim}")
    aims = [aim] * 3 if aim else source.sample(list(AIMS), 3)
    missing = missing or source.choice(_USUAL_MISSING)
    for aim in (each for each in aims for _ in range(_TRIES)):
        size = drawn or source.randint(7, 12)
        options = DrawingOptions(
            vertices=size,
            grid=source.randint(4, 7) + size // 6,
            shape=source.choice((Shape.TREE, Shape.TREE, Shape.PATH)),
            ties=one_in(source, 2) if ties is None else ties,
            bends=bends,
            awkward=awkward,
        )
        scene = Scene(source, drawing := random_drawing(source, options), chords)
        if AIMS[aim](scene):
            _surround(scene, missing, caged=aim == "bundle-round" or one_in(source, 4))
            if is_connected(range(scene.missing.stop), scene.rows.arcs):
                return Planted(_instance(drawing, scene), aim, scene.rows, scene.walk)
    raise LimitError(f"no drawing had room for the aim {aim}; allow more drawn vertices, or try another seed")


def _surround(scene: Scene, missing: int, caged: bool) -> None:
    """A *cage* is a triangle round H, shut in by a vertex beyond it, with all links that fit and few legs.

    No drawing has that triangle outermost, so the cage cannot slide off H and into a corner.
    """
    source, figure, way = scene.source, scene.missing, scene.mouth
    size = min(missing - len(figure), source.choice((4, 4, 5, 6) if caged else (3, 4, 5)))
    low, high = sorted((scene.beyond(-way, 3), scene.beyond(way, 4)))
    sides = [scene.beyond(way, 3)] if caged else source.sample(range(low + 1, high), source.randint(1, 2))
    _ring(scene, low, sorted(sides[: size - 2]), high)
    for count in range(len(figure) + size - len(scene.missing)):
        y = scene.beyond(source.choice((UP, DOWN)), source.randint(1, MARGIN))
        scene.rows.add_node(scene.spots(1, [scene.beyond(way, MARGIN) if caged and not count else y])[0])
    cage = scene.missing[len(figure) :]
    scene.fill(cage, cage)
    for node in source.sample(cage, len(cage)):
        scene.fill([node], scene.drawn, source.choice((1, 1, 2)))
    inside = [*figure, *(scene.lookout() for _ in range(missing - len(scene.missing)))]
    phases: list[Callable[[], None]] = [
        partial(scene.fill, scene.drawn, scene.drawn, source.randint(0, scene.chords)),
        partial(scene.fill, inside, scene.drawn),
        partial(scene.fill, inside, inside),
    ]
    for phase in source.sample(phases, len(phases)):
        phase()
    rest = [node for node in inside if node != scene.hub] if caged else scene.missing
    scene.fill(rest, [*scene.drawn, *cage, *rest])


def _ring(scene: Scene, low: int, between: list[int], high: int) -> None:
    """Two paths through new vertices in these rows: one by the far left, and one by the far right."""
    rows = scene.rows
    bottom, top = rows.add_node(Spot(low, 0)), rows.add_node(Spot(high, 0))
    sides: tuple[list[Node], list[Node]] = [bottom], [bottom]
    for y in between:
        right = scene.source.randrange(2)
        sides[right].append(rows.add_node(Spot(y, 2 * len(rows.rows[y]) * right)))
    for right, side in enumerate(sides):
        for tail, head in pairwise([*side, top]):
            gaps = tuple(2 * len(row) * right for row in rows.rows[rows.row_of[tail] + 1 : rows.row_of[head]])
            scene.add([Route(Corner(tail, UP, 0), Corner(head, DOWN, 0), gaps)])


def _instance(drawing: Drawing, scene: Scene) -> Instance:
    missing = fresh_names(drawing, len(scene.missing))
    name = dict(enumerate(drawing.vertices)) | dict(zip(scene.missing, missing, strict=True))
    edges = (Edge(name[tail], name[head]) for tail, head in scene.rows.arcs[scene.rows.walls :])
    return Instance(drawing, missing, tuple(edges))
