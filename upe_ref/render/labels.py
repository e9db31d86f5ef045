"""The text of a picture: how large it is, and on which side of its vertex a label goes.

Labels are placed greedily. What has been painted is recorded on a coarse grid, as *ink*. Each label in turn
takes the position around its vertex that covers the least ink, and then becomes ink itself.
"""

from collections import Counter
from collections.abc import Iterator
from html import escape
from itertools import pairwise, product
from typing import NamedTuple
from unicodedata import combining, east_asian_width

FONT_SIZE = 13
LINE_HEIGHT = 1.2
"""This is the distance between lines of text, in ems."""

_LETTER_HEIGHT = 0.85
"""This is the height of a label of one line, in ems."""

_BOLD_WIDTH = 1.1
"""Bold text is about this many times as wide as plain text."""

_WIDE, _CAPITAL, _USUAL, _NARROW = 1.0, 0.72, 0.58, 0.34
"""These are the widths of letters in ems. They are estimates, since the viewer chooses the font."""

_LONGEST_LABEL, _KEPT_END = 20, 6
"""A longer name is cut short in the middle. Its last letters are kept, since names often differ there."""

_CELL = 4
"""This is the side of a cell of ink, in pixels. Smaller cells would be more exact, and slower."""

_BOX_INK = 3
"""Covering a vertex or a label is this many times as bad as covering a line."""

_SIDES = [1, -1, 1 - 1j, -1 - 1j, 1 + 1j, -1 + 1j, -1j, 1j]
_SIDES += [x + y * 1j for x, y in product((1, -1), (-0.5, 0.5))]
_SIDES += [x + y * 1j for x, y in product((0.5, -0.5), (-1, 1))]
"""A label may go towards these points of the square around its vertex. Earlier ones are preferred."""


def markup(text: str) -> str:
    r"""Return the text as XML content. A character that cannot be printed is spelt out as Python would.

    >>> print(markup("a<b\0"))
    a&lt;b\x00
    """
    return escape(_printable(text))


def text_size(text: str, font_size: float, bold: bool = False) -> complex:
    r"""Estimate the width and the height of some lines of text.

    >>> text_size("mm\nm", 10)
    (20+24j)
    """
    lines = text.splitlines() or [""]
    width = max(sum(map(_width, line)) for line in lines) * (_BOLD_WIDTH if bold else 1)
    return complex(width, LINE_HEIGHT * len(lines)) * font_size


class Label(NamedTuple):
    text: str
    centre: complex
    half_size: complex


class Ink:
    """A record of how much has been painted in each cell of a grid."""

    def __init__(self) -> None:
        self._amount: Counter[tuple[int, int]] = Counter()

    def add_line(self, line: list[complex]) -> None:
        self._amount.update(map(_cell, _steps(line)))

    def along(self, line: list[complex], spared: float) -> int:
        """Return the ink that a line would cover, except within some distance of its two ends."""
        steps = (step for step in _steps(line) if min(abs(step - line[0]), abs(step - line[-1])) > spared)
        return sum(self._amount.get(_cell(step), 0) for step in steps)

    def add_box(self, centre: complex, half_size: complex) -> None:
        self._amount.update(dict.fromkeys(_cells(centre, half_size), _BOX_INK))

    def add_label(self, name: str, vertex: complex, gap: float) -> Label:
        """Place the name at this distance from the vertex, on the side where it covers the least ink."""
        text = _printable(name)
        if len(text) > _LONGEST_LABEL:
            text = f"{text[: _LONGEST_LABEL - _KEPT_END - 1]}\N{HORIZONTAL ELLIPSIS}{text[-_KEPT_END:]}"
        half = complex(sum(map(_width, text)), _LETTER_HEIGHT) * FONT_SIZE / 2
        return Label(text, self.add_beside(vertex, half, gap), half)

    def add_beside(self, vertex: complex, half: complex, gap: float) -> complex:
        """Do as ``add_label`` does for a box of this half size, and return the centre of the box."""

        def covered(centre: complex) -> int:
            return sum(self._amount.get(cell, 0) for cell in _cells(centre, half))

        centres = (
            vertex + side / abs(side) * gap + complex(side.real * half.real, side.imag * half.imag)
            for side in _SIDES
        )
        centre = min(centres, key=covered)
        self.add_box(centre, half)
        return centre


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def _width(letter: str) -> float:
    if combining(letter):
        return 0.0
    if east_asian_width(letter) in "WF" or letter in "mwMW@%\N{HORIZONTAL ELLIPSIS}":
        return _WIDE
    return _CAPITAL if letter.isupper() else _NARROW if letter in "fijlrt.,:;' " else _USUAL


def _steps(line: list[complex]) -> Iterator[complex]:
    for start, stop in pairwise(line):
        count = int(abs(stop - start) / _CELL) + 1
        yield from (start + (stop - start) * i / count for i in range(count))


def _cell(position: complex) -> tuple[int, int]:
    return int(position.real // _CELL), int(position.imag // _CELL)


def _cells(centre: complex, half_size: complex) -> Iterator[tuple[int, int]]:
    (left, top), (right, bottom) = _cell(centre - half_size), _cell(centre + half_size)
    return product(range(left, right + 1), range(top, bottom + 1))
