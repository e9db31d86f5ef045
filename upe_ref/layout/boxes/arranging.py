"""One go at the new parts of a site: drawn, polished, finished and judged."""

from dataclasses import dataclass

from upe_ref.layout.boxes.finishing import finish
from upe_ref.layout.boxes.prices import USUAL, Fault
from upe_ref.layout.boxes.staging import Stage
from upe_ref.layout.movables import Movables, Part
from upe_ref.layout.search import search
from upe_ref.layout.site import Placement, Start
from upe_ref.layout.spots import Spot, Wire

_WORK, _WORK_EACH, _EASY_WORK = 4_000_000, 400_000, 800_000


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

    def badness(self) -> tuple[int, float, float]:
        return self.overlaps, sum(fault.gravity for fault in self.faults), self.price


def polish(stage: Stage, deadline: float, share: float = 1.0) -> None:
    _search(stage.movables, deadline, share)
    mend(stage, deadline, share / 2)


def mend(stage: Stage, deadline: float, share: float) -> None:
    """Search only where there are faults."""
    movables = stage.movables
    if faults := stage.audit(movables.whole)[1]:
        involved = _involved(list(faults))
        vertices = [vertex for vertex in movables.whole.vertices if vertex in involved]
        part = movables.part(vertices, [wire for wire in faults if isinstance(wire, Wire)])
        _search(Movables(stage.scene, part), deadline, share)


def _search(movables: Movables, deadline: float, share: float) -> None:
    work = _WORK + _WORK_EACH * sum(map(len, movables.whole))
    search(movables, int(share * work), int(share * _EASY_WORK), deadline)


def arrangement(stage: Stage) -> Arrangement:
    """Finish a polished stage."""
    scene, whole = stage.scene, stage.movables.whole
    scene.judge.tariff = USUAL._replace(snug=scene.judge.tariff.snug)
    sketch, price = stage.sketch(), stage.audit(whole)[0]
    routes = finish(stage)
    faults = stage.audit(Part(whole.vertices, stage.wires))[1]
    cramped = _involved([thing for thing, each in faults.items() if any(f.kind != "snug" for f in each)])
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
