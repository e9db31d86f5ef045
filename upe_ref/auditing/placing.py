"""Bringing a drawing into the instance's frame, by maps of the whole that are exact and are reported."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from upe_ref.auditing.fitting import Similarity, fit
from upe_ref.auditing.matching import compare_graphs, rename
from upe_ref.auditing.reading import Frame, along_flow, shape_of
from upe_ref.auditing.report import Fault, brief, exact_number
from upe_ref.auditing.shapes import Shape
from upe_ref.formats.diagram.flow import guess_flow
from upe_ref.formats.diagram.frames import DIRECTIONS, rises
from upe_ref.formats.diagram.parts import Diagram, Format
from upe_ref.formats.own import own_diagram
from upe_ref.model.drawing import Drawing, Edge, Json
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point, number_to_json


@dataclass(frozen=True)
class Placed:
    """A drawing with the instance's names and in its frame, and what is wrong with its graph."""

    instance: Instance
    places: dict[str, Point]
    shapes: list[Shape]
    faults: list[Fault]
    filed: list[Shape]
    """The instance's drawn edges as its own file has them."""
    frame: Frame
    source_frame: Frame
    similarity: Similarity
    direction: str
    notes: list[str]

    def written(self, point: Point) -> Point:
        """A point of our frame as the drawing's file has it."""
        return self.frame.written(self.similarity.apply(point))

    def transform(self) -> Json | None:
        scale, shift = self.similarity
        if self.similarity == Similarity():
            return None
        return {"scale": number_to_json(*scale), "shift": self.frame.written(shift).to_json()}


def place(instance: Instance | None, drawing: Diagram, direction: str | None, in_place: bool) -> Placed:
    """With no instance, the graph is the drawing's own and nothing of it is drawn. The diagram is used up."""
    is_ours = drawing.format is Format.JSON
    if instance and instance.drawn.vertices:
        direction = instance.direction if instance.source else direction or instance.direction
    direction = direction or ("up" if is_ours else guess_flow(drawing, None))
    frame = Frame() if is_ours else Frame(direction, drawing.y_down)
    instance = instance or _graph_of(drawing, frame)
    source = instance.source or own_diagram(instance, "up")
    source_frame = Frame(instance.direction, source.y_down) if instance.source else Frame()
    rename(drawing, source)
    links, faults = compare_graphs(drawing, source)
    page, old, notes = drawing.places(), instance.drawn.vertices, []

    def agreement(frame: Frame) -> tuple[int, int]:
        places = {name: frame.ours(point) for name, point in page.items()}
        rising = sum(rises(places[link.tail], places[link.head]) for link in links)
        return rising, sum(places.get(name) == point for name, point in old.items())

    if old and not is_ours and drawing.y_down != source.y_down:
        frame = max(frame, frame._replace(flipped=True), key=agreement)
    if frame.flipped:
        notes.append(
            "y grows the other way in the drawing's format; its numbers were compared, not its picture"
        )
    if not is_ours and agreement(frame)[0] < len(links):
        other = max(DIRECTIONS, key=lambda way: agreement(Frame(way))[0])
        if agreement(Frame(other))[0] == len(links):
            notes.append(
                f"the flow is taken as {direction}, but the drawing's edges point {other} (--direction)"
            )
    places = {name: frame.ours(point) for name, point in page.items()}
    pairs = [(point, places[name]) for name, point in old.items() if name in places]
    shapes, similarity = [shape_of(link, drawing, frame) for link in links], fit(pairs)
    if similarity != Similarity():
        notes.append(_describe(similarity, frame, in_place, len(pairs)))
    if in_place:
        similarity = Similarity()
    elif similarity != Similarity():
        places = {name: similarity.undo(point) for name, point in places.items()}
        shapes = [shape.mapped(similarity.undo) for shape in shapes]
    filed = [shape_of(link, source, source_frame) for link in source.links[: len(instance.drawn.edges)]]
    notes = [*_of("instance", instance.notes), *_of("drawing", drawing.notes), *notes]
    source_frame = Frame() if source.format is Format.JSON else source_frame
    return Placed(instance, places, shapes, faults, filed, frame, source_frame, similarity, direction, notes)


def _graph_of(drawing: Diagram, frame: Frame) -> Instance:
    drawing.note(
        "undirected edges were directed along the flow", [e for e in drawing.links if not e.directed]
    )
    drawing.links = [e if e.directed else along_flow(e, drawing, frame) for e in drawing.links]
    ends = {end for link in drawing.links for end in (link.tail, link.head)}
    names = tuple(name for name, vertex in drawing.vertices.items() if name in ends or not vertex.hidden)
    graph = Instance(Drawing({}, ()), names, tuple(Edge(link.tail, link.head) for link in drawing.links))
    return replace(graph, direction=frame.direction)


def _of(file: str, notes: Sequence[str]) -> list[str]:
    return [re.sub(rf"^(warning: )?+(?!the {file} )", rf"\1in the {file}, ", note) for note in notes]


def _describe(similarity: Similarity, frame: Frame, in_place: bool, witnesses: int) -> str:
    (top, bottom), shift = similarity
    scale = exact_number(top, bottom)
    scale = scale if len(scale) <= 24 else f"about {str(Point(top, 0, bottom))[1:].partition(',')[0]}"
    steps = [f"scaled by {scale}"] * (top != bottom)
    steps += [f"shifted by {brief(frame.written(shift))}"] * (shift != Point(0, 0))
    what = f"the drawing is {' and '.join(steps)} as a whole"
    if in_place:
        return f"{what}, which --in-place forbids"
    if witnesses < 3:
        return f"warning: {what}, or a vertex has moved: too few are drawn to tell (--in-place)"
    return f"{what}; it was judged with that undone"
