"""The one way in: from a file, or whatever else a user hands us, to a diagram or an instance.

``read_diagram`` serves every command. ``load`` goes on to an exact instance, and ``read_additions`` joins the
new edges of ``grow`` to a diagram. Our own JSON becomes an instance without being a diagram first, so the
modules about diagrams are imported only where they are needed.

A file's format is told by its content, and by its name only where the content fits none or two.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from upe_ref.diagram.limits import DEFAULT_LIMITS, MAX_BYTES, MAX_ITEMS, ReadLimits
from upe_ref.formats.files import FilePath, decode, parse_json, read_bytes, suffix_of, unpacked
from upe_ref.formats.unsupported import HEAD, binary_format, json_format, refusal, text_format, xml_format
from upe_ref.instance import Instance, read_drawing, read_instance
from upe_ref.model.drawing import CERTIFICATE_FORMAT
from upe_ref.model.errors import InputError, blaming, shown
from upe_ref.model.notes import Note
from upe_ref.model.numbers import MAX_DIGITS

if TYPE_CHECKING:
    from upe_ref.diagram.exact import Snap
    from upe_ref.diagram.matching import NameIndex
    from upe_ref.diagram.model import Diagram

FORMATS = ("edgelist", "adjlist", "multiline-adjlist", "tgf", "dot", "plain", "graphml", "gml", "json", "ipe")
"""A user may say that a file is one of these."""
_GAP = r"(?:\s++|/\*.*?\*/|//[^\n]*+|#[^\n]*+)*+"
_NAME = r'(?:"(?:\\.|[^"\\])*+"|[^\s{"/]*+)'
_CONTENT = {
    "json": r"""\s*+(?:\{|\[\s*+(?:[\[\]{"0-9-]|\Z))""",
    "ipe": r"(?:\s++|<!--.*?-->|<[?!][^>]*+>)*+<ipe[\s/>]",
    "graphml": r"\s*+<(?:[?!]|[\w:]*graphml|[\w:]++\s++[\w:]++=)",
    "dot": rf"""(?i){_GAP}(?:strict\b{_GAP})?(?:di)?graph\b{_GAP}{_NAME}{_GAP}\{{(?!'|\}}\s*+\S)""",
    "plain": r"\s*+graph(?: ++[\d.e+-]++){3} *+\n\s*+(?:node |stop\b)",
    "gml": rf"""(?:{_GAP}(?!graph\b)\w++[ \t]++(?:"[^"]*+"|[\d.]++))*+{_GAP}graph{_GAP}\[""",
}
"""A file is in one of these formats if it begins so."""
_DAMAGED = {
    "dot": r"(?i)^[ \t]*+(?:strict ++)?(?:di)?graph\b[^\n{]*+\n?\{(?!['}])"
    r"|\A\s*+(?:strict ++)?digraph\b[^\n]*+\n.*->",
    "gml": r"^[ \t]*+graph\s*+\[",
    "ipe": r"^[ \t]*+<ipe\s++version=",
    "graphml": r"^[ \t]*+<(?:\?xml|graphml)\b",
}
"""These show the format of a file that does not begin as it should. Its reader then says what is wrong."""
_SUFFIXES = {
    **{".json": "json", ".geg": "json", ".graphml": "graphml", ".graphmlz": "graphml", ".xml": "graphml"},
    **{".gv": "dot", ".dot": "dot", ".xdot": "dot", ".gml": "gml", ".ipe": "ipe"},
}
_SAVED_BY_IPE = re.compile(rb"%PDF-.*?/Type\s*+/Ipe\b", re.DOTALL)
_OUR_KEYS = {"format", "drawn", "missing"}

_JSON_TYPES = (dict, list, str, int, float, type(None))


class Sheet(NamedTuple):
    """The page of an Ipe file to read, and the view of that page. Both count from 1. None means the first."""

    page: int | None = None
    view: int | None = None

    def check_use(self, *contents: object) -> None:
        """Refuse a choice if none of the files that were read is from Ipe, since it would be ignored."""
        if self != FIRST_SHEET:
            from upe_ref.diagram.model import Diagram, Format

            if not any(isinstance(read, Diagram) and read.format is Format.IPE for read in contents):
                raise InputError("a page or a view can be chosen only in an Ipe figure, and this is none")


FIRST_SHEET = Sheet()


def load(
    path: FilePath,
    *,
    graph: Any = None,
    direction: str | None = None,
    snap: Snap = False,
    format: str | None = None,
    graph_format: str | None = None,
    page: int | None = None,
    view: int | None = None,
    max_digits: int = MAX_DIGITS,
    max_bytes: int = MAX_BYTES,
    max_items: int = MAX_ITEMS,
) -> Instance:
    """Read an instance from our JSON, Ipe, DOT, GraphML, GML, GEG, node-link JSON, TGF or a list of edges.

    The missing part is made of the vertices with no position, whatever is marked ``missing``, and whatever
    only the bigger ``graph`` has, which is a file or a networkx graph. ``direction`` is up, down, left or
    right, and is detected if it is not given. ``snap`` merges heights that differ by rounding, or by at most
    the given number. ``format`` and ``graph_format`` say what a file is where its content does not, as
    ``"edgelist"`` or ``"adjlist"`` does. ``page`` and ``view`` choose among those of an Ipe figure, and count
    from 1. The instance's ``notes`` say what was assumed or approximated.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = (path := pathlib.Path(folder, "graph.txt")).write_text("a -> b -> c")
    ...     instance = load(path)
    >>> instance.missing_vertices, instance.notes
    (('a', 'b', 'c'), ('no vertex has a position, so the whole graph is missing',))
    """
    limits, sheet = ReadLimits(max_digits, max_bytes, max_items), Sheet(page, view)
    sheet.check_use(content := read_file(path, limits, format, sheet))
    return to_instance(content, limits, graph, graph_format, direction, snap)


def to_instance(
    content: Any, limits: ReadLimits, graph: Any, graph_format: str | None, direction: str | None, snap: Snap
) -> Instance:
    """Do the rest of ``load``, given what ``read_file`` found."""
    if direction is not None:
        from upe_ref.diagram.frames import check_direction

        check_direction(direction)
    if isinstance(content, _JSON_TYPES):
        instance = Instance.from_json(content, max_digits=limits.max_digits)
        instance = replace(instance, direction=direction) if direction else instance
        if graph is None and snap is False:
            return instance
        content = instance.diagram()
    if graph is not None and not (isinstance(graph, str | os.PathLike) or hasattr(graph, "is_multigraph")):
        raise InputError(f"a networkx graph is needed, not {shown(graph)}")
    bigger = None if graph is None else read_diagram(graph, limits, graph_format, direction)
    return Instance.from_diagram(content, bigger, direction, snap)


def read_diagram(
    source: Any,
    limits: ReadLimits = DEFAULT_LIMITS,
    stated: str | None = None,
    direction: str | None = None,
    sheet: Sheet = FIRST_SHEET,
) -> Diagram:
    """Read a path, the bytes of a file, an instance, our JSON as parsed data, or a networkx graph.

    Nothing is repaired or validated, so the drawing need not be upward or planar. ``stated`` is the format,
    if the user has named it. Our own coordinates are put on a page that flows in the given ``direction``.

    >>> [str(edge) for edge in read_diagram(b"source,target\\na,b").edges]
    ["'a' -> 'b'"]
    """
    name, content = name_of(source), source
    if isinstance(source, str | os.PathLike):
        content = _parse(read_bytes(source, limits.max_bytes), name, limits, stated, sheet, blame=True)
    elif isinstance(source, bytes):
        content = _parse(unpacked(source, name, limits.max_bytes), name, limits, stated, sheet, blame=True)
    elif isinstance(source, Instance):
        content = source.to_json()
    elif hasattr(source, "is_directed"):
        from upe_ref.diagram.networkx_graphs import read_networkx

        return read_networkx(source)
    from upe_ref.diagram.frames import check_direction
    from upe_ref.diagram.model import Diagram

    if isinstance(content, Diagram):
        return content
    direction = check_direction(direction or "up")
    with blaming(name):
        return _own_diagram(content, limits, direction)


def name_of(source: object) -> str:
    """Return what a message calls something that ``read_diagram`` was given."""
    return str(source) if isinstance(source, str | os.PathLike) else "the drawing"


def read_additions(diagram: Diagram, additions: Iterable[FilePath], limits: ReadLimits) -> None:
    """Add new edges to a diagram. Each addition is text such as ``a -> b``, or a file of any format."""
    from upe_ref.diagram.matching import NameIndex, add_to

    for addition in additions:
        names = NameIndex(diagram)
        add_to(diagram, _read_addition(addition, names, diagram.format.is_graphviz, limits), names)


def read_removals(diagram: Diagram, removals: Iterable[FilePath], limits: ReadLimits) -> Diagram:
    """Return a diagram without the vertices and edges that are named, in the same ways as for an addition."""
    from upe_ref.diagram.matching import NameIndex, remove_from
    from upe_ref.formats.statements import lone_names, read_statements

    names = NameIndex(diagram)
    vertices: list[str] = []
    edges = []
    for removal in removals:
        if isinstance(removal, str) and (removal in names or not os.path.exists(removal)):
            with _reading(shown(removal), limits):
                edges += [] if removal in names else read_statements(removal, names.__contains__, False).edges
                vertices += [removal] if removal in names else lone_names(removal, names.__contains__)
            continue
        listed = _read_addition(removal, names, False, limits)
        diagram.notes.take_from(listed.notes, "list of removals")
        ends = {end for edge in listed.edges for end in (edge.tail, edge.head)}
        vertices += [name for name in listed.vertices if name not in ends]
        edges += listed.edges
    return remove_from(diagram, vertices, edges, names)


def _read_addition(addition: FilePath, names: NameIndex, ports: bool, limits: ReadLimits) -> Diagram:
    from upe_ref.formats.statements import read_statements

    name, text, notes = shown(addition), str(addition), list[str]()
    if os.path.exists(addition):
        name, content = str(addition), read_bytes(addition, limits.max_bytes)
        with blaming(name):
            text, notes = ("", []) if _SAVED_BY_IPE.match(content) else decode(content)
        if has_drawing_syntax(text) or not re.search("->|→| -- ", text):
            found = _parse(content, name, limits, None, FIRST_SHEET, blame=True)
            with blaming(name):
                return _own_diagram(found, limits) if isinstance(found, _JSON_TYPES) else found
    elif not (isinstance(addition, str) and re.search(r"->|→|--|[\[{]", addition)):
        raise InputError(f"{name} is neither a file nor an edge such as 'a -> b'")
    with _reading(name, limits):
        diagram = read_statements(text, names.__contains__, ports)
    diagram.notes[:0] = map(Note, notes)
    return diagram


def read_file(
    path: FilePath, limits: ReadLimits = DEFAULT_LIMITS, stated: str | None = None, sheet: Sheet = FIRST_SHEET
) -> Any:
    """Return the ``Diagram`` in a file or, if the file is to be read as our own JSON, its parsed data."""
    return _parse(read_bytes(path, limits.max_bytes), str(path), limits, stated, sheet, blame=False)


def _parse(
    content: bytes, name: str, limits: ReadLimits, stated: str | None, sheet: Sheet, blame: bool
) -> Any:
    """Do as ``read_file`` does. A fault in our own JSON names the file only with ``blame``."""
    if stated not in (None, *FORMATS):
        raise InputError(f"the format is one of {', '.join(FORMATS)}, not {shown(stated)}")
    for key, number in sheet._asdict().items():
        if number is not None and (type(number) is not int or number < 1):
            raise InputError(f"the {key} is a positive integer, not {shown(number)}")
    if stated in (None, "ipe") and _SAVED_BY_IPE.match(content):
        from upe_ref.formats.ipe.pdf import embedded_xml

        with blaming(name):
            content, stated = embedded_xml(content, limits.max_bytes), "ipe"
    suffix = suffix_of(name)
    try:
        data, fault = parse_json(content), None
    except InputError as error:
        data, fault = None, InputError(f"{name}: {error}") if blame else error
    if stated in (None, "json") and fault is None and not _is_foreign(data):
        return data
    with blaming(name):
        if stated in (None, "ipe") and (other := binary_format(content)):
            raise refusal(other, binary=True)
    try:
        text, notes = decode(content)
    except InputError as error:
        raise (fault if fault and suffix == ".json" else InputError(f"{name}: {error}")) from None
    with blaming(name):
        kind = stated or _kind(text, suffix)
    if kind == "json" and fault:
        # Other programs' JSON may be in a legacy encoding. Ours may not.
        try:
            data = parse_json(text.encode())
        except InputError:
            raise fault from None
        if not _is_foreign(data):
            raise fault
    with _reading(name, limits):
        diagram = _read(kind, text, data, suffix, sheet)
    diagram.notes[:0] = map(Note, notes)
    return diagram


@contextmanager
def _reading(name: str, limits: ReadLimits) -> Iterator[None]:
    with blaming(name), limits.in_force():
        try:
            yield
        except OverflowError:
            raise InputError("the coordinates are too large for a drawing with curves") from None


def _own_diagram(data: Any, limits: ReadLimits, direction: str = "up") -> Diagram:
    """Return the diagram of an instance of ours, or of the drawing in a certificate."""
    from upe_ref.diagram.model import Diagram

    if not (isinstance(data, dict) and data.get("format") == CERTIFICATE_FORMAT):
        return Diagram.of_parts(*read_instance(data, limits.max_digits), direction)
    if (verdict := data.get("verdict")) != "yes":
        raise InputError(f"its verdict is {shown(verdict)}, so it holds no drawing; use upe check")
    return Diagram.of_parts(
        read_drawing(data.get("drawing"), "drawing", limits.max_digits), (), (), direction
    )


def has_drawing_syntax(text: str) -> bool:
    """Tell whether a text is meant as DOT, Graphviz's plain output, GraphML, GML or Ipe, even if damaged."""
    starts = (re.match(start, text, re.DOTALL) for kind, start in _CONTENT.items() if kind != "json")
    marks = (re.search(mark, text[:HEAD], re.MULTILINE) for mark in _DAMAGED.values())
    return any(starts) or any(marks)


def _is_foreign(data: object) -> bool:
    """Tell whether parsed JSON is another program's.

    JSON that we do not recognise is read as ours, and fails there.
    """
    if not isinstance(data, dict):
        return json_format(data) is not None
    ours = _OUR_KEYS & data.keys()
    return not ours and bool({"nodes", "_subgraph_cnt"} & data.keys() or json_format(data))


def _kind(text: str, suffix: str) -> str | None:
    """Return the format of a text, or None if it is bare lines of names."""
    kind = next((kind for kind, start in _CONTENT.items() if re.match(start, text, re.DOTALL)), None)
    if other := xml_format(text) or (not kind and text_format(text)):
        raise refusal(other)
    head = text[:HEAD]
    damaged = (kind for kind, mark in _DAMAGED.items() if re.search(mark, head, re.MULTILINE))
    return kind or _SUFFIXES.get(suffix) or next(damaged, None)


def _read(kind: str | None, text: str, data: Any, suffix: str, sheet: Sheet) -> Diagram:
    """Import the reader of a format, and run it. ``data`` is the parsed text, if that is JSON."""
    if not text.strip():
        raise InputError("the file is empty")
    if kind in ("dot", "plain") or (kind == "json" and "_subgraph_cnt" in data):
        from upe_ref.formats.dot import read_graphviz

        return read_graphviz(data if kind == "json" else text, kind)
    if kind == "json":
        from upe_ref.formats.node_link import read_node_link

        if other := json_format(data):
            raise refusal(other)
        return read_node_link(data)
    if kind == "ipe":
        from upe_ref.formats.ipe.reading import read_ipe

        return read_ipe(text, *sheet)
    if kind in ("graphml", "gml"):
        from upe_ref.formats.yed import read_gml, read_graphml

        return read_gml(text) if kind == "gml" else read_graphml(text)
    from upe_ref.formats.lists import read_list

    return read_list(text, kind, suffix)
