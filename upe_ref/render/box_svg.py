"""The SVG picture of a drawing with boxes. New parts keep their own look, and have a halo."""

import re

from upe_ref.geometry.shapes import Outline
from upe_ref.render.boxes import Block, Board, Caption, Connector, Pen
from upe_ref.render.elements import Role, document
from upe_ref.render.labels import LINE_HEIGHT, markup

_MARGIN, _ARROW, _CORNER = 16 + 16j, 10, 6
_COLOUR = re.compile(r"(#[0-9a-f]{6})([0-9a-f]{2})?|#[0-9a-f]{3}|[a-z]{3,24}")
_HALO = f'class="halo" fill="none" stroke="{Role.NEW.colour}" stroke-opacity="0.45" stroke-width="7"'
_WHITE, _NIGHT = ("white", "#fff", "#ffffff", "#ffffffff"), "#1e1e1e"


def board_svg(board: Board) -> str:
    zoom, connectors = board.zoom, board.connectors
    frames = sorted(board.frames, key=lambda frame: -abs(frame.size))
    captions = [caption for connector in connectors for caption in connector.captions]
    blocks = [*frames, *board.blocks]
    boxes: list[Block | Caption] = [*blocks, *captions, *(c for block in blocks for c in block.captions)]
    places = [zoom * (box.centre + side * box.size / 2) for box in boxes for side in (-1, 1)]
    places += [zoom * place for connector in connectors for place in connector.line]
    xs, ys = [place.real for place in places or [0j]], [place.imag for place in places or [0j]]
    low, high = complex(min(xs), min(ys)) - _MARGIN, complex(max(xs), max(ys)) + _MARGIN
    painter, elements = _Painter(zoom, low), []
    if 2 * sum(connector.pen.colour.lower() in _WHITE for connector in connectors) > len(connectors):
        elements.append(f'<rect width="100%" height="100%" fill="{_NIGHT}"/>')
    elements += [painter.block(frame, "group") for frame in frames]
    elements += [painter.block(block, "vertex") for block in board.blocks]
    elements += map(painter.connector, connectors)
    elements += map(painter.caption, captions)
    return document(0, high - low, elements)


class _Painter:
    def __init__(self, zoom: float, origin: complex) -> None:
        self._zoom, self._origin = zoom, origin

    def block(self, block: Block, kind: str) -> str:
        if block.outline is Outline.ROUNDED:
            shape = f'<rect {self._rectangle(block)} rx="{_CORNER}"'
        else:
            shape = f'<polygon points="{_points(list(map(self._at, block.corners())))}"'
        parts = [f"{shape} {_paint('fill', block.fill, 'none')} {_stroke(block.pen)}/>"]
        return _group(kind, block, shape, [*parts, *map(self.caption, block.captions)])

    def connector(self, connector: Connector) -> str:
        line, heads = list(map(self._at, connector.line)), []
        for wanted, way in zip(connector.arrows, (line, line[::-1]), strict=True):
            before = next((place for place in way if abs(place - way[0]) > _ARROW / 2), None)
            if wanted and before is not None:
                back = (before - way[0]) / abs(before - way[0]) * (_ARROW + connector.pen.width - 1)
                corners = _points([way[0], way[0] + back * (1 + 0.36j), way[0] + back * (1 - 0.36j)])
                heads.append(f'<polygon points="{corners}" {_paint("fill", connector.pen.colour)}/>')
        shape = f'<polyline points="{_points(line)}"'
        return _group("edge", connector, shape, [f'{shape} fill="none" {_stroke(connector.pen)}/>', *heads])

    def caption(self, caption: Caption) -> str:
        parts, lines, centre = [], caption.text.splitlines(), self._at(caption.centre)
        if caption.fill != "none":
            parts.append(f"<rect {self._rectangle(caption)} {_paint('fill', caption.fill, 'none')}/>")
        font = f'font-size="{caption.font_size:g}"' + ' font-weight="bold"' * caption.bold
        for row, text in enumerate(lines):
            y = centre.imag + caption.font_size * (LINE_HEIGHT * (row - (len(lines) - 1) / 2) + 0.35)
            where = f'x="{centre.real:.1f}" y="{y:.1f}" text-anchor="middle"'
            parts.append(f"<text {where} {font} {_paint('fill', caption.colour)}>{markup(text)}</text>")
        return "".join(parts)

    def _at(self, place: complex) -> complex:
        return self._zoom * place - self._origin

    def _rectangle(self, box: Block | Caption) -> str:
        low, size = self._at(box.centre - box.size / 2), self._zoom * box.size
        return f'x="{low.real:.1f}" y="{low.imag:.1f}" width="{size.real:.1f}" height="{size.imag:.1f}"'


def _group(kind: str, item: Block | Connector, shape: str, parts: list[str]) -> str:
    age, halo = ("new", f"{shape} {_HALO}/>") if item.new else ("drawn", "")
    return f'<g class="{kind} {age}"><title>{markup(item.name)}</title>{halo}{"".join(parts)}</g>'


def _points(places: list[complex]) -> str:
    return " ".join(f"{place.real:.1f},{place.imag:.1f}" for place in places)


def _stroke(pen: Pen) -> str:
    dashes = ' stroke-dasharray="6 4"' * pen.dashed
    return f'{_paint("stroke", pen.colour)} stroke-width="{pen.width:g}"{dashes}'


def _paint(what: str, colour: str, default: str = "#000") -> str:
    """The colour comes from a file, so nothing but a colour is let through."""
    found = _COLOUR.fullmatch(colour.strip().lower())
    if found and found[2]:
        return f'{what}="{found[1]}" {what}-opacity="{int(found[2], 16) / 255:.2f}"'
    return f'{what}="{found[0] if found else default}"'
