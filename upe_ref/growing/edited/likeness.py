"""Which old vertex or edge a new one is to look like, and which group a new vertex belongs in."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from math import sqrt

from upe_ref.formats.diagram.parts import Link
from upe_ref.formats.editing.appearance import label_size
from upe_ref.growing.edited.view import View
from upe_ref.render.boxes import Block, Caption, Outline

_SPARE = 10
"""Between a label and the sides of its box, both together."""
_OVERFLOW = 1.2
"""Where an old label is so much wider than its box, boxes are not meant to hold their labels."""


class Likeness:
    def __init__(self, view: View) -> None:
        self._view, task = view, view.task
        self._beside: dict[str, list[str]] = defaultdict(list)
        for link in (*task.new_links, *task.old_links):
            self._beside[link.tail].append(link.head)
            self._beside[link.head].append(link.tail)
        self._leaving = Counter(link.tail for link in task.new_links)
        models = (name for name, vertex in task.old_vertices.items() if view.editor.is_model(vertex.id))
        self._looks = {name: _look(view.blocks[name]) for name in models}
        self._no_diamonds = {
            name: look
            for name, look in self._looks.items()
            if view.blocks[name].outline is not Outline.DIAMOND
        }
        self._common = Counter(self._looks.values())
        self._edges = self._usual_edges()
        self._common_edges = Counter(view.connectors[number].pen for number in self._edges)
        self._edges_at: dict[str, list[int]] = defaultdict(list)
        for number in self._edges:
            for end in (task.old_links[number].tail, task.old_links[number].head):
                self._edges_at[end].append(number)

    def vertex(self, name: str) -> str | None:
        """Of the nearest with the look that most of them have, one of middle size.

        A diamond stands for a decision, so it is passed over for a vertex that does not branch.
        """
        blocks, branches = self._view.blocks, self._leaving[name] > 1
        suited = self._looks if branches or not self._no_diamonds else self._no_diamonds
        rings = ([other for other in ring if other in suited] for ring in self._rings([name]))
        choices = next(filter(None, rings), None) or list(suited)
        votes = Counter(self._looks[other] for other in choices)
        best = max(votes, key=lambda look: (votes[look], self._common[look]), default=None)
        alike = sorted((n for n in choices if self._looks[n] == best), key=lambda n: abs(blocks[n].size))
        return alike[(len(alike) - 1) // 2] if alike else None

    def edge(self, link: Link) -> int | None:
        """The number in the file of an edge whose look is common near the ends, and in the whole drawing."""
        connectors = self._view.connectors
        rings = self._rings([link.tail, link.head])
        found = ([number for end in ring for number in self._edges_at[end]] for ring in rings)
        near = next(filter(None, found), [])
        votes = Counter(connectors[number].pen for number in near)

        def share(number: int) -> float:
            pen = connectors[number].pen
            return votes[pen] / (len(near) or 1) + self._common_edges[pen] / len(self._edges)

        best = max(near or self._edges, key=share, default=None)
        return None if best is None else self._view.task.old_links[best].index

    def groups(self, name: str) -> list[str]:
        """Those that hold all its old neighbours or, if it has none, the nearest old vertices."""
        view = self._view
        if not view.task.diagram.vertices[name].added:
            return view.groups_round(name)
        olds = ([other for other in ring if other in view.blocks] for ring in self._rings([name]))
        chains = [view.groups_round(other) for other in next(filter(None, olds), [])]
        return [group for group in (chains[0] if chains else ()) if all(group in c for c in chains)]

    def _rings(self, start: Iterable[str]) -> Iterator[list[str]]:
        """The vertices by their distance."""
        ring = list(start)
        seen = set(ring)
        while ring:
            yield ring
            ring = list(dict.fromkeys(o for name in ring for o in self._beside[name] if o not in seen))
            seen.update(ring)

    def _usual_edges(self) -> list[int]:
        """Those with an arrowhead at the target alone, unless under a third have that."""
        view, arrows = self._view, defaultdict(list)
        for number, (link, drawn) in enumerate(zip(view.task.old_links, view.connectors, strict=True)):
            if not (view.is_turned(link) and drawn.arrows[0] != drawn.arrows[1]):
                arrows[drawn.arrows].append(number)
        forward = arrows[False, True]
        return forward if 3 * len(forward) >= len(view.connectors) else max(arrows.values(), key=len)


def fitted(model: Block, text: str) -> Block:
    """A block like the model at the origin, with that text, and larger if the text needs it."""
    model = model.at(0)
    like = model.captions[0] if model.captions else Caption("", 0, 0)
    need, size = label_size(text, like.font_size, like.bold), model.size
    if text and model.covers(like.centre) and like.size.real <= _OVERFLOW * size.real:
        height = max(size.imag, need.imag + 4) if "\n" in text else size.imag
        tall = min(0.7 * like.font_size * len(text.splitlines()) / height, 0.6)
        room = {Outline.ELLIPSE: sqrt(1 - tall**2), Outline.DIAMOND: 1 - tall}.get(model.outline, 1)
        size = complex(max(size.real, round((need.real + _SPARE) / room)), height)
    x = _offset(like.centre.real, like.size.real, model.size.real, need.real, size.real)
    y = _offset(like.centre.imag, like.size.imag, model.size.imag, need.imag, size.imag)
    captions = [replace(like, text=text, centre=complex(x, y), size=need)] if text else []
    return replace(model, size=size, captions=captions)


def _offset(offset: float, label: float, box: float, new_label: float, new_box: float) -> float:
    """On one axis. A label in the middle stays there, and any other keeps its distance from its side."""
    if abs(offset) < 1:
        return 0
    growth = (new_box - box) + (new_label - label) * (1 if 2 * abs(offset) > box else -1)
    return offset + growth / 2 * (1 if offset > 0 else -1)


def _look(block: Block) -> Hashable:
    return block.outline, block.fill, block.pen, tuple((c.font_size, c.bold) for c in block.captions[:1])
