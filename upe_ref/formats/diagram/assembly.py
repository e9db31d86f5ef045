"""The steps from a diagram to an instance, each of which leaves a note if it assumes or alters anything."""

from dataclasses import replace

from upe_ref.formats.diagram import frames
from upe_ref.formats.diagram.flow import guess_flow
from upe_ref.formats.diagram.growth import grow
from upe_ref.formats.diagram.heights import Snap, settle_ties
from upe_ref.formats.diagram.orientation import orient
from upe_ref.formats.diagram.parts import Diagram, Format
from upe_ref.formats.diagram.tracing import quoted, trace
from upe_ref.model.errors import InputError
from upe_ref.model.instance import Instance


def from_diagram(diagram: Diagram, bigger: Diagram | None, direction: str | None, snap: Snap) -> Instance:
    """The instance that a diagram stands for.

    The diagram is used up. It becomes the instance's source, with its notes complete and with its links
    directed and in the instance's order.
    """
    if diagram.unread:
        raise InputError(diagram.unread[0])
    diagram.close_remarks()
    if bigger:
        _leave_out_hidden(diagram, vertices=False)
        bigger.close_remarks()
        grow(diagram, bigger)
    _leave_out_hidden(diagram, vertices=True)
    diagram.notes = list(dict.fromkeys(diagram.notes))
    if not direction:
        direction = diagram.flow if diagram.format is Format.JSON else guess_flow(diagram, bigger)
    frames.check_direction(direction)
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
    orient(diagram, bigger, places, direction)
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


def _leave_out_hidden(diagram: Diagram, vertices: bool) -> None:
    """What cannot be seen only steers a layout. An invisible vertex stays if a visible edge ends at it."""
    diagram.note("invisible edges were left out", [link for link in diagram.links if link.hidden])
    diagram.links = [link for link in diagram.links if not link.hidden]
    if vertices:
        ends = {end for link in diagram.links for end in (link.tail, link.head)}
        gone = [name for name, vertex in diagram.vertices.items() if vertex.hidden and name not in ends]
        diagram.note("invisible vertices with no visible edge were left out", gone)
        for name in gone:
            del diagram.vertices[name]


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
