"""The missing vertices and edges of an extension, as movable things in a scene."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from upe_ref.layout.chart import Chart
from upe_ref.layout.routing import add_polyline
from upe_ref.layout.scene import Scene
from upe_ref.layout.spots import Line, Polyline, Ruler, Spot
from upe_ref.model.drawing import Drawing
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point
from upe_ref.witness.box import landmarks


class Cluster(NamedTuple):
    """Some missing vertices, and some missing edges among which are all of theirs."""

    vertices: list[Spot]
    polylines: list[Polyline]

    def spots(self) -> list[Spot]:
        return self.vertices + _bends(self.polylines)


class Snapshot:
    """Where a part is now."""

    def __init__(self, part: Cluster) -> None:
        self._places = [(spot, spot.place) for spot in part.spots()]
        self._polylines = [(polyline, list(polyline)) for polyline in part.polylines]

    def restore(self) -> None:
        """The part must be lifted."""
        for spot, place in self._places:
            spot.move(place)
        for polyline, former in self._polylines:
            polyline[:] = former


class Movables:
    def __init__(self, instance: Instance, drawing: Drawing) -> None:
        self._instance = instance
        chart = Chart(landmarks(instance.skeleton))

        def spot(point: Point, is_vertex: bool) -> Spot:
            return Spot(*chart.flat(point), 0.0, point, is_vertex)

        named = {name: spot(point, True) for name, point in drawing.vertices.items()}
        leaving, entering = (Counter(edge[end] for edge in drawing.edges) for end in (0, 1))
        for name, vertex in named.items():
            vertex.is_joint = leaving[name] == entering[name] == 1
        polylines = [
            [named[e.tail], *(spot(b, False) for b in e.bends), named[e.head]] for e in drawing.edges
        ]
        drawn, self.polylines = polylines[: len(instance.drawn.edges)], polylines[len(instance.drawn.edges) :]
        self.vertices = [named[name] for name in instance.missing_vertices]
        self.polylines_at: dict[Spot, list[Polyline]] = {vertex: [] for vertex in self.vertices}
        for polyline in self.polylines:
            for end in (polyline[0], polyline[-1]):
                if end in self.polylines_at:
                    self.polylines_at[end].append(polyline)

        fixed = [named[name] for name in instance.drawn.vertices]
        ruler = Ruler(fixed, drawn, len(named))
        self.scene = Scene(chart, ruler, fixed + _bends(drawn), _lines(drawn))
        self.whole = Cluster(self.vertices, self.polylines)
        self.put_back(self.whole)
        for each in self.scene.spots:
            each.unit = ruler.unit_at(each.x, each.y)

    def part(self, vertices: list[Spot], polylines: list[Polyline]) -> Cluster:
        """The part that has these edges and those of the vertices."""
        polylines = [polyline for vertex in vertices for polyline in self.polylines_at[vertex]] + polylines
        return Cluster(vertices, list({id(polyline): polyline for polyline in polylines}.values()))

    def lift(self, part: Cluster) -> None:
        pairs = {pair for polyline in part.polylines for pair in pairwise(polyline)}
        self.scene.lift(part.spots(), lambda line: (line.tail, line.head) in pairs)

    def put_back(self, part: Cluster) -> None:
        self.scene.spots += part.spots()
        self.scene.lines += _lines(part.polylines)

    def price(self, part: Cluster) -> float:
        """What a lifted part would add."""
        scene, mark = self.scene, self.scene.mark()
        price = sum(map(scene.add_spot, part.vertices)) + sum(add_polyline(scene, c) for c in part.polylines)
        scene.rewind(mark)
        return price

    def groups(self) -> list[list[Spot]]:
        """The components of the graph on the missing vertices."""
        unseen = dict.fromkeys(self.vertices)
        groups = []
        while unseen:
            group = [unseen.popitem()[0]]
            for vertex in group:
                for polyline in self.polylines_at[vertex]:
                    for end in (polyline[0], polyline[-1]):
                        if end in unseen:
                            del unseen[end]
                            group.append(end)
            groups.append(group)
        return groups

    def drawing(self) -> Drawing:
        instance, exact = self._instance, self.scene.exact
        vertices = dict(zip(instance.missing_vertices, map(exact, self.vertices), strict=True))
        edges = (
            edge._replace(bends=tuple(map(exact, polyline[1:-1])))
            for edge, polyline in zip(instance.missing_edges, self.polylines, strict=True)
        )
        return Drawing({**instance.drawn.vertices, **vertices}, (*instance.drawn.edges, *edges))


def _bends(polylines: list[Polyline]) -> list[Spot]:
    return [bend for polyline in polylines for bend in polyline[1:-1]]


def _lines(polylines: list[Polyline]) -> list[Line]:
    return [Line(tail, head) for polyline in polylines for tail, head in pairwise(polyline)]
