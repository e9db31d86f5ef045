"""A shortcut for crowded place steps: offers must meet their corners in the order of the boundary walk.

Curves from a gate do not cross, so from right to left they end at later and later corners of the outer side.
If all offers of B lie on one side of an offer of A, the legs of B bound where that offer can end: its window.
An offer with no corner in its window is dropped, and a leg with no corner in any window rejects the record.

This is not in the paper and the checker does not know it, so refutations are made without it.
"""

from bisect import bisect_left

from upe_ref.engines.dp.reach import LEG_SAMPLE
from upe_ref.engines.dp.schedule import Schedule
from upe_ref.engines.dp.steps import Step
from upe_ref.engines.dp.words import GateWord, Letter, offer


class Windows:
    def __init__(self, schedule: Schedule, step: Step) -> None:
        walk = schedule.walk
        floor = schedule.is_floor(step)
        at = schedule.steps[step.index + 1] if floor else step  # the floor leads to both gates of the split
        self._side = side = range(walk.length) if floor else walk.outer_side(step)
        self._corners: dict[Letter, list[int]] = {}
        """For each offer of a vertex with few legs, the positions of the corners that it can reach."""
        self._unseen: dict[Letter, list[list[int]]] = {}
        """The same for each of its legs that must still be routed."""
        self._bounds: dict[Letter, tuple[int, int]] = {}
        for vertex, legs in enumerate(schedule.part.front_legs[step.facing]):
            if len(legs) > LEG_SAMPLE:
                continue
            corners, unseen = [], []
            for leg in legs:
                ahead = [
                    walk.position(c) for c in walk.corners_of[leg] if schedule.reach.passed_gates([c], at)
                ]
                ahead = sorted(p if p >= side.start else p + walk.length for p in ahead)
                corners += ahead
                if ahead and not any(step.first <= c.index <= step.index for c in walk.corners_of[leg]):
                    unseen.append(ahead)
            self._corners[offer(vertex)], self._unseen[offer(vertex)] = sorted(corners), unseen
            if unseen:
                self._bounds[offer(vertex)] = max(p[0] for p in unseen), min(p[-1] for p in unseen)

    def narrow(self, word: GateWord) -> GateWord | None:
        """The word without its useless offers, or None if a leg is out of reach."""
        first = {letter: index for index, letter in reversed(list(enumerate(word)))}
        last = {letter: index for index, letter in enumerate(word)}
        highest, high = [], self._side.stop
        for index, letter in enumerate(word):
            highest.append(high)
            if last[letter] == index and letter in self._bounds:
                high = min(high, self._bounds[letter][1])
        low = self._side.start
        kept: list[Letter] = []
        windows: dict[Letter, list[tuple[int, int]]] = {}
        for index in reversed(range(len(word))):
            letter, window = word[index], (low, highest[index])
            if letter not in self._corners or _meets(self._corners[letter], window):
                kept.append(letter)
                windows.setdefault(letter, []).append(window)
            if first[letter] == index and letter in self._bounds:
                low = max(low, self._bounds[letter][0])
        for letter in first:
            for positions in self._unseen.get(letter, ()):
                if not any(_meets(positions, window) for window in windows.get(letter, ())):
                    return None
        return tuple(reversed(kept))


def _meets(positions: list[int], window: tuple[int, int]) -> bool:
    index = bisect_left(positions, window[0])
    return index < len(positions) and positions[index] <= window[1]
