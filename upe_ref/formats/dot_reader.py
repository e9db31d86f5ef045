"""DOT. A vertex's ``pos`` is its centre; an edge's is a spline from border to border, with arrow tips."""

import re
from collections.abc import Mapping
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from upe_ref.formats.attributes import Attributes
from upe_ref.formats.cgraph import parse
from upe_ref.formats.diagram.coordinates import spot
from upe_ref.formats.diagram.parts import Diagram, Format, Link, Route, Style
from upe_ref.formats.dot_graph import ARROW, DotGraph, is_set, label_text, number, overshoot
from upe_ref.formats.paths import SPLINE_SLACK
from upe_ref.model.errors import InputError, shown

_MERGED = "is merged with other edges; lay the graph out without concentrate=true, or use upe grow"


def read_dot(text: str, max_digits: int) -> Diagram:
    diagram = graphviz_diagram(parse(text), Format.DOT, max_digits)
    diagram.document = text
    return diagram


def graphviz_diagram(graph: DotGraph, kind: Format, max_digits: int) -> Diagram:
    """Styles are DOT's, whichever of Graphviz's formats held them."""
    diagram = Diagram(kind, flow="down", to_scale="bb" in graph.attributes, slack=SPLINE_SLACK)
    diagram.native = graph
    diagram.note("warning: Graphviz says", [_Words(warning) for warning in graph.warnings])
    vertex_keys = (key for values in graph.nodes.values() for key in values)
    meaning = Attributes(diagram, vertex_keys, (key for e in graph.edges for key in e.attributes), max_digits)
    for name, values in graph.nodes.items():
        try:
            vertex = meaning.vertex(name, values)
        except InputError as error:
            raise InputError(f"vertex {shown(name)}: {error}") from None
        label = label_text(values, name) if "label" in values else vertex.label
        diagram.add_vertex(replace(vertex, label=label, style=_style(vertex.style, values, "label")))
    meaning.graph(graph.attributes)
    ranked = _is_ranked_as_written(graph)
    for index, (tail, head, values) in enumerate(graph.edges):
        free = values.get("constraint", "").lower() in ("false", "no", "0")
        link = Link(tail, head, directed=graph.directed, index=index, ranked=ranked and not free)
        merged = ";" in values.get("pos", "").strip().rstrip(";")
        try:
            link = meaning.link(link, values, Route() if merged else None)
        except InputError as error:
            raise InputError(f"edge {link}: {error}") from None
        if diagram.is_drawn(link) and not link.hidden:
            _check_route(diagram, graph, link, values, merged)
        label = label_text(values, "") if "label" in values else link.label
        diagram.add_link(replace(link, label=label, style=_style(link.style, values, "label", "pos")))
    _note_unread(diagram, graph)
    return diagram


class _Words:
    """Text that a note shows without quotes."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __str__(self) -> str:
        return self._text


def _style(rest: Style, values: Mapping[str, str], *verbatim: str) -> Style:
    return Style(Format.DOT, {**rest.attributes, **{key: values[key] for key in verbatim if key in values}})


def _is_ranked_as_written(graph: DotGraph) -> bool:
    """dot turns some edges round if the written order has a cycle, and we cannot tell which."""
    order = TopologicalSorter[str]()
    for tail, head, _ in graph.edges:
        order.add(head, tail)
    try:
        order.prepare()
    except CycleError:
        return False
    return True


def _check_route(
    diagram: Diagram, graph: DotGraph, link: Link, values: Mapping[str, str], merged: bool
) -> None:
    """Find the drawn edges that Graphviz does not show running from the one vertex to the other."""
    curve, short = link.route.curve, False
    for name, end in zip((link.tail, link.head), curve[:1] + curve[-1:], strict=False):
        size, place = graph.nodes[name], diagram.vertices[name].place
        if place and "width" in size and "height" in size:
            short |= overshoot(end - spot(place), size, box=True) > ARROW * number(values, "arrowsize", 1) + 2
    if merged or (short and is_set(graph.attributes, "concentrate")):
        diagram.unread.append(f"edge {link} {_MERGED}")
    elif short:
        diagram.remark("warning: splines that stop short of a vertex were continued straight to it", link)
    elif link.route == Route() and {"tailport", "headport"} & values.keys():
        diagram.remark("warning: edges with ports but no pos were taken as straight, between centres", link)


def _note_unread(diagram: Diagram, graph: DotGraph) -> None:
    """What would change the picture if Graphviz drew the file."""
    given = {key: value.lower() for key, value in graph.attributes.items()}
    curved = any(link.route.curve for link in diagram.links)
    diagram.to_scale |= curved
    if curved or given.get("splines", "line") not in ("line", "false", "no", "0"):
        bare = [e for e in diagram.links if diagram.is_drawn(e) and e.route == Route() and not e.hidden]
        diagram.note("with no pos, and so taken as straight (missing=true has them drawn anew)", bare)
    if graph.clusters:
        diagram.notes.append("clusters are ignored: their borders are no obstacle to new edges")
    if "layers" in given:
        diagram.notes.append("warning: all layers were read as one drawing")
    turned = {"rotate": "90", "orientation": "l.*", "landscape": "true|yes|[1-9].*"}
    moved = {"normalize": "(?!false|no).*", "overlap": "(?!true|yes).*", "scale": ".*"}
    changes = turned if "bb" in given else turned | moved
    acting = [key for key, pattern in changes.items() if key in given and re.fullmatch(pattern, given[key])]
    if diagram.places():
        diagram.note("positions are taken as written, before Graphviz applies", acting)
