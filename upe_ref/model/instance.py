"""An instance of Upward Planar Drawing Extension."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any

from upe_ref.model.collector import collector_paused
from upe_ref.model.drawing import Drawing, Edge, Json
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import MAX_DIGITS
from upe_ref.model.reading import FORMAT, read_instance
from upe_ref.model.skeleton import Node, Skeleton

if TYPE_CHECKING:
    from upe_ref.formats.diagram.heights import Snap
    from upe_ref.formats.diagram.parts import Diagram
    from upe_ref.formats.networkx_reader import Positions


@dataclass(frozen=True)
class Instance:
    """The graph H with its drawing, and the rest of G. An Instance that exists is valid.

    >>> instance = Instance.from_json({
    ...     "format": "upe-instance/1",
    ...     "drawn": {"vertices": {"s": [0, 0], "t": [0, 1]}, "edges": [{"from": "s", "to": "t"}]},
    ...     "missing": {"vertices": ["A"], "edges": [{"from": "s", "to": "A"}, {"from": "A", "to": "t"}]},
    ... })
    >>> instance.k
    1
    """

    drawn: Drawing
    missing_vertices: tuple[str, ...] = ()
    missing_edges: tuple[Edge, ...] = ()
    direction: str = field(default="up", compare=False, kw_only=True)
    """The way edges point in the user's picture: up, down, left or right. Here y always grows along them."""
    notes: tuple[str, ...] = field(default=(), compare=False, repr=False, kw_only=True)
    """What was assumed, approximated or left out in reading it, one sentence each."""
    source: Diagram | None = field(default=None, compare=False, repr=False, kw_only=True)
    """Internal: the labels and attributes that it was read with, for writing them back."""
    skeleton: Skeleton = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        self._check_names()
        object.__setattr__(self, "skeleton", Skeleton(self.drawn))

    @staticmethod
    @collector_paused()
    def from_json(data: object, *, max_digits: int = MAX_DIGITS) -> Instance:
        """Read parsed JSON in the format ``upe-instance/1``."""
        return Instance(*read_instance(data, max_digits))

    @staticmethod
    def from_networkx(
        drawing: Any,
        pos: Positions = "pos",
        *,
        graph: Any = None,
        direction: str | None = None,
        snap: Snap = False,
    ) -> Instance:
        """Read a networkx graph whose nodes have positions, in the attribute or the mapping ``pos``.

        Missing are the nodes with no position, whatever has the attribute ``missing=True``, and whatever
        only the bigger ``graph`` has. An edge is straight unless it has ``bends``. ``str`` names the nodes.

        >>> import networkx
        >>> diamond = networkx.DiGraph([(1, 2), (2, 4), (1, 3), (3, 4)])
        >>> instance = Instance.from_networkx(diamond, {1: (0, 2), 2: (-1, 1), 4: (0, 0)})
        >>> instance.missing_vertices, instance.direction
        (('3',), 'down')
        """
        from upe_ref.formats.networkx_reader import from_networkx

        return from_networkx(drawing, pos, graph, direction, snap)

    def to_json(self) -> Json:
        edges = [edge.to_json() for edge in self.missing_edges]
        missing = {"vertices": list(self.missing_vertices), "edges": edges}
        return {"format": FORMAT, "drawn": self.drawn.to_json(), "missing": missing}

    def restricted(self, edges: Iterable[int]) -> Instance:
        """Return the same drawn part with only some missing edges, given by index, and their missing ends.

        >>> path = Instance(Drawing({}, ()), ("A", "B", "C"), (Edge("A", "B"), Edge("B", "C")))
        >>> path.restricted([1]).missing_vertices
        ('B', 'C')
        """
        kept = tuple(self.missing_edges[edge] for edge in sorted(edges))
        ends = {end for edge in kept for end in (edge.tail, edge.head)}
        # A part of a valid instance is valid, so the constructor's sweep of the drawing is not repeated.
        # Only the fields are copied, because the cached properties depend on the missing edges.
        part = object.__new__(Instance)
        vars(part).update(
            {each.name: getattr(self, each.name) for each in fields(self)},
            missing_vertices=tuple(name for name in self.missing_vertices if name in ends),
            missing_edges=kept,
        )
        return part

    @property
    def k(self) -> int:
        """The paper's parameter: missing vertices, and missing edges between drawn vertices."""
        drawn = self.drawn.vertices
        return len(self.missing_vertices) + sum(
            e.tail in drawn and e.head in drawn for e in self.missing_edges
        )

    @cached_property
    def missing_arcs(self) -> list[tuple[Node, Node]]:
        """The missing edges as pairs of nodes. Missing vertices are numbered after the skeleton's nodes."""
        first = len(self.skeleton.points)
        node = self.skeleton.node_of | {name: first + i for i, name in enumerate(self.missing_vertices)}
        return [(node[edge.tail], node[edge.head]) for edge in self.missing_edges]

    @cached_property
    def arcs(self) -> list[tuple[Node, Node]]:
        """The drawn segments and then the missing edges."""
        return self.skeleton.segments + self.missing_arcs

    @property
    def node_count(self) -> int:
        return len(self.skeleton.points) + len(self.missing_vertices)

    def _check_names(self) -> None:
        drawn = self.drawn.vertices
        missing: set[str] = set()
        for name in self.missing_vertices:
            if name in drawn or name in missing:
                how = "both drawn and missing" if name in drawn else "listed twice as missing"
                raise InputError(f"vertex {shown(name)} is {how}")
            missing.add(name)
        for edge in self.drawn.edges:
            if edge.tail not in drawn or edge.head not in drawn:
                end = edge.head if edge.tail in drawn else edge.tail
                raise InputError(f"drawn edge {edge} ends at {shown(end)}, which is not a drawn vertex")
        for edge in self.missing_edges:
            if edge.bends:
                raise InputError(f"missing edge {edge} has bends; move it to the drawn part or drop them")
            for end in (edge.tail, edge.head):
                if end not in drawn and end not in missing:
                    raise InputError(f"missing edge {edge} ends at {shown(end)}, which is not a vertex")
