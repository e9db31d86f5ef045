"""Section 3 (sec:setup): four steps that reduce the problem to one face of a simple kind of drawing.

After Step 1 the drawing is straight-line, after Step 2 every missing edge has a missing end, and after
Step 3 all drawn vertices have different heights. Step 4 distributes the missing vertices over the faces.
Lemma 3 (lem:setup) says that the steps together keep the answer. That needs our version of Step 3.

Steps 1 to 3 keep the order of the old vertices and edges, and list new vertices after them. ``solution``
and the traces rely on this to tell what each new vertex stands for.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, count, groupby, pairwise
from math import lcm

from upe_ref.instance import Instance
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.graphs import reachable, successors
from upe_ref.model.numbers import Point
from upe_ref.paper.s2_problem import MissingSet


def unused_names(instance: Instance, stem: str) -> Iterator[str]:
    """Yield the names stem1, stem2 and so on, leaving out those that the instance uses."""
    taken = {*instance.drawn.vertices, *instance.missing_vertices}
    return (name for number in count(1) if (name := f"{stem}{number}") not in taken)


# Steps 1 and 2


def straighten(instance: Instance) -> Instance:
    """Carry out Step 1, in which every bend becomes a drawn vertex.

    >>> drawing = Drawing({"s": Point(0, 0), "t": Point(0, 2)}, (Edge("s", "t", (Point(1, 1),)),))
    >>> list(straighten(Instance(drawing, ())).drawn.vertices)
    ['s', 't', 'bend1']
    """
    names, vertices = unused_names(instance, "bend"), dict(instance.drawn.vertices)
    edges: list[Edge] = []
    for edge in instance.drawn.edges:
        bends = {next(names): bend for bend in edge.bends}
        vertices.update(bends)
        edges += [Edge(*pair) for pair in pairwise([edge.tail, *bends, edge.head])]
    return Instance(Drawing(vertices, tuple(edges)), instance.missing_vertices, instance.missing_edges)


def make_induced(instance: Instance) -> Instance:
    """Carry out Step 2, in which a new missing vertex subdivides each missing edge between drawn vertices."""
    names, vertices, edges = unused_names(instance, "M"), list(instance.missing_vertices), []
    for edge in instance.missing_edges:
        if edge.tail in instance.drawn.vertices and edge.head in instance.drawn.vertices:
            vertices.append(next(names))
            edges += [Edge(edge.tail, vertices[-1]), Edge(vertices[-1], edge.head)]
        else:
            edges.append(edge)
    return Instance(instance.drawn, tuple(vertices), tuple(edges))


# Step 3 as printed. Its Observation 1, that the answer is kept, is false (gap 1 of the errata).


def in_general_position(instance: Instance) -> bool:
    """Say whether all drawn vertices and bends have different heights."""
    return instance.skeleton.levels == len(instance.skeleton.points)


def tied_rows(instance: Instance, first: Sequence[str] = ()) -> list[list[str]]:
    """Return the rows of two or more vertices at one height in a straight-line drawing.

    Each row starts with its vertices of ``first``, in that order, and then has the rest from left to right.
    """
    rank = {vertex: place for place, vertex in enumerate(first)}
    names, skeleton = list(instance.drawn.vertices), instance.skeleton
    rows = [[names[node] for node in row] for _, row in groupby(skeleton.order, skeleton.level.__getitem__)]
    return [sorted(row, key=lambda vertex: rank.get(vertex, len(first))) for row in rows if len(row) > 1]


def has_level_path(instance: Instance) -> bool:
    """Say whether a directed path joins two vertices of one height, in which case Step 3 answers no."""
    heads = successors((edge.tail, edge.head) for edge in instance.drawn.edges + instance.missing_edges)
    return any(
        not set(row).isdisjoint(reachable(heads[vertex], heads.__getitem__))
        for row in tied_rows(instance)
        for vertex in row
    )


def perturb(instance: Instance, rows: Sequence[Sequence[str]], scale: int) -> Instance:
    """Carry out Step 3 as printed: vertex i of each tied row, counted from 0, is raised by i / scale."""
    steps = {vertex: place for row in rows for place, vertex in enumerate(row)}
    points = {
        name: _raised(point, steps.get(name, 0), scale) for name, point in instance.drawn.vertices.items()
    }
    return Instance(Drawing(points, instance.drawn.edges), instance.missing_vertices, instance.missing_edges)


def safe_scale(instance: Instance) -> int:
    """Return a scale at which raising vertices by up to 2n steps moves none of them across an edge.

    Over the common denominator of the coordinates, a determinant of three points that is not zero is at
    least 1 in size. Steps this small change it by less.
    """
    points = instance.skeleton.points
    unit = lcm(*(point.w for point in points))
    return 16 * (max(abs(point.x) * unit // point.w for point in points) + 1) * len(points) * unit


def _raised(point: Point, steps: int, scale: int) -> Point:
    return Point.reduced(point.x * scale, point.y * scale + steps * point.w, point.w * scale)


# Step 3 with Repair.TIES


def stretch_ties(instance: Instance, first: Sequence[str] = ()) -> Instance:
    """Replace each tied vertex by a short vertical edge, which is entered at its foot and left at its top.

    The foot keeps the vertex's name. In each row all feet lie below all tops, so no curve can pass over one
    vertex of the row and still end at another, just as when they were level. Gap 1 has the proof.
    """
    names, points, scale = unused_names(instance, "top"), dict(instance.drawn.vertices), safe_scale(instance)
    top = {}
    for row in tied_rows(instance, first):
        for place, vertex in enumerate(row):
            top[vertex], point = next(names), points[vertex]
            points[vertex] = _raised(point, place, scale)
            points[top[vertex]] = _raised(point, len(row) + place, scale)

    def moved(edges: tuple[Edge, ...]) -> tuple[Edge, ...]:
        return tuple(Edge(top.get(edge.tail, edge.tail), edge.head) for edge in edges)

    edges = moved(instance.drawn.edges) + tuple(Edge(*pair) for pair in top.items())
    return Instance(Drawing(points, edges), instance.missing_vertices, moved(instance.missing_edges))


# Step 4


def assign_faces(
    components: Sequence[MissingSet],
    faces: Sequence[int],
    solve_in_face: Callable[[MissingSet, int], bool],
    budget: Budget,
) -> dict[int, MissingSet] | None:
    """Carry out Step 4, Lemma 2 (lem:time1): partition the missing vertices, and give each part its own face.

    The result maps each face that is used to its part, or is None if no partition can be matched. No missing
    edge may join two parts, so we partition whole components. ``solve_in_face`` stands for the lemma's two
    algorithms, for an inner face and for the outer face. It is asked about a part and a face at most once,
    and only when the matching needs the answer.

    >>> assign_faces([("A",), ("B",)], [1, 2], lambda part, face: face == 1 or part == ("A",), Budget())
    {1: ('B',), 2: ('A',)}
    """
    known: dict[tuple[MissingSet, int], bool] = {}

    def compatible(part: Sequence[MissingSet], face: int) -> bool:
        vertices = tuple(chain(*part))
        if (vertices, face) not in known:
            # A solution for the part would contain a solution for each of its components.
            is_possible = len(part) == 1 or all(compatible([component], face) for component in part)
            known[vertices, face] = is_possible and solve_in_face(vertices, face)
        return known[vertices, face]

    def augment(part: list[MissingSet], matching: dict[int, list[MissingSet]], seen: set[int]) -> bool:
        """Add a part to the bipartite matching, moving other parts along an augmenting path if need be."""
        for face in faces:
            budget.spend()
            if face not in seen and compatible(part, face):
                seen.add(face)
                if face not in matching or augment(matching[face], matching, seen):
                    matching[face] = part
                    return True
        return False

    if not all(any(compatible([component], face) for face in faces) for component in components):
        return None
    for partition in _partitions(components):
        matching: dict[int, list[MissingSet]] = {}
        if all(augment(part, matching, set()) for part in partition):
            return {face: tuple(chain(*part)) for face, part in matching.items()}
    return None


def _partitions(items: Sequence[MissingSet]) -> Iterator[list[list[MissingSet]]]:
    """Yield every partition of the items. The finest comes first, because small parts are cheap to solve."""
    if not items:
        yield []
        return
    for rest in _partitions(items[:-1]):
        yield [*rest, [items[-1]]]
        for place, part in enumerate(rest):
            yield [*rest[:place], [*part, items[-1]], *rest[place + 1 :]]
