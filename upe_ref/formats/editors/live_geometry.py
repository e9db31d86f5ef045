"""The points, boxes and port locations of yFiles 3."""

import re
from xml.etree.ElementTree import Element

from upe_ref.formats.diagram.coordinates import parse_pair, parse_pairs, parse_place, shifted
from upe_ref.formats.editors.looks import ORIGIN, Box
from upe_ref.formats.editors.xaml import NULL, Value, Xaml, kind
from upe_ref.formats.xml_tree import tag
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point

_ANCHOR = re.compile(r"(?:node)?(top|bottom)?(left|right|center)?(?:anchored)?")
_SIDES = {"top": -1, "left": -1, "bottom": 1, "right": 1}


class Geometry:
    def __init__(self, xaml: Xaml, max_digits: int) -> None:
        self._xaml, self._max_digits = xaml, max_digits

    def port(self, parameter: Value, box: Box) -> Point | None:
        """None for a model that we do not know."""
        if kind(parameter) == "CompositePortLocationModelParameter":
            parameter = self._xaml.get(parameter, "Parameter")
        if not kind(parameter) or parameter == NULL:
            return box.centre
        if isinstance(parameter, str):
            found = _ANCHOR.fullmatch(parameter.rpartition(".")[2].lower().replace("_", ""))
            return box.port(Point(_SIDES.get(found[2], 0), _SIDES.get(found[1], 0), 2)) if found else None
        offset = ORIGIN if self._xaml.get(parameter, "Offset") is None else self.point(parameter, "Offset")
        if kind(parameter) == "FreeNodePortLocationModelParameter":
            return box.port(shifted(self.point(parameter, "Ratio"), Point(-1, -1, 2)), offset)
        return box.port(offset) if kind(parameter) == "NodeScaledParameter" else None

    def point(self, owner: Value, name: str) -> Point:
        value = self._xaml.get(owner, name)
        if isinstance(value, str):
            return parse_pair(self._xaml.text(owner, name) or "", self._max_digits)
        if value is None:
            raise InputError(f"its {kind(owner)} has no {name}")
        return self._pair(value, "X", "Y")

    def box(self, value: Value) -> Box | None:
        if isinstance(value, Element):
            if not tag(value).startswith("Rect"):
                raise InputError(f"its geometry is a {shown(tag(value))}, which we cannot read")
            return Box.at(self._pair(value, "X", "Y"), self._pair(value, "Width", "Height"))
        pairs = parse_pairs(value or "", self._max_digits)
        if len(pairs) not in (0, 2):
            raise InputError(f"the box {shown(value)} is not x,y,width,height")
        return Box.at(*pairs) if pairs else None

    def _pair(self, owner: Element, x: str, y: str) -> Point:
        """XAML leaves out a number that is 0."""
        numbers = self._xaml.text(owner, x) or 0, self._xaml.text(owner, y) or 0
        return parse_place(*numbers, self._max_digits) or ORIGIN
