"""Seeded instances near the border between yes and no."""

from random import Random

from upe_ref import solve
from upe_ref.generators.border import border
from upe_ref.generators.drawings import DrawingOptions, Shape, random_drawing


def extends(instance, engine="dp"):
    return solve(instance, engine=engine, decide_only=True).extendable


def random_border(seed, max_vertices=9, max_k=4):
    """A yes, and that yes with one more edge that makes it a no, if there is one."""
    source = Random(seed)
    options = DrawingOptions(
        vertices=source.randint(3, max_vertices),
        grid=source.randint(3, 6),
        shape=source.choice(list(Shape)),
        ties=source.random() < 0.7,
        bends=source.random() < 0.2,
        framed=source.random() < 0.3,
    )
    drawing = random_drawing(source, options)
    return border(source, drawing, source.randint(1, max_k), extends, patience=source.choice([0, 2, 6, 20]))
