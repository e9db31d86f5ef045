"""The user's names and directions, as they appear in a sentence.

A name in a sentence stands between Unicode's isolate marks. No name holds one, because what cannot be
printed is spelt out. So a sentence can later become terminal text or markup, with every name kept apart.
"""

import re
from collections import Counter
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from upe_ref.model.instance import Instance
from upe_ref.model.skeleton import Node
from upe_ref.setup.paths import Path
from upe_ref.setup.strips import OUTER_FACE, Face

ARROW = "\N{RIGHTWARDS ARROW}"

_LONGEST_NAME = 48
_MOST_LISTED = 8
_NAME = re.compile("\u2068(.*?)\u2069")


class Compass(NamedTuple):
    """Words for the way that edges point in the user's picture."""

    onward: str
    beyond: str
    before: str
    level: str
    behind: str
    ahead: str


COMPASS = {
    "up": Compass("upward", "above", "below", "at the same height as", "below", "above"),
    "down": Compass("downward", "below", "above", "at the same height as", "above", "below"),
    "right": Compass("rightward", "right of", "left of", "in the same column as", "the left", "the right"),
    "left": Compass("leftward", "left of", "right of", "in the same column as", "the right", "the left"),
}


class Names:
    """A short, printable and distinct text for each vertex."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._ids = dict(enumerate(instance.drawn.vertices))
        self._ids |= enumerate(instance.missing_vertices, len(instance.skeleton.points))
        self.text = {name: clipped(name) for name in self._ids.values()}
        taken = {name for name, text in self.text.items() if name == text}
        clashes: Counter[str] = Counter()
        for name, short in self.text.items():
            if name != short:
                while self.text[name] in taken:
                    clashes[short] += 1
                    self.text[name] = f"{short} ({clashes[short] + 1})"
                taken.add(self.text[name])

    def is_vertex(self, node: Node) -> bool:
        return node in self._ids

    def vertex(self, node: Node) -> str:
        return f"\u2068{self.text[self._ids[node]]}\u2069"

    def path(self, path: Path) -> str:
        arcs = self._instance.missing_arcs
        stops = [self.vertex(path.tail), *(self.vertex(arcs[edge][1]) for edge in path.edges)]
        if len(stops) > _MOST_LISTED:
            stops[4:-3] = [f"({len(stops) - 7:,} more)"]
        return f" {ARROW} ".join(stops)

    def vertices(self, nodes: Sequence[Node], joint: str = "and") -> str:
        return listed([self.vertex(node) for node in nodes], joint)


def face_name(face: Face) -> str:
    return "the outer face" if face == OUTER_FACE else f"face {face}"


def listed(items: Sequence[str], joint: str = "and") -> str:
    if len(items) > _MOST_LISTED:
        items = [*items[: _MOST_LISTED - 2], f"{len(items) - _MOST_LISTED + 2:,} more"]
    return f" {joint} ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def clipped(text: str, longest: int = _LONGEST_NAME) -> str:
    """Printable and short. The middle goes, since names often differ only at the end."""
    if not text.isprintable():
        text = "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
    return text if len(text) <= longest else text[: longest - 13] + "\N{HORIZONTAL ELLIPSIS}" + text[-12:]


def as_text(sentence: str) -> str:
    """For a terminal: names in quotes, and the rest in ASCII."""
    pieces = _NAME.split(sentence)
    pieces[::2] = [piece.replace(ARROW, "->") for piece in pieces[::2]]
    pieces[1::2] = [f'"{name}"' if "'" in name else f"'{name}'" for name in pieces[1::2]]
    return "".join(pieces)


def as_html(sentence: str) -> str:
    return _NAME.sub(r"<bdi>\1</bdi>", escape(sentence))
