"""The changes that the printed algorithm needs. proofs_notes/errata.md explains each."""

from enum import Flag, auto


class Repair(Flag):
    LEAVES = auto()
    """A leaf is treated as a strip with two dummy children, so that edges can start at its tip."""
    NON_POLAR = auto()
    """A strip is non-polar only if both of its vertices are subdivision vertices."""
    EMPTY_CORNER_WORD = auto()
    """In the opposite-sided check, equal letters also merge across an empty word."""
    INTERESTING_ABOVE = auto()
    """An interesting vertex of a region above its gate need not be external."""
    LEFT_WORD = auto()
    """The same-sided check on the right child's vertices reads the left child's word."""
    TIES = auto()
    """Step 3 stretches vertices of one height into short edges, and does not perturb them."""
    OUTER_SIDES = auto()
    """In the outer face, mu also chooses a side for each class of neighbours that both sides reach."""
    SLIT = auto()
    """Each copy of a vertex on the slit has an edge to the next post, so that no edge parts the copies."""
    CONDITION_15 = auto()
    """No leg of a bundle in Phi counts as routed. This shortens the list of records, and changes no table."""


AS_PRINTED = Repair(0)
REPAIRED = ~AS_PRINTED

REPAIR_NAMES = {
    "ties": Repair.TIES,
    "outer-sides": Repair.OUTER_SIDES,
    "slit": Repair.SLIT,
    "leaves": Repair.LEAVES,
    "non-polar": Repair.NON_POLAR,
    "condition-15": Repair.CONDITION_15,
    "empty-word": Repair.EMPTY_CORNER_WORD,
    "left-word": Repair.LEFT_WORD,
    "interesting": Repair.INTERESTING_ABOVE,
}
"""As they are spelt on the command line and in files."""
