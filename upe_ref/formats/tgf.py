"""The Trivial Graph Format: lines ``id label``, a line ``#``, and lines ``tail head label``."""

import re

from upe_ref.formats.diagram.growth import name_by_labels
from upe_ref.formats.diagram.parts import Diagram, Format, Link, Vertex
from upe_ref.formats.rows import Row
from upe_ref.model.errors import InputError, shown

DIVIDER = re.compile(r"^[ \t]*+#[ \t]*+$", re.MULTILINE)


def sections(text: str) -> tuple[list[Row], list[Row]]:
    """The lines of the vertices and those of the edges. A label is one cell."""
    vertices, edges, divided = list[Row](), list[Row](), False
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line[:1] in ("#", ""):
            divided = divided or (line == "#" and bool(vertices))
        elif divided:
            edges.append(Row(number, line, line.split(maxsplit=2)))
        else:
            vertices.append(Row(number, line, line.split(maxsplit=1)))
    return vertices, edges


def read_tgf(text: str) -> Diagram:
    """yEd numbers the vertices anew on each save, so labels name them, as in GML."""
    diagram = Diagram(Format.TGF)
    vertices, edges = sections(text)
    if not DIVIDER.search(text):
        raise InputError("it has no line # between the vertices and the edges, as TGF does")
    for _, _, (name, *label) in vertices:
        diagram.add_vertex(Vertex(name, label="".join(label) or None))
    for line, whole, cells in edges:
        if len(cells) < 2:
            raise InputError(f"line {line} is not an edge of TGF: {shown(whole)}")
        diagram.add_link(Link(cells[0], cells[1], label="".join(cells[2:]) or None))
    name_by_labels(diagram)
    return diagram
