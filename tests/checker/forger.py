"""The best that a forger can do: tie whatever the checker lets it, and keep only what the checker insists on.

Its tables come from the checker's own successors, so they are accepted unless they end in a complete
record. If that ever happens for an instance that extends, a rule is unsound.
"""

from contextlib import suppress
from itertools import permutations, product
from json import loads

from checker import Limits, words
from checker.failure import Graph
from checker.groups import Groups, tie_holds
from checker.instance import read_instance
from checker.limits import Budget, Fault
from checker.outlook import Outlook
from checker.records import Stage
from checker.steps import NONE, face_steps
from checker.strips import Strips
from checker.tables import placements, successors
from checker.walk import Walk


def forge(data, face, rng, limit=None):
    """A failure of all missing edges in a face, and whether its tables end in a complete record."""
    budget = Budget(Limits(max_work=limit))
    instance = read_instance(data, budget)
    paths = [[edge] for edge in range(len(instance.missing))]
    graph = Graph(instance, paths)
    steps = face_steps(Strips(instance.drawn), face, list(graph.legs_at), budget)
    walk, outlook = Walk(graph, steps), Outlook(graph, steps, budget)
    made, tables, entries = {}, {NONE: []}, []
    for at, step in enumerate(steps):
        groups, side = (made.get(operand) or Groups(walk, budget) for operand in (step.main, step.side))
        ties = []
        groups.advance(at, side, Ties(groups, at, rng, ties))
        stage = Stage(at, groups, outlook, any(each.kind == "split" for each in steps[at + 1 :]))
        made[at], tables[at] = groups, table(stage, tables[step.main], tables[step.side])
        entries.append({"kind": step.kind, "ties": ties, "kept": [loads(str(each)) for each in tables[at]]})
    complete = any(len(record.placed) == len(graph.vertices) for record in tables[at])
    return {"face": face, "paths": paths, "steps": entries}, complete


class Ties(list):
    """Chosen at random while the checker reads them, until no more are possible."""

    def __init__(self, groups, at, rng, chosen):
        self.groups, self.at, self.rng, self.chosen = groups, at, rng, chosen

    def __iter__(self):
        group_of = self.groups.group_of
        options = list(product(("blocked", "enclosed", "bundle"), permutations(sorted(group_of), 2)))
        for rule, (first, second) in self.rng.sample(options, len(options)):
            with suppress(Fault):
                apart = group_of[first] is not group_of[second]
                if apart and tie_holds(self.groups.walk, self.at, rule, first, second):
                    self.chosen.append([rule, first, second])
                    yield self.chosen[-1]


def table(stage, main, side):
    rivals, fresh = {}, list(successors(stage, main, side, []))
    for placed, routed, untidy in fresh:
        word = words.tidy(untidy, stage.outlook.useful[stage.at], stage.before_split)
        record, kept = (
            fresh[0]._make((placed, routed, word)),
            rivals.setdefault((placed, words.skeleton(word)), []),
        )
        stage.budget.spend(20 + 5 * len(kept))
        if not any(dominates(rival, record) for rival in kept) and not stage.rejects(record):
            kept[:] = [*(rival for rival in kept if not dominates(record, rival)), record]
            fresh += placements(stage, [record])
    return [record for kept in rivals.values() for record in kept]


def dominates(record, other):
    return record.routed >= other.routed and words.dominates(record.word, other.word)
