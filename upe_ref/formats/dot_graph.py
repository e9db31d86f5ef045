"""A graph as Graphviz has it, whether it came as DOT, as JSON or as plain output."""

import html
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from math import hypot
from typing import NamedTuple

BOXES = {"box", "rect", "rectangle", "square", "record", "Mrecord", "plaintext", "plain", "none", "note"}
BOXES |= {"tab", "folder", "box3d", "component", "cylinder", "underline", "Msquare"}
ARROW, INCH = 10, 72
"""In points."""


class Html(str):
    """The value of an attribute that was written between angle brackets."""

    __slots__ = ()


class DotEdge(NamedTuple):
    tail: str
    head: str
    attributes: dict[str, str]


class DotCluster(NamedTuple):
    path: tuple[str | None, ...]
    """The names of the subgraphs round it, from the outside, and its own. An anonymous one has None."""
    attributes: dict[str, str]
    members: list[str]
    node_defaults: dict[str, str]


@dataclass
class DotGraph:
    """Attributes include inherited ones. None is empty, except the label of a vertex that shows no text."""

    directed: bool
    attributes: dict[str, str]
    nodes: dict[str, dict[str, str]]
    edges: list[DotEdge]
    clusters: list[DotCluster] = field(default_factory=list)
    """Outer ones come first."""
    strict: bool = False
    node_defaults: dict[str, str] = field(default_factory=dict)
    """What a vertex added at the end of the file would inherit."""
    edge_defaults: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def number(attributes: Mapping[str, str], name: str, default: float) -> float:
    text = attributes.get(name, "")
    return float(text) if re.fullmatch(r"\d{1,9}(\.\d*)?|\.\d+", text) else default


def is_set(attributes: Mapping[str, str], name: str) -> bool:
    """Whether Graphviz takes the attribute as true."""
    return bool(re.match(r"(?i)true\Z|yes\Z|0*[1-9]", attributes.get(name, "")))


def overshoot(offset: complex, attributes: Mapping[str, str], box: bool) -> float:
    """About how far outside a laid-out vertex a point is, given its offset from the centre."""
    across, up = (max(number(attributes, side, 0), 0.01) * INCH / 2 for side in ("width", "height"))
    x, y = abs(offset.real) / across, abs(offset.imag) / up
    return abs(offset) * (1 - 1 / max(max(x, y) if box else hypot(x, y), 1))


def label_text(attributes: Mapping[str, str], name: str) -> str | None:
    """The label as plain text."""
    label = attributes.get("label", r"\N")
    if isinstance(label, Html):
        return " ".join(html.unescape(re.sub(r"<[^<>]*>", " ", label)).split())
    escapes = {"N": name, "n": "\n", "l": "\n", "r": "\n"}
    text = re.sub(r"\\(.)|&#?\w+;", lambda m: escapes.get(m[1], m[1]) if m[1] else html.unescape(m[0]), label)
    return None if label == r"\N" else text.strip()
