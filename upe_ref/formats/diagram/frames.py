"""The user's frame and ours. In ours y grows along every edge; each map is exact and keeps distances."""

from upe_ref.model.drawing import Drawing, DrawingError
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point

DIRECTIONS = ("up", "down", "right", "left")


class FramedDrawingError(DrawingError):
    """A DrawingError that knows the ``direction`` to show its drawing in."""

    def __init__(
        self, message: str, drawing: Drawing, edges: tuple[int, ...], place: Point, direction: str
    ) -> None:
        super().__init__(message, drawing, edges, place)
        self.direction = direction

    def __reduce__(self) -> tuple[type[DrawingError], tuple[object, ...]]:
        return FramedDrawingError, (str(self), self.drawing, self.edges, self.place, self.direction)


def check_direction(direction: str) -> str:
    if direction not in DIRECTIONS:
        raise InputError(f"the direction is up, down, left or right, not {shown(direction)}")
    return direction


def upward(point: Point, direction: str) -> Point:
    """A point of the page in our frame."""
    x, y, w = point
    across, along = (x, y) if direction in ("up", "down") else (y, x)
    return Point(across, along if direction in ("up", "right") else -along, w)


def on_page(point: Point, direction: str) -> Point:
    """The inverse of ``upward``."""
    across, along, w = point
    along = along if direction in ("up", "right") else -along
    return Point(across, along, w) if direction in ("up", "down") else Point(along, across, w)


def upward_spot(spot: complex, direction: str) -> complex:
    across, along = (spot.real, spot.imag) if direction in ("up", "down") else (spot.imag, spot.real)
    return complex(across, along if direction in ("up", "right") else -along)


def mirrored(point: Point) -> Point:
    """Between the page and a file whose y grows to the bottom."""
    return Point(point.x, -point.y, point.w)


def rises(low: Point, high: Point) -> bool:
    return low.y * high.w < high.y * low.w
