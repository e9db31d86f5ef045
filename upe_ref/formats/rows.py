"""Lines of text split into cells, for lists of edges and of neighbours.

The separator is the one that splits the most lines: an arrow, a tab, a semicolon, a bar, a comma or spaces.
"""

import csv
import re
from typing import NamedTuple

from upe_ref.formats.diagram.sizes import check_size
from upe_ref.model.errors import InputError

QUOTED = r'"(?:[^"]++|"")*+"'
NUMBER = re.compile(r"[+-]?(\d++[.,]?\d*+|\.\d++)([eE][+-]?\d+)?")
_ARROW = re.compile(r"(?<!-)-++>|→")
_TUPLE = r"\([^()]*+\)(?!\S)"
_WORD = re.compile(rf"{QUOTED}|\{{.*|{_TUPLE}|\S+")
_COMMENT = re.compile(rf"{QUOTED}|((?:^|\s)(?:#|//)(?:\s.*|$)|^(?:#|%|//|```).*)")
_WORDS_PER_ITEM = 16


class Row(NamedTuple):
    line: int
    text: str
    cells: list[str]


class Table(NamedTuple):
    rows: list[Row]
    separator: str
    comments: list[str]
    """The lines that are comments altogether."""


def check_length(text: str) -> None:
    """Refuse, before it is split, a list that is too long."""
    check_size(text.count("\n"), "lines", each=2)
    check_size(text.count("->") + text.count("→"))
    check_size(sum(map(text.count, " \t,;|")), "words", each=_WORDS_PER_ITEM)


def read_table(text: str) -> Table:
    whole = text.split("\n")
    lines = {number: _uncommented(line) for number, line in enumerate(whole, 1)}
    comments = [line.strip() for number, line in enumerate(whole, 1) if line and not lines[number]]
    lines = {number: line for number, line in lines.items() if line.strip(" \t,;|") and line[:4] != "sep="}
    check_size(len(lines) - 1)
    separator = _separator(list(lines.values()))
    rows = [Row(number, line, cells(line, separator, number)) for number, line in lines.items()]
    return Table(rows, separator, list(filter(None, comments)))


def words(line: str) -> list[str]:
    return _WORD.findall(line.rstrip(";,\t|"))


def cells(line: str, separator: str, number: int) -> list[str]:
    if '"' in line and re.search(r'(^|[\s,;|>])"', re.sub(QUOTED, "", line)):
        raise InputError(f"line {number} opens a quote and does not close it; a name cannot span lines")
    if separator == " ":
        return [_unquoted(word) for word in words(line)]
    if separator == "->":
        marked = re.sub(rf"{QUOTED}|({_ARROW.pattern})", lambda found: "\n" if found[1] else found[0], line)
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


def is_count(cell: str) -> bool:
    return cell.isascii() and cell.isdigit() and len(cell) < 10


def _uncommented(line: str) -> str:
    return _COMMENT.sub(lambda found: "" if found[1] else found[0], line.strip(" \xa0")).rstrip()


def _separator(lines: list[str]) -> str:
    bare = [re.sub(rf"{QUOTED}|\{{.*|{_TUPLE}", "x", line).strip().rstrip(";,") for line in lines]
    counts = {"->": sum(bool(_ARROW.search(line)) for line in bare)}
    counts |= {mark: sum(mark in line for line in bare) for mark in "\t;|,"}
    spaced = sum(len(line.split(maxsplit=1)) > 1 for line in bare)
    best = max(counts, key=counts.__getitem__)
    return best if counts[best] and 2 * counts[best] >= spaced else " "


def _unquoted(word: str) -> str:
    return word[1:-1].replace('""', '"') if word[:1] == '"' and re.fullmatch(QUOTED, word) else word
