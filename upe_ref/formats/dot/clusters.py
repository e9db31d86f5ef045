"""Clusters in DOT: which new vertices join them, and how their frames make room for those.

A new vertex joins the clusters that the bigger graph or an addition puts it in, and no other. The groups of a
diagram from Graphviz begin with the clusters of its document, in the same order.
"""

from collections.abc import Mapping
from dataclasses import replace

from upe_ref.diagram.looks import BoxLook
from upe_ref.diagram.model import Diagram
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
"""Graphviz leaves so many points between a frame and what is in it."""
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
    diagram.groups = old + fresh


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


class ClusterFrames:
    """The frames of all clusters in a finished diagram."""

    def __init__(self, diagram: Diagram, graph: DotGraph) -> None:
        self._graph, new = graph, diagram.new_vertices()
        self._boxes = {name: vertex.box.rectangle() for name, vertex in new.items()}
        self._fresh: list[DotCluster] = [group.style.native for group in diagram.groups if group.added]
        self.joining = [sorted(new.keys() & group.members) for group in diagram.groups if not group.added]
        """These are the new members of each old cluster."""
        self.frames = {at: group.frame.rectangle() for at, group in enumerate(diagram.groups) if group.frame}
        """These are the frames of the old clusters that have one, by number."""
        for at in sorted(self.frames, reverse=True):  # Inner clusters first, since outer ones must hold them.
            if self.joining[at]:
                self.frames[at] = self.frames[at].union(self._round_new_members(at))

    def changes(self) -> dict[DotItem, dict[str, str]]:
        """Return the new ``bb`` and ``lp`` of each old cluster that has changed."""
        changes = {}
        for at, after in self.frames.items():
            values = self._graph.clusters[at].attributes
            before = Rectangle.around(points_of(values["bb"]))
            if bounding_box(after) == bounding_box(before):
                continue
            changes["cluster", at] = {"bb": bounding_box(after)}
            # A label keeps its distance from the border that it is at, and a centred one stays centred.
            for place in points_of(values.get("lp", "")):
                low, high = after.low - before.low, after.high - before.high
                across = {"l": low, "r": high}.get(values.get("labeljust", "")[:1], (low + high) / 2)
                up = high if place.imag > before.centre.imag else low
                changes["cluster", at]["lp"] = number_pair(place + complex(across.real, up.imag))
        return changes

    def fresh(self, names: Mapping[str, str]) -> dict[str, Rectangle]:
        """Return the statement that makes each new cluster, with its frame. ``names`` are the spellings."""
        texts = [label_vertex({"label": ""} | cluster.attributes, "label") for cluster in self._fresh]
        sizes = measure_vertices(texts, self._graph.attributes)
        made: list[tuple[DotCluster, str, Rectangle]] = []
        for cluster, text in list(zip(self._fresh, sizes, strict=True))[::-1]:
            parts = [frame for inner, _, frame in made if _within(inner, cluster)]
            parts += [self._boxes[name] for name in cluster.members]
            values = {"label": ""} | {
                key: value for key, value in cluster.attributes.items() if key[:1] != "_"
            }
            band = text.height + MARGIN if values["label"] else 0
            held = _holding(cluster, parts, band)
            middle, half = held.centre.real, text.width / 2 + MARGIN
            frame = held.union(Rectangle(middle - half, held.bottom, middle + half, held.bottom))
            level = held.bottom + band / 2 if _has_label_below(cluster) else held.top - band / 2
            values |= {"bb": bounding_box(frame), "lp": number_pair(complex(middle, level))}
            path = [name for name in cluster.path if name]
            opening = "".join(f"subgraph {quoted(name)} {{ " for name in path)
            members = " ".join(f"{quoted(names[name])};" for name in cluster.members)
            made.append((cluster, f"{opening}graph{listed(values)}; {members}{' }' * len(path)}", frame))
        return {statement: frame for _, statement, frame in made}

    def _round_new_members(self, at: int) -> Rectangle:
        clusters = self._graph.clusters
        parts = [
            frame
            for inner, frame in self.frames.items()
            if inner > at and self.joining[inner] and _within(clusters[inner], clusters[at])
        ]
        values = clusters[at].attributes
        band = label_height(values) + MARGIN if values.get("label") else 0
        return _holding(clusters[at], [*parts, *(self._boxes[name] for name in self.joining[at])], band)


def _holding(cluster: DotCluster, parts: list[Rectangle], band: float) -> Rectangle:
    """Return a frame round the parts, with a band of this height for the cluster's label."""
    frame = Rectangle.around((corner for part in parts for corner in (part.low, part.high)), MARGIN)
    if _has_label_below(cluster):
        return frame._replace(bottom=frame.bottom - band)
    return frame._replace(top=frame.top + band)


def _has_label_below(cluster: DotCluster) -> bool:
    return cluster.attributes.get("labelloc", "t")[:1] == "b"


def _within(inner: DotCluster, outer: DotCluster) -> bool:
    return inner.path[: len(outer.path)] == outer.path and set(inner.members) <= set(outer.members)
