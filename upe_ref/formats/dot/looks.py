"""The looks of a diagram from Graphviz. Old parts are as Graphviz shows them, and new ones as it will size
them.

A new item gets the attributes of the most typical old item, with its own on top. What is compared is an
item's *appearance*: those of its attributes that bear on its shape, colours and fonts, whether they come from
defaults or are given item by item. All the attributes of a new item are kept as the ``template`` of its look.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from upe_ref.diagram.coordinates import runs_backward, spline_points
from upe_ref.diagram.looks import BoxLook, Caption, Conventions, EdgeLook, VisibleLine
from upe_ref.diagram.model import FLATTENING, USUAL_EDGE_LENGTH, Diagram, DiagramEdge
from upe_ref.formats.dot.clusters import innermost_cluster, settle_clusters
from upe_ref.formats.dot.graphviz import (
    DotDocument,
    PortQuery,
    Rendering,
    VertexSize,
    drawing_report,
    label_vertex,
    measure_vertices,
    port_offsets,
    size_of,
    with_name,
)
from upe_ref.formats.dot.syntax import (
    ARROW,
    INCH,
    LABELS,
    STRAIGHT,
    DotCluster,
    DotGraph,
    Edits,
    Html,
    Settings,
    escaped,
    number,
    own_attributes,
    points_of,
    without_layout,
)
from upe_ref.geometry.curves import EdgeStyle, flatten
from upe_ref.geometry.shapes import Outline

_Appearance = frozenset[tuple[str, str]]
_APPEARANCE = {"shape", "style", "color", "fillcolor", "colorscheme", "gradientangle", "penwidth", "margin"}
_APPEARANCE |= {
    "peripheries",
    "fixedsize",
    "regular",
    "sides",
    "skew",
    "distortion",
    "orientation",
    "labelloc",
}
_APPEARANCE |= {
    "fontname",
    "fontsize",
    "fontcolor",
    "dir",
    "arrowhead",
    "arrowtail",
    "arrowsize",
    "labelangle",
}
_APPEARANCE |= {"labeldistance", "labelfontname", "labelfontsize", "labelfontcolor"}
_TEXTS = {"label", "xlabel", "headlabel", "taillabel"}

_SHAPES = dict.fromkeys(("ellipse", "oval", "circle", "doublecircle", "Mcircle", "point"), Outline.ELLIPSE)
_SHAPES |= dict.fromkeys(("diamond", "Mdiamond"), Outline.DIAMOND)
_STYLES = dict.fromkeys(("polyline", *STRAIGHT), EdgeStyle.POLYLINE)
_STYLES["ortho"] = EdgeStyle.ORTHOGONAL

_LEAST = {"width": 0.75, "height": 0.5}
"""Graphviz makes a vertex at least this big, in inches, unless it is told otherwise."""
_FONTS_DIFFER = {"width": 0.7, "height": 0.9}
"""If we measure at least this share of an old side, other fonts than ours can explain the difference."""
_SAMPLES = 8
"""So many old vertices are measured again, to see whether their labels explain their size."""

_TAG = "upe_number"
"""Graphviz reports on items in an order of its own, so each is sent to it with its number in this attribute.
"""


def add_looks(diagram: Diagram, document: DotDocument) -> Conventions:
    """Give a look to every visible part of the diagram, and a frame to its clusters."""
    graph = document.graph
    document.rendering = _render_old(diagram, document)
    settle_clusters(diagram, graph)
    _add_old_looks(diagram, document, document.rendering)
    _add_new_looks(diagram, graph)
    given, by_dot = graph.attributes, diagram.to_scale
    sizes = [number(edge.shown.template, "arrowsize", 1) for edge in diagram.new_edges()]
    # dot puts a rank of its own between two others for the labels of edges, so then the gap is measured.
    ranks_known = by_dot and not any(edge.label for edge in diagram.old_edges())
    return Conventions(
        _STYLES.get(given.get("splines", "" if by_dot else "line").lower(), EdgeStyle.SMOOTH),
        ARROW * max(sizes, default=1) or ARROW,
        diagram.edge_length() or USUAL_EDGE_LENGTH,
        node_gap=INCH * number(given, "nodesep", 0.25) if by_dot else None,
        rank_gap=INCH * number(given, "ranksep", 0.5) if ranks_known else None,
    )


def _box(centre: complex, size: VertexSize, values: Settings) -> BoxLook:
    outline = _SHAPES.get(values.get("shape") or "ellipse", Outline.RECTANGLE)
    hull = size.border if outline is Outline.RECTANGLE else ()
    return BoxLook(centre, complex(size.width, size.height), outline, hull=hull)


# The old parts.


def _render_old(diagram: Diagram, document: DotDocument) -> Rendering:
    """Have Graphviz draw the old parts alone."""
    graph, vertices = document.graph, diagram.vertices
    items, names = graph.items(), list(graph.nodes)
    tags = {item: {_TAG: str(item[1])} for item in items} | {("graph", 0): {"notranslate": "true"}}
    cut = {
        at for at, (tail, head, _) in enumerate(graph.edges) if vertices[tail].is_new or vertices[head].is_new
    }
    cut |= {edge.index for edge in diagram.new_edges() if edge.index is not None}
    kept = {name for name in names if vertices[name].drawn}
    report = drawing_report(document.edited(Edits(kept, cut, document.outdated(), tags, [])) + "}", "nop2")
    sizes, settled = {}, {}
    nodes = report.get("objects", [])[report["_subgraph_cnt"] :]
    for kind, found in (("node", nodes), ("edge", report.get("edges", []))):
        for drawn in found:
            item = kind, int(drawn[_TAG])
            keys = [
                key
                for key, label in LABELS.items()
                if items[item].get(label) and (kind, key) != ("node", "lp")
            ]
            settled[item] = {
                key: drawn[key] for key in ("pos", *keys) if drawn.get(key) and key not in items[item]
            }
            if kind == "node":
                sizes[names[item[1]]] = size_of(drawn)
    return Rendering(sizes, {item: values for item, values in settled.items() if values}, report["bb"])


def _add_old_looks(diagram: Diagram, document: DotDocument, rendering: Rendering) -> None:
    graph, items, old = document.graph, document.items(), diagram.old_vertices()
    nodes = {name: items["node", at] for at, name in enumerate(graph.nodes) if name in old}
    edges = {edge.index: items["edge", edge.index] for edge in diagram.old_edges() if edge.index is not None}
    framed = [at for at, group in enumerate(diagram.groups) if group.frame and not group.added]
    labelled: dict[tuple[str, object], tuple[Settings, Sequence[str]]] = {
        **{("node", name): (values, (name, "")) for name, values in nodes.items()},
        **{("edge", at): (values, graph.edges[at][:2]) for at, values in edges.items() if values.get("pos")},
        **{("cluster", at): (graph.clusters[at].attributes, ("", "")) for at in framed},
    }
    labels = [
        (item, places[0], label_vertex(values, label, ends))
        for item, (values, ends) in labelled.items()
        for key, label in LABELS.items()
        if values.get(label) and (places := points_of(values.get(key, "")))
    ]
    captions = defaultdict(list)
    for (item, place, _), size in zip(
        labels, measure_vertices([text for *_, text in labels], graph.attributes), strict=True
    ):
        captions[item].append(Caption("", place, complex(size.width, size.height)))
    for name, values in nodes.items():
        look = _box(old[name].centre, rendering.sizes[name], values)
        diagram.vertices[name] = replace(old[name], look=replace(look, captions=captions["node", name]))
    for at, group in enumerate(diagram.groups):
        if group.frame and at in framed:
            diagram.groups[at] = replace(group, frame=replace(group.frame, captions=captions["cluster", at]))
    for at, edge in enumerate(diagram.edges):
        if edge.index in edges:
            lines = [_line(diagram, edge, spline) for spline in splines_in(edges[edge.index])]
            diagram.edges[at] = replace(edge, look=EdgeLook(lines, captions=captions["edge", edge.index]))


def splines_in(values: Settings) -> list[str]:
    """Return the splines in the ``pos`` of an edge. One that is merged with others has several."""
    return [spline for spline in values.get("pos", "").split(";") if spline.strip()]


def _line(diagram: Diagram, edge: DiagramEdge, spline: str) -> VisibleLine:
    curve = spline_points(spline)
    points = flatten(curve, FLATTENING)
    tail, head = diagram.vertices[edge.tail].centre, diagram.vertices[edge.head].centre
    return VisibleLine(points, curve, runs_backward(points[0], points[-1], tail, head))


# The new parts.


def _add_new_looks(diagram: Diagram, graph: DotGraph) -> None:
    vertices = _sized_attributes(diagram, graph)
    edges = {
        at: _edge_attributes(diagram, graph, edge)
        for at, edge in enumerate(diagram.edges)
        if diagram.is_new(edge) and not edge.hidden
    }
    texts = {
        at: label_vertex(values, key, (diagram.edges[at].tail, diagram.edges[at].head))
        for at, values in edges.items()
        for key in ("xlabel", "label")
        if values.get(key)
    }
    questions = [*(with_name(name, values) for name, values in vertices.items()), *texts.values()]
    answers = iter(measure_vertices(questions, graph.attributes))
    for name, values in vertices.items():
        size = next(answers)
        look = replace(_box(0, size, values), template=values | size.size)
        diagram.vertices[name] = replace(diagram.vertices[name], look=look)
    captions = {at: [Caption("", 0, complex(*next(answers)[1:3]))] for at in texts}
    queries = {}
    for at, values in edges.items():
        for name, key in ((diagram.edges[at].tail, "tailport"), (diagram.edges[at].head, "headport")):
            if values.get(key, "c") not in ("c", "_"):
                vertex = vertices[name] if name in vertices else graph.nodes[name]
                queries[at, key] = PortQuery(with_name(name, vertex), values[key], key == "tailport")
    ports = dict(zip(queries, port_offsets(list(queries.values()), graph.attributes), strict=True))
    for at, values in edges.items():
        ends = ports.get((at, "tailport")), ports.get((at, "headport"))
        look_of_edge = EdgeLook(captions=captions.get(at, ()), ports=ends, template=values)
        diagram.edges[at] = replace(diagram.edges[at], look=look_of_edge)


def _sized_attributes(diagram: Diagram, graph: DotGraph) -> dict[str, dict[str, str]]:
    """Return the attributes of each new vertex, with the least size that old vertices like it were given."""
    old = {name: graph.nodes[name] for name, vertex in diagram.old_vertices().items() if not vertex.hidden}
    least, found = {}, {}
    for name, vertex in diagram.new_vertices().items():
        values = _vertex_attributes(diagram, graph, name, old)
        if (appearance := _appearance(values)) not in least:
            least[appearance] = _least_sizes(values, old, graph)
        found[name] = values | {
            side: size for side, size in least[appearance].items() if side not in vertex.style.attributes
        }
    return found


def _vertex_attributes(
    diagram: Diagram, graph: DotGraph, name: str, old: Mapping[str, Settings]
) -> dict[str, str]:
    own = own_attributes(diagram.vertices[name])
    if not diagram.vertices[name].added:
        return without_layout(graph.nodes[name]) | own
    cluster = innermost_cluster(diagram, name)
    peers, new_edges, old_edges = (
        _peers(diagram, graph, name, cluster, list(old)),
        diagram.new_edges(),
        diagram.old_edges(),
    )
    tails = {edge.tail for edge in new_edges if edge.head == name}
    heads = {edge.head for edge in new_edges if edge.tail == name}
    siblings = {edge.head for edge in old_edges if edge.tail in tails}
    siblings |= {edge.tail for edge in old_edges if edge.head in heads}
    items = [old[peer] for peer in peers]
    near = [[old[peer] for peer in peers if peer in chosen] for chosen in (siblings, tails | heads)]
    values = _inherited(cluster.node_defaults if cluster else graph.node_defaults, items, *near)
    if 2 * sum(item.get("label") == "" for item in items) > len(items):
        values["label"] = ""
    tables = 2 * sum(isinstance(item.get("label"), Html) for item in items) > len(items)
    if (
        tables
        and values.get("shape") in ("plain", "plaintext", "none")
        and not isinstance(own.get("label"), Html)
    ):
        values |= {"shape": "box", "margin": ""}  # The old vertices have their tables for a border.
    if (values | own).get("shape") == "point" and 2 * sum("xlabel" in item for item in items) > len(items):
        values["xlabel"] = escaped(diagram.text(name))
    return values | own


def _peers(
    diagram: Diagram, graph: DotGraph, name: str, cluster: DotCluster | None, peers: list[str]
) -> list[str]:
    """Choose the old vertices to take after: those that the bigger graph draws alike, in the same cluster."""
    inside = set(cluster.members) if cluster else set(peers).difference(*(c.members for c in graph.clusters))
    if (bigger := _bigger_graph(diagram)) and name in (nodes := bigger.nodes):
        peers = [
            old for old in peers if old in nodes and _appearance(nodes[old]) == _appearance(nodes[name])
        ] or peers
    own_defaults = cluster and _appearance(cluster.node_defaults) != _appearance(graph.node_defaults)
    near = [old for old in peers if old in inside]
    looks = {_appearance(graph.nodes[old]) for old in near}
    if not cluster and len(looks) == len(near) != 1 and len(near) < len(peers):
        # Outside the clusters there are none, or only special ones such as a start and an end. A look that a
        # cluster gives to its members may not suit any other background.
        styled = [
            c for c in graph.clusters if _appearance(c.node_defaults) != _appearance(graph.node_defaults)
        ]
        return [old for old in peers if old not in inside and not any(old in c.members for c in styled)]
    return near or ([] if own_defaults else peers)


def _edge_attributes(diagram: Diagram, graph: DotGraph, edge: DiagramEdge) -> dict[str, str]:
    if edge.index is not None:
        return without_layout(graph.edges[edge.index].attributes)
    own, peers = (
        own_attributes(edge),
        [graph.edges[old.index] for old in diagram.old_edges() if old.index is not None],
    )
    if bigger := _bigger_graph(diagram):
        alike = {other[:2] for other in bigger.edges if _appearance(other.attributes) == _appearance(own)}
        peers = [peer for peer in peers if peer[:2] in alike] or peers
    near = [peer.attributes for peer in peers if peer.tail == edge.tail or peer.head == edge.head]
    return _inherited(graph.edge_defaults, [peer.attributes for peer in peers], near, near) | own


def _bigger_graph(diagram: Diagram) -> DotGraph | None:
    document = diagram.bigger.document if diagram.bigger else None
    return document.graph if isinstance(document, DotDocument) else None


def _appearance(values: Settings) -> _Appearance:
    return frozenset((key, value) for key, value in values.items() if key in _APPEARANCE and value)


def _inherited(
    defaults: Settings,
    items: Sequence[Settings],
    siblings: Sequence[Settings],
    neighbours: Sequence[Settings],
) -> dict[str, str]:
    """Return the attributes for a new item: the defaults that most old items kept, and one appearance.

    That is the appearance of the siblings if they agree on a common one. Otherwise it is the one that has
    most in common with all the items.
    """
    usual = {
        key: value
        for key, value in without_layout(defaults).items()
        if key not in _TEXTS or re.search(r"\\[NETH]", value)
        if ("invis" not in value and 2 * sum(item.get(key) == value for item in items) >= len(items))
        or key in ("width", "height")
    }
    if not items:
        return usual
    looks, near = Counter(map(_appearance, items)), Counter(map(_appearance, neighbours))
    keys = {key for each in looks for key, _ in each}
    votes = Counter((key, item.get(key)) for item in items for key in keys)
    agreed = [each for each in {*map(_appearance, siblings)} if looks[each] >= max(2, len(items) / 4)]
    # Where the arrowheads are says what an edge means, so in that a few siblings do not outvote the rest.
    agreed = [
        each for each in agreed if 2 * votes["dir", dict(each).get("dir")] >= len(items) * ("dir" in keys)
    ]

    def merit(each: _Appearance) -> tuple[int, bool, int]:
        return sum(votes[key, dict(each).get(key)] for key in keys), each == _appearance(defaults), near[each]

    chosen = agreed[0] if agreed and len({*map(_appearance, siblings)}) == 1 else max(looks, key=merit)
    return {key: value for key, value in usual.items() if key not in _APPEARANCE} | dict(sorted(chosen))


def _least_sizes(values: Settings, old: Mapping[str, Settings], graph: DotGraph) -> dict[str, str]:
    """Return the width and the height that were evidently asked for on old vertices of this appearance.

    A layout overwrites both with the size that it drew, so they have to be inferred.
    """
    peers = {name: given for name, given in old.items() if _appearance(given) == _appearance(values)}
    sides = {}
    for side, least in _LEAST.items():
        sizes = Counter(given[side] for given in peers.values() if side in given)
        if not sizes:
            continue
        smallest = min(sizes, key=lambda size: number({side: size}, side, least))
        length, default = number({side: smallest}, side, least), number(graph.node_defaults, side, least)
        shrunk = length < 0.99 * min(
            default, number(graph.node_defaults, "height", 0.5) if _is_regular(values) else default
        )
        if values.get("fixedsize", "false") != "false":
            sides[side] = sizes.most_common(1)[0][0]
        elif shrunk and values.get("shape") != "plain":
            sides[side] = smallest
        elif length > 1.01 * default and 2 * sizes[smallest] > len(peers) > 1:
            sharing = [name for name, given in peers.items() if given.get(side) == smallest][:_SAMPLES]
            bare = [
                with_name(name, {k: v for k, v in peers[name].items() if k not in _LEAST}) for name in sharing
            ]
            natural = [float(found.size[side]) for found in measure_vertices(bare, graph.attributes)]
            if min(natural) < max(_FONTS_DIFFER[side] * length, 0.9 * max(natural)):
                sides[side] = smallest
    return sides


def _is_regular(values: Settings) -> bool:
    """Tell whether a shape is as wide as it is high, in which case Graphviz starts from its smaller side."""
    return "regular" in values or bool(re.search("circle|square|point", values.get("shape", "")))
