"""Sections 4 and 5 of certificates/tables.md read literally, with explicit sets and at any cost."""

from itertools import permutations, product

from checker.records import Record
from checker.steps import LEFT, NONE, RIGHT
from checker.strips import DOWN
from tests.trials.kernels import specifications as plain


def behind_and_ahead(steps):
    """For each step, a list of one set for each gate."""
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


class Face:
    """What is derived for each step. A corner is the number of its step."""

    def __init__(self, graph, steps):
        self.graph, self.steps, self.legs = graph, steps, graph.legs
        self.behind, self.ahead = behind_and_ahead(steps)
        self.inner, self.under = {NONE: []}, {NONE: set()}
        for at, step in enumerate(steps):
            main, side = self.inner[step.main], self.inner[step.side]
            self.inner[at] = [at] if step.corner else main + side if step.end == RIGHT else side + main
            self.under[at] = {at} | self.under[step.main] | self.under[step.side]
        self.walk = self.inner[len(steps) - 1]
        self.usable = {
            leg: {c for c in self.walk if steps[c].corner == self.legs[leg].end} for leg in self.legs
        }
        self.groups = {NONE: {}}  # each with whether it is loose
        self.allowed = {
            (at, vertex)
            for (at, step), vertex in product(enumerate(steps), graph.vertices)
            if step.kind == "place"
            and all(step.gate in self.passes(leg, at) for way in (0, 1) for leg in self.own(vertex, way)[:16])
        }
        while struck := {pair for pair in self.allowed if self.is_struck(*pair)}:
            self.allowed -= struck

    def own(self, vertex, facing=None):
        return [
            e for e, leg in self.legs.items() if leg.vertex == vertex and facing in (None, leg.end.facing)
        ]

    def marks(self, vertex):
        return {corner for leg in self.own(vertex) for corner in self.usable[leg]}

    def passes(self, leg, at):
        sets = zip(self.behind[at], self.ahead[at], strict=True)
        return [gate for gate, (behind, ahead) in enumerate(sets) if self.usable[leg] & (behind | ahead)]

    def somewhere(self, vertex, steps):
        return any((at, vertex) in self.allowed for at in steps)

    def is_struck(self, at, vertex):
        step = self.steps[at]
        return not all(
            self.somewhere(link.vertex, sets[at][step.gate])
            for facing, sets in ((1 - step.facing, self.behind), (step.facing, self.ahead))
            for link in self.graph.front_links[facing][vertex]
        )

    def round_the_side(self, at):
        """The corners after the inner side in the face's walk, and those before it."""
        inner = self.inner[at]
        right_chain = [step for step in self.steps[at + 1 :] if step.two_gates and step.end == LEFT]
        start = (
            self.walk.index(inner[0]) if inner else sum(len(self.inner[step.side]) for step in right_chain)
        )
        return self.walk[start + len(inner) :], self.walk[:start]

    def unseen(self, leg, at):
        return not self.usable[leg] & set(self.inner[at])

    def regroup(self, at):
        """Make the groups of a step before its ties. Returns the legs that close."""
        step = self.steps[at]
        main, side = self.groups[step.main], self.groups[step.side]
        apart = set().union(*main) & set().union(*side)
        apart |= {leg for group in side if side[group] and step.kind == "cut" for leg in group}
        apart |= {leg for leg in self.legs if at in self.usable[leg]}
        groups = {group - apart: loose for group, loose in (*main.items(), *side.items())}
        groups |= {frozenset({leg}): False for leg in apart}
        closing = {leg for group in groups for leg in group if self.usable[leg] <= set(self.inner[at])}
        self.groups[at] = {group - closing: loose for group, loose in groups.items() if group - closing}
        return closing

    def tie(self, at, rule, first, second):
        pair = [group for group in self.groups[at] if group & {first, second}]
        back = rule == "bundle" and self.legs[first].end.facing == self.steps[at].facing
        self.groups[at][pair[0] | pair[1]] = (
            self.groups[at].pop(pair[0]) | self.groups[at].pop(pair[1]) | back
        )

    def may_tie(self, at, rule, first, second):
        step, one, other = self.steps[at], self.legs[first], self.legs[second]
        rivals = [self.marks(vertex) for vertex in self.graph.vertices if vertex != one.vertex]
        after, before = self.round_the_side(at)

        def thirds(side):
            ends = one.end.vertex, other.end.vertex
            own = [count for count, corner in enumerate(side) if self.steps[corner].corner.vertex in ends]
            return set(side[: own[0]]), set(side[own[0] : own[-1] + 1]), set(side[own[-1] + 1 :])

        inner, outer = thirds(self.inner[at]), thirds(after + before)
        gates = self.passes(first, at), self.passes(second, at)
        span = inner[1] if one.end.facing == step.facing else outer[1]
        outer_face = any(each.kind == "split" for each in self.steps)
        conditions = {
            "blocked": gates == ([], []),
            "enclosed": any(
                marks & side[0] and marks & side[2] for marks in rivals for side in (inner, outer)
            ),
            "bundle": one.end.facing == other.end.facing
            and gates in (([0], [0]), ([1], [1]))
            and not any(marks & span for marks in rivals)
            and not (outer_face and not step.two_gates and span & set(after) and span & set(before)),
        }
        return one.vertex == other.vertex and conditions[rule]

    def routed_legs(self, at, record):
        return {leg for group in self.groups[at] if min(group) in record.routed for leg in group}

    def open_legs(self, at, record):
        live = set().union(*self.groups[at])
        return {leg for leg in self.legs if self.unseen(leg, at)} | live - self.routed_legs(at, record)

    def before_split(self, at):
        return any(step.kind == "split" for step in self.steps[at + 1 :])

    def reasons(self, at, record):
        step, parts, open_legs = self.steps[at], plain.parts(record.word), self.open_legs(at, record)
        later = {at} | set(range(len(self.steps))) - self.under[at]
        after, before = self.round_the_side(at)

        def stranded(vertex):
            gates = {gate for gate, part in enumerate(parts) if plain.offer(vertex) in part}
            front, names = self.own(vertex, 1 - step.facing), set(map(min, self.groups[at])) - record.routed
            ends = ((after, RIGHT), (before, LEFT)) if step.two_gates else ()
            return (
                open_legs & set(self.own(vertex, step.facing))
                or (any(self.unseen(leg, at) for leg in front) and not gates)
                or any(not gates & set(self.passes(leg, at)) for leg in names & set(self.own(vertex)))
                or any(
                    self.usable[leg] <= set(corners) and gate not in gates
                    for leg in self.own(vertex, DOWN)
                    for corners, gate in ends
                )
            )

        holding = {
            "unplaced": any(
                v not in record.placed and not self.somewhere(v, later) for v in self.graph.vertices
            ),
            "unreachable": any(
                vertex in record.placed or not self.somewhere(vertex, self.ahead[at][gate])
                for gate, part in enumerate(parts)
                for vertex in plain.targets(part)
            ),
            "stranded": any(map(stranded, record.placed)),
            "crossing": plain.crossing(record.word),
            "sealed": not self.before_split(at)
            and any(open_legs & set(self.own(vertex)) for part in parts for vertex in plain.sealed(part)),
        }
        return {reason for reason, holds in holding.items() if holds}

    def tidied(self, at, record):
        useful = [{v for v in self.graph.vertices if self.marks(v) & ahead} for ahead in self.ahead[at]]
        return record._replace(word=plain.tidy(record.word, useful, self.before_split(at)))

    def pair(self, at, closing, ours, theirs):
        """The reasons why a pair has no successor, and what it would be."""
        step = self.steps[at]
        legs = self.routed_legs(step.main, ours) | self.routed_legs(step.side, theirs)
        if step.kind == "cut":
            word = plain.cut(ours.word, theirs.word, step.end == RIGHT, theirs.placed)
        else:
            word = ours.word + theirs.word if step.end == RIGHT else theirs.word + ours.word
        holding = {
            "overlap": ours.placed & theirs.placed,
            "unrouted": closing - legs,
            "mismatch": word is None,
        }
        record = Record(ours.placed | theirs.placed, self.routed_groups(at, legs), word)
        return {reason for reason, holds in holding.items() if holds}, record

    def routed_groups(self, at, legs):
        return frozenset(min(group) for group in self.groups[at] if group <= set(legs))

    def successors(self, at, closing, main, side, kept):
        step, nothing = self.steps[at], frozenset()
        if step.kind == "start":
            yield Record(nothing, nothing, ())
        legs = [leg for leg in self.legs if at in self.usable[leg]]
        for order in (order for size in range(len(legs) + 1) for order in permutations(legs, size)):
            if step.corner and closing <= set(order):
                word = tuple(plain.need(self.legs[leg].vertex) for leg in order)
                yield Record(nothing, self.routed_groups(at, order), word)
        for ours, theirs in product(main, side):
            reasons, record = self.pair(at, closing, ours, theirs)
            yield from [] if reasons else [record]
        for record in main if step.side == NONE else ():
            words = (
                plain.splits(record.word)
                if step.kind == "split"
                else [sum(plain.parts(record.word)[::-1], ())]
            )
            for word in [record.word] if step.kind == "place" else words:
                yield Record(record.placed, self.routed_groups(at, self.routed_legs(step.main, record)), word)
        for record, vertex in product(kept, self.graph.vertices):
            front, back = (self.graph.front_links[way][vertex] for way in (step.facing, 1 - step.facing))
            if (
                (at, vertex) in self.allowed
                and vertex not in record.placed
                and all(link.vertex in record.placed for link in back)
                and not self.open_legs(at, record) & set(self.own(vertex, step.facing))
            ):
                for word in plain.placements(record.word, step.gate, vertex, front):
                    yield Record(record.placed | {vertex}, record.routed, word)
