"""A finished drawing as a networkx graph."""

from typing import Any

import networkx

from upe_ref.formats.diagram.frames import on_page
from upe_ref.formats.diagram.parts import Format, Link, Vertex
from upe_ref.formats.own import own_diagram
from upe_ref.model.drawing import Drawing
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point


def networkx_graph(instance: Instance, drawing: Drawing) -> Any:
    source = instance.source or own_diagram(instance, instance.direction)

    def place(point: Point) -> tuple[float, float]:
        x, y, w = on_page(point, instance.direction)
        return x / w, y / w

    simple = len({edge[:2] for edge in drawing.edges}) == len(drawing.edges)
    graph: Any = networkx.DiGraph() if simple else networkx.MultiDiGraph()
    nodes = {
        name: v.style.native if v.style.format is Format.NETWORKX else name
        for name, v in source.vertices.items()
    }
    for name, vertex in source.vertices.items():
        data = {"pos": place(drawing.vertices[name]), "new": name not in instance.drawn.vertices}
        graph.add_nodes_from([(nodes[name], _attributes(vertex) | data)])
    for number, (link, edge) in enumerate(zip(source.links, drawing.edges, strict=True)):
        data = {"bends": [place(bend) for bend in edge.bends], "new": number >= len(instance.drawn.edges)}
        graph.add_edges_from([(nodes[link.tail], nodes[link.head], _attributes(link) | data)])
    return graph


def _attributes(item: Vertex | Link) -> dict[Any, Any]:
    attributes = {
        name: value for name, value in item.style.attributes.items() if name not in ("pos", "missing")
    }
    return attributes if item.label is None else attributes | {"label": item.label}
