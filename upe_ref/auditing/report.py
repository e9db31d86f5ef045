"""The result of an audit: its faults, and how the result and the numbers in it are written."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from upe_ref.geometry.rounding import decimal
from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, Json
from upe_ref.model.numbers import Point, number_to_json

_LONGEST_FRACTIONS, _LONGEST_DECIMALS = 20, 50
"""A computed point whose text is longer than this is rounded. Fractions are harder to read than decimals."""


class FaultKind(StrEnum):
    """The ways in which a drawing can fail. The values appear in the JSON output."""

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
    """One reason why a drawing is not an upward planar extension.

    The first four fields are public. The others serve the picture, and their points are in our frame.
    """

    kind: FaultKind
    message: str
    vertices: tuple[str, ...] = ()
    edges: tuple[tuple[str, str], ...] = ()
    numbers: tuple[int, ...] = ()
    """These are the indices of the faulty edges in the drawing as it was judged."""
    places: tuple[Point, ...] = ()
    expected: tuple[Point, ...] = ()
    """This is a polyline that the instance asks for."""


@dataclass(frozen=True)
class Audit:
    """The outcome of ``audit``. It is true only if the checker has accepted its ``certificate``."""

    certificate: Json | None
    faults: tuple[Fault, ...]
    more: bool
    """This tells whether there are faults beyond those listed."""
    notes: tuple[str, ...]
    direction: str
    transform: Json | None
    """This gives the scale and the shift of the drawing as a whole, if it has any."""
    instance: Instance
    drawing: Drawing
    """This is the drawing as it was judged: flattened, and in the instance's frame."""
    points: tuple[tuple[Point, ...], ...]
    """These are the points of each fault, in the coordinates of the drawing's file."""
    enough: str | None = None
    """If the drawing is rejected but is a near miss, this is a tolerance with which it is verified."""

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
        """Return a picture of the drawing with its faults in red, and what the instance asks for dashed."""
        from upe_ref.render.picture import Picture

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
    """Write a ratio as a decimal if it has a finite one, and otherwise as p/q.

    >>> exact_number(10, 4), exact_number(20, 6)
    ('2.5', '10/3')
    """
    # The decimal is finite if a power of ten clears the denominator. This exponent is large enough.
    is_decimal = value * pow(10, over.bit_length(), over) % over == 0
    return decimal(value, over) if is_decimal else str(number_to_json(value, over))


def full_point(point: Point) -> str:
    return f"({exact_number(point.x, point.w)}, {exact_number(point.y, point.w)})"


def brief_point(point: Point) -> str:
    """Write a point that we computed: exactly if that is short, and otherwise rounded."""
    text = full_point(point)
    return (
        text if len(text) <= (_LONGEST_FRACTIONS if "/" in text else _LONGEST_DECIMALS) else f"about {point}"
    )
