"""A vertex and its successors on each line, or networkx's multiline form: ``a 2``, then two successors."""

import re
from collections import Counter
from itertools import islice

from upe_ref.formats.diagram.parts import Diagram, Format
from upe_ref.formats.diagram.sizes import check_size
from upe_ref.formats.edge_list import Listed, entries, fill
from upe_ref.formats.rows import QUOTED, Row, Table, cells, is_count
from upe_ref.model.errors import InputError, shown

_COLON = re.compile(rf'({QUOTED}|[^\s:",;]++) *+:(?!\S*:)\s*+(.*)')


def has_colons(table: Table) -> bool:
    """Whether it is written as ``a: b c``."""
    return all(_COLON.fullmatch(row.text) for row in table.rows) and all(
        re.match(r"\S+ *:(\s|$)", row.text) or row.text[0] == '"' for row in table.rows
    )


def read_adjacency_list(table: Table) -> Diagram:
    lists = [_listed(row) for row in table.rows] if has_colons(table) else [row.cells for row in table.rows]
    check_size(sum(map(len, lists)))
    for row, names in zip(table.rows, lists, strict=True):
        if not all(names):
            raise InputError(f"line {row.line} has an empty name: {shown(row.text)}")
    edges: list[Listed] = [(names[0], head, {}) for names in lists for head in names[1:]]
    return _diagram(Format.ADJACENCY_LIST, [name for names in lists for name in names], edges)


def read_multiline_list(table: Table) -> Diagram:
    names, edges, rows = [], list[Listed](), iter(table.rows)
    for row in rows:
        if len(row.cells) != 2 or not is_count(row.cells[1]):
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
            edges.append((tail, head, entries("".join(data))))
    return _diagram(Format.MULTILINE_LIST, names, edges)


def _listed(row: Row) -> list[str]:
    tail, rest = _COLON.split(row.text)[1:3]
    rest = rest[1:-1].strip() if rest[:1] + rest[-1:] == "[]" else rest
    separator = "," if "," in re.sub(QUOTED, "", rest) else " "
    return cells(tail, " ", row.line) + cells(rest, separator, row.line)


def _diagram(kind: Format, names: list[str], edges: list[Listed]) -> Diagram:
    """Lists of neighbours name each edge from both ends."""
    diagram, uses = Diagram(kind), Counter(edge[:2] for edge in edges)
    mutual = len(uses) > 1 and all(a != b and uses[b, a] == count for (a, b), count in uses.items())
    if mutual:
        diagram.notes.append(
            "warning: every edge is listed from both ends, so the graph is taken as undirected"
        )
    fill(diagram, names, [edge for edge in edges if not mutual or edge[0] < edge[1]], directed=not mutual)
    return diagram
