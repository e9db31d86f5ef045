"""A list of edges, one to a line: ``a b``, ``a -> b``, or columns. Whatever is not an edge gets a note."""

import re
from collections.abc import Iterable
from itertools import chain, pairwise

from upe_ref.formats.attributes import Attributes
from upe_ref.formats.diagram.parts import Diagram, Format, Link, Vertex
from upe_ref.formats.rows import NUMBER, QUOTED, Row, Table, words
from upe_ref.model.errors import InputError, shown

Listed = tuple[str, str, dict[str, str]]
"""A tail, a head and the edge's attributes."""

_TAILS = {"source", "from", "tail", "src", "parent", "start", "source_id", "fromnodeid", "node1", "node_1"}
_HEADS = {"target", "to", "head", "dst", "dest", "destination", "child", "end", "target_id", "tonodeid"}
_HEADS |= {"node2", "node_2"}
_ENTRY = re.compile(r"""["'](\w++)["']: *+["']?([\w.+-]++)["']?(?=[,}])""")


def read_edge_list(table: Table, stated: bool = False) -> Diagram:
    """If the user has ``stated`` the format, any further columns are ignored and no line is a title."""
    diagram, separator = Diagram(Format.EDGE_LIST), table.separator
    start, columns = heading(table)
    start = 0 if stated and not columns else start
    header = table.rows[start - 1].cells if columns else []
    guessed = "warning: " if start and not columns else ""
    diagram.note(f"{guessed}skipped as a title or a header", [row.text for row in table.rows[:start]])
    rows = [row for row in table.rows[start:] if row.cells != header]
    order, edges = [], list[Listed]()
    for row in rows:
        names, values = row.cells, {}
        if len(names) == 1 == len(words(row.text)):
            diagram.remark("alone on a line, and so read as a vertex", names[0])
        elif not is_edge(row, separator, stated or columns is not None):
            raise _not_an_edge(row)
        elif separator != "->":
            names = [names[column] if column < len(names) else "" for column in columns or (0, 1)]
            if len(row.cells) > 2:
                values = dict(zip(header, row.cells, strict=False)) or entries(row.cells[-1])
                values = {key: v for at, (key, v) in enumerate(values.items()) if at not in (columns or ())}
                diagram.remark("columns besides the two ends are not vertices, in line", row.line)
        if not all(names):
            raise _not_an_edge(row)
        order += names
        edges += [(tail, head, values) for tail, head in pairwise(names)]
    if not edges and not (stated and order):
        raise InputError("it is in no format that we know, and as an edge list it has no edge")
    fill(diagram, order, edges)
    first = rows[0]
    apart = not any(name in row.cells for row in rows[1:] for name in first.cells[:2])
    if apart and not (columns or stated) and len(rows) > 1 and separator != "->" and len(first.cells) > 1:
        what = f"line {first.line}, {shown(first.text)}, was read as an edge"
        diagram.notes.append(f"warning: {what}; if it is a title or a header, put # before it")
    return diagram


def fill(diagram: Diagram, names: Iterable[str], edges: list[Listed], directed: bool = True) -> None:
    for name in dict.fromkeys(names):
        diagram.add_vertex(Vertex(name))
    meaning = Attributes(diagram, (), chain.from_iterable(values for _, _, values in edges))
    for tail, head, values in edges:
        link = Link(tail, head, directed=directed)
        try:
            diagram.add_link(meaning.link(link, values) if values else link)
        except InputError as error:
            raise InputError(f"edge {link}: {error}") from None


def entries(data: str) -> dict[str, str]:
    """The words and numbers in a dictionary as networkx prints it. A list has no use for geometry."""
    return {key: value for key, value in _ENTRY.findall(data) if key != "bends"} if data[:1] == "{" else {}


def is_edge(row: Row, separator: str, any_columns: bool = False) -> bool:
    """Without a header, a third cell that is a word could be a name as well as a remark."""
    if separator == "->":
        return len(row.cells) > 1 and not re.search(r"[\[{|]|<-|\s:\s|=>", re.sub(QUOTED, "", row.text))
    return len(row.cells) > 1 and (
        any_columns or all(c[:1] == "{" or NUMBER.fullmatch(c) for c in row.cells[2:])
    )


def heading(table: Table) -> tuple[int, tuple[int, int] | None]:
    """How many rows are a title or a header, and the columns of the two ends if a header names them."""
    rows = table.rows
    for index, row in enumerate(rows[:5]):
        keys = [cell.lower().replace(" ", "_") for cell in row.cells]
        tails, heads = ([i for i, key in enumerate(keys) if key in known] for known in (_TAILS, _HEADS))
        if tails and heads:
            names = {row.cells[tails[0]], row.cells[heads[0]]}
            if all(names.isdisjoint(other.cells[:2]) for other in rows if other.cells != row.cells):
                return index + 1, (tails[0], heads[0])
    start = next((i for i, row in enumerate(rows[:5]) if is_edge(row, table.separator)), 0)
    arrows = table.separator == "->" and any(len(row.cells) > 1 for row in rows[:start])
    return 0 if arrows else start, None


def _not_an_edge(row: Row) -> InputError:
    return InputError(
        f"it is in no format that we know, and as an edge list its line {row.line} is not two names: "
        f"{shown(row.text)}; quote names that have spaces, add a header with source and target, "
        "or name the format with --format or --graph-format"
    )
