"""Yes and no pairs on the border, over a random choice of what the drawing is like."""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from upe_ref.generators.border import Border, border
from upe_ref.generators.drawings import DrawingOptions, Shape, one_in, random_drawing
from upe_ref.model.instance import Instance

_SHAPES = (Shape.TREE, Shape.GRAPH, Shape.PATH, Shape.TREE, Shape.GRAPH, Shape.ZIGZAG)


@dataclass(frozen=True)
class Mix:
    """The choices to draw from. A value may be listed twice to weigh it."""

    vertices: tuple[int, ...] = (4, 5, 6, 6, 7, 7, 8, 9, 11)
    k: tuple[int, ...] = (1, 2, 2, 3, 3, 3, 4)
    ties: tuple[bool, ...] = (False, True)
    bends: tuple[bool, ...] = (False, False, True)
    awkward: tuple[bool, ...] = (False,) * 7 + (True,)
    scattered: tuple[bool, ...] = (False,)


def sample_border(source: Random, mix: Mix, decide: Callable[[Instance], bool]) -> Border:
    vertices = source.choice(mix.vertices)
    options = DrawingOptions(
        vertices=vertices,
        grid=source.randrange(3, 7) + vertices // 6,
        shape=source.choice(_SHAPES),
        ties=source.choice(mix.ties),
        bends=source.choice(mix.bends),
        framed=vertices > 0 and one_in(source, 3),
        scattered=source.choice(mix.scattered),
        awkward=source.choice(mix.awkward),
    )
    drawing = random_drawing(source, options)
    return border(source, drawing, source.choice(mix.k), decide, patience=source.choice((0, 1, 3, 8)))
