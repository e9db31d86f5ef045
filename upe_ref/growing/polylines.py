"""The grown drawing as points and polylines, for the formats that hold no more: JSON, TikZ and Ipe."""

import json
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from upe_ref.formats.diagram.coordinates import spot
from upe_ref.formats.diagram.frames import upward
from upe_ref.formats.figures import write_ipe, write_tikz
from upe_ref.formats.printout import rough_figure
from upe_ref.geometry.curves import decimals, simplify
from upe_ref.geometry.shapes import XY
from upe_ref.growing.dots import typical_length
from upe_ref.growing.task import Task
from upe_ref.layout.problem import Placement
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.errors import InputError
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point
from upe_ref.model.reading import FORMAT

_FINENESS = 1000


def drawing_of(task: Task, placement: Placement) -> Drawing:
    """In our frame, with the old edges first. Old points that have not moved are exact."""
    tolerance, spread = typical_length(task) / _FINENESS, placement.spread

    def rounded(point: XY) -> Point:
        return Point.of(*(Decimal(f"{part:.{decimals(tolerance)}f}").as_integer_ratio() for part in point))

    def old(point: Point) -> Point:
        ours = task.ours(spot(point))
        return rounded(spread(ours)) if spread and spread(ours) != ours else upward(point, task.direction)

    def bends(tail: str, head: str, points: Sequence[XY]) -> tuple[Point, ...]:
        line = [spot(places[tail]), *(complex(*point) for point in points), spot(places[head])]
        return tuple(rounded((bend.real, bend.imag)) for bend in simplify(line, tolerance)[1:-1])

    places = {name: old(vertex.place) for name, vertex in task.old_vertices.items() if vertex.place}
    places |= {name: rounded(centre) for name, centre in placement.centres.items()}
    edges = []
    for link in task.old_links:
        curve = [spread(point) if spread else point for point in task.points(link)]
        stops = bends(link.tail, link.head, curve) if link.route.curve else tuple(map(old, link.route.stops))
        edges.append(Edge(link.tail, link.head, stops))
    for link, route in zip(task.new_links, placement.routes, strict=True):
        edges.append(Edge(link.tail, link.head, bends(link.tail, link.head, route.points)))
    return Drawing(places, tuple(edges))


def as_instance(task: Task, drawing: Drawing) -> str:
    data = {"format": FORMAT, "drawn": drawing.to_json(), "missing": {"vertices": [], "edges": []}}
    try:
        Instance.from_json(data)
    except InputError as error:
        task.diagram.notes.append(f"warning: grow can read this JSON again, but solve cannot: {error}")
    return json.dumps(data, separators=(",", ":")) + "\n"


def as_figure(task: Task, drawing: Drawing, kind: str, colour: bool) -> str:
    source = replace(task.diagram, links=[*task.old_links, *task.new_links])
    old = frozenset(task.old_vertices if colour else ())
    printout = rough_figure(source, drawing, old, len(task.old_links), task.direction)
    text = write_tikz(printout) if kind == "tikz" else write_ipe(printout)
    task.diagram.notes += printout.notes
    return text
