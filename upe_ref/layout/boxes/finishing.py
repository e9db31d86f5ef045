"""Giving the wires of a polished stage the style of the drawing, and adding loops and labels."""

from collections.abc import Sequence
from itertools import pairwise, product
from math import inf
from typing import NamedTuple

from upe_ref.geometry.shapes import XY
from upe_ref.layout.boxes.curves import angular, arc, flattened, joined, simplified
from upe_ref.layout.boxes.labels import placed_label
from upe_ref.layout.boxes.scene import BoxScene
from upe_ref.layout.boxes.squaring import make_orthogonal, rescue
from upe_ref.layout.boxes.staging import Stage
from upe_ref.layout.movables import Part
from upe_ref.layout.problem import EdgePath, EdgeStyle
from upe_ref.layout.spots import Line, Wire

_CUTS = (inf, 1.5, 0.8, 0.5, 0.3, 0.18, 0.1, 0.05)
"""How much of its two sides a rounded corner may take, in natural lengths."""


class Harm(NamedTuple):
    """What some lines do to the rest of a scene."""

    faults: int
    crossings: int
    worst: float

    @classmethod
    def of(cls, scene: BoxScene, lines: Sequence[Line]) -> "Harm":
        scene.judge.faults, scene.judge.crossings = [], 0
        worst = max(map(scene.clash, lines), default=0.0)
        faults, scene.judge.faults = len(scene.judge.faults), None
        return cls(faults, scene.judge.crossings, worst)

    def is_within(self, other: "Harm", slack: float) -> bool:
        return (
            self.faults <= other.faults
            and self.crossings <= other.crossings
            and self.worst <= other.worst + slack
        )


def finish(stage: Stage) -> list[EdgePath]:
    """The route of each new edge. The wires are left in the scene as these routes run."""
    scene, style = stage.scene, stage.site.style
    (make_orthogonal if style is EdgeStyle.ORTHOGONAL else rescue)(stage)
    for wire in stage.wires:
        if wire.tail is wire.head:
            _draw_loop(stage, wire)
    routes = []
    for wire in stage.wires:
        lines = Part([], [wire]).lines(scene)
        points = [
            lines[0].at(lines[0].start),
            *((s.x, s.y) for s in wire.spots[1:-1]),
            lines[-1].at(lines[-1].stop),
        ]
        points = simplified(points, stage.spacing.touch / 1024)
        route = _smoothed(stage, wire, points) if style is EdgeStyle.SMOOTH else angular(points)
        routes.append(EdgePath(route.points[::-1], route.curve[::-1]) if wire.is_turned else route)
    return [
        route._replace(label=placed_label(stage, route.points, edge.label)) if edge.label else route
        for edge, route in zip(stage.site.new_edges, routes, strict=True)
    ]


def _draw_loop(stage: Stage, wire: Wire) -> None:
    box, scene, options = wire.tail, stage.scene, []
    sizes, sides = (2.4, 1.7, 3.4, 1.1, 4.4, 5.4), ((1, 0), (-1, 0), (0, 1), (0, -1))
    for (rank, size), (sx, sy), shift in product(enumerate(sizes), sides, (0, -1, 1)):
        out, half = size * stage.spacing.arrow, box.tall if sx else box.wide
        spread = min(0.25 * size * half, 0.9 * half) if scene.judge.is_orthogonal else 0.6 * out
        spread = min(spread, 0.6 * out) / (2 if shift else 1)
        if scene.judge.is_orthogonal and shift and spread > 0.35 * half:
            continue
        x, y = box.x + sx * (box.wide + out), box.y + sy * (box.tall + out)
        corners = [
            (x + abs(sy) * d, y + abs(sx) * d) for d in (0.6 * shift * half + s * spread for s in (1, -1))
        ]
        polyline = [box, *stage.bends(corners), box]
        options.append((scene.price_of(polyline, wire) + 0.3 * rank + abs(sy) + 2 * abs(shift), polyline))
    wire.spots = min(options, key=lambda option: option[0])[1]
    Part([], [wire]).settle(scene)


def _smoothed(stage: Stage, wire: Wire, points: list[XY]) -> EdgePath:
    """Each corner is rounded as widely as does no harm."""
    scene, (unit, _, _, arrow, _, _) = stage.scene, stage.spacing
    Part([], [wire]).lift(scene)

    def harm(path: Sequence[XY]) -> Harm:
        return Harm.of(scene, [Line(a, b, wire) for a, b in pairwise(stage.bends(path))])

    arcs = []
    for index in range(1, len(points) - 1):
        curves = (arc(points, index, cut * unit, 1.1 * arrow) for cut in _CUTS)
        harmless = (
            c for c in curves if harm(flattened(c)).is_within(harm([c[0], points[index], c[-1]]), 0.9)
        )
        arcs.append(next(harmless, [points[index]]))
    route = joined(points[0], arcs, points[-1])
    wire.spots = [wire.tail, *stage.bends(route.points[1:-1]), wire.head]
    Part([], [wire]).settle(scene)
    return route
