"""Figures for papers, in TikZ and for Ipe: dots with labels beside them, and lines with arrows.

The two formats show the same ``Figure``. Missing parts are dashed or hollow as well as coloured, so that they
stand out in greyscale too. Each object of an Ipe figure carries a record, which ``ipe.records`` defines.
"""

import re
from cmath import rect
from collections.abc import Sequence
from math import ceil, radians
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from upe_ref.diagram.frames import PageMap
from upe_ref.diagram.looks import NEW_COLOUR, Highlight
from upe_ref.diagram.model import Diagram, Format
from upe_ref.formats.ipe.records import Record, checksum
from upe_ref.formats.latex import LONGEST, MACROS, escaped, is_long, is_simple_formula, needs_font
from upe_ref.formats.losses import note_lost_attributes
from upe_ref.formats.scaling import on_paper
from upe_ref.geometry.exact import shifted
from upe_ref.geometry.rounding import decimal_pair, exact_point, to_complex
from upe_ref.model.numbers import Point
from upe_ref.render.figure import FONT_SIZE, RADIUS, Dot, Figure, Line, Part, lay_out


class _Pen(NamedTuple):
    colour: tuple[int, int, int]
    width: float


_PENS = {
    Part.OLD: _Pen((77, 77, 77), 0.5),
    Part.NEW: _Pen(NEW_COLOUR, 0.9),
    Part.MISSING: _Pen(NEW_COLOUR, 0.7),
    Part.OBSTACLE: _Pen((200, 30, 30), 1.1),
}
_DASH, _GAP = 3, 2
_PAGE, _CENTIMETRES = 600, 2.54 / 72
"""These are the height of the text on a page in points, and the length of a point."""
_MARGIN = 72
"""Ipe's page is this many points larger than the figure on each side."""


class _Hatching(NamedTuple):
    name: str
    angle: int
    colour: tuple[int, int, int]


_TINT = 255, 240, 200
"""A single shaded area is filled with this colour. Several may overlap, so they are hatched."""
_HATCHINGS = (
    _Hatching("rising lines", 45, (235, 190, 80)),
    _Hatching("falling lines", -45, (130, 190, 235)),
    _Hatching("upright lines", 90, (220, 160, 205)),
    _Hatching("level lines", 0, (130, 205, 165)),
)
_HATCH_STEP, _HATCH_WIDTH = 4, 0.5


def shade_names(count: int) -> list[str]:
    """Return how a figure with so many shaded areas shows each, in words for its caption."""
    return ["shaded"] if count == 1 else [f"hatched with {kind.name}" for kind in _HATCHINGS[:count]]


def write_tikz(diagram: Diagram, highlight: Highlight) -> str:
    r"""Write a picture for ``\input``. It needs the package tikz and none of its libraries."""
    figure, labels, _ = _figure(diagram, highlight, "tikz")
    rows = [r"\begin{tikzpicture}[x=1pt, y=1pt,"]
    for part in _parts(figure):
        colour, width = _PENS[part]
        rows.append(f"    {part.value}/.style={{color={_tikz_colour(colour)}, line width={width}pt}},")
    rows += [
        f"    arc/.style={{-stealth, shorten >={RADIUS}pt, line join=round}},",
        f"    sketch/.style={{dash pattern=on {_DASH}pt off {_GAP}pt}},",
        r"    tag/.style={font=\footnotesize, inner sep=0pt}]",
        *_macros(labels),
        *_tikz_shades(figure),
    ]
    for line in figure.lines:
        stops = [f"({decimal_pair(point)})" for point in line.points]
        pieces = (" .. controls {} and {} .. {}".format(*stops[i : i + 3]) for i in range(1, len(stops), 3))
        path = stops[0] + "".join(pieces) if line.curved else " -- ".join(stops)
        rows.append(rf"  \draw[arc, {line.part.value}{', sketch' * line.part.is_sketch}] {path};")
    for dot in figure.dots:
        paint = (
            rf"\filldraw[{dot.part.value}, fill=white]" if dot.part.is_sketch else rf"\fill[{dot.part.value}]"
        )
        rows.append(f"  {paint} ({decimal_pair(dot.place)}) circle[radius={RADIUS}pt];")
    for dot in figure.dots:
        if label := labels[dot.name]:
            anchor, place = ("center", "west", "east")[dot.side], decimal_pair(exact_point(dot.anchor, 1))
            rows.append(rf"  \node[tag, {dot.part.value}, anchor={anchor}] at ({place}) {{{label}}};")
    return "\n".join([*rows, r"\end{tikzpicture}", ""])


def _tikz_colour(colour: Sequence[int]) -> str:
    return "{{rgb,255:red,{};green,{};blue,{}}}".format(*colour)


def _tikz_shades(figure: Figure) -> list[str]:
    """Return the commands that shade areas. Hatching is drawn line by line, as patterns need a library."""
    rows = []
    for shade, hatching in zip(figure.shades, _HATCHINGS, strict=False):
        polygons = (" -- ".join(f"({decimal_pair(corner)})" for corner in polygon) for polygon in shade)
        path = "".join(f"\n    {polygon} -- cycle" for polygon in polygons)
        if len(figure.shades) == 1:
            return [rf"  \fill[color={_tikz_colour(_TINT)}]{path};"]
        centre, reach = decimal_pair(exact_point(figure.bounds.centre, 0)), ceil(abs(figure.bounds.size) / 2)
        rows += [
            rf"  \begin{{scope}}\clip{path};",
            rf"    \foreach \i in {{-{reach},{_HATCH_STEP - reach},...,{reach}}}",
            rf"      \draw[color={_tikz_colour(hatching.colour)}, line width={_HATCH_WIDTH}pt,",
            rf"        shift={{({centre})}}, rotate={hatching.angle}] (-{reach},\i) -- ({reach},\i);",
            r"  \end{scope}",
        ]
    return rows


def write_ipe(diagram: Diagram, highlight: Highlight) -> str:
    """Write a document for Ipe 7. Each kind of part is on a layer of its own, and so are the labels."""
    figure, labels, page_map = _figure(diagram, highlight, "ipe")
    low, size = figure.bounds.low, figure.bounds.size
    margin = Point(_MARGIN - round(low.real), _MARGIN - round(low.imag))
    root = Element("ipe", version="70218", creator="upe")
    for macros in _macros(labels):
        SubElement(root, "preamble").text = macros
    root.append(_ipe_style(size + 2 * _MARGIN * (1 + 1j)))
    page = SubElement(root, "page")
    sketches = any(part.is_sketch for part in _parts(figure))
    layers = ["shading"] * bool(figure.shades) + ["old", "missing" if sketches else "new", "labels"]
    for layer in layers:
        element = SubElement(page, "layer", name=layer)
        if layer == "old":
            element.set("data", str(Record((diagram.flow,), page_map._replace(margin=margin))))
    SubElement(page, "view", layers=" ".join(layers), active=layers[-2])
    for number, shade in enumerate(figure.shades):
        style = (
            {"fill": "tint"}
            if len(figure.shades) == 1
            else dict.fromkeys(("fill", "tiling"), f"hatch{number}")
        )
        outlines = (_ipe_path(polygon, False, margin) + "h\n" for polygon in shade)
        SubElement(page, "path", style, layer="shading").text = "\n" + "".join(outlines)
    page.extend(_ipe_line(line, margin) for line in figure.lines)
    page.extend(_ipe_mark(dot, diagram, margin) for dot in figure.dots)
    page.extend(_ipe_label(dot, labels[dot.name], margin) for dot in figure.dots if labels[dot.name])
    indent(root, "")
    return (
        '<?xml version="1.0"?>\n<!DOCTYPE ipe SYSTEM "ipe.dtd">\n' + tostring(root, encoding="unicode") + "\n"
    )


def _ipe_style(size: complex) -> Element:
    style = Element("ipestyle", name="upe")
    colours = {part.value: pen.colour for part, pen in _PENS.items()} | {"tint": _TINT}
    for number, (_, angle, colour) in enumerate(_HATCHINGS):
        colours[f"hatch{number}"] = colour
        # Ipe measures hatching along an axis, and not at right angles to its lines.
        way = rect(1, radians(angle))
        step, width = (f"{x / max(abs(way.real), abs(way.imag)):.1f}" for x in (_HATCH_STEP, _HATCH_WIDTH))
        SubElement(style, "tiling", name=f"hatch{number}", angle=str(angle), step=step, width=width)
    for name, colour in colours.items():
        SubElement(style, "color", name=name, value=" ".join(f"{part / 255:.3f}" for part in colour))
    SubElement(style, "dashstyle", name="sketch", value=f"[{_DASH} {_GAP}] 0")
    paper = f"{size.real:.0f} {size.imag:.0f}"
    SubElement(style, "layout", paper=paper, origin="0 0", frame=paper)
    disk = SubElement(style, "symbol", name="mark/disk(sx)", transformations="translations")
    SubElement(disk, "path", fill="sym-stroke").text = "0.6 0 0 0.6 0 0 e"
    ring = SubElement(
        SubElement(style, "symbol", name="mark/fdisk(sfx)", transformations="translations"), "group"
    )
    SubElement(ring, "path", fill="sym-stroke").text = "0.6 0 0 0.6 0 0 e"
    SubElement(ring, "path", fill="sym-fill").text = "0.4 0 0 0.4 0 0 e"
    return style


def _ipe_element(tag: str, part: Part, record: Record, **attributes: str) -> Element:
    layer = "labels" if tag == "text" else "missing" if part.is_sketch else part.value
    return Element(tag, {"layer": layer, **attributes, "stroke": part.value, "custom": str(record)})


def _ipe_path(points: Sequence[Point], curved: bool, margin: Point) -> str:
    stops = [decimal_pair(shifted(point, margin), " ") for point in points]
    if curved:
        return f"{stops[0]} m\n" + "".join(
            " ".join(stops[i : i + 3]) + " c\n" for i in range(1, len(stops), 3)
        )
    return f"{stops[0]} m\n" + "".join(f"{stop} l\n" for stop in stops[1:])


def _ipe_line(line: Line, margin: Point) -> Element:
    edge, points, curved, part = line
    pieces = (len(points) - 1) // (3 if curved else 1)
    record = Record((edge.tail, edge.head, str(pieces)), () if part.is_sketch else edge.route.stops)
    path = _ipe_element("path", part, record, pen=str(_PENS[part].width), join="1", arrow="normal/7")
    if part.is_sketch:
        path.set("dash", "sketch")
    path.text = "\n" + _ipe_path(points, curved, margin)
    return path


def _ipe_mark(dot: Dot, diagram: Diagram, margin: Point) -> Element:
    exact = diagram.vertices[dot.name].place
    record = Record((dot.name,), (exact,) if exact and not dot.part.is_sketch else ())
    name, size = ("mark/fdisk(sfx)", "4") if dot.part.is_sketch else ("mark/disk(sx)", "3")
    place = decimal_pair(shifted(dot.place, margin), " ")
    return _ipe_element("use", dot.part, record, name=name, pos=place, size=size)


def _ipe_label(dot: Dot, latex: str, margin: Point) -> Element:
    anchor = exact_point(dot.anchor, 1)
    record = Record(
        (dot.name, checksum(latex)), (exact_point(to_complex(anchor) - to_complex(dot.place), 3),)
    )
    text = _ipe_element(
        "text", dot.part, record, pos=decimal_pair(shifted(anchor, margin), " "), type="label"
    )
    text.attrib |= {"size": str(FONT_SIZE), "transformations": "translations", "valign": "center"}
    text.set("halign", ("center", "left", "right")[dot.side])
    text.text = latex
    return text


def _macros(labels: dict[str, str]) -> list[str]:
    return [MACROS] if any(r"\upechar" in label for label in labels.values()) else []


def _parts(figure: Figure) -> list[Part]:
    used = {dot.part for dot in figure.dots} | {line.part for line in figure.lines}
    return [part for part in Part if part in used]


def _figure(diagram: Diagram, highlight: Highlight, kind: str) -> tuple[Figure, dict[str, str], PageMap]:
    """Return the figure, the LaTeX of its labels and its map to the page. Note what the figure leaves out."""
    labels, letters, texts = {}, {}, {}
    for name, vertex in (diagram.old_vertices() | diagram.new_vertices()).items():
        source = vertex.style.native if vertex.style.format is Format.IPE else None
        if source and is_simple_formula(source):
            labels[name], letters[name] = (
                source,
                re.sub(r"\\\w[a-z]*|[${}_^]", lambda m: "x" * (len(m[0]) > 1), source),
            )
        else:
            texts[name] = text = diagram.text(name)
            labels[name] = escaped(text)
            letters[name] = "".join(
                "[U+0000]" if needs_font(s) else s for s in " ".join(text.split())[:LONGEST]
            )
    drawing, page_map = on_paper(diagram, kind)
    note = diagram.notes.add_about
    note(
        "pdfLaTeX shows characters that it lacks as code points; "
        "use LuaLaTeX or XeLaTeX, with fontspec and a font that has them",
        [name for name, text in texts.items() if needs_font(text)],
    )
    note(f"labels were cut to {LONGEST} characters", [name for name, text in texts.items() if is_long(text)])
    note(
        "labels from Ipe that are more than a simple formula are shown as text",
        [name for name, text in texts.items() if diagram.format is Format.IPE and "\\" in text],
    )
    note("the labels of edges were left out", [edge for edge in diagram.edges if edge.label])
    note_lost_attributes(diagram)
    figure = lay_out(diagram, drawing, page_map, letters, highlight)
    if figure.bounds.long_side > _PAGE:
        size = figure.bounds.size * _CENTIMETRES
        diagram.notes.add(
            f"the figure needs {size.real:.0f} by {size.imag:.0f} cm, which is more than a page"
        )
    return figure, labels, page_map
