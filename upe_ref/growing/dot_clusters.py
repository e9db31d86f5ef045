"""Clusters in DOT. A new vertex joins those that the bigger graph or an addition puts it in, and no other."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple, Self

from upe_ref.formats.dot_graph import INCH, DotCluster, DotGraph, number
from upe_ref.formats.dot_text import listed, quoted
from upe_ref.formats.graphviz_sizes import Figure
from upe_ref.growing.dot_sizes import figures, label_vertex
from upe_ref.growing.dot_splines import number_pair, points_of
from upe_ref.growing.task import Task
from upe_ref.layout.problem import Cluster

MARGIN = 8


class Frame(NamedTuple):
    """A rectangle of the page, by its lower left and its upper right corner."""

    low: complex
    high: complex

    @classmethod
    def round(cls, points: Iterable[complex], margin: float = 0) -> Self:
        listed, pad = list(points) or [0j], complex(margin, margin)
        xs, ys = [point.real for point in listed], [point.imag for point in listed]
        return cls(complex(min(xs), min(ys)) - pad, complex(max(xs), max(ys)) + pad)

    def __str__(self) -> str:
        return f"{number_pair(self.low)},{number_pair(self.high)}"


class Clusters:
    def __init__(self, task: Task) -> None:
        self._task = task
        self._graph: DotGraph = task.diagram.native
        old = self._graph.clusters
        self.joining: list[set[str]] = [set(cluster.members) & task.new_vertices.keys() for cluster in old]
        """The new members of each old cluster, with those of the clusters inside it."""
        self.fresh: list[DotCluster] = []
        """Clusters that only new vertices are in."""
        named = {cluster.path[-1]: cluster for cluster in old}
        for cluster in (
            cluster for offer in task.offers if offer.native for cluster in offer.native.clusters
        ):
            new = task.new_vertices.keys() & cluster.members
            if known := named.get(cluster.path[-1]):
                for at, outer in enumerate(old):
                    self.joining[at] |= new if _within(known, outer) else set()
            elif new and len(new) == len(cluster.members):
                self.fresh.append(cluster)
            elif new:
                task.diagram.note("warning: a new cluster round old vertices was left out", cluster.path[-1:])
        whole = self._graph.attributes.get("bb")
        self.framed = {
            at: Frame.round(corners)
            for at, cluster in enumerate(old)
            if cluster.members and len(corners := points_of(cluster.attributes.get("bb", ""))) == 2
            if cluster.attributes["bb"] != whole
        }
        """The frames of the old clusters that have one, in the order of the site's clusters."""

    def innermost(self, name: str) -> DotCluster | None:
        joined = [
            cluster for cluster, new in zip(self._graph.clusters, self.joining, strict=True) if name in new
        ]
        return joined[-1] if joined else None

    def of_site(self) -> list[Cluster]:
        found = []
        for at, (low, high) in self.framed.items():
            box = self._task.box((low + high) / 2, (high - low).real, (high - low).imag)
            found.append(Cluster(box, frozenset(self._graph.clusters[at].members) | self.joining[at]))
        return found

    def grown(self, frames: Mapping[int, Frame], boxes: Mapping[str, Frame]) -> dict[int, Frame]:
        """The frames, with room for the label beyond each new member and each cluster inside."""
        old, found = self._graph.clusters, dict(frames)
        for at in sorted(frames, reverse=True):
            if self.joining[at]:
                inside = [
                    found[inner]
                    for inner in found
                    if inner > at and _within(old[inner], old[at]) and self.joining[inner]
                ]
                parts = [*inside, *(boxes[name] for name in self.joining[at])]
                band = (
                    INCH * number(old[at].attributes, "lheight", 0.21) + MARGIN
                    if old[at].attributes.get("label")
                    else 0
                )
                found[at] = Frame.round([*found[at], *self._holding(old[at], parts, band)])
        return found

    def statements(self, boxes: Mapping[str, Frame], names: Mapping[str, str]) -> list[tuple[str, Frame]]:
        """Each new cluster, with its frame."""
        found: list[tuple[str, Frame]] = []
        texts = [label_vertex({"label": ""} | cluster.attributes, "label") for cluster in self.fresh]
        for cluster, text in list(zip(self.fresh, figures(texts, self._graph), strict=True))[::-1]:
            inside = [
                frame
                for inner, (_, frame) in zip(self.fresh[::-1], found, strict=False)
                if _within(inner, cluster)
            ]
            frame, values = self._framed(cluster, [*inside, *(boxes[name] for name in cluster.members)], text)
            path = [name for name in cluster.path if name]
            members = " ".join(f"{quoted(names[name])};" for name in cluster.members)
            opening = "".join(f"subgraph {quoted(name)} {{ " for name in path)
            found.append((f"{opening}graph{listed(values)}; {members}{' }' * len(path)}", frame))
        return found

    def _framed(self, cluster: DotCluster, parts: list[Frame], text: Figure) -> tuple[Frame, dict[str, str]]:
        values = {"label": ""} | {key: value for key, value in cluster.attributes.items() if key[:1] != "_"}
        band = text.height + MARGIN if values["label"] else 0
        low, high = self._holding(cluster, parts, band)
        middle = (low.real + high.real) / 2
        frame = Frame.round(
            [low, high, *(complex(middle + side * (text.width / 2 + MARGIN), low.imag) for side in (-1, 1))]
        )
        level = low.imag + band / 2 if self._is_below(cluster) else high.imag - band / 2
        return frame, values | {"bb": str(frame), "lp": number_pair(complex(middle, level))}

    def _holding(self, cluster: DotCluster, parts: list[Frame], band: float) -> Frame:
        low, high = Frame.round((corner for part in parts for corner in part), MARGIN)
        return Frame(low - band * 1j, high) if self._is_below(cluster) else Frame(low, high + band * 1j)

    def _is_below(self, cluster: DotCluster) -> bool:
        return cluster.attributes.get("labelloc", "t")[:1] == "b"


def _within(inner: DotCluster, outer: DotCluster) -> bool:
    return inner.path[: len(outer.path)] == outer.path and set(inner.members) <= set(outer.members)
