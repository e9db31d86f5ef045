"""An instance in our JSON as a diagram, so that it can grow, snap and be written like any other."""

from upe_ref.formats.diagram.frames import on_page
from upe_ref.formats.diagram.parts import Diagram, Format, Link, Route, Vertex
from upe_ref.model.instance import Instance


def own_diagram(instance: Instance, direction: str) -> Diagram:
    """The instance as it looks on a page where edges point in the given direction."""
    diagram = Diagram(Format.JSON, flow=direction)
    for name, point in instance.drawn.vertices.items():
        diagram.add_vertex(Vertex(name, on_page(point, direction)))
    for name in instance.missing_vertices:
        diagram.add_vertex(Vertex(name))
    for tail, head, bends in instance.drawn.edges:
        diagram.add_link(Link(tail, head, Route(tuple(on_page(bend, direction) for bend in bends))))
    for tail, head, _ in instance.missing_edges:
        diagram.add_link(Link(tail, head, marked=True))
    return diagram
