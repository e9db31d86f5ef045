"""DOT for ``neato -n2``. A DOT source is printed again by Graphviz, and what is new is added at its end.

neato draws an edge's ``pos`` as it is given, so new edges are cut at the borders of their ends here. Each cut
is exactly on the checked polyline.
"""

import re
from collections.abc import Mapping
from itertools import pairwise
from math import hypot
from typing import NamedTuple

from upe_ref.formats.cgraph import DotGraph, Html
from upe_ref.formats.diagram.parts import Format, Link, Vertex
from upe_ref.formats.printout import NEW_COLOUR, Line, Printout
from upe_ref.formats.rounding import distance, pair
from upe_ref.model.errors import InputError
from upe_ref.model.numbers import Point

_COLOUR = "#{:02x}{:02x}{:02x}".format(*NEW_COLOUR)
_STALE = {"pos", "lp", "xlp", "head_lp", "tail_lp", "rects", "vertices", "missing"}
"""Attributes that describe an earlier layout."""
_BOXES = {"box", "rect", "rectangle", "square", "record", "Mrecord", "plaintext", "plain", "none", "note"}
_BOXES |= {"tab", "folder", "box3d", "component", "cylinder", "underline", "Msquare"}
_DOT = {"shape": "point", "width": "0.09", "height": "0.09"}
_SMALL_ARROWS = {"arrowsize": "0.7"}
_OPENING = "digraph {\n\tnode [fontsize=11];\n\tedge [arrowsize=0.7];\n"
_ARROW, _INCH, _STEPS = 10, 72, 1000


class _Outline(NamedTuple):
    """Half the width and half the height of a vertex, in points."""

    across: float
    up: float
    box: bool

    def share(self, centre: Point, toward: Point) -> float:
        """The part of the segment from the centre that is inside."""
        x, y = ((toward[i] * centre.w - centre[i] * toward.w) / (centre.w * toward.w) for i in (0, 1))
        reach = (
            max(abs(x) / self.across, abs(y) / self.up) if self.box else hypot(x / self.across, y / self.up)
        )
        return 1 / max(reach, 1)


def write_dot(printout: Printout) -> str:
    source = printout.source
    graph = DotGraph(source.document) if source.format is Format.DOT else None
    if len({_quoted(name) for name in source.vertices}) < len(source.vertices):
        raise InputError("two names differ only by a backslash or a control character that DOT cannot hold")
    written = [line for line in printout.lines if not graph or line.new or printout.rescaled]
    node_defaults, edge_defaults = (
        (graph.node_defaults(), graph.edge_defaults()) if graph else ({}, _SMALL_ARROWS)
    )
    statements, outlines = ["graph [notranslate=true]"], {}
    for name, vertex in source.vertices.items():
        given, present = _own(vertex), bool(graph) and not vertex.added
        attributes = {} if present else _new_vertex(name, vertex, as_point=not graph)
        place = printout.places.get(name)
        if place and name not in printout.old:
            attributes |= _size(vertex.label or name, node_defaults | given | attributes)
            if printout.stands_out(True) and "color" not in given:
                attributes |= {"color": _COLOUR} | ({} if "fontcolor" in given else {"fontcolor": _COLOUR})
        if place and not (present and vertex.drawn and place == vertex.place):
            attributes["pos"] = pair(place)
        if not place or "missing" in (vertex.style.attributes if present else node_defaults):
            attributes["missing"] = "" if place else "true"
        effective = (dict(vertex.style.attributes) if present else node_defaults) | attributes
        outlines[name] = _outline(effective | _size(vertex.label or name, effective) | _laid_out(effective))
        if attributes:
            statements.append(_quoted(name) + _listed(attributes))
    arrow = "->" if graph is None or graph.directed else "--"
    for line in written:
        attributes = _edge(line, printout, edge_defaults, outlines, directed=arrow == "->")
        statements.append(f"{_quoted(line.link.tail)} {arrow} {_quoted(line.link.head)}{_listed(attributes)}")
    printout.note_lost(Format.DOT)
    opening = _reopened(graph, {line.link.index for line in written}, printout) if graph else _OPENING
    return opening + "".join(f"\t{statement};\n" for statement in statements) + "}\n"


def _reopened(graph: DotGraph, replaced: set[int | None], printout: Printout) -> str:
    """The source up to its last brace, without the edges that are written anew."""
    for index, edge in enumerate(list(graph.edges())):
        if index in replaced:
            graph.delete(edge)
    graph.clear("bb")
    graph.clear("charset")
    text = graph.text().rstrip().removesuffix("}")
    if graph.strict and len({(line.link.tail, line.link.head) for line in printout.lines}) < len(
        printout.lines
    ):
        printout.notes.append("the graph is no longer strict, as it now has parallel edges")
        return text.removeprefix("strict ")
    return text


def _own(item: Vertex | Link) -> dict[str, str]:
    """Attributes from other formats are not passed on: Graphviz would act on an ``image`` or an ``href``."""
    attributes = item.style.attributes if item.style.format is Format.DOT else {}
    return {name: value for name, value in attributes.items() if name not in _STALE and name[:1] != "_"}


def _new_vertex(name: str, vertex: Vertex, as_point: bool) -> dict[str, str]:
    attributes, text = _own(vertex), _label(name if vertex.label is None else vertex.label)
    if as_point:
        return attributes | _DOT | {"xlabel": text} | ({} if vertex.label is None else {"label": text})
    if vertex.style.format is not Format.DOT:
        attributes["label"] = text
    return attributes


def _edge(
    line: Line, printout: Printout, defaults: dict[str, str], outlines: Mapping[str, _Outline], directed: bool
) -> dict[str, str]:
    link, attributes = line.link, _own(line.link)
    if link.label and "label" not in attributes:
        attributes["label"] = _label(link.label)
    if not line.points or "missing" in defaults:
        attributes["missing"] = "" if line.points else "true"
    if line.points:
        if printout.stands_out(line.new):
            attributes.setdefault("color", _COLOUR)
        effective = {"dir": "forward" if directed else "none"} | defaults | attributes
        length = _ARROW * _number(effective, "arrowsize", 1)
        arrows = [
            length * (effective["dir"] in (way, "both") and effective.get(shape) != "none")
            for way, shape in (("back", "arrowtail"), ("forward", "arrowhead"))
        ]
        attributes["pos"] = _spline(line.points, (outlines[link.tail], outlines[link.head]), arrows)
    return attributes


def _spline(points: tuple[Point, ...], outlines: tuple[_Outline, _Outline], arrows: list[float]) -> str:
    """A polyline as Bezier pieces with doubled control points, after the tips of its arrows."""
    ends = (points[0], points[1]), (points[-1], points[-2])
    shares = [outline.share(*end) for outline, end in zip(outlines, ends, strict=True)]
    tips = [min(arrow / max(float(distance(*end)), 1e-9), 1) for arrow, end in zip(arrows, ends, strict=True)]
    wanted = [share + tip for share, tip in zip(shares, tips, strict=True)]
    squeeze = [0.95 / max(0.95, sum(wanted) if len(points) == 2 else one) for one in wanted]
    words, cuts = [], []
    for side, (centre, toward) in enumerate(ends):
        border = int(_STEPS * shares[side] * squeeze[side])
        if arrows[side]:
            words.append("se"[side] + "," + pair(_between(centre, toward, border)))
        cut = max(int(_STEPS * wanted[side] * squeeze[side]), border + 1)
        cuts.append(_between(centre, toward, cut))
    stops = [pair(point) for point in (cuts[0], *points[1:-1], cuts[1])]
    words += [stops[0], *(f"{start} {end} {end}" for start, end in pairwise(stops))]
    return " ".join(words)


def _between(start: Point, end: Point, steps: int) -> Point:
    x, y = (start[i] * end.w * (_STEPS - steps) + end[i] * start.w * steps for i in (0, 1))
    return Point.reduced(x, y, start.w * end.w * _STEPS)


def _size(text: str, attributes: Mapping[str, str]) -> dict[str, str]:
    """A width and a height in inches that the label should fit in, so that Graphviz leaves them alone."""
    shape = attributes.get("shape", "ellipse")
    least = (0.05, 0.05) if shape == "point" else (0.75, 0.5)
    width, height = _number(attributes, "width", least[0]), _number(attributes, "height", least[1])
    if shape != "point" and attributes.get("fixedsize", "false") == "false":
        rows, font = text.split("\n"), _number(attributes, "fontsize", 14)
        room = (1 if shape in _BOXES else 1.25) / _INCH
        width = max(width, (0.55 * font * max(map(len, rows)) + 16) * room)
        height = max(height, (1.2 * font * len(rows) + 8) * room)
    if shape in ("circle", "doublecircle", "square"):
        width = height = max(width if "width" in attributes or len(text) > 2 else 0, height)
    return {"width": f"{width:.3g}", "height": f"{height:.3g}"}


def _laid_out(attributes: Mapping[str, str]) -> dict[str, str]:
    """The size, if both of its sides are given, as they are after a layout."""
    size = {side: attributes[side] for side in ("width", "height") if side in attributes}
    return size if len(size) == 2 else {}


def _outline(attributes: Mapping[str, str]) -> _Outline:
    across, up = (max(_number(attributes, side, 0.5), 0.01) * _INCH / 2 for side in ("width", "height"))
    return _Outline(across, up, attributes.get("shape") in _BOXES)


def _number(attributes: Mapping[str, str], name: str, default: float) -> float:
    text = attributes.get(name, "")
    return float(text) if re.fullmatch(r"\d{1,9}\.?\d*|\.\d+", text) else default


def _label(text: str) -> str:
    """Plain text as a label: nothing in it is an escape, an entity or a field of a record."""
    return re.sub(r"[\\{}|<>]", r"\\\g<0>", text).replace("&", "&amp;").replace("\n", r"\n")


def _quoted(text: str) -> str:
    """In DOT a backslash stands for itself, except that an odd one before a quote or a newline escapes it."""
    text = re.sub(r"[\x00-\x08\x0b-\x1f]", " ", text)
    text = re.sub(r'\\\\|\\(?=["\n]|\Z)', r"\\\\", text).replace('"', r"\"")
    return '"' + re.sub(r"[^\\\n]{4000}", "\\g<0>\\\\\n", text) + '"'


def _listed(attributes: Mapping[str, str]) -> str:
    entries = []
    for name, value in attributes.items():
        plain = re.fullmatch(r"(?i)(?!(node|edge|graph|digraph|subgraph|strict)\Z)[a-z_]+", name)
        entries.append(
            f"{name if plain else _quoted(name)}="
            + (f"<{value}>" if isinstance(value, Html) else _quoted(value))
        )
    return f" [{', '.join(entries)}]" if entries else ""
