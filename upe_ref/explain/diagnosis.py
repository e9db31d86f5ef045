"""What kind of obstacle it is, in words, and which strips a picture of it should shade.

Every sentence follows from the checked no and from the faces of the drawing. The few that also need the
obstacle to be minimal are said only if it is. The cost is linear in the drawing.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from upe_ref.explain.names import COMPASS, Names, counted, face_name, listed
from upe_ref.explain.obstacle import Answer
from upe_ref.model.skeleton import Node
from upe_ref.setup.faces import Component, candidates
from upe_ref.setup.part import Facing
from upe_ref.setup.paths import Path, components, impossible_path, missing_ends, missing_paths
from upe_ref.setup.reduction import Reduction
from upe_ref.setup.strips import OUTER_FACE, Decomposition, Face, Gate, Strip

_MOST_SHADES = 4
_MOST_GROUPS = 6

End = tuple[Node, Facing]
"""A drawn end of a missing edge, and the way in which the edge leaves it."""


class Cause(StrEnum):
    CYCLE = "cycle"
    DESCENT = "descent"
    NO_FACE = "no-face"
    NO_ROUTE = "no-route"
    NO_PLACE = "no-place"
    ON_THEIR_OWN = "on-their-own"
    TANGLE = "tangle"
    COMPETITION = "competition"


class Shade(NamedTuple):
    strips: Sequence[Strip]
    meaning: str


class Diagnosis(NamedTuple):
    cause: Cause
    sentences: list[str]
    paths: Sequence[Path]
    """The obstacle, as curves."""
    shades: Sequence[Shade] = ()


def diagnose(answer: Answer, decomposition: Decomposition, names: Names) -> Diagnosis:
    return _Doctor(answer, decomposition, names).diagnosis()


class _Doctor:
    def __init__(self, answer: Answer, decomposition: Decomposition, names: Names) -> None:
        self._answer, self._decomposition, self._names = answer, decomposition, names
        self._instance, self._first = answer.instance, len(decomposition.skeleton.points)
        self._compass = COMPASS[answer.instance.direction]
        self._corners: dict[End, list[Strip]] = defaultdict(list)
        for strip in decomposition.strips:
            for facing, row in ((Facing.UP, strip.bottom), (Facing.DOWN, strip.top)):
                for item in row:
                    if not isinstance(item, Gate):
                        self._corners[item, facing].append(strip)

    def diagnosis(self) -> Diagnosis:
        if impossible := impossible_path(self._instance):
            arcs, edges = self._instance.missing_arcs, impossible.edges
            return self._impossible(Path(edges, arcs[edges[0]][0], arcs[edges[-1]][1]))
        paths = Reduction(missing_paths(self._instance), self._first).paths
        groups = components(paths, self._first)
        attached = [Component(0, tuple(group)) for group in groups if self._ends(group)]
        if not attached:
            text = (
                f"These edges touch nothing that is drawn. They have no {self._compass.onward} drawing "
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
        if len(missing_ends(paths, self._first)) == 1:
            return self._no_place(paths, choices[0])
        return self._tangle(paths, choices[0])

    def _impossible(self, path: Path) -> Diagnosis:
        compass, level = self._compass, self._instance.skeleton.level
        route, tail, head = self._names.path(path), *map(self._names.vertex, (path.tail, path.head))
        if path.tail == path.head:
            shape = "a loop" if len(path.edges) == 1 else "a directed cycle"
            text = f"{route} is {shape}. Edges run {compass.onward}, so none can lead back to {tail}."
            return Diagnosis(Cause.CYCLE, [text], [path])
        where = compass.level if level[path.tail] == level[path.head] else compass.before
        sentences = [
            f"{route} cannot run {compass.onward}: {head} would have to be {compass.beyond} {tail}, "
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
        ends = self._ends(paths)
        nodes = list(dict.fromkeys(node for node, _ in ends))
        around = [self._faces((node, Facing.UP)) | self._faces((node, Facing.DOWN)) for node in nodes]
        common = sorted(set.intersection(*around))
        neighbours = ("both " if len(nodes) == 2 else "all of ") + self._names.vertices(nodes)
        sentences = [self._one_face(paths)]
        if not common:
            sentences.append(f"No face has {neighbours} on its boundary.")
            shades = [
                Shade(self._strips(sorted(faces)), f"the faces at {self._names.vertex(node)}")
                for node, faces in zip(nodes, around, strict=True)
            ]
            return Diagnosis(Cause.NO_FACE, sentences, paths, shades if len(nodes) <= _MOST_SHADES else ())
        verb = "has" if len(common) == 1 else "have"
        on_boundary = neighbours if len(nodes) > 1 else self._names.vertex(nodes[0])
        sentences.append(f"Only {self._describe(common)} {verb} {on_boundary} on the boundary.")
        for face in common[:_MOST_GROUPS]:
            node, facing = next(end for end in ends if face not in self._faces(end))
            vertex, compass = self._names.vertex(node), self._compass
            move = f"leave {vertex} {compass.onward}"
            move = move if facing is Facing.UP else f"enter {vertex} from {compass.behind}"
            sentences.append(f"Within {face_name(face)}, no edge can {move}.")
        return Diagnosis(Cause.NO_FACE, sentences, paths, self._face_shades(common))

    def _no_route(self, path: Path, faces: list[Face]) -> Diagnosis:
        tail, head = map(self._names.vertex, (path.tail, path.head))
        sentences = [
            f"{self._names.path(path)} could only run through {self._describe(faces, 'or')}.",
            f"The drawing is in the way there: no curve gets from {tail} to {head} "
            f"while running {self._compass.onward} all the time.",
        ]
        return Diagnosis(Cause.NO_ROUTE, sentences, [path], self._reaches(self._ends([path]), faces))

    def _no_place(self, paths: Sequence[Path], faces: list[Face]) -> Diagnosis:
        names, ends = self._names, self._ends(paths)
        vertex = names.vertex(missing_ends(paths, self._first)[0])
        wishes = [
            f"{word} {names.vertices(nodes)}"
            for word, way in (("from", Facing.UP), ("to", Facing.DOWN))
            if (nodes := [node for node, facing in ends if facing is way])
        ]
        sentences = [
            f"{vertex} could only lie in {self._describe(faces, 'or')}.",
            f"It has no place there with {self._compass.onward} curves {', and '.join(wishes)}: "
            "wherever it is put, one of them would have to cross an edge or turn back.",
        ]
        shades = self._reaches(ends, faces) if len(ends) <= _MOST_SHADES else self._face_shades(faces)
        return Diagnosis(Cause.NO_PLACE, sentences, paths, shades)

    def _tangle(self, paths: Sequence[Path], faces: list[Face]) -> Diagnosis:
        sentences = [
            self._one_face(paths),
            f"That could only be {self._describe(faces, 'or')}, and there the edges get in each other's way: "
            "wherever the vertices are put, some edge would have to cross another or turn back.",
        ]
        return Diagnosis(Cause.TANGLE, sentences, paths, self._face_shades(faces))

    def _competition(self, groups: list[Component], choices: list[list[Face]]) -> Diagnosis:
        demand = Counter(face for faces in choices for face in faces)
        contested = sorted(face for face in demand if demand[face] > 1)
        if not self._answer.minimal:
            text = "However these edges are shared out among the faces, some face cannot take its share."
            return Diagnosis(Cause.COMPETITION, [text], (), self._face_shades(contested))
        # The others can be drawn without it, so no piece fits into a face that it would have to itself.
        choices = [[face for face in faces if demand[face] > 1] for faces in choices]
        pieces = [self._piece(group.paths) for group in groups]
        sentences = [
            f"{counted(len(groups), 'piece')} compete for {self._describe(contested)}: {listed(pieces)}.",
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

    def _piece(self, paths: Sequence[Path]) -> str:
        vertices = missing_ends(paths, self._first)
        if len(vertices) > 1:
            return f"the linked vertices {self._names.vertices(vertices)}"
        if vertices:
            return f"the edges of {self._names.vertex(vertices[0])}"
        return f"the {'edge' if len(paths[0].edges) == 1 else 'path'} {self._names.path(paths[0])}"

    def _one_face(self, paths: Sequence[Path]) -> str:
        vertices = missing_ends(paths, self._first)
        if not vertices:
            return f"{self._names.path(paths[0])} must stay within one face of the drawing."
        whose = "and its edges" if len(vertices) == 1 else "are linked by missing edges, so they"
        return f"{self._names.vertices(vertices)} {whose} must lie in one face of the drawing."

    def _ends(self, paths: Sequence[Path]) -> list[End]:
        ends = (end for path in paths for end in ((path.tail, Facing.UP), (path.head, Facing.DOWN)))
        return [end for end in dict.fromkeys(ends) if end[0] < self._first]

    def _faces(self, end: End) -> set[Face]:
        return {strip.face for strip in self._corners[end]}

    def _strips(self, faces: Sequence[Face]) -> list[Strip]:
        return [strip for face in faces for strip in self._decomposition.faces[face]]

    def _face_shades(self, faces: Sequence[Face]) -> list[Shade]:
        if len(faces) > _MOST_SHADES:
            return [Shade(self._strips(faces), listed([*map(face_name, faces)]))]
        return [Shade(self._strips([face]), face_name(face)) for face in faces]

    def _reaches(self, ends: list[End], faces: list[Face]) -> list[Shade]:
        """Strips are convex, so a monotone curve that enters one can get to all of it."""
        shades, wanted = [], set(faces)
        within = face_name(faces[0]) if len(faces) == 1 else "these faces"
        for node, facing in ends:
            strips = [strip for strip in self._corners[node, facing] if strip.face in wanted]
            seen = set(strips)
            for strip in strips:
                for item in strip.top if facing is Facing.UP else strip.bottom:
                    if isinstance(item, Gate) and (other := item.beyond(strip)) not in seen:
                        seen.add(other)
                        strips.append(other)
            vertex = self._names.vertex(node)
            text = f"from {vertex} can go" if facing is Facing.UP else f"to {vertex} can start"
            shades.append(Shade(strips, f"where in {within} a curve {text}"))
        return shades

    def _describe(self, faces: Sequence[Face], joint: str = "and") -> str:
        """A single inner face comes with its vertices, since users do not know our numbers."""
        text = listed([*map(face_name, faces)], joint)
        if len(faces) != 1 or faces[0] == OUTER_FACE:
            return text
        rows = (item for strip in self._strips(faces) for item in strip.bottom + strip.top)
        nodes = dict.fromkeys(i for i in rows if not isinstance(i, Gate) and self._names.is_vertex(i))
        return f"{text} (bounded by {self._names.vertices(list(nodes))})"

    def _drawn_edges_lead(self, start: Node, goal: Node) -> bool:
        skeleton, queue, seen = self._instance.skeleton, [start], {start}
        for node in queue:
            heads = {skeleton.segments[arc][1] for arc in skeleton.outgoing[node]} - seen
            seen |= heads
            queue += heads
        return goal in seen
