"""The free stretches of a level line through a scene."""

from collections.abc import Container
from math import inf
from typing import NamedTuple

from upe_ref.layout.scene import Scene
from upe_ref.layout.spots import Spot, Wire


class Gap(NamedTuple):
    left: float
    right: float
    easy_left: float
    easy_right: float
    """The part that keeps the margins. These two are the same point if there is none."""

    def nearest(self, x: float) -> float:
        return min(max(x, self.easy_left), self.easy_right)


def gaps(
    scene: Scene, probe: Spot, window: float, margins: tuple[float, float], ignored: Container[Wire] = ()
) -> list[Gap]:
    """Where the probe's centre can be at its height, from left to right, with margins to boxes and to lines.

    Only what lies within the window on either side of it is sure to be seen.
    """
    wide, tall, y = probe.wide, probe.tall, probe.y
    spots, lines = scene.near(probe.x - window, y, 0, tall, 2 * window, 0)
    scene.work += 3 * len(lines)
    blocks = [
        (box.x - box.wide - wide, box.x + box.wide + wide, margins[0])
        for box in spots
        if box.wide and abs(box.y - y) < box.tall + tall
    ]
    for line in lines:
        if line.low <= y + tall and line.high >= y - tall and line.wire not in ignored:
            one, two = line.left, line.right
            if line.dy:
                one = line.x + line.dx * (max(y - tall, line.low) - line.y) / line.dy
                two = line.x + line.dx * (min(y + tall, line.high) - line.y) / line.dy
            blocks.append((min(one, two) - wide, max(one, two) + wide, margins[1]))
    scene.work += 20 * len(blocks)
    found, free, easy = [], -inf, -inf
    for left, right, margin in [*sorted(blocks), (inf, inf, 0.0)]:
        if left > free:
            middle = (free + left) / 2
            found.append(
                Gap(free, left, *((easy, left - margin) if easy <= left - margin else (middle, middle)))
            )
        free, easy = max(free, right), max(easy, right + margin)
    return found
