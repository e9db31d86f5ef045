"""Tell a file's format by its content or else its name, and import only the reader for it."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from upe_ref.formats import signatures
from upe_ref.formats.decoding import decode
from upe_ref.formats.diagram.sizes import MAX_ITEMS, size_limit
from upe_ref.formats.files import FilePath, parse_json, read_bytes
from upe_ref.model.errors import InputError, shown

if TYPE_CHECKING:
    from upe_ref.formats.diagram.parts import Diagram

FORMATS = ("edgelist", "adjlist", "multiline-adjlist", "tgf", "dot", "plain", "graphml", "gml", "json")
"""What a user may say that a file is."""

_GAP = r"(?:\s++|/\*.*?\*/|//[^\n]*+|#[^\n]*+)*+"
_NAME = r'(?:"(?:\\.|[^"\\])*+"|[^\s{"/]*+)'
_CONTENT = {
    "json": r"""\s*+(?:\{|\[\s*+(?:[\[\]{"0-9-]|\Z))""",
    "graphml": r"\s*+<(?:[?!]|[\w:]*graphml|[\w:]++\s++[\w:]++=)",
    "dot": rf"""(?i){_GAP}(?:strict\b{_GAP})?(?:di)?graph\b{_GAP}{_NAME}{_GAP}\{{(?!'|\}}\s*+\S)""",
    "plain": r"\s*+graph(?: ++[\d.e+-]++){3} *+\n\s*+(?:node |stop\b)",
    "gml": rf"""(?:{_GAP}(?!graph\b)\w++[ \t]++(?:"[^"]*+"|[\d.]++))*+{_GAP}graph{_GAP}\[""",
}
_DAMAGED = {
    "dot": r"(?i)^[ \t]*+(?:strict ++)?(?:di)?graph\b[^\n{]*+\n?\{(?!['}])"
    r"|\A\s*+(?:strict ++)?digraph\b[^\n]*+\n.*->",
    "gml": r"^[ \t]*+graph\s*+\[",
    "graphml": r"^[ \t]*+<(?:\?xml|graphml)\b",
}
"""What shows a format in a file that does not begin as it should. Its reader then says what is wrong."""

_SUFFIXES = {
    **{".json": "json", ".geg": "json", ".graphml": "graphml", ".graphmlz": "graphml", ".xml": "graphml"},
    **{".gv": "dot", ".dot": "dot", ".xdot": "dot", ".gml": "gml"},
}
_OUR_KEYS = {"format", "drawn", "missing"}


class Foreign:
    """What ``read_file`` returns for a format that is not ours."""

    def __init__(self, diagram: "Diagram") -> None:
        self.diagram = diagram


def read_file(
    path: FilePath,
    max_digits: int,
    max_bytes: int,
    max_items: int = MAX_ITEMS,
    stated: str | None = None,
    blame: bool = False,
) -> Any:
    """A Foreign, or parsed JSON to be read as ours. Faults in ours name the file only if ``blame``."""
    if stated not in (None, *FORMATS):
        raise InputError(f"the format is one of {', '.join(FORMATS)}, not {shown(stated)}")
    content = read_bytes(path, max_bytes)
    suffix = os.path.splitext(os.fspath(path).lower().removesuffix(".gz"))[1]
    try:
        data, fault = parse_json(content), None
    except InputError as error:
        data, fault = None, InputError(f"{path}: {error}") if blame else error
    if stated in (None, "json") and fault is None and not _is_foreign(data):
        return data
    with blaming(path):
        if not stated and (other := signatures.binary_format(content)):
            raise signatures.refusal(other, binary=True)
    try:
        text, notes = decode(content)
    except InputError as error:
        raise (fault if fault and suffix == ".json" else InputError(f"{path}: {error}")) from None
    with blaming(path):
        kind = stated or _kind(text, suffix)
    if kind == "json" and fault:
        try:
            data = parse_json(text.encode())
        except InputError:
            raise fault from None
        if not _is_foreign(data):
            raise fault
    with blaming(path), size_limit(max_items):
        diagram = _read(kind, text, data, max_digits, suffix)
    diagram.notes[:0] = notes
    return Foreign(diagram)


@contextmanager
def blaming(path: FilePath) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except OverflowError:
        raise InputError(f"{path}: the coordinates are too large for a drawing with curves") from None


def has_drawing_syntax(text: str) -> bool:
    """Whether the text is meant as DOT, Graphviz's plain output, GraphML or GML, though it may be damaged."""
    starts = (re.match(start, text, re.DOTALL) for kind, start in _CONTENT.items() if kind != "json")
    marks = (re.search(mark, text[: signatures.HEAD], re.MULTILINE) for mark in _DAMAGED.values())
    return any(starts) or any(marks)


def _is_foreign(data: object) -> bool:
    if not isinstance(data, dict):
        return signatures.json_format(data) is not None
    ours = _OUR_KEYS & data.keys()
    return not ours and bool({"nodes", "_subgraph_cnt"} & data.keys() or signatures.json_format(data))


def _kind(text: str, suffix: str) -> str | None:
    """None for bare lines of names."""
    kind = next((kind for kind, start in _CONTENT.items() if re.match(start, text, re.DOTALL)), None)
    if other := signatures.xml_format(text) or (not kind and signatures.text_format(text)):
        raise signatures.refusal(other)
    head = text[: signatures.HEAD]
    damaged = (kind for kind, mark in _DAMAGED.items() if re.search(mark, head, re.MULTILINE))
    return kind or _SUFFIXES.get(suffix) or next(damaged, None)


def _read(kind: str | None, text: str, data: Any, max_digits: int, suffix: str) -> "Diagram":
    if not text.strip():
        raise InputError("the file is empty")
    if kind == "json" and "_subgraph_cnt" in data:
        from upe_ref.formats.graphviz_json import read_graphviz_json

        return read_graphviz_json(data, max_digits)
    if kind == "json":
        from upe_ref.formats.node_link import read_node_link

        if other := signatures.json_format(data):
            raise signatures.refusal(other)
        return read_node_link(data, max_digits)
    if kind == "plain":
        from upe_ref.formats.graphviz_plain import read_graphviz_plain

        return read_graphviz_plain(text, max_digits)
    if kind == "dot":
        from upe_ref.formats.dot_reader import read_dot

        return read_dot(text, max_digits)
    if kind == "graphml":
        from upe_ref.formats.graphml_reader import read_graphml

        return read_graphml(text, max_digits)
    if kind == "gml":
        from upe_ref.formats.gml import read_gml

        return read_gml(text, max_digits)
    from upe_ref.formats.lists import read_list

    return read_list(text, kind, suffix)
