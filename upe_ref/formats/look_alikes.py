"""Text that splits into names and yet is no list of edges or of neighbours."""

import re
from collections import Counter

from upe_ref.formats.diagram.growth import folded
from upe_ref.formats.diagram.parts import Diagram, Format
from upe_ref.formats.edge_list import heading
from upe_ref.formats.rows import NUMBER, Table, is_count
from upe_ref.model.errors import InputError, shown

_ZERO = re.compile(r"[+-]?0++([.,]0*+)?([eE].*)?")
_UNIT = re.compile(r"[+-]?[01]([.,]0*+)?([eE][+-]?0++)?")
_SYNTAX = re.compile(r"[{}\[\]]|:?[=:]|--++|<[-=]*+>?|[-=]*+>|[←↔]|</?\w++/?>")
_UNREAD = ", which we do not read"
_SETTLE = "or name the format with --format or --graph-format"


def look_alike(table: Table) -> str | None:
    """What else the rows have the shape of."""
    rows = [row.cells for row in table.rows]
    if len(rows) < 2 or table.separator == "->" or heading(table)[1]:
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
    if all(len(c) == 3 and not NUMBER.fullmatch(c[0]) and _is_numeric([c[1:]]) for c in rows):
        return "a table of vertices with x and y" + _UNREAD
    if not all(map(is_count, first)) or not (count := int(first[0])):
        return None
    if len(first) == 1 and _is_contest(rest[:count], rest[count:]):
        return "the Graph Drawing Contest's old text format" + _UNREAD
    names = {cell for cells in rest for cell in cells[:2]}
    if (
        len(first) == 2
        and all(is_count(name) and int(name) <= count for name in names)
        and len(names) <= count
    ):
        if len(rest) == count and sum(map(len, rest)) == 2 * int(first[1]) and {len(c) for c in rest} != {2}:
            return "METIS" + _UNREAD
        if len(rest) == int(first[1]) > 1 and all(len(cells) > 1 for cells in rest):
            return f"edges below their count, so put # before line {table.rows[0].line}"
    return None


def check_names(table: Table, diagram: Diagram, by_networkx: bool) -> None:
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
                    f"write one edge to a line, quote such a name, {_SETTLE}"
                )
            if listing:
                diagram.remark("warning: read as one name despite a comma or a semicolon", name)
    wide = [row for row in table.rows if row.cells[2:]] if table.separator != "->" else []
    if diagram.format is Format.EDGE_LIST and wide and all(c in names for row in wide for c in row.cells[2:]):
        diagram.notes.append("warning: further columns name vertices, but were not read as successors")
    if by_networkx and (unlisted := names.keys() - {row.cells[0] for row in table.rows}):
        raise InputError(
            f"networkx gives each vertex a line, but {shown(min(unlisted))} has none; the file may be "
            f"cut short or have names with spaces, so write it as GraphML, {_SETTLE}"
        )
    spellings = Counter(map(folded, names))
    twins = [name for name in names if spellings[folded(name)] > 1]
    diagram.note(
        "warning: names that differ only in case, spacing or Unicode form are different vertices", twins
    )
    hidden = [line for line in table.comments if re.split(r"[\s,;|]", line, maxsplit=1)[0] in names]
    diagram.note("warning: skipped as comments, though they begin with a name (quote it)", hidden)


def _is_contest(places: list[list[str]], edges: list[list[str]]) -> bool:
    """Below the number of vertices come their coordinates, and then edges between their numbers."""
    ends = [end for cells in edges for end in cells[:2]]
    numbered = len(ends) == 2 * len(edges) > 0 and all(
        is_count(end) and int(end) < len(places) for end in ends
    )
    return numbered and _is_numeric(places) and {len(cells) for cells in places} == {2}


def _is_numeric(rows: list[list[str]]) -> bool:
    return all(NUMBER.fullmatch(cell) for cells in rows for cell in cells)


def _is_matrix(rows: list[list[str]]) -> bool:
    """Two columns of 0 and 1 could be edges, but a row of two zeros would be a loop."""
    width = len(rows[0])
    if len(rows) < 2 or width < 2 or any(len(cells) != width for cells in rows) or not _is_numeric(rows):
        return False
    if width == 2:
        return len(rows) == 2 and ["0", "0"] in rows and all(map(_UNIT.fullmatch, rows[0] + rows[1]))
    hollow = width == len(rows) and all(_ZERO.fullmatch(cells[at]) for at, cells in enumerate(rows))
    return hollow or all(_UNIT.fullmatch(cell) for cells in rows for cell in cells)
