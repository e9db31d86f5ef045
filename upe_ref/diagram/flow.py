"""Which way a drawing flows on the page, and which way its undirected edges run.

Few files state their flow, so it is guessed. The directions in which the most drawn edges advance are the
candidates, and further kinds of evidence break the ties, each in its turn. The flow can change the verdict,
so a guess that is in doubt gets a warning.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import pairwise

from upe_ref.diagram.frames import DIRECTIONS, upward
from upe_ref.diagram.model import Diagram, DiagramEdge, Format
from upe_ref.geometry.exact import rises
from upe_ref.model.errors import InputError
from upe_ref.model.graphs import find_cycle
from upe_ref.model.notes import Note, Notes, Topic, warning
from upe_ref.model.numbers import Point

_Score = Callable[[str], int]
"""A score says how well a direction fits one kind of evidence."""

_RANKED = 3
"""A layout by dot flows as its ``rankdir`` says if at least one edge in this many advances that way."""


def guess_flow(diagram: Diagram) -> str:
    """Return the likeliest flow. Warn if the drawn edges allow another, which may change the verdict."""
    if diagram.recorded:
        return diagram.flow
    places, bigger = diagram.places(), diagram.bigger
    drawn = [edge for edge in diagram.edges if diagram.is_drawn(edge)]
    directed = [edge for edge in drawn if edge.directed]
    ends = {id(edge): (places[edge.tail], places[edge.head]) for edge in drawn}
    stated = diagram.flow_stated or _is_ranked_by_dot(diagram, drawn)
    open_ways = _best(dict.fromkeys((diagram.flow, *DIRECTIONS)), _advancing(ends[id(e)] for e in directed))

    def missing(way: str) -> int:
        return -_obstructed(diagram, places, way)

    evidence: dict[str, _Score] = {
        "rankdir": lambda way: stated and way == diagram.flow,
        "the bends": lambda way: -sum(_turns_back(edge, *ends[id(edge)], way) for edge in directed),
        "the missing edges": missing,
        "the bigger graph's rankdir": lambda way: bool(bigger and bigger.flow_stated and way == bigger.flow),
        "the bigger graph's positions": _advancing(
            e.sketch for e in diagram.edges if e.directed and e.sketch
        ),
        "the order in which edges are written": _as_written(drawn, places),
    }
    ways, reason = open_ways, "the format's habit"
    for name, score in evidence.items():
        if len(ways) > 1 and len(ways := _best(ways, score)) == 1:
            reason = name
    direction, others = ways[0], [way for way in open_ways if way != ways[0]]
    is_open = len(places) > 1 and (len(drawn) < len(diagram.edges) or len(places) < len(diagram.vertices))
    rival = _best(others, missing)[0] if others else None
    doubt = rival and is_open and (reason != "rankdir" or missing(rival) > missing(direction))
    by = f", going by {reason}" if doubt and diagram.format is not Format.IPE else ""
    if places and not directed and (doubt or reason != "rankdir"):
        what = f"no drawn edge has a direction, so the flow is taken as {direction}{by}"
        diagram.notes.add(Note(f"{what} (--direction)", bool(doubt)))
    elif rival and directed:
        what = f"the drawing flows {direction}; {rival} fits as well (--direction)"
        diagram.notes.add(Note(what, bool(doubt), Topic.FLOW))
    elif direction != "up" and drawn:
        diagram.notes.add(Note(f"the drawing flows {direction}", topic=Topic.FLOW))
    return direction


def visible_flow(diagram: Diagram) -> str:
    """Return the flow that a person would see in a drawing that need not be upward. This makes no notes.

    A layout by dot may have many edges that are level or run back. An edge whose only arrowhead is at its
    tail seems reversed, unless over two thirds of the edges are like that, which is then the drawing's habit.
    A flow chart whose edges run both down and to one side flows in the way that its format prefers.
    """
    places = diagram.places()
    pairs = [(places[edge.tail], places[edge.head]) for edge in diagram.edges if diagram.is_drawn(edge)]
    by_dot = diagram.format.is_graphviz and diagram.to_scale
    advancing, retreating = _advancing(pairs), _advancing(pair[::-1] for pair in pairs)
    is_stairs = not retreating(diagram.flow) and max(map(advancing, DIRECTIONS)) < len(pairs)
    suits_habit = (by_dot or is_stairs) and _RANKED * advancing(diagram.flow) >= len(pairs)
    if diagram.format is Format.JSON or suits_habit:
        return diagram.flow
    is_habit = 3 * sum(edge.arrow_at_tail for edge in diagram.edges) > 2 * len(pairs)
    seen = [edge.reversed() if edge.arrow_at_tail and not is_habit else edge for edge in diagram.edges]
    return guess_flow(replace(diagram, edges=seen, notes=Notes()))


def _best(ways: Iterable[str], score: _Score) -> list[str]:
    """Return the directions with the highest score."""
    scores = {way: score(way) for way in ways}
    return [way for way, points in scores.items() if points == max(scores.values())]


def _advancing(pairs: Iterable[tuple[Point, Point]]) -> _Score:
    """Return the score that counts how many of these pairs of points advance in a direction."""
    listed = list(pairs)
    return lambda way: sum(rises(upward(tail, way), upward(head, way)) for tail, head in listed)


def _is_ranked_by_dot(diagram: Diagram, drawn: list[DiagramEdge]) -> bool:
    """Tell whether Graphviz made the layout, which then follows the default ``rankdir``.

    The signs of that are splines, or a single rank.
    """
    level = len({Point.reduced(0, y, w) for _, y, w in diagram.places().values()}) == 1
    from_graphviz = bool(diagram.slack) and diagram.to_scale and diagram.format is not Format.GRAPHML
    return from_graphviz and (level or any(edge.route.curve for edge in drawn))


def _as_written(drawn: list[DiagramEdge], places: dict[str, Point]) -> _Score:
    """Return the score for the order in which undirected edges are written.

    It counts only if all of them agree.
    """
    pairs = [(places[e.tail], places[e.head]) for e in drawn if e.ranked and not e.directed]
    return lambda way: _advancing(pairs)(way) == len(pairs)


def _turns_back(edge: DiagramEdge, tail: Point, head: Point, way: str) -> bool:
    """Tell whether the visible part of an edge descends anywhere. A port may lie behind its centre."""
    (from_port, to_port), stops = edge.route.clipped, edge.route.stops
    line = [upward(point, way) for point in (*[tail] * (not from_port), *stops, *[head] * (not to_port))]
    return not edge.either_way and any(rises(after, before) for before, after in pairwise(line))


def _obstructed(diagram: Diagram, places: dict[str, Point], way: str) -> int:
    """Count the missing edges that end a missing path at a drawn vertex that is no higher than its start.

    One pass in topological order gives each missing vertex a floor, which is the highest drawn vertex from
    which a missing path leads to it.
    """
    successors = defaultdict(list)
    waiting = dict.fromkeys(diagram.vertices, 0)
    for edge in diagram.edges:
        if edge.directed and not diagram.is_drawn(edge):
            successors[edge.tail].append(edge.head)
            waiting[edge.head] += edge.head not in places
    floor = {name: upward(place, way) for name, place in places.items()}
    ready, count = [name for name, number in waiting.items() if not number], 0
    for tail in ready:
        for head in successors[tail]:
            if head in places:
                count += tail in floor and not rises(floor[tail], floor[head])
                continue
            if tail in floor and (head not in floor or rises(floor[head], floor[tail])):
                floor[head] = floor[tail]
            waiting[head] -= 1
            if not waiting[head]:
                ready.append(head)
    return count


# Undirected edges.


def along_flow(diagram: Diagram, edge: DiagramEdge, direction: str) -> DiagramEdge:
    """Return an undirected edge so that it does not descend, as far as the places of its ends tell."""
    tail, head = diagram.vertices[edge.tail].place, diagram.vertices[edge.head].place
    tail, head = (tail, head) if tail and head else edge.sketch or (None, None)
    descends = tail and head and rises(upward(head, direction), upward(tail, direction))
    return with_rising_bends(edge.reversed() if descends else edge, direction)


def with_rising_bends(edge: DiagramEdge, direction: str) -> DiagramEdge:
    """Return the edge with its bends from the lowest, if its source may have listed them from either end."""
    stops = edge.route.stops if edge.either_way else ()
    if stops and rises(upward(stops[-1], direction), upward(stops[0], direction)):
        return replace(edge, route=edge.route.reversed())
    return edge


def direct_edges(diagram: Diagram, places: dict[str, Point], direction: str) -> None:
    """Give every undirected edge a direction, or refuse the diagram. The places are in our frame.

    An edge runs from its lower end, by the drawing or else by the bigger graph. With no heights at all, an
    edge of DOT runs as it is written, provided that the drawn edges do so too.
    """
    loose, as_written = [], bool(places)
    for number, edge in enumerate(diagram.edges):
        if edge.directed:
            continue
        if edge.tail not in places or edge.head not in places:
            loose.append(number)
            continue
        backwards = rises(places[edge.head], places[edge.tail])
        as_written &= not (backwards and edge.ranked and diagram.is_drawn(edge))
        diagram.notes.collect("undirected edges were directed along the flow", edge)
        diagram.edges[number] = replace(edge.reversed() if backwards else edge, directed=True)
    diagram.edges = [with_rising_bends(edge, direction) for edge in diagram.edges]
    sketched = _flow_of_sketch(diagram, direction) if loose else direction
    written = []
    for number in loose:
        edge = diagram.edges[number]
        own = diagram.vertices[edge.tail].place, diagram.vertices[edge.head].place
        tail, head = (
            end and upward(end, sketched if edge.sketch else direction) for end in edge.sketch or own
        )
        if tail and head and (rises(tail, head) or rises(head, tail)):
            diagram.notes.collect(
                warning("undirected edges were directed along the flow, by heights that are not kept"), edge
            )
            edge = edge.reversed() if rises(head, tail) else edge
        elif edge.ranked and as_written:
            written.append(edge)
        else:
            raise _undirected(edge, "its ends have no heights to direct it by")
        diagram.edges[number] = replace(edge, directed=True)
    if written:
        _check_ranks(diagram, written)
    diagram.notes.add_about(warning("undirected edges run in the order written, as dot ranks them"), written)


def _flow_of_sketch(diagram: Diagram, direction: str) -> str:
    """Return the flow of the bigger graph's own layout, as the edges of known direction show it."""
    stated = [diagram.bigger.flow] if diagram.bigger and diagram.bigger.flow_stated else []
    known = _advancing(edge.sketch for edge in diagram.edges if edge.directed and edge.sketch)
    return _best((*stated, direction, *DIRECTIONS), known)[0]


def _check_ranks(diagram: Diagram, written: list[DiagramEdge]) -> None:
    """Refuse a cycle among edges that run as written.

    Graphviz would reverse one of them, and the file does not say which.
    """
    cycle = set(pairwise(find_cycle((edge.tail, edge.head) for edge in diagram.edges) or ()))
    for edge in written:
        if (edge.tail, edge.head) in cycle:
            raise _undirected(edge, "in the order written it closes a cycle")


def _undirected(edge: DiagramEdge, why: str) -> InputError:
    if edge.style.format is Format.IPE:
        return InputError(f"edge {edge} has no arrowhead, and its ends are level; give it an arrowhead")
    how = ' with "directed 1"' if edge.style.format is Format.GML else ""
    return InputError(f"edge {edge} is undirected, and {why}; make the graph directed{how}")
