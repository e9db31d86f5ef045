"""The SVG elements of a picture. They use no ids and no style sheet, so several pictures can share a page."""

from collections.abc import Callable, Iterable
from enum import Enum
from itertools import pairwise

from upe_ref.render.labels import FONT_SIZE, Label, markup

RADIUS = 4.5
"""This is the radius of a vertex, in pixels like all sizes here. The roles vary it a little."""

FONT = 'font-family="Helvetica, Arial, sans-serif"'

BASELINE = 0.35
"""The baseline of text is this many ems below its middle."""

_ARROW_LENGTH, _ARROW_WIDTH = 9.0, 6.0
_ARROW_CLEARANCE = 4.5
"""An arrowhead whose middle is this near to that of another one is moved back along its edge."""

_ARROW_STEP, _ARROW_POSITIONS = _ARROW_LENGTH + 3, 6
"""An arrowhead moves back in steps of this length, and tries at most this many positions."""

_ARROWS_COMPARED = 30
"""Only this many earlier arrowheads are avoided, so a vertex of high degree takes linear time."""


class Role(Enum):
    """What a vertex or an edge is to the reader. Later roles are painted over earlier ones.

    A role has a colour for lines, a darker one for text, and a width for lines.
    """

    DRAWN = ("#8a8f98", "#50555e", 1.4)
    NEW = ("#0b6fc2", "#08589b", 2.0)
    HINT = ("#d55e00", "#a84a00", 1.5)
    MARKED = ("#d1112b", "#d1112b", 2.4)

    def __init__(self, colour: str, dark: str, width: float) -> None:
        self.colour, self.dark, self.width = colour, dark, width

    @property
    def stroke(self) -> str:
        dashes = ' stroke-dasharray="5 4"' if self is Role.HINT else ""
        return f'fill="none" stroke="{self.colour}" stroke-width="{self.width}"{dashes}'


Notation = Callable[[float], str]
"""A way of writing a coordinate: ``short`` or ``fixed``."""


def short(value: float) -> str:
    """Write a coordinate with at most one decimal, and with no sign on zero.

    >>> short(2.0), short(-0.01), fixed(2.0)
    ('2', '0', '2.0')
    """
    return f"{round(value, 1) + 0.0:g}"


def fixed(value: float) -> str:
    """Write a coordinate with exactly one decimal."""
    return f"{value:.1f}"


def attributes(position: complex, x: str = "x", y: str = "y", number: Notation = short) -> str:
    """Write the two coordinates as attributes with the given names.

    >>> attributes(3 + 4j, "width", "height", fixed)
    'width="3.0" height="4.0"'
    """
    return f'{x}="{number(position.real)}" {y}="{number(position.imag)}"'


def points(positions: Iterable[complex], separator: str = ",", number: Notation = short) -> str:
    """Write a list of positions, for a polyline, a path or a view box.

    >>> points([0, 1.5 + 2j])
    '0,0 1.5,2'
    """
    return " ".join(f"{number(p.real)}{separator}{number(p.imag)}" for p in positions)


def root(low: complex, size: complex, style: str, number: Notation = short) -> str:
    """Write the start tag of a document with these further attributes, and its white background."""
    extent, view = attributes(size, "width", "height", number), points((low, size), " ", number)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {extent} viewBox="{view}" {style}>\n'
        f'<rect {attributes(low, number=number)} {extent} fill="#fff"/>'
    )


def document(low: complex, high: complex, elements: list[str]) -> str:
    """Write a whole SVG document that shows the rectangle between the two corners."""
    style = f'role="img" {FONT} font-size="{FONT_SIZE}" stroke-linejoin="round"'
    return "\n".join([root(low, high - low, style), *elements, "</svg>\n"])


def edge(line: list[complex], arrow: list[complex], role: Role, title: str) -> str:
    head = f'<polygon points="{points(arrow)}" fill="{role.colour}"/>' if arrow else ""
    return (
        f'<g class="edge {role.name.lower()}"><title>{markup(title)}</title>'
        f'<polyline points="{points(line)}" {role.stroke}/>{head}</g>'
    )


def arrowhead(line: list[complex], taken: list[complex]) -> list[complex]:
    """Return a triangle on the last segment that is long enough for one, or an empty list.

    ``taken`` holds the middles of the other arrowheads at the same vertex. The triangle is moved back if they
    are in its way, and its own middle is appended.
    """
    segments = [(a, b) for a, b in pairwise(line) if abs(b - a) > RADIUS + _ARROW_LENGTH]
    if not segments:
        return []
    start, stop = segments[-1]
    ahead = (stop - start) / abs(stop - start)
    offsets = [RADIUS + step * _ARROW_STEP for step in range(_ARROW_POSITIONS)]
    middles = [stop - ahead * (back + _ARROW_LENGTH / 2) for back in offsets if back < abs(stop - start) / 2]
    middles = middles or [stop - ahead * (RADIUS + _ARROW_LENGTH / 2)]
    others = taken[-_ARROWS_COMPARED:]
    free = (middle for middle in middles if all(abs(middle - other) > _ARROW_CLEARANCE for other in others))
    taken.append(next(free, middles[0]))
    base, wing = taken[-1] - ahead * _ARROW_LENGTH / 2, ahead * 0.5j * _ARROW_WIDTH
    return [base + ahead * _ARROW_LENGTH, base + wing, base - wing]


def vertex(position: complex, role: Role, title: str) -> str:
    """Write a vertex. Drawn vertices are small and dark, new ones are larger, and hints are hollow."""
    if role is Role.HINT:
        paint = f'r="{RADIUS + 0.5}" fill="#fff" stroke="{role.colour}" stroke-width="1.6"'
    else:
        radius, fill = (RADIUS - 0.5, role.dark) if role is Role.DRAWN else (RADIUS + 1, role.colour)
        paint = f'r="{radius}" fill="{fill}"'
    return (
        f'<circle class="vertex {role.name.lower()}" {attributes(position, "cx", "cy")} {paint}>'
        f"<title>{markup(title)}</title></circle>"
    )


def ring(position: complex, radius: float) -> str:
    return f'<circle class="place" {attributes(position, "cx", "cy")} r="{radius}" {Role.MARKED.stroke}/>'


def frame(low: complex, high: complex) -> str:
    size = attributes(high - low, "width", "height")
    return f'<rect {attributes(low)} {size} fill="none" stroke="{Role.DRAWN.dark}" stroke-width="0.6"/>'


def label(placed: Label, role: Role) -> str:
    """Write a label over a white outline of itself, which keeps it legible where it must cover a line."""
    weight = "" if role is Role.DRAWN else ' font-weight="bold"'
    start = f'<text {attributes(placed.centre + BASELINE * 1j * FONT_SIZE)} text-anchor="middle"{weight}'
    text = markup(placed.text)
    return (
        f'{start} fill="#fff" stroke="#fff" stroke-width="3" aria-hidden="true">{text}</text>'
        f'{start} fill="{role.dark}">{text}</text>'
    )


def note(position: complex, text: str, role: Role) -> str:
    return (
        f'<text class="note" {attributes(position)} font-size="11" fill="{role.dark}">{markup(text)}</text>'
    )
