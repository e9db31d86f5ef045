"""An extension without coordinates: what every engine hands to the geometry."""

from dataclasses import dataclass

from upe_ref.model.skeleton import Node


@dataclass(frozen=True)
class Plan:
    """A vertical order of the vertices and a left-to-right order of the edges.

    Nodes and arcs are numbered as in ``Instance.arcs``. No missing vertex shares a height with anything.
    """

    rising: tuple[tuple[Node, int], ...]
    """Every missing vertex from bottom to top, each with the number of distinct drawn heights below it."""

    arc_rank: tuple[int, ...]
    """A distinct rank for each arc. Of two arcs that cross one horizontal line, the left has the smaller."""

    node_rank: tuple[int, ...]
    """A rank for each node. An arc that passes the node's height does so on its left if its rank is less."""
