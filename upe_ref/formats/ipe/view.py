"""From an Ipe document to the objects that one view of one page shows, in page coordinates.

A page has *layers*, and each *view* shows some of them. A view may also move a layer by a matrix, and swap
one symbolic name, such as a colour, for another. Objects are painted in the order of the file.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple
from xml.etree.ElementTree import Element

from upe_ref.diagram.limits import check_size
from upe_ref.formats.ipe.paths import Matrix, Piece, Subpath, at, numbers, parse_path
from upe_ref.formats.ipe.records import Record
from upe_ref.geometry.rounding import to_complex
from upe_ref.geometry.shapes import Rectangle
from upe_ref.model.errors import InputError, blaming, shown
from upe_ref.model.notes import Notes, Verbatim, counted, warning
from upe_ref.model.numbers import Point

MISSING_LAYER = "missing"

_STANDARD = {
    "symbolsize": {"normal": "3", "large": "5", "small": "2", "tiny": "1.1"},
    "pen": {"normal": "0.4", "heavier": "0.8", "fat": "1.2", "ultrafat": "2"},
    "color": {"black": "0", "white": "1", "normal": "0"},
    "opacity": {"normal": "1", "opaque": "1"},
}
"""These are the values of Ipe's usual style sheets, for a file that does not define a name itself."""
_MARK_RADIUS = 0.6
"""This is the radius of each of Ipe's usual marks, at size 1."""
_FAINTEST = 0.02
"""A colour that differs from the white page by less than this, on a scale from 0 to 1, cannot be seen."""
_FONT_SIZE, _LETTER = 10, 0.5 + 0.7j
"""A text that Ipe has not measured is taken to have this size, and letters of this many ems."""
_HORIZONTAL, _VERTICAL = {"center": 0.5, "right": 1}, {"center": 0.5, "top": 1}


class Area(NamedTuple):
    """A filled or clipping shape, as closed polylines with the rule that says what is inside them."""

    outlines: list[list[complex]]
    by_winding: bool = False


@dataclass(frozen=True, eq=False)
class Painted:
    """What all objects have. Two objects are equal only if they are the same one."""

    order: int
    """Objects with a higher number are painted later."""
    missing: bool
    clips: tuple[Area, ...]
    """Only what is inside all of these is painted."""
    record: Record | None


@dataclass(frozen=True, eq=False)
class Mark(Painted):
    place: Point
    centre: complex
    radius: float

    def __str__(self) -> str:
        return at(self.centre)


class Arrow(NamedTuple):
    """An arrowhead on a stroke. Its position is the number of a piece plus the parameter on that piece."""

    position: float
    forward: bool
    midway: bool = False


@dataclass(frozen=True, eq=False)
class Stroke(Painted):
    """One subpath that is drawn as a line."""

    pieces: list[Piece]
    closed: bool
    width: float
    dashed: bool
    arrows: tuple[Arrow, ...]

    @property
    def ends(self) -> tuple[complex, complex]:
        return to_complex(self.pieces[0].start), to_complex(self.pieces[-1].end)

    def reversed(self) -> "Stroke":
        arrows = (Arrow(len(self.pieces) - a.position, not a.forward, a.midway) for a in self.arrows)
        return replace(self, pieces=[piece.reversed() for piece in self.pieces[::-1]], arrows=tuple(arrows))

    def __str__(self) -> str:
        return f"through {at(self.ends[0])}" if self.closed else "from {} to {}".format(*map(at, self.ends))


@dataclass(frozen=True, eq=False)
class Text(Painted):
    latex: str
    anchor: complex
    box: Rectangle


@dataclass(frozen=True, eq=False)
class Cover(Painted):
    """An opaque fill or an image, which hides what was painted before it."""

    area: Area


class Shape(NamedTuple):
    """A closed subpath, or a symbol that is no mark. Its author may have meant it as a vertex."""

    box: Rectangle
    filled: bool


@dataclass
class View:
    """All that one view shows."""

    marks: list[Mark] = field(default_factory=list)
    strokes: list[Stroke] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    covers: list[Cover] = field(default_factory=list)
    shapes: list[Shape] = field(default_factory=list)
    others: list[str] = field(default_factory=list)
    """This has the kind of each object that is known to be no part of the graph."""
    record: Record | None = None


def read_view(root: Element, page: int | None, view: int | None, notes: Notes) -> View:
    """Return what a view shows. Pages and views count from 1, and None stands for the first."""
    version = root.get("version", "")
    if version.isdecimal() and len(version) == 5 and version < "70000":
        raise InputError("it is a file of Ipe 6 or older; convert it with Ipe's program ipe6upgrade")
    sheet = _chosen(root.findall("page"), page, "the file", "page", notes)
    layers = [layer.get("name", "") for layer in sheet.findall("layer")] or ["alpha"]
    views = sheet.findall("view") or [Element("view")]
    seen = _chosen(views, view, "the page", "view", notes)
    painter = _Painter(root, sheet, seen, notes)
    moves = {move.get("layer"): move.get("matrix") for move in seen.findall("transform")}
    visible = set(seen.get("layers", " ".join(layers)).split())
    layer, used = layers[0], set()
    for number, element in enumerate((e for e in sheet if e.tag not in _NOT_PAINTED), 1):
        layer = element.get("layer", layer)
        used.add(layer)
        with blaming(f"object {number} of the page, a <{element.tag}>"):
            if layer not in layers:
                raise InputError(f"its layer {shown(layer)} is not one of the page's")
            if layer in visible:
                painter.paint(element, Matrix.parse(moves.get(layer)), layer.lower() == MISSING_LAYER, ())
    alike = sorted(name for name in used if MISSING_LAYER in name.lower())
    for name in alike:
        if name not in visible:
            notes.add(warning(f"the layer {shown(name)} is not shown in this view, so it was not read"))
        elif name.lower() != MISSING_LAYER:
            notes.add(warning(f"the layer {shown(name)} counts as drawn, as it is not named 'missing'"))
    records = (Record.parse(layer.get("data"), 1) for layer in sheet.findall("layer"))
    return replace(painter.view, record=next(filter(None, records), None))


_NOT_PAINTED = ("layer", "view", "notes", "pagevariant")


def _chosen(items: Sequence[Element], number: int | None, whole: str, kind: str, notes: Notes) -> Element:
    has = f"{whole} has {counted(len(items), kind)}"
    if (number or 1) > len(items):
        raise InputError(f"{has}, so there is no {kind} {number or 1}")
    if number is None and len(items) > 1:
        notes.add(warning(f"{has}, and the first was read (--{kind})"))
    return items[(number or 1) - 1]


class _Painter:
    """Adds objects to a view, and looks up their symbolic attributes as Ipe does."""

    def __init__(self, root: Element, page: Element, view: Element, notes: Notes) -> None:
        self.view, self._notes, self._count = View(), notes, 0
        # A later style sheet overrides an earlier one, and a page's style overrides its view.
        self._defined = {(e.tag, e.get("name")): e for sheet in root.findall("ipestyle") for e in sheet}
        maps = [*view.findall("map"), *self._defined.get(("pagestyle", page.get("style")), ())]
        self._swaps = {(swap.get("kind"), swap.get("from")): swap.get("to", "") for swap in maps}
        self._radii: dict[Element, float] = {}

    def paint(self, element: Element, outer: Matrix, missing: bool, clips: tuple[Area, ...]) -> None:
        """Add an object, given the matrix and the clipping paths of the groups round it."""
        self._count += 1
        check_size(self._count, "objects", 2)
        matrix = outer.after(Matrix.parse(element.get("matrix")))
        words = {"use": 1, "text": 2, "path": 3}.get(element.tag, 0)
        base = self._count, missing, clips, Record.parse(element.get("custom"), words)
        if element.tag in ("use", "text"):
            # These two are placed by the whole matrix, and only their own shape is spared by it.
            pos = numbers(element.get("pos", "0 0"), 2, "pos")
            matrix = matrix.after(Matrix.of([(1, 1), (0, 1), (0, 1), (1, 1), *pos]))
        matrix = matrix.limited(element.get("transformations"))
        if element.tag == "group":
            if clip := parse_path(element.get("clip", ""), matrix):
                clips = (*clips, Area([subpath.outline() for subpath in clip]))
            for child in element:
                self.paint(child, matrix, missing, clips)
        elif element.tag == "path":
            self._path(element, parse_path(element.text or "", matrix), base)
        elif element.tag == "use":
            self._symbol(element, matrix, base)
        elif element.tag == "text":
            self._text(element, matrix, base)
        elif element.tag == "image":
            x, y, to_x, to_y = numbers(element.get("rect", ""), 4, "rect")
            corners = (Point.of(*corner) for corner in ((x, y), (to_x, y), (to_x, to_y), (x, to_y)))
            self.view.others.append("image")
            if self._number("opacity", element.get("opacity")) == 1:
                self.view.covers.append(Cover(*base, Area([[to_complex(matrix.apply(c)) for c in corners]])))
        elif not element.tag.startswith("x-"):
            raise InputError(f"<{element.tag}> is not an object of Ipe 7")

    def _path(self, element: Element, subpaths: list[Subpath], base: "_Base") -> None:
        filled = "fill" in element.attrib
        is_opaque = self._number("opacity", element.get("opacity")) == 1
        if filled and is_opaque and element.get("tiling", "normal") == "normal":
            area = Area([subpath.outline() for subpath in subpaths], element.get("fillrule") == "wind")
            self.view.covers.append(Cover(*base, area))
        self.view.shapes += [Shape(Rectangle.around(s.outline()), filled) for s in subpaths if s.closed]
        # Ipe strokes a path in black if it has neither a stroke nor a fill.
        if filled and "stroke" not in element.attrib:
            self.view.others.append("filled area")
            return
        width, dashed = self._number("pen", element.get("pen")), element.get("dash", "normal") != "normal"
        for pieces, closed in subpaths:
            stroke = Stroke(*base, pieces, closed, width, dashed, ())
            if not self._shows(element.get("stroke"), element.get("stroke-opacity", element.get("opacity"))):
                self._notes.collect(warning("white or transparent paths were left out"), stroke)
            elif len(subpaths) == 1 and not closed:
                self.view.strokes.append(replace(stroke, arrows=_arrows(element, len(pieces))))
            else:
                self.view.strokes.append(stroke)
                if _arrows(element, 0):
                    what = "arrowheads were ignored that Ipe does not show, on closed or composed paths"
                    self._notes.collect(warning(what), stroke)

    def _symbol(self, element: Element, matrix: Matrix, base: "_Base") -> None:
        name = self._swaps.get(("symbol", element.get("name")), element.get("name", ""))
        symbol = self._defined.get(("symbol", name))
        matrix = matrix.limited("translations" if symbol is None else symbol.get("transformations"))
        parameters = name.partition("(")[2]
        size = self._number("symbolsize", element.get("size", "1")) if "x" in parameters else 1
        radius = size * self._radius(symbol) * max(abs(matrix.linear(1)), abs(matrix.linear(1j)))
        place = matrix.apply(Point(0, 0))
        mark = Mark(*base, place, to_complex(place), radius)
        colours = [element.get("stroke"), *[element.get("fill", "white")] * ("f" in parameters)]
        if not name.startswith("mark/"):
            self.view.shapes.append(Shape(Rectangle.around([mark.centre], radius), False))
            what = warning("symbols whose names do not begin with mark/ were left out")
            self._notes.collect(what, Verbatim(f"{shown(name)} at {mark}"))
        elif radius <= 0 or not any(self._shows(colour, None) for colour in colours):
            self._notes.collect(warning("marks that are white or have no size were left out"), mark)
        else:
            self.view.marks.append(mark)
            if symbol is None:
                self._notes.collect("marks were read that Ipe cannot show, as no style sheet has them", mark)

    def _radius(self, symbol: Element | None) -> float:
        """Return half the width or height of a symbol at size 1, whichever is greater."""
        if symbol is None:
            return _MARK_RADIUS
        if symbol not in self._radii:
            paths = (parse_path(e.text or "", Matrix.parse(e.get("matrix"))) for e in symbol.iter("path"))
            points = [point for path in paths for subpath in path for point in subpath.outline()]
            self._radii[symbol] = Rectangle.around(points).long_side / 2 or _MARK_RADIUS
        return self._radii[symbol]

    def _text(self, element: Element, matrix: Matrix, base: "_Base") -> None:
        latex, is_label = (element.text or "").strip(), element.get("type", "label") == "label"
        if not latex or not self._shows(element.get("stroke"), element.get("opacity")):
            self.view.others.append("text")
            return
        font = element.get("size", "")
        letter = _LETTER * (_real(font, "size") if font[:1].isdigit() else _FONT_SIZE)
        guess = {"width": letter.real * _letters(latex), "height": letter.imag, "depth": 0}
        width, height, depth = (_real(element.get(key, str(guess[key])), key) for key in guess)
        valign = element.get("valign", "bottom" if is_label else "top")
        left = -width * _HORIZONTAL.get(element.get("halign", ""), 0)
        bottom = -depth if valign == "baseline" else -(height + depth) * _VERTICAL.get(valign, 0)
        corners = [complex(x, y) for x in (left, left + width) for y in (bottom, bottom + height + depth)]
        anchor = to_complex(matrix.apply(Point(0, 0)))
        box = Rectangle.around(anchor + matrix.linear(corner) for corner in corners)
        is_math = element.get("style") == "math"
        self.view.texts.append(Text(*base, f"${latex}$" if is_math else latex, anchor, box))

    def _value(self, kind: str, name: str | None) -> str:
        """Return the value of an attribute, which is either symbolic or given as numbers."""
        name = self._swaps.get((kind, name or "normal"), name or "normal")
        if (definition := self._defined.get((kind, name))) is not None:
            return definition.get("value", "")
        return _STANDARD[kind].get(name, _STANDARD[kind]["normal"]) if name[:1].isalpha() else name

    def _number(self, kind: str, name: str | None) -> float:
        # The name of an opacity, such as 50%, may begin with a digit.
        value = self._value(kind, name)
        return _real(value[:-1], kind) / 100 if value.endswith("%") else _real(value, kind)

    def _shows(self, colour: str | None, opacity: str | None) -> bool:
        """Tell whether paint can be seen on a white page."""
        darkest = min((_real(part, "colour") for part in self._value("color", colour).split()), default=0)
        return (1 - darkest) * self._number("opacity", opacity) >= _FAINTEST


_Base = tuple[int, bool, tuple[Area, ...], Record | None]
"""These are the fields of ``Painted``."""


def _real(text: str, name: str) -> float:
    [(value, over)] = numbers(text, 1, name)
    return value / over


def _letters(latex: str) -> int:
    """Estimate how many letters a piece of LaTeX shows. A command counts as one."""
    return len(re.findall(r"\\[a-zA-Z]+|[^${}_^\\]", latex))


def _arrows(element: Element, pieces: int) -> tuple[Arrow, ...]:
    arrows = []
    for key, forward in (("arrow", True), ("rarrow", False)):
        if (shape := element.get(key)) is not None:
            midway = shape.startswith("mid-")
            arrows.append(Arrow(pieces / 2 if midway else pieces * forward, forward, midway))
    return tuple(arrows)
