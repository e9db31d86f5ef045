"""Running Graphviz: to parse DOT, to print it again with changes, to draw it, and to measure vertices.

Graphviz's library cgraph keeps global state, reports faults only on standard error, hands back half a graph
after some of them, and cannot be interrupted. So it runs in a process of its own, the program ``child``, and
none of that reaches the caller or its threads.
"""

import html
import json
import marshal
import re
import secrets
import shutil
import subprocess
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

from upe_ref.diagram.coordinates import spline_points
from upe_ref.diagram.limits import seconds_for_a_program
from upe_ref.diagram.model import Document
from upe_ref.formats.dot.scanning import DotScan, comments_in, scan
from upe_ref.formats.dot.syntax import (
    ALTERING,
    DRAWING_COMMANDS,
    INCH,
    DotCluster,
    DotEdge,
    DotGraph,
    DotItem,
    Edits,
    Html,
    Settings,
    centre_of,
    listed,
    number,
    printed,
)
from upe_ref.geometry.curves import flatten
from upe_ref.model.errors import InputError, LimitError, shown
from upe_ref.model.processes import run_to_end

_TOO_DEEP = "; Graphviz cannot read a chain of over 2,000 edges in one statement, or subgraphs nested as deep"

_SETTINGS = ("rankdir", "fontnames", "fontpath", "imagepath", "quantum", "dpi")
"""These attributes of a graph bear on the sizes of its vertices."""
_RINGS = {"doublecircle": 2, "doubleoctagon": 2, "tripleoctagon": 3}
_RING = 8
"""Each further ring round a vertex makes it so many points wider and higher."""

# Parsing, printing and drawing.


def parse_dot(text: str) -> DotGraph:
    """Parse the text of one graph, or raise InputError with what Graphviz says of it."""
    found = scan(text)
    graph, _ = _run(text, found, None)
    if found.trailing_line:
        raise InputError(
            f"line {found.trailing_line} follows the end of the first graph; keep one graph to a file"
        )
    graph.comments = comments_in(text)
    return graph


def reprint(text: str, edits: Edits) -> str:
    """Return the file as Graphviz prints it after the edits, without the last brace."""
    mark = "x" + secrets.token_hex(16)  # cgraph cannot delete an attribute, so we mark it and cut it out
    _, printed = _run(text, scan(text), (mark, *edits))
    printed = re.sub(rf"(?:,\s*\w+={mark})+(?=\s*\])|\b\w+={mark}(?:,\s*)?", "", printed)
    return printed.rstrip().removesuffix("}")


def rendered(text: str, engine: str, output: str) -> str:
    """Return what ``dot -Kengine -Toutput`` makes of the text.

    The installed program is preferred, as it has the fonts that the user will see. Otherwise the copy inside
    pygraphviz is used.
    """
    program = shutil.which("dot")
    command = [program, f"-K{engine}", f"-T{output}"] if program else _command("0", engine, output)
    done, said = _call(command, text.encode(errors="replace"))
    faults = [line for line in said if line.startswith("Error")]
    if (
        not done.stdout
        or done.returncode < 0
        or (engine == "dot" and any("label" in s for s in said) and faults)
    ):
        fault = " ".join(faults or said[-1:]).replace("Error: ", "") or "it broke down"
        raise InputError(f"Graphviz cannot draw this: {fault}")
    return done.stdout.decode(errors="replace").replace("\r\n", "\n")


def _command(*arguments: str) -> list[str]:
    spec = find_spec("pygraphviz")
    if spec is None or spec.origin is None:
        raise InputError('reading DOT needs pygraphviz: run pip install ".[dot]" in a clone')
    script, package = Path(__file__).with_name("child.py"), Path(spec.origin).parent
    return [sys.executable, "-IS", str(script), str(package), *arguments]


def _call(command: list[str], given: bytes) -> tuple["subprocess.CompletedProcess[bytes]", list[str]]:
    seconds = seconds_for_a_program()
    try:
        done = run_to_end(command, given, seconds)
    except subprocess.TimeoutExpired:
        raise LimitError(f"Graphviz did not finish within {seconds:.3g} s; raise --timeout") from None
    except OSError as error:
        raise InputError(f"cannot start Graphviz's parser: {error.strerror}") from None
    lines = done.stderr.decode(errors="replace").splitlines()
    return done, ["".join(c for c in line[:200] if c.isprintable()) for line in lines]


def _run(text: str, found: DotScan, edits: Any) -> tuple[DotGraph, str]:
    request = marshal.dumps(edits)
    done, said = _call(_command(str(len(request))), request + text.encode(errors="replace"))
    if done.returncode:
        raise InputError(f"Graphviz's parser broke down: {said[-1] if said else 'it may be out of memory'}")
    if not done.stdout or any(line.startswith("Error") for line in said):
        fault = " ".join(said[-4:]).replace("Error: ", "") or "it has no graph"
        raise InputError(f"not valid DOT: {fault}" + _TOO_DEEP * ("memory exhausted" in fault))
    answer = BytesIO(done.stdout)
    graph = _graph(marshal.loads(answer.read(int.from_bytes(answer.read(8)))), found)
    graph.warnings += [line.removeprefix("Warning: ") for line in said]
    return graph, answer.read().decode(errors="replace")


def _graph(parts: Any, found: DotScan) -> DotGraph:
    directed, strict, clusters, ranks, attributes, node_defaults, edge_defaults, nodes, edges = parts
    names = [name for name, _ in nodes]
    if None in names:
        raise InputError("a vertex's name is empty or begins with %, which Graphviz does not keep")
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"{shown(twice[0])} is a name both with and without angle brackets; keep to one")

    def typed(values: dict[str, str]) -> dict[str, str]:
        return {key: Html(value) if (key, value) in found.html else value for key, value in values.items()}

    return DotGraph(
        directed,
        attributes,
        {name: typed(values) for name, values in nodes},
        [DotEdge(names[tail], names[head], typed(values)) for tail, head, values in edges],
        [DotCluster(path, typed(own), members, typed(given)) for path, own, members, given in clusters],
        strict,
        typed(node_defaults),
        typed(edge_defaults),
        ranks,
    )


# Measuring. Graphviz lays out a probe graph with the vertices in question, and reports on it in JSON.


class VertexSize(NamedTuple):
    """A vertex as Graphviz draws it, in points."""

    size: dict[str, str]
    """These are its ``width`` and ``height``, as attributes."""
    width: float
    height: float
    border: Sequence[complex] = ()
    """This is its convex hull round the origin. There is none for an ellipse, a rectangle or a bare label."""


class PortQuery(NamedTuple):
    vertex: Settings
    name: str
    at_tail: bool


def with_name(name: str, attributes: Settings) -> dict[str, str]:
    """Return the attributes of a vertex, with its name spelled out in its label.

    The vertex can then be measured under another name.
    """
    label = attributes.get("label", r"\N")
    if isinstance(label, Html):
        return {**attributes, "label": Html(label.replace(r"\N", html.escape(name)))}
    text = re.sub(r"[{}|<>]", r"\\\g<0>", name) if "record" in attributes.get("shape", "") else name
    return {**attributes, "label": re.sub(r"\\.", lambda m: text if m[0] == r"\N" else m[0], label)}


def measure_vertices(vertices: Sequence[Settings], graph: Settings) -> list[VertexSize]:
    """Return how big Graphviz draws vertices with these attributes.

    ``size`` is what ``dot`` writes, and ``neato -n2`` takes that for the innermost of several rings. So the
    width and the height in points have the outer rings added.
    """
    if not vertices:
        return []
    distinct = {listed(_bare(values)): values for values in vertices}
    report = _probe([f"n{at}{text}" for at, text in enumerate(distinct)], graph)
    sizes = {}
    for (text, values), node in zip(distinct.items(), report["objects"], strict=True):
        found = size_of(node)
        more = _RING * max(number(values, "peripheries", _RINGS.get(values.get("shape", ""), 1)) - 1, 0)
        across, up = (1 + more / max(side, 1) for side in (found.width, found.height))
        border = [complex(point.real * across, point.imag * up) for point in found.border]
        sizes[text] = VertexSize(found.size, found.width + more, found.height + more, border)
    return [sizes[listed(_bare(values))] for values in vertices]


def port_offsets(ports: Sequence[PortQuery], graph: Settings) -> list[complex]:
    """Return where ``dot`` has an edge meet each port, as an offset from the vertex's centre."""
    if not ports:
        return []
    statements = []
    for at, (vertex, name, at_tail) in enumerate(ports):
        ends, key = (f"n{at} -> m{at}", "tailport") if at_tail else (f"m{at} -> n{at}", "headport")
        statements += [f"n{at}{listed(_bare(vertex))}", ends + listed({key: name, "dir": "none"})]
    data = _probe(statements, graph)
    return [
        spline_points(edge["pos"])[0 if port.at_tail else -1] - centre_of(node)
        for port, node, edge in zip(ports, data["objects"][::2], data["edges"], strict=True)
    ]


def drawing_report(text: str, engine: str) -> Any:
    """Return Graphviz's JSON for a graph, which includes its drawing commands."""
    try:
        return json.loads(rendered(text, engine, "json"), strict=False)
    except ValueError:
        raise InputError("Graphviz cannot draw this: its report is damaged") from None


def size_of(node: Mapping[str, Any]) -> VertexSize:
    """Return the size and the outline of one vertex in a ``drawing_report``."""
    size, centre = {side: str(node[side]) for side in ("width", "height")}, centre_of(node)
    points: list[complex] = []
    for command in node.get("_draw_", ()):
        if command["op"] in "pPbB":
            line = [complex(*point) - centre for point in command["points"]]
            points += line if command["op"] in "pP" else flatten(line, 0.5)
    border = _hull(points)
    if len({point.real for point in border}) == 2 == len({point.imag for point in border}):
        border = []
    return VertexSize(size, float(size["width"]) * INCH, float(size["height"]) * INCH, border)


def _hull(points: list[complex]) -> list[complex]:
    """Return the convex hull of some points, by Andrew's monotone chain."""
    ordered, hull = sorted(set(points), key=lambda point: (point.real, point.imag)), []
    for half in (ordered, ordered[::-1]):
        chain: list[complex] = []
        for point in half:
            while len(chain) > 1 and ((point - chain[-1]) / (chain[-1] - chain[-2])).imag <= 0:
                chain.pop()
            chain.append(point)
        hull += chain[:-1]
    return hull


def _probe(statements: list[str], graph: Settings) -> Any:
    settings = {key: graph[key] for key in _SETTINGS if key in graph}
    return drawing_report(
        "\n".join(["digraph {", f"graph{listed(settings)}" * bool(settings), *statements, "}"]), "dot"
    )


def _bare(values: Settings) -> dict[str, str]:
    return {key: value for key, value in values.items() if key not in ("pos", "xlabel", "group")}


def label_vertex(values: Settings, key: str, ends: Sequence[str] = ("", "")) -> dict[str, str]:
    """Return the attributes of a vertex that is as big as one label of an edge, a vertex or a cluster."""
    fonts = {font: values[font] for font in ("fontname", "fontsize") if font in values}
    if key in ("headlabel", "taillabel"):
        fonts |= {
            font: values["label" + font] for font in ("fontname", "fontsize") if "label" + font in values
        }
    names = {r"\T": ends[0], r"\N": ends[0], r"\H": ends[1], r"\E": "->".join(ends)}
    text = values[key]
    text = (
        text if isinstance(text, Html) else re.sub(r"\\.", lambda found: names.get(found[0], found[0]), text)
    )
    return fonts | {"shape": "plain", "label": text}


class Rendering(NamedTuple):
    """The old drawing as ``neato -n2`` shows it."""

    sizes: dict[str, VertexSize]
    settled: dict[DotItem, dict[str, str]]
    """These routes and places of labels are Graphviz's choice.

    They are written down, so that new parts cannot change that choice.
    """
    bounds: str


@dataclass
class DotDocument(Document):
    """A graph, with the DOT that it was parsed from if it came as DOT."""

    kind: ClassVar[str | None] = "dot"
    graph: DotGraph
    text: str | None = None
    rendering: Rendering | None = None
    """This comes with the looks of the diagram."""

    @property
    def has_vertex_defaults(self) -> bool:
        return bool(self.graph.node_defaults)

    def edited(self, edits: Edits) -> str:
        """Return the graph as DOT, after the edits and without its last brace."""
        return printed(self.graph, edits) if self.text is None else reprint(self.text, edits)

    def items(self) -> dict[DotItem, dict[str, str]]:
        """Return the attributes of each vertex and edge, including those that Graphviz has settled."""
        settled = self.rendering.settled if self.rendering else {}
        return {item: values | settled.get(item, {}) for item, values in self.graph.items().items()}

    def outdated(self) -> list[set[str]]:
        """Return the attributes to drop from the graph, its vertices and its edges, for ``neato -n2``."""
        return [ALTERING | DRAWING_COMMANDS | {"charset", "xdotversion"}, DRAWING_COMMANDS, DRAWING_COMMANDS]
