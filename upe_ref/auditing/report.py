"""What an audit finds."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from upe_ref.formats.rounding import decimal
from upe_ref.model.drawing import Drawing, Json
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point, number_to_json


class Kind(StrEnum):
    MISSING_VERTEX = "missing-vertex"
    EXTRA_VERTEX = "extra-vertex"
    MISSING_EDGE = "missing-edge"
    EXTRA_EDGE = "extra-edge"
    REVERSED_EDGE = "reversed-edge"
    MOVED_VERTEX = "moved-vertex"
    CHANGED_ROUTE = "changed-route"
    NOT_RISING = "not-rising"
    CROSSING = "crossing"
    TOUCHING = "touching"
    OVERLAP = "overlap"


class Fault(NamedTuple):
    """The first four fields are public. The others are for the picture, and in our frame."""

    kind: Kind
    message: str
    vertices: tuple[str, ...] = ()
    edges: tuple[tuple[str, str], ...] = ()
    numbers: tuple[int, ...] = ()
    """Of the edges at fault, in the drawing as it was judged."""
    places: tuple[Point, ...] = ()
    expected: tuple[Point, ...] = ()
    """A line that the instance asks for."""


@dataclass(frozen=True)
class Audit:
    """The outcome of ``audit``. It is true only if the checker has accepted its ``certificate``."""

    certificate: Json | None
    faults: tuple[Fault, ...]
    more: bool
    """Whether there are faults beyond those listed."""
    notes: tuple[str, ...]
    direction: str
    transform: Json | None
    """The scale and the shift of the drawing as a whole, if it has any."""
    instance: Instance
    drawing: Drawing
    """As it was judged: flattened, and in the instance's frame."""
    points: tuple[tuple[Point, ...], ...]
    """The places of each fault, in the coordinates of the drawing's file."""
    enough: str | None = None
    """A tolerance with which a rejected drawing is verified, if it is a near miss."""

    @property
    def verified(self) -> bool:
        return self.certificate is not None

    def __bool__(self) -> bool:
        return self.verified

    def to_json(self) -> Json:
        faults = [
            {
                "kind": fault.kind.value,
                "message": fault.message,
                "vertices": list(fault.vertices),
                "edges": [list(edge) for edge in fault.edges],
                "points": [point.to_json() for point in points],
            }
            for fault, points in zip(self.faults, self.points, strict=True)
        ]
        return {
            "result": "VERIFIED" if self.verified else "REJECTED",
            "faults": faults,
            "more": self.more,
            "enough": self.enough,
            "transform": self.transform,
            "direction": self.direction,
            "notes": list(self.notes),
        }

    def svg(self) -> str:
        """The drawing with its faults in red, and what the instance has in their stead dashed."""
        from upe_ref.render.svg import Picture

        return Picture(
            self.drawing,
            self.instance,
            direction=self.direction,
            hints=(),
            marked_edges={number for fault in self.faults for number in fault.numbers},
            marked_places=list(dict.fromkeys(place for fault in self.faults for place in fault.places)),
            expected=[fault.expected for fault in self.faults if fault.expected],
        ).svg()


def exact_number(value: int, over: int) -> str:
    """A decimal if there is one, and otherwise p/q.

    >>> exact_number(10, 4), exact_number(20, 6)
    ('2.5', '10/3')
    """
    is_decimal = value * pow(10, over.bit_length(), over) % over == 0
    return decimal(value, over) if is_decimal else str(number_to_json(value, over))


def exact(point: Point) -> str:
    return f"({exact_number(point.x, point.w)}, {exact_number(point.y, point.w)})"


def brief(point: Point) -> str:
    """For a point that we worked out: exact if that is short."""
    text = exact(point)
    return text if len(text) <= (20 if "/" in text else 50) else f"about {point}"
