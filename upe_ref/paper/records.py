"""Partial solutions, gate words and records."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, combinations, groupby, pairwise
from math import comb
from typing import NamedTuple, TypeVar

from upe_ref.model.drawing import Edge
from upe_ref.paper.faces import FaceInstance
from upe_ref.paper.regions import Bundle, Region

Letter = tuple[str, ...]
"""The type of a missing edge: its one or two missing ends, sorted."""

GateWord = tuple[Letter, ...]

Shortness = Callable[[GateWord, int], bool]
"""Whether a word is short, given k. Leaving out letters, and merging the rest, must keep a word short."""

_Item = TypeVar("_Item")


class Record(NamedTuple):
    word: GateWord = ()
    placed: frozenset[str] = frozenset()
    routed: frozenset[Edge] = frozenset()
    """The routed legs, less those of ``pending``."""
    pending: frozenset[Bundle] = frozenset()
    """Phi, for all placed vertices together: the outer bundles that have a curve on the gate."""

    def __str__(self) -> str:
        pending = ", ".join(sorted(map(spell_edges, self.pending)))
        return (
            f"(word {spell(self.word)}, placed {{{', '.join(sorted(self.placed))}}}, "
            f"routed {spell_edges(self.routed)}, Phi {{{pending}}})"
        )


class PartialSolution(NamedTuple):
    """What the paper's definitions see of a drawing inside a region."""

    region: Region
    placed: frozenset[str]
    labels: tuple[Edge, ...]
    """Of the curves that end on the gate: left to right below it, right to left above it."""
    routed: frozenset[Edge]
    """The legs with a curve that leaves their drawn end inside the region."""

    @property
    def word(self) -> GateWord:
        return merged(letter_of(self.region.face, edge) for edge in self.labels)

    @property
    def record(self) -> Record:
        pending = [b for b in outer_bundles(self.region, self.placed) if not b.isdisjoint(self.labels)]
        return Record(self.word, self.placed, self.routed.difference(*pending), frozenset(pending))

    @property
    def is_clean(self) -> bool:
        bundles = self.region.bundles
        inner = [bundle for vertex in bundles if vertex not in self.placed for bundle in bundles[vertex]]
        return all(all_or_none(bundle, self.routed) for bundle in inner) and all(
            all_or_none(bundle, frozenset(self.labels)) for bundle in outer_bundles(self.region, self.placed)
        )


def outer_bundles(region: Region, placed: frozenset[str]) -> list[Bundle]:
    bundles = region.other.bundles
    return [bundle for vertex in bundles if vertex in placed for bundle in bundles[vertex]]


def all_or_none(edges: frozenset[Edge], among: frozenset[Edge]) -> bool:
    return edges <= among or edges.isdisjoint(among)


def letter_of(face: FaceInstance, edge: Edge) -> Letter:
    return tuple(sorted(end for end in (edge.tail, edge.head) if end in face.missing))


def merged(letters: Iterable[Letter]) -> GateWord:
    return tuple(letter for letter, _ in groupby(letters))


@lru_cache(maxsize=1 << 16)
def is_short(word: GateWord, k: int) -> bool:
    return all(first != second for first, second in pairwise(word)) and all(
        word.count(letter) <= (k + comb(k, 2) if len(letter) == 1 else 1) for letter in set(word)
    )


@lru_cache(maxsize=1 << 16)
def is_linear(word: GateWord, k: int) -> bool:
    """Our sharper notion of short: at most 2k - 1 letters, and no two that alternate as in ABAB."""
    return len(word) <= 2 * k - 1 and is_short(word, k) and longest_alternation(word) < 4


def longest_alternation(word: GateWord) -> int:
    """The length of the longest subsequence of the form ABAB..."""
    pairs = combinations(set(word), 2)
    return max((len(merged(a for a in word if a in pair)) for pair in pairs), default=len(word))


def short_words(letters: Sequence[Letter], k: int, short: Shortness = is_short) -> Iterator[GateWord]:
    words: list[GateWord] = [()]
    for word in words:
        yield word
        words += [(*word, letter) for letter in letters if short((*word, letter), k)]


def subsets(items: Sequence[_Item]) -> Iterator[tuple[_Item, ...]]:
    return chain.from_iterable(combinations(items, size) for size in range(len(items) + 1))


def spell(word: GateWord) -> str:
    return " ".join(a[0] if len(a) == 1 else "{" + ",".join(a) + "}" for a in word) or "empty"


def spell_edges(edges: Iterable[Edge]) -> str:
    return "{" + ", ".join(sorted(f"{edge.tail}->{edge.head}" for edge in edges)) + "}"
