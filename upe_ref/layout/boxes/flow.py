"""Which new edges are drawn from their heads to their tails, so that all others can follow the flow."""

from collections import defaultdict
from math import inf

from upe_ref.layout.problem import LayoutProblem, StartLayout


def turned_edges(site: LayoutProblem, start: StartLayout | None, slack: float) -> set[int]:
    """One at a time, an edge is turned if it closes a cycle, or a path that cannot rise by the slack."""
    first, last = (start.bends.keys() - start.against, start.against) if start else (set(), frozenset[int]())
    indices = [index for index, edge in enumerate(site.new_edges) if edge.tail != edge.head]
    orders = [sorted(each, key=lambda i: (i in last, i not in first)) for each in (indices, indices[::-1])]
    return min((_turned(site, order, slack) for order in orders), key=len)


def _turned(site: LayoutProblem, order: list[int], slack: float) -> set[int]:
    after: dict[str, list[str]] = defaultdict(list)
    before: dict[str, list[str]] = defaultdict(list)

    def reached(name: str, steps: dict[str, list[str]]) -> set[str]:
        """Paths end at old vertices."""
        seen, waiting = {name}, [name]
        for each in waiting:
            fresh = set() if each in site.boxes else set(steps[each]) - seen
            seen |= fresh
            waiting += fresh
        return seen

    turned = set()
    for index in order:
        tail, head = site.new_edges[index][:2]
        above = reached(head, after)
        floor = max(
            (site.boxes[name].y for name in reached(tail, before) if name in site.boxes), default=-inf
        )
        if tail in above or floor + slack >= min(
            (site.boxes[n].y for n in above if n in site.boxes), default=inf
        ):
            turned.add(index)
            tail, head = head, tail
        after[tail].append(head)
        before[head].append(tail)
    return turned
