"""A shortcut for crowded steps: threads must meet their corners in the order of the boundary walk.

Curves from a gate do not cross, so from right to left they end at later and later corners of the outer side.
If all offers of B lie on one side of an offer of A, the legs of B bound where that offer can end: its window.
So do the legs that a link or a need leads to through unplaced vertices. An offer that is fenced off, or has
no corner in its window, is dropped, and a leg with no corner in any window rejects the record.

This is not in the paper and the checker does not know it, so refutations are made without it.
"""

from bisect import bisect_left

from upe_ref.engines.dp.fences import Fences
from upe_ref.engines.dp.link_order import Bounds, Frame, Frames, bounds
from upe_ref.engines.dp.reach import LEG_SAMPLE
from upe_ref.engines.dp.schedule import Schedule
from upe_ref.engines.dp.steps import Step
from upe_ref.engines.dp.words import GateWord, Letter, offer
from upe_ref.setup.part import Vertex, Vertices


class Windows:
    def __init__(self, schedule: Schedule, step: Step, fences: Fences) -> None:
        part, walk = schedule.part, schedule.walk
        floor = schedule.is_floor(step)
        at = schedule.steps[step.index + 1] if floor else step  # the floor leads to both gates of the split
        self._side = side = range(walk.length) if floor else walk.outer_side(step)
        self._fences, self._everything, self._heads = fences, part.everything, schedule.heads[step.facing]
        self._facing = step.facing
        self._corners: dict[Letter, list[int]] = {}
        """For each offer of a vertex with few legs, the positions of the corners that it can reach."""
        self._unseen: dict[Letter, list[list[int]]] = {}
        """The same for each of its legs that must still be routed."""
        self._bounds: dict[Letter, Bounds] = {}
        self._blocks: dict[tuple[Vertices, Vertex], list[GateWord]] = {}
        anchors: dict[Vertices, Bounds] = {}

        def positions(corners: list[Step]) -> list[int]:
            return sorted([p if p >= side.start else p + walk.length for p in map(walk.position, corners)])

        def is_unseen(leg: int) -> bool:
            return not any(step.first <= corner.index <= step.index for corner in walk.corners_of[leg])

        for vertex, legs in enumerate(part.front_legs[step.facing]):
            sample = legs[:LEG_SAMPLE] + part.front_legs[1 - step.facing][vertex][:LEG_SAMPLE]
            if ends := [p for leg in sample if is_unseen(leg) and (p := positions(walk.corners_of[leg]))]:
                anchors[1 << vertex] = bounds(ends)
            if len(legs) > LEG_SAMPLE:
                continue
            corners, unseen = [], []
            for leg in legs:
                ahead = positions([c for c in walk.corners_of[leg] if schedule.reach.passed_gates([c], at)])
                corners += ahead
                if ahead and is_unseen(leg):
                    unseen.append(ahead)
            self._corners[offer(vertex)], self._unseen[offer(vertex)] = sorted(corners), unseen
            if unseen:
                self._bounds[offer(vertex)] = bounds(unseen)
        self._frames = Frames(fences, side, anchors, fences.capped if floor else part.everything)

    def blocks(self, placed: Vertices, vertex: Vertex, left: GateWord, right: GateWord) -> list[GateWord]:
        """The blocks worth trying between two pieces of a word. Some of a word's letters can rule it out."""
        if (placed, vertex) not in self._blocks:
            planar = self._fences.blocks(vertex, self._facing)
            self._blocks[placed, vertex] = [block for block in planar if self._frame(placed, block)]
        blocks = self._blocks[placed, vertex]
        if len(blocks) > 1:
            for letter in blocks[0]:
                if letter > 0 and not self._frame(placed, (*left, letter, *right)):
                    return []
        return blocks

    def _frame(self, placed: Vertices, word: GateWord) -> Frame | None:
        heads = self._heads
        return self._frames.of(self._everything ^ placed, tuple([heads[each] for each in word if each > 0]))

    def narrow(self, placed: Vertices, word: GateWord) -> GateWord | None:
        """The word without its useless offers, or None if the rest cannot be drawn."""
        frame = self._frame(placed, word)
        if frame is None:
            return None
        gaps, gap = frame.fenced.open, 0
        offers: list[tuple[int, Letter, int]] = []
        gaps_of: dict[Letter, int] = {}
        for index, letter in enumerate(word):
            if letter > 0:
                gap += 1
            elif letter:
                offers.append((index, letter, gap))
                if letter in self._bounds:
                    gaps_of[letter] = gaps_of.get(letter, 0) | 1 << gap
        for within in frame.fenced.undecided:
            for own in gaps_of.values():
                if not own & gaps & within:
                    gaps &= ~within
                elif not own & gaps & ~within:
                    gaps &= within
        windows = self._windows([each for each in offers if gaps >> each[2] & 1], frame)
        for letter in gaps_of:
            own_windows = [window for index, window in windows.items() if word[index] == letter]
            for positions in self._unseen[letter]:
                for window in own_windows:
                    if _meets(positions, window):
                        break
                else:
                    return None
        return tuple([letter for index, letter in enumerate(word) if letter >= 0 or index in windows])

    def _windows(self, offers: list[tuple[int, Letter, int]], frame: Frame) -> dict[int, tuple[int, int]]:
        """By position in the word, the windows that hold a corner for their offer."""
        first = {letter: index for index, letter, _ in reversed(offers)}
        last = {letter: index for index, letter, _ in offers}
        highest, high = [], self._side.stop
        for index, letter, gap in offers:
            highest.append(min(high, frame.highest[gap]))
            if last[letter] == index and letter in self._bounds:
                high = min(high, self._bounds[letter][1])
        low, windows = self._side.start, {}
        for index, letter, gap in reversed(offers):
            window = max(low, frame.lowest[gap]), highest.pop()
            if letter not in self._corners or _meets(self._corners[letter], window):
                windows[index] = window
            if first[letter] == index and letter in self._bounds:
                low = max(low, self._bounds[letter][0])
        return windows


def _meets(positions: list[int], window: tuple[int, int]) -> bool:
    index = bisect_left(positions, window[0])
    return index < len(positions) and positions[index] <= window[1]
