"""An extension without coordinates, which an engine finds and ``witness`` turns into a drawing."""

from dataclasses import dataclass

from upe_ref.model.skeleton import Node


@dataclass(frozen=True)
class Plan:
    """A vertical order of the vertices and a left-to-right order of the edges.

    Nodes and arcs are numbered as in ``Instance.arcs``. No missing vertex shares a height with anything.
    """

    rising: tuple[tuple[Node, int], ...]
    """The missing vertices from bottom to top, each with the number of distinct drawn heights below it."""

    arc_rank: tuple[int, ...]
    """A distinct rank for each arc.

    If two arcs cross one horizontal line, the left arc has the smaller rank.
    """

    node_rank: tuple[int, ...]
    """A rank for each node.

    An arc that passes the node's height is left of the node if the arc's rank is less.
    """
