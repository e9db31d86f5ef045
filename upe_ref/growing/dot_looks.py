"""The attributes of new parts in DOT: those of the most typical old part, under their own.

A *look* is what an item's attributes say of its shape, colours and fonts, by defaults or item by item.
"""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from upe_ref.formats.diagram.parts import Format, Link, Vertex
from upe_ref.formats.dot_graph import DotCluster, DotGraph, Html
from upe_ref.formats.dot_text import escaped
from upe_ref.growing.task import Task

Values = Mapping[str, str]
Look = frozenset[tuple[str, str]]

_LOOK = {"shape", "style", "color", "fillcolor", "colorscheme", "gradientangle", "penwidth", "margin"}
_LOOK |= {"peripheries", "fixedsize", "regular", "sides", "skew", "distortion", "orientation", "labelloc"}
_LOOK |= {"fontname", "fontsize", "fontcolor", "dir", "arrowhead", "arrowtail", "arrowsize", "labelangle"}
_LOOK |= {"labeldistance", "labelfontname", "labelfontsize", "labelfontcolor"}
_TEXTS = {"label", "xlabel", "headlabel", "taillabel"}
_STALE = {"pos", "x", "y", "bends", "lp", "xlp", "head_lp", "tail_lp", "rects", "vertices", "missing"}
_STALE |= {"lhead", "ltail", "visible", "hidden"}


def look(values: Values) -> Look:
    return frozenset((key, value) for key, value in values.items() if key in _LOOK and value)


def vertex_attributes(task: Task, name: str, cluster: DotCluster | None) -> dict[str, str]:
    """``cluster`` is the innermost old one that the vertex joins."""
    graph: DotGraph = task.diagram.native
    vertex = task.diagram.vertices[name]
    if not vertex.added:
        return _fresh(graph.nodes[name]) | _own(vertex)
    defaults = cluster.node_defaults if cluster else graph.node_defaults
    peers, own = _peers(task, name, cluster), _own(vertex)
    tails = {link.tail for link in task.new_links if link.head == name}
    heads = {link.head for link in task.new_links if link.tail == name}
    siblings = {link.head for link in task.old_links if link.tail in tails}
    siblings |= {link.tail for link in task.old_links if link.head in heads}
    items = [graph.nodes[old] for old in peers]
    near = [[graph.nodes[old] for old in peers if old in some] for some in (siblings, tails | heads)]
    values = _inherited(defaults, items, *near)
    tables = 2 * sum(isinstance(item.get("label"), Html) for item in items) > len(items)
    if (
        tables
        and values.get("shape") in ("plain", "plaintext", "none")
        and not isinstance(own.get("label"), Html)
    ):
        values |= {"shape": "box", "margin": ""}  # the others have their tables for a border
    if (values | own).get("shape") == "point" and 2 * sum("xlabel" in item for item in items) > len(items):
        values["xlabel"] = escaped(task.text(name))
    return values | own


def _peers(task: Task, name: str, cluster: DotCluster | None) -> list[str]:
    """The old vertices to take after: those that the bigger graph draws alike, in the same cluster."""
    graph: DotGraph = task.diagram.native
    peers = [old for old, vertex in task.old_vertices.items() if not vertex.hidden]
    inside = set(cluster.members) if cluster else set(peers).difference(*(c.members for c in graph.clusters))
    if task.bigger and task.bigger.native and name in (nodes := task.bigger.native.nodes):
        peers = [old for old in peers if old in nodes and look(nodes[old]) == look(nodes[name])] or peers
    own_defaults = cluster and look(cluster.node_defaults) != look(graph.node_defaults)
    return [old for old in peers if old in inside] or ([] if own_defaults else peers)


def edge_attributes(task: Task, link: Link) -> dict[str, str]:
    graph: DotGraph = task.diagram.native
    if link.index is not None:
        return _fresh(graph.edges[link.index].attributes)
    peers = [graph.edges[old.index] for old in task.old_links if old.index is not None]
    if task.bigger and task.bigger.native:
        alike = {edge[:2] for edge in task.bigger.native.edges if look(edge.attributes) == look(_own(link))}
        peers = [edge for edge in peers if edge[:2] in alike] or peers
    near = [edge.attributes for edge in peers if edge.tail == link.tail or edge.head == link.head]
    return _inherited(graph.edge_defaults, [edge.attributes for edge in peers], near, near) | _own(link)


def _inherited(
    defaults: Values, items: Sequence[Values], siblings: Sequence[Values], neighbours: Sequence[Values]
) -> dict[str, str]:
    """The siblings' look if they agree on a common one, and else the one with most in common with all."""
    usual = {
        key: value
        for key, value in _fresh(defaults).items()
        if key not in _TEXTS or re.search(r"\\[NETH]", value)
        if ("invis" not in value and 2 * sum(item.get(key) == value for item in items) >= len(items))
        or key in ("width", "height")
    }
    if not items:
        return usual
    looks, near = Counter(map(look, items)), Counter(map(look, neighbours))
    keys = {key for each in looks for key, _ in each}
    votes = Counter((key, item.get(key)) for item in items for key in keys)
    agreed = [each for each in {*map(look, siblings)} if looks[each] >= max(2, len(items) / 4)]

    def merit(each: Look) -> tuple[int, bool, int]:
        return sum(votes[key, dict(each).get(key)] for key in keys), each == look(defaults), near[each]

    chosen = agreed[0] if agreed and len({*map(look, siblings)}) == 1 else max(looks, key=merit)
    return {key: value for key, value in usual.items() if key not in _LOOK} | dict(sorted(chosen))


def _own(item: Vertex | Link) -> dict[str, str]:
    """Attributes from other formats are not passed on: Graphviz would act on an ``image`` or an ``href``."""
    values = _fresh(item.style.attributes) if item.style.format is Format.DOT else {}
    return values if item.label is None or "label" in values else values | {"label": escaped(item.label)}


def _fresh(values: Values) -> dict[str, str]:
    """Without what describes an earlier layout."""
    return {key: value for key, value in values.items() if key not in _STALE and key[:1] != "_"}
