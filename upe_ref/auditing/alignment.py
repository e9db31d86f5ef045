"""Bringing the drawing under audit into the frame of the instance.

A program that lays out a graph may flip the y axis, scale the whole drawing or shift it. Those maps are exact
and keep a drawing upward planar or not, so an audit undoes them and says so in a note.

The scale and the shift are found by ``fit``, which tries candidates with short numbers first. It only
proposes a map, and every old point is compared afterwards. A map that is not exact must fit ten times better
than a simpler one, so that it does not absorb a real fault.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Context, Decimal
from heapq import nlargest
from statistics import median_low
from typing import NamedTuple

from upe_ref.auditing.reading import FileFrame, compare_graphs, exact_edge
from upe_ref.auditing.report import Fault, brief_point, exact_number
from upe_ref.diagram.flow import along_flow, guess_flow
from upe_ref.diagram.frames import DIRECTIONS
from upe_ref.diagram.matching import rename_like
from upe_ref.diagram.model import Diagram, Format
from upe_ref.geometry.exact import deviation, rises, shifted
from upe_ref.geometry.exact_curves import ExactEdge
from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, Edge, Json
from upe_ref.model.notes import as_note, warning
from upe_ref.model.numbers import Point, Ratio, number_to_json

_SAMPLE = 40
"""A map is fitted to at most this many drawn vertices, which bounds the time for large drawings."""

# Distances are compared by their squares, so these four factors are squared too.
_BETTER = 10**2
"""A map that is not exact replaces a simpler one only if its error is a tenth as large."""
_NEAR_MISS = 20**2
"""A drawing is a near miss if no old point is off by more than a twentieth of its extent."""
_GOOD_FIT = 100**2
"""A map that is not exact must put most vertices within a hundredth of the extent."""
_ROUNDING = 1000**2
"""A drawing that is in place to a thousandth of the extent was only rounded, unless an exact map fits it."""

_SCALE_DIGITS, _SHIFT_DIGITS = (2, 4), 6
"""A measured scale or shift is first tried rounded to this many digits, as a program may have chosen it."""

_LONGEST_SCALE = 24
"""A note rounds a scale whose exact text is longer than this."""

_Correspondence = tuple[Point, Point]
"""The position of a drawn vertex in the instance, and its position in the drawing."""


class Similarity(NamedTuple):
    """A map from the instance to the drawing: a positive scale, and then a shift."""

    scale: Ratio = (1, 1)
    shift: Point = Point(0, 0)

    def apply(self, point: Point) -> Point:
        top, bottom = self.scale
        return shifted(Point(point.x * top, point.y * top, point.w * bottom), self.shift)

    def undo(self, point: Point) -> Point:
        (top, bottom), (x, y, w) = self.scale, shifted(point, _negated(self.shift))
        return Point.reduced(x * bottom, y * bottom, w * top)


@dataclass(frozen=True)
class AlignedDrawing:
    """The drawing under audit, with the instance's names and in the instance's frame."""

    instance: Instance
    positions: dict[str, Point]
    edges: list[ExactEdge]
    faults: list[Fault]
    """These are the differences between the drawing's graph and the instance's."""
    source_edges: list[ExactEdge]
    """These are the instance's drawn edges as its own file has them, before they became polylines."""
    frame: FileFrame
    source_frame: FileFrame
    """This is the frame of the instance's file, and ``frame`` is that of the drawing's file."""
    similarity: Similarity
    direction: str
    notes: list[str]

    def written(self, point: Point) -> Point:
        """Return a point of our frame in the coordinates of the drawing's file."""
        return self.frame.written(self.similarity.apply(point))

    def transform(self) -> Json | None:
        """Describe the scale and the shift that were undone, if there were any."""
        scale, shift = self.similarity
        if self.similarity == Similarity():
            return None
        return {"scale": number_to_json(*scale), "shift": self.frame.written(shift).to_json()}


def align(
    instance: Instance | None, drawing: Diagram, direction: str | None, in_place: bool
) -> AlignedDrawing:
    """Match a drawing with an instance, and map it into the instance's frame. This changes the diagram.

    With no instance, the graph is the drawing's own and none of it counts as drawn. With ``in_place``, a
    scale or a shift is reported but not undone.
    """
    is_ours = drawing.format is Format.JSON
    if instance and instance.drawn.vertices:
        direction = instance.direction if instance.source else direction or instance.direction
    direction = direction or ("up" if is_ours else guess_flow(drawing))
    frame = FileFrame() if is_ours else FileFrame(direction, drawing.y_down)
    instance = instance or _graph_of(drawing, frame)
    source = instance.source or Diagram.of_parts(
        instance.drawn, instance.missing_vertices, instance.missing_edges, "up"
    )
    source_frame = FileFrame(instance.direction, source.y_down) if instance.source else FileFrame()
    rename_like(drawing, source)
    drawn, faults = compare_graphs(drawing, source)
    page, old, notes = drawing.places(), instance.drawn.vertices, []

    def agreement(frame: FileFrame) -> tuple[int, int]:
        """Count the edges that rise in this frame, and the old vertices that are exactly in position."""
        positions = {name: frame.ours(point) for name, point in page.items()}
        rising = sum(rises(positions[edge.tail], positions[edge.head]) for edge in drawn)
        return rising, sum(positions.get(name) == point for name, point in old.items())

    # A converter between formats whose y axes differ may have kept the picture, or kept the numbers.
    if old and not is_ours and drawing.y_down != source.y_down:
        frame = max(frame, frame._replace(flipped=True), key=agreement)
    if frame.flipped:
        notes.append(
            "y grows the other way in the drawing's format; its numbers were compared, not its picture"
        )
    if not is_ours and agreement(frame)[0] < len(drawn):
        other = max(DIRECTIONS, key=lambda way: agreement(FileFrame(way))[0])
        if agreement(FileFrame(other))[0] == len(drawn):
            notes.append(
                f"the flow is taken as {direction}, but the drawing's edges point {other} (--direction)"
            )
    positions = {name: frame.ours(point) for name, point in page.items()}
    pairs = [(point, positions[name]) for name, point in old.items() if name in positions]
    stops = {frame.ours(stop) for edge in drawn for stop in edge.route.stops}
    bends = [bend for edge in instance.drawn.edges for bend in edge.bends]
    similarity = fit(pairs, lambda candidate: stops.issuperset(map(candidate.apply, bends)))
    edges = [exact_edge(edge, drawing, frame) for edge in drawn]
    if similarity != Similarity():
        notes.append(_describe(similarity, frame, in_place, len(pairs)))
    if in_place:
        similarity = Similarity()
    elif similarity != Similarity():
        positions = {name: similarity.undo(point) for name, point in positions.items()}
        edges = [edge.mapped(similarity.undo) for edge in edges]
    source_edges = [exact_edge(e, source, source_frame) for e in source.edges[: len(instance.drawn.edges)]]
    notes = [*_attributed("instance", instance.notes), *_attributed("drawing", drawing.notes), *notes]
    source_frame = FileFrame() if source.format is Format.JSON else source_frame
    return AlignedDrawing(
        instance, positions, edges, faults, source_edges, frame, source_frame, similarity, direction, notes
    )


def _graph_of(drawing: Diagram, frame: FileFrame) -> Instance:
    """Return the instance in which the drawing's whole graph is missing."""
    undirected = [edge for edge in drawing.edges if not edge.directed]
    drawing.notes.add_about("undirected edges were directed along the flow", undirected)
    drawing.edges = [
        edge if edge.directed else replace(along_flow(drawing, edge, frame.direction), directed=True)
        for edge in drawing.edges
    ]
    names = tuple(drawing.visible_vertices())
    graph = Instance(Drawing({}, ()), names, tuple(Edge(edge.tail, edge.head) for edge in drawing.edges))
    return replace(graph, direction=frame.direction)


def _attributed(file: str, notes: Sequence[str]) -> list[str]:
    """Make each note say which of the two files it is about."""
    return [as_note(note).within(file) for note in notes]


def _describe(similarity: Similarity, frame: FileFrame, in_place: bool, drawn_vertices: int) -> str:
    (top, bottom), shift = similarity
    scale = exact_number(top, bottom)
    if len(scale) > _LONGEST_SCALE:
        scale = f"about {Decimal(top) / Decimal(bottom):.10g}"
    steps = [f"scaled by {scale}"] * (top != bottom)
    steps += [f"shifted by {brief_point(frame.written(shift))}"] * (shift != Point(0, 0))
    what = f"the drawing is {' and '.join(steps)} as a whole"
    if in_place:
        return f"{what}, which --in-place forbids"
    if drawn_vertices < 3:
        return warning(f"{what}, or a vertex has moved: too few are drawn to tell (--in-place)")
    return f"{what}; it was judged with that undone"


def is_near(square: Decimal, points: Sequence[Point]) -> bool:
    """Tell whether a distance, given by its square, is small beside the extent of the points."""
    return square * _NEAR_MISS <= _extent(points)


def fit(
    pairs: Sequence[_Correspondence], maps_bends: Callable[[Similarity], bool] = lambda _: True
) -> Similarity:
    """Return the simplest map that explains where most of the drawn vertices are.

    ``maps_bends`` tells whether a map also takes every old bend exactly to a bend of the drawing.

    >>> old = [Point(0, 0), Point(1, 0), Point(0, 1)]
    >>> fit([(point, Point(2 * point.x + 5, 2 * point.y)) for point in old])
    Similarity(scale=(2, 1), shift=Point(x=5, y=0, w=1))
    """
    best = Similarity()
    if all(old == new for old, new in pairs):
        return best
    pairs = pairs[:: len(pairs) // _SAMPLE + 1]
    # Maps are compared by their median error, so a few moved vertices do not sway the choice. At least three
    # vertices count, since two vertices often fit some map by chance.
    extent, median = _extent([old for old, _ in pairs]), min(len(pairs) - 1, max(2, len(pairs) // 2))

    def errors(candidate: Similarity) -> list[Decimal]:
        return sorted(deviation(candidate.undo(new), old).square for old, new in pairs)

    least = errors(best)
    # Two vertices that were only rounded may well fit some odd map exactly. Then the bends must fit it too.
    may_be_exact = len(pairs) > 2 or least[-1] * _ROUNDING > extent
    for candidate in _candidates(pairs):
        found = errors(candidate)
        only_rounding = best == Similarity() and least[-1] * _ROUNDING <= extent
        is_exact = not found[-1] and (may_be_exact or maps_bends(candidate))
        is_better = found[median] * _BETTER < least[median] and found[median] * _GOOD_FIT <= extent
        if is_exact or (is_better and not only_rounding):
            best, least = candidate, found
        if not least[-1]:
            break
    return best


def _candidates(pairs: Sequence[_Correspondence]) -> Iterator[Similarity]:
    """Yield maps to try, with the shortest numbers first.

    Each scale is measured between one of a few vertices and one that is far from it. The shift for a scale
    is the median of what remains.
    """
    ratios = []
    for old, new in pairs[:: len(pairs) // 4 + 1]:
        for far_old, far_new in nlargest(3, pairs, key=lambda pair: deviation(pair[0], old).square):
            before, after = shifted(far_old, _negated(old)), shifted(far_new, _negated(new))
            axis = abs(before.y) > abs(before.x)
            if before[axis] * after[axis] > 0:
                ratios.append(_lowest_terms(abs(after[axis]) * before.w, abs(before[axis]) * after.w))
    short = [_rounded(ratio, digits) for digits in _SCALE_DIGITS for ratio in ratios]
    for scale in dict.fromkeys([(1, 1), *short, *ratios]):
        yield Similarity(scale)
        offsets = [shifted(new, _negated(Similarity(scale).apply(old))) for old, new in pairs]
        x, y = (_median([(offset[axis], offset.w) for offset in offsets]) for axis in (0, 1))
        yield Similarity(scale, Point.of(_rounded(x, _SHIFT_DIGITS), _rounded(y, _SHIFT_DIGITS)))
        yield Similarity(scale, Point.of(x, y))


def _extent(points: Sequence[Point]) -> Decimal:
    """Return the square of a distance that is at least half the diameter, or 1 for a single point."""
    return max((deviation(points[0], point).square for point in points), default=None) or Decimal(1)


def _negated(point: Point) -> Point:
    return Point(-point.x, -point.y, point.w)


def _lowest_terms(top: int, bottom: int) -> Ratio:
    return Point.reduced(top, 0, bottom)[::2]


def _rounded(ratio: Ratio, digits: int) -> Ratio:
    return Context(prec=digits).divide(*ratio).as_integer_ratio()


def _median(ratios: list[Ratio]) -> Ratio:
    return median_low((Context(prec=60).divide(*ratio), ratio) for ratio in ratios)[1]
