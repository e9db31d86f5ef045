"""Vertices by what they stand for, so that two programs need not agree on fresh names.

The *meaning* of a vertex of the instance is its name, quoted unless it is a plain word. The meaning of a
fresh vertex is its role, such as ``left(middle(0))``. Different vertices have different meanings.
"""

import json
import re
from collections.abc import Iterable, Mapping
from itertools import cycle
from typing import Any

from upe_ref.model.errors import shown
from upe_ref.paper.outer import Branch
from upe_ref.paper.stages import SetUp
from upe_ref.tracing.shapes import (
    MalformedError,
    ValueReader,
    anything,
    at_least,
    list_of,
    members,
    one_of,
    text,
)

Role = list[str | int]
"""As a trace declares it: its kind, and then what it refers to."""

STREAMLINING = "streamlining()"
"""The one meaning of all subdivision vertices and spikes."""


class NameScope:
    """The names that are known at some place of a trace."""

    def __init__(self, meanings: Mapping[str, str]) -> None:
        self.meanings = meanings
        self.names = {meaning: name for name, meaning in meanings.items()}

    @staticmethod
    def of(vertices: Iterable[str]) -> "Scope":
        return NameScope(
            {name: name if re.fullmatch(r"\w+", name) else json.dumps(name) for name in vertices}
        )

    def vertex(self, data: Any, where: str) -> str:
        if text(data, where) not in self.meanings:
            raise MalformedError(where, f"{shown(data)} is not in the instance, nor declared under 'names'")
        return self.meanings[data]

    def after_setup(self, names: Any, where: str) -> "Scope":
        """Steps 1 and 2 refer to the instance, and Step 3 to what they leave."""
        stretched = {
            name: role
            for name, role in members(names, where).items()
            if isinstance(role, list) and role[:1] in (["top"], ["foot"])
        }
        earlier = {name: role for name, role in names.items() if name not in stretched}
        roles = {"bend": [at_least(0), at_least(0)], "middle": [at_least(0)], "top": [], "foot": []}
        scope = self._declare(earlier, where, roles)
        return scope._declare(stretched, where, {"top": [scope.vertex], "foot": [scope.vertex]})

    def in_problem(self, names: Any, where: str) -> "Scope":
        slit = {"frame": [one_of("base", "left", "right")], "post": [at_least(1)]}
        return self._declare(
            names, where, {**slit, "left": [self.vertex], "right": [self.vertex], "streamlining": []}
        )

    def _declare(self, names: Any, where: str, roles: Mapping[str, list[ValueReader]]) -> "Scope":
        """A declared name hides an earlier one."""
        meanings = dict(self.meanings)
        for name, role in members(names, where).items():
            place = f"{where}[{shown(name)}]"
            kind = one_of(*roles)(next(iter(list_of(anything)(role, place)), None), f"{place}[0]")
            list_of(anything, length=1 + len(roles[kind]))(role, place)
            parts = [str(shape(role[at], f"{place}[{at}]")) for at, shape in enumerate(roles[kind], 1)]
            meanings[name] = parts[0] if kind == "foot" else f"{kind}({','.join(parts)})"
        return NameScope(meanings)


def setup_roles(set_up: SetUp) -> dict[str, Role]:
    """Each step lists its fresh vertices last, in the order of the edges that they come from."""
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
    frame = list(branch.face.instance.drawn.vertices)[len(set_up.prepared.drawn.vertices) :]
    return {
        **{name: ["frame", corner] for name, corner in zip(frame, ("base", "left", "right"), strict=False)},
        **{name: ["post", number] for number, name in enumerate(branch.posts, 1)},
        **{name: [side, of] for (name, of), side in zip(branch.copies.items(), cycle(("left", "right")))},
    }


def setup_scope(set_up: SetUp) -> NameScope:
    given = NameScope.of([*set_up.given.drawn.vertices, *set_up.given.missing_vertices])
    return given.after_setup(setup_roles(set_up), "")
