"""A polyline drawing: the ``drawn`` part of an instance, or the ``drawing`` of a certificate."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point

Json = dict[str, Any]
CERTIFICATE_FORMAT = "upe-certificate/1"


class Edge(NamedTuple):
    """A directed edge between two named vertices, with its bends in order from the tail to the head."""

    tail: str
    head: str
    bends: tuple[Point, ...] = ()

    def to_json(self) -> Json:
        data: Json = {"from": self.tail, "to": self.head}
        if self.bends:
            data["bends"] = [bend.to_json() for bend in self.bends]
        return data

    def __str__(self) -> str:
        return f"{shown(self.tail)} -> {shown(self.head)}"


@dataclass(frozen=True)
class Drawing:
    """A point for each vertex and a polyline for each edge.

    ``Skeleton`` tests whether it is upward planar.
    """

    vertices: Mapping[str, Point]
    edges: tuple[Edge, ...]

    def polyline(self, edge: Edge) -> tuple[Point, ...]:
        return (self.vertices[edge.tail], *edge.bends, self.vertices[edge.head])

    def to_json(self) -> Json:
        return {
            "vertices": {name: point.to_json() for name, point in self.vertices.items()},
            "edges": [edge.to_json() for edge in self.edges],
        }


class DrawingError(InputError):
    """A drawing is not upward planar.

    ``edges`` are the indices in ``drawing.edges`` of the edges at fault, and ``place`` is where the fault is.
    """

    def __init__(self, message: str, drawing: Drawing, edges: tuple[int, ...], place: Point) -> None:
        super().__init__(message)
        self.drawing, self.edges, self.place = drawing, edges, place

    def __reduce__(self) -> tuple[type["DrawingError"], tuple[object, ...]]:
        # Pickling would otherwise pass only the message to the constructor.
        return DrawingError, (str(self), self.drawing, self.edges, self.place)
