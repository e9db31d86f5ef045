"""Gate words, which list the curves that cross a gate from left to right (tables.md, section 5).

The paper has one letter for each missing vertex (Section 5.2). We have two, because the curves of a vertex
behave differently on the two sides of it:

- An *offer* of a placed vertex stands for any number of curves from it. They may end at drawn vertices, or go
  unused.
- A *need* of an unplaced vertex stands for curves from drawn vertices, which must all reach it.

A *link* letter stands for one edge between two missing vertices. A need or a link *heads for* the unplaced
vertex at which it must end.

In the outer face one word holds both gates: the word of the right chain, the *divider*, and the word of the
left chain. The drawing then lies beyond both ends of the word, and steps work at those ends just as they do
with one gate.

A letter is an integer and a word is a tuple, so that words are quick to hash and compare.
"""

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from upe_ref.setup.part import Vertex, Vertices

Letter = int
"""Offers are negative, needs are odd and positive, links are even and positive, and the divider is 0."""

GateWord = tuple[Letter, ...]

DIVIDER: Letter = 0

Heads = dict[Letter, Vertices]
"""For each letter, the set that holds the vertex it heads for.

The set is empty for offers and the divider.
"""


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
    """Return the letter as a certificate writes it.

    >>> [spell(letter) for letter in (offer(2), need(1), DIVIDER, link(4))]
    ['o2', 'n1', '|', 'e4']
    """
    if letter <= 0:
        return f"o{~letter}" if letter else "|"
    return f"e{linked_edge(letter)}" if is_link(letter) else f"n{letter // 2}"


def tidy(word: GateWord, heads: Heads, wanted: Vertices, seal: bool) -> GateWord:
    """Drop the useless offers from the word of one gate, and merge equal neighbours (Lemma 18).

    An offer is useless if its vertex is not among the ``wanted`` ones, which have a corner ahead. It is also
    useless between two letters that head for one vertex, because their curves enclose no drawn node (Lemma
    5). That second rule fails under the whole drawing, where ``seal`` must be false.

    >>> heads = {need(0): 1 << 0}
    >>> [spell(letter) for letter in tidy((need(0), offer(1), need(0), offer(1)), heads, 1 << 1, True)]
    ['n0', 'o1']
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
    """Return the vertices B for which the sequence has A, B, A, or None if it has some A, B, A, B.

    Each target is a set of one vertex. The stack holds the targets that may still occur again.

    >>> nesting([1, 2, 1, 4]), nesting([1, 2, 1, 2])
    (2, None)
    """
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
    """How the side word of a cut fits one end of the main word."""

    passed: int
    """How many letters of the main word are used up."""
    pairs: tuple[tuple[int, int], ...]
    """The positions, in the main word and in the side word, of the letters whose curves are joined."""


def match(main: GateWord, side: GateWord, heads: Heads, placed_in_side: Vertices) -> WordMatch | None:
    """Match the whole side word against a shortest prefix of the main word ("Matching" in tables.md).

    A need is matched with an offer of the same vertex in the other word, and a link with the same link. An
    offer can serve any number of needs, or none. The prefix must hold every letter that heads for a vertex
    placed in the side. The shortest prefix is best, because the rest then has most offers (Lemma 17). The
    time is about the product of the two lengths.
    """
    required = max((i + 1 for i, letter in enumerate(main) if heads[letter] & placed_in_side), default=0)
    # At the start of round i, j is a key if main[:i] can be matched with side[:j]. Its value has the pairs.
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
    """Yield the *blocks* that can leave a vertex: its front links in any order, with its offer in every gap.

    >>> [[spell(letter) for letter in block] for block in blocks(0, [3])]
    [['o0', 'e3', 'o0']]
    """
    around = offer(vertex)
    for order in permutations(front_links):
        yield (around, *(letter for edge in order for letter in (link(edge), around)))


def breaks(word: GateWord, start: int, stop: int) -> Iterator[tuple[int, int]]:
    """Yield the ways to part ``word[start:stop]``, as the end of the left piece and the start of the right.

    An offer or a need stands for several curves, so it can go to both pieces. A gap next to an offer is left
    out, since parting the offer itself gives a word that dominates it.
    """
    for index in range(start, stop + 1):
        if (index == start or word[index - 1] > 0) and (index == stop or word[index] > 0):
            yield index, index
        if index < stop and not is_link(word[index]):
            yield index + 1, index
