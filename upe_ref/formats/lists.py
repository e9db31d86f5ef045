"""The formats that are bare lines of names: edge lists, adjacency lists and TGF.

None of them announces itself, and almost any text can be split into names. So this reader goes in steps.

1. The lines are split into cells, by the separator that splits the most of them.
2. Tables that only look like a list, such as matrices, are refused.
3. Each reading that fits the rows is collected. If two fit and give different graphs, the file's name may
   settle it, and otherwise the file is refused.
4. The rows are read, and the names that come out are checked for the syntax of other formats.

A user who states the format skips all but the splitting and the reading.
"""

import csv
import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from itertools import chain, islice, pairwise
from typing import NamedTuple

from upe_ref.diagram.attributes import Attributes
from upe_ref.diagram.limits import check_size
from upe_ref.diagram.matching import folded, name_by_labels
from upe_ref.diagram.model import Diagram, DiagramEdge, Format, Vertex
from upe_ref.model.errors import InputError, blaming, shown
from upe_ref.model.notes import Note, warning

_QUOTED = r'"(?:[^"]++|"")*+"'
_NUMBER = re.compile(r"[+-]?(\d++[.,]?\d*+|\.\d++)([eE][+-]?\d+)?")
_ARROW = re.compile(r"(?<!-)-++>|→")
_TUPLE = r"\([^()]*+\)(?!\S)"
_WORD = re.compile(rf"{_QUOTED}|\{{.*|{_TUPLE}|\S+")
_COMMENT = re.compile(rf"{_QUOTED}|((?:^|\s)(?:#|//)(?:\s.*|$)|^(?:#|%|//|```).*)")
_WORDS_PER_ITEM = 16
"""A list may have so many words for each vertex or edge that the limit on its size allows."""

_CALLED = {
    "edgelist": Format.EDGE_LIST,
    "adjlist": Format.ADJACENCY_LIST,
    "multiline-adjlist": Format.MULTILINE_LIST,
    "tgf": Format.TGF,
}
_SETTLE = "say so with --format (for the bigger graph, --graph-format)"
_SUFFIXES = {".edgelist": "edgelist", ".edges": "edgelist", ".adjlist": "adjlist", ".tgf": "tgf"}

_DIVIDER = re.compile(r"^[ \t]*+#[ \t]*+$", re.MULTILINE)

_ListedEdge = tuple[str, str, dict[str, str]]
"""This is a tail, a head and the attributes of the edge."""
_TAILS = {"source", "from", "tail", "src", "parent", "start", "source_id", "fromnodeid", "node1", "node_1"}
_HEADS = {"target", "to", "head", "dst", "dest", "destination", "child", "end", "target_id", "tonodeid"}
_HEADS |= {"node2", "node_2"}
_ENTRY = re.compile(r"""["'](\w++)["']: *+["']?([\w.+-]++)["']?(?=[,}])""")

_COLON = re.compile(rf'({_QUOTED}|[^\s:",;]++) *+:(?!\S*:)\s*+(.*)')

_ZERO = re.compile(r"[+-]?0++([.,]0*+)?([eE].*)?")
_UNIT = re.compile(r"[+-]?[01]([.,]0*+)?([eE][+-]?0++)?")
_SYNTAX = re.compile(r"[{}\[\]]|:?[=:]|--++|<[-=]*+>?|[-=]*+>|[←↔]|</?\w++/?>")
_UNREAD = ", which we do not read"

_OR_STATE = "or name the format with --format or --graph-format"


class _Row(NamedTuple):
    """A line that is not blank, with its number in the file, its text without any comment, and its cells."""

    line: int
    text: str
    cells: list[str]


class _Table(NamedTuple):
    rows: list[_Row]
    separator: str
    comments: list[str]
    """These are the lines that are nothing but a comment."""


def read_list(text: str, stated: str | None, suffix: str) -> Diagram:
    """Read a list. ``stated`` is its format if the user has named it, and ``suffix`` is the ending of its
    name.

    >>> read_list("a: b, c", None, ".txt").format.value
    'an adjacency list'
    """
    _check_length(text)
    kinds = [stated] if stated else _tgf_readings(text)
    named = _SUFFIXES.get(suffix)
    if kinds == ["tgf"] or (named == "tgf" and not stated and _DIVIDER.search(text)):
        return _read_tgf(text)
    table = _read_table(text)
    if not stated:
        if not _by_networkx(table) and not named and (other := _look_alike(table)):
            raise InputError(f"it looks like {other}; if it is a plain list of edges, {_SETTLE} edgelist")
        kinds = kinds or _readings(table)
        kinds = [named] if named and named in kinds else kinds
    if len(kinds) > 1:
        either = " or ".join(_CALLED[kind].value for kind in kinds)
        raise InputError(f"it could be {either}, which give different graphs; {_SETTLE} {' or '.join(kinds)}")
    if kinds == ["edgelist"]:
        diagram = _read_edge_list(table, bool(stated))
    else:
        diagram = _read_adjacency_list(table) if kinds == ["adjlist"] else _read_multiline_list(table)
    if not stated:
        _check_names(table, diagram, _by_networkx(table))
    return diagram


# Step 1: rows and cells.


def _check_length(text: str) -> None:
    """Refuse a list that is too long, before it is split."""
    check_size(text.count("\n"), "lines", each=2)
    check_size(text.count("->") + text.count("→"))
    check_size(sum(map(text.count, " \t,;|")), "words", each=_WORDS_PER_ITEM)


def _read_table(text: str) -> _Table:
    whole = text.split("\n")
    lines = {number: _uncommented(line) for number, line in enumerate(whole, 1)}
    comments = [line.strip() for number, line in enumerate(whole, 1) if line and not lines[number]]
    lines = {number: line for number, line in lines.items() if line.strip(" \t,;|") and line[:4] != "sep="}
    check_size(len(lines) - 1)
    separator = _separator(list(lines.values()))
    rows = [_Row(number, line, _cells(line, separator, number)) for number, line in lines.items()]
    return _Table(rows, separator, list(filter(None, comments)))


def _words(line: str) -> list[str]:
    return _WORD.findall(line.rstrip(";,\t|"))


def _cells(line: str, separator: str, number: int) -> list[str]:
    if '"' in line and re.search(r'(^|[\s,;|>])"', re.sub(_QUOTED, "", line)):
        raise InputError(f"line {number} opens a quote and does not close it; a name cannot span lines")
    if separator == " ":
        return [_unquoted(word) for word in _words(line)]
    if separator == "->":
        marked = re.sub(rf"{_QUOTED}|({_ARROW.pattern})", lambda found: "\n" if found[1] else found[0], line)
        return [_unquoted(cell.strip()) for cell in marked.rstrip(";,").split("\n")]
    line, *data = re.split(rf"{re.escape(separator)} *(?=\{{(?:'|\}}$))", line, maxsplit=1)
    try:
        found = [
            cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        ]
    except csv.Error as error:
        raise InputError(f"line {number}: {error}") from None
    while found and not found[-1]:
        found.pop()
    return found + data


def _is_count(cell: str) -> bool:
    return cell.isascii() and cell.isdigit() and len(cell) < 10


def _uncommented(line: str) -> str:
    return _COMMENT.sub(lambda found: "" if found[1] else found[0], line.strip(" \xa0")).rstrip()


def _separator(lines: list[str]) -> str:
    """Return whichever of an arrow, a tab, a semicolon, a bar, a comma and a space splits the most lines."""
    bare = [re.sub(rf"{_QUOTED}|\{{.*|{_TUPLE}", "x", line).strip().rstrip(";,") for line in lines]
    counts = {"->": sum(bool(_ARROW.search(line)) for line in bare)}
    counts |= {mark: sum(mark in line for line in bare) for mark in "\t;|,"}
    spaced = sum(len(line.split(maxsplit=1)) > 1 for line in bare)
    best = max(counts, key=counts.__getitem__)
    return best if counts[best] and 2 * counts[best] >= spaced else " "


def _unquoted(word: str) -> str:
    return word[1:-1].replace('""', '"') if word[:1] == '"' and re.fullmatch(_QUOTED, word) else word


# Step 2: tables that are no list of edges or of neighbours.


def _look_alike(table: _Table) -> str | None:
    """Return what else the rows have the shape of, as the end of a sentence, or None."""
    rows = [row.cells for row in table.rows]
    if len(rows) < 2 or table.separator == "->" or _heading(table)[1]:
        return None
    first, rest = rows[0], rows[1:]
    labelled = [cells[0] for cells in rest] == first[-len(rest) :] and {len(c) for c in rest} == {len(rows)}
    if (
        _is_matrix(rows)
        or (len(first) == 1 and _is_matrix(rest))
        or (
            len(rest) > 1
            and (
                (labelled and _is_numeric([cells[1:] for cells in rest]))
                or (len(first) == len(rest) and _is_matrix(rest))
            )
        )
    ):
        return "an adjacency or incidence matrix" + _UNREAD
    if {"x", "y"} <= {cell.lower() for cell in first[1:]} and all(
        _is_numeric([cells[-1:]]) for cells in rest
    ):
        return "a table of vertices" + _UNREAD
    if all(len(c) == 3 and not _NUMBER.fullmatch(c[0]) and _is_numeric([c[1:]]) for c in rows):
        return "a table of vertices with x and y" + _UNREAD
    if not all(map(_is_count, first)) or not (count := int(first[0])):
        return None
    if len(first) == 1 and _is_contest(rest[:count], rest[count:]):
        return "the Graph Drawing Contest's old text format" + _UNREAD
    names = {cell for cells in rest for cell in cells[:2]}
    if (
        len(first) == 2
        and all(_is_count(name) and int(name) <= count for name in names)
        and len(names) <= count
    ):
        if len(rest) == count and sum(map(len, rest)) == 2 * int(first[1]) and {len(c) for c in rest} != {2}:
            return "METIS" + _UNREAD
        if len(rest) == int(first[1]) > 1 and all(len(cells) > 1 for cells in rest):
            return f"edges below their count, so put # before line {table.rows[0].line}"
    return None


def _is_contest(places: list[list[str]], edges: list[list[str]]) -> bool:
    """Tell whether rows are the coordinates of some vertices, and then edges between their numbers."""
    ends = [end for cells in edges for end in cells[:2]]
    numbered = len(ends) == 2 * len(edges) > 0 and all(
        _is_count(end) and int(end) < len(places) for end in ends
    )
    return numbered and _is_numeric(places) and {len(cells) for cells in places} == {2}


def _is_numeric(rows: list[list[str]]) -> bool:
    return all(_NUMBER.fullmatch(cell) for cells in rows for cell in cells)


def _is_matrix(rows: list[list[str]]) -> bool:
    """Tell whether rows are a matrix. Two columns of 0 and 1 could be edges, unless a row would be a loop."""
    width = len(rows[0])
    if len(rows) < 2 or width < 2 or any(len(cells) != width for cells in rows) or not _is_numeric(rows):
        return False
    if width == 2:
        return len(rows) == 2 and ["0", "0"] in rows and all(map(_UNIT.fullmatch, rows[0] + rows[1]))
    hollow = width == len(rows) and all(_ZERO.fullmatch(cells[at]) for at, cells in enumerate(rows))
    return hollow or all(_UNIT.fullmatch(cell) for cells in rows for cell in cells)


# Step 3: the readings that fit.


def _by_networkx(table: _Table) -> bool:
    """Tell whether networkx wrote the file. It heads an adjacency list with its command and the time."""
    return any(re.match(r"# GMT \w{3} \w{3} ", comment) for comment in table.comments[:3])


def _tgf_readings(text: str) -> list[str]:
    """Return the formats that fit a file with a lone ``#``.

    There are none if that is just an empty comment.
    """
    vertices, edges = _tgf_sections(text) if _DIVIDER.search(text) else ([], [])
    ids = {row.cells[0] for row in vertices}
    divided = vertices and _DIVIDER.search("\n".join(text.split("\n")[vertices[0].line :]))
    if not divided or len(ids) < len(vertices):
        return []
    ends = [end in ids for row in edges for end in row.cells[:2]]
    chained = any(row.cells[-1] in ids and row.cells[-1] != row.cells[0] for row in vertices)
    if not all(ends):
        return ["tgf", "edgelist"] if any(ends) and not chained and ids >= {"1", "2"} else []
    pairs = all(len(row.text.split()) == 2 for row in vertices)
    return ["tgf", "edgelist"] if pairs and (chained or not edges) else ["tgf"]


def _readings(table: _Table) -> list[str]:
    """Return the formats that fit the rows, as the values of ``--format``."""
    rows = table.rows
    if table.separator == "->" or not rows:
        return ["edgelist"]
    if _has_colons(table):
        return ["adjlist"]
    data = [row for row in rows if row.cells[-1][:1] == "{"]
    if any(len(row.cells) == 2 for row in data):
        return ["multiline-adjlist"]
    if _by_networkx(table):
        return ["multiline-adjlist" if all(row.cells[1:] == ["0"] for row in rows) else "adjlist"]
    if data or _heading(table)[1]:
        return ["edgelist"]
    kinds = _row_readings(table)
    with suppress(InputError):
        if (multiline := _read_multiline_list(table)).edges:
            listed = {row.cells[0] for row in rows if len(row.cells) == 2}
            if listed == multiline.vertices.keys() or not any(map(_NUMBER.fullmatch, multiline.vertices)):
                return ["multiline-adjlist"]
            if [(e.tail, e.head) for e in multiline.edges] != [tuple(r.cells) for r in rows if r.cells[1:]]:
                return [*kinds, "multiline-adjlist"]
    return kinds


def _row_readings(table: _Table) -> list[str]:
    """Decide whether the cells after the second are more successors, or the data of one edge."""
    rows = [row.cells for row in table.rows]
    further = {cell for cells in rows for cell in cells[2:]}
    if not further:
        return ["edgelist"]
    tails, ends = {cells[0] for cells in rows}, {cell for cells in rows for cell in cells[:2]}
    once, widths = len(tails) == len(rows), {len(cells) for cells in rows}
    if once and 1 in widths and tails >= ends | further:
        return ["adjlist"]
    start = _heading(table)[0]
    below = {cell for cells in rows[start:] for cell in cells[:2]}
    titled = any(len(cells) > 2 and not below.isdisjoint(cells) for cells in rows[:start])
    if not all(map(_NUMBER.fullmatch, further)):
        if once and further <= ends:
            return ["adjlist"]
        return ["edgelist", "adjlist"] if once and titled else ["edgelist"]
    numbered = {cell for cell in ends if _NUMBER.fullmatch(cell)}
    if not numbered or (all(map(str.isdigit, numbered)) and not all(map(str.isdigit, further))):
        return ["edgelist"]
    if len(widths - {1}) == 1:
        simple = all(len(set(cells)) == len(cells) for cells in rows)
        return ["edgelist", "adjlist"] if once and (simple or 1 in widths) else ["edgelist"]
    return ["adjlist"] if once and max(widths) > 3 and further <= ends else ["edgelist", "adjlist"]


# Step 4: reading the rows.


def _read_edge_list(table: _Table, stated: bool = False) -> Diagram:
    """Read one edge from each row, or a path from a row with arrows. Whatever is not an edge gets a note.

    If the user has ``stated`` the format, further columns are ignored and no line is taken for a title.
    """
    diagram, separator = Diagram(Format.EDGE_LIST), table.separator
    start, columns = _heading(table)
    start = 0 if stated and not columns else start
    header = table.rows[start - 1].cells if columns else []
    skipped = Note("skipped as a title or a header", is_warning=not columns)
    diagram.notes.add_about(skipped, [row.text for row in table.rows[:start]])
    rows = [row for row in table.rows[start:] if row.cells != header]
    order, edges = [], list[_ListedEdge]()
    for row in rows:
        names, values = row.cells, {}
        if len(names) == 1 == len(_words(row.text)):
            diagram.notes.collect("alone on a line, and so read as a vertex", names[0])
        elif not _is_edge(row, separator, stated or columns is not None):
            raise _not_an_edge(row)
        elif separator != "->":
            names = [names[column] if column < len(names) else "" for column in columns or (0, 1)]
            if len(row.cells) > 2:
                values = dict(zip(header, row.cells, strict=False)) or _entries(row.cells[-1])
                values = {key: v for at, (key, v) in enumerate(values.items()) if at not in (columns or ())}
                diagram.notes.collect("columns besides the two ends are not vertices, in line", row.line)
        if not all(names):
            raise _not_an_edge(row)
        order += names
        edges += [(tail, head, values) for tail, head in pairwise(names)]
    if not edges and not (stated and order):
        raise InputError("it is in no format that we know, and as an edge list it has no edge")
    _fill(diagram, order, edges)
    first = rows[0]
    apart = not any(name in row.cells for row in rows[1:] for name in first.cells[:2])
    if apart and not (columns or stated) and len(rows) > 1 and separator != "->" and len(first.cells) > 1:
        what = f"line {first.line}, {shown(first.text)}, was read as an edge"
        diagram.notes.add(warning(f"{what}; if it is a title or a header, put # before it"))
    return diagram


def _fill(diagram: Diagram, names: Iterable[str], edges: list[_ListedEdge], directed: bool = True) -> None:
    for name in dict.fromkeys(names):
        diagram.add_vertex(Vertex(name))
    meaning = Attributes(diagram, (), chain.from_iterable(values for _, _, values in edges))
    for tail, head, values in edges:
        edge = DiagramEdge(tail, head, directed=directed)
        with blaming("edge", edge):
            diagram.add_edge(meaning.edge(edge, values) if values else edge)


def _entries(data: str) -> dict[str, str]:
    """Return the words and numbers in a dictionary as networkx prints it. A list has no use for geometry."""
    return {key: value for key, value in _ENTRY.findall(data) if key != "bends"} if data[:1] == "{" else {}


def _is_edge(row: _Row, separator: str, any_columns: bool = False) -> bool:
    """Tell whether a row is an edge. Without a header, a third cell that is a word might be another name."""
    if separator == "->":
        return len(row.cells) > 1 and not re.search(r"[\[{|]|<-|\s:\s|=>", re.sub(_QUOTED, "", row.text))
    return len(row.cells) > 1 and (
        any_columns or all(c[:1] == "{" or _NUMBER.fullmatch(c) for c in row.cells[2:])
    )


def _heading(table: _Table) -> tuple[int, tuple[int, int] | None]:
    """Return how many rows are a title or a header, and the columns of the two ends.

    The columns are known only if a header names them.
    """
    rows = table.rows
    for index, row in enumerate(rows[:5]):
        keys = [cell.lower().replace(" ", "_") for cell in row.cells]
        tails, heads = ([i for i, key in enumerate(keys) if key in known] for known in (_TAILS, _HEADS))
        if tails and heads:
            names = {row.cells[tails[0]], row.cells[heads[0]]}
            if all(names.isdisjoint(other.cells[:2]) for other in rows if other.cells != row.cells):
                return index + 1, (tails[0], heads[0])
    start = next((i for i, row in enumerate(rows[:5]) if _is_edge(row, table.separator)), 0)
    arrows = table.separator == "->" and any(len(row.cells) > 1 for row in rows[:start])
    return 0 if arrows else start, None


def _not_an_edge(row: _Row) -> InputError:
    return InputError(
        f"it is in no format that we know, and as an edge list its line {row.line} is not two names: "
        f"{shown(row.text)}; quote names that have spaces, add a header with source and target, "
        "or name the format with --format or --graph-format"
    )


def _has_colons(table: _Table) -> bool:
    """Tell whether every row is written as ``a: b c``."""
    return all(_COLON.fullmatch(row.text) for row in table.rows) and all(
        re.match(r"\S+ *:(\s|$)", row.text) or row.text[0] == '"' for row in table.rows
    )


def _read_adjacency_list(table: _Table) -> Diagram:
    lists = (
        [_colon_row(row) for row in table.rows] if _has_colons(table) else [row.cells for row in table.rows]
    )
    check_size(sum(map(len, lists)))
    for row, names in zip(table.rows, lists, strict=True):
        if not all(names):
            raise InputError(f"line {row.line} has an empty name: {shown(row.text)}")
    edges: list[_ListedEdge] = [(names[0], head, {}) for names in lists for head in names[1:]]
    return _from_neighbours(Format.ADJACENCY_LIST, [name for names in lists for name in names], edges)


def _read_multiline_list(table: _Table) -> Diagram:
    """Read networkx's multiline form.

    In it, a row ``a 2`` is followed by two rows that each name a successor of ``a``.
    """
    names, edges, rows = [], list[_ListedEdge](), iter(table.rows)
    for row in rows:
        if len(row.cells) != 2 or not _is_count(row.cells[1]):
            raise InputError(
                f"line {row.line} is not a vertex and its number of successors: {shown(row.text)}"
            )
        tail, count = row.cells[0], int(row.cells[1])
        successors = list(islice(rows, count))
        if len(successors) < count:
            raise InputError(f"line {row.line} announces {count} successors, but the file ends before them")
        names.append(tail)
        for line, text, (head, *data) in successors:
            if data and not (len(data) == 1 and data[0][:1] + data[0][-1:] == "{}"):
                raise InputError(f"line {line} is not one successor of {shown(tail)}: {shown(text)}")
            names.append(head)
            edges.append((tail, head, _entries("".join(data))))
    return _from_neighbours(Format.MULTILINE_LIST, names, edges)


def _colon_row(row: _Row) -> list[str]:
    tail, rest = _COLON.split(row.text)[1:3]
    rest = rest[1:-1].strip() if rest[:1] + rest[-1:] == "[]" else rest
    separator = "," if "," in re.sub(_QUOTED, "", rest) else " "
    return _cells(tail, " ", row.line) + _cells(rest, separator, row.line)


def _from_neighbours(kind: Format, names: list[str], edges: list[_ListedEdge]) -> Diagram:
    """Return the diagram of an adjacency list. One that names each edge from both ends is undirected."""
    diagram, uses = Diagram(kind), Counter(edge[:2] for edge in edges)
    mutual = len(uses) > 1 and all(a != b and uses[b, a] == count for (a, b), count in uses.items())
    if mutual:
        diagram.notes.add(warning("every edge is listed from both ends, so the graph is taken as undirected"))
    _fill(diagram, names, [edge for edge in edges if not mutual or edge[0] < edge[1]], directed=not mutual)
    return diagram


def _tgf_sections(text: str) -> tuple[list[_Row], list[_Row]]:
    """Return the rows of the vertices and those of the edges.

    A lone ``#`` divides the two, and a label is one cell.
    """
    vertices, edges, divided = list[_Row](), list[_Row](), False
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line[:1] in ("#", ""):
            divided = divided or (line == "#" and bool(vertices))
        elif divided:
            edges.append(_Row(number, line, line.split(maxsplit=2)))
        else:
            vertices.append(_Row(number, line, line.split(maxsplit=1)))
    return vertices, edges


def _read_tgf(text: str) -> Diagram:
    """Read the Trivial Graph Format.

    yEd numbers the vertices anew on each save, so they are named by their labels.
    """
    diagram = Diagram(Format.TGF)
    vertices, edges = _tgf_sections(text)
    if not _DIVIDER.search(text):
        raise InputError("it has no line # between the vertices and the edges, as TGF does")
    for _, _, (name, *label) in vertices:
        diagram.add_vertex(Vertex(name, label="".join(label) or None))
    for line, whole, cells in edges:
        if len(cells) < 2:
            raise InputError(f"line {line} is not an edge of TGF: {shown(whole)}")
        diagram.add_edge(DiagramEdge(cells[0], cells[1], label="".join(cells[2:]) or None))
    name_by_labels(diagram, {name: vertex.label for name, vertex in diagram.vertices.items()})
    return diagram


def _check_names(table: _Table, diagram: Diagram, by_networkx: bool) -> None:
    """Refuse names that are the syntax of some other format, and warn of lines that may hold more."""
    names = diagram.vertices
    for row in table.rows:
        if by_networkx or '"' in row.text:
            continue
        for name in filter(names.__contains__, row.cells):
            parts = [part.strip() for part in re.split(r"[,;]", name)]
            listing = len(parts) > 1 and name[0] != "("
            several = listing and (table.separator == "->" or any(part in names for part in parts))
            several |= len(name.split()) > 1 and all(part in names for part in name.split())
            connects = len(row.cells) > 2 and name == row.cells[1] == "-"
            if several or connects or _SYNTAX.fullmatch(name):
                what = "may be several names" if several else "is hardly a name"
                raise InputError(
                    f"it is in no format that we know: {shown(name)} in line {row.line} {what}; "
                    f"write one edge to a line, quote such a name, {_OR_STATE}"
                )
            if listing:
                diagram.notes.collect(warning("read as one name despite a comma or a semicolon"), name)
    wide = [row for row in table.rows if row.cells[2:]] if table.separator != "->" else []
    if diagram.format is Format.EDGE_LIST and wide and all(c in names for row in wide for c in row.cells[2:]):
        diagram.notes.add(warning("further columns name vertices, but were not read as successors"))
    if by_networkx and (unlisted := names.keys() - {row.cells[0] for row in table.rows}):
        raise InputError(
            f"networkx gives each vertex a line, but {shown(min(unlisted))} has none; the file may be "
            f"cut short or have names with spaces, so write it as GraphML, {_OR_STATE}"
        )
    spellings = Counter(map(folded, names))
    twins = [name for name in names if spellings[folded(name)] > 1]
    diagram.notes.add_about(
        warning("names that differ only in case, spacing or Unicode form are different vertices"), twins
    )
    hidden = [line for line in table.comments if re.split(r"[\s,;|]", line, maxsplit=1)[0] in names]
    diagram.notes.add_about(warning("skipped as comments, though they begin with a name (quote it)"), hidden)
