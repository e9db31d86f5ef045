"""Figures for papers, in TikZ and for Ipe: dots with labels beside them, and polylines with arrows."""

from cmath import phase, pi, rect
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from upe_ref.formats.diagram.coordinates import shifted, spot
from upe_ref.formats.diagram.parts import some
from upe_ref.formats.latex import LONGEST, MACROS, is_long, latex, needs_font
from upe_ref.formats.printout import NEW_COLOUR, Printout
from upe_ref.formats.rounding import pair
from upe_ref.model.numbers import Point

_SIDES = ["right", "above right", "above", "above left", "left", "below left", "below", "below right"]
_RADIUS, _MARGIN, _LETTER = 2, 72, 6


class _Dot(NamedTuple):
    place: Point
    label: str
    """In LaTeX."""
    side: int
    """Where the label goes, in eighths of a turn."""
    new: bool


def write_tikz(printout: Printout) -> str:
    """A picture to \\input. It needs the package tikz and none of its libraries."""
    colour = "{{rgb,255:red,{};green,{};blue,{}}}".format(*NEW_COLOUR)
    rows = [
        r"\begin{tikzpicture}[x=1pt, y=1pt,",
        f"    old/.style={{color=black!70}}, new/.style={{color={colour}, thick}},",
        f"    arc/.style={{-stealth, shorten >={_RADIUS}pt, line join=round}},",
        r"    tag/.style={font=\scriptsize, inner sep=2.5pt}]",
    ]
    dots = list(_dots(printout))
    rows += _macros(dots)
    for line in printout.lines:
        path = " -- ".join(f"({pair(point)})" for point in line.points)
        rows.append(rf"  \draw[arc, {'new' if printout.stands_out(line.new) else 'old'}] {path};")
    for dot in dots:
        label = f" node[tag, {_SIDES[dot.side]}] {{{dot.label}}}" if dot.label else ""
        rows.append(
            rf"  \fill[{'new' if dot.new else 'old'}] ({pair(dot.place)}) circle[radius={_RADIUS}pt]{label};"
        )
    return "\n".join([*rows, r"\end{tikzpicture}", ""])


def write_ipe(printout: Printout) -> str:
    """A document for Ipe 7, with the old part, the new part and the labels on layers of their own."""
    labels = (vertex.label or name for name, vertex in printout.source.vertices.items())
    longest = max((len(label) * (len("[U+0000]") if needs_font(label) else 1) for label in labels), default=0)
    margin = Point(max(_MARGIN, _LETTER * min(longest, LONGEST)), _MARGIN)
    root = Element("ipe", version="70218", creator="upe")
    dots = list(_dots(printout))
    for macros in _macros(dots):
        SubElement(root, "preamble").text = macros
    style = SubElement(root, "ipestyle", name="upe")
    SubElement(style, "color", name="old", value="0.3")
    SubElement(style, "color", name="new", value=" ".join(f"{part / 255:.3f}" for part in NEW_COLOUR))
    spots = [
        spot(point) for point in (*printout.places.values(), *(p for e in printout.lines for p in e.points))
    ]
    paper = " ".join(
        f"{max(sides, default=0) + 2 * room:.0f}"
        for sides, room in (([s.real for s in spots], margin.x), ([s.imag for s in spots], margin.y))
    )
    SubElement(style, "layout", paper=paper, origin="0 0", frame=paper)
    disk = SubElement(style, "symbol", name="mark/disk(sx)", transformations="translations")
    SubElement(disk, "path", fill="sym-stroke").text = "0.6 0 0 0.6 0 0 e"
    page = SubElement(root, "page")
    for layer in ("old", "new", "labels"):
        SubElement(page, "layer", name=layer)
    SubElement(page, "view", layers="old new labels", active="new")
    for line in printout.lines:
        part = "new" if printout.stands_out(line.new) else "old"
        path = SubElement(page, "path", layer=part, stroke=part, pen="0.8" if part == "new" else "0.5")
        path.attrib |= {"join": "1", "arrow": "normal/7"}
        stops = [pair(shifted(point, margin), " ") for point in line.points]
        path.text = "\n" + stops[0] + " m\n" + "".join(f"{stop} l\n" for stop in stops[1:])
    for dot in dots:
        part, place = "new" if dot.new else "old", shifted(dot.place, margin)
        SubElement(page, "use", layer=part, name="mark/disk(sx)", pos=pair(place, " "), size="3", stroke=part)
        if dot.label:
            at, side = spot(place) + rect(2 * _RADIUS, dot.side * pi / 4), _SIDES[dot.side]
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
    return [MACROS] if any(r"\upechar" in dot.label for dot in dots) else []


def _dots(printout: Printout) -> Iterator[_Dot]:
    """The vertices, each with its label in the widest gap between its edges. Notes what a figure omits."""
    angles = defaultdict(list)
    for link, points, _ in printout.lines:
        angles[link.tail].append(phase(spot(points[1]) - spot(points[0])))
        angles[link.head].append(phase(spot(points[-2]) - spot(points[-1])))
    labels = {}
    for name, place in printout.places.items():
        around = sorted(angles[name]) or [pi]
        start, end = max(pairwise([*around, around[0] + 2 * pi]), key=lambda gap: gap[1] - gap[0])
        label = printout.source.vertices[name].label
        labels[name] = name if label is None else label
        side = round((start + end) / 2 / (pi / 4)) % 8
        yield _Dot(place, latex(labels[name]), side, printout.stands_out(name not in printout.old))
    if foreign := [name for name, label in labels.items() if needs_font(label)]:
        printout.notes.append(
            "pdfLaTeX shows characters that it lacks as code points; "
            f"use LuaLaTeX or XeLaTeX, with fontspec and a font that has them: {some(foreign)}"
        )
    if long := [name for name, label in labels.items() if is_long(label)]:
        printout.notes.append(f"labels were cut to {LONGEST} characters: {some(long)}")
    if labelled := [line.link for line in printout.lines if line.link.label]:
        printout.notes.append(f"the labels of edges were left out: {some(labelled)}")
    printout.note_lost()
