"""Telling apart the formats that are bare lines of names: edge lists, adjacency lists and TGF.

None of them announces itself. Where two readings fit and give different graphs, the file's name may settle
it; otherwise the file is refused.
"""

import re
from contextlib import suppress

from upe_ref.formats.adjacency_list import has_colons, read_adjacency_list, read_multiline_list
from upe_ref.formats.diagram.parts import Diagram, Format
from upe_ref.formats.edge_list import heading, read_edge_list
from upe_ref.formats.look_alikes import check_names, look_alike
from upe_ref.formats.rows import NUMBER, Table, check_length, read_table
from upe_ref.formats.tgf import DIVIDER, read_tgf, sections
from upe_ref.model.errors import InputError

_CALLED = {
    "edgelist": Format.EDGE_LIST,
    "adjlist": Format.ADJACENCY_LIST,
    "multiline-adjlist": Format.MULTILINE_LIST,
    "tgf": Format.TGF,
}
_SETTLE = "say so with --format (for the bigger graph, --graph-format)"
_SUFFIXES = {".edgelist": "edgelist", ".edges": "edgelist", ".adjlist": "adjlist", ".tgf": "tgf"}


def read_list(text: str, stated: str | None, suffix: str) -> Diagram:
    check_length(text)
    kinds = [stated] if stated else _tgf_readings(text)
    named = _SUFFIXES.get(suffix)
    if kinds == ["tgf"] or (named == "tgf" and not stated and DIVIDER.search(text)):
        return read_tgf(text)
    table = read_table(text)
    if not stated:
        if not _by_networkx(table) and not named and (other := look_alike(table)):
            raise InputError(f"it looks like {other}; if it is a plain list of edges, {_SETTLE} edgelist")
        kinds = kinds or _readings(table)
        kinds = [named] if named and named in kinds else kinds
    if len(kinds) > 1:
        either = " or ".join(_CALLED[kind].value for kind in kinds)
        raise InputError(f"it could be {either}, which give different graphs; {_SETTLE} {' or '.join(kinds)}")
    if kinds == ["edgelist"]:
        diagram = read_edge_list(table, bool(stated))
    else:
        diagram = read_adjacency_list(table) if kinds == ["adjlist"] else read_multiline_list(table)
    if not stated:
        check_names(table, diagram, _by_networkx(table))
    return diagram


def _by_networkx(table: Table) -> bool:
    """It heads both kinds of adjacency list with the command, the time and the graph's name."""
    return any(re.match(r"# GMT \w{3} \w{3} ", comment) for comment in table.comments[:3])


def _tgf_readings(text: str) -> list[str]:
    """Nothing, if the lone ``#`` is just an empty comment."""
    vertices, edges = sections(text) if DIVIDER.search(text) else ([], [])
    ids = {row.cells[0] for row in vertices}
    divided = vertices and DIVIDER.search("\n".join(text.split("\n")[vertices[0].line :]))
    if not divided or len(ids) < len(vertices):
        return []
    ends = [end in ids for row in edges for end in row.cells[:2]]
    chained = any(row.cells[-1] in ids and row.cells[-1] != row.cells[0] for row in vertices)
    if not all(ends):
        return ["tgf", "edgelist"] if any(ends) and not chained and ids >= {"1", "2"} else []
    pairs = all(len(row.text.split()) == 2 for row in vertices)
    return ["tgf", "edgelist"] if pairs and (chained or not edges) else ["tgf"]


def _readings(table: Table) -> list[str]:
    rows = table.rows
    if table.separator == "->" or not rows:
        return ["edgelist"]
    if has_colons(table):
        return ["adjlist"]
    data = [row for row in rows if row.cells[-1][:1] == "{"]
    if any(len(row.cells) == 2 for row in data):
        return ["multiline-adjlist"]
    if _by_networkx(table):
        return ["multiline-adjlist" if all(row.cells[1:] == ["0"] for row in rows) else "adjlist"]
    if data or heading(table)[1]:
        return ["edgelist"]
    kinds = _row_readings(table)
    with suppress(InputError):
        if (multiline := read_multiline_list(table)).links:
            listed = {row.cells[0] for row in rows if len(row.cells) == 2}
            if listed == multiline.vertices.keys() or not any(map(NUMBER.fullmatch, multiline.vertices)):
                return ["multiline-adjlist"]
            if [(e.tail, e.head) for e in multiline.links] != [tuple(r.cells) for r in rows if r.cells[1:]]:
                return [*kinds, "multiline-adjlist"]
    return kinds


def _row_readings(table: Table) -> list[str]:
    """Whether what follows the second cell of a row is more successors. With no such cell, both agree."""
    rows = [row.cells for row in table.rows]
    further = {cell for cells in rows for cell in cells[2:]}
    if not further:
        return ["edgelist"]
    tails, ends = {cells[0] for cells in rows}, {cell for cells in rows for cell in cells[:2]}
    once, widths = len(tails) == len(rows), {len(cells) for cells in rows}
    if once and 1 in widths and tails >= ends | further:
        return ["adjlist"]
    start = heading(table)[0]
    below = {cell for cells in rows[start:] for cell in cells[:2]}
    titled = any(len(cells) > 2 and not below.isdisjoint(cells) for cells in rows[:start])
    if not all(map(NUMBER.fullmatch, further)):
        if once and further <= ends:
            return ["adjlist"]
        return ["edgelist", "adjlist"] if once and titled else ["edgelist"]
    numbered = {cell for cell in ends if NUMBER.fullmatch(cell)}
    if not numbered or (all(map(str.isdigit, numbered)) and not all(map(str.isdigit, further))):
        return ["edgelist"]
    if len(widths - {1}) == 1:
        simple = all(len(set(cells)) == len(cells) for cells in rows)
        return ["edgelist", "adjlist"] if once and (simple or 1 in widths) else ["edgelist"]
    return ["adjlist"] if once and max(widths) > 3 and further <= ends else ["edgelist", "adjlist"]
