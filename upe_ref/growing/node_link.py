"""The grown drawing as node-link JSON or as GEG, with the attributes that its vertices and edges had."""

import json
from collections.abc import Sequence
from typing import Any

from upe_ref.formats.diagram.frames import mirrored, on_page
from upe_ref.formats.diagram.parts import Format, Link, Vertex
from upe_ref.geometry.shapes import XY
from upe_ref.growing.task import Task
from upe_ref.layout.problem import Placement
from upe_ref.model.drawing import Drawing, Edge, Json
from upe_ref.model.numbers import Numeral, Point


def as_node_link(task: Task, placement: Placement, drawing: Drawing) -> str:
    geg, vertices = task.diagram.format is Format.GEG, task.diagram.vertices
    ids = {name: v.style.native for name, v in vertices.items() if isinstance(v.style.native, int | list)}
    if len(ids) >= len(task.old_vertices) > 0:
        ids |= {
            name: int(name) for name in task.new_vertices if name.isdecimal() and name == str(int(name[:18]))
        }

    def place(point: Point) -> list[float]:
        x, y, w = mirrored(on_page(point, task.direction)) if geg else on_page(point, task.direction)
        return [part / w if part % w else part // w for part in (x, y)]

    def route(edge: Edge, curve: Sequence[XY]) -> Json:
        if not geg:
            return (
                {"bends": [dict(zip("xy", place(bend), strict=True)) for bend in edge.bends]}
                if edge.bends
                else {}
            )
        spots = [task.page(point).conjugate() for point in curve]
        pairs = [[round(s.real, 9), round(s.imag, 9)] for s in spots] or [*map(place, drawing.polyline(edge))]
        first, *rest = (f"{x},{y}" for x, y in pairs)
        return {"path": f"M{first} {'C' if curve else 'L'}{' '.join(rest)}"}

    nodes = [
        {"id": ids.get(name, name)}
        | _attributes(vertices[name])
        | ({"position": place(point)} if geg else dict(zip("xy", place(point), strict=True)))
        for name, point in drawing.vertices.items()
    ]
    move = placement.spread or (lambda point: point)
    curves = [[move(task.ours(point)) for point in link.route.curve] for link in task.old_links]
    curves += [[] for _ in task.new_links]
    edges = [
        {"source": ids.get(link.tail, link.tail), "target": ids.get(link.head, link.head)}
        | _attributes(link)
        | route(edge, curve)
        for link, edge, curve in zip((*task.old_links, *task.new_links), drawing.edges, curves, strict=True)
    ]
    parallel = len({edge[:2] for edge in drawing.edges}) < len(edges)
    header = {"graph": {"directed": True}} if geg else {"directed": True, "multigraph": parallel, "graph": {}}
    return json.dumps(header | {"nodes": nodes, "edges": edges}, indent=1, default=str) + "\n"


def _attributes(item: Vertex | Link) -> Json:
    values = {str(key): _plain(value) for key, value in item.style.attributes.items() if key != "pos"}
    return values if item.label in (None, values.get("name")) else values | {"label": item.label}


def _plain(value: Any) -> Any:
    """The reader keeps decimals as text."""
    if isinstance(value, dict):
        return {str(key): _plain(part) for key, part in value.items()}
    if isinstance(value, list):
        return [*map(_plain, value)]
    return float(value) if isinstance(value, Numeral) else value
