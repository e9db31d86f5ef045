"""Asking Graphviz how big it draws a vertex, what its outline is, and where its ports are."""

import html
import json
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from upe_ref.formats.cgraph import rendered
from upe_ref.formats.dot_graph import INCH, Html, number
from upe_ref.formats.dot_text import listed
from upe_ref.formats.paths import spline_points
from upe_ref.geometry.curves import flatten
from upe_ref.model.errors import InputError

Values = Mapping[str, str]

_SETTINGS = ("rankdir", "fontnames", "fontpath", "imagepath", "quantum", "dpi")
"""The attributes of a graph that bear on the sizes of its vertices."""
_RINGS = {"doublecircle": 2, "doubleoctagon": 2, "tripleoctagon": 3}
_RING = 8


class Figure(NamedTuple):
    """A vertex as Graphviz draws it, in points."""

    size: dict[str, str]
    """Its ``width`` and ``height``, as attributes."""
    width: float
    height: float
    border: Sequence[complex] = ()
    """Its convex hull, round the origin. There is none for an ellipse, a rectangle or a bare label."""


class Port(NamedTuple):
    vertex: Values
    name: str
    at_tail: bool


def named(name: str, attributes: Values) -> dict[str, str]:
    """The attributes with the vertex's name spelled out in its label."""
    label = attributes.get("label", r"\N")
    if isinstance(label, Html):
        return {**attributes, "label": Html(label.replace(r"\N", html.escape(name)))}
    text = re.sub(r"[{}|<>]", r"\\\g<0>", name) if "record" in attributes.get("shape", "") else name
    return {**attributes, "label": re.sub(r"\\.", lambda m: text if m[0] == r"\N" else m[0], label)}


def measure(vertices: Sequence[Values], graph: Values) -> list[Figure]:
    """The size is what ``dot`` writes. ``neato -n2`` takes that for the innermost of several rings."""
    if not vertices:
        return []
    statements = [f"n{at}{listed(_bare(values))}" for at, values in enumerate(vertices)]
    figures = []
    for values, node in zip(vertices, _probe(statements, graph)["objects"], strict=True):
        found = figure(node)
        more = _RING * max(number(values, "peripheries", _RINGS.get(values.get("shape", ""), 1)) - 1, 0)
        across, up = (1 + more / max(side, 1) for side in (found.width, found.height))
        border = [complex(point.real * across, point.imag * up) for point in found.border]
        figures.append(Figure(found.size, found.width + more, found.height + more, border))
    return figures


def port_offsets(ports: Sequence[Port], graph: Values) -> list[complex]:
    """From the centre of its vertex to where ``dot`` has an edge leave or enter each port."""
    if not ports:
        return []
    statements = []
    for at, (vertex, name, at_tail) in enumerate(ports):
        ends, key = (f"n{at} -> m{at}", "tailport") if at_tail else (f"m{at} -> n{at}", "headport")
        statements += [f"n{at}{listed(_bare(vertex))}", ends + listed({key: name, "dir": "none"})]
    data = _probe(statements, graph)
    return [
        spline_points(edge["pos"])[0 if port.at_tail else -1] - _centre(node)
        for port, node, edge in zip(ports, data["objects"][::2], data["edges"], strict=True)
    ]


def drawn(text: str, engine: str) -> Any:
    """Graphviz's JSON, with its drawing commands."""
    try:
        return json.loads(rendered(text, engine, "json"), strict=False)
    except ValueError:
        raise InputError("Graphviz cannot draw this: its report is damaged") from None


def figure(node: Mapping[str, Any]) -> Figure:
    """Of an object of that JSON."""
    size, centre = {side: str(node[side]) for side in ("width", "height")}, _centre(node)
    points: list[complex] = []
    for command in node.get("_draw_", ()):
        if command["op"] in "pPbB":
            line = [complex(*point) - centre for point in command["points"]]
            points += line if command["op"] in "pP" else flatten(line, 0.5)
    border = _hull(points)
    if len({point.real for point in border}) == 2 == len({point.imag for point in border}):
        border = []
    return Figure(size, float(size["width"]) * INCH, float(size["height"]) * INCH, border)


def _hull(points: list[complex]) -> list[complex]:
    """By Andrew's monotone chain."""
    ordered, hull = sorted(set(points), key=lambda point: (point.real, point.imag)), []
    for half in (ordered, ordered[::-1]):
        chain: list[complex] = []
        for point in half:
            while len(chain) > 1 and ((point - chain[-1]) / (chain[-1] - chain[-2])).imag <= 0:
                chain.pop()
            chain.append(point)
        hull += chain[:-1]
    return hull


def _probe(statements: list[str], graph: Values) -> Any:
    settings = {key: graph[key] for key in _SETTINGS if key in graph}
    return drawn(
        "\n".join(["digraph {", f"graph{listed(settings)}" * bool(settings), *statements, "}"]), "dot"
    )


def _bare(values: Values) -> dict[str, str]:
    return {key: value for key, value in values.items() if key not in ("pos", "xlabel", "group")}


def _centre(node: Mapping[str, Any]) -> complex:
    return complex(*map(float, node["pos"].rstrip("!").split(",")[:2]))
