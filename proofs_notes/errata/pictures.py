"""Draws the pictures of the errata from scenes.jsonl: ``python -m proofs_notes.errata.pictures``.

A scene is one line. tests/test_errata.py checks that each shows what the notes say of it.

==========  ==========================================================================================
name        The picture is NAME.svg.
instance    The stem of an instance in this folder, if it is not the name.
vertices    The places of missing vertices. A curve that ends on the gate ends at a vertex in brackets.
edges       The curves, as in a certificate. Those with ``"red": true`` are the ones at fault.
region      ``from`` a drawn vertex, or a point of the edge ``on``, a gate runs ``to`` the left or the
            right. The region on one ``side`` of it is shaded, and with ``outline`` its outer boundary.
slit        A point under the lowest vertex, to which a dashed line is drawn.
==========  ==========================================================================================
"""

import json
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

from upe_ref import load
from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, Edge, Json
from upe_ref.model.numbers import Point, parse_point
from upe_ref.paper.s4_strips import all_faces
from upe_ref.paper.s5_regions import Region, StripTree
from upe_ref.render.picture import Picture

FOLDER = Path(__file__).parent
_YELLOW, _ORANGE = "#fdf0c4", "#c98a00"


class Scene:
    def __init__(self, data: Json) -> None:
        self.data, self.name = data, str(data["name"])
        self.instance = load(FOLDER / f"{data.get('instance', self.name)}.json")
        self.places = {name: parse_point(point) for name, point in data["vertices"].items()}
        self.curves = tuple(
            Edge(edge["from"], edge["to"], tuple(map(parse_point, edge.get("bends", ()))))
            for edge in data["edges"]
        )
        drawn = self.instance.drawn
        self.drawing = Drawing({**drawn.vertices, **self.places}, drawn.edges + self.curves)

    @cached_property
    def region(self) -> Region:
        """A gate that starts on an edge starts at a new vertex "-", as after streamlining."""
        wanted, instance = self.data["region"], self.instance
        start = wanted["from"]
        if "on" in wanted:
            wall, drawn = Edge(*wanted["on"]), instance.drawn
            edges = (*(e for e in drawn.edges if e != wall), Edge(wall.tail, "-"), Edge("-", wall.head))
            divided = Drawing({**drawn.vertices, "-": parse_point(start)}, edges)
            instance, start = Instance(divided, instance.missing_vertices, instance.missing_edges), "-"
        (region,) = (
            region
            for face in all_faces(instance)[1:]
            if face.adjacent <= face.boundary
            for region in StripTree(face).regions
            if region.walk[0] == start
            and region.is_below == (wanted["side"] == "below")
            and _is_left(*region.gate_ends) == (wanted["to"] == "right")
        )
        return region

    def svg(self) -> str:
        first = len(self.instance.drawn.edges)
        red = [first + at for at, edge in enumerate(self.data["edges"]) if edge.get("red")]
        slit = parse_point(self.data["slit"]) if "slit" in self.data else None
        picture = Picture(self.drawing, self.instance, marked_edges=red, hints=self.data.get("dashed", ()))

        def path(points: Iterable[Point]) -> str:
            return "M" + "L".join("{:.1f} {:.1f}".format(*picture.screen(point)) for point in points)

        under = ""
        if "region" in self.data:
            region = self.region
            shape = "".join(path(corners) + "Z" for corners in trapezoids(region))
            under += f'<path d="{shape}" fill="{_YELLOW}"/>'
            if self.data["region"].get("outline"):
                points = [region.face.instance.drawn.vertices[vertex] for vertex in region.external]
                line = path([*points, region.gate_ends[1]])
                under += f'<path d="{line}" fill="none" stroke="#f3c45a" stroke-width="7"/>'
            under += f'<path d="{path(region.gate_ends)}" stroke="{_ORANGE}" stroke-width="2"/>'
        if slit:
            lowest = self.instance.skeleton.points[self.instance.skeleton.order[0]]
            dashed = f'stroke="{_ORANGE}" stroke-width="2" stroke-dasharray="6 4"'
            under += f'<path d="{path((lowest, slit))}" {dashed}/>'
        return picture.svg(under=under)


def scenes() -> dict[str, Scene]:
    lines = (FOLDER / "scenes.jsonl").read_text().splitlines()
    return {scene.name: scene for scene in (Scene(json.loads(line)) for line in lines)}


def trapezoids(region: Region) -> list[list[Point]]:
    """Each strip's corners, counterclockwise from the lower left."""
    face, skeleton, found = region.face, region.face.instance.skeleton, []
    for strip in (strip for strip in face.strips if strip in region.strips):
        low, high = (skeleton.points[skeleton.order[at]] for at in (strip.bottom_level, strip.top_level))
        left, right = strip.left_wall, strip.right_wall
        found.append([face.crossing(*at) for at in ((left, low), (right, low), (right, high), (left, high))])
    return found


def _is_left(first: Point, second: Point) -> bool:
    return first.x * second.w < second.x * first.w


if __name__ == "__main__":
    for name, scene in scenes().items():
        (FOLDER / f"{name}.svg").write_text(scene.svg())
