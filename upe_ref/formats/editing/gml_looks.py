"""What the ``graphics`` and ``LabelGraphics`` of GML look like."""

from collections.abc import Sequence
from dataclasses import replace

from upe_ref.formats.editing.appearance import along, amount, anchored, label_size, outline, unmarked
from upe_ref.formats.gml_syntax import List
from upe_ref.formats.values import word
from upe_ref.render.boxes import Block, Caption, Connector, Pen


def first(holder: List, *keys: str) -> str | None:
    """The first text under any of the keys."""
    return next((v for key in keys for v in holder.values.get(key, ()) if isinstance(v, str)), None)


def point(holder: List, x: str = "x", y: str = "y") -> complex:
    return complex(amount(first(holder, x)), amount(first(holder, y)))


def node_block(node: List, block: Block) -> Block:
    """The block, which has its place and size, as the graphics dress it."""
    drawn, captions = node.child("graphics"), []
    for label, caption in _captions(node):
        position = first(label, "anchor") or ("t" if first(node, "isGroup") else "c")
        centre = anchored(block, caption.size, position, outside=position[:1] in "nsew")
        captions.append(replace(caption, centre=centre))
    fill = "none" if first(drawn, "hasFill") == "0" else first(drawn, "fill") or "#ffffff"
    colour = "none" if first(drawn, "hasOutline") == "0" else first(drawn, "outline", "line")
    pen = _pen(colour, first(drawn, "outlineWidth", "lineWidth"), first(drawn, "outlineStyle", "stipple"))
    shape = outline(first(drawn, "customconfiguration", "type"))
    return replace(block, outline=shape, fill=fill, pen=pen, captions=captions)


def edge_connector(edge: List, line: Sequence[complex], arrows: tuple[bool, bool]) -> Connector:
    """Each label is taken to be at the middle."""
    drawn = edge.child("graphics")
    pen = _pen(first(drawn, "fill"), first(drawn, "width", "lineWidth"), first(drawn, "style", "stipple"))
    captions = [replace(caption, centre=along(line, 0.5)) for _, caption in _captions(edge)]
    return Connector("", line, arrows, pen, captions)


def _captions(item: List) -> list[tuple[List, Caption]]:
    found = []
    for label in [v for v in item.values.get("LabelGraphics", ()) if isinstance(v, List)] or [List()]:
        text = (first(label, "text") or first(item, "label") or "").strip()
        text = unmarked(text) if text.lower().startswith("<html") else text
        font_size, bold = amount(first(label, "fontSize"), 12), "bold" in word(first(label, "fontStyle"))
        colour, fill = first(label, "color") or "#000000", first(label, "fill") or "none"
        if text and first(label, "visible") != "0":
            size = label_size(text, font_size, bold)
            found.append((label, Caption(text, 0, size, font_size, colour, bold, fill)))
    return found


def _pen(colour: str | None, width: str | None, style: str | None) -> Pen:
    return Pen(colour or Pen.colour, amount(width, 1), "dash" in word(style) or "dot" in word(style))
