"""Records, and the reasons to reject one at a step (tables.md, section 5; Lemma 19).

A *record* describes a partial drawing in a step's region: the vertices that are placed there, the groups of
legs that are routed there, and the word at the gate. A record may be rejected if one of five reasons shows
that it is not the record of any extension. Each reason is a method of `Stage`.
"""

import json
from typing import NamedTuple

from checker import words
from checker.groups import Groups
from checker.limits import Fault
from checker.outlook import Outlook
from checker.reading import index, sequence, show
from checker.steps import LEFT, RIGHT
from checker.strips import DOWN, UP
from checker.words import DIVIDER, OFFER, Word

REASONS = ("unplaced", "unreachable", "stranded", "crossing", "sealed")


class Record(NamedTuple):
    """The placed vertices, the names of the routed groups and the gate word."""

    placed: frozenset[int]
    routed: frozenset[int]
    word: Word

    def __str__(self) -> str:
        texts = ["|" if letter == DIVIDER else f"{letter.kind}{letter.number}" for letter in self.word]
        text = json.dumps([sorted(self.placed), sorted(self.routed), texts])
        return text[:300] + "..." * (len(text) > 300)


class Stage:
    """A step, with all that the checker has derived for it. It is valid only until the groups advance.

    `before_split` marks the two steps that lie under the whole drawing. Only there can two curves to one
    vertex enclose H (Lemma 5), so the rules that rest on the opposite are switched off.
    """

    def __init__(self, at: int, groups: Groups, outlook: Outlook, before_split: bool) -> None:
        self.at, self.groups, self.outlook, self.before_split = at, groups, outlook, before_split
        self.walk, self.graph, self.budget = groups.walk, groups.graph, groups.budget
        self.step = self.walk.steps[at]

    def read(self, data: object) -> Record:
        """Read a record.

        Its vertices, groups and letters must exist, and it has a divider only at two gates.
        """
        vertices, names, texts = sequence(data, "a record", 3)
        count, letters = len(self.graph.vertices), self.graph.letters[self.step.facing]
        placed = frozenset(index(vertex, count, "vertex") for vertex in sequence(vertices, "placed"))
        for name in sequence(names, "the routed groups"):
            if type(name) is not int or name not in self.groups.named:
                raise Fault(f"no group is named {show(name)}")
        for text in sequence(texts, "a word"):
            if type(text) is not str or text not in letters:
                raise Fault(f"there is no letter {show(text)}")
        if texts.count("|") != self.step.two_gates:
            raise Fault("a word must have one divider at a step with two gates, and none elsewhere")
        return Record(placed, frozenset(names), tuple(map(letters.__getitem__, texts)))

    def rejects(self, record: Record, reasons: tuple[str, ...] = REASONS) -> bool:
        """Say whether one of the reasons holds for the record. Each reason is the method of that name."""
        self.budget.spend(20 + len(self.graph.vertices) * (len(record.word) + len(self.groups.named)))
        return any(getattr(self, reason)(record) for reason in reasons)

    def unplaced(self, record: Record) -> bool:
        """Say whether a vertex is not placed, though only steps strictly under this one allow it."""
        return not self.outlook.due[self.at] <= record.placed

    def unreachable(self, record: Record) -> bool:
        """Say whether a letter heads for a vertex that is placed, or is allowed nowhere ahead of its gate."""
        return any(
            vertex in record.placed or vertex not in self.outlook.reachable[self.at][gate]
            for gate, part in enumerate(words.parts(record.word))
            for vertex in words.heading(part).values()
        )

    def stranded(self, record: Record) -> bool:
        """Say whether a placed vertex has an open leg that no offer can serve.

        The leg may be, in the order of the tests:

        1. a back leg, which would have to enter the region;
        2. an unseen front leg, while the vertex has no offer;
        3. at two gates, a leg with all its corners after the inner side, while the right gate has no offer;
        4. likewise with its corners before the inner side, and the left gate;
        5. the name of an unrouted group, and pass no gate that has an offer.
        """
        walk, groups, facing = self.walk, self.groups, self.step.facing
        offered: dict[int, set[int]] = {vertex: set() for vertex in self.graph.vertices}
        for gate, part in enumerate(words.parts(record.word)):
            for letter in part:
                if letter.kind == OFFER:
                    offered[letter.vertex].add(gate)
        start, stop = walk.inner[self.at]
        return any(
            groups.has_open(vertex, facing, record.routed)
            or (groups.unseen(vertex, 1 - facing) and not offered[vertex])
            or (self.step.two_gates and walk.latest[vertex] >= stop and RIGHT not in offered[vertex])
            or (self.step.two_gates and walk.earliest[vertex] < start and LEFT not in offered[vertex])
            for vertex in record.placed
        ) or any(
            offered[group.vertex].isdisjoint(walk.gates_passed(self.graph.legs[name].end, self.at))
            for name, group in groups.named.items()
            if group.vertex in record.placed and name not in record.routed
        )

    def crossing(self, record: Record) -> bool:
        """Say whether the curves to two vertices alternate, so that two of them would have to cross."""
        return words.crossing(record.word)

    def sealed(self, record: Record) -> bool:
        """Say whether a vertex with an open leg is shut in between two curves to another vertex."""
        inner = {vertex for part in words.parts(record.word) for _, vertex in words.nested(part)}
        return not self.before_split and any(
            self.groups.has_open(vertex, facing, record.routed) for vertex in inner for facing in (UP, DOWN)
        )
