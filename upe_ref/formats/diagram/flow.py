"""Guessing the flow of a drawing. Each piece of evidence breaks the ties that those before it leave."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import pairwise

from upe_ref.formats.diagram.frames import DIRECTIONS, rises, upward
from upe_ref.formats.diagram.parts import Diagram, Format, Link
from upe_ref.model.numbers import Point

Score = Callable[[str], int]


def guess_flow(diagram: Diagram, bigger: Diagram | None) -> str:
    """The likeliest direction. It warns if the drawn edges allow another, which may change the verdict."""
    places = diagram.places()
    drawn = [link for link in diagram.links if diagram.is_drawn(link)]
    directed = [link for link in drawn if link.directed]
    ends = {id(link): (places[link.tail], places[link.head]) for link in drawn}
    stated = diagram.flow_stated or _is_ranked_by_dot(diagram, drawn)
    open_ways = best(dict.fromkeys((diagram.flow, *DIRECTIONS)), advancing(ends[id(e)] for e in directed))
    missing: Score = lambda way: -_obstructed(diagram, places, way)  # noqa: E731
    evidence: dict[str, Score] = {
        "rankdir": lambda way: stated and way == diagram.flow,
        "the bends": lambda way: -sum(_turns_back(link, *ends[id(link)], way) for link in directed),
        "the missing edges": missing,
        "the bigger graph's rankdir": lambda way: bool(bigger and bigger.flow_stated and way == bigger.flow),
        "the bigger graph's positions": advancing(e.sketch for e in diagram.links if e.directed and e.sketch),
        "the order in which edges are written": _as_written(drawn, places),
    }
    ways, reason = open_ways, "the format's habit"
    for name, score in evidence.items():
        if len(ways) > 1 and len(ways := best(ways, score)) == 1:
            reason = name
    direction, others = ways[0], [way for way in open_ways if way != ways[0]]
    is_open = len(places) > 1 and (len(drawn) < len(diagram.links) or len(places) < len(diagram.vertices))
    rival = best(others, missing)[0] if others else None
    doubt = rival and is_open and (reason != "rankdir" or missing(rival) > missing(direction))
    prefix, by = ("warning: ", f", going by {reason}") if doubt else ("", "")
    if places and not directed and (doubt or reason != "rankdir"):
        what = f"no drawn edge has a direction, so the flow is taken as {direction}{by}"
        diagram.notes.append(f"{prefix}{what} (--direction)")
    elif rival and directed:
        diagram.notes.append(f"{prefix}the drawing flows {direction}; {rival} fits as well (--direction)")
    elif direction != "up" and drawn:
        diagram.notes.append(f"the drawing flows {direction}")
    return direction


def best(ways: Iterable[str], score: Score) -> list[str]:
    scores = {way: score(way) for way in ways}
    return [way for way, points in scores.items() if points == max(scores.values())]


def advancing(pairs: Iterable[tuple[Point, Point]]) -> Score:
    """How many of the pairs advance in a direction."""
    listed = list(pairs)
    return lambda way: sum(rises(upward(tail, way), upward(head, way)) for tail, head in listed)


def _is_ranked_by_dot(diagram: Diagram, drawn: list[Link]) -> bool:
    """Graphviz's own layout, with splines or of a single rank, follows the default ``rankdir``."""
    level = len({Point.reduced(0, y, w) for _, y, w in diagram.places().values()}) == 1
    from_graphviz = bool(diagram.slack) and diagram.to_scale and diagram.format is not Format.GRAPHML
    return from_graphviz and (level or any(link.route.curve for link in drawn))


def _as_written(drawn: list[Link], places: dict[str, Point]) -> Score:
    """The order of undirected edges is evidence only if all of them agree."""
    pairs = [(places[e.tail], places[e.head]) for e in drawn if e.ranked and not e.directed]
    return lambda way: advancing(pairs)(way) == len(pairs)


def _turns_back(link: Link, tail: Point, head: Point, way: str) -> bool:
    """A port may lie behind the centre of its vertex."""
    (from_port, to_port), stops = link.route.clipped, link.route.stops
    line = [upward(point, way) for point in (*[tail] * (not from_port), *stops, *[head] * (not to_port))]
    return not link.either_way and any(rises(after, before) for before, after in pairwise(line))


def _obstructed(diagram: Diagram, places: dict[str, Point], way: str) -> int:
    """The missing edges that end a path of such from a placed vertex, at one that is no further on."""
    successors = defaultdict(list)
    waiting = dict.fromkeys(diagram.vertices, 0)
    for link in diagram.links:
        if link.directed and not diagram.is_drawn(link):
            successors[link.tail].append(link.head)
            waiting[link.head] += link.head not in places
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
