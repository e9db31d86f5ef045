"""The missing vertices and edges of an extension, as movable things in a scene."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from upe_ref.certify.witness.chart import Chart, landmarks
from upe_ref.certify.witness.routing import add_course
from upe_ref.certify.witness.scene import Scene
from upe_ref.certify.witness.spots import Course, Line, Ruler, Spot
from upe_ref.model.drawing import Drawing
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point


class Part(NamedTuple):
    """Some missing vertices, and some missing edges among which are all of theirs."""

    vertices: list[Spot]
    courses: list[Course]

    def spots(self) -> list[Spot]:
        return self.vertices + _bends(self.courses)


class Snapshot:
    """Where a part is now."""

    def __init__(self, part: Part) -> None:
        self._places = [(spot, spot.place) for spot in part.spots()]
        self._courses = [(course, list(course)) for course in part.courses]

    def restore(self) -> None:
        """The part must be lifted."""
        for spot, place in self._places:
            spot.move(place)
        for course, former in self._courses:
            course[:] = former


class Layout:
    def __init__(self, instance: Instance, drawing: Drawing) -> None:
        self._instance = instance
        chart = Chart(landmarks(instance.skeleton))

        def spot(point: Point, is_vertex: bool) -> Spot:
            return Spot(*chart.flat(point), 0.0, point, is_vertex)

        named = {name: spot(point, True) for name, point in drawing.vertices.items()}
        leaving, entering = (Counter(edge[end] for edge in drawing.edges) for end in (0, 1))
        for name, vertex in named.items():
            vertex.is_joint = leaving[name] == entering[name] == 1
        courses = [[named[e.tail], *(spot(b, False) for b in e.bends), named[e.head]] for e in drawing.edges]
        drawn, self.courses = courses[: len(instance.drawn.edges)], courses[len(instance.drawn.edges) :]
        self.vertices = [named[name] for name in instance.missing_vertices]
        self.courses_at: dict[Spot, list[Course]] = {vertex: [] for vertex in self.vertices}
        for course in self.courses:
            for end in (course[0], course[-1]):
                if end in self.courses_at:
                    self.courses_at[end].append(course)

        fixed = [named[name] for name in instance.drawn.vertices]
        ruler = Ruler(fixed, drawn, len(named))
        self.scene = Scene(chart, ruler, fixed + _bends(drawn), _lines(drawn))
        self.whole = Part(self.vertices, self.courses)
        self.put_back(self.whole)
        for each in self.scene.spots:
            each.unit = ruler.unit_at(each.x, each.y)

    def part(self, vertices: list[Spot], courses: list[Course]) -> Part:
        """The part that has these edges and those of the vertices."""
        courses = [course for vertex in vertices for course in self.courses_at[vertex]] + courses
        return Part(vertices, list({id(course): course for course in courses}.values()))

    def lift(self, part: Part) -> None:
        pairs = {pair for course in part.courses for pair in pairwise(course)}
        self.scene.lift(part.spots(), lambda line: (line.tail, line.head) in pairs)

    def put_back(self, part: Part) -> None:
        self.scene.spots += part.spots()
        self.scene.lines += _lines(part.courses)

    def price(self, part: Part) -> float:
        """What a lifted part would add."""
        scene, mark = self.scene, self.scene.mark()
        price = sum(map(scene.add_spot, part.vertices)) + sum(add_course(scene, c) for c in part.courses)
        scene.rewind(mark)
        return price

    def groups(self) -> list[list[Spot]]:
        """The components of the graph on the missing vertices."""
        unseen = dict.fromkeys(self.vertices)
        groups = []
        while unseen:
            group = [unseen.popitem()[0]]
            for vertex in group:
                for course in self.courses_at[vertex]:
                    for end in (course[0], course[-1]):
                        if end in unseen:
                            del unseen[end]
                            group.append(end)
            groups.append(group)
        return groups

    def drawing(self) -> Drawing:
        instance, exact = self._instance, self.scene.exact
        vertices = dict(zip(instance.missing_vertices, map(exact, self.vertices), strict=True))
        edges = (
            edge._replace(bends=tuple(map(exact, course[1:-1])))
            for edge, course in zip(instance.missing_edges, self.courses, strict=True)
        )
        return Drawing({**instance.drawn.vertices, **vertices}, (*instance.drawn.edges, *edges))


def _bends(courses: list[Course]) -> list[Spot]:
    return [bend for course in courses for bend in course[1:-1]]


def _lines(courses: list[Course]) -> list[Line]:
    return [Line(tail, head) for course in courses for tail, head in pairwise(course)]
