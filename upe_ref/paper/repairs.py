"""The changes that the printed dynamic program needs. proofs_notes/errata.md explains each."""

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


AS_PRINTED = Repair(0)
REPAIRED = ~AS_PRINTED
