"""From a diagram to an exact instance, or to an error in the terms of the user's file.

``make_exact`` has the steps in order. Each of them leaves a note if it assumes or alters anything, so that
the user can tell which exact instance the verdict is about.
"""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from math import ceil
from statistics import median_low
from typing import TypeVar

from upe_ref.diagram.flow import direct_edges, guess_flow
from upe_ref.diagram.frames import check_direction, mirrored, on_page, upward
from upe_ref.diagram.matching import lay_over
from upe_ref.diagram.model import Diagram, DiagramEdge, Format
from upe_ref.diagram.polylines import CentreLine, EdgeFitter, FittedEdge, true_bends
from upe_ref.diagram.separation import separate_edges
from upe_ref.geometry.exact import rises
from upe_ref.model.drawing import Drawing, DrawingError, Edge
from upe_ref.model.errors import InputError, shown
from upe_ref.model.notes import Verbatim, some, warning
from upe_ref.model.numbers import Point, parse_number, sweep_keys

Snap = bool | float | str
"""This says whether to merge heights that differ by rounding, or gives the greatest difference to merge."""
_Instance = TypeVar("_Instance")
Validator = Callable[[Drawing, tuple[str, ...], tuple[Edge, ...]], _Instance]
"""This makes an instance of the drawing, the missing vertices and the missing edges, or raises DrawingError.
"""
_ROUNDING = 1000
"""Two heights may differ by rounding if they differ by at most a typical edge's rise divided by this."""

_FAULT = "the drawn part is not upward planar"


class FramedDrawingError(DrawingError):
    """A DrawingError that knows the direction in which to show its drawing."""

    def __init__(
        self, message: str, drawing: Drawing, edges: tuple[int, ...], place: Point, direction: str
    ) -> None:
        super().__init__(message, drawing, edges, place)
        self.direction = direction

    def __reduce__(self) -> tuple[type[DrawingError], tuple[object, ...]]:
        return FramedDrawingError, (str(self), self.drawing, self.edges, self.place, self.direction)


def make_exact(
    diagram: Diagram,
    bigger: Diagram | None,
    direction: str | None,
    snap: Snap,
    validate: Validator[_Instance],
) -> _Instance:
    """Return the instance that a diagram stands for, with whatever only the bigger graph has as missing.

    The diagram is changed to match. Afterwards it has its flow and all its notes, and its edges are directed
    and in the order of the instance's.
    """
    diagram.refuse_unread()
    diagram.notes.flush()
    diagram.drop_hidden_edges()
    if bigger:
        lay_over(diagram, bigger)
        diagram.drop_hidden_edges()
    diagram.drop_hidden_vertices()
    diagram.notes[:] = dict.fromkeys(diagram.notes)
    direction = direction or (diagram.flow if diagram.format is Format.JSON else guess_flow(diagram))
    diagram.flow = check_direction(direction)
    places = {name: upward(place, direction) for name, place in diagram.places().items()}
    if diagram.vertices and not places:
        diagram.notes.add("no vertex has a position, so the whole graph is missing")
    if len(places) > 2 and len(set(places.values())) == 1:
        raise InputError(
            f"all {len(places)} vertices are at {_quoted(diagram, next(iter(places.values())))}, so this is "
            "not a drawing; remove the positions to have it drawn, or give it as the bigger graph"
        )
    if snap is not False or not (diagram.format is Format.JSON or diagram.recorded):
        _settle_ties(diagram, places, snap)
    direct_edges(diagram, places, direction)
    diagram.notes.flush()
    _free_repeats(diagram)
    diagram.edges.sort(key=diagram.is_new)
    try:
        return _with_polylines(diagram, places, validate)
    except OverflowError:
        raise InputError("the coordinates are too large for a drawing with curves or ports") from None


def _free_repeats(diagram: Diagram) -> None:
    """Mark as missing each edge that lies exactly on an earlier one, since it has no route of its own."""
    seen, repeats = set(), []
    for number, edge in enumerate(diagram.edges):
        if diagram.format is not Format.JSON and diagram.is_drawn(edge):
            if (edge.tail, edge.head, edge.route) in seen:
                diagram.edges[number] = replace(edge, marked=True)
                repeats.append(edge)
            seen.add((edge.tail, edge.head, edge.route))
    diagram.notes.add_about(
        "edges that lie exactly on an earlier one count as missing, to be drawn beside it", repeats
    )


# Heights that differ only by rounding. Whether two vertices are level can decide the verdict, so they are
# made level only on request. Bends do not matter: moving one changes no verdict while the drawing stays
# valid.


def _settle_ties(diagram: Diagram, places: dict[str, Point], snap: Snap) -> None:
    """Merge the nearly equal heights among the places, which are in our frame, or else warn of them."""
    groups = _near_ties(diagram, places, None if isinstance(snap, bool) else _tolerance(snap))
    if snap is False:
        pairs = [Verbatim(f"{shown(group[0])} with {shown(group[-1])}") for group in groups]
        what = warning("heights differ by so little that it may be rounding (--snap merges them)")
        diagram.notes.add_about(what, pairs)
        return
    moved = []
    for group in groups:
        heights = Counter(Point.reduced(0, places[name].y, places[name].w) for name in group)
        _, y, w = min(heights, key=lambda height: (-heights[height], height.w))
        for name in group:
            place = Point.of((places[name].x, places[name].w), (y, w))
            if place != places[name]:
                places[name] = place
                moved.append(name)
    diagram.notes.add_about("snapped to the height of a vertex nearly level with it", moved)


def _tolerance(snap: float | str) -> Point:
    amount = parse_number(snap)
    if amount[0] < 0:
        raise InputError(f"the distance to snap within is {shown(snap)}, which is negative")
    return Point.of((0, 1), amount)


def _near_ties(diagram: Diagram, places: dict[str, Point], tolerance: Point | None) -> list[list[str]]:
    """Return the runs of vertices whose heights differ, but by at most the tolerance.

    The lowest run comes first.
    """
    *keys, (reach, _) = sweep_keys([*places.values(), tolerance or Point(0, 0)])
    height = {name: key[0] for name, key in zip(places, keys, strict=True)}
    if tolerance is None:
        if all(place.y % place.w == 0 for place in places.values()):
            return []
        spans = [abs(height[e.head] - height[e.tail]) for e in diagram.edges if diagram.is_drawn(e)]
        spacing = (max(height.values()) - min(height.values())) // len(height)
        reach = median_low(spans or [spacing]) // _ROUNDING
    groups: list[list[str]] = []
    for name in sorted(height, key=height.__getitem__):
        if groups and height[name] - height[groups[-1][0]] <= reach:
            groups[-1].append(name)
        else:
            groups.append([name])
    return [group for group in groups if height[group[0]] != height[group[-1]]]


# The drawn edges.


def _with_polylines(diagram: Diagram, places: dict[str, Point], validate: Validator[_Instance]) -> _Instance:
    """Fit a polyline to each drawn edge alone. Only if the result is not valid are edges moved apart."""
    edges = diagram.old_edges()
    missing_vertices = tuple(name for name in diagram.vertices if name not in places)
    missing_edges = tuple(Edge(edge.tail, edge.head) for edge in diagram.edges[len(edges) :])
    fitter = EdgeFitter(diagram, edges, places, diagram.flow)
    fits = [fitter.fit(edge) for edge in edges]
    lines = [fit.line for fit in fits]
    if setbacks := {number: fit.setback for number, fit in enumerate(fits) if fit.setback}:
        drawn = (Edge(e.tail, e.head, tuple(line[1:-1])) for e, line in zip(edges, lines, strict=True))
        raise _setback_error(diagram, Drawing(places, tuple(drawn)), setbacks)

    def validated(lines: list[CentreLine]) -> _Instance:
        return validate(
            Drawing(places, tuple(map(_exact_edge, edges, lines))), missing_vertices, missing_edges
        )

    shifts: dict[int, float] = {}
    try:
        try:
            instance = validated(lines)
        except DrawingError:
            if not any(fit.reach for fit in fits):
                raise
            lines, shifts = separate_edges(fits, fitter.landmarks, fitter.steps)
            instance = validated(lines)
    except DrawingError as error:
        raise _contact_error(diagram, error, fits) from None
    _note_fitting(diagram, edges, fits, fitter.tolerance)
    _note_separation(diagram, edges, shifts, fitter.graze)
    return instance


def _exact_edge(edge: DiagramEdge, line: CentreLine) -> Edge:
    approximate = edge.route.curve or any(edge.route.clipped)
    return Edge(edge.tail, edge.head, true_bends(line) if approximate else tuple(line[1:-1]))


def _note_fitting(
    diagram: Diagram, edges: list[DiagramEdge], fits: list[FittedEdge], tolerance: float
) -> None:
    pairs, note = list(zip(edges, fits, strict=True)), diagram.notes.add_about
    note(f"splines were flattened to within {tolerance:g}", [edge for edge in edges if edge.route.curve])
    note("ends were joined to the centres of vertices", [edge for edge in edges if any(edge.route.clipped)])
    note(
        "pieces that run level or swing back were tilted to follow the flow",
        [edge for edge, fit in pairs if fit.tilted],
    )
    note(
        warning("tilted past the height of another vertex, which can change the verdict"),
        [edge for edge, fit in pairs if fit.doubtful],
    )
    note(
        warning("splines pass the centre of a vertex too closely to tell on which side"),
        [edge for edge, fit in pairs if fit.close],
    )


def _note_separation(
    diagram: Diagram, edges: list[DiagramEdge], shifts: dict[int, float], graze: float
) -> None:
    slight = [edges[number] for number in sorted(shifts) if shifts[number] <= graze]
    diagram.notes.add_about(
        f"edges that touch or graze were set side by side, moving at most {graze:g}", slight
    )
    diagram.notes.add_about(
        warning(
            "splines that change places with no vertex between them were set side by side, "
            f"moving at most {ceil(max(shifts.values(), default=0))}"
        ),
        [edges[number] for number in sorted(shifts) if shifts[number] > graze],
    )


def _contact_error(diagram: Diagram, error: DrawingError, fits: list[FittedEdge]) -> FramedDrawingError:
    """Restate an error of the validation in the file's coordinates.

    The message also says if one of our repairs led to the error.
    """
    message = str(error).removesuffix(str(error.place)) + _quoted(diagram, error.place)
    if any(fits[number].hides(error.place) for number in error.edges):
        message += ", inside a vertex, where an end was joined to the centre"
    elif any(fits[number].tilted for number in error.edges):
        message += ", once tilted to follow the flow from centre to centre"
    message += f" (flow: {diagram.flow})"
    return FramedDrawingError(message, error.drawing, error.edges, error.place, diagram.flow)


def _setback_error(
    diagram: Diagram, drawing: Drawing, setbacks: dict[int, tuple[Point, Point]]
) -> FramedDrawingError:
    number, (start, end) = next(iter(setbacks.items()))
    edge = drawing.edges[number]
    stretch = f"from {_quoted(diagram, start)} to {_quoted(diagram, end)}"
    if edge.tail == edge.head:
        what = f"is a loop at {_quoted(diagram, drawing.vertices[edge.tail])}"
    else:
        what = f"runs {'against' if rises(end, start) else 'at right angles to'} the flow {stretch}"
    others = [drawing.edges[other] for other in setbacks][1:]
    more = f"; {some(others)} cannot follow it either" if others else ""
    message = f"{_FAULT}: edge {edge} {what}{more} (flow: {diagram.flow})"
    return FramedDrawingError(message, drawing, tuple(setbacks), start, diagram.flow)


def _quoted(diagram: Diagram, point: Point) -> str:
    """Write a point of our frame as the user's file has it."""
    point = on_page(point, diagram.flow)
    text = str(mirrored(point) if diagram.y_down else point)
    return re.sub(r"(?:(\.\d*[1-9])0+|\.0+)(?=[,)])", lambda found: found[1] or "", text)
