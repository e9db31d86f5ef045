"""What the paths alone say about heights, and so which curves can share one (clauses.md, Lemma 2)."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from graphlib import TopologicalSorter

Span = tuple[int, int]
"""The heights of a curve's tail and head, as items of the vertical order."""


class Bounds:
    """For ``size`` heights, of which the first are free and the others are the levels from the lowest."""

    def __init__(self, free: int, size: int, paths: Sequence[Span]) -> None:
        self._floor = [-1] * free + [*range(free, size)]
        self._ceiling = [size] * free + [*range(free, size)]
        self._reached = [1 << item for item in range(free)] + [0] * (size - free)
        sorter: TopologicalSorter[int] = TopologicalSorter()
        for tail, head in paths:
            sorter.add(head, tail)
        rank = {item: place for place, item in enumerate(sorter.static_order())}
        rising = sorted(paths, key=lambda span: rank[span[0]])
        for tail, head in rising:
            self._floor[head] = max(self._floor[head], self._floor[tail])
        for tail, head in reversed(rising):
            self._ceiling[tail] = min(self._ceiling[tail], self._ceiling[head])
            if tail < free:
                self._reached[tail] |= self._reached[head]

    def at_most(self, lower: int, upper: int) -> bool:
        return self._ceiling[lower] <= self._floor[upper] or self._reached[lower] >> upper & 1 == 1

    def range_of(self, span: Span) -> Span:
        """The curve stays between these two levels. They may be one beyond the lowest and the highest."""
        return self._floor[span[0]], self._ceiling[span[1]]


class Overlaps:
    """The pairs of closed ranges that meet, unless neither is free. They can be counted unlisted."""

    def __init__(self, ranges: Sequence[Span], free: int) -> None:
        self._ranges, self._free = ranges, free

    def __len__(self) -> int:
        return sum(stop - start for _, _, start, stop in self._slices())

    def later(self) -> list[list[int]]:
        """For each free item, the later items that it meets, in order."""
        later: list[list[int]] = [[] for _ in range(self._free)]
        for item, others, start, stop in self._slices():
            for other in others[start:stop]:
                if other < item:
                    later[other].append(item)
                else:
                    later[item].append(other)
        return [sorted(items) for items in later]

    def _slices(self) -> Iterator[tuple[int, list[int], int, int]]:
        """Of the items in order of their lows, each meets a run of those that follow it."""
        low = [low for low, _ in self._ranges].__getitem__
        every = sorted(range(len(self._ranges)), key=low)
        free, passed = [item for item in every if item < self._free], 0
        for place, item in enumerate(every, 1):
            passed += item < self._free
            others, start = (every, place) if item < self._free else (free, passed)
            yield item, others, start, bisect_right(others, self._ranges[item][1], start, key=low)
