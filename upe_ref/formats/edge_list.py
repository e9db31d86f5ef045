"""A list of edges, one to a line: ``a b``, ``a -> b``, or columns split by commas, semicolons, tabs or bars.

The separator is the one that splits the most lines. Whatever is not read as an edge gets a note.
"""

import csv
import re
from typing import NamedTuple

from upe_ref.formats.diagram.parts import Diagram, Format, Link, Vertex
from upe_ref.model.errors import InputError, shown

_TAILS = {"source", "from", "tail", "src", "parent", "start", "source_id", "fromnodeid", "node1", "node_1"}
_HEADS = {"target", "to", "head", "dst", "dest", "destination", "child", "end", "target_id", "tonodeid"}
_HEADS |= {"node2", "node_2"}
_ARROW = re.compile(r"-+>|→")
_QUOTED = r'"(?:[^"]|"")*+"'
_WORD = re.compile(rf"{_QUOTED}|\{{.*|\S+")
_COMMENT = re.compile(rf"{_QUOTED}|((?:^|\s)(?:#|//)(?:\s.*|$)|^(?:#|%|//|```).*)")
_DATA = re.compile(r"[+-]?(\d++[.,]?\d*+|\.\d++)([eE][+-]?\d+)?|\{.*")


class _Row(NamedTuple):
    line: int
    text: str
    cells: list[str]


def read_edge_list(text: str) -> Diagram:
    diagram = Diagram(Format.EDGE_LIST)
    lines = {number: _uncommented(line) for number, line in enumerate(text.split("\n"), 1)}
    lines = {number: line for number, line in lines.items() if line.strip(" \t,;|") and line[:4] != "sep="}
    separator = _separator(list(lines.values()))
    rows = [_Row(number, line, _cells(line, separator, number)) for number, line in lines.items()]
    rows, columns = _below_heading(rows, separator, diagram)
    extra, lone = [], []
    for row in rows:
        names = row.cells
        if len(names) == 1 == len(_words(row.text)):
            lone.append(names[0])
        elif not _is_edge(row, separator, columns):
            raise _not_an_edge(row)
        elif separator != "->":
            names = [names[column] if column < len(names) else "" for column in columns or (0, 1)]
            extra += [row.line] * (len(row.cells) > 2)
        if not all(names):
            raise _not_an_edge(row)
        for name in names:
            diagram.vertices.setdefault(name, Vertex(name))
        diagram.links += map(Link, names, names[1:])
    if not diagram.links:
        raise InputError("it is not DOT, GraphML, GML or JSON, and as an edge list it has no edge")
    diagram.note("columns besides the two ends were ignored, in line", extra)
    diagram.note("alone on a line, and so read as a vertex", lone)
    first = rows[0]
    apart = not any(name in row.cells for row in rows[1:] for name in first.cells[:2])
    if apart and columns is None and len(rows) > 1 and separator != "->":
        what = f"line {first.line}, {shown(first.text)}, was read as an edge"
        diagram.notes.append(f"{what}; if it is a title or a header, put # before it")
    return diagram


def _uncommented(line: str) -> str:
    return _COMMENT.sub(lambda found: "" if found[1] else found[0], line.strip(" \xa0")).rstrip()


def _separator(lines: list[str]) -> str:
    bare = [re.sub(rf"{_QUOTED}|\{{.*", "x", line).strip().rstrip(";,") for line in lines]
    counts = {"->": sum(bool(_ARROW.search(line)) for line in bare)}
    counts |= {mark: sum(mark in line for line in bare) for mark in "\t;|,"}
    spaced = sum(len(line.split()) > 1 for line in bare)
    best = max(counts, key=counts.__getitem__)
    return best if counts[best] and 2 * counts[best] >= spaced else " "


def _words(line: str) -> list[str]:
    return _WORD.findall(line.rstrip(";,\t|"))


def _cells(line: str, separator: str, number: int) -> list[str]:
    if re.search(r'(^|[\s,;|>])"', re.sub(_QUOTED, "", line)):
        raise InputError(f"line {number} opens a quote and does not close it; a name cannot span lines")
    if separator == " ":
        return [_unquoted(word) for word in _words(line)]
    if separator == "->":
        marked = re.sub(rf"{_QUOTED}|({_ARROW.pattern})", lambda found: "\n" if found[1] else found[0], line)
        return [_unquoted(cell.strip()) for cell in marked.rstrip(";,").split("\n")]
    try:
        cells = [
            cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        ]
    except csv.Error as error:
        raise InputError(f"line {number}: {error}") from None
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _unquoted(word: str) -> str:
    return word[1:-1].replace('""', '"') if re.fullmatch(_QUOTED, word) else word


def _is_edge(row: _Row, separator: str, columns: tuple[int, int] | None) -> bool:
    """Without a header, a third cell that is a word could be a name as well as a remark."""
    if separator == "->":
        return len(row.cells) > 1 and not any(re.search(r"[\[{]", c) for c in re.split(_QUOTED, row.text))
    return len(row.cells) > 1 and (columns is not None or all(map(_DATA.fullmatch, row.cells[2:])))


def _below_heading(
    rows: list[_Row], separator: str, diagram: Diagram
) -> tuple[list[_Row], tuple[int, int] | None]:
    """The rows below any title and header, and the columns of the two ends if a header names them."""
    start, columns = next((i for i, row in enumerate(rows[:5]) if _is_edge(row, separator, None)), 0), None
    for index, row in enumerate(rows[:5]):
        words = [cell.lower().replace(" ", "_") for cell in row.cells]
        tails, heads = ([i for i, word in enumerate(words) if word in known] for known in (_TAILS, _HEADS))
        if tails and heads:
            names = {row.cells[tails[0]], row.cells[heads[0]]}
            if all(names.isdisjoint(other.cells[:2]) for other in rows if other.cells != row.cells):
                start, columns = index + 1, (tails[0], heads[0])
                break
    if start:
        diagram.note("skipped as a title or a header", [row.text for row in rows[:start]])
    repeated = rows[start - 1].cells if columns else None
    return [row for row in rows[start:] if row.cells != repeated], columns


def _not_an_edge(row: _Row) -> InputError:
    return InputError(
        f"it is not DOT, GraphML, GML or JSON, and as an edge list its line {row.line} is not two names: "
        f"{shown(row.text)}; quote names that have spaces, or add a header with source and target"
    )
