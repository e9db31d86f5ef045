"""Every error that the package raises on purpose."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from upe_ref.model.drawing import Drawing
    from upe_ref.model.numbers import Point


class UpeError(Exception):
    """The root of our errors."""


class InputError(UpeError):
    """A file, an instance or an option cannot be used. The message names the cause."""


class DrawingError(InputError):
    """The drawn part is not upward planar. ``edges`` index into ``drawing.edges``; ``place`` is the fault."""

    def __init__(self, message: str, drawing: Drawing, edges: tuple[int, ...], place: Point) -> None:
        super().__init__(message)
        self.drawing, self.edges, self.place = drawing, edges, place

    def __reduce__(self) -> tuple[type[DrawingError], tuple[object, ...]]:
        return DrawingError, (str(self), self.drawing, self.edges, self.place)


class LimitError(UpeError):
    """A limit on time or work was reached. This says nothing about the verdict."""


def shown(value: object) -> str:
    """A user's value as it may appear in a one-line message: quoted, escaped and short."""
    if isinstance(value, dict | list | tuple):
        return "an object" if isinstance(value, dict) else f"a list of {len(value)}"
    if isinstance(value, int) and value.bit_length() > 200:
        return "a very long number"
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."
