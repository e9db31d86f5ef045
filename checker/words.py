"""Gate words, and what the steps do to them, as pure functions (tables.md, section 5; Lemmas 16 to 18).

A *word* lists the curves that cross the gate of a region, from left to right. It has three kinds of letter:

    offer   curves from a placed vertex, which may end at drawn vertices or go unused
    need    curves from drawn vertices, which must reach an unplaced vertex
    link    one edge from a placed vertex to an unplaced one, or the reverse in a region that faces down

A need or a link *heads for* the unplaced vertex. At a step with two gates, the word has a *part* for each,
with the *divider* between them. The part of the right chain comes first.
"""

from collections.abc import Iterator, Set
from functools import lru_cache
from typing import NamedTuple

OFFER, NEED, LINK = "o", "n", "e"
remembered = lru_cache(2**12)  # The same words recur from step to step.


class Letter(NamedTuple):
    """A letter, which is written as its kind and its number.

    `vertex` is the one that it offers or heads for.
    """

    kind: str
    number: int
    vertex: int


Word = tuple[Letter, ...]
DIVIDER = Letter("|", -1, -1)


def parts(word: Word) -> tuple[Word, ...]:
    """Return the part of the word at each gate."""
    if DIVIDER not in word:
        return (word,)
    return word[: word.index(DIVIDER)], word[word.index(DIVIDER) + 1 :]


def heading(word: Word) -> dict[int, int]:
    """Map the position of each need and link to the vertex that it heads for."""
    return {at: letter.vertex for at, letter in enumerate(word) if letter.kind in (NEED, LINK)}


@remembered
def skeleton(word: Word) -> Word:
    """Return the word without its offers."""
    return tuple(letter for letter in word if letter.kind != OFFER)


def dominates(word: Word, other: Word) -> bool:
    """Say whether deleting some offers from a word gives the other word.

    >>> offer, need = Letter(OFFER, 0, 0), Letter(NEED, 1, 1)
    >>> dominates((offer, need), (need,)), dominates((offer, need), (offer,))
    (True, False)
    """
    matched = 0
    for letter in word:
        if matched < len(other) and letter == other[matched]:
            matched += 1
        elif letter.kind != OFFER:
            return False
    return matched == len(other)


def join(main: Word, side: Word, at_right: bool) -> Word:
    """Return the main word with the side's word added at one end."""
    return main + side if at_right else side + main


@remembered
def cut(main: Word, side: Word, at_right: bool, side_placed: frozenset[int]) -> Word | None:
    """Match the side's word against one end of the main word, and return the most that can be left of that.

    The result is None if there is no match ("Matching" in tables.md). Both words are read from the step's end
    inward. A move passes an offer of either word, or a need while the other word stands at an offer of its
    vertex, or the same link in both. A match passes the whole side word, and the first `due` letters of the
    main word, which hold all that head for a vertex placed in the side. No move passes a divider, so one is
    appended to each word as a stop.
    """
    turn = -1 if at_right else 1
    inward, facing_it = (*main[::turn], DIVIDER), (*side[::-turn], DIVIDER)
    due = max((at + 1 for at, vertex in heading(inward).items() if vertex in side_placed), default=0)
    reached = {0}  # how much of the side's word can have been passed along with so much of the main word
    for passed, ours in enumerate(inward):
        following = set()
        for at, theirs in enumerate(facing_it):
            if at in reached:
                if theirs.kind == OFFER or _serves(ours, theirs):
                    reached.add(at + 1)
                if ours.kind == OFFER or _serves(theirs, ours):
                    following.add(at)
                if ours.kind == theirs.kind == LINK and ours.number == theirs.number:
                    following.add(at + 1)
        if passed >= due and len(side) in reached:
            return inward[passed:-1][::turn]
        if not (reached := following):
            break
    return None


def _serves(offer: Letter, need: Letter) -> bool:
    """Say whether the two letters are an offer and a need of the same vertex."""
    return offer.kind == OFFER and need.kind == NEED and offer.vertex == need.vertex


def splits(word: Word) -> Iterator[Word]:
    """Yield every way to part a word between two gates. An offer at the break may go to both."""
    for gap in range(len(word) + 1):
        yield (*word[gap:], DIVIDER, *word[:gap])
        if gap < len(word) and word[gap].kind == OFFER:
            yield (*word[gap:], DIVIDER, *word[: gap + 1])


def merge(word: Word) -> Word:
    """Return the word at one gate that a word at two gates becomes."""
    right, left = parts(word)
    return left + right


def slots(word: Word, gate: int, vertex: int) -> list[tuple[int, int]]:
    """Return each (start, stop) for which `word[:start] + block + word[stop:]` places a vertex at a gate.

    If no letter heads for the vertex, its block goes into any gap, or between two copies of an offer or a
    need. Otherwise the block replaces the stretch from the first such letter to the last, which must lie at
    this gate and hold no other letters but offers ("Placement" in tables.md).
    """
    low = word.index(DIVIDER) + 1 if gate else 0
    high = low + len(parts(word)[gate])
    arriving = [at for at, target in heading(word).items() if target == vertex]
    if not arriving:
        doubled = [(at + 1, at) for at in range(low, high) if word[at].kind != LINK]
        return [(gap, gap) for gap in range(low, high + 1)] + doubled
    start, stop = arriving[0], arriving[-1] + 1
    fits = low <= start and stop <= high and len(skeleton(word[start:stop])) == len(arriving)
    return [(start, stop)] if fits else []


def block(vertex: int, links: Word) -> Word:
    """Return what leaves a vertex: its links in the given order, with its offer in every gap."""
    offer = Letter(OFFER, vertex, vertex)
    return (offer, *(letter for link in links for letter in (link, offer)))


@remembered
def tidy(word: Word, useful: tuple[frozenset[int], frozenset[int]], before_split: bool) -> Word:
    """Drop the useless offers from a word, and merge equal neighbours (Lemma 18).

    An offer is useless if its vertex has no mark ahead of its gate; `useful` has those that do, by gate.
    Except before the split, it is also useless between two letters that head for one vertex.
    """
    result: list[Letter] = []
    for gate, part in enumerate(parts(word)):
        result += [DIVIDER] * gate
        shut_in = set() if before_split else {at for at, _ in between(part)}
        for at, letter in enumerate(part):
            useless = letter.kind == OFFER and (at in shut_in or letter.vertex not in useful[gate])
            if not useless and letter not in result[-1:]:
                result.append(letter)
    return tuple(result)


def between(word: Word) -> Iterator[tuple[int, int]]:
    """Yield each position that lies between two letters that head for one vertex, with that vertex."""
    latest: dict[int, int] = {}
    for stop, vertex in heading(word).items():
        yield from ((at, vertex) for at in range(latest.get(vertex, stop) + 1, stop))
        latest[vertex] = stop


@remembered
def nested(word: Word) -> Set[tuple[int, int]]:
    """Return the pairs (A, B) of different vertices for which three letters head for A, B, A in order."""
    return {(around, word[at].vertex) for at, around in between(word) if word[at].kind in (NEED, LINK)}


def crossing(word: Word) -> bool:
    """Say whether four letters head for A, B, A, B in this order.

    That is so just if A, B, A and B, A, B occur.
    """
    pairs = nested(word)
    return any((inner, around) in pairs for around, inner in pairs)
