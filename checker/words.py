"""Gate words and what the steps do to them (tables.md, section 5), as pure functions on tuples of integers.

An offer is negative, the divider is 0, a need is odd and a link is even. `aims` gives the vertex that each
need or link heads for. Everything is linear in the words but `match`, which is their product.
"""

from collections.abc import Iterator, Mapping

Word = tuple[int, ...]
Aims = Mapping[int, int]
DIVIDER = 0


def offer(vertex: int) -> int:
    """The letter for an offer. It is its own inverse: of an offer, it gives the vertex."""
    return -1 - vertex


def need(vertex: int) -> int:
    """The letter for a need."""
    return 2 * vertex + 1


def link(edge: int) -> int:
    """The letter for a link."""
    return 2 * edge + 2


def is_link(letter: int) -> bool:
    """Whether a letter is a link."""
    return letter > 0 and letter % 2 == 0


def serves(letter: int, other: int) -> bool:
    """Whether a letter is an offer, and the other a need, of one vertex."""
    return letter < 0 and other == need(offer(letter))


def parts(word: Word) -> tuple[Word, ...]:
    """The word at each gate."""
    if DIVIDER not in word:
        return (word,)
    return word[: word.index(DIVIDER)], word[word.index(DIVIDER) + 1 :]


def skeleton(word: Word) -> Word:
    """A word without its offers."""
    return tuple(letter for letter in word if letter >= 0)


def dominates(word: Word, other: Word) -> bool:
    """Whether deleting some offers from a word gives the other."""
    matched = 0
    for letter in word:
        if matched < len(other) and letter == other[matched]:
            matched += 1
        elif letter >= 0:
            return False
    return matched == len(other)


def join(main: Word, side: Word, at_right: bool) -> Word:
    """The side's word added at one end."""
    return main + side if at_right else side + main


def match(main: Word, side: Word, required: int) -> int | None:
    """The fewest letters of `main`, at least `required`, that a match from the left passes, if any does."""
    reached = {0}  # how much of the side's word can have been passed along with so much of the main word
    for passed, ours in enumerate((*main, DIVIDER)):
        following = set()
        for position, theirs in enumerate((*side, DIVIDER)):
            if position in reached:
                if theirs < 0 or serves(ours, theirs):
                    reached.add(position + 1)
                if ours < 0 or serves(theirs, ours):
                    following.add(position)
                if ours == theirs and is_link(ours):
                    following.add(position + 1)
        if passed >= required and len(side) in reached:
            return passed
        if not following:
            break
        reached = following
    return None


def cut(main: Word, side: Word, at_right: bool, side_placed: int, aims: Aims) -> Word | None:
    """What is left of the main word once the side's is matched against one end, if it can be."""
    turn = -1 if at_right else 1
    inward = main[::turn]
    due = [count for count, letter in enumerate(inward, 1) if letter > 0 and side_placed >> aims[letter] & 1]
    passed = match(inward, side[::-turn], max(due, default=0))
    return None if passed is None else inward[passed:][::turn]


def splits(word: Word) -> Iterator[Word]:
    """Every way to send a word through two gates."""
    for gap in range(len(word) + 1):
        yield (*word[gap:], DIVIDER, *word[:gap])
        if gap < len(word) and word[gap] < 0:
            yield (*word[gap:], DIVIDER, *word[: gap + 1])


def merge(word: Word) -> Word:
    """The word at one gate that a word at two gates becomes."""
    right, left = parts(word)
    return left + right


def slots(word: Word, gate: int, vertex: int, aims: Aims) -> list[tuple[int, int]]:
    """Each (start, stop) for which `word[:start] + block + word[stop:]` places a vertex at a gate."""
    low = word.index(DIVIDER) + 1 if gate else 0
    high = low + len(parts(word)[gate])
    heading = [position for position, letter in enumerate(word) if letter > 0 and aims[letter] == vertex]
    if not heading:
        doubled = [(position + 1, position) for position in range(low, high) if not is_link(word[position])]
        return [(gap, gap) for gap in range(low, high + 1)] + doubled
    start, stop = heading[0], heading[-1] + 1
    fits = low <= start and stop <= high and len(skeleton(word[start:stop])) == len(heading)
    return [(start, stop)] if fits else []


def block(vertex: int, links: tuple[int, ...]) -> Word:
    """Links in the given order, with an offer of their vertex before, between and after them."""
    return (offer(vertex), *(letter for edge in links for letter in (link(edge), offer(vertex))))


def tidy(part: Word, useful: int, shut_in: bool, aims: Aims) -> Word:
    """One part of a word without useless offers or repeated letters. `shut_in` turns the second rule on."""
    last = {aims[letter]: position for position, letter in enumerate(part) if letter > 0}
    shut_until = 0
    result: list[int] = []
    for position, letter in enumerate(part):
        if letter > 0 and shut_in:
            shut_until = max(shut_until, last[aims[letter]])
        dropped = letter < 0 and (position < shut_until or not useful >> offer(letter) & 1)
        if not dropped and (not result or result[-1] != letter):
            result.append(letter)
    return tuple(result)


def crossing(word: Word, aims: Aims) -> bool:
    """Whether four letters head for A, B, A, B in this order."""
    nested: dict[int, None] = {}  # a stack of the vertices that may come again
    finished = set()
    for vertex in (aims[letter] for letter in word if letter > 0):
        if vertex in finished:
            return True
        while vertex in nested and next(reversed(nested)) != vertex:
            finished.add(nested.popitem()[0])
        nested[vertex] = None
    return False


def sealed(part: Word, aims: Aims) -> set[int]:
    """The vertices that a letter heads for between two letters that head for another vertex."""
    heading = [aims[letter] for letter in part if letter > 0]
    last = {vertex: position for position, vertex in enumerate(heading)}
    around: set[int] = set()
    found = set()
    for position, vertex in enumerate(heading):
        around.discard(vertex)
        if around:
            found.add(vertex)
        if position < last[vertex]:
            around.add(vertex)
    return found
