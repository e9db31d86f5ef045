"""The changes that the printed algorithm needs, as switches.

proofs_notes/errata.md has a counterexample for each. Its gap 6 concerns only a proof, and has no switch.
The bound on gate words is no repair: a run with ``AS_PRINTED`` still uses ours, unless it is given another.
To find the code of a repair, search this package for its name, such as ``Repair.LEAVES``.
"""

from enum import Flag, auto


class Repair(Flag):
    """A set of repairs. ``~Repair.TIES`` stands for all repairs but that one."""

    LEAVES = auto()
    """Gap 3: a leaf is treated as a strip with two dummy children, so that edges can start at its tip."""
    NON_POLAR = auto()
    """Gap 4: a strip is non-polar only if both of its vertices merely subdivide an edge."""
    EMPTY_CORNER_WORD = auto()
    """The slip in 6.2: in opposite-sided check 11, equal letters also merge across an empty corner word."""
    INTERESTING_ABOVE = auto()
    """The slip in 5.1: an interesting vertex of a region above its gate need not be external."""
    LEFT_WORD = auto()
    """The slip in 6.3: same-sided check 4 reads the left child's word, and not the right child's."""
    TIES = auto()
    """Gap 1: Step 3 stretches vertices of equal height into short edges, and does not perturb them."""
    OUTER_SIDES = auto()
    """Gap 2: mu also chooses a side for each class of neighbours that both sides of the slit reach."""
    SLIT = auto()
    """Gap 7: each copy of a vertex on the slit has an edge to the next post, so no edge parts the copies."""
    CONDITION_15 = auto()
    """Gap 5: no leg of a bundle in Phi is routed. Fewer records are acceptable, but no table changes."""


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
"""The repairs by the names that they have on the command line and in traces."""
