"""One go at the new parts of a site: drawn, polished, finished and judged."""

from dataclasses import dataclass
from time import monotonic

from upe_ref.layout.boxes.finishing import finish
from upe_ref.layout.boxes.prices import USUAL, Fault
from upe_ref.layout.boxes.staging import Stage
from upe_ref.layout.movables import Movables, Part
from upe_ref.layout.search import search
from upe_ref.layout.site import Placement, Start
from upe_ref.layout.spots import Spot, Wire

_WORK, _WORK_EACH, _EASY_WORK = 6_000_000, 400_000, 1_000_000


@dataclass(frozen=True)
class Arrangement:
    stage: Stage
    sketch: Start
    """The new parts before they were finished."""
    placement: Placement
    faults: list[Fault]
    price: float

    @property
    def overlaps(self) -> int:
        return sum(fault.is_overlap for fault in self.faults)

    def badness(self) -> tuple[int, int, float]:
        return self.overlaps, len(self.faults), self.price


def polish(stage: Stage, deadline: float, share: float = 1.0) -> None:
    """Search everywhere, and then once more where faults are left."""
    movables = stage.movables
    work = int(share * (_WORK + _WORK_EACH * sum(map(len, movables.whole))))
    search(movables, work, int(share * _EASY_WORK), deadline)
    if monotonic() < deadline and (faults := stage.audit(movables.whole)[1]):
        vertices = [vertex for vertex in movables.whole.vertices if vertex in _involved(list(faults))]
        part = movables.part(vertices, [wire for wire in faults if isinstance(wire, Wire)])
        search(Movables(stage.scene, part), work // 2, int(2 * share * _EASY_WORK), deadline)


def arrangement(stage: Stage) -> Arrangement:
    """Finish a polished stage."""
    scene, whole = stage.scene, stage.movables.whole
    scene.tariff = USUAL
    sketch, price = stage.sketch(), stage.audit(whole)[0]
    routes = finish(stage)
    faults = stage.audit(Part(whole.vertices, stage.wires))[1]
    cramped = _involved(list(faults))
    grown = {index: frame.grown(scene) for index, frame in enumerate(scene.frames)}
    placement = Placement(
        sketch.centres,
        routes,
        [
            name
            for name, vertex in stage.named.items()
            if vertex in cramped and _is_blamed(stage, name, faults)
        ],
        frames={index: frame.box() for index, frame in grown.items() if frame != scene.frames[index].old},
    )
    return Arrangement(stage, sketch, placement, [fault for each in faults.values() for fault in each], price)


def _involved(things: list[Spot | Wire]) -> set[Spot]:
    return {
        spot
        for thing in things
        for spot in ((thing.tail, thing.head) if isinstance(thing, Wire) else (thing,))
    }


def _is_blamed(stage: Stage, name: str, faults: dict[Spot | Wire, list[Fault]]) -> bool:
    """An old vertex is named only for an edge that has no new end."""
    new = stage.movables.wires_at
    between_old: list[Spot | Wire] = [
        w for w in faults if isinstance(w, Wire) and w.tail not in new and w.head not in new
    ]
    return name in stage.vertices or stage.named[name] in _involved(between_old)
