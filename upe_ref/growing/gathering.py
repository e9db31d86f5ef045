"""From the old drawing, the bigger graph and the additions to a task. Nothing is repaired on the way."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from upe_ref.auditing.reading import read_diagram
from upe_ref.formats.decoding import decode
from upe_ref.formats.diagram import growth
from upe_ref.formats.diagram.frames import check_direction, on_page, rises, upward
from upe_ref.formats.diagram.parts import Diagram, Format, Link, Route
from upe_ref.formats.diagram.sizes import MAX_ITEMS, size_limit
from upe_ref.formats.dot_reader import read_dot
from upe_ref.formats.files import MAX_BYTES, FilePath, read_bytes
from upe_ref.formats.reading import Foreign, blaming, has_drawing_syntax, read_file
from upe_ref.growing.additions import Names, add, is_text
from upe_ref.growing.dot_preparing import prepared
from upe_ref.growing.statements import read_statements
from upe_ref.growing.task import Task, flow_of
from upe_ref.model.errors import InputError, shown
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import MAX_DIGITS

_FOR_SOLVE = re.compile(
    "despite dir=|are no obstacle|stop short|taken as straight|target, although|a group that an edge"
)
"""Notes of the readers on what only an instance cannot hold."""


@dataclass(frozen=True)
class Reader:
    direction: str | None = None
    max_digits: int = MAX_DIGITS
    max_bytes: int = MAX_BYTES
    max_items: int = MAX_ITEMS

    def diagram(self, source: Any, stated: str | None) -> Diagram:
        """From a path, an instance or a networkx graph. Our own JSON need not be upward or planar."""
        limits = self.max_digits, self.max_bytes, self.max_items
        name, content = "the drawing", source.to_json() if isinstance(source, Instance) else source
        if isinstance(source, str | os.PathLike):
            name, content = str(source), read_file(source, *limits, stated, blame=True)
        try:
            diagram = (
                content.diagram if isinstance(content, Foreign) else read_diagram(content, None, *limits)
            )
        except InputError as error:
            raise InputError(str(error).replace("the drawing", name, 1)) from None
        if diagram.format is Format.JSON:
            _turn(diagram, self.direction or "up")
        return diagram

    def addition(self, addition: FilePath, names: Names, ports: bool) -> Diagram:
        """Statements, typed or in a file, or a file of any format."""
        name, text = shown(addition), str(addition)
        if not is_text(addition):
            if not os.path.exists(addition):
                raise InputError(f"{name} is neither a file nor an edge such as 'a -> b'")
            name, text = str(addition), decode(read_bytes(addition, self.max_bytes))[0]
            if has_drawing_syntax(text) or not re.search("->|→| -- ", text):
                return self.diagram(addition, None)
        with blaming(name), size_limit(self.max_items):
            if re.fullmatch(r"(?is)\s*(?:strict\s+)?(?:di)?graph\b[^{\[>]*\{.*\}\s*", text):
                return read_dot(text, self.max_digits)
            return read_statements(text, names, ports, self.max_digits)


def gather(old: Diagram, bigger: Diagram | None, additions: Sequence[FilePath], reader: Reader) -> Task:
    diagram = prepared(old, reader.max_digits) if old.native else old
    direction = check_direction(reader.direction) if reader.direction else None
    if bigger:
        _lay_over(diagram, bigger)
    offers = [bigger] if bigger else []
    for addition in additions:
        names = Names(diagram)
        offers.append(reader.addition(addition, names, ports=diagram.format is Format.DOT))
        add(diagram, offers[-1], names)
    direction = direction or flow_of(diagram, bigger)
    diagram.links = [_along(diagram, link, direction) for link in diagram.links]
    diagram.close_remarks()
    diagram.notes = [note for note in diagram.notes if not _FOR_SOLVE.search(note)]
    diagram.notes += [f"warning: {refusal}" for refusal in diagram.unread[:3] if not diagram.native]
    return Task(diagram, direction, bigger, tuple(offers))


def _lay_over(diagram: Diagram, bigger: Diagram) -> None:
    """The bigger graph need not have the drawing's invisible edges."""
    diagram.links = [link for link in diagram.links if not link.hidden]
    bigger.close_remarks()
    try:
        growth.grow(diagram, bigger)
    except InputError as error:
        raise InputError(f"{error}; --add takes the new edges alone") from None


def _along(diagram: Diagram, link: Link, direction: str) -> Link:
    """An undirected edge runs with the flow if its ends have heights, and else as it is written."""
    if link.directed:
        return link
    tail, head = diagram.vertices[link.tail].place, diagram.vertices[link.head].place
    tail, head = (tail, head) if tail and head else link.sketch or (None, None)
    if tail and head and rises(upward(head, direction), upward(tail, direction)):
        link = link.reversed()
    stops = [upward(stop, direction) for stop in link.route.stops]
    backwards = link.either_way and stops and rises(stops[-1], stops[0])
    return replace(link, route=link.route.reversed()) if backwards else link


def _turn(diagram: Diagram, direction: str) -> None:
    """Our own coordinates, on a page where edges point in that direction."""
    diagram.flow = check_direction(direction)
    for name, vertex in diagram.vertices.items():
        diagram.vertices[name] = replace(vertex, place=vertex.place and on_page(vertex.place, direction))
    diagram.links = [
        replace(link, route=Route(tuple(on_page(stop, direction) for stop in link.route.stops)))
        for link in diagram.links
    ]
