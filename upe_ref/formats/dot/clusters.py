"""Clusters in DOT: which new vertices join them, and how their frames are written.

A new vertex joins the clusters that the bigger graph or an addition puts it in, and no other. The groups of a
diagram from Graphviz begin with the clusters of its document, in the same order.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from upe_ref.diagram.looks import BoxLook, Caption
from upe_ref.diagram.model import Diagram, VertexGroup
from upe_ref.formats.dot.graphviz import label_vertex, measure_vertices
from upe_ref.formats.dot.syntax import (
    INCH,
    DotCluster,
    DotGraph,
    DotItem,
    Settings,
    listed,
    number,
    number_pair,
    points_of,
    quoted,
)
from upe_ref.geometry.shapes import Rectangle
from upe_ref.model.notes import warning

MARGIN = 8
"""Graphviz leaves so many points between a frame and what is in it, and half as many round a label."""
_LABEL_HEIGHT = 0.21
"""One line of a label is this high, in inches, where the file does not say."""


def settle_clusters(diagram: Diagram, graph: DotGraph) -> None:
    """Give the old clusters their frames and new members. Keep an added cluster only if all of it is new."""
    new = diagram.new_vertices()
    members = [list(cluster.members) for cluster in graph.clusters]
    named, fresh = {cluster.path[-1]: cluster for cluster in graph.clusters}, []
    for group in diagram.groups:
        if not group.added:
            continue
        joining, name = [member for member in group.members if member in new], group.style.native.path[-1]
        if (known := named.get(name)) and not known.members:  # It has no frame yet, and so is like a new one.
            cluster = known._replace(
                members=joining, attributes=known.attributes | group.style.native.attributes
            )
            fresh += [replace(group, style=replace(group.style, native=cluster))] * bool(joining)
        elif known:
            for outer, listed_members in zip(graph.clusters, members, strict=True):
                listed_members += joining if _within(known, outer) else []
        elif joining and len(joining) == len(group.members):
            cluster = group.style.native._replace(members=joining)
            fresh.append(replace(group, style=replace(group.style, native=cluster)))
        elif joining:
            diagram.notes.add_about(warning("a new cluster round old vertices was left out"), [name])
    old = [
        replace(group, members=tuple(dict.fromkeys(listed_members)), frame=_frame(cluster, graph))
        for group, cluster, listed_members in zip(diagram.groups, graph.clusters, members, strict=False)
    ]
    texts = [label_vertex({"label": ""} | group.style.native.attributes, "label") for group in fresh]
    diagram.groups = old + [
        replace(group, members=tuple(group.style.native.members), frame=_empty_frame(group, *size[1:3]))
        for group, size in zip(fresh, measure_vertices(texts, graph.attributes), strict=True)
    ]


def _empty_frame(group: VertexGroup, width: float, height: float) -> BoxLook:
    """Return a frame for a new cluster whose label has this size. The label is at its top or its bottom."""
    values, size = group.style.native.attributes, complex(width, height)
    if not values.get("label"):
        return BoxLook(0, complex(MARGIN, MARGIN), fill="none")
    side = -1j if values.get("labelloc", "t")[:1] == "b" else 1j
    title = Caption("", side * (height + MARGIN), size)
    return BoxLook(0, complex(width, 3 * (height + MARGIN)), fill="none", captions=[title])


def innermost_cluster(diagram: Diagram, name: str) -> DotCluster | None:
    """Return the innermost of the document's clusters that a vertex is in."""
    joined = [group.style.native for group in diagram.groups if not group.added and name in group.members]
    return joined[-1] if joined else None


def _frame(cluster: DotCluster, graph: DotGraph) -> BoxLook | None:
    """Return the frame of a cluster. One that merely inherits the graph's ``bb`` has none."""
    corners = points_of(cluster.attributes.get("bb", ""))
    if not cluster.members or len(corners) != 2 or cluster.attributes["bb"] == graph.attributes.get("bb"):
        return None
    rectangle = Rectangle.around(corners)
    return BoxLook(rectangle.centre, rectangle.size, fill="none")


def bounding_box(rectangle: Rectangle) -> str:
    """Write a rectangle as the attribute ``bb``."""
    return f"{number_pair(rectangle.low)},{number_pair(rectangle.high)}"


def label_height(attributes: Settings) -> float:
    """Return the height of the label of a graph or a cluster, in points."""
    return INCH * number(attributes, "lheight", _LABEL_HEIGHT)


def joining_clusters(diagram: Diagram) -> list[tuple[int, str]]:
    """List the new members of the old clusters, each after the number of its cluster."""
    new, old = diagram.new_vertices(), (group for group in diagram.groups if not group.added)
    return [(at, name) for at, group in enumerate(old) for name in sorted(new.keys() & group.members)]


def changed_clusters(diagram: Diagram, graph: DotGraph) -> dict[DotItem, dict[str, str]]:
    """Return the new ``bb`` and ``lp`` of each old cluster whose frame has changed."""
    changes: dict[DotItem, dict[str, str]] = {}
    for at, (cluster, group) in enumerate(zip(graph.clusters, diagram.groups, strict=False)):
        if not group.frame:
            continue
        before, after = Rectangle.around(points_of(cluster.attributes["bb"])), group.frame.rectangle()
        if bounding_box(after) == bounding_box(before):
            continue
        changes["cluster", at] = {"bb": bounding_box(after)}
        # A label keeps its distance from the border that it is at, and a centred one stays centred.
        for place in points_of(cluster.attributes.get("lp", "")):
            low, high = after.low - before.low, after.high - before.high
            across = {"l": low, "r": high}.get(cluster.attributes.get("labeljust", "")[:1], (low + high) / 2)
            up = high if place.imag > before.centre.imag else low
            changes["cluster", at]["lp"] = number_pair(place + complex(across.real, up.imag))
    return changes


def new_clusters(diagram: Diagram, names: Mapping[str, str]) -> Iterator[str]:
    """Yield the statement that makes each new cluster. ``names`` are the spellings of the vertices."""
    for group in reversed(diagram.groups):
        if group.added and group.frame:
            cluster: DotCluster = group.style.native
            values = {"label": ""} | {k: value for k, value in cluster.attributes.items() if k[:1] != "_"}
            values |= {"bb": bounding_box(group.frame.rectangle())}
            for title in group.frame.captions:
                values["lp"] = number_pair(title.centre)
            path = [name for name in cluster.path if name]
            opening = "".join(f"subgraph {quoted(name)} {{ " for name in path)
            members = " ".join(f"{quoted(names[name])};" for name in cluster.members)
            yield f"{opening}graph{listed(values)}; {members}{' }' * len(path)}"


def _within(inner: DotCluster, outer: DotCluster) -> bool:
    return inner.path[: len(outer.path)] == outer.path and set(inner.members) <= set(outer.members)
