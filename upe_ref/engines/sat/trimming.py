"""From a solver's lemmas to a trimmed proof with hints, by the backward check of Heule, Hunt and Wetzler.

Clauses are added in order until unit propagation alone meets a conflict. They are then taken back from the
last, and only a lemma that something later uses is propagated to find its own reasons. A literal that
holds without any assumption becomes a step of its own, so that no chain of reasons is repeated.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from upe_ref.engines.sat.orders import Clause, Literal

_ASSUMED = -1


class Name(NamedTuple):
    """A clause by its index or, if ``unit``, the clause of one literal that holds without assumptions."""

    time: int
    """How many clauses had been added before it was known."""
    unit: int
    """One more than the literal's place on the trail, or 0."""


class Step(NamedTuple):
    clause: Clause
    hints: list[Name]
    """Empty for an input."""


def trimmed(inputs: Sequence[Clause], lemmas: Sequence[Clause]) -> dict[Name, Step]:
    """The inputs and lemmas that the empty clause needs, each after its hints, and then that clause."""
    clauses = [*inputs, *lemmas]
    state = _Propagation()
    marks: list[int] = []
    for clause in clauses:
        marks.append(len(state.trail))
        if (conflict := state.add(clause)) is not None:
            break
    else:
        raise AssertionError("the SAT solver's proof does not end in a conflict")
    steps = {Name(len(marks), 0): Step((), state.hints(conflict, len(state.trail)))}
    needed = set(steps[Name(len(marks), 0)].hints)

    def keep(name: Name, step: Step) -> None:
        steps[name] = step
        needed.update(step.hints)

    for index in reversed(range(len(marks))):
        for place in reversed(range(marks[index], len(state.trail))):
            literal = state.trail[place]
            if state.name(literal) in needed:
                keep(state.name(literal), Step((literal,), state.hints(state.reason[literal], place)))
        state.remove_last(marks[index])
        if (name := Name(index, 0)) in needed:
            keep(name, Step(clauses[index], state.imply(clauses[index]) if index >= len(inputs) else []))
    return dict(reversed(steps.items()))


class _Propagation:
    """Unit propagation with two watched literals, which are the first two of each clause."""

    def __init__(self) -> None:
        self.trail: list[Literal] = []
        self.reason: dict[Literal, int] = {}
        self._place: dict[Literal, int] = {}
        """The true literals, and where each is on the trail."""
        self._time: dict[Literal, int] = {}
        self._clauses: list[list[Literal]] = []
        self._watching: dict[Literal, list[int]] = defaultdict(list)

    def add(self, clause: Clause) -> int | None:
        """Add a clause and propagate. Returns a clause that has become false, if any has."""
        true, index, start = self._place, len(self._clauses), len(self.trail)
        literals = sorted(clause, key=lambda literal: -literal in true)
        self._clauses.append(literals)
        if not true.keys().isdisjoint(literals):
            return None
        if not literals or -literals[0] in true:
            return index
        if len(literals) > 1 and -literals[1] not in true:
            self._watching[literals[0]].append(index)
            self._watching[literals[1]].append(index)
            return None
        self._assign(literals[0], index)
        conflict = self._propagate(start)
        self._time.update(dict.fromkeys(self.trail[start:], index))
        return conflict

    def remove_last(self, trail_length: int) -> None:
        """Its watches are dropped when they are next met."""
        self._clauses.pop()
        self._undo(trail_length)

    def name(self, literal: Literal) -> Name:
        """The clause that has just this literal, which holds without assumptions."""
        if len(self._clauses[self.reason[literal]]) == 1:
            return Name(self.reason[literal], 0)
        return Name(self._time[literal], self._place[literal] + 1)

    def imply(self, lemma: Clause) -> list[Name]:
        """The hints for a lemma."""
        start = len(self.trail)
        for literal in lemma:
            if -literal not in self._place:
                self._assign(-literal, _ASSUMED)
        conflict = self._propagate(start)
        if conflict is None:
            raise AssertionError("a lemma of the SAT solver does not follow by unit propagation")
        hints = self.hints(conflict, start, lemma)
        self._undo(start)
        return hints

    def hints(self, last: int, settled: int, lemma: Clause = ()) -> list[Name]:
        """What makes a clause false, and then the clause. The first ``settled`` literals are units."""
        place, seen = self._place, {-literal for literal in lemma}
        causes, pending = [], [last]
        for index in pending:
            for literal in self._clauses[index]:
                if -literal in place and -literal not in seen:
                    seen.add(-literal)
                    causes.append(-literal)
                    if place[-literal] >= settled:
                        pending.append(self.reason[-literal])
        causes.sort(key=place.__getitem__)
        names = [
            self.name(cause) if place[cause] < settled else Name(self.reason[cause], 0) for cause in causes
        ]
        return [*names, Name(last, 0)]

    def _assign(self, literal: Literal, reason: int) -> None:
        self._place[literal], self.reason[literal] = len(self.trail), reason
        self.trail.append(literal)

    def _undo(self, trail_length: int) -> None:
        while len(self.trail) > trail_length:
            del self._place[self.trail.pop()]

    def _propagate(self, start: int) -> int | None:
        true, clauses, watching, count = self._place, self._clauses, self._watching, len(self._clauses)
        while start < len(self.trail):
            false = -self.trail[start]
            start += 1
            watchers = iter(watching[false])
            staying: list[int] = []
            watching[false] = staying
            for index in watchers:
                if index >= count:
                    continue
                clause = clauses[index]
                other = clause[0] + clause[1] - false
                if other in true:
                    staying.append(index)
                    continue
                for position in range(2, len(clause)):
                    if -(literal := clause[position]) not in true:
                        clause[0], clause[1], clause[position] = other, literal, false
                        watching[literal].append(index)
                        break
                else:
                    staying.append(index)
                    if -other in true:
                        staying += watchers
                        return index
                    self._assign(other, index)
        return None
