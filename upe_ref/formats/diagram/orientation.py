"""Directing undirected edges: by the heights of their ends, in the drawing or in the bigger graph."""

from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from upe_ref.formats.diagram.flow import advancing, best
from upe_ref.formats.diagram.frames import DIRECTIONS, rises, upward
from upe_ref.formats.diagram.parts import Diagram, Format, Link
from upe_ref.model.errors import InputError
from upe_ref.model.numbers import Point


def orient(diagram: Diagram, bigger: Diagram | None, places: dict[str, Point], direction: str) -> None:
    """The places are in our frame. With no heights, DOT's edges run as written, if the drawn ones do."""
    loose, as_written = [], bool(places)
    for number, link in enumerate(diagram.links):
        if link.directed:
            continue
        if link.tail not in places or link.head not in places:
            loose.append(number)
            continue
        backwards = rises(places[link.head], places[link.tail])
        as_written &= not (backwards and link.ranked and diagram.is_drawn(link))
        diagram.remark("undirected edges were directed along the flow", link)
        diagram.links[number] = replace(link.reversed() if backwards else link, directed=True)
    for number, link in enumerate(diagram.links):
        stops = [upward(stop, direction) for stop in link.route.stops] if link.either_way else []
        if stops and rises(stops[-1], stops[0]):
            diagram.links[number] = replace(link, route=link.route.reversed())
    sketched = _flow_of_sketch(diagram, bigger, direction) if loose else direction
    written = []
    for number in loose:
        link = diagram.links[number]
        own = diagram.vertices[link.tail].place, diagram.vertices[link.head].place
        tail, head = (
            end and upward(end, sketched if link.sketch else direction) for end in link.sketch or own
        )
        if tail and head and (rises(tail, head) or rises(head, tail)):
            diagram.remark(
                "warning: undirected edges were directed along the flow, by heights that are not kept", link
            )
            link = link.reversed() if rises(head, tail) else link
        elif link.ranked and as_written:
            written.append(link)
        else:
            raise _undirected(link, "its ends have no heights to direct it by")
        diagram.links[number] = replace(link, directed=True)
    if written:
        _check_ranks(diagram, written)
    diagram.note("warning: undirected edges run in the order written, as dot ranks them", written)


def _flow_of_sketch(diagram: Diagram, bigger: Diagram | None, direction: str) -> str:
    """The bigger graph may be laid out another way than the drawing. Edges of known direction tell."""
    stated = [bigger.flow] if bigger and bigger.flow_stated else []
    known = advancing(link.sketch for link in diagram.links if link.directed and link.sketch)
    return best((*stated, direction, *DIRECTIONS), known)[0]


def _check_ranks(diagram: Diagram, written: list[Link]) -> None:
    """dot would reverse some edge of a cycle, and the file does not say which."""
    order: TopologicalSorter[str] = TopologicalSorter()
    for link in diagram.links:
        order.add(link.head, link.tail)
    try:
        order.prepare()
    except CycleError as error:
        cycle = set(pairwise(error.args[1]))
        for link in written:
            if (link.tail, link.head) in cycle:
                raise _undirected(link, "in the order written it closes a cycle") from None


def _undirected(link: Link, why: str) -> InputError:
    how = ' with "directed 1"' if link.style.format is Format.GML else ""
    return InputError(f"edge {link} is undirected, and {why}; make the graph directed{how}")
