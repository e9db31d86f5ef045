"""The program that ``graphviz`` starts: the one module that imports pygraphviz. It imports nothing of ours.

Arguments: pygraphviz's folder, and the length of the marshalled edits that come before the DOT on standard
input. Output: nothing if there is no graph; else a length, the marshalled graph and, given edits, its DOT.
With an engine and a format as further arguments, it does what the program ``dot`` does.
We call pygraphviz's thin layer over cgraph, since its AGraph guesses encodings and is several times slower.
"""

from __future__ import annotations

import marshal
import os
import sys

TYPE_CHECKING = False  # importing typing would double the time to start
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

_GRAPH, _NODE, _EDGE = 0, 1, 2


def _binding(folder: str) -> Any:
    sys.path.append(os.path.dirname(folder))
    if os.name == "posix":  # elsewhere the package's slow start is needed, to find its libraries
        package = sys.modules["pygraphviz"] = type(sys)("pygraphviz")
        package.__path__ = [folder]
    from pygraphviz import graphviz

    return graphviz


def _chain(first: Any, following: Callable[[Any], Any]) -> Iterator[Any]:
    try:
        while first is not None:
            yield first
            first = following(first)
    except StopIteration:
        return


class _Graph:
    def __init__(self, api: Any, root: Any) -> None:
        self.api, self.root = api, root
        self.nodes = list(_chain(api.agfstnode(root), lambda node: api.agnxtnode(root, node)))
        self.edges = [
            edge
            for node in self.nodes
            for edge in _chain(api.agfstout(root, node), lambda edge: api.agnxtout(root, edge))
        ]
        self.symbols = [self._declared(kind) for kind in (_GRAPH, _NODE, _EDGE)]
        subgraphs: list[tuple[Any, tuple[str | None, ...]]] = [(root, ())]
        for graph, path in subgraphs:
            subgraphs += [
                (sub, (*path, self._name(sub))) for sub in _chain(api.agfstsubg(graph), api.agnxtsubg)
            ]
        self.ranks = [graph for graph, _ in subgraphs[1:] if api.agget(graph, b"rank") == b"same"]
        self.clusters = [
            (graph, path)
            for graph, path in subgraphs[1:]
            if (path[-1] or "").lower().startswith("cluster") or _is_true(api.agget(graph, b"cluster"))
        ]

    def parts(self) -> tuple[Any, ...]:
        api, number = self.api, {self._name(node): i for i, node in enumerate(self.nodes)}
        ends = [[number[self._name(end(edge))] for end in (api.agtail, api.aghead)] for edge in self.edges]
        return (
            bool(api.agisdirected(self.root)),
            bool(api.agisstrict(self.root)),
            [self._cluster(*cluster) for cluster in self.clusters],
            [self._cluster(graph, ())[2] for graph in self.ranks],
            self._values(self.root, _GRAPH),
            self._values(None, _NODE),
            self._values(None, _EDGE),
            [(self._name(node), self._values(node, _NODE)) for node in self.nodes],
            [(*pair, self._values(edge, _EDGE)) for pair, edge in zip(ends, self.edges, strict=True)],
        )

    def edit(self, mark: str, vertices: Any, cut: Any, dropped: Any, values: Any, joins: Any) -> None:
        """See ``syntax.Edits``."""
        clusters = [graph for graph, _ in self.clusters]
        groups = [self.root], self.nodes, self.edges, clusters
        declared, dropped = [*self.symbols, self.symbols[_GRAPH]], [*dropped, dropped[_NODE]]
        for symbols, items, names in zip(declared, groups, dropped, strict=True):
            for symbol in (symbols[name] for name in names & symbols.keys()):
                for item in items:
                    if items[0] is self.root or self.api.agxget(item, symbol):
                        self.api.agxset(item, symbol, mark.encode())
        kinds = {"graph": _GRAPH, "cluster": _GRAPH, "node": _NODE, "edge": _EDGE}
        listed = {"graph": [self.root], "cluster": clusters, "node": self.nodes, "edge": self.edges}
        for (what, number), attributes in values.items():
            symbols = self.symbols[kinds[what]]
            for name, value in attributes.items():
                if name not in symbols:
                    symbols[name] = self.api.agattr(self.root, kinds[what], name.encode(), b"")
                self.api.agxset(listed[what][number], symbols[name], value.encode())
        for number, name in joins:
            self.api.agnode(clusters[number], name.encode(), 1)
        for number in cut:
            self.api.agdeledge(self.root, self.edges[number])
        for node in self.nodes:
            if self._name(node) not in vertices and not self.api.agget(node, b"pos"):
                self.api.agdelnode(self.root, node)

    def _cluster(self, graph: Any, path: tuple[str | None, ...]) -> tuple[Any, ...]:
        members = _chain(self.api.agfstnode(graph), lambda node: self.api.agnxtnode(graph, node))
        defaults = self._values(None, _NODE, self._declared(_NODE, graph))
        return path, self._values(graph, _GRAPH), [self._name(node) for node in members], defaults

    def _name(self, item: Any) -> str | None:
        name = self.api.agnameof(item)
        return None if name is None else _text(name)

    def _declared(self, kind: int, graph: Any = None) -> dict[str, Any]:
        graph = self.root if graph is None else graph
        _, *symbols = _chain(False, lambda symbol: self.api.agnxtattr(graph, kind, symbol or None))
        return {_text(self.api.agattrname(symbol)): symbol for symbol in symbols}

    def _values(self, item: Any, kind: int, symbols: dict[str, Any] | None = None) -> dict[str, str]:
        """Return the attributes of an item or, given None, the defaults.

        An empty attribute counts as unset, unless it is a vertex's label.
        """
        values = {}
        for name, symbol in (symbols or self.symbols[kind]).items():
            value = self.api.agattrdefval(symbol) if item is None else self.api.agxget(item, symbol)
            if (value != rb"\N") if (kind, name) == (_NODE, "label") else value:
                values[name] = _text(value)
        return values


def _is_true(value: bytes | None) -> bool:
    """Do as ``syntax.is_set`` does."""
    text = (value or b"").lower()
    return text in (b"true", b"yes") or text.lstrip(b"0")[:1].isdigit()


def _text(value: bytes) -> str:
    return sys.intern(value.decode(errors="replace"))


def main(folder: str, length: str, engine: str = "", output: str = "") -> None:
    api, request = _binding(folder), b""
    while len(request) < int(length) and (more := os.read(0, int(length) - len(request))):
        request += more
    context = api.gvContextWithBuiltins() if engine else None
    api.agattr(None, _NODE, b"label", rb"\N")  # as dot does before it reads
    try:
        graph = _Graph(api, api.agread(sys.stdin.buffer, None))
    except ValueError:
        return
    if engine:
        api.gvLayout(context, graph.root, engine.encode())
        sys.stdout.buffer.write(api.gvRenderData(context, graph.root, output.encode())[1])
        return
    answer, edits = marshal.dumps(graph.parts()), marshal.loads(request)
    sys.stdout.buffer.write(len(answer).to_bytes(8) + answer)
    sys.stdout.buffer.flush()
    if edits:
        graph.edit(*edits)
        api.agwrite(graph.root, sys.stdout.buffer)


if __name__ == "__main__":
    main(*sys.argv[1:])
