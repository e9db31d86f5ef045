"""What changes in the old part of a DOT file: the frames round new parts, and everything after a spread."""

from collections.abc import Iterable, Mapping
from math import dist
from typing import TYPE_CHECKING

from upe_ref.formats.cgraph import Item
from upe_ref.formats.dot_graph import INCH, number
from upe_ref.formats.paths import spline_points
from upe_ref.growing.dot_clusters import MARGIN, Frame
from upe_ref.growing.dot_sizes import LABELS
from upe_ref.growing.dot_splines import moved, number_pair, points_of, spline
from upe_ref.layout.problem import Placement

if TYPE_CHECKING:
    from upe_ref.growing.dot_canvas import DotCanvas

Changes = dict[Item, dict[str, str]]

_SAME = 0.3


class Follower:
    def __init__(self, canvas: "DotCanvas", placement: Placement) -> None:
        self._canvas, self._placement, self._task = canvas, placement, canvas.task

    def move(self, point: complex) -> complex:
        spread = self._placement.spread
        return self._task.page(spread(self._task.ours(point))) if spread else point

    def items(self) -> Changes:
        """Vertices, edges and their labels, the invisible ones too."""
        canvas = self._canvas
        changes = {item: dict(values) for item, values in canvas.rendering.settled.items()}
        if self._placement.spread is None:
            return changes
        routes: dict[int, list[str]] = {}
        for at, (edge, piece) in enumerate(canvas.pieces):
            routes.setdefault(edge, []).append(self._route(at, piece))
        for item, values in canvas.old.items():
            after = {key: moved(values[key], self.move) for key in ("pos", *LABELS) if key in values}
            if item[0] == "edge" and item[1] in routes:
                after["pos"] = ";".join(routes[item[1]])
            if "rects" in values and "pos" in values:
                after["rects"] = self._shifted(values["rects"], points_of(values["pos"])[0])
            if different := {key: value for key, value in after.items() if value != values[key]}:
                changes[item] = changes.get(item, {}) | different
        return changes

    def frames(self, boxes: Mapping[str, Frame]) -> dict[int, Frame]:
        clusters, given = self._canvas.clusters, self._placement.frames
        frames = {
            at: Frame(*self._task.corners(given[index])) if index in given else Frame(*map(self.move, frame))
            for index, (at, frame) in enumerate(clusters.framed.items())
        }
        return clusters.grown(frames, boxes)

    def clusters(self, frames: Mapping[int, Frame]) -> Changes:
        """A label keeps its distance from the border that it is at, and a centred one stays centred."""
        changes: Changes = {}
        for at, after in frames.items():
            before, values = self._canvas.clusters.framed[at], self._canvas.graph.clusters[at].attributes
            if str(after) == str(before):
                continue
            changes["cluster", at] = {"bb": str(after)}
            for place in points_of(values.get("lp", "")):
                low, high = after.low - before.low, after.high - before.high
                across = {"l": low, "r": high}.get(values.get("labeljust", "")[:1], (low + high) / 2)
                up = high if 2 * place.imag > (before.low + before.high).imag else low
                changes["cluster", at]["lp"] = number_pair(place + complex(across.real, up.imag))
        return changes

    def graph(self, new: Iterable[complex]) -> dict[str, str]:
        """The bounding box. The title stays, unless a new part reaches its line; then it gives way."""
        values, reach = self._canvas.graph.attributes, list(new)
        old = Frame.round(
            map(self.move, points_of(f"{values.get('bb', '')} {self._canvas.rendering.bounds}"))
        )
        changes = {"notranslate": "true"}
        for place in map(self.move, points_of(values.get("lp", "") if values.get("label") else "")):
            half = INCH * number(values, "lheight", 0.21) / 2 + MARGIN / 2
            levels = [point.imag for point in reach]
            if 2 * place.imag < (old.low + old.high).imag:
                level = min([place.imag, *(each - half for each in levels)])
            else:
                level = max([place.imag, *(each + half for each in levels)])
            changes["lp"] = number_pair(complex(place.real, level))
            reach += [complex(place.real, level + side * half) for side in (-1, 1) if level != place.imag]
        return changes | {"bb": str(Frame.round([*old, *reach]))}

    def _route(self, index: int, piece: str) -> str:
        curve = spline_points(piece)
        if (route := self._placement.old_routes.get(index)) is None:
            return self._shifted(piece, curve[0])
        after = [self._task.page(point) for point in route.curve]
        arrows = _arrows(curve, piece)
        if len(after) != len(curve) or dist(arrows, _arrows(after, piece)) > _SAME:
            return spline(after, arrows)
        tips = [
            f"{side},{number_pair(after[at])}" for side, at in (("s", 0), ("e", -1)) if side + "," in piece
        ]
        first, last = 3 * ("s," in piece), len(curve) - 3 * ("e," in piece)
        return " ".join([*tips, *map(number_pair, after[first:last])])

    def _shifted(self, text: str, anchor: complex) -> str:
        step = self.move(anchor) - anchor
        return moved(text, lambda point: point + step)


def _arrows(curve: list[complex], text: str) -> tuple[float, float]:
    """The lengths of the straight pieces that ``spline_points`` adds for arrowheads."""
    return abs(curve[0] - curve[3]) * ("s," in text), abs(curve[-1] - curve[-4]) * ("e," in text)
