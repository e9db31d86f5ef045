"""The looks of a diagram from GraphML or GML.

The old parts look as their file says. Each new part copies an old one, its *template*, unless it has a look
of its own. ``_Templates`` chooses those by a vote among the nearest old parts, so that a new box in a row of
green ellipses is a green ellipse. The same neighbours decide which group a new vertex goes into.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from itertools import groupby, pairwise
from math import sqrt
from statistics import median, median_low
from typing import TypeVar

from upe_ref.diagram.looks import BoxLook, Caption, Conventions, EdgeLook, VisibleLine, between_borders
from upe_ref.diagram.model import Diagram, DiagramEdge, Vertex, VertexGroup, disc_look
from upe_ref.formats.sizes import arrow_for, in_proportion
from upe_ref.formats.yed.graph_file import FileOrigin, GraphFile
from upe_ref.geometry.curves import EdgeStyle
from upe_ref.geometry.shapes import Outline
from upe_ref.model.errors import shown
from upe_ref.model.graphs import breadth_first
from upe_ref.model.notes import warning
from upe_ref.render.boxes import label_size

_Found = TypeVar("_Found")
_SQUARE = 0.02
"""A piece of an edge counts as parallel to an axis up to this slope."""
_SIBLING_VOTE, _ALL_SIBLINGS = 0.4, 1.5
"""A neighbour has one vote on a look.

A sibling has ``_SIBLING_VOTE``, and all siblings together have at most ``_ALL_SIBLINGS``.
"""
_SPARE = 10
"""A box that is widened for its label leaves this much room at the two sides together."""
_SWOLLEN, _FULL = 1.5, 0.7
"""A box is wide only for its label's sake if it is this many times the usual width, and its label so full."""
_LEAST_FRAME = 1.05
"""A box is a frame only if it would still hold the other box at this many times its size."""
_OVERFLOW = 1.2
"""Where an old label is so many times as wide as its box, boxes are not meant to hold their labels."""


def add_looks(diagram: Diagram, file: GraphFile) -> Conventions:
    """Give a look to every visible part of the diagram, and find its groups."""
    dots, old = diagram.disc_conventions(), diagram.old_vertices()
    # New parts copy the old ones or, in a file with no layout, those that the file has.
    models = old or {name: vertex for name, vertex in diagram.vertices.items() if not vertex.added}
    own = {name: file.box_look(vertex.id) for name, vertex in models.items()}
    sized = _are_sizes(diagram, file, [look for look in own.values() if look])
    for name, vertex in old.items():
        look = own[name] if sized else None
        diagram.vertices[name] = replace(vertex, look=(look or disc_look(vertex, dots)).at(vertex.centre))
    diagram.edges = [
        edge
        if edge.hidden or diagram.is_new(edge)
        else replace(edge, look=_old_edge_look(diagram, file, edge))
        for edge in diagram.edges
    ]
    shows_labels = sized and file.shows_labels
    boxes = {name: look for name in models if (look := diagram.vertices[name].look or own[name])}
    templates, groups = _Templates(diagram, file, boxes), _Groups(diagram, file)
    for name, vertex in diagram.new_vertices().items():
        template = templates.vertex(name)
        look = _own_look(vertex, file) if sized or file.graphical else None
        look = look or (templates.box(name, template, shows_labels) if sized else disc_look(vertex, dots))
        look = replace(look.at(0), template=None if template is None else models[template].id)
        diagram.vertices[name] = replace(
            vertex, look=look, groups=groups.for_new(name, templates.nearest_old(name))
        )
    diagram.edges = [
        replace(edge, look=templates.edge(edge, shows_labels))
        if diagram.is_new(edge) and not edge.hidden
        else edge
        for edge in diagram.edges
    ]
    diagram.groups = groups.with_members()
    if not sized:
        return replace(dots, edge_style=_edge_style(diagram, file))
    hollow = diagram.hollow_vertices()
    sides = [box.short_side for name, box in boxes.items() if name not in hollow]
    arrow = arrow_for(sides) if sides else dots.arrow
    return Conventions(
        _edge_style(diagram, file),
        arrow,
        dots.edge_length,
        widest_node_gap=median(sides or [arrow]) if shows_labels else None,
        shows_labels=shows_labels,
        places_edge_labels=file.places_edge_labels,
    )


def _are_sizes(diagram: Diagram, file: GraphFile, looks: list[BoxLook]) -> bool:
    """Tell whether the sizes are in the units of positions. A generic ``size`` may be any quantity."""
    if file.graphical or not looks:
        return bool(looks)
    if not diagram.places():
        return any(key.lower() in ("w", "width") for node in file.nodes.values() for key in node.values)
    return in_proportion(diagram, [look.size for look in looks])


def _own_look(vertex: Vertex, file: GraphFile) -> BoxLook | None:
    """Return the look that a new vertex has in this file, or in another one of the same dialect."""
    origin = vertex.style.native
    if isinstance(origin, FileOrigin) and (type(origin.file), origin.file.graphical) == (
        type(file),
        file.graphical,
    ):
        return origin.file.box_look(str(origin.item))
    return None


def _old_edge_look(diagram: Diagram, file: GraphFile, edge: DiagramEdge) -> EdgeLook:
    tail, head = diagram.vertices[edge.tail].box, diagram.vertices[edge.head].box
    whole, way = diagram.polyline(edge), -1 if edge.turned else 1
    line = between_borders(whole, tail, head)
    look = file.edge_look(edge.index or 0, line[::way])
    arrows = (look.arrows[1], look.arrows[0]) if edge.turned else look.arrows
    return replace(
        look,
        lines=[VisibleLine(line)],
        arrows=arrows,
        ports=(whole[0] - tail.centre, whole[-1] - head.centre),
    )


def _edge_style(diagram: Diagram, file: GraphFile) -> EdgeStyle:
    """Return the style of most old edges. Edges that are all upright, as in a chain, are not orthogonal."""
    edges = diagram.old_edges()
    if file.graphical and 2 * sum(file.is_curved(edge.index or 0) for edge in edges) > len(edges):
        return EdgeStyle.SMOOTH
    axes = [{_axis(b - a) for a, b in pairwise(edge.shown.lines[0].points) if a != b} for edge in edges]
    square = [found for found in axes if "slanted" not in found]
    both = len(set().union(*square)) == 2
    return EdgeStyle.ORTHOGONAL if both and 3 * len(square) > 2 * len(axes) else EdgeStyle.POLYLINE


def _axis(step: complex) -> str:
    across, down = abs(step.real), abs(step.imag)
    return "upright" if across <= _SQUARE * down else "level" if down <= _SQUARE * across else "slanted"


class _Groups:
    """The open groups of a file. A vertex is in one if the file says so, or if it lies within the frame.

    A plain box that is drawn round other vertices counts as a group too, since that is what people see.
    """

    def __init__(self, diagram: Diagram, file: GraphFile) -> None:
        self._diagram, self._file = diagram, file
        self._open = {
            n.id: n for n in file.nodes.values() if n.group and not n.closed and file.shown[n.id] is n
        }
        looks = ((group, file.box_look(group)) for group, node in self._open.items() if node.box)
        self._frames = {group: look for group, look in looks if look} | _boxes_round_others(diagram)

    def around(self, name: str) -> list[str]:
        """Return the groups that a vertex of the file is in, innermost first."""
        vertex, found = self._diagram.vertices[name], []
        parent = self._file.nodes[vertex.id].parent
        while parent is not None and parent in self._open:
            found.append(parent)
            parent = self._open[parent].parent
        box, frames = vertex.look if vertex.drawn else None, self._frames
        others = (group for group in frames if group not in (*found, vertex.id))
        if over := [group for group in others if box and frames[group].covers(box.centre, box.size)]:
            return sorted(
                [*found, *over], key=lambda group: abs(frames[group].size) if group in frames else 0
            )
        return found

    def for_new(self, name: str, neighbours: list[str]) -> list[str]:
        """Return the groups for a new vertex.

        These are the ones that the file gives it, or else those that hold all these neighbours.
        """
        if name in {group.label for group in self._open.values()}:
            self._diagram.notes.add(
                warning(f"{shown(name)} is taken as a new vertex, though a group has that name")
            )
        if not self._diagram.vertices[name].added:
            return self.around(name)
        chains = [self.around(other) for other in neighbours]
        return [group for group in (chains[0] if chains else ()) if all(group in chain for chain in chains)]

    def with_members(self) -> list[VertexGroup]:
        members: dict[str, list[str]] = {group: [] for group in (*self._open, *self._frames)}
        old = self._diagram.old_vertices()
        for name, vertex in (old | self._diagram.new_vertices()).items():
            for group in self.around(name) if name in old else vertex.groups:
                members[group].append(name)
        names = {vertex.id: name for name, vertex in old.items()}
        return [
            VertexGroup(group, tuple(members[group]), self._frames.get(group), names.get(group))
            for group in members
        ]


def _boxes_round_others(diagram: Diagram) -> dict[str, BoxLook]:
    """Return, by id, the old boxes that hold a smaller one at which an edge ends, unlike a mere icon."""
    old, ends = (
        diagram.old_vertices(),
        {end for edge in diagram.old_edges() for end in (edge.tail, edge.head)},
    )
    inner = sorted((old[name].box for name in ends), key=lambda box: box.centre.real)
    xs, found = [box.centre.real for box in inner], {}
    for vertex in old.values():
        left, _, right, _ = vertex.box.rectangle()
        near = inner[bisect_left(xs, left) : bisect_left(xs, right)]
        if any(vertex.box.covers(box.centre, box.size * _LEAST_FRAME) for box in near):
            found[vertex.id] = vertex.box
    return found


class _Templates:
    """Chooses the old vertex or edge that each new one is to look like."""

    def __init__(self, diagram: Diagram, file: GraphFile, boxes: Mapping[str, BoxLook]) -> None:
        self._diagram, self._file, self._edges, self._boxes = diagram, file, diagram.old_edges(), boxes
        self._before: dict[str, list[str]] = defaultdict(list)
        self._after: dict[str, list[str]] = defaultdict(list)
        for edge in (*diagram.new_edges(), *self._edges):
            self._after[edge.tail].append(edge.head)
            self._before[edge.head].append(edge.tail)
        self._kinds = {
            name: _kind(box)
            for name, box in self._boxes.items()
            if file.is_template(diagram.vertices[name].id)
        }
        """The vertices that can be templates fall into kinds that look the same but for their sizes."""
        self._no_diamonds = {
            n: k for n, k in self._kinds.items() if self._boxes[n].outline is not Outline.DIAMOND
        }
        self._widths: dict[Hashable, list[float]] = defaultdict(list)
        for name, kind in self._kinds.items():
            self._widths[kind].append(self._boxes[name].size.real)
        self._pens = [edge.shown.pen for edge in self._edges]
        self._uses = Counter(self._pens)
        self._usual_edges = dict.fromkeys(self._with_usual_arrows())
        self._first_with_pen = {self._pens[number]: number for number in reversed(self._usual_edges)}
        self._edges_at: dict[str, list[int]] = defaultdict(list)
        for number, edge in enumerate(self._edges):
            for end in (edge.tail, edge.head):
                self._edges_at[end].append(number)
        self._font = next((c for edge in self._edges for c in edge.shown.captions), Caption("", 0, 0))

    def vertex(self, name: str) -> str | None:
        """Return the template for a new vertex: one of middle size, of the kind that most neighbours are.

        Three siblings outvote the hub that they hang on. A diamond stands for a decision, so it is passed
        over for a vertex that does not branch.
        """
        branches = len(self._after[name]) > 1
        suited = self._kinds if branches or not self._no_diamonds else self._no_diamonds
        nearest = self._nearest([name], lambda other: [other] * (other in suited)) or list(suited)
        siblings = [other for other in self._siblings(name) if other in suited and other not in nearest]
        votes: dict[Hashable, float] = defaultdict(float)
        for voters, weight in (
            (nearest, 1),
            (siblings, min(_SIBLING_VOTE, _ALL_SIBLINGS / (len(siblings) or 1))),
        ):
            for other in voters:
                votes[suited[other]] += weight
        best = max(votes, key=lambda kind: (votes[kind], len(self._widths[kind])), default=None)
        alike = [n for n in nearest if suited[n] == best] or [n for n in siblings if suited[n] == best]
        return _middle(alike, self._boxes) if alike else None

    def box(self, name: str, template: str | None, with_label: bool) -> BoxLook:
        """Return the look of the template for a new vertex. With none, as among images, it is a plain box."""
        if template is None:
            like = BoxLook(0, self._boxes[_middle(list(self._boxes), self._boxes)].size, fill="none")
            usual = like.size.real
        else:
            like, usual = self._boxes[template], median_low(self._widths[self._kinds[template]])
        return _fitted(like.at(0), self._diagram.text(name), usual) if with_label else like

    def edge(self, edge: DiagramEdge, with_label: bool) -> EdgeLook:
        """Return the look for a new edge.

        Its pen is one that is common both near its ends and in the whole drawing.
        """
        pens, near = self._pens, self._nearest([edge.tail, edge.head], self._edges_at.__getitem__)
        votes = Counter(pens[number] for number in near)

        def share(number: int) -> float:
            return votes[pens[number]] / (len(near) or 1) + self._uses[pens[number]] / len(pens)

        choices = [
            *(number for number in near if number in self._usual_edges),
            *self._first_with_pen.values(),
        ]
        best, font = max(choices, key=share, default=None), self._font
        look = EdgeLook(arrows=(False, edge.directed or self._file.graphical))
        if best is not None:
            old = self._edges[best]
            look = EdgeLook(arrows=old.shown.arrows, pen=old.shown.pen, template=old.index)
        origin = edge.style.native
        if isinstance(origin, FileOrigin) and type(origin.file) is type(self._file) and origin.has_graphics:
            own = origin.file.edge_look(int(origin.item), [0, 0])
            look = replace(
                look, pen=own.pen, arrows=(own.arrows[1], own.arrows[0]) if edge.turned else own.arrows
            )
        if edge.label and with_label:
            size = label_size(edge.label, font.font_size, font.bold)
            return replace(look, captions=[replace(font, text=edge.label, centre=0, size=size)])
        return look

    def nearest_old(self, name: str) -> list[str]:
        """Return the old neighbours of a vertex or, if it has none, the nearest old vertices."""
        return self._nearest([name], lambda other: [other] * (other in self._boxes))

    def _nearest(self, starts: list[str], found_at: Callable[[str], list[_Found]]) -> list[_Found]:
        """Return what is found at the nearest vertices, counted in edges, at which anything is found."""
        search = breadth_first(starts, lambda name: (*self._before[name], *self._after[name]))
        for _, ring in groupby(search, key=lambda entry: entry[1]):
            if found := [item for name, _ in ring for item in found_at(name)]:
                return found
        return []

    def _siblings(self, name: str) -> list[str]:
        """Return the other heads of a vertex's tails, and the other tails of its heads."""
        ways = (self._before, self._after), (self._after, self._before)
        return list(
            dict.fromkeys(other for there, back in ways for hub in there[name] for other in back[hub])
        )

    def _with_usual_arrows(self) -> list[int]:
        """Return the edges with an arrowhead at the target alone.

        If under a third of the edges are like that, return those of the commonest kind.
        """
        by_arrows = defaultdict(list)
        for number, edge in enumerate(self._edges):
            if not (edge.turned and edge.shown.arrows[0] != edge.shown.arrows[1]):
                by_arrows[edge.shown.arrows].append(number)
        forward = by_arrows[False, True]
        return forward if 3 * len(forward) >= len(self._edges) else max(by_arrows.values(), key=len)


def _kind(box: BoxLook) -> Hashable:
    return box.outline, box.fill, box.pen, tuple((c.font_size, c.bold) for c in box.captions[:1])


def _middle(names: list[str], boxes: Mapping[str, BoxLook]) -> str:
    return sorted(names, key=lambda name: abs(boxes[name].size))[(len(names) - 1) // 2]


def _fitted(template: BoxLook, text: str, usual_width: float) -> BoxLook:
    """Return a box like the template, which is at the origin, with another text. It is larger if the text
    needs that.

    Where the template is much wider than usual only to hold its own label, the usual width is enough.
    """
    like = template.captions[0] if template.captions else Caption("", 0, 0)
    need, size = label_size(text, like.font_size, like.bold), template.size
    holds = template.covers(like.centre) and like.size.real <= _OVERFLOW * size.real
    if swollen := holds and size.real > _SWOLLEN * usual_width and like.size.real > _FULL * size.real:
        size = complex(usual_width, size.imag)
    if text and holds and (swollen or "\n" in text or need.real > like.size.real + 1):
        height = max(size.imag, need.imag + 4) if "\n" in text else size.imag
        tall = min(0.7 * like.font_size * len(text.splitlines()) / height, 0.6)
        room = {Outline.ELLIPSE: sqrt(1 - tall**2), Outline.DIAMOND: 1 - tall}.get(template.outline, 1)
        size = complex(max(size.real, round((need.real + _SPARE) / room)), height)
    x = _offset(like.centre.real, like.size.real, template.size.real, need.real, size.real)
    y = _offset(like.centre.imag, like.size.imag, template.size.imag, need.imag, size.imag)
    captions = [replace(like, text=text, centre=complex(x, y), size=need)] if text else []
    return replace(template, size=size, captions=captions)


def _offset(offset: float, label: float, box: float, new_label: float, new_box: float) -> float:
    """Return the offset of a label along one axis.

    A label in the middle stays there, and any other keeps its distance from its side.
    """
    if abs(offset) < 1:
        return 0
    growth = (new_box - box) + (new_label - label) * (1 if 2 * abs(offset) > box else -1)
    return offset + growth / 2 * (1 if offset > 0 else -1)
