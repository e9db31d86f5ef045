"""A graph as Graphviz has it, whichever of its formats it came in, and how DOT spells its parts.

Lengths in Graphviz are in points, except that the width and the height of a vertex are in inches.
"""

import html
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from upe_ref.diagram.model import DiagramEdge, Format, Vertex
from upe_ref.geometry.shapes import relative_distance

Settings = Mapping[str, str]
"""These are the attributes of a graph, a vertex or an edge."""
DotItem = tuple[str, int]
"""An item is "graph", "cluster", "node" or "edge", with its number in the ``DotGraph``."""
BOXES = {"box", "rect", "rectangle", "square", "record", "Mrecord", "plaintext", "plain", "none", "note"}
BOXES |= {"tab", "folder", "box3d", "component", "cylinder", "underline", "Msquare"}
"""These shapes are rectangles, or nearly so."""
ARROW, INCH = 10, 72
"""These are the length of an arrowhead and of an inch, in points."""

STRAIGHT = ("line", "false", "no", "0")
"""These values of ``splines`` ask for straight edges."""
RANKDIRS = {"down": "TB", "up": "BT", "right": "LR", "left": "RL"}
LABELS = {"lp": "label", "xlp": "xlabel", "head_lp": "headlabel", "tail_lp": "taillabel"}
"""Each of these attributes gives the place of one kind of label."""
ALTERING = {"layout", "overlap", "scale", "normalize", "ratio", "pack", "packmode", "inputscale", "mode"}
ALTERING |= {"model", "dim", "dimen", "viewport", "layerselect"}
"""These attributes of a graph make ``neato -n2`` move or hide what it is given."""
DRAWING_COMMANDS = {f"_{part}draw_" for part in ("", "l", "h", "t", "hl", "tl")}
"""These hold xdot's picture of the old layout, which some viewers would show in place of the new one."""
_STALE = {
    "pos",
    "x",
    "y",
    "bends",
    *LABELS,
    "rects",
    "vertices",
    "missing",
    "lhead",
    "ltail",
    "visible",
    "hidden",
}
_POINT = re.compile(r"([-+.\deE]*\d[-+.\deE]*),([-+.\deE]+)")
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


class Html(str):
    """The value of an attribute that was written between angle brackets."""

    __slots__ = ()


class DotEdge(NamedTuple):
    tail: str
    head: str
    attributes: dict[str, str]


class DotCluster(NamedTuple):
    path: tuple[str | None, ...]
    """These are the names of the subgraphs round it, from the outside, and its own. An anonymous one is None.
    """
    attributes: dict[str, str]
    members: list[str]
    node_defaults: dict[str, str]


@dataclass
class DotGraph:
    """A graph in which each item has all its attributes, including those that it inherits.

    No attribute is empty, except the label of a vertex that shows no text.
    """

    directed: bool
    attributes: dict[str, str]
    nodes: dict[str, dict[str, str]]
    edges: list[DotEdge]
    clusters: list[DotCluster] = field(default_factory=list)
    """An outer cluster comes before those inside it."""
    strict: bool = False
    node_defaults: dict[str, str] = field(default_factory=dict)
    """A vertex that is added at the end of the file would inherit these."""
    edge_defaults: dict[str, str] = field(default_factory=dict)
    ranks: list[list[str]] = field(default_factory=list)
    """These are the members of each subgraph with ``rank=same``."""
    warnings: list[str] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    """Graphviz drops the comments of a file, so the writer has to put them back."""

    def items(self) -> dict[DotItem, dict[str, str]]:
        """Return the attributes of each vertex and each edge."""
        nodes = {("node", number): values for number, values in enumerate(self.nodes.values())}
        return nodes | {("edge", number): edge.attributes for number, edge in enumerate(self.edges)}


class Edits(NamedTuple):
    """Changes to a graph, to be made before it is printed. The child process gets them by position."""

    vertices: set[str]
    """Any vertex that is not named here is deleted, if it has no position."""
    cut: set[int]
    """The edges with these numbers are deleted."""
    dropped: list[set[str]]
    """These attributes are deleted: first from the graph, then from vertices and clusters, then from edges.
    """
    values: dict[DotItem, dict[str, str]]
    """These attributes are set. None of them is HTML."""
    joins: list[tuple[int, str]]
    """Each of these adds a vertex to the cluster with that number."""


# Reading attributes.


def number(attributes: Settings, name: str, default: float) -> float:
    """Return an attribute as a number that is not negative, or the default if it is anything else."""
    text = attributes.get(name, "")
    return float(text) if re.fullmatch(r"\d{1,9}(\.\d*)?|\.\d+", text) else default


def is_set(attributes: Settings, name: str) -> bool:
    """Tell whether Graphviz takes an attribute as true."""
    return bool(re.match(r"(?i)true\Z|yes\Z|0*[1-9]", attributes.get(name, "")))


def overshoot(offset: complex, attributes: Mapping[str, str], box: bool) -> float:
    """Return about how far outside a laid-out vertex a point is, given its offset from the centre."""
    across, up = (max(number(attributes, side, 0), 0.01) * INCH / 2 for side in ("width", "height"))
    return abs(offset) * (1 - 1 / max(relative_distance(offset, complex(across, up), box), 1))


def label_text(attributes: Settings, name: str) -> str | None:
    """Return the label of an item as plain text, or None if it has none of its own."""
    label = attributes.get("label", r"\N")
    if isinstance(label, Html):
        return " ".join(html.unescape(re.sub(r"<[^<>]*>", " ", label)).split())
    escapes = {"N": name, "n": "\n", "l": "\n", "r": "\n"}
    text = re.sub(r"\\(.)|&#?\w+;", lambda m: escapes.get(m[1], m[1]) if m[1] else html.unescape(m[0]), label)
    return None if label == r"\N" else text.strip()


def points_of(text: str) -> list[complex]:
    """Return all the points in an attribute such as ``bb`` or ``lp``."""
    return [complex(float(x), float(y)) for x, y in _POINT.findall(text)]


def without_layout(values: Settings) -> dict[str, str]:
    """Return attributes without those that describe an earlier layout, or that mark an item as missing."""
    return {key: value for key, value in values.items() if key.lower() not in _STALE and key[:1] != "_"}


def own_attributes(item: Vertex | DiagramEdge) -> dict[str, str]:
    """Return the attributes that a new item brings with it.

    Those from other formats are not passed on, because Graphviz would act on an ``image`` or an ``href``.
    """
    values = without_layout(item.style.attributes) if item.style.format is Format.DOT else {}
    label = item.label
    if label is None and isinstance(item, Vertex) and item.style.format is not Format.DOT:
        # Graphviz would act on an escape or an entity in a name.
        label = item.id if re.search(r"\\|&#?\w+;", item.id) else None
    return values if label is None or "label" in values else values | {"label": escaped(label)}


# Spelling. A user's text stays text: it can never close a string or start an escape.


def spellings(names: Collection[str]) -> dict[str, str]:
    """Return a distinct name in DOT for each vertex, which is its own name if DOT can hold that."""
    spelled, taken = {}, set(names)
    for name in names:
        held = _held(name) if name[:1] not in ("", "%") else "_" + _held(name)
        while held != name and held in taken:
            held += "_"
        spelled[name] = held
        taken.add(held)
    return spelled


def escaped(text: str) -> str:
    """Return plain text as a label, in which nothing is an escape, an entity or a field of a record."""
    return re.sub(r"[\\{}|<>]", r"\\\g<0>", text).replace("&", "&amp;").replace("\n", r"\n")


def quoted(text: str) -> str:
    """Return text as a string of DOT. It is folded, since Graphviz takes at most 16 kB on one line."""
    pieces = re.findall(r"(?s)(?:\\.|.){1,2000}", _held(text).replace('"', r"\""))
    return '"' + "\\\n".join(pieces) + '"'


def _held(text: str) -> str:
    """Return the nearest text that DOT can hold.

    An odd backslash before a quote or a newline would escape that character.
    """
    return re.sub(r'\\\\|\\(?=["\n]|\Z)', r"\\\\", _UNWRITABLE.sub(" ", text))


def listed(attributes: Mapping[str, str]) -> str:
    """Return attributes as a list in brackets, with a space before it, or nothing if there are none."""
    entries = []
    for name, value in attributes.items():
        plain = re.fullmatch(r"(?i)(?!(node|edge|graph|digraph|subgraph|strict)\Z)[a-z_]+", name)
        entries.append(
            f"{name if plain else quoted(name)}="
            + (f"<{value}>" if isinstance(value, Html) else quoted(value))
        )
    return f" [{', '.join(entries)}]" if entries else ""


def number_pair(point: complex) -> str:
    """Write a point in floats, to three decimal places."""
    return ",".join(f"{round(part, 3) + 0:.3f}".rstrip("0").rstrip(".") for part in (point.real, point.imag))


def with_moved_points(text: str, move: Callable[[complex], complex]) -> str:
    """Return an attribute that is made of points, with each of them moved.

    One that stays keeps its digits.
    """

    def pair(found: re.Match[str]) -> str:
        point = complex(float(found[1]), float(found[2]))
        return found[0] if abs(move(point) - point) < 1e-6 else number_pair(move(point))

    return _POINT.sub(pair, text)


def printed(graph: DotGraph, edits: Edits) -> str:
    """Print a graph that has no text of its own, with the edits made and without the last brace.

    A cluster goes inside each earlier one that has all its members. No vertex can be added to a cluster.
    """

    def edited(item: DotItem, values: Settings, dropped: set[str]) -> str:
        kept = {key: value for key, value in values.items() if key not in dropped}
        return listed(kept | edits.values.get(item, {}))

    for_graph, for_nodes, for_edges = edits.dropped
    names = {name for name, values in graph.nodes.items() if name in edits.vertices or "pos" in values}
    lines = ["graph" + edited(("graph", 0), graph.attributes, for_graph)]
    lines += [
        quoted(name) + edited(("node", at), values, for_nodes)
        for at, (name, values) in enumerate(graph.nodes.items())
        if name in names
    ]
    for at, cluster in enumerate(graph.clusters):
        around = [outer for outer in graph.clusters[:at] if set(cluster.members) <= set(outer.members)]
        opening = "".join(f"subgraph {quoted(each.path[-1] or '')} {{ " for each in (*around, cluster))
        values = edited(("cluster", at), {"label": ""} | cluster.attributes, for_nodes)
        members = " ".join(quoted(name) for name in cluster.members if name in names)
        lines.append(f"{opening}graph{values}; {members}{' }' * (len(around) + 1)}")
    lines += [
        edge_ends(tail, head, graph.directed) + edited(("edge", at), values, for_edges)
        for at, (tail, head, values) in enumerate(graph.edges)
        if at not in edits.cut and tail in names and head in names
    ]
    defaults = ("node", graph.node_defaults), ("edge", graph.edge_defaults)
    lines += [kind + listed(values) for kind, values in defaults if values]
    return ("digraph {\n" if graph.directed else "graph {\n") + statements(lines)


def edge_ends(tail: str, head: str, directed: bool) -> str:
    return f"{quoted(tail)} {'->' if directed else '--'} {quoted(head)}"


def statements(lines: Iterable[str]) -> str:
    return "".join(f"\t{line};\n" for line in lines)


def centre_of(vertex: Mapping[str, str]) -> complex:
    """Return the place of a vertex whose ``pos`` Graphviz has written."""
    return complex(*map(float, vertex["pos"].rstrip("!").split(",")[:2]))
