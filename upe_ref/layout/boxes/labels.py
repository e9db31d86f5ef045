"""A place for the label of a new edge."""

from collections.abc import Sequence
from itertools import product

from upe_ref.geometry.shapes import XY, Box
from upe_ref.layout.boxes.curves import between, lengths
from upe_ref.layout.boxes.frames import Rectangle
from upe_ref.layout.boxes.geometry import clearance
from upe_ref.layout.boxes.scene import BoxScene
from upe_ref.layout.boxes.staging import Stage
from upe_ref.layout.spots import Spot


def placed_label(stage: Stage, points: Sequence[XY], size: XY) -> XY:
    """Beside the route, near its middle, on as little as possible."""
    touch, options = stage.spacing.touch, []
    marks = lengths(points)
    for share, side in product((0.5, 0.4, 0.6, 0.3, 0.7, 0.15, 0.85), (1, -1)):
        along = share * marks[-1]
        index = next(i for i in range(1, len(points)) if marks[i] >= along)
        one, two, length = points[index - 1], points[index], marks[index] - marks[index - 1] or 1.0
        x, y = between(one, two, (along - marks[index - 1]) / length)
        nx, ny = side * (two[1] - one[1]) / length, side * (one[0] - two[0]) / length
        off = (abs(nx) * size[0] + abs(ny) * size[1]) / 2 + touch
        label = stage.spot(Box(x + off * nx, y + off * ny, *size), False)
        options.append((_covered(stage.scene, label) + abs(share - 0.5), label))
    label = min(options, key=lambda option: option[0])[1]
    stage.scene.settle([label], [])
    return label.x, label.y


def _covered(scene: BoxScene, label: Spot) -> int:
    spots, lines = scene.near(label.x, label.y, label.wide, label.tall)
    boxes = sum(Rectangle.around(label).meets(Rectangle.around(spot)) for spot in spots if spot.wide)
    return 3 * boxes + len({line.wire for line in lines if clearance(line, label, 0)[0] < 0})
