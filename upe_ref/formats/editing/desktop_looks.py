"""What the realizers of yEd for the desktop look like."""

from collections.abc import Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element

from upe_ref.formats.editing.appearance import along, amount, anchored, label_size, outline, unmarked
from upe_ref.formats.xml_tree import children, find, tag
from upe_ref.render.boxes import Block, Caption, Connector, Pen


def point(element: Element, x: str = "x", y: str = "y") -> complex:
    return complex(amount(element.get(x)), amount(element.get(y)))


def labels(look: Element) -> list[Element]:
    """Those that show something."""
    own = (part for part in look if tag(part) in ("NodeLabel", "EdgeLabel"))
    return [label for label in own if (label.text or "").strip() and label.get("visible") != "false"]


def node_block(look: Element, block: Block) -> Block:
    """The block, which has its place and size, as the realizer dresses it."""
    fill, shape = _part(look, "Fill"), _part(look, "Shape").get("type", look.get("configuration"))
    clear = fill.get("transparent") == "true" or fill.get("hasColor") == "false"
    captions = []
    for label in labels(look):
        caption = _caption(label)
        if "x" in label.attrib:
            centre = block.centre + point(label) + (caption.size - block.size) / 2
        else:
            outside = label.get("modelName") in ("sides", "corners", "eight_pos", "sandwich")
            centre = anchored(block, caption.size, label.get("modelPosition", "c"), outside)
        captions.append(replace(caption, centre=centre))
    paint = "none" if clear else fill.get("color", "#CCCCFF")
    pen = _pen(_part(look, "BorderStyle"))
    return replace(block, outline=outline(shape), fill=paint, pen=pen, captions=captions)


def edge_connector(look: Element, line: Sequence[complex]) -> Connector:
    """A label's place is given from where the edge comes out of its source."""
    captions = []
    for label in labels(look):
        caption = _caption(label)
        placed = "x" in label.attrib
        centre = line[0] + point(label) + caption.size / 2 if placed else along(line, 0.5)
        captions.append(replace(caption, centre=centre))
    at_source, at_target = (_part(look, "Arrows").get(end, "none") != "none" for end in ("source", "target"))
    return Connector("", line, (at_source, at_target), _pen(_part(look, "LineStyle")), captions)


def _caption(label: Element) -> Caption:
    text = (label.text or "").strip()
    text = unmarked(text) if text.lower().startswith("<html") else text
    font_size, bold = amount(label.get("fontSize"), 12), "bold" in label.get("fontStyle", "")
    size = point(label, "width", "height") or label_size(text, font_size, bold)
    colour, fill = label.get("textColor", "#000000"), label.get("backgroundColor", "none")
    return Caption(text, 0, size, font_size, colour, bold, fill)


def _pen(style: Element) -> Pen:
    colour = "none" if style.get("hasColor") == "false" else style.get("color", Pen.colour)
    return Pen(colour, amount(style.get("width"), 1), style.get("type", "line") != "line")


def _part(look: Element, name: str) -> Element:
    found = next(iter(children(look, name)), find(look, name))
    return Element(name) if found is None else found
