"""From the text of an Ipe file to a diagram. ``read_ipe`` has the steps in order."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from upe_ref.diagram.frames import DIRECTIONS, PageMap
from upe_ref.diagram.model import Diagram, DiagramEdge, Format, Route, Style, Vertex
from upe_ref.formats.ipe.edges import ON_CENTRE, EdgeFinder, MarkIndex, SeenEdge
from upe_ref.formats.ipe.hiding import Hiding
from upe_ref.formats.ipe.labels import name_marks, plain
from upe_ref.formats.ipe.paths import at
from upe_ref.formats.ipe.records import AGREEMENT
from upe_ref.formats.ipe.view import Mark, Stroke, View, read_view
from upe_ref.formats.scaling import note_unseen
from upe_ref.formats.xml_tree import parse_xml
from upe_ref.geometry.exact import deviation
from upe_ref.geometry.shapes import distance_to_segment
from upe_ref.model.errors import InputError, shown
from upe_ref.model.notes import Notes, Verbatim, counted, some, warning
from upe_ref.model.numbers import Point

_DOT_SIZE = 10
"""A filled shape up to this many points wide looks like a mark, or like an arrowhead."""


def read_ipe(text: str, page: int | None = None, view: int | None = None) -> Diagram:
    """Read the graph that one view of one page shows.

    >>> diagram = read_ipe('''<ipe version="70218"><page>
    ...     <use name="mark/disk(sx)" pos="0 0" size="normal"/><text pos="4 0">$s$</text>
    ...     <use name="mark/disk(sx)" pos="0 64" size="normal"/><text pos="4 64">$t$</text>
    ...     <path stroke="black" rarrow="normal/normal">0 64 m 0 0 l</path></page></ipe>''')
    >>> [str(edge) for edge in diagram.edges]
    ["'s' -> 't'"]
    """
    root = parse_xml(text)
    if root.tag != "ipe":
        raise InputError(f"it is not an Ipe figure: its root is {shown(root.tag)}")
    diagram = Diagram(Format.IPE, flow_stated=True)
    notes = diagram.notes
    seen = read_view(root, page, view, notes)
    hiding = Hiding(seen.covers, notes)
    own = _OwnFigure(seen, [mark for mark in seen.marks if hiding.shows_mark(mark)])
    marks, index = _distinct_marks(own, notes)
    if not marks and not own.page_map:
        notes.flush()
        raise InputError(
            "; ".join(["the view shows no mark, and only marks are vertices", *(note.text for note in notes)])
        )
    finder = EdgeFinder(index, seen.shapes, notes)
    strokes = finder.joined([stroke for stroke in seen.strokes if hiding.shows_stroke(stroke)])
    edges = [edge for stroke in strokes for edge in own.edges(stroke, finder) if hiding.shows_edge(edge)]
    edges = _distinct_edges(edges, own, notes)
    names = name_marks(marks, [text for text in seen.texts if hiding.shows_text(text)], index, notes)

    drawn = [edge for edge in edges if not _is_missing(edge)]
    diagram.flow = own.flow
    diagram.recorded = own.is_unchanged([mark for mark in marks if not mark.missing], drawn)
    for mark in marks:
        name, label = names[mark]
        place = own.exact_place(mark) if diagram.recorded else mark.place
        latex = label.latex if label else None
        style = Style(Format.IPE, native=latex)
        diagram.add_vertex(Vertex(name, place, _label(name, latex), mark.missing, style))
    for number, edge in enumerate(edges):
        route = own.exact_route(edge) if diagram.recorded else edge.route
        ends = names[edge.tail].name, names[edge.head].name
        diagram.add_edge(
            DiagramEdge(*ends, route, edge.directed, _is_missing(edge), style=Style(Format.IPE), index=number)
        )

    if own.page_map and diagram.recorded:
        notes.add("the picture agrees with the exact coordinates that are stored in it, so those were used")
        note_unseen(diagram, own.page_map)
    elif own.page_map:
        notes.add("the drawn part was changed after upe wrote it, so the coordinates are those of the page")
    _note_layers(edges, notes)
    unused = len(seen.texts) - sum(name.text is not None for name in names.values())
    _note_others(seen, finder.others, unused, index, notes)
    notes.flush()
    return diagram


def _is_missing(edge: SeenEdge) -> bool:
    return edge.stroke.missing or edge.tail.missing or edge.head.missing


def _label(name: str, latex: str | None) -> str | None:
    """Return the text that a vertex shows in other formats, or None if that is its name."""
    if latex is None:
        return ""
    return plain(latex) if name.startswith(f"{plain(latex)} (") else None


class _OwnFigure:
    """What the records of a figure that we wrote still say about it. Any other figure has no ``page_map``.

    A mark is *settled* if it is where its record says, or if it is only a sketch. A path that still joins its
    own two marks is one edge, however closely it passes a settled mark.
    """

    def __init__(self, seen: View, marks: list[Mark]) -> None:
        self.marks, self.flow, self.page_map = marks, "up", None
        record = seen.record
        if record and record.words[0] in DIRECTIONS and len(record.points) == len(PageMap._fields):
            page_map = PageMap(*record.points)
            if min(page_map.scale) > 0:
                self.flow, self.page_map = record.words[0], page_map
        named = [(mark.record.words[0], mark) for mark in marks if mark.record and self._is_settled(mark)]
        # A copy of a mark has the record of the original.
        uses = Counter(name for name, _ in named)
        self._named = {name: mark for name, mark in named if uses[name] == 1}
        self.settled = set(self._named.values())
        self.whole: set[Stroke] = set()
        """These strokes are as we wrote them."""

    def _is_settled(self, mark: Mark) -> bool:
        assert mark.record
        return bool(self.page_map) and (mark.missing or self._agrees(mark.record.points, [mark.place]))

    def _agrees(self, exact: Sequence[Point], on_page: Sequence[Point]) -> bool:
        assert self.page_map
        return len(exact) == len(on_page) and all(
            deviation(self.page_map.apply(point), place).square <= AGREEMENT**2
            for point, place in zip(exact, on_page, strict=True)
        )

    def edges(self, stroke: Stroke, finder: EdgeFinder) -> list[SeenEdge]:
        """Return the edges that a stroke draws, with the help of its record if that still holds."""
        record, pieces = stroke.record, stroke.pieces
        if not record or stroke.closed or record.words[2] != str(len(pieces)):
            return finder.edges(stroke)
        tail, head = map(self._named.get, record.words[:2])
        if (
            not (tail and head)
            or max(abs(a - b.centre) for a, b in zip(stroke.ends, (tail, head), strict=True)) > AGREEMENT
        ):
            return finder.edges(stroke)
        bends, curved = [piece.end for piece in pieces[:-1]], any(piece.controls for piece in pieces)
        is_sketch = stroke.missing or tail.missing or head.missing
        if not is_sketch and (curved or not self._agrees(record.points, bends)):
            return finder.edges(stroke)
        if len(self.settled) < len(self.marks) and finder.meets_other(stroke, self.settled):
            found = finder.edges(stroke, self.settled - {tail, head})
            if len(found) > 1:
                return found
        self.whole.add(stroke)
        curve = [tail.centre, *(point for piece in pieces for point in piece.cubic()[1:])]
        route = Route(curve=tuple(curve)) if curved else Route(tuple(bends))
        return [finder.directed(SeenEdge(tail, head, route, False, stroke), stroke.arrows)]

    def is_unchanged(self, marks: Iterable[Mark], edges: Iterable[SeenEdge]) -> bool:
        """Tell whether all these drawn marks and edges agree with their records."""
        return (
            bool(self.page_map)
            and self.settled.issuperset(marks)
            and all(e.stroke in self.whole for e in edges)
        )

    def exact_place(self, mark: Mark) -> Point:
        assert self.page_map
        return self.page_map.undo(mark.place) if mark.missing or not mark.record else mark.record.points[0]

    def exact_route(self, edge: SeenEdge) -> Route:
        assert self.page_map
        if _is_missing(edge) or not (record := edge.stroke.record):
            return Route()
        is_turned = edge.tail is not self._named[record.words[0]]
        return Route(record.points[::-1] if is_turned else record.points)


def _distinct_marks(own: _OwnFigure, notes: Notes) -> tuple[list[Mark], MarkIndex]:
    """Keep one of the marks that lie on top of each other, and refuse those that nearly do."""
    index, kept = MarkIndex(), set()
    # Of marks at one place, the largest is the one that paths must reach.
    for mark in sorted(own.marks, key=lambda mark: (mark not in own.settled, -mark.radius)):
        near = [] if mark in own.settled else index.near(mark.centre, 0)
        if not near:
            index.add(mark)
            kept.add(mark)
        elif abs(near[0].centre - mark.centre) > ON_CENTRE:
            raise InputError(
                f"the marks at {near[0]} and {mark} overlap, so they may be one vertex or two; "
                "delete one, or move them apart, or make them smaller"
            )
        elif near[0].missing != mark.missing:
            raise InputError(f"there is both a drawn and a missing mark at {mark}; delete or move one")
        else:
            notes.collect("marks on top of each other count as one", mark)
    return [mark for mark in own.marks if mark in kept], index


def _distinct_edges(edges: list[SeenEdge], own: _OwnFigure, notes: Notes) -> list[SeenEdge]:
    """Keep one of the edges that lie on top of each other, such as the common side of two polygons."""
    kept: list[SeenEdge] = []
    between: dict[frozenset[Mark], list[int]] = {}
    for edge in edges:
        parallel = between.setdefault(frozenset((edge.tail, edge.head)), [])
        for number in () if edge.stroke in own.whole else parallel:
            other = kept[number]
            if not _coincide(edge.line(), other.line()):
                continue
            if _is_missing(edge) != _is_missing(other):
                notes.collect(warning("a missing edge on top of a drawn one counts as a second edge"), edge)
            elif not (edge.directed and other.directed and edge.tail is not other.tail):
                notes.collect("edges on top of each other count as one", edge)
                kept[number] = other if other.directed or not edge.directed else edge
                break
        else:
            parallel.append(len(kept))
            kept.append(edge)
    return kept


def _coincide(one: list[complex], other: list[complex]) -> bool:
    return all(
        any(distance_to_segment(point, *segment) <= ON_CENTRE for segment in pairwise(line))
        for points, line in ((one, other), (other, one))
        for point in points
    )


def _note_layers(edges: list[SeenEdge], notes: Notes) -> None:
    notes.add_about(
        "edges at a missing vertex are missing, though they are not on the layer 'missing'",
        [edge for edge in edges if _is_missing(edge) and not edge.stroke.missing],
    )
    notes.add_about(
        warning("dashed edges count as drawn, since they are not on the layer 'missing'"),
        [edge for edge in edges if edge.stroke.dashed and not _is_missing(edge)],
    )


def _note_others(seen: View, strokes: list[Stroke], texts: int, index: MarkIndex, notes: Notes) -> None:
    """Count what is in the view and is no part of the graph."""
    dots = [box.centre for box, filled in seen.shapes if filled and box.long_side <= _DOT_SIZE]
    notes.add_about(
        warning("small filled shapes were not read as vertices or as arrowheads"),
        [Verbatim(at(centre)) for centre in dots if not index.near(centre, 0) and not seen.record],
    )
    counts = Counter(seen.others + ["text"] * texts + ["path"] * len(strokes))
    if counts:
        places = {"path": f" ({some(strokes)})"}
        kinds = (counted(n, kind) + places.get(kind, "") for kind, n in sorted(counts.items()))
        notes.add(f"left out as no part of the graph: {', '.join(kinds)}")
