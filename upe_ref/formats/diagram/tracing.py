"""From the drawn edges of a diagram to a valid instance, or to a fault in the terms of the user's file.

Each edge is traced alone. Only if the result is not valid are the edges untangled, and validated once more.
"""

import re
from math import ceil
from typing import NoReturn

from upe_ref.formats.diagram import frames
from upe_ref.formats.diagram.landmarks import Line
from upe_ref.formats.diagram.parts import Diagram, Link, some
from upe_ref.formats.diagram.routes import Trace, Tracer, corners
from upe_ref.formats.diagram.untangling import untangle
from upe_ref.model.drawing import Drawing, DrawingError, Edge
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point

_FAULT = "the drawn part is not upward planar"


def trace(diagram: Diagram, places: dict[str, Point], direction: str) -> Instance:
    """The instance of a diagram whose drawn links come first. The places are in our frame."""
    links = [link for link in diagram.links if diagram.is_drawn(link)]
    missing_vertices = tuple(name for name in diagram.vertices if name not in places)
    missing_edges = tuple(Edge(link.tail, link.head) for link in diagram.links[len(links) :])
    tracer = Tracer(diagram, links, places, direction)
    traces = [tracer.trace(link) for link in links]
    lines = [traced.line for traced in traces]
    if setbacks := {number: traced.setback for number, traced in enumerate(traces) if traced.setback}:
        edges = (Edge(e.tail, e.head, tuple(line[1:-1])) for e, line in zip(links, lines, strict=True))
        _refuse_setbacks(diagram, Drawing(places, tuple(edges)), setbacks, direction)

    def validated(lines: list[Line]) -> Instance:
        return Instance(Drawing(places, tuple(map(_edge, links, lines))), missing_vertices, missing_edges)

    shifts: dict[int, float] = {}
    try:
        try:
            made = validated(lines)
        except DrawingError:
            if not any(traced.reach for traced in traces):
                raise
            lines, shifts = untangle(traces, tracer.landmarks, tracer.steps)
            made = validated(lines)
    except DrawingError as error:
        _refuse_fault(diagram, error, traces, direction)
    _note_tracing(diagram, links, traces, tracer.tolerance)
    _note_untangling(diagram, links, shifts, tracer.graze)
    return made


def _edge(link: Link, line: Line) -> Edge:
    approximate = link.route.curve or any(link.route.clipped)
    return Edge(link.tail, link.head, corners(line) if approximate else tuple(line[1:-1]))


def _note_tracing(diagram: Diagram, links: list[Link], traces: list[Trace], tolerance: float) -> None:
    diagram.note(f"splines were flattened to within {tolerance:g}", [e for e in links if e.route.curve])
    diagram.note("ends were joined to the centres of vertices", [e for e in links if any(e.route.clipped)])
    tilted = [link for link, traced in zip(links, traces, strict=True) if traced.tilted]
    diagram.note("pieces that run level or swing back were tilted to follow the flow", tilted)
    doubtful = [link for link, traced in zip(links, traces, strict=True) if traced.doubtful]
    diagram.note("warning: tilted past the height of another vertex, which can change the verdict", doubtful)
    close = [link for link, traced in zip(links, traces, strict=True) if traced.close]
    diagram.note("warning: splines pass the centre of a vertex too closely to tell on which side", close)


def _note_untangling(diagram: Diagram, links: list[Link], shifts: dict[int, float], graze: float) -> None:
    slight = [links[number] for number in sorted(shifts) if shifts[number] <= graze]
    diagram.note(f"edges that touch or graze were set side by side, moving at most {graze:g}", slight)
    diagram.note(
        "warning: splines that change places with no vertex between them were set side by side, "
        f"moving at most {ceil(max(shifts.values(), default=0))}",
        [links[number] for number in sorted(shifts) if shifts[number] > graze],
    )


def _refuse_fault(diagram: Diagram, error: DrawingError, traces: list[Trace], direction: str) -> NoReturn:
    message = str(error).removesuffix(str(error.place)) + quoted(diagram, error.place, direction)
    if any(traces[number].hides(error.place) for number in error.edges):
        message += ", inside a vertex, where an end was joined to the centre"
    elif any(traces[number].tilted for number in error.edges):
        message += ", once tilted to follow the flow from centre to centre"
    _refuse(message, error.drawing, error.edges, error.place, direction)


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
