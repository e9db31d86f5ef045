"""The user's vertex names and directions, as they appear in a sentence.

A name in a sentence stands between Unicode's isolate marks, U+2068 and U+2069. No name contains one, because
characters that cannot be printed are escaped. So ``as_text`` and ``as_html`` can later find every name in a
sentence, and quote it or keep its writing direction from affecting the rest.
"""

import re
from collections import Counter
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from upe_ref.instance import Instance
from upe_ref.model.skeleton import Node
from upe_ref.setup.paths import Path
from upe_ref.setup.strips import OUTER_FACE, Face

ARROW = "\N{RIGHTWARDS ARROW}"

_LONGEST_NAME = 48
_MOST_LISTED = 8
"""Longer names and lists are cut, which keeps a sentence readable. The JSON report has the exact edges."""

_MARKED_NAME = re.compile("\u2068(.*?)\u2069")


class DirectionWords(NamedTuple):
    """The words for directions in the user's picture, in which edges need not point up."""

    onward: str
    """Edges run this way."""
    beyond: str
    """An edge's head lies so, relative to its tail. ``before`` is the opposite, and ``level`` is neither."""
    before: str
    level: str
    behind: str
    """Edges come from this side. ``ahead`` is the side to which they go."""
    ahead: str


DIRECTION_WORDS = {
    "up": DirectionWords("upward", "above", "below", "at the same height as", "below", "above"),
    "down": DirectionWords("downward", "below", "above", "at the same height as", "above", "below"),
    "right": DirectionWords(
        "rightward", "right of", "left of", "in the same column as", "the left", "the right"
    ),
    "left": DirectionWords(
        "leftward", "left of", "right of", "in the same column as", "the right", "the left"
    ),
}


class VertexNames:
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
        """Say whether a node is a vertex, and not a bend."""
        return node in self._ids

    def vertex(self, node: Node) -> str:
        """Return the name of a vertex, between isolate marks."""
        return f"\u2068{self.text[self._ids[node]]}\u2069"

    def path(self, path: Path) -> str:
        """Return the names along a path, joined by arrows. The middle of a long path is left out."""
        arcs = self._instance.missing_arcs
        stops = [self.vertex(path.tail), *(self.vertex(arcs[edge][1]) for edge in path.edges)]
        if len(stops) > _MOST_LISTED:
            stops[4:-3] = [f"({len(stops) - 7:,} more)"]
        return f" {ARROW} ".join(stops)

    def vertices(self, nodes: Sequence[Node], conjunction: str = "and") -> str:
        return listed([self.vertex(node) for node in nodes], conjunction)


def face_name(face: Face) -> str:
    """Name a face by the number that certificates give it."""
    return "the outer face" if face == OUTER_FACE else f"face {face}"


def listed(items: Sequence[str], conjunction: str = "and") -> str:
    """Join the items as a list in a sentence. The end of a long list is only counted.

    >>> listed(["a", "b", "c"], "or"), listed(list("abcdefghi"))
    ('a, b or c', 'a, b, c, d, e, f and 3 more')
    """
    if len(items) > _MOST_LISTED:
        items = [*items[: _MOST_LISTED - 2], f"{len(items) - _MOST_LISTED + 2:,} more"]
    return f" {conjunction} ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def clipped(text: str, longest: int = _LONGEST_NAME) -> str:
    """Make a text printable and short. Its middle is cut, since names often differ only at the end."""
    if not text.isprintable():
        text = "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
    return text if len(text) <= longest else text[: longest - 13] + "\N{HORIZONTAL ELLIPSIS}" + text[-12:]


def as_text(sentence: str) -> str:
    """Prepare a sentence for a terminal: names go in quotes, and the rest becomes ASCII."""
    pieces = _MARKED_NAME.split(sentence)
    pieces[::2] = [piece.replace(ARROW, "->") for piece in pieces[::2]]
    pieces[1::2] = [f'"{name}"' if "'" in name else f"'{name}'" for name in pieces[1::2]]
    return "".join(pieces)


def as_html(sentence: str) -> str:
    """Prepare a sentence for a web page: everything is escaped, and each name is isolated."""
    return _MARKED_NAME.sub(r"<bdi>\1</bdi>", escape(sentence))
