"""What the styles and labels of yEd Live look like. The sizes of labels are estimated."""

import re
from collections.abc import Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element

from upe_ref.formats.editing.appearance import along, amount, anchored, label_size, outline, unmarked
from upe_ref.formats.editors.xaml import NULL, Value, Xaml, kind
from upe_ref.formats.values import word
from upe_ref.render.boxes import Block, Caption, Connector, Pen


def pair(text: str | None) -> complex:
    x, _, y = (text or "").partition(",")
    return complex(amount(x), amount(y))


class LiveLooks:
    def __init__(self, xaml: Xaml) -> None:
        self._xaml = xaml

    def block(self, style: Value, labels: list[Element], block: Block, frame: bool) -> Block:
        """The block, which has its place and size, as the style dresses it."""
        xaml = self._xaml
        rounded = "round" if amount(xaml.text(style, "cornerSize")) else kind(style)
        shape = outline(xaml.text(style, "shape") or xaml.text(style, "type") or rounded)
        paint = xaml.get(style, "contentAreaFill" if kind(style) == "GroupNodeStyle" else "fill")
        fill = self._colour(paint, "none" if frame else "#ffffff")
        captions = [self._on_node(label, caption, block, frame) for label, caption in self._captions(labels)]
        return replace(block, outline=shape, fill=fill, pen=self._pen(style), captions=captions)

    def connector(self, style: Value, labels: list[Element], connector: Connector) -> Connector:
        captions = [self._on_edge(*labelled, connector.line) for labelled in self._captions(labels)]
        return replace(connector, pen=self._pen(style), captions=captions)

    def _on_node(self, label: Element, caption: Caption, block: Block, frame: bool) -> Caption:
        xaml, parameter = self._xaml, self._parameter(label)
        if xaml.get(parameter, "LayoutRatio") is not None:
            share, own = (
                pair(xaml.text(parameter, f"{of}Ratio")) - (0.5 + 0.5j) for of in ("Layout", "Label")
            )
            away = _times(share, block.size) - _times(own, caption.size)
            offset = pair(xaml.text(parameter, "LayoutOffset")) - pair(xaml.text(parameter, "LabelOffset"))
            return replace(caption, centre=block.centre + away + offset)
        position = parameter if isinstance(parameter, str) else xaml.text(parameter, "Position")
        position = (position or ("top" if frame else "center")).rpartition(".")[2]
        outside = kind(parameter).startswith("Exterior")
        return replace(caption, centre=anchored(block, caption.size, position, outside))

    def _on_edge(self, label: Element, caption: Caption, line: Sequence[complex]) -> Caption:
        return replace(
            caption, centre=along(line, amount(self._xaml.text(self._parameter(label), "Ratio"), 0.5))
        )

    def _parameter(self, label: Element) -> Value:
        parameter = self._xaml.get(label, "LayoutParameter")
        inner = self._xaml.get(parameter, "Parameter")
        return parameter if inner is None else inner

    def _captions(self, labels: list[Element]) -> list[tuple[Element, Caption]]:
        xaml, found = self._xaml, []
        for label in labels:
            style, text = xaml.get(label, "Style"), (xaml.text(label, "Text") or "").strip()
            text, font = unmarked(text) if "Markup" in kind(style) else text, xaml.get(style, "font")
            font_size = amount(xaml.text(font, "fontSize") or xaml.text(style, "textSize"), 12)
            bold = "bold" in word(xaml.text(font, "fontWeight"))
            size = pair(xaml.text(label, "PreferredSize")) or label_size(text, font_size, bold)
            colour = self._colour(xaml.get(style, "textFill"), "#000000")
            fill = self._colour(xaml.get(style, "backgroundFill"), "none")
            found += [(label, Caption(text, 0, size, font_size, colour, bold, fill))] if text else []
        return found

    def _pen(self, style: Value) -> Pen:
        stroke = self._xaml.get(style, "stroke")
        dashes = self._xaml.get(stroke, "dashStyle")
        dashed = dashes is not None and "solid" not in word(dashes)
        return Pen(self._colour(stroke, Pen.colour), amount(self._xaml.text(stroke, "thickness"), 1), dashed)

    def _colour(self, paint: Value, default: str) -> str:
        """Of a stroke, a fill or a colour, which has its opacity first."""
        for name in ("fill", "color", "value"):
            inner = self._xaml.get(paint, name)
            paint = paint if inner is None else inner
        if not isinstance(paint, str):
            return default
        if found := re.fullmatch(r"#(\w\w)(\w{6})", paint):
            return f"#{found[2]}{found[1]}"
        return "none" if paint == NULL else word(paint).rpartition(".")[2].replace("_", "")


def _times(a: complex, b: complex) -> complex:
    return complex(a.real * b.real, a.imag * b.imag)
