"""One go at the new parts of a site: polished, finished and judged."""

from collections.abc import Collection
from dataclasses import dataclass

from upe_ref.layout.boxes.finishing import finish
from upe_ref.layout.boxes.prices import USUAL, Fault
from upe_ref.layout.boxes.staging import Stage
from upe_ref.layout.movables import Movables, Part
from upe_ref.layout.problem import Placement, StartLayout
from upe_ref.layout.search import search
from upe_ref.layout.spots import Wire

_WORK, _WORK_EACH, _EASY_WORK = 5_000_000, 150_000, 800_000


@dataclass(frozen=True)
class Arrangement:
    stage: Stage
    sketch: StartLayout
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
    """The share is of the usual amount of work."""
    _search(stage.movables, deadline, share)
    if sum(frame.draw(stage.scene) for frame in stage.scene.frames):
        _search(stage.movables, deadline, share / 2)
    mend(stage, deadline, share / 2)


def mend(stage: Stage, deadline: float, share: float, names: Collection[str] = ()) -> None:
    """Search only for these vertices or, if none are named, where there are faults."""
    movables = stage.movables
    wires = [] if names else [thing for thing in stage.audit(movables.whole)[1] if isinstance(thing, Wire)]
    names = names or {name for fault in stage.faults(movables.whole) for name in fault.names}
    if names:
        vertices = [vertex for name, vertex in stage.vertices.items() if name in names]
        _search(Movables(stage.scene, movables.part(vertices, wires)), deadline, share)


def _search(movables: Movables, deadline: float, share: float) -> None:
    work = _WORK + _WORK_EACH * movables.whole.size
    search(movables, int(share * work), int(share * _EASY_WORK), deadline)


def arrangement(stage: Stage) -> Arrangement:
    """Finish a polished stage."""
    scene, whole = stage.scene, stage.movables.whole
    scene.judge.tariff = USUAL._replace(snug=scene.judge.tariff.snug)
    sketch, price = stage.sketch(), stage.audit(whole)[0]
    routes = finish(stage)
    faults = stage.faults(Part(whole.vertices, stage.wires))
    cramped = list(dict.fromkeys(name for fault in faults if fault.kind != "snug" for name in fault.names))
    grown = {index: frame.grown(scene) for index, frame in enumerate(scene.frames)}
    frames = {index: frame.box() for index, frame in grown.items() if frame != scene.frames[index].old}
    return Arrangement(
        stage, sketch, Placement(sketch.centres, routes, cramped, frames=frames), faults, price
    )
