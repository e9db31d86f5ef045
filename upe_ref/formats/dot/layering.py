"""A layered layout by ``dot``, for a graph in any format of which nothing is drawn yet.

The local search of ``layout.boxes`` is made for a few new parts in a finished drawing. For a whole graph,
``dot`` is both quicker and better. It is given bare boxes of the right sizes, under numbers, so no text of
the user's reaches it.
"""

from collections.abc import Mapping
from itertools import pairwise
from statistics import median

from upe_ref.diagram.coordinates import spline_points
from upe_ref.diagram.frames import turned_size
from upe_ref.diagram.model import Diagram
from upe_ref.formats.dot.graphviz import drawing_report
from upe_ref.formats.dot.syntax import ARROW, INCH, centre_of, points_of
from upe_ref.geometry.curves import simplify
from upe_ref.geometry.shapes import XY, Outline
from upe_ref.layout.boxes.finishing import polyline_path
from upe_ref.layout.problem import EdgePath, LayoutProblem, Placement
from upe_ref.render.boxes import label_size

_SHAPES = {Outline.ELLIPSE: "ellipse", Outline.DIAMOND: "diamond"}
_NODE_GAP, _RANK_GAP = 30, 50
"""These are the gaps in a rank and between ranks, in points."""
_STRAIGHT_ENOUGH = 0.5
"""A bend that is within this many points of a straight line is dropped."""


def layered_placement(diagram: Diagram, problem: LayoutProblem) -> Placement:
    """Place all of a problem that has no old parts. Raise InputError if Graphviz is not installed."""
    zoom, numbers = ARROW / problem.arrow, {name: at for at, name in enumerate(problem.new_vertices)}
    report = drawing_report(_graph(diagram, problem, numbers, zoom), "dot")
    nodes = {node["name"]: node for node in report["objects"]}

    def ours(point: complex) -> XY:
        return point.real / zoom, point.imag / zoom

    def path(edge: Mapping[str, str]) -> EdgePath:
        controls = spline_points(edge["pos"])
        # The pieces are straight, except in a loop or beside a parallel edge. There the control points serve.
        corners = simplify([controls[0], *(b for a, b in pairwise(controls) if a != b)], _STRAIGHT_ENOUGH)
        label = next(map(ours, points_of(edge.get("lp", ""))), None)
        return polyline_path([*map(ours, corners)])._replace(label=label)

    centres = {name: ours(centre_of(nodes[f"n{at}"])) for name, at in numbers.items()}
    return Placement(centres, [*map(path, sorted(report.get("edges", ()), key=lambda edge: int(edge["id"])))])


def _graph(diagram: Diagram, problem: LayoutProblem, numbers: Mapping[str, int], zoom: float) -> str:
    """Write the problem as DOT. It flows upward, so its coordinates are those of our frame."""
    gaps = [float(_NODE_GAP), float(_RANK_GAP)]
    if diagram.conventions and not diagram.conventions.shows_labels:  # A picture has names beside the boxes.
        width = median(label_size(diagram.text(name), 12).real for name in numbers)
        gaps = [gap + more for gap, more in zip(gaps, turned_size(width, 0, diagram.flow), strict=True)]
    lines = [f"rankdir=BT splines=polyline nodesep={gaps[0] / INCH:f} ranksep={gaps[1] / INCH:f}"]
    lines += ['node [fixedsize=true label=""] edge [dir=none]']
    for name, (width, height, shape, _) in problem.new_vertices.items():
        size = f"width={width * zoom / INCH:f} height={height * zoom / INCH:f}"
        lines.append(f"n{numbers[name]} [shape={_SHAPES.get(shape, 'box')} {size}]")
    for at, edge in enumerate(problem.new_edges):
        lines.append(f"n{numbers[edge.tail]} -> n{numbers[edge.head]} [id={at}]")
        if edge.label:
            size = f'width="{edge.label[0] * zoom:.0f}" height="{edge.label[1] * zoom:.0f}"'
            lines.append(f'[label=<<table fixedsize="true" {size}><tr><td></td></tr></table>>]')
    for row in diagram.rows:
        lines.append("{rank=same " + " ".join(f"n{numbers[name]}" for name in row if name in numbers) + "}")
    return "digraph {\n" + "\n".join(lines) + "\n}\n"
