"""Gate words: the threads that cross a gate, from left to right.

The paper has one letter for a missing vertex. We write two, because they behave differently:

- an *offer* of a placed vertex: curves from it that may end at drawn vertices, split, or go unused;
- a *need* of an unplaced vertex: curves from drawn vertices that must reach it.

A *link* letter is an edge between two missing vertices. Needs and links *head for* an unplaced vertex.
In the outer face one word holds both gates, as the right chain's word, the divider, and the left chain's.
The drawing then lies beyond both ends of the word, and steps work there just as they do at one gate.
"""

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from upe_ref.setup.part import Vertex, Vertices

Letter = int
"""Offers are negative, needs odd and positive, links even and positive."""

GateWord = tuple[Letter, ...]

DIVIDER: Letter = 0

Heads = dict[Letter, Vertices]
"""For one facing: the vertex that each letter heads for, as a set, and the empty set for other letters."""


def offer(vertex: Vertex) -> Letter:
    return ~vertex


def need(vertex: Vertex) -> Letter:
    return 2 * vertex + 1


def link(edge: int) -> Letter:
    return 2 * edge + 2


def is_link(letter: Letter) -> bool:
    return letter > 0 and letter % 2 == 0


def linked_edge(letter: Letter) -> int:
    return letter // 2 - 1


def spell(letter: Letter) -> str:
    """The letter as a certificate writes it."""
    if letter <= 0:
        return f"o{~letter}" if letter else "|"
    return f"e{linked_edge(letter)}" if is_link(letter) else f"n{letter // 2}"


def tidy(word: GateWord, heads: Heads, wanted: Vertices, seal: bool) -> GateWord:
    """Drop the offers that cannot be used from the word of one gate, and merge equal neighbours.

    Two curves that head for one vertex enclose no drawn vertex, so no offer between them is of use.
    That fails only under the whole drawing, where ``seal`` is false.
    """
    last = {heads[letter]: index for index, letter in enumerate(word) if letter > 0}
    sealed_until = -1
    kept: list[Letter] = []
    for index, letter in enumerate(word):
        if letter > 0:
            if seal:
                sealed_until = max(sealed_until, last[heads[letter]])
        elif index < sealed_until or not wanted >> ~letter & 1:
            continue
        if not kept or kept[-1] != letter:
            kept.append(letter)
    return tuple(kept)


def nesting(targets: Sequence[Vertices]) -> Vertices | None:
    """The targets that occur between two equal others, or None if the sequence has A, B, A, B."""
    stack: list[Vertices] = []
    opened = nested = 0
    for target in targets:
        if target & nested:
            return None
        if target & opened:
            while stack[-1] != target:
                nested |= stack.pop()
        else:
            opened |= target
            stack.append(target)
    return nested


def is_subsequence(short: GateWord, long: GateWord) -> bool:
    letters = iter(long)
    return all(letter in letters for letter in short)


class WordMatch(NamedTuple):
    passed: int
    """How many letters of the main word are used up."""
    pairs: tuple[tuple[int, int], ...]
    """The positions in the main and the side word of the threads that meet."""


def match(main: GateWord, side: GateWord, heads: Heads, placed_in_side: Vertices) -> WordMatch | None:
    """Match the whole side word against as short a prefix of the main word as possible.

    The prefix must hold every letter that heads for a vertex placed in the side.
    """
    required = max((i + 1 for i, letter in enumerate(main) if heads[letter] & placed_in_side), default=0)
    reached: dict[int, tuple[tuple[int, int], ...]] = {0: ()}
    for i, ours in enumerate((*main, DIVIDER)):
        for j, theirs in enumerate(side):
            if j in reached and j + 1 not in reached:
                if theirs < 0:
                    reached[j + 1] = reached[j]
                elif ours < 0 and theirs == need(~ours):
                    reached[j + 1] = (*reached[j], (i, j))
        if i >= required and len(side) in reached:
            return WordMatch(i, reached[len(side)])
        if ours == DIVIDER:
            break
        if is_link(ours):
            reached = {j + 1: (*pairs, (i, j)) for j, pairs in reached.items() if side[j : j + 1] == (ours,)}
        elif ours > 0:
            wanted = (offer(ours // 2),)
            reached = {j: (*pairs, (i, j)) for j, pairs in reached.items() if side[j : j + 1] == wanted}
        if not reached:
            break
    return None


def blocks(vertex: Vertex, front_links: Sequence[int]) -> Iterator[GateWord]:
    """What can leave a vertex: its links in every order, with an offer of it around each."""
    around = offer(vertex)
    for order in permutations(front_links):
        yield (around, *(letter for edge in order for letter in (link(edge), around)))


def breaks(word: GateWord, start: int, stop: int) -> Iterator[tuple[int, int]]:
    """The ways to part ``word[start:stop]``, as where the left piece stops and where the right one starts.

    A thread of many curves can go to both sides. A gap next to an offer is left out, since parting the offer
    dominates it.
    """
    for index in range(start, stop + 1):
        if (index == start or word[index - 1] > 0) and (index == stop or word[index] > 0):
            yield index, index
        if index < stop and not is_link(word[index]):
            yield index + 1, index
