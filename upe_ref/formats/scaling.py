"""Bringing a diagram to a size that suits a format, and to the decimals that the format can hold.

``on_paper`` moves a figure to the origin and sizes it for a paper. In any other format the old points keep
their coordinates, unless these are so close together or so far apart that nothing would be seen, or are not
decimals. An exact drawing is checked again after it is rounded, so what is written is still upward planar.
"""

from dataclasses import replace
from decimal import Context, Decimal
from itertools import pairwise

from upe_ref.diagram.frames import PageMap, on_page, upward
from upe_ref.diagram.model import USUAL_EDGE_LENGTH, Diagram
from upe_ref.geometry.exact import shifted
from upe_ref.geometry.rounding import (
    all_points,
    decimal_factor,
    exact_point,
    is_decimal,
    map_points,
    rough_distance,
    round_validly,
    scaled,
    to_complex,
    typical_length,
)
from upe_ref.geometry.spatial_index import SpatialIndex, cells_along
from upe_ref.layout.chart import Chart
from upe_ref.model.drawing import Drawing
from upe_ref.model.errors import shown
from upe_ref.model.notes import Verbatim, warning
from upe_ref.model.numbers import Point, sweep_keys

FIGURES = ("tikz", "ipe")
_FIT_LENGTHS = 30, 1000
"""A drawing whose typical edge is in this range, in points, shows well enough as it is."""
_FAR = 10**7
"""A drawing that is further than this from the origin is moved there."""
_FIGURE_LENGTHS, _FIGURE_SIDE, _LONGEST_SIDE = (20, 60), 400, 4000
"""For a figure, in points: the range of a typical edge, the diagonal to aim for, and one that TeX can reach.
"""
_SKETCH_LENGTHS, _SKETCH_SIDE = (25, 120), 320
"""These are the first two for an unfinished drawing, which needs room for a sketch inside it and round it."""
_STRETCHED_ASPECT = 2
"""A drawing that is too oblong to read is stretched until its long side is this many times its short one."""
_LEVEL, _APART = 0.5, 3
"""On paper, two heights look equal and two dots run together if they are closer than so many points."""
_SURE_PLACES = {"dot": 10, "graphml": 10, "gml": 10, "tikz": 4, "ipe": 10}
"""About so many decimal places survive in the programs that read each format."""


def fitted_to(kind: str, diagram: Diagram) -> Diagram:
    """Return a finished diagram as the writer of this kind needs it. Notes say what was changed."""
    if kind in ("json", "geg", "svg", *FIGURES):  # The writer of a figure needs the exact diagram too.
        return diagram
    if not diagram.conventions:
        return _exactly_scaled(diagram, kind)
    if diagram.document.kind == kind:
        return diagram
    length, factor = diagram.conventions.edge_length, 1.0
    if kind == "graphml" and not diagram.to_scale:
        factor = USUAL_EDGE_LENGTH / length
    elif kind == "dot" and has_discs(diagram) and not _FIT_LENGTHS[0] <= length <= _FIT_LENGTHS[1]:
        factor = float(f"{USUAL_EDGE_LENGTH / length:.0e}")
        diagram.notes.add(f"in DOT all coordinates were multiplied by {factor:g}, to show well")
    return _with_scaled_looks(diagram, factor)


def has_discs(diagram: Diagram) -> bool:
    """Tell whether the vertices of a diagram are small discs, which are too small to hold their labels."""
    if not diagram.conventions:
        return True
    sizes = [vertex.look.size for vertex in diagram.vertices.values() if vertex.look]
    sides = {side for size in sizes for side in (size.real, size.imag)}
    return len(sides) == 1 and min(sides) < diagram.conventions.edge_length / 10


def _with_scaled_looks(diagram: Diagram, factor: float) -> Diagram:
    """Scale the looks, and put each vertex at its look.

    The looks are all that a writer of another format shows.
    """
    vertices, decimals = {}, 3 if factor != 1 else diagram.decimals
    for name, vertex in diagram.vertices.items():
        if vertex.look:
            look = vertex.look.scaled(factor)
            vertices[name] = replace(vertex, place=exact_point(look.centre, decimals), look=look)
    edges = [replace(edge, look=edge.look.scaled(factor)) for edge in diagram.edges if edge.look]
    groups = [replace(group, frame=group.frame.scaled(factor)) for group in diagram.groups if group.frame]
    conventions = diagram.conventions and replace(
        diagram.conventions, edge_length=diagram.conventions.edge_length * factor
    )
    return replace(
        diagram, vertices=vertices, edges=edges, groups=groups, conventions=conventions, decimals=decimals
    )


def _exactly_scaled(diagram: Diagram, kind: str) -> Diagram:
    drawing, old = diagram.drawing(), diagram.drawing(old_only=True)
    # Coordinates must stay if the sizes in the file go with them, or if other data in it may.
    fixed = bool(old.vertices) if diagram.to_scale else kind == diagram.document.kind != "dot"
    length = None if fixed else typical_length(drawing)
    fits = length is None or _FIT_LENGTHS[0] <= length <= _FIT_LENGTHS[1]
    wanted = Decimal(1) if length is None or fits else Context(prec=1).divide(USUAL_EDGE_LENGTH, length)
    factor = wanted if fixed else decimal_factor(old, wanted, 2 if fits else 1)
    drawing = map_points(drawing, lambda point: scaled(point, factor))
    kept = {scaled(point, factor) for point in all_points(old)}
    reasons = ["to be of a size that shows"] * (not fits) + ["to keep old points exact"] * (factor != wanted)
    if reasons and old.vertices:
        amount = "about " * (factor.normalize() != factor) + f"{factor.normalize():f}"
        diagram.notes.add(f"all coordinates were multiplied by {amount}, {' and '.join(reasons)}")
    if not all(map(is_decimal, kept)):
        diagram.notes.add(warning("old points are not decimals and were rounded; JSON keeps them exact"))
    if not fixed and (back := _far_offset(drawing)):
        drawing = map_points(drawing, lambda point: shifted(point, back))
        kept = {shifted(point, back) for point in kept}
        diagram.notes.add("the drawing was moved to the origin, from too far away to be shown")
    drawing, places = round_validly(drawing, kept)
    _note_rounding(diagram, places, kind)
    return replace(diagram.with_drawing(drawing), rescaled=factor != 1)


def _note_rounding(diagram: Diagram, places: int | None, kind: str) -> None:
    if places:
        diagram.notes.add(
            f"coordinates were rounded to {places} decimal places, and the drawing checked again"
        )
    if places and places > _SURE_PLACES[kind]:
        diagram.notes.add(
            warning("the file is exact, but programs that read it keep fewer places than it needs")
        )


def _far_offset(drawing: Drawing) -> Point | None:
    """Return the whole-numbered shift that brings the first vertex to the origin, if it is very far away."""
    x, y, w = next(iter(drawing.vertices.values()), Point(0, 0))
    return Point(-(x // w), -(y // w)) if max(abs(x), abs(y)) > _FAR * w else None


def on_paper(diagram: Diagram, kind: str) -> tuple[Drawing, PageMap]:
    """Return the drawn parts as a figure has them, in our frame, and the map that they were rounded from."""
    exact, flow = diagram.drawing(), diagram.flow
    page_map = _page_map(diagram, exact)
    drawing = map_points(exact, lambda point: upward(page_map.apply(on_page(point, flow)), flow))
    if diagram.conventions:
        # A grown drawing need not be planar, so there is nothing for the rounding to keep.
        return map_points(drawing, lambda p: Point.reduced(100 * p.x // p.w, 100 * p.y // p.w, 100)), page_map
    rounded, places = round_validly(drawing, ())
    _note_rounding(diagram, places, kind)
    note_unseen(diagram, page_map)
    return rounded, page_map


def note_unseen(diagram: Diagram, page_map: PageMap) -> None:
    """Name what an exact diagram has and its figure is too coarse to show."""
    places = {name: upward(page_map.apply(place), diagram.flow) for name, place in diagram.places().items()}
    centres = {name: to_complex(place) for name, place in places.items()}
    index, merged = SpatialIndex[str](), []
    for name, centre in centres.items():
        cells = cells_along(_APART, centre.real, centre.imag, centre.real, centre.imag, _APART, _APART)
        near = next((other for other in index.within(cells) if abs(centres[other] - centre) < _APART), None)
        if near is None:
            index.add(name, cells)
        else:
            merged.append(Verbatim(f"{shown(name)} and {shown(near)}"))
    diagram.notes.add_about("vertices are too close to tell apart in the figure", merged)
    # Heights matter only while something is missing, when they may decide whether it fits.
    if not all(map(diagram.is_drawn, diagram.new_edges())):
        keys = dict(zip(places, sweep_keys([*places.values()]), strict=True))
        close = [
            Verbatim(f"{shown(low)} before {shown(high)}")
            for low, high in pairwise(sorted(keys, key=keys.__getitem__))
            if keys[low][0] != keys[high][0] and (centres[high] - centres[low]).imag < _LEVEL
        ]
        diagram.notes.add_about("vertices look level in the figure, but come one before the other", close)


def _page_map(diagram: Diagram, drawing: Drawing) -> PageMap:
    """Return the map that puts the lower left corner of a drawing at the origin, and sizes it for a paper."""
    points = [on_page(point, diagram.flow) for point in all_points(drawing)] + [*diagram.sketch().values()]
    if not points:
        return PageMap()
    keys = sweep_keys(points)
    corners = []
    for pick in (min, max):
        y, x = (
            points[pick(range(len(keys)), key=[key[axis] for key in keys].__getitem__)] for axis in (0, 1)
        )
        corners.append(Point.of((x.x, x.w), (y.y, y.w)))
    low, high = corners
    sides = [rough_distance(Point(low[axis], 0, low.w), Point(high[axis], 0, high.w)) for axis in (0, 1)]
    stretch = [Decimal(1), Decimal(1)]
    if all(sides) and Chart(points).stretched:
        stretch[sides[1] < sides[0]] = Context(prec=1).divide(max(sides), _STRETCHED_ASPECT * min(sides))
        diagram.notes.add("the two axes have different scales, as the drawing is too oblong to read")

    def page_map(factor: Decimal) -> PageMap:
        return PageMap(low, Point.of(*((factor * times).as_integer_ratio() for times in stretch)))

    unscaled = page_map(Decimal(1)).apply
    if not (side := rough_distance(unscaled(low), unscaled(high))):
        return page_map(Decimal(1))
    length = typical_length(map_points(drawing, lambda point: unscaled(on_page(point, diagram.flow)))) or side
    is_finished = all(map(diagram.is_drawn, diagram.new_edges()))
    shortest, longest = _FIGURE_LENGTHS if is_finished else _SKETCH_LENGTHS
    aim = _FIGURE_SIDE if is_finished else _SKETCH_SIDE
    factor = min(max(aim / side, shortest / length), longest / length, _LONGEST_SIDE / side)
    return page_map(Context(prec=2).plus(factor))
