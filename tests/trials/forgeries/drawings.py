"""Edits to a true extension. Many leave it true, so the all-pairs test judges each."""

from copy import deepcopy

from tests.trials.forgeries.all_pairs import common_denominator, points_of, scaled

TINY = 10**30
"""The smallest move is one over this."""


class Draft:
    """An instance and its drawing, to be edited in place. Coordinates are integers, in units of the grid."""

    def __init__(self, source, instance, drawing):
        self.source = source
        self.instance, self.drawing = deepcopy(instance), deepcopy(drawing)
        self.tiny = 2 * common_denominator(drawing)
        for point in points_of(self.drawing):
            point[:] = scaled(point, self.tiny * TINY)
        self.vertices, self.edges = self.drawing["vertices"], self.drawing["edges"]

    def finished(self):
        for point in points_of(self.drawing):
            point[:] = [f"{number}/{self.tiny * TINY}" for number in point]
        return self.instance, {"format": "upe-certificate/1", "verdict": "yes", "drawing": self.drawing}

    def edge(self):
        return self.source.choice(self.edges)

    def line(self, edge):
        return [self.vertices[edge["from"]], *edge.get("bends", ()), self.vertices[edge["to"]]]

    def free_point(self):
        """A missing vertex or a bend, if there is one."""
        drawn = len(self.instance["drawn"]["vertices"])
        return self.source.choice(points_of(self.drawing)[drawn:] or points_of(self.drawing))

    def midpoint(self, edge):
        line = self.line(edge)
        index = self.source.randrange(len(line) - 1)
        return index, [(a + b) // 2 for a, b in zip(line[index], line[index + 1], strict=True)]

    def nudge(self, point, moves=(-1, 1)):
        point[self.source.randrange(2)] += self.tiny * self.source.choice(moves)


def vertex_moved(draft):
    draft.nudge(draft.source.choice(list(draft.vertices.values())))


def vertex_dropped(draft):
    name = draft.source.choice(list(draft.vertices))
    del draft.vertices[name]
    draft.edges[:] = [edge for edge in draft.edges if name not in (edge["from"], edge["to"])]


def point_on_or_by_an_edge(draft):
    point = draft.free_point()
    point[:] = draft.midpoint(draft.edge())[1]
    draft.nudge(point, (-1, 0, 1))


def point_on_or_by_a_point(draft):
    point = draft.free_point()
    point[:] = draft.source.choice(points_of(draft.drawing))
    draft.nudge(point, (-1, 0, 1))


def segment_level_or_nearly(draft):
    line = draft.line(
        draft.source.choice(draft.edges[len(draft.instance["drawn"]["edges"]) :] or draft.edges)
    )
    index = draft.source.randrange(len(line) - 1)
    moved, other = draft.source.sample(line[index : index + 2], 2)
    moved[1] = other[1] + draft.tiny * draft.source.choice((-1, 0, 1))


def bend_added(draft):
    edge = draft.edge()
    index, point = draft.midpoint(edge)
    draft.nudge(point, (-1, 0, 1))
    edge.setdefault("bends", []).insert(index, point)


def edge_straightened(draft):
    draft.source.choice([edge for edge in draft.edges if "bends" in edge] or draft.edges)["bends"] = []


def edge_dropped(draft):
    draft.edges.remove(draft.edge())


def edge_reversed(draft):
    edge = draft.edge()
    edge.update({"from": edge["to"], "to": edge["from"], "bends": edge.get("bends", [])[::-1]})


def edge_doubled(draft):
    """The copy lies on the edge or just beside it, and half of the time the instance asks for it."""
    edge = deepcopy(draft.edge())
    index, point = draft.midpoint(edge)
    if draft.source.randrange(4):
        edge.setdefault("bends", []).insert(index, point)
    for bend in edge.get("bends", ()):
        bend[0] += draft.tiny * draft.source.choice((0, 1, 1, 1))
    draft.edges.append(edge)
    if draft.source.randrange(2):
        draft.instance["missing"]["edges"].append({"from": edge["from"], "to": edge["to"]})


def edge_added_to_both(draft):
    """The instance gains an edge, which is drawn straight."""
    tail, head = sorted(
        draft.source.sample(list(draft.vertices), 2), key=lambda name: draft.vertices[name][1]
    )
    draft.edges.append({"from": tail, "to": head})
    draft.instance["missing"]["edges"].append({"from": tail, "to": head})


def edges_shuffled(draft):
    draft.source.shuffle(draft.edges)


EDITS = (
    vertex_moved,
    vertex_dropped,
    point_on_or_by_an_edge,
    point_on_or_by_a_point,
    segment_level_or_nearly,
    bend_added,
    edge_straightened,
    edge_dropped,
    edge_reversed,
    edge_doubled,
    edge_added_to_both,
    edges_shuffled,
)


def edited_drawings(source, instance, drawing):
    """For each edit: its name, the instance and the certificate."""
    for edit in EDITS:
        draft = Draft(source, instance, drawing)
        edit(draft)
        yield edit.__name__.replace("_", " "), *draft.finished()
