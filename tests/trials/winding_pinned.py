"""The checker's own tables for a planted drawing, with every tie that it allows, and pinned to that drawing.

A leg must have a curve at its planted corner, and the links of a vertex must keep their planted order. No
step in the argument for soundness takes a curve from its corner or reorders a vertex, so these tables must
still end in a complete record. No other solution can stand in for the planted one if a rule loses it.
"""

from collections import defaultdict
from functools import partial
from itertools import combinations
from random import Random
from unittest.mock import patch

from checker import strips, words
from checker.limits import Fault
from checker.records import Stage
from tests.checker import forger
from upe_ref.generators.winding import DOWN, UP, Corner

FACING = {UP: strips.UP, DOWN: strips.DOWN}


class Pins:
    """The planted drawing, in the checker's numbering of edges, where a chord counts twice."""

    def __init__(self, planted):
        instance, rows = planted.instance, planted.rows
        names, edge_at, count = list(instance.drawn.vertices), {}, 0
        for arc, ends in enumerate(instance.missing_arcs, rows.first_new_arc):
            edge_at[arc, UP] = count
            count += max(ends) < len(names)
            edge_at[arc, DOWN] = count
            count += 1
        threads, self.swapped = defaultdict(list), set()
        for node in rows.row_of:
            for way in FACING:
                walls = 0
                for arc in rows.fan(node, way):
                    if arc < rows.first_new_arc:
                        walls += 1
                    else:
                        threads[Corner(node, way, walls)].append(edge_at[arc, way])
                if node >= len(instance.skeleton.points):
                    self.swapped.update(combinations(threads[Corner(node, way, 0)][::-1], 2))
        self.legs = defaultdict(list)
        """For each drawn end and each of its corners along the walk: the legs there, as a word has them."""
        for corner in planted.walk:
            self.legs[names[corner.node], FACING[corner.way]].append(threads[corner][:: corner.way])


class PinnedStage(Stage):
    def __init__(self, pins, *arguments):
        super().__init__(*arguments)
        self.pins = pins

    def rejects(self, record):
        return not self._keeps_to_pins(record.word) or super().rejects(record)

    def _keeps_to_pins(self, word):
        if end := self.step.corner:
            legs = self.pins.legs[end][self.walk.usable[end].index(self.walk.inner[self.at][0])]
            needs = (letter.vertex for letter in word)
            return all(self.graph.legs[leg].vertex in needs for leg in legs)
        whole = words.merge(word) if self.step.two_gates else word
        links = [letter.number for letter in whole if letter.kind == words.LINK]
        return self.pins.swapped.isdisjoint(combinations(links[:: -1 if self.step.facing else 1], 2))


def survives(planted, work, ties=None):
    """Whether the tables end in a complete record, or None if they need more work. ``ties`` counts rules."""
    with patch.object(forger, "Stage", partial(PinnedStage, Pins(planted))):
        try:
            failure, complete = forger.forge(planted.instance.to_json(), strips.OUTER_FACE, Random(0), work)
        except Fault as fault:
            if "units of work" in str(fault):
                return None
            raise
    if ties is not None:
        ties.update(f"{tie[0]} ties" for step in failure["steps"] for tie in step["ties"])
    return complete
