"""Steps 1 to 3 of the initial set-up, the repair of Step 3, and the premises of the problem."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count, groupby, pairwise, permutations, product
from math import lcm

from upe_ref.model.connectivity import is_connected
from upe_ref.model.drawing import Drawing, DrawingError, Edge
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point


def meets_premises(instance: Instance) -> bool:
    """Whether H and G are connected, and G is simple and acyclic."""
    drawn = [(edge.tail, edge.head) for edge in instance.drawn.edges]
    pairs = drawn + [(edge.tail, edge.head) for edge in instance.missing_edges]
    vertices = [*instance.drawn.vertices, *instance.missing_vertices]
    return (
        len(set(pairs)) == len(pairs)
        and instance.skeleton.connected
        and is_connected(vertices, pairs)
        and not any(vertex in _reached(vertex, pairs) for vertex in vertices)
    )


def in_general_position(instance: Instance) -> bool:
    return instance.skeleton.levels == len(instance.skeleton.points)


def unused_names(instance: Instance, stem: str) -> Iterator[str]:
    """Vertex names that the instance does not use."""
    taken = {*instance.drawn.vertices, *instance.missing_vertices}
    return (name for number in count(1) if (name := f"{stem}{number}") not in taken)


def straighten(instance: Instance) -> Instance:
    """Step 1: every bend becomes a vertex."""
    names, vertices = unused_names(instance, "bend"), dict(instance.drawn.vertices)
    edges: list[Edge] = []
    for edge in instance.drawn.edges:
        bends = {next(names): bend for bend in edge.bends}
        vertices.update(bends)
        edges += [Edge(*pair) for pair in pairwise([edge.tail, *bends, edge.head])]
    return Instance(Drawing(vertices, tuple(edges)), instance.missing_vertices, instance.missing_edges)


def make_induced(instance: Instance) -> Instance:
    """Step 2: every missing edge between drawn vertices is subdivided by a missing vertex."""
    names, vertices, edges = unused_names(instance, "M"), list(instance.missing_vertices), []
    for edge in instance.missing_edges:
        if edge.tail in instance.drawn.vertices and edge.head in instance.drawn.vertices:
            vertices.append(next(names))
            edges += [Edge(edge.tail, vertices[-1]), Edge(vertices[-1], edge.head)]
        else:
            edges.append(edge)
    return Instance(instance.drawn, tuple(vertices), tuple(edges))


def tied_rows(instance: Instance, first: Sequence[str] = ()) -> list[list[str]]:
    """The rows of two or more vertices at one height in a straight-line drawing, ``first`` at the front."""
    rank = {vertex: place for place, vertex in enumerate(first)}
    names, skeleton = list(instance.drawn.vertices), instance.skeleton
    rows = [[names[node] for node in row] for _, row in groupby(skeleton.order, skeleton.level.__getitem__)]
    return [sorted(row, key=lambda vertex: rank.get(vertex, len(first))) for row in rows if len(row) > 1]


def has_level_path(instance: Instance) -> bool:
    """The test with which Step 3 rejects: a directed path between two vertices of one height."""
    pairs = [(edge.tail, edge.head) for edge in instance.drawn.edges + instance.missing_edges]
    return any(_reached(vertex, pairs).intersection(row) for row in tied_rows(instance) for vertex in row)


def perturbations(instance: Instance) -> Iterator[Instance]:
    """Step 3, once for each order in which the ties can be broken."""
    for rows in product(*map(permutations, tied_rows(instance))):
        yield _perturbed(instance, rows, _safe_scale(instance))


def perturbation(instance: Instance, first: Sequence[str] = ()) -> Instance:
    """The one of ``perturbations`` in which each row rises in the order of ``ties``."""
    return _perturbed(instance, tied_rows(instance, first), _safe_scale(instance))


def visible_perturbation(instance: Instance) -> Instance:
    """The first of ``perturbations``, with steps as large as will give the same strips, for a picture."""

    def shape(perturbed: Instance) -> object:
        skeleton = perturbed.skeleton
        return skeleton.order, skeleton.level, skeleton.left, skeleton.incoming, skeleton.outgoing

    tiny, scale = perturbation(instance), 2
    while scale < _safe_scale(instance):
        with suppress(DrawingError):
            if shape(coarse := _perturbed(instance, tied_rows(instance), scale)) == shape(tiny):
                return coarse
        scale *= 2
    return tiny


def _perturbed(instance: Instance, rows: Sequence[Sequence[str]], scale: int) -> Instance:
    steps = {vertex: place for row in rows for place, vertex in enumerate(row)}
    points = {
        name: _raised(point, steps.get(name, 0), scale) for name, point in instance.drawn.vertices.items()
    }
    return Instance(Drawing(points, instance.drawn.edges), instance.missing_vertices, instance.missing_edges)


def stretch_ties(instance: Instance, first: Sequence[str] = (), *, overlapping: bool = True) -> Instance:
    """Our Step 3: a tied vertex becomes a short vertical edge, entered at its foot and left at its top.

    In each row all feet lie below all tops. Without ``overlapping`` they do not, and the step is wrong.
    """
    names, points, scale = unused_names(instance, "top"), dict(instance.drawn.vertices), _safe_scale(instance)
    top = {}
    for row in tied_rows(instance, first):
        for place, vertex in enumerate(row):
            top[vertex] = next(names)
            low, high = (place, len(row) + place) if overlapping else (2 * place, 2 * place + 1)
            point = points[vertex]
            points[vertex], points[top[vertex]] = _raised(point, low, scale), _raised(point, high, scale)

    def moved(edges: tuple[Edge, ...]) -> tuple[Edge, ...]:
        return tuple(Edge(top.get(edge.tail, edge.tail), edge.head) for edge in edges)

    edges = moved(instance.drawn.edges) + tuple(Edge(*pair) for pair in top.items())
    return Instance(Drawing(points, edges), instance.missing_vertices, moved(instance.missing_edges))


def _safe_scale(instance: Instance) -> int:
    """On the common denominator a nonzero determinant is at least 1, and 2n steps change it by less."""
    points = instance.skeleton.points
    unit = lcm(*(point.w for point in points))
    return 16 * (max(abs(point.x) * unit // point.w for point in points) + 1) * len(points) * unit


def _raised(point: Point, steps: int, scale: int) -> Point:
    return Point.reduced(point.x * scale, point.y * scale + steps * point.w, point.w * scale)


def _reached(start: str, pairs: Sequence[tuple[str, str]]) -> set[str]:
    """The ends of the directed paths of one edge or more from a vertex."""
    heads = defaultdict(list)
    for tail, head in pairs:
        heads[tail].append(head)
    reached, stack = set(), [start]
    while stack:
        for head in heads[stack.pop()]:
            if head not in reached:
                reached.add(head)
                stack.append(head)
    return reached
