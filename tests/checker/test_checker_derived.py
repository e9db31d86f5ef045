"""The checker's shortcuts against tables.md read literally, with explicit sets."""

from itertools import combinations, permutations, product
from random import Random

import pytest

from checker import Limits, words
from checker.allowed import bits, spread
from checker.failure import Graph
from checker.groups import Groups, tie_holds
from checker.instance import read_instance
from checker.limits import Budget
from checker.steps import NONE, face_steps
from checker.strips import Strips
from checker.walk import Walk
from tests.checker.documents import random_connected


def faces(seed):
    budget = Budget(Limits(max_work=None))
    instance = read_instance(random_connected(Random(seed), 8, 10), budget)
    graph, strips = Graph(instance, [[edge] for edge in range(10)]), Strips(instance.drawn)
    assert len(strips.roots) == len(instance.drawn.edges) - len(instance.drawn.vertices) + 2
    for face in range(len(strips.roots)):
        steps = face_steps(strips, face, list(graph.legs_at), budget)
        yield graph, steps, Walk(graph, steps), budget


def literal_sets(steps):
    """Behind and ahead, as a list of one set for each gate."""
    behind, ahead = {}, {len(steps) - 1: [set()]}
    for at, step in enumerate(steps):
        gates = [set(each) for each in behind.get(step.main, [()])]
        behind[at] = {"split": gates * 2, "merge": [gates[0] | gates[-1]]}.get(step.kind, gates)
        if step.kind in ("corner", "place", "join"):
            behind[at][step.gate] |= behind[step.side][0] if step.kind == "join" else {at}
    for at, step in reversed(list(enumerate(steps))):
        if step.kind == "place":
            ahead[at][step.gate] = ahead[at][step.gate] | {at}
        gates = list(ahead[at])
        if step.kind == "join":
            ahead[step.side] = [gates[step.gate]]
        if step.kind == "cut":
            ahead[step.side] = [behind[step.main][step.gate]]
            gates[step.gate] = gates[step.gate] | behind[step.side][0]
        ahead[step.main] = {"split": [gates[0] | gates[-1]], "merge": gates * 2}.get(step.kind, gates)
    return behind, ahead


@pytest.mark.parametrize("seed", range(40))
def test_behind_ahead_and_passing(seed):
    for graph, steps, walk, _ in faces(seed):
        behind, ahead = literal_sets(steps)
        values = [1 << at if step.kind in ("corner", "place") else 0 for at, step in enumerate(steps)]
        for found, wanted in zip(spread(steps, values), (behind, ahead), strict=True):
            assert found == [(bits(wanted[at][0]), bits(wanted[at][-1])) for at in range(len(steps))]
        for (at, step), end in product(enumerate(steps), graph.legs_at):
            corners = {other for other, each in enumerate(steps) if each.corner == end}
            if 0 < sum(step.first <= corner <= at for corner in corners) < len(corners):
                gates = range(len(behind[at]))
                passed = [gate for gate in gates if corners & (behind[at][gate] | ahead[at][gate])]
                assert walk.gates_passed(end, at) == passed


@pytest.mark.parametrize("seed", range(60))
def test_groups_and_routing(seed):
    rng = Random(seed)
    for graph, steps, walk, budget in faces(seed):
        made = {NONE: (None, {})}  # the checker's groups, and the literal ones with their looseness
        for at, step in enumerate(steps):
            (groups, main), (side_groups, side) = made[step.main], made[step.side]
            if step.corner:
                main = {frozenset({leg}): False for leg in graph.legs_at[step.corner]}
            apart = set().union(*main) & set().union(*side)
            apart |= {leg for group in side if side[group] and step.kind == "cut" for leg in group}
            literal = {
                group - apart: loose for group, loose in (*main.items(), *side.items()) if group - apart
            }
            literal |= {frozenset({leg}): False for leg in apart}
            legs = set().union(*literal)
            outside = {each.corner for each in steps[: step.first] + steps[at + 1 :]}
            closing = {leg for leg in legs if graph.legs[leg].end not in outside}
            literal = {group - closing: loose for group, loose in literal.items() if group - closing}
            ties = []
            for (first, second), rule in product(
                permutations(legs - closing, 2), ("bundle", "enclosed", "blocked")
            ):
                pair = [group for group in literal if group & {first, second}]
                if len(pair) == 2 and rng.random() < 0.5 and tie_holds(graph, walk, at, rule, first, second):
                    back = rule == "bundle" and graph.legs[first].end.facing == step.facing
                    literal[pair[0] | pair[1]] = literal.pop(pair[0]) | literal.pop(pair[1]) | back
                    ties.append([rule, first, second])
            groups = groups or Groups(graph, walk, budget)
            groups.advance(at, side_groups, ties)
            made[at] = groups, literal
            found = {name: (each.legs[0] | each.legs[1], each.loose) for name, each in groups.named.items()}
            assert found == {min(group): (group, loose) for group, loose in literal.items()}
            for _ in range(4):
                chosen = [[group for group in operand if rng.random() < 0.6] for operand in (main, side)]
                routed = set().union(*chosen[0], *chosen[1])
                wanted = {min(group) for group in literal if group <= routed} if closing <= routed else None
                assert groups.route(*(frozenset(map(min, each)) for each in chosen)) == wanted


LETTERS = (words.offer(0), words.offer(1), words.need(0), words.need(1), words.link(0))
AIMS = {words.need(0): 0, words.need(1): 1, words.link(0): 2}


def all_words(longest):
    return [word for length in range(longest + 1) for word in product(LETTERS, repeat=length)]


def remainders(main, side):
    """What any sequence of moves that passes the whole side word leaves of the main word."""
    found = set() if side else {main}
    ours, theirs = main[0] if main else 0, side[0] if side else 0
    if ours < 0 or words.serves(theirs, ours):
        found |= remainders(main[1:], side)
    if theirs < 0 or words.serves(ours, theirs):
        found |= remainders(main, side[1:])
    if ours == theirs == words.link(0):
        found |= remainders(main[1:], side[1:])
    return found


def test_cut_against_every_sequence_of_moves():
    for main, side in product(all_words(3), repeat=2):
        matches = [rest for rest in remainders(main, side) if words.need(0) not in rest]
        best = max(matches, key=len, default=None)
        assert words.cut(main, side[::-1], False, 0b1, AIMS) == best
        assert words.cut(main[::-1], side, True, 0b1, AIMS) == (best and best[::-1])


def test_dominance_crossing_and_sealing_against_their_definitions():
    short = all_words(3)
    for word in all_words(4):
        choices = product(*([(letter,), ()] if letter < 0 else [(letter,)] for letter in word))
        lesser = {sum(choice, ()) for choice in choices}
        assert {other for other in (*short, word) if words.dominates(word, other)} == lesser
    for word in all_words(6):
        heading = [AIMS[letter] for letter in word if letter > 0]
        assert words.crossing(word, AIMS) == any(a == c != b == d for a, b, c, d in combinations(heading, 4))
        assert words.sealed(word, AIMS) == {b for a, b, c in combinations(heading, 3) if a == c != b}
