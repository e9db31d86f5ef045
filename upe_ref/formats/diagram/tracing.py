"""From the drawn edges of a diagram to a valid instance, or to a fault in the terms of the user's file."""

import re
from typing import NoReturn

from upe_ref.formats.diagram import frames
from upe_ref.formats.diagram.contacts import part
from upe_ref.formats.diagram.grazes import uncross
from upe_ref.formats.diagram.parts import Diagram, Link, some
from upe_ref.formats.diagram.routes import Tracer, corners
from upe_ref.model.drawing import Drawing, DrawingError, Edge
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point

_RETRIES = 4
"""After this many faults that closer tracing cured, every spline is traced closely."""

_FAULT = "the drawn part is not upward planar"


def trace(diagram: Diagram, places: dict[str, Point], direction: str) -> Instance:
    links = [link for link in diagram.links if diagram.is_drawn(link)]
    missing_vertices = tuple(name for name in diagram.vertices if name not in places)
    missing_edges = tuple(Edge(link.tail, link.head) for link in diagram.links[len(links) :])
    tracer = Tracer(diagram, links, places, direction)
    traces = [tracer.trace(link) for link in links]
    coarse = {number for number, link in enumerate(links) if link.route.curve}
    retries = 0
    while True:
        if setbacks := {number: trace.setback for number, trace in enumerate(traces) if trace.setback}:
            edges = (Edge(e.tail, e.head, tuple(t.line[1:-1])) for e, t in zip(links, traces, strict=True))
            _refuse_setbacks(diagram, Drawing(places, tuple(edges)), setbacks, direction)
        lines, grazing = [trace.line for trace in traces], list[Link]()
        if diagram.slack:
            lines, grazing = uncross(links, lines, diagram.slack / 4)
        lines, touching = part(links, lines, tracer.steps)
        drawing = Drawing(places, tuple(map(_edge, links, lines)))
        try:
            made = Instance(drawing, missing_vertices, missing_edges)
            break
        except DrawingError as error:
            suspects = (
                coarse.intersection(error.edges) if error.edges else _bent_at(drawing, error.place, coarse)
            )
            if not suspects:
                message = str(error).removesuffix(str(error.place)) + quoted(diagram, error.place, direction)
                if any(traces[number].tilted for number in error.edges):
                    message += ", once tilted to follow the flow from centre to centre"
                elif any(tracer.is_hidden(links[number], error.place) for number in error.edges):
                    message += ", inside a vertex, where an end was joined to the centre"
                _refuse(message, drawing, error.edges, error.place, direction)
        retries += 1
        for number in list(coarse) if retries > _RETRIES else suspects:
            traces[number] = tracer.trace(links[number], fine=True)
            coarse.remove(number)
    diagram.note(
        f"splines were flattened to within {tracer.tolerance:g}", [e for e in links if e.route.curve]
    )
    diagram.note("ends were joined to the centres of vertices", [e for e in links if any(e.route.clipped)])
    tilted = [link for link, trace in zip(links, traces, strict=True) if trace.tilted]
    diagram.note("pieces that run level or slightly back were tilted to follow the flow", tilted)
    diagram.note("splines that change places next to their common end are taken to touch there", grazing)
    diagram.note("edges that share a port or touch were set side by side there", touching)
    return made


def _edge(link: Link, line: list[Point]) -> Edge:
    approximate = link.route.curve or any(link.route.clipped)
    return Edge(link.tail, link.head, corners(line) if approximate else tuple(line[1:-1]))


def _bent_at(drawing: Drawing, place: Point, edges: set[int]) -> set[int]:
    return {number for number in edges if place in drawing.edges[number].bends}


def _refuse_setbacks(
    diagram: Diagram, drawing: Drawing, setbacks: dict[int, tuple[Point, Point]], direction: str
) -> NoReturn:
    number, (start, end) = next(iter(setbacks.items()))
    edge = drawing.edges[number]
    stretch = f"from {quoted(diagram, start, direction)} to {quoted(diagram, end, direction)}"
    if edge.tail == edge.head:
        what = f"is a loop at {quoted(diagram, drawing.vertices[edge.tail], direction)}"
    else:
        what = f"runs {'against' if frames.rises(end, start) else 'at right angles to'} the flow {stretch}"
    others = [drawing.edges[other] for other in setbacks][1:]
    more = f"; {some(others)} cannot follow it either" if others else ""
    _refuse(f"{_FAULT}: edge {edge} {what}{more}", drawing, tuple(setbacks), start, direction)


def _refuse(message: str, drawing: Drawing, edges: tuple[int, ...], place: Point, direction: str) -> NoReturn:
    raise frames.FramedDrawingError(
        f"{message} (flow: {direction})", drawing, edges, place, direction
    ) from None


def quoted(diagram: Diagram, point: Point, direction: str) -> str:
    """A point of our frame as the user's file has it."""
    point = frames.on_page(point, direction)
    text = str(frames.mirrored(point) if diagram.y_down else point)
    return re.sub(r"(?:(\.\d*[1-9])0+|\.0+)(?=[,)])", lambda found: found[1] or "", text)
