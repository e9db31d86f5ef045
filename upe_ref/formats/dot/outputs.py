"""Parsing the other outputs of ``dot`` into the graph that its DOT would give. Neither needs pygraphviz.

The JSON (``-Tjson``, ``-Tjson0``, ``-Tdot_json``, ``-Txdot_json``) has the attributes as the strings that DOT
has. Its ``objects`` are the subgraphs and then the vertices, and an edge names its ends by their ``_gvid``.

The plain output (``-Tplain``, ``-Tplain-ext``) has lengths in inches, to five digits, which are turned into
points. It has no arrows, and does not say whether the graph was directed. A spline stops where its arrow
would begin, so one that stops clear of its vertex is continued by the length of an arrow.
"""

import re
from collections.abc import Iterator
from decimal import Context, Decimal
from typing import Any
from xml.parsers.expat import ExpatError, ParserCreate

from upe_ref.formats.dot.scanning import html_end, unquoted
from upe_ref.formats.dot.syntax import (
    ARROW,
    BOXES,
    INCH,
    DotCluster,
    DotEdge,
    DotGraph,
    Html,
    centre_of,
    is_set,
    overshoot,
)
from upe_ref.model.errors import InputError, blaming, shown

_MARKUP = re.compile(r"(?i)</(?:table|font|[bious]|su[bp])\s*>|<br\b[^<>]*/>")
"""The JSON does not say which labels were HTML, so we look for these tags."""

_WORD = re.compile(r'[ \t]*+(?:"((?:\\.|[^"\\])*+)"|(<)|(\n|\Z)|((?:\\\n|[^ \t\n:"])++|.))', re.DOTALL)
_NUMBER = re.compile(r"[+-]?(?:[0-9]{1,30}\.?[0-9]{0,30}|\.[0-9]{1,30})(?:[eE][+-]?[0-9]{1,2})?")
_EXACT = Context(prec=70)
_CLEAR = 4
"""A gap of more points than this between a spline and its vertex held an arrow."""


def parse_graphviz_json(data: dict[str, Any]) -> DotGraph:
    objects, count, directed = _objects(data, "objects"), data["_subgraph_cnt"], data.get("directed")
    if type(count) is not int or not 0 <= count <= len(objects):
        raise InputError(f"'_subgraph_cnt' is {shown(count)}, but there are {len(objects)} objects")
    if not isinstance(directed, bool):
        raise InputError(f"'directed' is true or false in Graphviz's JSON, not {shown(directed)}")
    graph = DotGraph(directed, _attributes(data, "name", "directed", "strict"), {}, [])
    names: dict[int, str] = {}
    for position, node in enumerate(objects[count:], count):
        name, number = node.get("name"), node.get("_gvid", position)
        if not isinstance(name, str) or type(number) is not int:
            raise InputError(f"object {position} needs a text as its 'name' and an integer as its '_gvid'")
        if name in graph.nodes or number in names:
            raise InputError(f"vertex {shown(name)} has the 'name' or the '_gvid' of an earlier one")
        names[number], graph.nodes[name] = name, _attributes(node, "name")
        if node.get("label") == "":
            graph.nodes[name]["label"] = ""
        elif node.get("label") == r"\N":
            del graph.nodes[name]["label"]
    for position, edge in enumerate(_objects(data, "edges")):
        for end in ("tail", "head"):
            if type(edge.get(end)) is not int or edge[end] not in names:
                raise InputError(
                    f"the {end} of edge {position} is {shown(edge.get(end))}, which is no vertex"
                )
        values = _attributes(edge, "tail", "head")
        graph.edges.append(DotEdge(names[edge["tail"]], names[edge["head"]], values))
    for subgraph in objects[:count]:
        name = str(subgraph.get("name"))
        if name.lower().startswith("cluster") or is_set(_attributes(subgraph), "cluster"):
            listed = subgraph["nodes"] if isinstance(subgraph.get("nodes"), list) else []
            members = [names[number] for number in listed if type(number) is int and number in names]
            values = _attributes(subgraph, "name", "nodes", "subgraphs")
            graph.clusters.append(DotCluster((name,), values, members, {}))
    graph.clusters.sort(key=lambda cluster: -len(cluster.members))
    return graph


def _objects(data: dict[str, Any], key: str) -> list[dict[str, Any]]:
    items = data.get(key, [])
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError(f"{shown(key)} must be a list of objects")
    return items


def _attributes(item: dict[str, Any], *structure: str) -> dict[str, str]:
    """Return the attributes of an item.

    A key that begins with an underscore is a number or a drawing command.
    """
    values = {
        key: str(value)
        for key, value in item.items()
        if key not in (*structure, "objects", "edges") and key[:1] != "_" and value not in ("", None)
    }
    return {k: Html(v) if k.endswith("label") and _is_markup(v) else v for k, v in values.items()}


def _is_markup(label: str) -> bool:
    """Tell whether a label has one of Graphviz's tags and is well formed, as an HTML label must be."""
    if not _MARKUP.search(label):
        return False
    try:
        ParserCreate().Parse(f"<label>{re.sub(r'&#?[0-9A-Za-z]+;', '', label)}</label>", True)
    except (ExpatError, UnicodeError):
        return False
    return True


class _Colon(str):
    """The unquoted colon before a port."""

    __slots__ = ()


def parse_graphviz_plain(text: str) -> DotGraph:
    graph, stopped = DotGraph(True, {"bb": "given"}, {}, []), False
    for position, (line, (kind, *words)) in enumerate(_statements(text)):
        with blaming("line", line):
            if stopped:
                raise InputError("it follows the end of the first graph; keep one graph to a file")
            if kind == "node":
                _add_node(graph, words)
            elif kind == "edge":
                _add_edge(graph, words)
            elif kind == "stop":
                stopped = True
            elif kind != "graph" or position:
                raise InputError(
                    f"it begins with {shown(kind)}, not node or edge; Graphviz writes such a line for an "
                    "edge that it did not draw, as with concentrate=true, so use -Tdot"
                )
    if not stopped:
        raise InputError("it ends before the line 'stop', so part of the graph may be lost")
    flows = _common_flows(graph)
    graph.directed = bool(flows) or any("e," in edge.attributes["pos"] for edge in graph.edges)
    return graph


def _statements(text: str) -> Iterator[tuple[int, list[str]]]:
    """Yield the words of each statement of plain output, with the number of its first line."""
    at, start, line, words = 0, 0, 1, list[str]()
    while (found := _WORD.match(text, at)) and (words or at < len(text)):
        at = found.end()
        if found[2]:
            end = html_end(text, at) or len(text)
            words.append(Html(text[at : end - 1]))
            at = end
        elif found[3] is None:
            words.append(_Colon(":") if found[4] == ":" else unquoted(found[4] or found[1]))
        else:
            if words:
                yield line, words
            start, line, words = at, line + text.count("\n", start, at), []


def _add_node(graph: DotGraph, words: list[str]) -> None:
    """Read ``name x y width height label style shape colour fill``.

    The last four may hold unquoted spaces.
    """
    if len(words) < 6:
        raise InputError("a node has a name, x, y, a width, a height and a label")
    name, x, y, width, height, label, *looks = words
    if name in graph.nodes:
        raise InputError(f"two vertices have the id {shown(name)}")
    values = {"pos": f"{_points(x):f},{_points(y):f}", "width": width, "height": height}
    shape = looks[1] if len(looks) == 4 else next((word for word in looks[1:2] if word in BOXES), "ellipse")
    values |= {"shape": shape} | ({} if label == name else {"label": label})
    graph.nodes[str(name)] = values | _style(looks)


def _add_edge(graph: DotGraph, words: list[str]) -> None:
    """Read ``tail[:port] head[:port] n x1 y1 ... xn yn [label x y] style colour``."""
    ends: list[str] = []
    while words and len(ends) < 2:
        ends.append(str(words.pop(0)))
        while words and isinstance(words[0], _Colon):
            del words[:2]
    if not words or not re.fullmatch("[0-9]{1,9}", words[0]) or len(words) <= 2 * int(words[0]):
        raise InputError("an edge has a tail, a head, a number of points, and that many points")
    if unknown := [name for name in ends if name not in graph.nodes]:
        raise InputError(f"the edge ends at {shown(unknown[0])}, which is not a vertex")
    count = int(words[0])
    numbers, looks = [float(_points(word)) for word in words[1 : 2 * count + 1]], words[2 * count + 1 :]
    curve = list(map(complex, numbers[::2], numbers[1::2]))
    tips = zip(
        "se", (_tip(graph.nodes[ends[0]], curve[::-1]), _tip(graph.nodes[ends[1]], curve)), strict=True
    )
    stops = [f"{side},{tip.real:.3f},{tip.imag:.3f}" for side, tip in tips if tip is not None]
    values = {"pos": " ".join(stops + [f"{stop.real!r},{stop.imag!r}" for stop in curve])}
    if count % 3 != 1 and count > 7:  # several splines, run together
        values["pos"] = f"{values['pos']};{values['pos']}"
    if len(looks) > 4 and not _NUMBER.fullmatch(looks[3]) and all(map(_NUMBER.fullmatch, looks[1:3])):
        values["label"], looks = looks[0], looks[3:]
    graph.edges.append(DotEdge(ends[0], ends[1], values | _style(looks)))


def _style(looks: list[str]) -> dict[str, str]:
    return {"style": "invis"} if re.search(r"\binvis(ible)?\b", " ".join(looks[:-1])) else {}


def _tip(node: dict[str, str], curve: list[complex]) -> complex | None:
    """Return where the arrow at the end of a spline would point, or None if there is no gap for one."""
    if (before := next((stop for stop in curve[::-1] if stop != curve[-1]), None)) is None:
        return None
    gap = overshoot(curve[-1] - centre_of(node), node, node["shape"] in BOXES)
    heading = (curve[-1] - before) / abs(curve[-1] - before)
    return curve[-1] + heading * min(ARROW, 1.5 * gap) if gap > _CLEAR else None


def _common_flows(graph: DotGraph) -> list[complex]:
    """Return the directions in which every visible edge advances as it is written."""
    edges = [edge for edge in graph.edges if "style" not in edge.attributes]
    steps = [centre_of(graph.nodes[head]) - centre_of(graph.nodes[tail]) for tail, head, _ in edges]
    return [flow for flow in (1, -1, 1j, -1j) if all((step / flow).real > 0 for step in steps)]


def _points(inches: str) -> Decimal:
    if not _NUMBER.fullmatch(inches):
        raise InputError(f"{shown(inches)} is not a number")
    return _EXACT.multiply(Decimal(inches), INCH)
