"""Labels: what text is shown, and on which side of its vertex.

The ink of the picture is recorded on a coarse grid. Each label in turn takes the position around its
vertex that covers the least of it, and becomes ink itself.
"""

from collections import Counter
from collections.abc import Iterator
from html import escape
from itertools import pairwise, product
from typing import NamedTuple
from unicodedata import combining, east_asian_width

FONT_SIZE = 13
LONGEST_LABEL = 20
LINE = 1.2
"""The height of a line, in ems."""

_CELL = 4
_SIDES = [1, -1, 1 - 1j, -1 - 1j, 1 + 1j, -1 + 1j, -1j, 1j]
_SIDES += [x + y * 1j for x, y in product((1, -1), (-0.5, 0.5))]
_SIDES += [x + y * 1j for x, y in product((0.5, -0.5), (-1, 1))]
"""Where a label may go, best first, as a point on the square around the vertex."""


def markup(text: str) -> str:
    """The text as XML content. What cannot be printed is spelt out as Python would."""
    return escape(_printable(text))


def text_size(text: str, font_size: float, bold: bool = False) -> complex:
    """An estimate of the width and the height of some lines of text."""
    lines = text.splitlines() or [""]
    width = max(sum(map(_width, line)) for line in lines) * (1.1 if bold else 1)
    return complex(width, LINE * len(lines)) * font_size


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


class Label(NamedTuple):
    text: str
    centre: complex
    reach: complex
    """From the centre to the bottom right corner."""


class Ink:
    """How much is drawn in each cell of the grid."""

    def __init__(self) -> None:
        self._weight: Counter[tuple[int, int]] = Counter()

    def add_line(self, line: list[complex]) -> None:
        for start, stop in pairwise(line):
            count = int(abs(stop - start) / _CELL) + 1
            self._weight.update(_cell(start + (stop - start) * i / count) for i in range(count))

    def add_box(self, centre: complex, reach: complex) -> None:
        self._weight.update(dict.fromkeys(_cells(centre, reach), 3))

    def place(self, name: str, vertex: complex, gap: float) -> Label:
        text = _printable(name)
        if len(text) > LONGEST_LABEL:  # names often differ only at the end
            text = f"{text[: LONGEST_LABEL - 7]}\N{HORIZONTAL ELLIPSIS}{text[-6:]}"
        reach = complex(sum(map(_width, text)), 0.85) * FONT_SIZE / 2

        def covered(centre: complex) -> int:
            return sum(self._weight.get(cell, 0) for cell in _cells(centre, reach))

        centres = (
            vertex + side / abs(side) * gap + complex(side.real * reach.real, side.imag * reach.imag)
            for side in _SIDES
        )
        centre = min(centres, key=covered)
        self.add_box(centre, reach)
        return Label(text, centre, reach)


def _width(letter: str) -> float:
    """An estimate in ems, since the font is the viewer's."""
    if combining(letter):
        return 0.0
    if east_asian_width(letter) in "WF" or letter in "mwMW@%\N{HORIZONTAL ELLIPSIS}":
        return 1.0
    return 0.72 if letter.isupper() else 0.34 if letter in "fijlrt.,:;' " else 0.58


def _cell(place: complex) -> tuple[int, int]:
    return int(place.real // _CELL), int(place.imag // _CELL)


def _cells(centre: complex, reach: complex) -> Iterator[tuple[int, int]]:
    (left, top), (right, bottom) = _cell(centre - reach), _cell(centre + reach)
    return product(range(left, right + 1), range(top, bottom + 1))
