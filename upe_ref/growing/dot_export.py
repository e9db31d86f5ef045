"""DOT for ``neato -n2`` from a source in another format: its boxes with their texts, or dots with labels."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from upe_ref.formats.dot_graph import ARROW, INCH
from upe_ref.formats.dot_opening import RANKDIRS
from upe_ref.formats.dot_text import escaped, listed, quoted, spellings
from upe_ref.geometry.contacts import contains
from upe_ref.geometry.shapes import XY, Box, Outline
from upe_ref.growing.dot_clusters import Frame
from upe_ref.growing.dot_splines import number_pair, spline
from upe_ref.growing.dot_writing import COLOUR
from upe_ref.growing.dots import typical_length
from upe_ref.growing.task import Task
from upe_ref.layout.measures import apply_spread
from upe_ref.layout.problem import EdgeStyle, LayoutProblem, Placement

_SHAPES = {Outline.RECTANGLE: "box", Outline.ELLIPSE: "ellipse", Outline.DIAMOND: "diamond"}
_SPLINES = {EdgeStyle.SMOOTH: "spline", EdgeStyle.POLYLINE: "polyline", EdgeStyle.ORTHOGONAL: "ortho"}
_FIT_LENGTHS, _GOOD_LENGTH, _HALVINGS = (30, 1000), 100, 16
_ARROW_SIZE = 0.7


def as_dot(task: Task, site: LayoutProblem, placement: Placement, colour: bool) -> str:
    export = _Export(task, apply_spread(site, placement), placement, colour)
    lines = (*export.opening(), *export.vertices(), *export.edges())
    return "digraph {\n" + "".join(f"\t{line};\n" for line in lines) + "}\n"


class _Export:
    def __init__(self, task: Task, site: LayoutProblem, placement: Placement, colour: bool) -> None:
        self._task, self._site, self._placement = task, site, placement
        self._boxes = dict(site.boxes)
        for name, vertex in site.new_vertices.items():
            self._boxes[name] = Box(*placement.centres[name], vertex.width, vertex.height, vertex.shape)
        self._names = {name: quoted(spelled) for name, spelled in spellings(self._boxes).items()}
        self._new = {"color": COLOUR, "fontcolor": COLOUR} if colour else {}
        length, sides = typical_length(task), {side for box in self._boxes.values() for side in box[2:4]}
        self._dots, self._factor = len(sides) == 1 and min(sides) < length / 10, 1.0
        if self._dots and not _FIT_LENGTHS[0] <= length <= _FIT_LENGTHS[1]:
            self._factor = float(f"{_GOOD_LENGTH / length:.0e}")
            task.diagram.notes.append(
                f"in DOT all coordinates were multiplied by {self._factor:g}, to show well"
            )

    def opening(self) -> Iterator[str]:
        rankdir, splines = RANKDIRS[self._task.direction], _SPLINES[self._site.style]
        yield f"graph [rankdir={rankdir}, splines={splines}, notranslate=true]"
        yield "node [fontname=Helvetica, fontsize=11" + (", shape=point]" if self._dots else "]")
        yield f"edge [arrowsize={_ARROW_SIZE}, fontsize=10]"

    def vertices(self) -> Iterator[str]:
        for name, box in self._boxes.items():
            width, height = (f"{self._factor * side / INCH:.4g}" for side in self._task.turned(*box[2:4]))
            values = {"pos": number_pair(self._page(box[:2])), "width": width, "height": height}
            values["xlabel" if self._dots else "label"] = escaped(self._task.text(name))
            values |= {} if self._dots else {"shape": _SHAPES[box.shape], "fixedsize": "true"}
            yield self._names[name] + listed(values | ({} if name in self._site.boxes else self._new))
        for at, cluster in enumerate(self._site.clusters):
            members = " ".join(self._names[name] for name in sorted(cluster.members & self._names.keys()))
            yield f'subgraph cluster_{at} {{ bb="{Frame(*self._task.corners(cluster.box))}"; {members} }}'

    def edges(self) -> Iterator[str]:
        texts = {(link.tail, link.head): link.label for link in self._task.old_links}
        for tail, head, points, _ in self._site.routes:
            if tail in self._boxes and head in self._boxes:
                line = _up_to(_up_to(list(points), self._boxes[head])[::-1], self._boxes[tail])[::-1]
                curve = [line[0], *(point for start, end in pairwise(line) for point in (start, end, end))]
                yield self._edge(tail, head, curve, texts.get((tail, head)), {})
        for link, route in zip(self._task.new_links, self._placement.routes, strict=True):
            place = {"lp": number_pair(self._page(route.label))} if link.label and route.label else {}
            yield self._edge(link.tail, link.head, route.curve, link.label, place | self._new)

    def _edge(
        self, tail: str, head: str, curve: Sequence[XY], label: str | None, more: dict[str, str]
    ) -> str:
        values = {"pos": spline([*map(self._page, curve)], (0, _ARROW_SIZE * ARROW))} | more
        values |= {"label": escaped(label)} if label else {}
        return f"{self._names[tail]} -> {self._names[head]}{listed(values)}"

    def _page(self, point: XY) -> complex:
        return self._factor * self._task.page(point)


def _up_to(line: list[XY], box: Box) -> list[XY]:
    """The polyline without the stretch at its end that is inside the box."""
    while len(line) > 2 and contains(box, line[-2]):
        line = line[:-1]
    outside, inside = line[-2:]
    for _ in range(_HALVINGS if contains(box, inside) and not contains(box, outside) else 0):
        middle = (outside[0] + inside[0]) / 2, (outside[1] + inside[1]) / 2
        outside, inside = (outside, middle) if contains(box, middle) else (middle, inside)
    return [*line[:-1], inside]
