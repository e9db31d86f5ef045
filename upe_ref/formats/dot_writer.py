"""DOT for ``neato -n2``. A DOT source is printed again by Graphviz, and what is new is added at its end."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress

from upe_ref.formats.attribute_keys import PLACES
from upe_ref.formats.diagram.parts import Format, Link, Vertex, some
from upe_ref.formats.dot_graph import ARROW, DotGraph, number
from upe_ref.formats.dot_opening import opening
from upe_ref.formats.dot_outlines import Outline, laid_out, outline, size, spline
from upe_ref.formats.dot_text import escaped, listed, quoted, spellings
from upe_ref.formats.graphviz_sizes import measure, named
from upe_ref.formats.printout import NEW_COLOUR, Line, Printout
from upe_ref.formats.rounding import pair
from upe_ref.model.errors import InputError

_COLOUR = "#{:02x}{:02x}{:02x}".format(*NEW_COLOUR)
_LABEL_PLACES = ("lp", "xlp", "head_lp", "tail_lp")
_STALE = {"pos", *_LABEL_PLACES, "rects", "vertices", "missing"}
"""Attributes that describe an earlier layout."""
_PERSONAL = {"label", "xlabel", "headlabel", "taillabel", "bends", "hidden", "visible", *PLACES, *_STALE}
"""Attributes that an item from another format never takes from the defaults."""
_DOT = {"shape": "point", "width": "0.09", "height": "0.09"}
_NODE_UNSET = {"label": r"\N"}
_GRAPHVIZ = (Format.DOT, Format.GRAPHVIZ_JSON, Format.GRAPHVIZ_PLAIN)
_POS = re.compile(r"[-+.\deE]+, *[-+.\deE]+!?")


def write_dot(printout: Printout) -> str:
    source = printout.source
    written = [
        line for line in printout.lines if source.format is not Format.DOT or _is_redrawn(line, printout)
    ]
    graph, text = opening(printout, written)
    names = spellings(source.vertices)
    if renamed := [name for name, spelled in names.items() if name != spelled]:
        printout.notes.append(f"DOT cannot hold some names, so only their labels are exact: {some(renamed)}")
    edge_start = _starts(graph.edge_defaults, [edge.attributes for edge in graph.edges], {})
    statements, outlines = vertices(printout, graph)
    for line in written:
        index = line.link.index
        if not graph.directed and index is not None and graph.edges[index : index + 1]:
            line = line if graph.edges[index].tail == line.link.tail else _turned(line)
        link = line.link
        attributes = _edge(line, printout, graph, edge_start[link.style.format is Format.DOT], outlines)
        ends = (" -> " if graph.directed else " -- ").join(quoted(names[e]) for e in (link.tail, link.head))
        statements.append(ends + listed(attributes))
    printout.note_lost(Format.DOT)
    return text + "".join(f"\t{statement};\n" for statement in statements) + "}\n"


def vertices(printout: Printout, graph: DotGraph) -> tuple[list[str], dict[str, Outline]]:
    """The statements that place the vertices, and their outlines."""
    source, names = printout.source, spellings(printout.source.vertices)
    node_start = _starts(graph.node_defaults, list(graph.nodes.values()), _NODE_UNSET)
    statements, outlines = ["graph [notranslate=true]"], {}
    nodes: dict[str, tuple[dict[str, str], dict[str, str]]] = {}
    for name, vertex in source.vertices.items():
        present = None if vertex.added else graph.nodes.get(name)
        before = graph.node_defaults if present is None else present
        attributes = {}
        if present is None:
            attributes = _undone(graph.nodes.get(name, {}), _NODE_UNSET)  # an invisible one of that name
            attributes |= node_start[vertex.style.format is Format.DOT] | _new_vertex(name, vertex, printout)
            if name != names[name] and attributes.get("label", r"\N") == r"\N":
                attributes["label"] = escaped(name)
        nodes[name] = before, attributes
    sizes = _sizes(printout, graph, nodes)
    for name, (before, attributes) in nodes.items():
        vertex = source.vertices[name]
        attributes |= sizes.get(name, {}) | _placed(name, vertex, printout, before, attributes)
        effective = _effective(before, attributes)
        outlines[name] = outline(effective | size(vertex.label or name, effective) | laid_out(effective))
        if attributes or vertex.added or name not in graph.nodes:
            statements.append(quoted(names[name]) + listed(attributes))
    return statements, outlines


def _sizes(
    printout: Printout, graph: DotGraph, nodes: Mapping[str, tuple[Mapping[str, str], Mapping[str, str]]]
) -> dict[str, dict[str, str]]:
    """What Graphviz gives the new vertices, or an estimate where it is not at hand."""
    new = {name: _effective(*nodes[name]) for name in printout.places if name not in printout.old}
    if printout.source.format in _GRAPHVIZ:
        with suppress(InputError):
            figures = measure(
                [named(name, values) for name, values in new.items()], printout.source.native.attributes
            )
            return {name: figure.size for name, figure in zip(new, figures, strict=True)}
    return {name: size(printout.source.vertices[name].label or name, values) for name, values in new.items()}


def _is_redrawn(line: Line, printout: Printout) -> bool:
    """neato draws an edge with no ``pos`` straight, unless it has ports."""
    given = line.link.style.attributes
    bent = len(line.points) > 2 or "tailport" in given or "headport" in given
    return line.new or printout.rescaled or (bent and "pos" not in given)


def _turned(line: Line) -> Line:
    return Line(line.link.reversed(), line.points[::-1], line.new)


def _starts(
    defaults: Mapping[str, str], items: Sequence[Mapping[str, str]], unset: Mapping[str, str]
) -> dict[bool, dict[str, str]]:
    """What undoes the defaults for a new item, by whether it comes from DOT and so has its own attributes.

    One from another format keeps the defaults that most old items have, and so looks like them.
    """
    undone = _undone(defaults, unset)
    usual = {
        key
        for key, value in defaults.items()
        if key not in _PERSONAL and "invis" not in value
        if 2 * sum(item.get(key) == value for item in items) > len(items) or not items
    }
    return {True: undone, False: {key: value for key, value in undone.items() if key not in usual}}


def _undone(attributes: Mapping[str, str], unset: Mapping[str, str]) -> dict[str, str]:
    return {key: unset.get(key, "") for key in attributes}


def _effective(before: Mapping[str, str], attributes: Mapping[str, str]) -> dict[str, str]:
    return {key: value for key, value in {**before, **attributes}.items() if value or key == "label"}


def _own(item: Vertex | Link) -> dict[str, str]:
    """Attributes from other formats are not passed on: Graphviz would act on an ``image`` or an ``href``."""
    attributes = item.style.attributes if item.style.format is Format.DOT else {}
    return {name: value for name, value in attributes.items() if name not in _STALE and name[:1] != "_"}


def _new_vertex(name: str, vertex: Vertex, printout: Printout) -> dict[str, str]:
    attributes, text = _own(vertex), escaped(name if vertex.label is None else vertex.label)
    if printout.source.format not in _GRAPHVIZ:
        return attributes | _DOT | {"xlabel": text} | ({} if vertex.label is None else {"label": text})
    if vertex.style.format is not Format.DOT:
        attributes["label"] = text
    return attributes


def _placed(
    name: str, vertex: Vertex, printout: Printout, before: Mapping[str, str], own: Mapping[str, str]
) -> dict[str, str]:
    """The attributes that put a vertex in its place, or mark it as missing."""
    place, effective = printout.places.get(name), _effective(before, own)
    if place is None:
        return {"missing": "true"}
    attributes = {key: "" for key in effective if key.lower() == "missing"}
    if printout.stands_out(name not in printout.old) and "color" not in _own(vertex):
        attributes |= {"color": _COLOUR} | ({} if "fontcolor" in _own(vertex) else {"fontcolor": _COLOUR})
    moved = not vertex.drawn or place != vertex.place
    if moved:
        stale = (*PLACES, *_LABEL_PLACES)
        attributes |= {k: "" for k, v in effective.items() if k.lower() in stale and re.search(r"\d", v)}
    if moved or not _POS.fullmatch(effective.get("pos", "")):
        attributes["pos"] = pair(place)
    return attributes


def _edge(
    line: Line, printout: Printout, graph: DotGraph, start: dict[str, str], outlines: Mapping[str, Outline]
) -> dict[str, str]:
    link, attributes = line.link, start | _own(line.link)
    if link.label and not attributes.get("label"):
        attributes["label"] = escaped(link.label)
    if not line.points:
        return attributes | {"missing": "true"}
    if link.style.format is Format.DOT and not _is_redrawn(line, printout):
        given = link.style.attributes
        return attributes | {key: given[key] for key in ("pos", *_LABEL_PLACES) if key in given}
    if printout.stands_out(line.new) and not attributes.get("color"):
        attributes["color"] = _COLOUR
    effective = {"dir": "forward" if graph.directed else "none"} | _effective(graph.edge_defaults, attributes)
    length = ARROW * number(effective, "arrowsize", 1)
    arrows = [
        length * (effective["dir"] in (way, "both") and effective.get(shape) != "none")
        for way, shape in (("back", "arrowtail"), ("forward", "arrowhead"))
    ]
    return attributes | {"pos": spline(line.points, (outlines[link.tail], outlines[link.head]), arrows)}
