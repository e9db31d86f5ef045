"""Finding places and routes for the new parts of a site."""

from upe_ref.layout.site import XY, NewRoute, Placement, Site, Start


def place(
    site: Site, start: Start | None = None, *, make_room: bool = False, timeout: float | None = None
) -> Placement:
    """A first rough placement: new vertices in a row beside the drawing, and straight edges."""
    centres: dict[str, XY] = {name: (box.x, box.y) for name, box in site.boxes.items()}
    right = max((box.x + box.width / 2 for box in site.boxes.values()), default=0.0)
    for name, vertex in site.new_vertices.items():
        centres[name] = (right + 20 + vertex.width / 2, 0.0)
        right += 20 + vertex.width
    ends = [(centres[edge.tail], centres[edge.head]) for edge in site.new_edges]
    routes = [NewRoute([a, b], [a, a, b, b]) for a, b in ends]
    return Placement({name: centres[name] for name in site.new_vertices}, routes)
