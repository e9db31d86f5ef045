"""What kind of obstacle a no has, in sentences, and which strips a picture of it should shade.

``_Diagnoser.diagnosis`` goes through the causes from the simplest to the most involved, and stops at the
first that applies. No solver is called: every sentence follows from the checked no and from the faces of the
drawing. The few sentences that also need the obstacle to be minimal are said only if it is. For an obstacle
of fixed size, the cost is linear in the drawing.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from enum import StrEnum
from functools import partial
from typing import NamedTuple

from upe_ref.explain.names import DIRECTION_WORDS, VertexNames, face_name, listed
from upe_ref.explain.obstacle import CheckedAnswer
from upe_ref.model.graphs import reachable, successors
from upe_ref.model.notes import counted
from upe_ref.model.skeleton import Node
from upe_ref.setup.faces import Component, candidates
from upe_ref.setup.part import Facing
from upe_ref.setup.paths import Path, components, impossible_path, missing_ends, missing_paths
from upe_ref.setup.reduction import Reduction
from upe_ref.setup.strips import OUTER_FACE, Decomposition, Face, Gate, Strip

_MOST_SHADES = 4
"""A picture tells at most this many shaded areas apart. ``strip_picture`` has a colour for each."""

_MOST_GROUPS = 6
"""At most this many faces or pieces get a sentence of their own."""

_DrawnEnd = tuple[Node, Facing]
"""A drawn end of a missing edge, and the way in which the edge leaves it."""


class Cause(StrEnum):
    """The kinds of obstacle. docs/explain.md describes each."""

    CYCLE = "cycle"
    DESCENT = "descent"
    NO_FACE = "no-face"
    NO_ROUTE = "no-route"
    NO_PLACE = "no-place"
    ON_THEIR_OWN = "on-their-own"
    TANGLE = "tangle"
    COMPETITION = "competition"


class Shade(NamedTuple):
    """An area to be shaded in the picture, with its line in the legend."""

    strips: Sequence[Strip]
    meaning: str


class Diagnosis(NamedTuple):
    """Why an obstacle cannot be drawn. The sentences hold marked names, as ``names`` describes."""

    cause: Cause
    sentences: list[str]
    paths: Sequence[Path]
    """The obstacle, as paths."""
    shades: Sequence[Shade] = ()


def diagnose(answer: CheckedAnswer, decomposition: Decomposition, names: VertexNames) -> Diagnosis:
    """Explain a checked no. The decomposition is that of the answer's drawn part."""
    return _Diagnoser(answer, decomposition, names).diagnosis()


class _Diagnoser:
    def __init__(self, answer: CheckedAnswer, decomposition: Decomposition, names: VertexNames) -> None:
        self._answer, self._decomposition, self._names = answer, decomposition, names
        self._instance, self._first_missing = answer.instance, len(decomposition.skeleton.points)
        self._words = DIRECTION_WORDS[answer.instance.direction]
        self._corners: dict[_DrawnEnd, list[Strip]] = defaultdict(list)
        """The strips in which an edge can have this drawn end."""
        for strip in decomposition.strips:
            for facing, row in ((Facing.UP, strip.bottom), (Facing.DOWN, strip.top)):
                for item in row:
                    if not isinstance(item, Gate):
                        self._corners[item, facing].append(strip)

    def diagnosis(self) -> Diagnosis:
        if impossible := impossible_path(self._instance):
            arcs, edges = self._instance.missing_arcs, impossible.edges
            return self._impossible(Path(edges, arcs[edges[0]][0], arcs[edges[-1]][1]))
        paths = Reduction(missing_paths(self._instance), self._first_missing).paths
        groups = components(paths, self._first_missing)
        attached = [Component(0, tuple(group)) for group in groups if self._drawn_ends(group)]
        if not attached:
            text = (
                f"These edges touch nothing that is drawn. They have no {self._words.onward} drawing "
                "without crossings, even on an empty page."
            )
            return Diagnosis(Cause.ON_THEIR_OWN, [text], paths)
        choices = candidates(self._decomposition, attached)
        if [] in choices:
            return self._no_face(attached[choices.index([])].paths)._replace(paths=paths)
        if len(groups) > 1:
            return self._competition(attached, choices)._replace(paths=paths)
        if len(paths) == 1:
            return self._no_route(paths[0], choices[0])
        if len(missing_ends(paths, self._first_missing)) == 1:
            return self._no_place(paths, choices[0])
        return self._tangle(paths, choices[0])

    def _impossible(self, path: Path) -> Diagnosis:
        """Explain a path that is a cycle, or whose drawn ends do not rise."""
        words, level = self._words, self._instance.skeleton.level
        route, tail, head = self._names.path(path), *map(self._names.vertex, (path.tail, path.head))
        if path.tail == path.head:
            shape = "a loop" if len(path.edges) == 1 else "a directed cycle"
            text = f"{route} is {shape}. Edges run {words.onward}, so none can lead back to {tail}."
            return Diagnosis(Cause.CYCLE, [text], [path])
        where = words.level if level[path.tail] == level[path.head] else words.before
        sentences = [
            f"{route} cannot run {words.onward}: {head} would have to be {words.beyond} {tail}, "
            f"but it is drawn {where} it."
        ]
        if not self._drawn_edges_lead(path.head, path.tail):
            return Diagnosis(Cause.DESCENT, sentences, [path])
        sentences.append(
            f"Drawn edges lead from {head} to {tail}, so this closes a directed cycle. "
            "Moving vertices would not help."
        )
        return Diagnosis(Cause.CYCLE, sentences, [path])

    def _no_face(self, paths: Sequence[Path]) -> Diagnosis:
        """Explain a component whose drawn ends share no face, or none that its edges can use."""
        ends = self._drawn_ends(paths)
        nodes = list(dict.fromkeys(node for node, _ in ends))
        around = [self._faces((node, Facing.UP)) | self._faces((node, Facing.DOWN)) for node in nodes]
        common = sorted(set.intersection(*around))
        neighbours = ("both " if len(nodes) == 2 else "all of ") + self._names.vertices(nodes)
        sentences = [self._one_face_sentence(paths)]
        if not common:
            sentences.append(f"No face has {neighbours} on its boundary.")
            shades = [
                Shade(self._strips(sorted(faces)), f"the faces at {self._names.vertex(node)}")
                for node, faces in zip(nodes, around, strict=True)
            ]
            return Diagnosis(Cause.NO_FACE, sentences, paths, shades if len(nodes) <= _MOST_SHADES else ())
        verb = "has" if len(common) == 1 else "have"
        on_boundary = neighbours if len(nodes) > 1 else self._names.vertex(nodes[0])
        sentences.append(f"Only {self._name_faces(common)} {verb} {on_boundary} on the boundary.")
        for face in common[:_MOST_GROUPS]:
            node, facing = next(end for end in ends if face not in self._faces(end))
            vertex, words = self._names.vertex(node), self._words
            move = f"leave {vertex} {words.onward}"
            move = move if facing is Facing.UP else f"enter {vertex} from {words.behind}"
            sentences.append(f"Within {face_name(face)}, no edge can {move}.")
        return Diagnosis(Cause.NO_FACE, sentences, paths, self._face_shades(common))

    def _no_route(self, path: Path, faces: list[Face]) -> Diagnosis:
        """Explain a single path between drawn vertices that fits none of its faces."""
        tail, head = map(self._names.vertex, (path.tail, path.head))
        sentences = [
            f"{self._names.path(path)} could only run through {self._name_faces(faces, 'or')}.",
            f"The drawing is in the way there: no curve gets from {tail} to {head} "
            f"while running {self._words.onward} all the time.",
        ]
        return Diagnosis(
            Cause.NO_ROUTE, sentences, [path], self._reachable_shades(self._drawn_ends([path]), faces)
        )

    def _no_place(self, paths: Sequence[Path], faces: list[Face]) -> Diagnosis:
        """Explain a single missing vertex that cannot reach all its neighbours."""
        names, ends = self._names, self._drawn_ends(paths)
        vertex = names.vertex(missing_ends(paths, self._first_missing)[0])
        demands = [
            f"{word} {names.vertices(nodes)}"
            for word, way in (("from", Facing.UP), ("to", Facing.DOWN))
            if (nodes := [node for node, facing in ends if facing is way])
        ]
        sentences = [
            f"{vertex} could only lie in {self._name_faces(faces, 'or')}.",
            f"It has no place there with {self._words.onward} curves {', and '.join(demands)}: "
            "wherever it is put, one of them would have to cross an edge or turn back.",
        ]
        shades = (
            self._reachable_shades(ends, faces) if len(ends) <= _MOST_SHADES else self._face_shades(faces)
        )
        return Diagnosis(Cause.NO_PLACE, sentences, paths, shades)

    def _tangle(self, paths: Sequence[Path], faces: list[Face]) -> Diagnosis:
        """Explain one component with several missing vertices."""
        sentences = [
            self._one_face_sentence(paths),
            f"That could only be {self._name_faces(faces, 'or')}, "
            "and there the edges get in each other's way: "
            "wherever the vertices are put, some edge would have to cross another or turn back.",
        ]
        return Diagnosis(Cause.TANGLE, sentences, paths, self._face_shades(faces))

    def _competition(self, groups: list[Component], choices: list[list[Face]]) -> Diagnosis:
        """Explain components that cannot be drawn together. ``choices`` has the candidate faces of each."""
        demand = Counter(face for faces in choices for face in faces)
        contested = sorted(face for face in demand if demand[face] > 1)
        if not self._answer.minimal:
            text = "However these edges are shared out among the faces, some face cannot take its share."
            return Diagnosis(Cause.COMPETITION, [text], (), self._face_shades(contested))
        # By minimality the other pieces can be drawn without any given one. So no piece fits into a face
        # that no other piece could use, or else all of them could be drawn.
        choices = [[face for face in faces if demand[face] > 1] for faces in choices]
        pieces = [self._name_component(group.paths) for group in groups]
        sentences = [
            f"{counted(len(groups), 'piece')} compete for {self._name_faces(contested)}: {listed(pieces)}.",
            f"Each can be drawn alone, but {'not both' if len(groups) == 2 else 'not all of them together'}.",
        ]
        if all(faces == contested for faces in choices):
            sentences[-1] += f" No other face could take {'either' if len(groups) == 2 else 'any of them'}."
        else:
            sentences += [
                f"{piece[0].upper()}{piece[1:]} could only go into {listed([*map(face_name, faces)], 'or')}."
                for piece, faces in zip(pieces[:_MOST_GROUPS], choices, strict=False)
            ]
        return Diagnosis(Cause.COMPETITION, sentences, (), self._face_shades(contested))

    def _name_component(self, paths: Sequence[Path]) -> str:
        vertices = missing_ends(paths, self._first_missing)
        if len(vertices) > 1:
            return f"the linked vertices {self._names.vertices(vertices)}"
        if vertices:
            return f"the edges of {self._names.vertex(vertices[0])}"
        return f"the {'edge' if len(paths[0].edges) == 1 else 'path'} {self._names.path(paths[0])}"

    def _one_face_sentence(self, paths: Sequence[Path]) -> str:
        vertices = missing_ends(paths, self._first_missing)
        if not vertices:
            return f"{self._names.path(paths[0])} must stay within one face of the drawing."
        whose = "and its edges" if len(vertices) == 1 else "are linked by missing edges, so they"
        return f"{self._names.vertices(vertices)} {whose} must lie in one face of the drawing."

    def _drawn_ends(self, paths: Sequence[Path]) -> list[_DrawnEnd]:
        ends = (end for path in paths for end in ((path.tail, Facing.UP), (path.head, Facing.DOWN)))
        return [end for end in dict.fromkeys(ends) if end[0] < self._first_missing]

    def _faces(self, end: _DrawnEnd) -> set[Face]:
        return {strip.face for strip in self._corners[end]}

    def _strips(self, faces: Sequence[Face]) -> list[Strip]:
        return [strip for face in faces for strip in self._decomposition.faces[face]]

    def _face_shades(self, faces: Sequence[Face]) -> list[Shade]:
        if len(faces) > _MOST_SHADES:
            return [Shade(self._strips(faces), listed([*map(face_name, faces)]))]
        return [Shade(self._strips([face]), face_name(face)) for face in faces]

    def _reachable_shades(self, ends: list[_DrawnEnd], faces: list[Face]) -> list[Shade]:
        """Shade, for each end, the strips that a monotone curve at that end can reach within the faces.

        Strips are convex, so a curve that enters one can get to any gate on its far side.
        """
        shades, wanted = [], set(faces)
        within = face_name(faces[0]) if len(faces) == 1 else "these faces"
        for node, facing in ends:
            starts = [strip for strip in self._corners[node, facing] if strip.face in wanted]
            strips = reachable(starts, partial(_next_strips, facing))
            vertex = self._names.vertex(node)
            text = f"from {vertex} can go" if facing is Facing.UP else f"to {vertex} can start"
            shades.append(Shade(strips, f"where in {within} a curve {text}"))
        return shades

    def _name_faces(self, faces: Sequence[Face], conjunction: str = "and") -> str:
        """Name the faces. A single inner face comes with its vertices, as users know no face numbers."""
        text = listed([*map(face_name, faces)], conjunction)
        if len(faces) != 1 or faces[0] == OUTER_FACE:
            return text
        rows = (item for strip in self._strips(faces) for item in strip.bottom + strip.top)
        nodes = dict.fromkeys(i for i in rows if not isinstance(i, Gate) and self._names.is_vertex(i))
        return f"{text} (bounded by {self._names.vertices(list(nodes))})"

    def _drawn_edges_lead(self, start: Node, goal: Node) -> bool:
        return goal in reachable([start], successors(self._instance.skeleton.segments).__getitem__)


def _next_strips(facing: Facing, strip: Strip) -> list[Strip]:
    """List the strips beyond the gates of a strip's top, or of its bottom if facing down."""
    row = strip.top if facing is Facing.UP else strip.bottom
    return [item.beyond(strip) for item in row if isinstance(item, Gate)]
