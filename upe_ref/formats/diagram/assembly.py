"""The steps from a diagram to an instance, each of which leaves a note if it assumes or alters anything.

The cost is that of validating the instance, times at most ``_RETRIES + 2`` where splines run close together.
"""

import re
from dataclasses import replace
from typing import NoReturn

from upe_ref.formats.diagram import frames
from upe_ref.formats.diagram.contacts import part
from upe_ref.formats.diagram.grazes import uncross
from upe_ref.formats.diagram.growth import grow
from upe_ref.formats.diagram.heights import Snap, settle_ties
from upe_ref.formats.diagram.parts import Diagram, Format, Link, some
from upe_ref.formats.diagram.routes import Tracer, corners
from upe_ref.model.drawing import Drawing, DrawingError, Edge
from upe_ref.model.errors import InputError
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point

_RETRIES = 4
"""After this many faults that closer tracing cured, every spline is traced closely."""

_FAULT = "the drawn part is not upward planar"


def from_diagram(diagram: Diagram, bigger: Diagram | None, direction: str | None, snap: Snap) -> Instance:
    """The instance that a diagram stands for.

    The diagram is used up. It becomes the instance's source, with its notes complete and with its links
    directed and in the instance's order.
    """
    if bigger:
        grow(diagram, bigger)
    direction = frames.check_direction(direction) if direction else _detect(diagram)
    places = {name: frames.upward(place, direction) for name, place in diagram.places().items()}
    if diagram.vertices and not places:
        diagram.notes.append("no vertex has a position, so the whole graph is missing")
    if len(places) > 2 and len(set(places.values())) == 1:
        where = _quoted(diagram, next(iter(places.values())), direction)
        raise InputError(
            f"all {len(places)} vertices are at {where}, so this is not a drawing; "
            "remove the positions to have it drawn, or give it as the bigger graph"
        )
    if snap is not False or diagram.format is not Format.JSON:
        settle_ties(diagram, places, snap)
    _orient(diagram, places, direction)
    _free_repeats(diagram)
    diagram.links.sort(key=lambda link: not diagram.is_drawn(link))
    try:
        instance = _trace(diagram, places, direction)
    except OverflowError:
        raise InputError("the coordinates are too large for a drawing with curves or ports") from None
    for name, value in (("direction", direction), ("notes", tuple(diagram.notes)), ("source", diagram)):
        object.__setattr__(instance, name, value)  # replace() would validate the drawing a second time
    return instance


def _detect(diagram: Diagram) -> str:
    direction, *others = frames.fitting_directions(diagram)
    drawn = [link for link in diagram.links if diagram.is_drawn(link)]
    if diagram.format is Format.JSON:
        return diagram.flow
    if diagram.places() and not any(link.directed for link in drawn):
        diagram.notes.append(
            f"no drawn edge has a direction, so the flow is taken as {direction} (--direction)"
        )
    elif others and drawn:
        diagram.notes.append(f"the drawing flows {direction}; {others[0]} fits as well (--direction)")
    elif direction != "up" and drawn:
        diagram.notes.append(f"the drawing flows {direction}")
    return direction


def _orient(diagram: Diagram, places: dict[str, Point], direction: str) -> None:
    oriented = []
    for number, link in enumerate(diagram.links):
        if link.directed:
            continue
        tail, head = places.get(link.tail), places.get(link.head)
        if not (tail and head):
            tail, head = link.sketch or (diagram.vertices[link.tail].place, diagram.vertices[link.head].place)
            tail, head = (end and frames.upward(end, direction) for end in (tail, head))
            if not (tail and head and (frames.rises(tail, head) or frames.rises(head, tail))):
                raise InputError(
                    f"edge {link} is undirected, and its ends have no heights to direct it by; "
                    "make the graph directed"
                    + (' with "directed 1"' if link.style.format is Format.GML else "")
                )
        oriented.append(link)
        diagram.links[number] = replace(link.reversed() if frames.rises(head, tail) else link, directed=True)
    diagram.note("undirected edges were directed along the flow", oriented)


def _free_repeats(diagram: Diagram) -> None:
    """An edge that lies exactly on an earlier one has no route of its own yet."""
    seen, repeats = set(), []
    for number, link in enumerate(diagram.links):
        if diagram.format is not Format.JSON and diagram.is_drawn(link):
            if (link.tail, link.head, link.route) in seen:
                diagram.links[number] = replace(link, marked=True)
                repeats.append(link)
            seen.add((link.tail, link.head, link.route))
    diagram.note("edges that lie exactly on an earlier one count as missing, to be drawn beside it", repeats)


def _trace(diagram: Diagram, places: dict[str, Point], direction: str) -> Instance:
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
                message = str(error).removesuffix(str(error.place)) + _quoted(diagram, error.place, direction)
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
    stretch = f"from {_quoted(diagram, start, direction)} to {_quoted(diagram, end, direction)}"
    if edge.tail == edge.head:
        what = f"is a loop at {_quoted(diagram, drawing.vertices[edge.tail], direction)}"
    else:
        what = f"runs {'against' if frames.rises(end, start) else 'at right angles to'} the flow {stretch}"
    others = [drawing.edges[other] for other in setbacks][1:]
    more = f"; {some(others)} cannot follow it either" if others else ""
    _refuse(f"{_FAULT}: edge {edge} {what}{more}", drawing, tuple(setbacks), start, direction)


def _refuse(message: str, drawing: Drawing, edges: tuple[int, ...], place: Point, direction: str) -> NoReturn:
    raise frames.FramedDrawingError(
        f"{message} (flow: {direction})", drawing, edges, place, direction
    ) from None


def _quoted(diagram: Diagram, point: Point, direction: str) -> str:
    """A point of our frame as the user's file has it."""
    point = frames.on_page(point, direction)
    text = str(frames.mirrored(point) if diagram.y_down else point)
    return re.sub(r"(?:(\.\d*[1-9])0+|\.0+)(?=[,)])", lambda found: found[1] or "", text)
