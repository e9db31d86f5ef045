"""Telling the user what a file of another format cannot hold."""

from upe_ref.diagram.model import Diagram, Format

_GRAPHICS = {Format.GRAPHML: "yEd's graphics", Format.GML: "GML's graphics"}


def note_lost_attributes(diagram: Diagram, kept: Format | None = None) -> None:
    """Name the attributes that a writer leaves out, which are all but those that came in the kept format."""
    styles = [vertex.style for vertex in diagram.vertices.values()] + [edge.style for edge in diagram.edges]
    lost = {str(name) for style in styles if style.format is not kept for name in style.attributes}
    lost |= {
        _GRAPHICS[s.format] for s in styles if s.format in _GRAPHICS and s.native and s.native.has_graphics
    }
    diagram.notes.add_about("attributes were left out", sorted(lost - {"pos", "missing", "label"}))
