"""Graphviz's own parser and printer, through pygraphviz: the one module that imports it.

We call pygraphviz's thin layer over cgraph, since its AGraph guesses encodings and is several times slower.
cgraph stops after the first graph and does not tell us which strings were HTML, so a scan finds out both.
"""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from tempfile import TemporaryFile
from typing import Any

from upe_ref.model.errors import InputError

Handle = Any
"""A node or an edge of cgraph."""

_TOKEN = re.compile(r'"(?:\\.|[^"\\])*+"|/\*(?:.*?\*/|.*)|//[^\n]*|\#[^\n]*|[{}<]', re.DOTALL)
_BLANK = re.compile(r"(?:[\s;]++|/\*.*?\*/|//[^\n]*+|\#[^\n]*+)*+", re.DOTALL)
_ANGLE = re.compile("[<>]")
_NODE, _EDGE = 1, 2


class Html(str):
    """The value of an attribute that was written between angle brackets."""

    __slots__ = ()


class DotGraph:
    """A parsed DOT file. ``warnings`` are Graphviz's."""

    def __init__(self, text: str) -> None:
        try:
            from pygraphviz import graphviz
        except ImportError:
            raise InputError('reading DOT needs pygraphviz: run pip install ".[dot]" in a clone') from None
        self._api, self._root = graphviz, None
        self._html, end = _scan(text)
        said: list[str] = []
        with TemporaryFile() as file, _listening(said), suppress(ValueError):
            file.write(b"# 1\n" + text.encode())
            file.seek(0)
            self._root = graphviz.agread(file, None)
        if self._root is None:
            raise InputError(
                "not valid DOT: " + (" ".join(said).removeprefix("Error: ") or "it has no graph")
            )
        rest = _BLANK.match(text, end)
        if rest and rest.end() < len(text):
            line = text.count("\n", 0, rest.end()) + 1
            raise InputError(f"line {line} follows the end of the first graph; keep one graph to a file")
        self.warnings = [line.removeprefix("Warning: ") for line in said]
        self.directed = bool(graphviz.agisdirected(self._root))
        self.strict = bool(graphviz.agisstrict(self._root))
        self._symbols = {kind: dict(self._declared(kind)) for kind in (_NODE, _EDGE)}

    def __del__(self) -> None:
        if getattr(self, "_root", None) is not None:
            self._api.agclose(self._root)

    def get(self, name: str) -> str:
        """An attribute of the graph."""
        return str((self._api.agget(self._root, name.encode()) or b"").decode())

    def clear(self, name: str) -> None:
        if self.get(name):
            self._api.agset(self._root, name.encode(), b"")

    def nodes(self) -> Iterator[Handle]:
        node = self._api.agfstnode(self._root)
        while node is not None:
            yield node
            node = self._api.agnxtnode(self._root, node)

    def edges(self) -> Iterator[Handle]:
        for node in self.nodes():
            edge = self._api.agfstout(self._root, node)
            while edge is not None:
                yield edge
                edge = self._api.agnxtout(self._root, edge)

    def name(self, node: Handle) -> str:
        name = self._api.agnameof(node)
        if name is None:
            raise InputError("a vertex's name is empty or begins with %, which Graphviz does not keep")
        return str(name.decode())

    def ends(self, edge: Handle) -> tuple[str, str]:
        return self.name(self._api.agtail(edge)), self.name(self._api.aghead(edge))

    def node_attributes(self, node: Handle) -> dict[str, str]:
        """The attributes that are not empty, inherited ones included."""
        return self._attributes(node, _NODE)

    def edge_attributes(self, edge: Handle) -> dict[str, str]:
        return self._attributes(edge, _EDGE)

    def node_defaults(self) -> dict[str, str]:
        """What a vertex added at the end of the file inherits."""
        return self._defaults(_NODE)

    def edge_defaults(self) -> dict[str, str]:
        return self._defaults(_EDGE)

    def has_clusters(self) -> bool:
        subgraph = self._api.agfstsubg(self._root)
        while subgraph is not None and not (self._api.agnameof(subgraph) or b"").startswith(b"cluster"):
            subgraph = self._api.agnxtsubg(subgraph)
        return subgraph is not None

    def delete(self, edge: Handle) -> None:
        self._api.agdeledge(self._root, edge)

    def text(self) -> str:
        with TemporaryFile() as file:
            self._api.agwrite(self._root, file)
            file.seek(0)
            return file.read().decode()

    def _declared(self, kind: int) -> Iterator[tuple[str, Handle]]:
        symbol = None
        with suppress(StopIteration):
            while True:
                symbol = self._api.agnxtattr(self._root, kind, symbol)
                yield self._api.agattrname(symbol).decode(), symbol

    def _defaults(self, kind: int) -> dict[str, str]:
        values = ((name, self._api.agattrdefval(symbol)) for name, symbol in self._symbols[kind].items())
        return {name: value.decode() for name, value in values if value}

    def _attributes(self, item: Handle, kind: int) -> dict[str, str]:
        values = (
            (name, self._api.agxget(item, symbol).decode()) for name, symbol in self._symbols[kind].items()
        )
        return {
            name: Html(value) if (name, value) in self._html else value for name, value in values if value
        }


def _scan(text: str) -> tuple[set[tuple[str, str]], int]:
    """The attributes with HTML values, as names and values, and where the first graph ends."""
    html, depth, at = set(), 0, 0
    while token := _TOKEN.search(text, at):
        at = token.end()
        if token[0] == "<":
            nesting = 1
            while nesting and (angle := _ANGLE.search(text, at)):
                nesting, at = nesting + (1 if angle[0] == "<" else -1), angle.end()
            if nesting:
                break
            if name := re.search(r'(\w+)"?\s*=\s*\Z', text[max(token.start() - 80, 0) : token.start()]):
                html.add((name[1], text[token.end() : at - 1]))
        depth += (token[0] == "{") - (token[0] == "}")
        if token[0] == "}" and depth == 0:
            return html, at
    return html, len(text)


@contextmanager
def _listening(lines: list[str]) -> Iterator[None]:
    """Collect what C code prints to standard error, which is how cgraph reports a fault."""
    sys.stderr.flush()
    with TemporaryFile() as file:
        saved = os.dup(2)
        os.dup2(file.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(saved, 2)
            os.close(saved)
        file.seek(0)
        for line in file.read().decode(errors="replace").splitlines():
            lines.append("".join(c for c in line[:200] if c.isprintable()))
