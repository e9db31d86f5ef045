"""Lining a vertex up with others, exactly."""

from collections.abc import Callable
from heapq import nsmallest

from upe_ref.layout.nudging import Trial
from upe_ref.layout.points.scene import PointScene
from upe_ref.layout.spots import Place, Spot, distance
from upe_ref.model.numbers import Point

_LEVEL_REACH, _PLUMB_REACH, _ALIGNING_WORTH = 0.65, 0.35, 0.35
_SLIDES = (0, 0.25, -0.25)
_MOST_GUIDES = 3


def align(scene: PointScene, vertex: Spot, guides: list[Spot]) -> None:
    """Put a vertex exactly level with a guide, and then plumb with one, where that costs little."""
    trial = Trial(scene, vertex)

    def nearest(offset: Callable[[Spot], float], reach: float) -> list[Spot]:
        near = [guide for guide in guides if abs(offset(guide)) < reach * vertex.unit]
        return nsmallest(
            _MOST_GUIDES, near, key=lambda guide: 4 * abs(offset(guide)) + distance(guide, vertex)
        )

    def move(across: Spot, up: Spot) -> bool:
        point = Point.of(scene.exact(across)[::2], scene.exact(up)[1:])
        return trial.move(Place(across.x, up.y, vertex.unit, point), -_ALIGNING_WORTH)

    slid = [
        Spot(*scene.place(vertex.x + slide * vertex.unit, vertex.y, vertex.unit / 16)) for slide in _SLIDES
    ]
    levels = nearest(lambda guide: guide.y - vertex.y, _LEVEL_REACH)
    any(move(across, guide) for guide in levels for across in slid)
    any(move(guide, vertex) for guide in nearest(lambda guide: guide.x - vertex.x, _PLUMB_REACH))
    trial.finish()
