"""Records as a certificate writes them, and the facts about a word that recur from step to step."""

from functools import lru_cache
from typing import NamedTuple

from checker import words
from checker.allowed import AtGates, Bits, bits
from checker.failure import Graph
from checker.groups import Groups, Routed
from checker.limits import Budget, Fault
from checker.reading import index, sequence, show
from checker.words import DIVIDER, Word

Record = tuple[Bits, Routed, Word]  # the placed vertices, the names of the routed groups and the word
CACHED_WORDS = 2**15


class Profile(NamedTuple):
    """What dominance and the rejections ask about a word. The lists have an entry for each gate."""

    skeleton: Word
    aimed: list[Bits]
    offered: list[Bits]
    crossing: bool
    sealed: list[int]


class Alphabet:
    """The letters of a failure, in the regions that face one way."""

    def __init__(self, graph: Graph, facing: int, budget: Budget) -> None:
        self.size, self.budget = graph.size, budget
        self.aims = {words.need(vertex): vertex for vertex in range(graph.size)}
        self.aims |= {words.link(edge): vertex for edge, vertex in graph.heads_for[facing].items()}
        self.letters = {"|": DIVIDER} | {f"e{edge}": words.link(edge) for edge in graph.heads_for[facing]}
        for vertex in range(graph.size):
            self.letters |= {f"o{vertex}": words.offer(vertex), f"n{vertex}": words.need(vertex)}
        self.tidy = lru_cache(CACHED_WORDS)(self._tidy)
        self.cut = lru_cache(CACHED_WORDS)(self._cut)
        self.profile = lru_cache(CACHED_WORDS)(self._profile)

    def read(self, data: object, groups: Groups, two_gates: bool) -> Record:
        """A record whose vertices, groups and letters exist, with a divider just if there are two gates."""
        vertices, names, texts = sequence(data, "a record", 3)
        placed = 0
        for vertex in sequence(vertices, "the placed vertices"):
            placed |= 1 << index(vertex, self.size, "vertex")
        for name in sequence(names, "the routed groups"):
            if type(name) is not int or name not in groups.named:
                raise Fault(f"no group is named {show(name)}")
        for text in sequence(texts, "a word"):
            if type(text) is not str or text not in self.letters:
                raise Fault(f"there is no letter {show(text)}")
        word = tuple(map(self.letters.__getitem__, texts))
        if word.count(DIVIDER) != two_gates:
            raise Fault("a word must have one divider at a step with two gates, and none elsewhere")
        return placed, frozenset(names), word

    def write(self, record: Record) -> str:
        """A record for a message."""
        placed, routed, word = record
        texts = {letter: text for text, letter in self.letters.items()}
        vertices = [vertex for vertex in range(self.size) if placed >> vertex & 1]
        text = str([vertices, sorted(routed), [texts[letter] for letter in word]]).replace("'", '"')
        return text[:300] + "..." * (len(text) > 300)

    def _tidy(self, word: Word, useful: AtGates, shut_in: bool) -> Word:
        self.budget.spend(10 + 2 * len(word))
        parts = [
            words.tidy(part, useful[gate], shut_in, self.aims) for gate, part in enumerate(words.parts(word))
        ]
        return parts[0] if len(parts) == 1 else (*parts[0], DIVIDER, *parts[1])

    def _cut(self, main: Word, side: Word, at_right: bool, side_placed: Bits) -> Word | None:
        self.budget.spend(10 + len(main) * (len(side) + 1))
        return words.cut(main, side, at_right, side_placed, self.aims)

    def _profile(self, word: Word) -> Profile:
        self.budget.spend(30 + 4 * len(word))
        parts = words.parts(word)
        return Profile(
            words.skeleton(word),
            [bits(self.aims[letter] for letter in part if letter > 0) for part in parts],
            [bits(words.offer(letter) for letter in part if letter < 0) for part in parts],
            words.crossing(word, self.aims),
            [vertex for part in parts for vertex in words.sealed(part, self.aims)],
        )
