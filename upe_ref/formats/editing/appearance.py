"""The words and numbers that editors use for looks. What makes no sense is the default, as in the editors."""

import re
from collections.abc import Sequence
from html import unescape
from itertools import pairwise

from upe_ref.formats.diagram.coordinates import spot
from upe_ref.formats.editors.looks import Box
from upe_ref.formats.values import word
from upe_ref.geometry.shapes import Outline
from upe_ref.render.boxes import Block
from upe_ref.render.labels import text_size

PADDING = 4 + 4j
"""What yEd adds to the size of a text for that of its label."""

_OUTLINES = {
    "round|terminator|pill|shinyplate|bevel": Outline.ROUNDED,
    r"ellipse|oval|circle|start[12]|onpagereference|event|\.attribute": Outline.ELLIPSE,
    "diamond|decision|rhomb|gateway|relationship": Outline.DIAMOND,
    "hexagon|preparation": Outline.HEXAGON,
    "octagon": Outline.OCTAGON,
    "^triangle$": Outline.TRIANGLE,
    r"^parallelogram$|flowchart\.data$": Outline.PARALLELOGRAM,
    "^trapez(oid|e|ium)?$": Outline.TRAPEZOID,
}
_SIDES = {"north|top": -1j, "south|bottom": 1j, "west|left": -1, "east|right": 1}
_LETTERS = {"n": -1j, "t": -1j, "s": 1j, "b": 1j, "w": -1, "l": -1, "e": 1, "r": 1}
_BREAK = re.compile(r"<br\b[^<>]*>|</(?:p|h\d|li|tr|div)>", re.IGNORECASE)


def amount(value: object, default: float = 0) -> float:
    try:
        number = float(str(value))
    except ValueError:
        return default
    return number if abs(number) < 1e15 else default


def outline(name: object) -> Outline:
    return next((o for words, o in _OUTLINES.items() if re.search(words, word(name))), Outline.RECTANGLE)


def extent(box: Box | None, default: complex = 0) -> tuple[complex, complex]:
    """The centre on the screen, and the size."""
    return (spot(box.centre).conjugate(), spot(box.size)) if box else (0, default)


def label_size(text: str, font_size: float, bold: bool = False) -> complex:
    return text_size(text, font_size, bold) + PADDING


def unmarked(markup: str) -> str:
    """Roughly the text that HTML shows."""
    lines = (unescape(re.sub(r"<[^<>]*>", "", line)).split() for line in _BREAK.split(markup))
    return "\n".join(" ".join(words) for words in lines if words)


def anchored(block: Block, size: complex, position: str, outside: bool) -> complex:
    """The centre of a label at a side or corner, such as ``nw``, ``t`` or ``SouthEast``."""
    position = word(position)
    if len(position) <= 2:
        side = complex(sum(_LETTERS.get(letter, 0) for letter in position))
    else:
        side = complex(sum(step for words, step in _SIDES.items() if re.search(words, position)))
    reach = (block.size + (size if outside else -size)) / 2
    return block.centre + complex(side.real * reach.real, side.imag * reach.imag)


def along(line: Sequence[complex], share: float) -> complex:
    """The point after that share of the line's length."""
    left = min(max(share, 0), 1) * sum(abs(b - a) for a, b in pairwise(line))
    for start, stop in pairwise(line):
        if 0 <= left < abs(stop - start):
            return start + (stop - start) * left / abs(stop - start)
        left -= abs(stop - start)
    return line[-1]
