"""The statements of Sections 3 and 4: the four steps of the set-up, the strip tree and streamlining."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import islice, permutations, product

from upe_ref.instance import Instance
from upe_ref.lemmas.brute_force import fits, non_polar_runs, solutions
from upe_ref.lemmas.case import Case, extends, work_budget
from upe_ref.lemmas.statement import Bound, Fails, Findings, Seen, Statement
from upe_ref.model.drawing import Drawing, DrawingError, Edge
from upe_ref.model.numbers import Point
from upe_ref.paper.repairs import AS_PRINTED
from upe_ref.paper.s3_setup import (
    has_level_path,
    in_general_position,
    perturb,
    safe_scale,
    straighten,
    stretch_ties,
    tied_rows,
)
from upe_ref.paper.s4_strips import FaceInstance, all_faces, degree, gates_of
from upe_ref.setup.strips import Decomposition

_MOST_PERTURBATIONS = 300
"""A case with more ways to break its ties cannot refute Step 3. More would test larger rows, slowly."""
_WORDS = ("no", "yes")


def _same_answer(case: Case, changed: Instance) -> bool | Fails:
    """Find whether a changed instance has the k and the answer of the case."""
    if changed.k != case.instance.k:
        return Fails(f"k changes from {case.instance.k} to {changed.k}")
    return _agrees(case, extends(changed), "after the step")


def _agrees(case: Case, answer: bool, how: str) -> bool | Fails:
    """Find whether an answer is that of the case. ``how`` says in the message how the answer was obtained."""
    return answer == case.extendable or Fails(
        f"the answer is {_WORDS[not answer]}, but {_WORDS[answer]} {how}"
    )


def bends(case: Case) -> Findings:
    """Test that Step 1 keeps the answer."""
    if case.induced and any(edge.bends for edge in case.instance.drawn.edges):
        yield _same_answer(case, straighten(case.instance))


def bent_edges_erased(case: Case) -> Findings:
    """Test the false claim that bent edges may as well be erased and drawn anew."""
    drawn, instance = case.instance.drawn, case.instance
    if case.induced and (bent := tuple(Edge(e.tail, e.head) for e in drawn.edges if e.bends)):
        rest = Drawing(drawn.vertices, tuple(edge for edge in drawn.edges if not edge.bends))
        erased = Instance(rest, instance.missing_vertices, instance.missing_edges + bent)
        yield _agrees(case, extends(erased), "once they are erased")


def subdivision(case: Case, *, into_sink: bool = False) -> Findings:
    """Test that Step 2 keeps the answer. ``into_sink`` wrongly reverses the second half of each edge."""
    instance = case.induced
    if instance and (new := set(instance.missing_vertices) - set(case.instance.missing_vertices)):
        edges = [Edge(e.head, e.tail) if into_sink and e.tail in new else e for e in instance.missing_edges]
        yield _same_answer(case, Instance(instance.drawn, instance.missing_vertices, tuple(edges)))


def perturbation(case: Case) -> Findings:
    """Test Observation 1 in its weakest reading: some order of breaking the ties keeps the answer."""
    instance = case.induced
    if not instance or not tied_rows(instance):
        return
    if has_level_path(instance):
        yield _agrees(case, False, "by the test for a path between equal heights")
        return
    orders, tried = product(*map(permutations, tied_rows(instance))), 0
    for rows in islice(orders, _MOST_PERTURBATIONS):
        if extends(perturb(instance, rows, safe_scale(instance))) == case.extendable:
            yield True
            return
        tried += 1
    if next(orders, None) is None:
        yield Fails(
            f"the answer is {_WORDS[case.extendable]}, and all {tried} ways to break the ties change it",
            exhibits=(("perturbed", _visibly_perturbed(instance)),),
        )


def _visibly_perturbed(instance: Instance) -> Instance:
    """Break the ties from left to right, for a picture, with steps as large as will give the same strips."""

    def shape(perturbed: Instance) -> object:
        skeleton = perturbed.skeleton
        return skeleton.order, skeleton.level, skeleton.left, skeleton.incoming, skeleton.outgoing

    rows, safe = tied_rows(instance), safe_scale(instance)
    tiny, scale = perturb(instance, rows, safe), 2
    while scale < safe:
        with suppress(DrawingError):
            if shape(coarse := perturb(instance, rows, scale)) == shape(tiny):
                return coarse
        scale *= 2
    return tiny


def _stretched_apart(instance: Instance) -> Instance:
    """Stretch the ties wrongly, so that each short edge of a row lies wholly below the next one."""
    stretched = stretch_ties(instance)
    points = dict(stretched.drawn.vertices)
    top = {edge.tail: edge.head for edge in stretched.drawn.edges[len(instance.drawn.edges) :]}
    for row in tied_rows(instance):
        heights = [points[name] for name in (*row, *map(top.__getitem__, row))]
        for name, height in zip((end for foot in row for end in (foot, top[foot])), heights, strict=True):
            points[name] = Point.of((points[name].x, points[name].w), (height.y, height.w))
    drawing = Drawing(points, stretched.drawn.edges)
    return Instance(drawing, stretched.missing_vertices, stretched.missing_edges)


def stretching(case: Case, *, overlapping: bool = True) -> Findings:
    """Test that our Step 3 gives general position and keeps the answer."""
    if case.induced and tied_rows(case.induced):
        stretched = stretch_ties(case.induced) if overlapping else _stretched_apart(case.induced)
        yield in_general_position(stretched) or Fails("two heights are still equal")
        yield Seen("yes" if case.extendable else "no")
        yield _same_answer(case, stretched)


def by_faces(instance: Instance, *, together: bool = False) -> bool:
    """Decide an instance by Step 4, with brute force in each face. ``together`` wrongly allows one part only.

    This follows Lemma 2 (lem:time1) with no shortcuts, and shares no code with the engine's ``assign_faces``.
    """
    import networkx as nx

    @cache
    def compatible(part: tuple[str, ...]) -> list[int]:
        edges = tuple(edge for edge in instance.missing_edges if edge.tail in part or edge.head in part)
        faces = all_faces(Instance(instance.drawn, part, edges))
        return [face.number for face in faces if fits(face, work_budget())]

    links = [
        {e.tail, e.head} for e in instance.missing_edges if {e.tail, e.head} <= {*instance.missing_vertices}
    ]
    for parts in _partitions(instance.missing_vertices):
        if all(any(link <= set(part) for part in parts) for link in links) and not (
            together and len(parts) > 1
        ):
            graph: nx.Graph[object] = nx.Graph()
            graph.add_nodes_from(parts)
            graph.add_edges_from((part, face) for part in parts for face in compatible(part))
            if len(nx.bipartite.maximum_matching(graph, parts)) == 2 * len(parts):
                return True
    return False


def _partitions(items: Sequence[str]) -> Iterator[list[tuple[str, ...]]]:
    if not items:
        yield []
        return
    for parts in _partitions(items[1:]):
        yield [(items[0],), *parts]
        for place, part in enumerate(parts):
            yield [*parts[:place], (items[0], *part), *parts[place + 1 :]]


def matching(case: Case, *, together: bool = False) -> Findings:
    """Test Lemma 2 (lem:time1): matching parts to faces gives the answer."""
    if case.induced and case.induced.k:
        instance = stretch_ties(case.induced)
        answer = by_faces(instance, together=together)
        yield answer == extends(instance) or Fails(
            f"the matching {'succeeds' if answer else 'fails'} wrongly"
        )


def whole_setup(case: Case, *, third_step: Callable[[Instance], Instance | None]) -> Findings:
    """Test Lemma 3 (lem:setup) with a given Step 3, which returns None if it rejects the instance."""
    if case.induced and case.induced.k:
        instance = third_step(case.induced)
        yield _agrees(case, instance is not None and by_faces(instance), "after the four steps")


def repaired_setup(case: Case) -> Findings:
    """Test Lemma 3 with our Step 3. The faces are decided by brute force, and then by the program."""
    if case.induced and case.induced.k:
        yield from whole_setup(case, third_step=partial(stretch_ties, first=case.free_choices.ties))
        yield _agrees(case, case.outcome().extendable, "when the paper's program decides the faces")


def _perturbed(instance: Instance) -> Instance | None:
    """Carry out Step 3 as printed, breaking the ties from left to right."""
    return None if has_level_path(instance) else perturb(instance, tied_rows(instance), safe_scale(instance))


def strip_tree(case: Case, *, most_neighbours: int = 4) -> Findings:
    """Test Proposition 4 (pro:striptree).

    ``Decomposition`` calls each connected set of strips a face. So the strips of each true face are connected
    exactly if it finds as many faces as Euler's formula gives.
    """
    for face in (face_case.original for face_case in case.faces):
        skeleton = face.instance.skeleton
        by_euler = 2 - len(skeleton.points) + len(skeleton.segments)
        yield len(Decomposition(skeleton).faces) == by_euler or Fails(
            "the strips of a face are not connected"
        )
        yield len(face.gates) == len(face.strips) - 1 or Fails("the strips have a cycle")
        yield Bound("strips (2n)", len(face.strips), 2 * len(face.names))
        for strip in face.strips:
            yield Bound("neighbours on one side", max(len(gates_of(r)) for r in (strip.bottom, strip.top)), 2)
            yield Bound("degree", degree(strip), most_neighbours)


def streamlining(case: Case, *, skipped: bool = False) -> Findings:
    """Test Lemma 5 (lem:streamlining), but not its bound on the size. ``skipped`` omits the streamlining."""
    for face_case in case.faces:
        face = face_case.original if skipped else face_case.tree.face
        found = next(solutions(face, non_polar_runs(face, AS_PRINTED), work_budget(), repeats=False), None)
        yield face_case.fits == (found is not None) or Fails("only one of the two instances has a solution")
        yield Bound("strips (8n(k+2))", len(face.strips), 8 * len(face_case.original.names) * (face.k + 2))
        for strip in face.strips:
            yield Bound("degree", degree(strip), 3)
            yield Bound("neighbours on a strip", len(face.neighbours_on(strip)), 1)
            if degree(strip) == 3:
                single = min(strip.bottom, strip.top, key=len)
                yield face.adjacent.isdisjoint(face.vertices(single)) or Fails(
                    "a neighbour at the single gate"
                )


def streamlined_size(case: Case) -> Findings:
    """Test the bound of Lemma 5 (lem:streamlining) on the size of the streamlined instance."""

    def size(face: FaceInstance) -> int:
        return face.instance.node_count + len(face.instance.arcs)

    for face_case in case.faces:
        yield Bound(
            "vertices and edges (k times as many)",
            size(face_case.tree.face),
            face_case.k * size(face_case.original),
        )


STATEMENTS = [
    Statement(
        "step1-bends",
        "3, Step 1",
        "Making each bend a vertex keeps the answer and k.",
        "bent",
        bends,
        ("Erasing the bent edges and drawing them anew keeps the answer.", bent_edges_erased),
    ),
    Statement(
        "step2-subdivision",
        "3, Step 2",
        "Subdividing each missing edge between drawn vertices keeps the answer and k.",
        "any",
        subdivision,
        ("The new vertex may be a sink.", partial(subdivision, into_sink=True)),
    ),
    Statement(
        "step3-perturbation",
        "3, observation on Step 3",
        "Equal heights can be perturbed, in at least one way, so that the answer is kept.",
        "any",
        perturbation,
    ),
    Statement(
        "step3-repaired",
        "new",
        "Stretching each tied vertex into a short vertical edge gives general position and keeps the answer.",
        "any",
        stretching,
        ("The short edges of one row need not overlap in height.", partial(stretching, overlapping=False)),
    ),
    Statement(
        "step4-faces",
        "3, lem:time1",
        "There is an extension exactly if the parts of some partition can be matched to faces that fit them.",
        "any",
        matching,
        ("One face will do for all missing vertices.", partial(matching, together=True)),
    ),
    Statement(
        "setup",
        "3, lem:setup",
        "The four steps together keep the answer.",
        "any",
        partial(whole_setup, third_step=_perturbed),
    ),
    Statement(
        "setup-repaired",
        "new",
        "With stretching as Step 3, the four steps together keep the answer, whether brute force or the "
        "paper's program decides the faces.",
        "mixed",
        repaired_setup,
        ("Step 3 may perturb.", partial(whole_setup, third_step=_perturbed)),
        revision=2,
    ),
    Statement(
        "strip-tree",
        "4, pro:striptree",
        "The strips of an inner face form a tree of linear size, with at most two neighbours on each side.",
        "walks",
        strip_tree,
        ("The strip tree has degree at most 3.", partial(strip_tree, most_neighbours=3)),
    ),
    Statement(
        "streamlining",
        "4, lem:streamlining",
        "Streamlining keeps the answer, lets vertices sit in distinct non-polar strips, and leaves a "
        "subcubic tree whose strips each have at most one neighbour of a missing vertex.",
        "tables",
        streamlining,
        ("That holds without streamlining.", partial(streamlining, skipped=True)),
    ),
    Statement(
        "streamlining-size",
        "4, lem:streamlining",
        "Streamlining makes the instance at most k times as large.",
        "small",
        streamlined_size,
    ),
]
