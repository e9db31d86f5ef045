"""Which old vertex or edge a new one is to look like, and which group a new vertex belongs in."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from statistics import median_low

from upe_ref.formats.diagram.parts import Link
from upe_ref.geometry.shapes import Outline
from upe_ref.growing.edited.view import View
from upe_ref.render.boxes import Block


class Likeness:
    def __init__(self, view: View) -> None:
        self._view, task = view, view.task
        self._before: dict[str, list[str]] = defaultdict(list)
        self._after: dict[str, list[str]] = defaultdict(list)
        for link in (*task.new_links, *task.old_links):
            self._after[link.tail].append(link.head)
            self._before[link.head].append(link.tail)
        models = (name for name, vertex in task.old_vertices.items() if view.editor.is_model(vertex.id))
        self._looks = {name: _look(view.blocks[name]) for name in models}
        self._no_diamonds = {
            name: look
            for name, look in self._looks.items()
            if view.blocks[name].outline is not Outline.DIAMOND
        }
        self._widths: dict[Hashable, list[float]] = defaultdict(list)
        for name, look in self._looks.items():
            self._widths[look].append(view.blocks[name].size.real)
        self._edges = dict.fromkeys(self._usual_edges())
        self._common_pens = Counter(drawn.pen for drawn in view.connectors)
        self._with_pen = {view.connectors[number].pen: number for number in reversed(self._edges)}
        self._edges_at: dict[str, list[int]] = defaultdict(list)
        for number, link in enumerate(task.old_links):
            for end in (link.tail, link.head):
                self._edges_at[end].append(number)

    def vertex(self, name: str) -> str | None:
        """Of the nearest with the look that most of them have, one of middle size.

        Three siblings outvote the hub that they hang on. A diamond stands for a decision, so it is passed
        over for a vertex that does not branch.
        """
        blocks, branches = self._view.blocks, len(self._after[name]) > 1
        suited = self._looks if branches or not self._no_diamonds else self._no_diamonds
        rings = ([other for other in ring if other in suited] for ring in self._rings([name]))
        choices = next(filter(None, rings), None) or list(suited)
        siblings = [other for other in self._siblings(name) if other in suited and other not in choices]
        votes: dict[Hashable, float] = defaultdict(float)
        for voters, weight in ((choices, 1), (siblings, min(0.4, 1.5 / (len(siblings) or 1)))):
            for other in voters:
                votes[self._looks[other]] += weight
        best = max(votes, key=lambda look: (votes[look], len(self._widths[look])), default=None)
        alike = [n for n in choices if suited[n] == best] or [n for n in siblings if suited[n] == best]
        alike.sort(key=lambda other: abs(blocks[other].size))
        return alike[(len(alike) - 1) // 2] if alike else None

    def usual_width(self, model: str) -> float:
        """Among the vertices that look like this one."""
        return median_low(self._widths[self._looks[model]])

    def edge(self, link: Link) -> int | None:
        """The number in the file of an edge whose look is common near the ends, and in the whole drawing."""
        connectors = self._view.connectors
        rings = self._rings([link.tail, link.head])
        found = ([number for end in ring for number in self._edges_at[end]] for ring in rings)
        near = next(filter(None, found), [])
        votes = Counter(connectors[number].pen for number in near)

        def share(number: int) -> float:
            pen = connectors[number].pen
            return votes[pen] / (len(near) or 1) + self._common_pens[pen] / len(connectors)

        choices = [*(number for number in near if number in self._edges), *self._with_pen.values()]
        best = max(choices, key=share, default=None)
        return None if best is None else self._view.task.old_links[best].index

    def groups(self, name: str) -> list[str]:
        """Those that hold all its old neighbours or, if it has none, the nearest old vertices."""
        view = self._view
        if not view.task.diagram.vertices[name].added:
            return view.groups_round(name)
        olds = ([other for other in ring if other in view.blocks] for ring in self._rings([name]))
        chains = [view.groups_round(other) for other in next(filter(None, olds), [])]
        return [group for group in (chains[0] if chains else ()) if all(group in c for c in chains)]

    def _siblings(self, name: str) -> list[str]:
        """The other heads of its tails, and the other tails of its heads."""
        ways = (self._before, self._after), (self._after, self._before)
        return list(dict.fromkeys(o for there, back in ways for hub in there[name] for o in back[hub]))

    def _rings(self, start: Iterable[str]) -> Iterator[list[str]]:
        """The vertices by their distance."""
        ring = list(start)
        seen = set(ring)
        while ring:
            yield ring
            beside = (other for name in ring for other in (*self._before[name], *self._after[name]))
            ring = [other for other in dict.fromkeys(beside) if other not in seen]
            seen.update(ring)

    def _usual_edges(self) -> list[int]:
        """Those with an arrowhead at the target alone, unless under a third have that."""
        view, arrows = self._view, defaultdict(list)
        for number, (link, drawn) in enumerate(zip(view.task.old_links, view.connectors, strict=True)):
            if not (view.is_turned(link) and drawn.arrows[0] != drawn.arrows[1]):
                arrows[drawn.arrows].append(number)
        forward = arrows[False, True]
        return forward if 3 * len(forward) >= len(view.connectors) else max(arrows.values(), key=len)


def _look(block: Block) -> Hashable:
    return block.outline, block.fill, block.pen, tuple((c.font_size, c.bold) for c in block.captions[:1])
