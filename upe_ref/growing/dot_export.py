"""DOT for ``neato -n2`` from a source in another format: its boxes with their texts, or dots with labels."""

from collections.abc import Sequence
from itertools import pairwise

from upe_ref.formats.diagram.curves import straight
from upe_ref.formats.dot_graph import ARROW, INCH
from upe_ref.formats.dot_opening import RANKDIRS
from upe_ref.formats.dot_text import escaped, listed, quoted, spellings
from upe_ref.growing.dot_clusters import Frame
from upe_ref.growing.dot_splines import number_pair, spline
from upe_ref.growing.dot_writing import COLOUR
from upe_ref.growing.dots import typical_length
from upe_ref.growing.task import Task
from upe_ref.layout.contacts import holds
from upe_ref.layout.measuring import finished
from upe_ref.layout.site import XY, Box, EdgeStyle, Placement, Shape, Site

_SHAPES = {Shape.RECTANGLE: "box", Shape.ELLIPSE: "ellipse", Shape.DIAMOND: "diamond"}
_SPLINES = {EdgeStyle.SMOOTH: "spline", EdgeStyle.POLYLINE: "polyline", EdgeStyle.ORTHOGONAL: "ortho"}
_FIT_LENGTHS, _GOOD_LENGTH, _HALVINGS = (30, 1000), 100, 16


def as_dot(task: Task, site: Site, placement: Placement, colour: bool) -> str:
    site, length = finished(site, placement), typical_length(task)
    boxes = {
        **site.boxes,
        **{
            name: Box(*placement.centres[name], v.width, v.height, v.shape)
            for name, v in site.new_vertices.items()
        },
    }
    dots = (
        all(max(box.width, box.height) < length / 10 for box in boxes.values())
        and len({b[2:] for b in boxes.values()}) == 1
    )
    factor = 1.0
    if dots and not _FIT_LENGTHS[0] <= length <= _FIT_LENGTHS[1]:
        factor = float(f"{_GOOD_LENGTH / length:.0e}")
        task.diagram.notes.append(
            f"in DOT all coordinates were multiplied by {factor:g}, to be of a size that shows"
        )
    names, new = spellings(boxes), {"color": COLOUR, "fontcolor": COLOUR} if colour else {}

    def page(point: XY) -> complex:
        return factor * task.page(point)

    def edge(tail: str, head: str, curve: Sequence[XY], more: dict[str, str]) -> str:
        pos = spline([page(point) for point in curve], (0, 0.7 * ARROW))
        return f"{quoted(names[tail])} -> {quoted(names[head])}{listed({'pos': pos} | more)}"

    settings = {"rankdir": RANKDIRS[task.direction], "splines": _SPLINES[site.style], "notranslate": "true"}
    lines = ["graph" + listed(settings), "edge [arrowsize=0.7, fontsize=10]"]
    lines.append("node [fontname=Helvetica, fontsize=11" + (", shape=point]" if dots else "]"))
    for name, box in boxes.items():
        width, height = (f"{factor * side / INCH:.4g}" for side in task.turned(box.width, box.height))
        values = {"pos": number_pair(page((box.x, box.y))), "width": width, "height": height}
        text = escaped(task.text(name))
        values |= (
            {"xlabel": text} if dots else {"label": text, "shape": _SHAPES[box.shape], "fixedsize": "true"}
        )
        lines.append(quoted(names[name]) + listed(values | (new if name in site.new_vertices else {})))
    for at, cluster in enumerate(site.clusters):
        members = " ".join(quoted(names[name]) for name in sorted(cluster.members) if name in names)
        lines.append(f'subgraph cluster_{at} {{ bb="{Frame(*task.corners(cluster.box))}"; {members} }}')
    texts = {(link.tail, link.head): link.label for link in task.old_links if link.label}
    for tail, head, points in (
        route[:3] for route in site.routes if route.tail in boxes and route.head in boxes
    ):
        line = [
            complex(*point) for point in _up_to(_up_to(list(points), boxes[head])[::-1], boxes[tail])[::-1]
        ]
        curve = [line[0], *(part for pair in pairwise(line) for part in straight(*pair))]
        label = {"label": escaped(texts[tail, head])} if (tail, head) in texts else {}
        lines.append(edge(tail, head, [(point.real, point.imag) for point in curve], label))
    for link, route in zip(task.new_links, placement.routes, strict=True):
        label = {"label": escaped(link.label)} if link.label else {}
        label |= {"lp": number_pair(page(route.label))} if link.label and route.label else {}
        lines.append(edge(link.tail, link.head, route.curve, label | new))
    return "digraph {\n" + "".join(f"\t{line};\n" for line in lines) + "}\n"


def _up_to(line: list[XY], box: Box) -> list[XY]:
    """The polyline without the stretch at its end that is inside the box."""
    while len(line) > 2 and holds(box, line[-2]):
        line = line[:-1]
    outside, inside = line[-2:]
    for _ in range(_HALVINGS if holds(box, inside) and not holds(box, outside) else 0):
        middle = (outside[0] + inside[0]) / 2, (outside[1] + inside[1]) / 2
        outside, inside = (outside, middle) if holds(box, middle) else (middle, inside)
    return [*line[:-1], inside]
