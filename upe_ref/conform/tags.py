"""The tags that say what a test case exercises, and the selection of cases by tags and by size."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from upe_ref.model.errors import InputError, shown


class Tag(StrEnum):
    """A property of a case. Its value is the word that users type, and ``meaning`` is its help text."""

    meaning: str

    def __new__(cls, name: str, meaning: str = "") -> "Tag":
        tag = str.__new__(cls, name)
        tag._value_, tag.meaning = name, meaning
        return tag

    TIES = "ties", "two drawn vertices or bends share a height"
    BENDS = "bends", "a drawn edge has a bend"
    CUT_VERTICES = "cut-vertices", "H has a cut vertex"
    CHORDS = "chords", "a missing edge joins two drawn vertices"
    OUTER_FACE = "outer-face", "the outer face touches all drawn neighbours of a missing component"
    INNER_FACE = "inner-face", "an inner face does"
    SEVERAL_FACES = "several-faces", "two or more faces do, for the same component or for different ones"
    BUNDLES = "bundles", "our dynamic program treats two edges as a bundle"
    ENCLOSED_SETS = "enclosed-sets", "our dynamic program treats two edges as an enclosed set"
    AWKWARD_NUMBERS = "awkward-numbers", "a coordinate is not an integer between -10000 and 10000"
    ODD_NAMES = "odd-names", "an id is not an ASCII letter followed by letters, digits or _"
    EASY_NO = "easy-no", "G has a cycle, is not planar, or contradicts the drawn heights"

    ERRATA = "errata", "a counterexample to a step of the paper as printed"
    FIGURES = "figures", "from a family after one of the paper's figures"
    FAMILIES = "families", "from a family for benchmarks"
    GROWING_TABLES = "growing-tables", "from a family whose tables grow with n unless edges are bundled"
    NEAR_TIES = "near-ties", "the verdict changes if the heights are rounded to floats"
    LADDERS = "ladders", "from a family that needs ever more of what a solver might bound"
    WINDING = "winding", "5 to 12 missing vertices wind round H"
    SEARCHED = (
        "searched",
        "found by search: it exposes a bug that was planted in our solver, or that it once had",
    )

    SCATTERED = "scattered", "H is not connected"
    NOTHING_DRAWN = "nothing-drawn", "H is empty"
    DISCONNECTED = "disconnected", "G is not connected"
    PARALLEL_EDGES = "parallel-edges", "two edges have the same tail and the same head"
    CYCLE = "cycle", "G has a loop or a directed cycle"


Tags = frozenset[Tag]

ORIGINS = frozenset(
    {
        Tag.ERRATA,
        Tag.FIGURES,
        Tag.FAMILIES,
        Tag.GROWING_TABLES,
        Tag.NEAR_TIES,
        Tag.LADDERS,
        Tag.WINDING,
        Tag.SEARCHED,
    }
)
"""These tags say where a case came from. ``reference.tags_of`` works out all others from the instance."""

BEYOND = frozenset({Tag.SCATTERED, Tag.NOTHING_DRAWN, Tag.DISCONNECTED, Tag.PARALLEL_EDGES, Tag.CYCLE})
"""These tags mark a case that is outside the paper's problem. Such a case runs only on request."""


@dataclass(frozen=True)
class Selection:
    """A choice of cases: those with all the required tags and none of the refused, within bounds on size."""

    required: Tags
    refused: Tags
    max_k: int | None = None
    max_vertices: int | None = None

    @staticmethod
    def of(
        tags: Iterable[str] = (),
        skip: Iterable[str] = (),
        beyond: bool = False,
        max_k: int | None = None,
        max_vertices: int | None = None,
    ) -> "Selection":
        """Build a selection from a user's options, or raise InputError if they make no sense.

        >>> selection = Selection.of(["scattered"], skip=["ties"])
        >>> [selection.admits(frozenset({Tag.SCATTERED, tag})) for tag in (Tag.BENDS, Tag.TIES, Tag.CYCLE)]
        [True, False, False]
        """
        required, skipped = _parse_tags(tags), _parse_tags(skip)
        if both := required & skipped:
            raise InputError(f"the tag {min(both)} is both asked for and skipped")
        for what, bound in (("k", max_k), ("the vertices", max_vertices)):
            if bound is not None and (not isinstance(bound, int) or bound < 0):
                raise InputError(f"the bound on {what} must be a whole number from 0, not {shown(bound)}")
        return Selection(required, skipped if beyond else skipped | (BEYOND - required), max_k, max_vertices)

    def admits(self, tags: Tags) -> bool:
        """Say whether a case with these tags is wanted."""
        return self.required <= tags and self.refused.isdisjoint(tags)

    def fits(self, k: int, vertices: int) -> bool:
        """Say whether a case of this size is wanted. ``vertices`` counts those of G, and no bends."""
        sizes = (k, self.max_k), (vertices, self.max_vertices)
        return all(bound is None or size <= bound for size, bound in sizes)


def _parse_tags(names: Iterable[str]) -> Tags:
    names = [names] if isinstance(names, str) else list(names)
    for name in names:
        if name not in list(Tag):
            raise InputError(f"there is no tag {shown(name)}; choose from {', '.join(Tag)}")
    return frozenset(map(Tag, names))
