"""The sizes of vertices in generic attributes, as plain GraphML, GML and node-link JSON may have them."""

from collections.abc import Sequence
from statistics import median

from upe_ref.diagram.attributes import Values
from upe_ref.diagram.model import Diagram

_SIZE_RANGE = 1 / 50, 2
"""Generic sizes are believed if they are in this range, as multiples of the typical edge."""
_ARROW = 10
"""An arrowhead of yEd is about this long, which is too long only for very small boxes."""


def amount(value: object, default: float = 0) -> float:
    """Return a value as a number, or the default if it makes no sense as a length."""
    try:
        number = float(str(value))
    except ValueError:
        return default
    return number if abs(number) < 1e15 else default


def generic_size(values: Values, radius: float = 0) -> complex:
    """Return ``width`` and ``height``, or ``w`` and ``h``, or else 0. A radius stands in for either.

    >>> generic_size({"Width": "80", "h": 30}), generic_size({"width": 80})
    ((80+30j), 0)
    """
    given = {str(key).lower(): value for key, value in values.items()}
    width, height = (amount(given.get(key, given.get(key[0])), 2 * radius) for key in ("width", "height"))
    return complex(width, height) if min(width, height) > 0 else 0


def in_proportion(diagram: Diagram, sizes: Sequence[complex]) -> bool:
    """Tell whether the sizes of old vertices can be in the same units as their positions."""
    vertices = diagram.vertices
    lengths = [abs(vertices[edge.tail].centre - vertices[edge.head].centre) for edge in diagram.old_edges()]
    sides = [max(size.real, size.imag) for size in sizes]
    least, most = (median(lengths or [0]) * factor for factor in _SIZE_RANGE)
    return bool(sides) and least < median(sides) and max(sides) < most


def arrow_for(short_sides: Sequence[float]) -> float:
    """Return the length of an arrowhead among boxes with these shorter sides."""
    return min(_ARROW, median(short_sides) / 2)
