"""The final shapes of the old routes after a spread: as like the old ones as the room allows."""

from collections.abc import Iterator, Sequence
from math import dist, inf

from upe_ref.geometry.shapes import XY
from upe_ref.layout.boxes.carrying import Carrier
from upe_ref.layout.boxes.curves import angular, arc, flattened, joined, lengths, moved, simplified
from upe_ref.layout.boxes.finishing import Harm
from upe_ref.layout.boxes.staging import Stage
from upe_ref.layout.problem import EdgePath, EdgeStyle, OldEdge


def reshaped(carrier: Carrier, stage: Stage) -> dict[int, EdgePath]:
    """For each route that changes shape, the first version that does no more harm than the carried one."""
    scene, found = stage.scene, {}
    for index, route in enumerate(carrier.old.routes):
        if not carrier.keeps_shape(route):
            scene.lift([], lines := stage.old_lines[index])
            harm = Harm.of(scene, lines)
            for version in _versions(carrier, route, carrier.site.routes[index].points):
                found[index], lines = version, stage.lines_of(route._replace(points=version.points))
                if Harm.of(scene, lines).is_within(harm, 2.0):
                    break
            scene.settle([], lines)
    return found


def _versions(carrier: Carrier, route: OldEdge, carried: Sequence[XY]) -> Iterator[EdgePath]:
    if not carrier.is_orthogonal(route):
        controls, (first, last) = route.curve or route.points, carrier.end_shifts(route)
        along = lengths(controls)
        evenly = [
            moved(p, first + (last - first) * s / (along[-1] or 1.0))
            for p, s in zip(controls, along, strict=True)
        ]
        if route.curve:
            yield from (EdgePath(flattened(curve), curve) for curve in (evenly, _mapped(carrier, route)))
        else:
            inner = [moved(point, carrier.shift(point)) for point in controls[1:-1]]
            yield from map(angular, ([evenly[0], *inner, evenly[-1]], evenly))
        clear, touch = carrier.spacing.clear, carrier.spacing.touch
        for slack, cut in ((2 * clear, inf), (clear, inf), (touch, inf), (touch / 8, clear)):
            points = simplified(carried, slack)
            arcs = [arc(points, i, cut, 1.1 * carrier.spacing.arrow) for i in range(1, len(points) - 1)]
            yield (
                joined(points[0], arcs, points[-1])
                if carrier.old.style is EdgeStyle.SMOOTH
                else angular(points)
            )
    yield angular(carried)


def _mapped(carrier: Carrier, route: OldEdge) -> list[XY]:
    """The spline with its joints mapped. Both handles of a joint are stretched alike, so it stays smooth."""
    joints, shifts = route.curve[::3], [carrier.shift(joint) for joint in route.curve[::3]]
    for end, inner, shift in zip((0, -1), (1, -2), carrier.end_shifts(route), strict=True):
        shifts[end] = shift
        if len(joints) > 2 and dist(joints[end], joints[inner]) < 2 * carrier.spacing.arrow:
            shifts[inner] = shift  # an arrowhead stays whole
    curve = []
    for index, (x, y) in enumerate(route.curve):
        at = round(index / 3)
        before, after = max(at - 1, 0), min(at + 1, len(joints) - 1)
        gain, extent = shifts[after] - shifts[before], complex(*joints[after]) - complex(*joints[before])
        across, along = (
            min(max(g / e, 0), 3) if e else 0 for g, e in ((gain.real, extent.real), (gain.imag, extent.imag))
        )
        curve.append(
            moved((x, y), shifts[at] + complex(across * (x - joints[at][0]), along * (y - joints[at][1])))
        )
    return curve
