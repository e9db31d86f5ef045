"""The grown drawing in DOT: the source as Graphviz prints it, and the new parts at its end."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from upe_ref.formats.cgraph import Edits, reprint
from upe_ref.formats.dot_opening import loosened
from upe_ref.formats.dot_text import escaped, listed, quoted, spellings
from upe_ref.formats.printout import NEW_COLOUR
from upe_ref.geometry.shapes import Box
from upe_ref.growing.dot_clusters import Frame
from upe_ref.growing.dot_following import Follower
from upe_ref.growing.dot_looks import Values
from upe_ref.growing.dot_rendering import DROPPED, dropped
from upe_ref.growing.dot_splines import arrow_lengths, number_pair, spline
from upe_ref.layout.problem import EdgePath, Placement

if TYPE_CHECKING:
    from upe_ref.growing.dot_canvas import DotCanvas

COLOUR = "#{:02x}{:02x}{:02x}".format(*NEW_COLOUR)


def write(canvas: "DotCanvas", placement: Placement, colour: bool) -> str:
    task, graph, follower = canvas.task, canvas.graph, Follower(canvas, placement)
    names = spellings(task.diagram.vertices)
    centres = {name: task.page(centre) for name, centre in placement.centres.items()}
    boxes = {
        name: Frame(*task.corners(Box(*placement.centres[name], vertex.width, vertex.height)))
        for name, vertex in canvas.site.new_vertices.items()
    }
    statements = [
        quoted(names[name]) + listed(_vertex(canvas, name, names[name], centres[name], colour))
        for name in boxes
    ]
    for link, values, route in zip(task.new_links, canvas.edges, placement.routes, strict=True):
        ends = (" -> " if graph.directed else " -- ").join(
            quoted(names[end]) for end in (link.tail, link.head)
        )
        values = values | _geometry(canvas, values, route) | _coloured(values, colour)
        statements.append(ends + listed(_differing(values, [graph.edge_defaults])))
    frames, fresh = follower.frames(boxes), canvas.clusters.statements(boxes, names)
    reach = [
        corner for frame in (*boxes.values(), *frames.values(), *dict(fresh).values()) for corner in frame
    ]
    for edge, route in zip(canvas.site.new_edges, placement.routes, strict=True):
        reach += map(task.page, route.points)
        reach += task.corners(Box(*route.label, *edge.label)) if edge.label and route.label else ()
    changes = follower.items() | follower.clusters(frames) | {("graph", 0): follower.graph(reach)}
    cut = {link.index for link in task.new_links if link.index is not None}
    joins = [(at, names[name]) for at, new in enumerate(canvas.clusters.joining) for name in sorted(new)]
    edits = Edits({*graph.nodes, *names.values()}, cut, dropped(), changes, joins)
    added = [(link.tail, link.head) for link in task.new_links]
    text = loosened(reprint(task.diagram.document, edits)[1], graph, cut, added, task.diagram.notes)
    task.diagram.note(
        "left out, as neato -n2 would alter the drawing", sorted(DROPPED & graph.attributes.keys())
    )
    return text + "".join(f"\t{statement};\n" for statement in (*statements, *dict(fresh))) + "}\n"


def _vertex(canvas: "DotCanvas", name: str, spelled: str, centre: complex, colour: bool) -> dict[str, str]:
    values = canvas.vertices[name] | canvas.figures[name].size | {"pos": number_pair(centre)}
    values = {"label": r"\N" if name == spelled else escaped(name)} | values | _coloured(values, colour)
    cluster = canvas.clusters.innermost(name)
    scopes = [
        canvas.graph.nodes.get(name, canvas.graph.node_defaults),
        *([cluster.node_defaults] if cluster else []),
    ]
    return _differing(values, [{"label": r"\N", **scope} for scope in scopes])


def _geometry(canvas: "DotCanvas", values: Values, route: EdgePath) -> dict[str, str]:
    curve = [canvas.task.page(point) for point in route.curve]
    found = {"pos": spline(curve, arrow_lengths(values, canvas.graph.directed))}
    if route.label:
        found["lp" if values.get("label") else "xlp"] = number_pair(canvas.task.page(route.label))
    return found


def _coloured(values: Values, colour: bool) -> dict[str, str]:
    """A filled vertex keeps its filling, and the text on it."""
    if not colour:
        return {}
    if "filled" not in values.get("style", ""):
        return {"color": COLOUR, "fontcolor": COLOUR}
    filling = values.get("fillcolor") or values.get("color") or "lightgrey"
    return {"color": COLOUR, "fillcolor": filling, "penwidth": values.get("penwidth", "2")}


def _differing(values: Values, scopes: Iterable[Values]) -> dict[str, str]:
    """What has to be written for an item to have these values and no others, whichever defaults it gets."""
    return {
        key: values.get(key, "")
        for scope in scopes
        for key in (*values, *scope)
        if values.get(key, "") != scope.get(key, "") and key[:1] != "_"
    }
