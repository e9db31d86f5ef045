"""``load``: tell a file's format by its content or else its name, and import only the reader for it."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from upe_ref.formats.decoding import decode
from upe_ref.formats.diagram.sizes import MAX_ITEMS, size_limit
from upe_ref.formats.files import MAX_BYTES, FilePath, parse_json, read_bytes
from upe_ref.model.errors import InputError
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import MAX_DIGITS

if TYPE_CHECKING:
    from upe_ref.formats.diagram.heights import Snap
    from upe_ref.formats.diagram.parts import Diagram

_GAP = r"(?:\s++|/\*.*?\*/|//[^\n]*+|#[^\n]*+)*+"
_NAME = r'(?:"(?:\\.|[^"\\])*+"|[^\s{"/]*+)'
_CONTENT = {
    "json": r"""\s*+(?:\{|\[\s*+(?:[\[\]{"0-9-]|\Z))""",
    "graphml": r"\s*+<(?:[?!]|[\w:]*graphml)",
    "dot": rf"""(?i){_GAP}(?:strict\b{_GAP})?(?:di)?graph\b{_GAP}{_NAME}{_GAP}\{{""",
    "plain": r"\s*+graph(?: ++[\d.e+-]++){3} *+\n\s*+(?:node |stop\b)",
    "gml": rf"""(?:{_GAP}(?!graph\b)\w++[ \t]++(?:"[^"]*+"|[\d.]++))*+{_GAP}graph{_GAP}\[""",
}
_SUFFIXES = {
    **{".json": "json", ".geg": "json", ".graphml": "graphml", ".graphmlz": "graphml", ".xml": "graphml"},
    **{".gv": "dot", ".dot": "dot", ".xdot": "dot", ".gml": "gml"},
}
_OUR_KEYS = {"format", "drawn", "missing"}


def load(
    path: FilePath,
    *,
    graph: Any = None,
    direction: str | None = None,
    snap: "Snap" = False,
    max_digits: int = MAX_DIGITS,
    max_bytes: int = MAX_BYTES,
) -> Instance:
    """Read an instance from our JSON, DOT, GraphML, GML, GEG, contest JSON or an edge list.

    Missing are the vertices with no position, whatever is marked ``missing``, and whatever only the bigger
    ``graph`` has, which is a file or a networkx graph. ``direction`` is up, down, left or right, and is
    detected if not given. ``snap`` merges heights that differ by rounding, or by at most the given number.
    The instance's ``notes`` say what was assumed or approximated.
    """
    return interpret(read_file(path, max_digits, max_bytes), graph, direction, snap, max_digits, max_bytes)


def interpret(
    content: Any, graph: Any, direction: str | None, snap: "Snap", max_digits: int, max_bytes: int
) -> Instance:
    """``load``, given what ``read_file`` found."""
    if graph is None and snap is False and direction is None and not isinstance(content, Foreign):
        return Instance.from_json(content, max_digits=max_digits)

    from upe_ref.formats.diagram.assembly import from_diagram
    from upe_ref.formats.diagram.frames import check_direction
    from upe_ref.formats.networkx_reader import graph_diagram, node_names

    if direction is not None:
        check_direction(direction)
    if graph is None and snap is False and not isinstance(content, Foreign):
        return replace(Instance.from_json(content, max_digits=max_digits), direction=direction or "up")
    diagram, bigger = _diagram(content, direction, max_digits), None
    if isinstance(graph, str | os.PathLike):
        found = read_file(graph, max_digits, max_bytes, blame=True)
        with _blaming(graph):
            bigger = _diagram(found, direction, max_digits)
    elif graph is not None:
        bigger = graph_diagram(graph, "pos", node_names(graph))
    return from_diagram(diagram, bigger, direction, snap)


class Foreign:
    """What ``read_file`` returns for a format that is not ours."""

    def __init__(self, diagram: "Diagram") -> None:
        self.diagram = diagram


def read_file(path: FilePath, max_digits: int, max_bytes: int, blame: bool = False) -> Any:
    """A Foreign, or parsed JSON to be read as ours. Faults in ours name the file only if ``blame``."""
    content = read_bytes(path, max_bytes)
    suffix = os.path.splitext(os.fspath(path).lower().removesuffix(".gz"))[1]
    try:
        data, fault = parse_json(content), None
    except InputError as error:
        data, fault = None, InputError(f"{path}: {error}") if blame else error
    if fault is None and not _is_foreign(data):
        return data
    try:
        text, notes = decode(content)
    except InputError as error:
        raise (fault if fault and suffix == ".json" else InputError(f"{path}: {error}")) from None
    kind = next((kind for kind, start in _CONTENT.items() if re.match(start, text, re.DOTALL)), None)
    kind = kind or _SUFFIXES.get(suffix, "edges")
    if kind == "json" and fault:
        try:
            data = parse_json(text.encode())
        except InputError:
            raise fault from None
        if not _is_foreign(data):
            raise fault
    with _blaming(path), size_limit(MAX_ITEMS):
        diagram = _read(kind, text, data, max_digits)
    diagram.notes[:0] = notes
    return Foreign(diagram)


def _is_foreign(data: object) -> bool:
    return (
        isinstance(data, dict)
        and bool({"nodes", "_subgraph_cnt"} & data.keys())
        and not _OUR_KEYS & data.keys()
    )


def _read(kind: str, text: str, data: Any, max_digits: int) -> "Diagram":
    if not text.strip():
        raise InputError("the file is empty")
    if kind == "json" and "_subgraph_cnt" in data:
        from upe_ref.formats.graphviz_json import read_graphviz_json

        return read_graphviz_json(data, max_digits)
    if kind == "plain":
        from upe_ref.formats.graphviz_plain import read_graphviz_plain

        return read_graphviz_plain(text, max_digits)
    if kind == "json":
        from upe_ref.formats.node_link import read_node_link

        return read_node_link(data, max_digits)
    if kind == "dot":
        from upe_ref.formats.dot_reader import read_dot

        return read_dot(text, max_digits)
    if kind == "graphml":
        from upe_ref.formats.graphml_reader import read_graphml

        return read_graphml(text, max_digits)
    if kind == "gml":
        from upe_ref.formats.gml import read_gml

        return read_gml(text, max_digits)
    from upe_ref.formats.edge_list import read_edge_list

    return read_edge_list(text)


def _diagram(content: Any, direction: str | None, max_digits: int) -> "Diagram":
    from upe_ref.formats.own import own_diagram

    if isinstance(content, Foreign):
        return content.diagram
    return own_diagram(Instance.from_json(content, max_digits=max_digits), direction or "up")


@contextmanager
def _blaming(path: FilePath) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except OverflowError:
        raise InputError(f"{path}: the coordinates are too large for a drawing with curves") from None
