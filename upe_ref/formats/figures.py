"""Figures for papers, in TikZ and for Ipe: dots with labels beside them, and polylines with arrows.

Both formats set their labels with LaTeX. A user's text is escaped so that it stays text, and so that it
compiles under pdfLaTeX with no further package.
"""

import re
import unicodedata
from cmath import phase, rect
from collections import defaultdict
from itertools import pairwise
from math import pi
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from upe_ref.diagram.looks import NEW_COLOUR, Highlight
from upe_ref.diagram.model import Diagram
from upe_ref.formats.losses import note_lost_attributes
from upe_ref.geometry.exact import shifted
from upe_ref.geometry.rounding import decimal_pair, to_complex
from upe_ref.model.numbers import Point

_SIDES = ["right", "above right", "above", "above left", "left", "below left", "below", "below right"]

_RADIUS, _MARGIN, _LETTER = 2, 72, 6
"""In points, these are the radius of a dot, the least margin of Ipe's page, and the width of a letter."""
_MACROS = r"""\def\upechar#1#2#3{\ifdefined\Umathchar#1\else\ifcsname u8:\detokenize{#1}\endcsname
  {#3#1}\else[U+#2]\fi\fi}\def\upelatin{\fontencoding{T1}\selectfont}"""
"""With these, a character that TeX or the document knows is set, and any other shows as its code point."""
_LONGEST = 200
"""A label is cut to so many characters, since TeX cannot measure a much longer line."""
_SIGNS = {
    **{sign: "\\" + sign for sign in "#%&_{}"},
    **{"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\texttt{\char34}"},
    **{"-": "-{}", "`": r"\`{}", "'": "'{}", ",": ",{}", "$": r"{\char36}"},
    **{sign: f"$\\{unicodedata.name(sign).split()[-1].lower()}$" for sign in "αβγδεζηθικμνξπρστυφχψω"},
    **{sign: f"$\\{unicodedata.name(sign).split()[-1].title()}$" for sign in "ΓΔΘΞΠΣΦΨΩ"},
    **{"λ": r"$\lambda$", "Λ": r"$\Lambda$"},
}
_IN_T1 = "«»ÐðÞþĐđŊŋĄąĘęĮįŲų„"
"""LaTeX's default font encoding lacks these letters, and T1 has them."""
_DIRECT = re.compile(rf"(?![{_IN_T1}ĦħĸĿŀŉŦŧ])[\x20-\x7e\xa1-\u017e\u2013\u2014\u2018\u2019\u201c\u201d]")
"""This matches a character that pdfLaTeX sets as it is."""


class _Dot(NamedTuple):
    place: Point
    label: str
    """The label is in LaTeX."""
    side: int
    """The label goes to this side, counted in eighths of a turn from the right."""
    new: bool


class _Line(NamedTuple):
    points: tuple[Point, ...]
    new: bool


def write_tikz(diagram: Diagram, highlight: Highlight) -> str:
    r"""Write a picture for ``\input``. It needs the package tikz and none of its libraries."""
    colour = "{{rgb,255:red,{};green,{};blue,{}}}".format(*NEW_COLOUR)
    rows = [
        r"\begin{tikzpicture}[x=1pt, y=1pt,",
        f"    old/.style={{color=black!70}}, new/.style={{color={colour}, thick}},",
        f"    arc/.style={{-stealth, shorten >={_RADIUS}pt, line join=round}},",
        r"    tag/.style={font=\scriptsize, inner sep=2.5pt}]",
    ]
    dots, lines = _parts(diagram, highlight)
    rows += _macros(dots)
    for line in lines:
        path = " -- ".join(f"({decimal_pair(point)})" for point in line.points)
        rows.append(rf"  \draw[arc, {'new' if line.new else 'old'}] {path};")
    for dot in dots:
        label = f" node[tag, {_SIDES[dot.side]}] {{{dot.label}}}" if dot.label else ""
        disc = f"({decimal_pair(dot.place)}) circle[radius={_RADIUS}pt]"
        rows.append(rf"  \fill[{'new' if dot.new else 'old'}] {disc}{label};")
    return "\n".join([*rows, r"\end{tikzpicture}", ""])


def write_ipe(diagram: Diagram, highlight: Highlight) -> str:
    """Write a document for Ipe 7, with the old part, the new part and the labels on layers of their own."""
    labels = (vertex.label or name for name, vertex in diagram.vertices.items())
    longest = max(
        (len(label) * (len("[U+0000]") if _needs_font(label) else 1) for label in labels), default=0
    )
    margin = Point(max(_MARGIN, _LETTER * min(longest, _LONGEST)), _MARGIN)
    root = Element("ipe", version="70218", creator="upe")
    dots, lines = _parts(diagram, highlight)
    for macros in _macros(dots):
        SubElement(root, "preamble").text = macros
    style = SubElement(root, "ipestyle", name="upe")
    SubElement(style, "color", name="old", value="0.3")
    SubElement(style, "color", name="new", value=" ".join(f"{part / 255:.3f}" for part in NEW_COLOUR))
    points = [
        to_complex(point) for point in (*diagram.places().values(), *(p for e in lines for p in e.points))
    ]
    paper = " ".join(
        f"{max(sides, default=0) + 2 * room:.0f}"
        for sides, room in (([s.real for s in points], margin.x), ([s.imag for s in points], margin.y))
    )
    SubElement(style, "layout", paper=paper, origin="0 0", frame=paper)
    disk = SubElement(style, "symbol", name="mark/disk(sx)", transformations="translations")
    SubElement(disk, "path", fill="sym-stroke").text = "0.6 0 0 0.6 0 0 e"
    page = SubElement(root, "page")
    for layer in ("old", "new", "labels"):
        SubElement(page, "layer", name=layer)
    SubElement(page, "view", layers="old new labels", active="new")
    for line in lines:
        part = "new" if line.new else "old"
        path = SubElement(page, "path", layer=part, stroke=part, pen="0.8" if part == "new" else "0.5")
        path.attrib |= {"join": "1", "arrow": "normal/7"}
        stops = [decimal_pair(shifted(point, margin), " ") for point in line.points]
        path.text = "\n" + stops[0] + " m\n" + "".join(f"{stop} l\n" for stop in stops[1:])
    for dot in dots:
        part, place = "new" if dot.new else "old", shifted(dot.place, margin)
        SubElement(
            page, "use", layer=part, name="mark/disk(sx)", pos=decimal_pair(place, " "), size="3", stroke=part
        )
        if dot.label:
            at, side = to_complex(place) + rect(2 * _RADIUS, dot.side * pi / 4), _SIDES[dot.side]
            text = SubElement(page, "text", layer="labels", pos=f"{at.real:.1f} {at.imag:.1f}", stroke=part)
            text.attrib |= {"type": "label", "size": "8", "transformations": "translations"}
            text.set("halign", "left" if "right" in side else "right" if "left" in side else "center")
            text.set("valign", "bottom" if "above" in side else "top" if "below" in side else "center")
            text.text = dot.label
    indent(root, "")
    return (
        '<?xml version="1.0"?>\n<!DOCTYPE ipe SYSTEM "ipe.dtd">\n' + tostring(root, encoding="unicode") + "\n"
    )


def _macros(dots: list[_Dot]) -> list[str]:
    return [_MACROS] if any(r"\upechar" in dot.label for dot in dots) else []


def _parts(diagram: Diagram, highlight: Highlight) -> tuple[list[_Dot], list[_Line]]:
    """Return the dots and the lines of a figure, and note what the figure leaves out."""
    places, shows_new = diagram.places(), highlight is not Highlight.NONE and bool(diagram.old_vertices())
    lines, angles = [], defaultdict(list)
    for edge in diagram.edges:
        points = (places[edge.tail], *edge.route.stops, places[edge.head])
        lines.append(_Line(points, edge.new and shows_new))
        angles[edge.tail].append(phase(to_complex(points[1]) - to_complex(points[0])))
        angles[edge.head].append(phase(to_complex(points[-2]) - to_complex(points[-1])))
    dots, labels = [], {name: diagram.text(name) for name in diagram.old_vertices() | diagram.new_vertices()}
    for name, label in labels.items():
        # The label goes into the widest gap between the edges at its vertex.
        around = sorted(angles[name]) or [pi]
        start, end = max(pairwise([*around, around[0] + 2 * pi]), key=lambda gap: gap[1] - gap[0])
        side = round((start + end) / 2 / (pi / 4)) % 8
        dots.append(_Dot(places[name], _latex(label), side, diagram.vertices[name].new and shows_new))
    note = diagram.notes.add_about
    note(
        "pdfLaTeX shows characters that it lacks as code points; "
        "use LuaLaTeX or XeLaTeX, with fontspec and a font that has them",
        [name for name, label in labels.items() if _needs_font(label)],
    )
    note(
        f"labels were cut to {_LONGEST} characters",
        [name for name, label in labels.items() if _is_long(label)],
    )
    note("the labels of edges were left out", [edge for edge in diagram.edges if edge.label])
    note_lost_attributes(diagram)
    return dots, lines


# Text in LaTeX.


def _latex(text: str) -> str:
    return "".join(map(_character, _one_line(text)[:_LONGEST])) + r"\dots{}" * _is_long(text)


def _is_long(text: str) -> bool:
    return len(_one_line(text)) > _LONGEST


def _needs_font(text: str) -> bool:
    return any(not (sign in _SIGNS or sign in _IN_T1 or _DIRECT.match(sign)) for sign in _one_line(text))


def _one_line(text: str) -> str:
    return "".join(filter(str.isprintable, unicodedata.normalize("NFC", " ".join(text.split()))))


def _character(sign: str) -> str:
    if sign in _SIGNS or _DIRECT.match(sign):
        return _SIGNS.get(sign, sign)
    script = sign.isalpha() and "LATIN" not in unicodedata.name(sign, "")
    return rf"\upechar{{{sign}}}{{{ord(sign):04X}}}" + ("{}" if script else r"\upelatin{}")
