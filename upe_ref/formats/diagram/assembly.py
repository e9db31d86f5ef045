"""The steps from a diagram to an instance, each of which leaves a note if it assumes or alters anything."""

from dataclasses import replace

from upe_ref.formats.diagram import frames
from upe_ref.formats.diagram.growth import grow
from upe_ref.formats.diagram.heights import Snap, settle_ties
from upe_ref.formats.diagram.parts import Diagram, Format
from upe_ref.formats.diagram.tracing import quoted, trace
from upe_ref.model.errors import InputError
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point


def from_diagram(diagram: Diagram, bigger: Diagram | None, direction: str | None, snap: Snap) -> Instance:
    """The instance that a diagram stands for.

    The diagram is used up. It becomes the instance's source, with its notes complete and with its links
    directed and in the instance's order.
    """
    if diagram.unread:
        raise InputError(diagram.unread[0])
    diagram.close_remarks()
    diagram.note("invisible edges were left out", [link for link in diagram.links if link.hidden])
    diagram.links = [link for link in diagram.links if not link.hidden]
    if bigger:
        bigger.close_remarks()
        grow(diagram, bigger)
    direction = frames.check_direction(direction) if direction else _detect(diagram)
    places = {name: frames.upward(place, direction) for name, place in diagram.places().items()}
    if diagram.vertices and not places:
        diagram.notes.append("no vertex has a position, so the whole graph is missing")
    if len(places) > 2 and len(set(places.values())) == 1:
        where = quoted(diagram, next(iter(places.values())), direction)
        raise InputError(
            f"all {len(places)} vertices are at {where}, so this is not a drawing; "
            "remove the positions to have it drawn, or give it as the bigger graph"
        )
    if snap is not False or diagram.format is not Format.JSON:
        settle_ties(diagram, places, snap)
    _orient(diagram, places, direction)
    diagram.close_remarks()
    _free_repeats(diagram)
    diagram.links.sort(key=lambda link: not diagram.is_drawn(link))
    try:
        instance = trace(diagram, places, direction)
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
            if link.ranked and not (tail and head):
                diagram.links[number] = replace(link, directed=True)
                diagram.remark("warning: undirected edges run in the order written, as dot ranks them", link)
                continue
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
