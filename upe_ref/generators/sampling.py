"""Yes and no pairs on the border, over a random choice of what the drawing is like."""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from upe_ref.generators.border import Border, border
from upe_ref.generators.drawings import DrawingOptions, Shape, random_drawing
from upe_ref.model.instance import Instance


@dataclass(frozen=True)
class Mix:
    """The choices to draw from. A value may be listed twice to weigh it."""

    vertices: tuple[int, ...] = (4, 5, 6, 6, 7, 7, 8, 9, 11)
    k: tuple[int, ...] = (1, 2, 2, 3, 3, 3, 4)
    chords: tuple[int | None, ...] = (None,)
    patience: tuple[int, ...] = (0, 1, 3, 8)
    shape: tuple[Shape, ...] = (Shape.TREE, Shape.GRAPH, Shape.PATH, Shape.TREE, Shape.GRAPH, Shape.ZIGZAG)
    framed: tuple[bool, ...] = (False, False, True)
    divided: tuple[bool, ...] = (False,)
    ties: tuple[bool, ...] = (False, True)
    bends: tuple[bool, ...] = (False, False, True)
    awkward: tuple[bool, ...] = (False,) * 7 + (True,)
    scattered: tuple[bool, ...] = (False,)


GENERAL = Mix()
DIVIDED = Mix(
    vertices=(5, 6, 7, 8),
    k=(4, 5, 6, 7),
    chords=(4, 5, 7),
    patience=(1, 3, 8),
    shape=(Shape.ZIGZAG, Shape.ZIGZAG, Shape.TREE),
    framed=(True,),
    divided=(True,),
)
"""Many small components that each have a choice of two faces."""
DENSE = Mix(
    vertices=(7, 8, 10, 12),
    k=(2, 3, 3),
    chords=(0,),
    patience=(10, 30),
    shape=(Shape.TREE, Shape.PATH, Shape.ZIGZAG),
    framed=(False, True),
)
"""Few missing vertices of high degree round a tree, which makes bundles, enclosed sets and long words."""
UNDRAWN = Mix(vertices=(0,), k=(6, 7), chords=(0,), framed=(False,))


def sample_border(source: Random, mix: Mix, decide: Callable[[Instance], bool]) -> Border:
    vertices = source.choice(mix.vertices)
    options = DrawingOptions(
        vertices=vertices,
        grid=source.randrange(3, 7) + vertices // 6,
        shape=source.choice(mix.shape),
        ties=source.choice(mix.ties),
        bends=source.choice(mix.bends),
        framed=source.choice(mix.framed),
        divided=source.choice(mix.divided),
        scattered=source.choice(mix.scattered),
        awkward=source.choice(mix.awkward),
    )
    drawing = random_drawing(source, options)
    k, chords, patience = source.choice(mix.k), source.choice(mix.chords), source.choice(mix.patience)
    return border(source, drawing, k, decide, patience=patience, chords=chords)
