"""DOT. A vertex's ``pos`` is its centre; an edge's is a spline from border to border, with arrow tips."""

import html
import re
from collections.abc import Mapping
from math import isfinite

from upe_ref.formats.cgraph import DotGraph, Html
from upe_ref.formats.diagram.coordinates import parse_pair
from upe_ref.formats.diagram.curves import straight
from upe_ref.formats.diagram.parts import Diagram, Format, Link, Route, Style, Vertex, is_marked
from upe_ref.formats.ends import full_curve
from upe_ref.model.errors import InputError, shown

_FLOW = {"TB": "down", "BT": "up", "LR": "right", "RL": "left"}
_SLACK = 18
"""Half of dot's distance between ranks, in points. Its splines swing back by less in going round a vertex."""


def read_dot(text: str, max_digits: int) -> Diagram:
    graph = DotGraph(text)
    flow = _FLOW.get(graph.get("rankdir").upper(), "down")
    diagram = Diagram(Format.DOT, document=text, flow=flow, to_scale=bool(graph.get("bb")), slack=_SLACK)
    diagram.note("Graphviz warns", [_Words(warning) for warning in graph.warnings])
    for node in graph.nodes():
        name, attributes = graph.name(node), graph.node_attributes(node)
        try:
            place = parse_pair(attributes["pos"], max_digits) if "pos" in attributes else None
            marked = is_marked(attributes.get("missing"))
        except InputError as error:
            raise InputError(f"vertex {shown(name)}: {error}") from None
        diagram.add_vertex(
            Vertex(name, place, _label(attributes, name), marked, Style(Format.DOT, attributes))
        )
    for index, edge in enumerate(graph.edges()):
        (tail, head), attributes = graph.ends(edge), graph.edge_attributes(edge)
        start, end, route = diagram.vertices[tail].place, diagram.vertices[head].place, Route()
        try:
            marked = is_marked(attributes.get("missing"))
            if "pos" in attributes and start and end and not marked:
                route = full_curve(_spline(attributes["pos"]), start, end)
        except InputError as error:
            raise InputError(f"edge {Link(tail, head)}: {error}") from None
        style = Style(Format.DOT, attributes)
        diagram.add_link(
            Link(tail, head, route, graph.directed, marked, _label(attributes, ""), style, index)
        )
    if any(link.route.curve for link in diagram.links):
        diagram.to_scale = True
        bare = [link for link in diagram.links if diagram.is_drawn(link) and not link.route.curve]
        diagram.note("with no pos, and so taken as straight (missing=true has them drawn anew)", bare)
    hidden = [link for link in diagram.links if "invis" in link.style.attributes.get("style", "")]
    diagram.note("invisible edges count like any other", hidden)
    backed = [link for link in diagram.links if link.style.attributes.get("dir") == "back"]
    diagram.note("edges keep the direction that they are written in, despite dir=back", backed)
    if graph.has_clusters():
        diagram.notes.append("clusters are ignored: their borders are no obstacle to new edges")
    return diagram


class _Words:
    """Text that a note shows without quotes."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __str__(self) -> str:
        return self._text


def _spline(pos: str) -> list[complex]:
    """The control points, continued in a straight line to the tips of the arrows."""
    if ";" in pos.strip().rstrip(";"):
        raise InputError("it is merged with other edges; lay the graph out without concentrate=true")
    curve, tips = [], {}
    for word in re.sub(r"\s*,\s*", ",", pos).replace(";", " ").split():
        tip, _, pair = word.partition(",") if word[:2] in ("s,", "e,") else ("", "", word)
        try:
            x, y = map(float, pair.split(","))
        except ValueError:
            raise InputError(f"its pos holds {shown(word)}, which is not x,y") from None
        if not (isfinite(x) and isfinite(y)):
            raise InputError(f"its pos holds {shown(word)}, which is not finite")
        if tip:
            tips[tip] = complex(x, y)
        else:
            curve.append(complex(x, y))
    if len(curve) % 3 != 1 or len(curve) < 4:
        raise InputError(f"its pos has {len(curve)} points, but a spline has 4, 7, 10, ...")
    before = straight(curve[0], tips["s"])[::-1] if "s" in tips else ()
    return [*before, *curve, *(straight(curve[-1], tips["e"]) if "e" in tips else ())]


def _label(attributes: Mapping[str, str], name: str) -> str | None:
    """The label as plain text."""
    label = attributes.get("label", r"\N")
    if isinstance(label, Html):
        return " ".join(html.unescape(re.sub(r"<[^<>]*>", " ", label)).split())
    escapes = {"N": name, "n": "\n", "l": "\n", "r": "\n"}
    text = re.sub(r"\\(.)|&#?\w+;", lambda m: escapes.get(m[1], m[1]) if m[1] else html.unescape(m[0]), label)
    return None if label == r"\N" else text.strip()
