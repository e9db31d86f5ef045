"""Names for vertices and strips on which two programs agree, whatever free choices each has made.

**Vertices.** A program may call the vertices that it adds what it likes, and declares the *role* of each. We
compare vertices by their *canonical names*. For a vertex of the instance this is its name, quoted unless it
is a plain word. For an added vertex it spells out the role, as in ``left(middle(0))``. Different vertices
have different canonical names, except those that streamlining adds.

**Strips.** A *cell* is a strip before streamlining, and is named by its bottom and its top vertex. A spike
cuts a leaf cell into four *parts*, and any other cell is one part. Subdivision cuts a part into *pieces*,
which are the strips that have tables. certificates/trace.md has a picture.
"""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from enum import Enum
from itertools import cycle
from typing import Any, NamedTuple

from upe_ref.model.drawing import Json
from upe_ref.model.errors import shown
from upe_ref.model.graphs import reachable
from upe_ref.paper.algorithm import SetUp
from upe_ref.paper.s4_strips import FaceInstance, degree, gates_of
from upe_ref.paper.s6_transitions import StripKind
from upe_ref.paper.s7_outer import Branch
from upe_ref.setup.strips import Gate, Strip
from upe_ref.tracing.json_values import (
    MalformedError,
    ValueReader,
    anything,
    at_least,
    list_of,
    members,
    one_of,
    text,
)

FORMAT = "upe-trace/1"

CHILDREN = {
    StripKind.LEAF: (),
    StripKind.NON_POLAR: ("only",),
    StripKind.OPPOSITE: ("upper", "lower"),
    StripKind.SAME: ("left", "right"),
}
"""The keys under which a trace gives the children of each kind of strip."""


# Vertices


Role = list[str | int]
"""A role as a trace declares it: its kind, followed by what it refers to, as in ``["bend", 2, 0]``."""

STREAMLINING = "streamlining()"
"""The one canonical name of all subdivision vertices and ends of spikes."""


class NameScope:
    """The vertex names that are known at some place of a trace, with their canonical names.

    >>> NameScope.of(["s", "a b"]).after_setup({"m": ["middle", 0], "up": ["top", "s"]}, "").canonical
    {'s': 's', 'a b': '"a b"', 'm': 'middle(0)', 'up': 'top(s)'}
    """

    def __init__(self, canonical: Mapping[str, str]) -> None:
        self.canonical = canonical
        self.names = {form: name for name, form in canonical.items()}
        """The inverse of ``canonical``."""

    @staticmethod
    def of(vertices: Iterable[str]) -> "NameScope":
        """Return the scope that knows just the vertices of the instance."""
        return NameScope(
            {name: name if re.fullmatch(r"\w+", name) else json.dumps(name) for name in vertices}
        )

    def vertex(self, data: Any, where: str) -> str:
        """Read a vertex, and return its canonical name."""
        if text(data, where) not in self.canonical:
            raise MalformedError(where, f"{shown(data)} is not in the instance, nor declared under 'names'")
        return self.canonical[data]

    def after_setup(self, names: Any, where: str) -> "NameScope":
        """Return this scope with the names that a trace declares for Steps 1 to 3.

        The roles of Step 3 may refer to vertices of Steps 1 and 2, and so are read last.
        """
        stretched = {
            name: role
            for name, role in members(names, where).items()
            if isinstance(role, list) and role[:1] in (["top"], ["foot"])
        }
        earlier = {name: role for name, role in names.items() if name not in stretched}
        roles = {"bend": [at_least(0), at_least(0)], "middle": [at_least(0)], "top": [], "foot": []}
        scope = self._declare(earlier, where, roles)
        return scope._declare(stretched, where, {"top": [scope.vertex], "foot": [scope.vertex]})

    def in_problem(self, names: Any, where: str) -> "NameScope":
        """Return this scope with the names that one problem declares, for its branch and for streamlining."""
        slit = {"frame": [one_of("base", "left", "right")], "post": [at_least(1)]}
        return self._declare(
            names, where, {**slit, "left": [self.vertex], "right": [self.vertex], "streamlining": []}
        )

    def _declare(self, names: Any, where: str, roles: Mapping[str, list[ValueReader]]) -> "NameScope":
        """Add declared names, which hide earlier ones. ``roles`` has the readers for their arguments."""
        canonical = dict(self.canonical)
        for name, role in members(names, where).items():
            place = f"{where}[{shown(name)}]"
            kind = one_of(*roles)(next(iter(list_of(anything)(role, place)), None), f"{place}[0]")
            list_of(anything, length=1 + len(roles[kind]))(role, place)
            parts = [str(shape(role[at], f"{place}[{at}]")) for at, shape in enumerate(roles[kind], 1)]
            # The foot of a stretched vertex stands for that vertex itself.
            canonical[name] = parts[0] if kind == "foot" else f"{kind}({','.join(parts)})"
        return NameScope(canonical)


def setup_roles(set_up: SetUp) -> dict[str, Role]:
    """Return the roles of the vertices that our Steps 1 to 3 add.

    Each step lists its new vertices last, in the order of the edges that they come from.
    """
    given, drawn = set_up.given, set_up.given.drawn.vertices
    bends: list[Role] = [
        ["bend", index, place]
        for index, edge in enumerate(given.drawn.edges)
        for place in range(len(edge.bends))
    ]
    middles: list[Role] = [
        ["middle", index]
        for index, e in enumerate(given.missing_edges)
        if e.tail in drawn and e.head in drawn
    ]
    straight = set_up.straight.drawn.vertices
    return {
        **dict(zip(list(straight)[len(drawn) :], bends, strict=True)),
        **dict(zip(set_up.induced.missing_vertices[len(given.missing_vertices) :], middles, strict=True)),
        **{e.head: ["top", e.tail] for e in set_up.prepared.drawn.edges if e.head not in straight},
    }


def branch_roles(set_up: SetUp, branch: Branch) -> dict[str, Role]:
    """Return the roles of the vertices that one of our branches adds: the frame, the posts and the copies."""
    frame = list(branch.face.instance.drawn.vertices)[len(set_up.prepared.drawn.vertices) :]
    return {
        **{name: ["frame", corner] for name, corner in zip(frame, ("base", "left", "right"), strict=False)},
        **{name: ["post", number] for number, name in enumerate(branch.posts, 1)},
        **{name: [side, of] for (name, of), side in zip(branch.copies.items(), cycle(("left", "right")))},
    }


def setup_scope(set_up: SetUp) -> NameScope:
    """Return the scope of our own names after Steps 1 to 3."""
    given = NameScope.of([*set_up.given.drawn.vertices, *set_up.given.missing_vertices])
    return given.after_setup(setup_roles(set_up), "")


# Strips


class CellPart(Enum):
    """The parts of a cell. A cell that is no leaf has the one part ``WHOLE``."""

    WHOLE = "whole"
    TIP = "tip"
    """The paper's s_1, from the leaf's tip to the height of the spike's free end."""
    POCKET = "pocket"
    """The paper's new leaf, between the spike and its wall."""
    BESIDE = "beside"
    """The paper's s_2, on the other side of the spike."""
    BASE = "base"
    """The paper's s_3, from the height of the spike's foot to the leaf's gate."""


class PiecePosition(NamedTuple):
    """Where a strip of our streamlined face lies in the face before streamlining."""

    cell: Strip
    """A strip of the face before streamlining."""
    part: CellPart
    piece: int
    """The number of the strip within its part, from 1 at the bottom up to ``pieces``."""
    pieces: int


def places(plain: FaceInstance, streamlined: FaceInstance) -> dict[Strip, PiecePosition]:
    """Return the position of each strip of a streamlined face."""
    old = plain.instance.drawn.vertices
    # Exactly one piece of each cell stands on an old vertex, and these pieces are in the order of the cells.
    lowest = [strip for strip in streamlined.strips if streamlined.vertices(strip.bottom)[0] in old]
    found = {}
    for cell, first in zip(plain.strips, lowest, strict=True):
        strips = _strips_within(streamlined, first, set(old))
        for part, pieces in _parts(streamlined, cell, strips):
            for number, strip in enumerate(sorted(pieces, key=lambda strip: strip.number), 1):
                found[strip] = PiecePosition(cell, part, number, len(pieces))
    return found


def cell_name(face: FaceInstance, cell: Strip) -> Json:
    """Return the name of a cell as a trace writes it.

    Cells are convex, so two have the same bottom and top only if the edge between those vertices parts them.
    """
    (bottom,), (top,) = face.vertices(cell.bottom), face.vertices(cell.top)
    name = {"bottom": bottom, "top": top}
    for wall, side in ((cell.left_wall, "right"), (cell.right_wall, "left")):
        if face.instance.drawn.edges[wall][:2] == (bottom, top):
            name["side"] = side
    return name


def _parts(face: FaceInstance, cell: Strip, strips: list[Strip]) -> Iterator[tuple[CellPart, list[Strip]]]:
    """Sort the strips that a cell was cut into by their parts."""
    if degree(cell) > 1:
        yield CellPart.WHOLE, strips
        return
    tip_is_low = bool(gates_of(cell.top))
    strips = sorted(strips, key=lambda s: s.bottom_level if tip_is_low else -s.top_level)

    def onward(strip: Strip) -> list[Gate | int]:
        return strip.top if tip_is_low else strip.bottom

    # Going away from the tip, the way forks at the spike's free end, and one branch stops at its foot.
    fork = next(strip for strip in strips if len(gates_of(onward(strip))) == 2)
    end = next(strip for strip in strips if not gates_of(onward(strip)))
    borders = {*face.vertices(onward(fork) + onward(end)), *face.vertices(onward(strips[-1]))}
    pocket = _strips_within(face, end, borders)
    (beside,) = [gate.beyond(fork) for gate in gates_of(onward(fork)) if gate.beyond(fork) not in pocket]
    yield CellPart.POCKET, pocket
    for part, strip in ((CellPart.TIP, fork), (CellPart.BESIDE, beside), (CellPart.BASE, strips[-1])):
        yield part, _strips_within(face, strip, borders)


def _strips_within(face: FaceInstance, first: Strip, borders: set[str]) -> list[Strip]:
    """Return the strips that can be reached without crossing a gate at one of the vertices ``borders``."""

    def neighbours(strip: Strip) -> Iterator[Strip]:
        rows = (row for row in (strip.bottom, strip.top) if face.vertices(row)[0] not in borders)
        return (gate.beyond(strip) for row in rows for gate in gates_of(row))

    return reachable([first], neighbours)
