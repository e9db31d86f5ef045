"""Gate words and what the steps do to them (tables.md, section 5), as pure functions."""

from collections.abc import Iterator, Set
from functools import lru_cache
from typing import NamedTuple

OFFER, NEED, LINK = "o", "n", "e"
remembered = lru_cache(2**12)  # The same words recur from step to step.


class Letter(NamedTuple):
    """A letter is written as its kind and number. `vertex` is the one that it offers, or heads for."""

    kind: str
    number: int
    vertex: int


Word = tuple[Letter, ...]
DIVIDER = Letter("|", -1, -1)


def parts(word: Word) -> tuple[Word, ...]:
    """The word at each gate."""
    if DIVIDER not in word:
        return (word,)
    return word[: word.index(DIVIDER)], word[word.index(DIVIDER) + 1 :]


def heading(word: Word) -> dict[int, int]:
    """The positions of the needs and links, each with the vertex that it heads for."""
    return {at: letter.vertex for at, letter in enumerate(word) if letter.kind in (NEED, LINK)}


@remembered
def skeleton(word: Word) -> Word:
    """A word without its offers."""
    return tuple(letter for letter in word if letter.kind != OFFER)


def dominates(word: Word, other: Word) -> bool:
    """Whether deleting some offers from a word gives the other."""
    matched = 0
    for letter in word:
        if matched < len(other) and letter == other[matched]:
            matched += 1
        elif letter.kind != OFFER:
            return False
    return matched == len(other)


def join(main: Word, side: Word, at_right: bool) -> Word:
    """The side's word added at one end."""
    return main + side if at_right else side + main


@remembered
def cut(main: Word, side: Word, at_right: bool, side_placed: frozenset[int]) -> Word | None:
    """The most that is left of the main word once the side's is matched against one end, if it can be."""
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
    return offer.kind == OFFER and need.kind == NEED and offer.vertex == need.vertex


def splits(word: Word) -> Iterator[Word]:
    """Every way to send a word through two gates."""
    for gap in range(len(word) + 1):
        yield (*word[gap:], DIVIDER, *word[:gap])
        if gap < len(word) and word[gap].kind == OFFER:
            yield (*word[gap:], DIVIDER, *word[: gap + 1])


def merge(word: Word) -> Word:
    """The word at one gate that a word at two gates becomes."""
    right, left = parts(word)
    return left + right


def slots(word: Word, gate: int, vertex: int) -> list[tuple[int, int]]:
    """Each (start, stop) for which `word[:start] + block + word[stop:]` places a vertex at a gate."""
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
    """Links in the given order, with an offer of their vertex before, between and after them."""
    offer = Letter(OFFER, vertex, vertex)
    return (offer, *(letter for link in links for letter in (link, offer)))


@remembered
def tidy(word: Word, useful: tuple[frozenset[int], frozenset[int]], before_split: bool) -> Word:
    """A word without useless offers or repeated letters. `useful` has the vertices marked ahead, by gate."""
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
    """Each position that lies between two letters that head for one vertex, with that vertex."""
    latest: dict[int, int] = {}
    for stop, vertex in heading(word).items():
        yield from ((at, vertex) for at in range(latest.get(vertex, stop) + 1, stop))
        latest[vertex] = stop


@remembered
def nested(word: Word) -> Set[tuple[int, int]]:
    """The pairs (A, B) of different vertices for which three letters head for A, B, A in this order."""
    return {(around, word[at].vertex) for at, around in between(word) if word[at].kind in (NEED, LINK)}


def crossing(word: Word) -> bool:
    """Whether four letters head for A, B, A, B in this order: just if A, B, A and B, A, B both occur."""
    pairs = nested(word)
    return any((inner, around) in pairs for around, inner in pairs)
