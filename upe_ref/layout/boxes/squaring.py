"""Routing on the lattice: every wire of an orthogonal drawing, and any wire that nothing else got clear."""

from itertools import pairwise
from math import inf

from upe_ref.layout.boxes.lattice import Lattice
from upe_ref.layout.boxes.staging import Stage
from upe_ref.layout.movables import Part, Snapshot
from upe_ref.layout.nudging import straighten
from upe_ref.layout.routing import pulled, route
from upe_ref.layout.scene import DEAR
from upe_ref.layout.spots import Polyline, Wire, span

_ORDERS = 3
_FEW = 12
_SIDEWAYS, _UNHEARD_OF = 0.9, 2.5
"""The price of a port at the side of a box, if some old edge ends at one and if none does."""


def make_orthogonal(stage: Stage) -> None:
    """Short wires go first. If some end up with a fault, all is tried again with those first."""
    scene, part = stage.scene, Part([], stage.movables.whole.wires)
    order, guides = sorted(part.wires, key=lambda wire: span(wire.tail, wire.head)), Snapshot(part)
    known = stage.audit(part)[1]
    crossing = {wire for wire, faults in known.items() if any(fault.kind == "breach" for fault in faults)}
    results = []
    scene.judge.is_orthogonal = True
    for _ in range(_ORDERS):
        part.lift(scene)
        guides.restore()
        for wire in order:
            wire.spots = _square(stage, wire, wire in crossing)
            Part([], [wire]).settle(scene)
        scene.judge.crossings = 0
        price, faults = stage.audit(Part([], order))
        results.append((price, Snapshot(part)))
        if faults.keys() - crossing:
            order.sort(key=lambda wire: wire not in faults)
        elif scene.judge.crossings and len(results) == 1 and 1 < len(order) <= _FEW:
            order.reverse()
        else:
            break
        if len(order) == 1 or (len(order) > _FEW and len(results) > 1):
            break
    part.lift(scene)
    min(results, key=lambda result: result[0])[1].restore()
    part.settle(scene)


def _square(stage: Stage, wire: Wire, crosses: bool) -> Polyline:
    """The best of ever longer searches. Only the first shuns crossings, unless the wire has one already."""
    scene, tail, head, is_planar = stage.scene, wire.tail, wire.head, wire.is_planar
    y = (
        (tail.y + head.y) / 2
        if head.y - tail.y > tail.tall + head.tall
        else head.y + head.tall + tail.tall + tail.unit
    )
    best, least = [tail, *stage.bends([(tail.x, y), (head.x, y)]), head], inf
    level = [
        abs(a[0] - b[0]) > abs(a[1] - b[1]) for r in stage.site.routes for a, b in pairwise(r.points[-2:])
    ]
    sideways = _SIDEWAYS if any(level) else _UNHEARD_OF
    for thorough, may_cross in ((False, False), (False, True), (True, True))[crosses:]:
        if least < (DEAR if not thorough else scene.judge.tariff.overlap):
            break
        wire.is_planar = is_planar and not may_cross
        found = route(
            scene,
            Lattice(scene, stage.spacing, wire, thorough, sideways),
            min(least, scene.judge.tariff.overlap),
        )
        wire.is_planar = is_planar
        if found and (price := scene.price_of(found, wire)) < least:
            best, least = found, price
    return best


def rescue(stage: Stage) -> None:
    """The lattice finds ways round boxes that the rails miss: sideways, and against the flow."""
    scene = stage.scene
    for wire, faults in stage.audit(stage.movables.whole)[1].items():
        if isinstance(wire, Wire) and any(fault.is_overlap for fault in faults):
            Part([], [wire]).lift(scene)
            before = scene.price_of(wire.spots, wire)
            scene.judge.is_orthogonal = True
            found = _square(stage, wire, crosses=False)
            scene.judge.is_orthogonal = False
            if scene.price_of(found := pulled(scene, found, wire), wire) < before:
                wire.spots = found
            Part([], [wire]).settle(scene)
            straighten(scene, wire, search=False)
