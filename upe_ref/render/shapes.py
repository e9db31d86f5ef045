"""The SVG elements of a picture. They use no ids and no style sheet, so pictures can share a page."""

from enum import Enum
from itertools import pairwise

from upe_ref.render.labels import FONT_SIZE, Label, markup

RADIUS = 4.5
_ARROW_LENGTH, _ARROW_WIDTH = 9.0, 6.0


class Role(Enum):
    """What a vertex or an edge is to the reader. Later roles are painted over earlier ones."""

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


def number(value: float) -> str:
    return f"{round(value, 1) + 0.0:g}"


def _at(place: complex, x: str = "x", y: str = "y") -> str:
    return f'{x}="{number(place.real)}" {y}="{number(place.imag)}"'


def _points(places: list[complex]) -> str:
    return " ".join(f"{number(place.real)},{number(place.imag)}" for place in places)


def edge(line: list[complex], arrow: list[complex], role: Role, title: str) -> str:
    head = f'<polygon points="{_points(arrow)}" fill="{role.colour}"/>' if arrow else ""
    return (
        f'<g class="edge {role.name.lower()}"><title>{markup(title)}</title>'
        f'<polyline points="{_points(line)}" {role.stroke}/>{head}</g>'
    )


def arrowhead(line: list[complex], taken: list[complex]) -> list[complex]:
    """A triangle at the end of the line, set back if others at that vertex are in the way.

    ``taken`` holds the middles of those others and gains this one.
    """
    segments = [(a, b) for a, b in pairwise(line) if abs(b - a) > RADIUS + _ARROW_LENGTH]
    if not segments:
        return []
    start, stop = segments[-1]
    ahead = (stop - start) / abs(stop - start)
    setbacks = [RADIUS + step * (_ARROW_LENGTH + 3) for step in range(6)]
    middles = [stop - ahead * (back + _ARROW_LENGTH / 2) for back in setbacks if back < abs(stop - start) / 2]
    middles = middles or [stop - ahead * (RADIUS + _ARROW_LENGTH / 2)]
    free = (middle for middle in middles if all(abs(middle - other) > 4.5 for other in taken[-30:]))
    taken.append(next(free, middles[0]))
    base, wing = taken[-1] - ahead * _ARROW_LENGTH / 2, ahead * 0.5j * _ARROW_WIDTH
    return [base + ahead * _ARROW_LENGTH, base + wing, base - wing]


def vertex(place: complex, role: Role, title: str) -> str:
    """Drawn vertices are small and dark, new ones larger, and tentative ones hollow."""
    if role is Role.HINT:
        paint = f'r="{RADIUS + 0.5}" fill="#fff" stroke="{role.colour}" stroke-width="1.6"'
    else:
        radius, fill = (RADIUS - 0.5, role.dark) if role is Role.DRAWN else (RADIUS + 1, role.colour)
        paint = f'r="{radius}" fill="{fill}"'
    return (
        f'<circle class="vertex {role.name.lower()}" {_at(place, "cx", "cy")} {paint}>'
        f"<title>{markup(title)}</title></circle>"
    )


def ring(place: complex, radius: float) -> str:
    return f'<circle class="place" {_at(place, "cx", "cy")} r="{radius}" {Role.MARKED.stroke}/>'


def frame(low: complex, high: complex) -> str:
    size = _at(high - low, "width", "height")
    return f'<rect {_at(low)} {size} fill="none" stroke="{Role.DRAWN.dark}" stroke-width="0.6"/>'


def label(placed: Label, role: Role) -> str:
    """The text over a white outline of itself, which keeps it legible where it must cover a line."""
    weight = "" if role is Role.DRAWN else ' font-weight="bold"'
    start = f'<text {_at(placed.centre + 0.35j * FONT_SIZE)} text-anchor="middle"{weight}'
    text = markup(placed.text)
    return (
        f'{start} fill="#fff" stroke="#fff" stroke-width="3" aria-hidden="true">{text}</text>'
        f'{start} fill="{role.dark}">{text}</text>'
    )


def note(place: complex, text: str, role: Role) -> str:
    return f'<text class="note" {_at(place)} font-size="11" fill="{role.dark}">{markup(text)}</text>'


def document(low: complex, high: complex, elements: list[str]) -> str:
    size = _at(high - low, "width", "height")
    view = " ".join(map(number, (low.real, low.imag, (high - low).real, (high - low).imag)))
    start = (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="{view}" role="img" '
        f'font-family="Helvetica, Arial, sans-serif" font-size="{FONT_SIZE}" stroke-linejoin="round">'
    )
    return "\n".join([start, f'<rect {_at(low)} {size} fill="#fff"/>', *elements, "</svg>\n"])
