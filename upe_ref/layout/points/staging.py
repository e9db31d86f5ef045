"""From an exact extension to a scene with its missing parts movable, and back."""

from collections import Counter

from upe_ref.instance import Instance
from upe_ref.layout.chart import Chart
from upe_ref.layout.movables import Movables, Part
from upe_ref.layout.points.ruler import Ruler
from upe_ref.layout.points.scene import PointScene
from upe_ref.layout.spots import Spot, Wire
from upe_ref.model.drawing import Drawing
from upe_ref.model.numbers import Point
from upe_ref.witness.grid import landmarks


class Stage:
    def __init__(self, instance: Instance, drawing: Drawing) -> None:
        self._instance = instance
        chart = Chart(landmarks(instance.skeleton))

        def spot(point: Point, is_vertex: bool) -> Spot:
            return Spot(*chart.flat(point), 0.0, point, is_vertex)

        named = {name: spot(point, True) for name, point in drawing.vertices.items()}
        leaving, entering = (Counter(edge[end] for edge in drawing.edges) for end in (0, 1))
        for name, vertex in named.items():
            vertex.is_joint = leaving[name] == entering[name] == 1
        wires = [
            Wire([named[e.tail], *(spot(b, False) for b in e.bends), named[e.head]]) for e in drawing.edges
        ]
        count = len(instance.drawn.edges)
        self.drawn = Part([named[name] for name in instance.drawn.vertices], wires[:count])
        missing = Part([named[name] for name in instance.missing_vertices], wires[count:])
        ruler = Ruler(self.drawn.vertices, [wire.spots for wire in self.drawn.wires], len(named))
        self.scene = PointScene(chart, ruler, self.drawn.spots())
        for part in (self.drawn, missing):
            part.settle(self.scene)
            for each in part.spots():
                each.unit = ruler.unit_at(each.x, each.y)
        self.movables = Movables(self.scene, missing)

    def drawing(self) -> Drawing:
        instance, exact, missing = self._instance, self.scene.exact, self.movables.whole
        vertices = dict(zip(instance.missing_vertices, map(exact, missing.vertices), strict=True))
        edges = (
            edge._replace(bends=tuple(map(exact, wire.spots[1:-1])))
            for edge, wire in zip(instance.missing_edges, missing.wires, strict=True)
        )
        return Drawing({**instance.drawn.vertices, **vertices}, (*instance.drawn.edges, *edges))
