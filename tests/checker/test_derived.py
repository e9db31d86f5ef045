"""The checker's shortcuts against tables.md read literally, on random faces and arbitrary records."""

from contextlib import suppress
from itertools import permutations, product
from random import Random

import pytest

from checker import Limits, words
from checker.failure import Graph
from checker.groups import Groups, tie_holds
from checker.instance import read_instance
from checker.limits import Budget, Fault
from checker.outlook import Outlook
from checker.records import REASONS, Record, Stage
from checker.steps import NONE, face_steps
from checker.strips import Strips
from checker.tables import is_true, successors
from checker.walk import Walk
from tests.checker.documents import edges, instance, random_connected
from tests.checker.literal import Face

BUDGET = Budget(Limits(max_work=None))


def faces(data):
    read = read_instance(data, BUDGET)
    graph, strips = Graph(read, [[edge] for edge in range(len(read.missing))]), Strips(read.drawn)
    assert len(strips.roots) == len(read.drawn.edges) - len(read.drawn.vertices) + 2
    for face in range(len(strips.roots)):
        yield graph, face_steps(strips, face, list(graph.legs_at), BUDGET)


def random_record(rng, face, at):
    step = face.steps[at]
    letters = [letter for letter in face.graph.letters[step.facing].values() if letter != words.DIVIDER]
    word = rng.choices(rng.choices(letters, k=3), k=rng.choice((0, 1, 2, 3, 5))) if letters else []
    if step.two_gates:
        word.insert(rng.randint(0, len(word)), words.DIVIDER)
    placed = frozenset(vertex for vertex in face.graph.vertices if rng.random() < 0.35)
    return Record(placed, frozenset(min(g) for g in face.groups[at] if rng.random() < 0.7), tuple(word))


def random_ties(rng, face, walk, at):
    ties, live = [], sorted(set().union(*face.groups[at]))
    for (first, second), rule in product(permutations(live, 2), ("bundle", "enclosed", "blocked")):
        holds = False
        with suppress(Fault):
            holds = tie_holds(walk, at, rule, first, second)
        assert holds == bool(face.may_tie(at, rule, first, second))
        if holds and rng.random() < 0.5 and not any({first, second} <= group for group in face.groups[at]):
            face.tie(at, rule, first, second)
            ties.append([rule, first, second])
    return ties


def compare(rng, graph, steps, records=4):
    face, walk, outlook = Face(graph, steps), Walk(graph, steps), Outlook(graph, steps, BUDGET)
    made, tables = {}, {NONE: []}
    for at, step in enumerate(steps):
        assert outlook.allowed[at] == {vertex for where, vertex in face.allowed if where == at}
        groups, side_groups = (
            made.get(operand) or Groups(walk, BUDGET) for operand in (step.main, step.side)
        )
        closing = face.regroup(at)
        ties = random_ties(rng, face, walk, at)
        assumed = {{"bundle": "bundles", "enclosed": "enclosed-sets"}.get(rule) for rule, _, _ in ties}
        assert groups.advance(at, side_groups, ties) == assumed - {None}
        found = {name: (each.legs[0] | each.legs[1], each.loose) for name, each in groups.named.items()}
        assert found == {min(group): (group, loose) for group, loose in face.groups[at].items()}
        for leg in groups.group_of:
            assert walk.gates_passed(graph.legs[leg].end, at) == face.passes(leg, at)

        stage, main, side = (
            Stage(at, groups, outlook, face.before_split(at)),
            tables[step.main],
            tables[step.side],
        )
        made[at], tables[at] = groups, [random_record(rng, face, at) for _ in range(records)]
        for record in tables[at]:
            assert {each for each in REASONS if stage.rejects(record, (each,))} == face.reasons(at, record)
            assert (
                words.tidy(record.word, outlook.useful[at], stage.before_split)
                == face.tidied(at, record).word
            )
        for (i, ours), (j, theirs) in zip(enumerate(main), enumerate(side), strict=False):
            true = {
                each
                for each in ("overlap", "unrouted", "mismatch")
                if is_true(stage, [each, i, j], main, side)
            }
            assert true == face.pair(at, closing, ours, theirs)[0]
        generated = set(successors(stage, main, side, tables[at]))
        wanted = set(face.successors(at, closing, main, side, tables[at]))
        assert generated <= wanted
        assert all(face.reasons(at, record) & {"unplaced", "unreachable"} for record in wanted - generated)


@pytest.mark.parametrize("seed", range(60))
def test_every_rule_on_a_random_face(seed):
    rng = Random(seed)
    data = random_connected(rng, rng.randint(1, 10), rng.randint(2, 9), "ABC"[: 1 + seed % 3])
    data["missing"]["edges"] += edges(" ".join(rng.sample(["AB", "BC", "CA", "AD", "DB"], seed % 4)))
    data["missing"]["vertices"] = [*"ABCD"]
    for graph, steps in faces(data):
        compare(rng, graph, steps)


def hubs(rng, names):
    """Legs at the vertices that have the most corners, which stay live the longest."""
    data = random_connected(rng, rng.randint(8, 15), 0, names)
    ends = [end for edge in data["drawn"]["edges"] for end in edge.values()]
    legs = [(rng.choice(names) + rng.choice(ends))[:: rng.choice((1, -1))] for _ in range(9)]
    data["missing"] = {"vertices": [*set(names)], "edges": edges(" ".join(dict.fromkeys(legs)))}
    return data


@pytest.mark.parametrize("seed", range(40))
def test_ties_where_many_legs_are_live(seed):
    rng = Random(seed)
    for graph, steps in faces(hubs(rng, "AAAB")):
        compare(rng, graph, steps, records=1)


POCKET = {"s": [0, 0], "l": [-6, 3], "b": [-2, 8], "x": [-2, 4], "a": [2, 8], "y": [2, 4], "r": [6, 3]}
LID = {"m": [-6, 9], "q": [6, 9], "t": [0, 12]}


@pytest.mark.parametrize("missing", ["Aa Ab", "Ab Ab", "AA"])
@pytest.mark.parametrize(("points", "lid"), [(POCKET, ""), (POCKET | LID, "lm rq mt qt")])
def test_a_pocket_with_and_without_a_lid(points, lid, missing):
    """The span of a and b runs over the end of the walk, and that of b alone starts where the walk does."""
    for graph, steps in faces(instance(points, f"sl lb xb sr ra ya {lid}", missing)):
        compare(Random(0), graph, steps)


def test_a_corner_is_ahead_although_the_next_cut_with_its_vertex_is_not():
    """The strips on either side of the stub each cut a corner of b, and the strip over it cuts a third."""
    points = {"s": [0, 0], "l": [-9, 3], "r": [9, 3], "x": [-4, 4], "y": [4, 4], "m": [0, 5], "b": [0, 10]}
    for graph, steps in faces(instance(points, "sl sr lb rb xb yb sm", "Ab")):
        compare(Random(0), graph, steps)


@pytest.mark.parametrize("rules", list(product(("bundle", "blocked"), repeat=2)))
def test_a_group_is_loose_if_either_half_was(rules, monkeypatch):
    monkeypatch.setattr("checker.groups.tie_holds", lambda *_: True)
    ((graph, steps),) = faces(instance({"a": [0, 0], "b": [0, 1]}, "ab", "aA " * 5))
    walk, at = Walk(graph, steps), [step.kind for step in steps].index("corner")
    groups, ties = (
        Groups(walk, BUDGET),
        [[rules[0], 0, 1], [rules[1], 2, 3], [rules[1], 3, 4], ["blocked", 0, 4]],
    )
    groups.advance(at, Groups(walk, BUDGET), ties)
    assert groups.named[0].loose == ("bundle" in rules)


@pytest.mark.parametrize("seed", range(30))
def test_passing_with_a_leg_at_every_corner(seed):
    data = random_connected(Random(seed), 16, 0, "A")
    legs = edges(" ".join(f"A{name} {name}A" for name in data["drawn"]["vertices"]))
    for graph, steps in faces(data | {"missing": {"vertices": ["A"], "edges": legs}}):
        face, walk = Face(graph, steps), Walk(graph, steps)
        for at in range(len(steps)):
            face.regroup(at)
            for leg in set().union(*face.groups[at]):
                assert walk.gates_passed(graph.legs[leg].end, at) == face.passes(leg, at)


@pytest.mark.parametrize(("copies", "allowed"), [(15, False), (16, True)])
@pytest.mark.parametrize("legs", [("aA", "bA", "Ab"), ("Ab", "Aa", "aA")])
def test_only_sixteen_legs_of_each_kind_restrict_a_vertex(copies, allowed, legs):
    """The last two legs contradict each other."""
    data = instance({"a": [0, 0], "b": [0, 1]}, "ab", " ".join([legs[0]] * copies + [*legs[1:]]))
    ((graph, steps),) = faces(data)
    assert any(Outlook(graph, steps, BUDGET).allowed) == allowed
