"""Section 5.2 (sub:partialrec), first half: partial solutions, gate words and records.

A *partial solution* draws some of the missing part inside the region of a strip, and lets the unfinished
edges end on the region's gate. Its *record* keeps only what the rest of the face needs to know. The dynamic
program works on records alone; ``PartialSolution`` says what they mean, and lets the lemmas be tested.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, combinations, groupby, pairwise
from math import comb
from typing import NamedTuple, TypeVar

from upe_ref.model.drawing import Edge
from upe_ref.paper.s4_strips import FaceInstance
from upe_ref.paper.s5_regions import Bundle, Region

Letter = tuple[str, ...]
"""The *type* of a missing edge: its missing ends, sorted. A leg of A has ("A",), and a link ("A", "B")."""

GateWord = tuple[Letter, ...]
"""The types of the curves on a gate from left to right, with each run of equal types written once."""

Shortness = Callable[[GateWord, int], bool]
"""A test of whether a word is short, given k. Leaving out letters and merging must keep a word short."""

_Item = TypeVar("_Item")

_REMEMBERED_WORDS = 1 << 16
"""The tests of shortness remember this many answers. More would cost memory to repeat fewer tests."""


class Record(NamedTuple):
    """The tuple (omega, X, E^1, Phi). ``Record()`` is the record of the empty partial solution.

    >>> print(Record((("A",), ("A", "B")), frozenset("A"), frozenset([Edge("s", "A")])))
    (word A {A,B}, placed {A}, routed {s->A}, Phi {})
    """

    word: GateWord = ()
    """Omega, the gate word."""
    placed: frozenset[str] = frozenset()
    """X, the missing vertices that lie in the region."""
    routed: frozenset[Edge] = frozenset()
    """E^1, the legs that leave their drawn end inside the region, except the legs of ``pending``."""
    pending: frozenset[Bundle] = frozenset()
    """Phi, the outer bundles that have a curve on the gate. We keep the sets Phi^A of all A in X together."""

    def __str__(self) -> str:
        pending = ", ".join(sorted(map(spell_edges, self.pending)))
        return (
            f"(word {spell(self.word)}, placed {{{', '.join(sorted(self.placed))}}}, "
            f"routed {spell_edges(self.routed)}, Phi {{{pending}}})"
        )


class PartialSolution(NamedTuple):
    """A partial solution, Definition 10 of 5.2 (def:partial-solution), without its coordinates."""

    region: Region
    placed: frozenset[str]
    """The missing vertices that are drawn in the region."""
    labels: tuple[Edge, ...]
    """The labels of the curves that end on the gate: left to right below it, and right to left above it."""
    routed: frozenset[Edge]
    """E', the legs with a curve that leaves their drawn end inside the region."""

    @property
    def word(self) -> GateWord:
        """The gate word, which is item 1 of the record."""
        return merged(letter_of(self.region.face, edge) for edge in self.labels)

    @property
    def record(self) -> Record:
        """The record, as it is defined after def:partial-solution."""
        outer = outer_bundles(self.region, self.placed)
        pending = [bundle for bundle in outer if not bundle.isdisjoint(self.labels)]  # Item 3, def:record-phi
        routed = self.routed.difference(*pending)  # Item 4, def:record-e1
        return Record(self.word, self.placed, routed, frozenset(pending))

    @property
    def is_clean(self) -> bool:
        """Whether no bundle is split, which is Definition 11 of 5.2 (def:clean-ps).

        An inner bundle of an unplaced vertex is routed wholly or not at all. An outer bundle of a placed
        vertex has all of its legs on the gate or none.
        """
        bundles = self.region.bundles
        inner = [bundle for vertex in bundles if vertex not in self.placed for bundle in bundles[vertex]]
        return all(all_or_none(bundle, self.routed) for bundle in inner) and all(
            all_or_none(bundle, frozenset(self.labels)) for bundle in outer_bundles(self.region, self.placed)
        )


def outer_bundles(region: Region, placed: frozenset[str]) -> list[Bundle]:
    """Return the *outer bundles* of the placed vertices, which are their bundles in the rest of the face."""
    bundles = region.other.bundles
    return [bundle for vertex in bundles if vertex in placed for bundle in bundles[vertex]]


def all_or_none(edges: frozenset[Edge], among: frozenset[Edge]) -> bool:
    """Say whether ``among`` holds either all of the edges or none of them."""
    return edges <= among or edges.isdisjoint(among)


def subsets(items: Sequence[_Item]) -> Iterator[tuple[_Item, ...]]:
    """Yield all subsets of the items, with the smaller ones first."""
    return chain.from_iterable(combinations(items, size) for size in range(len(items) + 1))


# Gate words


def letter_of(face: FaceInstance, edge: Edge) -> Letter:
    """Return the type of a missing edge."""
    return tuple(sorted(end for end in (edge.tail, edge.head) if end in face.missing))


def merged(letters: Iterable[Letter]) -> GateWord:
    """Write each run of equal letters once. The curves of such a run are what the paper calls a *thread*.

    >>> spell(merged([("A",), ("A",), ("B",), ("A",)]))
    'A B A'
    """
    return tuple(letter for letter, _ in groupby(letters))


@lru_cache(maxsize=_REMEMBERED_WORDS)
def is_short(word: GateWord, k: int) -> bool:
    """Say whether a word is *short*, as in Definition 17.

    Neighbouring letters differ, a link's letter occurs at most once, and any other letter at most
    k + C(k, 2) times. By Lemma 19 (lem:short-partial-solutions), a solution has only short words.
    """
    return all(first != second for first, second in pairwise(word)) and all(
        word.count(letter) <= (k + comb(k, 2) if len(letter) == 1 else 1) for letter in set(word)
    )


@lru_cache(maxsize=_REMEMBERED_WORDS)
def is_linear(word: GateWord, k: int) -> bool:
    """Say whether a word is short in our stricter sense: it also has at most 2k - 1 letters, and no ABAB.

    proofs_notes/sharper-bounds.md proves that a solution has only such words. The engine uses this test in
    place of ``is_short``, and so has smaller tables than the print.

    >>> abab = (("A",), ("B",)) * 2
    >>> is_short(abab, 3), is_linear(abab, 3)
    (True, False)
    """
    return len(word) <= 2 * k - 1 and is_short(word, k) and longest_alternation(word) < 4


def longest_alternation(word: GateWord) -> int:
    """Return the length of the longest subsequence in which two letters alternate, as in ABAB."""
    pairs = combinations(set(word), 2)
    return max((len(merged(a for a in word if a in pair)) for pair in pairs), default=len(word))


def short_words(letters: Sequence[Letter], k: int, short: Shortness = is_short) -> Iterator[GateWord]:
    """Yield all short words over the letters. Observation 18 (obs:short-words-cubic) bounds their number."""
    words: list[GateWord] = [()]
    for word in words:
        yield word
        words += [(*word, letter) for letter in letters if short((*word, letter), k)]


def subwords(word: GateWord) -> list[GateWord]:
    """Return the distinct runs of consecutive letters of a word, starting with the empty one."""
    runs = (word[start:stop] for stop in range(len(word) + 1) for start in range(stop + 1))
    return list(dict.fromkeys(runs))


def spell(word: GateWord) -> str:
    """Write a gate word for a message."""
    return " ".join(a[0] if len(a) == 1 else "{" + ",".join(a) + "}" for a in word) or "empty"


def spell_edges(edges: Iterable[Edge]) -> str:
    """Write a set of edges for a message."""
    return "{" + ", ".join(sorted(f"{edge.tail}->{edge.head}" for edge in edges)) + "}"
