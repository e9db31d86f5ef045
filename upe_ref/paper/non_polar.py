"""Section 6.1: a non-polar strip copies its child's records, or places one more vertex.

Two misprints name nothing that exists, and are read as the proofs use them: check 4, and case 3 of check 10.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import permutations, product

from upe_ref.paper.records import GateWord, Record, letter_of, merged, subsets
from upe_ref.paper.regions import Region
from upe_ref.paper.repairs import Repair
from upe_ref.paper.transitions import Combination, Transition

CHECKS = (
    "exactly one more vertex is placed",
    "all of its outer bundles are in Phi",
    "Phi is unchanged for the other vertices",
    "the routed legs are unchanged",
    "the legs into the new vertex are routed",
    "the links into it start at placed vertices",
    "its own letter occurs exactly if a leg leaves it",
    "the links that leave it, and no others of its links, are in the word",
    "in both words, the letters with it stand together",
    "the words agree apart from those letters",
)


def checks(step: Transition, combination: Combination, record: Record, repairs: Repair) -> Iterator[bool]:
    """In the paper's order. The others speak of the new vertex, so they are left out if the first fails."""
    region, (child,) = step.region, combination.children
    one_more = child.placed < record.placed and len(record.placed - child.placed) == 1
    yield one_more
    if not one_more:
        return
    (vertex,) = record.placed - child.placed
    own = set(region.other.bundles[vertex])
    yield own <= record.pending
    yield record.pending - own == child.pending
    yield record.routed == child.routed
    yield region.incoming[vertex] <= child.routed
    yield region.predecessors[vertex] <= child.placed
    yield bool(region.outgoing[vertex]) == ((vertex,) in record.word)
    yield {letter for letter in record.word if len(letter) == 2 and vertex in letter} == {
        tuple(sorted((vertex, head))) for head in region.other.predecessors[vertex] - record.placed
    }
    old, new = _around(child.word, vertex), _around(record.word, vertex)
    yield not any(vertex in letter for parts in (old, new) if parts for letter in parts[1])
    if old and new:
        yield old == new
    elif old:
        yield record.word == merged(old[0] + old[1])
    else:
        yield new is not None and child.word == merged(new[0] + new[1])


def candidates(region: Region, child: Record, *, hopeless_too: bool) -> Iterator[Record]:
    """The records that checks 1 to 4, 7 and 10 leave. A vertex that fails check 5 or 6 is hopeless."""
    for vertex in region.face.missing:
        if vertex in child.placed:
            continue
        if hopeless_too or (
            region.incoming[vertex] <= child.routed and region.predecessors[vertex] <= child.placed
        ):
            word, placed = child.word, child.placed | {vertex}
            pending = child.pending.union(region.other.bundles[vertex])
            if replaced := _around(word, vertex):
                gaps = [replaced]
            else:
                gaps = [(word[:place], word[place:]) for place in range(len(word) + 1)]
                gaps += [(word[: place + 1], word[place:]) for place in range(len(word))]
            links = tuple(letter_of(region.face, e) for e in region.face.links if region.tail(e) == vertex)
            for (before, after), block in product(
                gaps, _blocks(vertex, links, bool(region.outgoing[vertex]))
            ):
                yield Record(merged(before + block + after), placed, child.routed, pending)


def _around(word: GateWord, vertex: str) -> tuple[GateWord, GateWord] | None:
    """What comes before and after the first run of letters with the vertex, if there is one."""
    for start, letter in enumerate(word):
        if vertex in letter:
            stop = start + 1
            while stop < len(word) and vertex in word[stop]:
                stop += 1
            return word[:start], word[stop:]
    return None


@lru_cache(maxsize=256)
def _blocks(vertex: str, links: GateWord, has_legs: bool) -> list[GateWord]:
    """The links out of the vertex in any order. If legs leave it too, its letter is in one gap or more."""
    blocks = []
    for order in permutations(links):
        for gaps in filter(None, subsets(range(len(order) + 1))) if has_legs else [()]:
            block = list(order)
            for gap in reversed(gaps):
                block.insert(gap, (vertex,))
            blocks.append(tuple(block))
    return blocks
