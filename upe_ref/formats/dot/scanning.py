"""One pass over DOT before Graphviz gets it, for what its parser does not tell us, or tells us too late.

The pass finds which strings are HTML, whether any text follows the graph, and how big the graph will be. A
short file can stand for a huge graph: an edge between two subgraphs is an edge between every two of their
vertices, and each default is copied to every item. Faults of syntax are left to Graphviz.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from upe_ref.diagram.limits import check_size

_ENTRIES_PER_ITEM, _FREE_PER_CHARACTER = 4, 2
"""Graphviz may store so many entries for each item that the limit allows, and for each character of the file.

An entry is one attribute of one item, ten characters of a value, or one item in one subgraph.
"""
_GAP = r"(?:\s++|/\*.*?\*/|//[^\n]*+|\#[^\n]*+)*+"
_STRING = r'"((?:\\.|[^"\\])*+)"'
_NAME = r"[A-Za-z_\x80-\U0010ffff][\w\x80-\U0010ffff]*+|-?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)"
_TOKEN = re.compile(rf"{_GAP}(?:{_STRING}|({_NAME})|(->|--|/\*|.))", re.DOTALL | re.ASCII)
_BLANK = re.compile(rf"(?:{_GAP};)*+{_GAP}", re.DOTALL)
_FREE_TEXT = re.compile(rf"{_STRING}|/\*.*?\*/|(?://|#)[^\n]*+|<", re.DOTALL)
_ANGLE = re.compile("[<>]")
_KEYWORDS = {"node", "edge", "graph", "digraph", "subgraph", "strict"}


class _Token(NamedTuple):
    kind: str
    """The kind is "name", "html", or the keyword or sign itself."""
    text: str
    end: int


class DotScan(NamedTuple):
    html: set[tuple[str, str]]
    """These are the names and values of the attributes that are HTML."""
    trailing_line: int | None
    """If text follows the graph, it begins in this line."""


@dataclass
class _Scope:
    """A graph or a subgraph, and the statement that is being read in it."""

    members: set[str] = field(default_factory=set)
    named: dict[str, "_Scope"] = field(default_factory=dict)
    operands: list[set[str]] = field(default_factory=list)
    subject: str = "graph"
    """A list of attributes with no operands sets the defaults of "graph", "node" or "edge"."""
    characters: int = 0


class _SizeEstimate:
    """A running upper bound on what Graphviz will store, which raises InputError when it passes the limit."""

    def __init__(self, length: int) -> None:
        self.scopes = [_Scope()]
        self.html: set[tuple[str, str]] = set()
        self._items = Counter({"graph": 1})
        self._width: Counter[str] = Counter()
        """Graphviz gives every item of a kind a place for each attribute that any such item has."""
        self._widths: Counter[tuple[str, str]] = Counter()
        self._entries = -_FREE_PER_CHARACTER * length

    def vertex(self, name: str, joined: bool) -> None:
        for scope in self.scopes:
            scope.members.add(name)
        self._entries += len(self.scopes)
        self._items["node"] = len(self.scopes[0].members)
        operands = self.scopes[-1].operands
        if joined and operands:
            operands[-1].add(name)
        else:
            operands.append({name})
        self._check()

    def open(self, name: str | None) -> None:
        outer, inner = self.scopes[-1], _Scope()
        inner = inner if name is None else outer.named.setdefault(name, inner)
        outer.operands.append(inner.members)
        self.scopes.append(inner)
        self._items["graph"] += 1

    def attribute(self, name: str, value: _Token) -> None:
        scope = self.scopes[-1]
        if value.kind == "html":
            self.html.add((name, value.text))
        kind = (scope.subject, "node", "edge")[min(len(scope.operands), 2)]
        scope.characters += len(value.text) + 1
        width = max(self._widths[kind, name], 1 if scope.operands else 1 + len(value.text) // 10)
        self._width[kind] += width - self._widths[kind, name]
        self._widths[kind, name] = width

    def end_statement(self) -> None:
        scope = self.scopes[-1]
        edges = sum(len(tails) * len(heads) for tails, heads in pairwise(scope.operands))
        targets = len(scope.operands[0]) if len(scope.operands) == 1 else edges
        self._items["edge"] += edges
        self._entries += edges * len(self.scopes) + targets * scope.characters // 10
        scope.operands, scope.subject, scope.characters = [], "graph", 0
        self._check()

    def _check(self) -> None:
        check_size(self._items["node"] + self._items["edge"])
        entries = self._entries + sum(self._items[kind] * width for kind, width in self._width.items())
        check_size(entries, "copies of attributes and members of subgraphs", _ENTRIES_PER_ITEM)


def scan(text: str) -> DotScan:
    """Scan a file, and refuse it if it stands for too big a graph."""
    tokens = _tokens(text)
    next((token for token in tokens if token.kind == "{"), None)
    estimate, listing, title = _SizeEstimate(len(text)), False, None
    last, token = _Token(";", "", 0), next(tokens, None)
    while token:
        following, kind = next(tokens, None), token.kind
        named = kind in ("name", "html")
        begins = (named or kind == "{" or kind in _KEYWORDS) and not listing and title is None
        if begins and last.kind not in ("->", "--", ",", ":", "subgraph"):
            estimate.end_statement()
        if named and following and following.kind == "=":
            estimate.attribute(token.text, next(tokens, token))
            following = next(tokens, None)
        elif named and last.kind == "subgraph":
            title = token.text
        elif named and not listing and last.kind != ":":
            estimate.vertex(token.text, joined=last.kind == ",")
        elif kind in ("node", "edge"):
            estimate.scopes[-1].subject = kind
        elif kind in ("[", "]"):
            listing = kind == "["
        elif kind == "{":
            estimate.open(title)
            title = None
        elif kind == "}":
            estimate.end_statement()
            estimate.scopes.pop()
            if not estimate.scopes:
                rest = _BLANK.match(text, token.end)
                end = rest.end() if rest else token.end
                return DotScan(estimate.html, text.count("\n", 0, end) + 1 if end < len(text) else None)
        last, token = token, following
    return DotScan(estimate.html, None)


def _tokens(text: str) -> Iterator[_Token]:
    """Yield the tokens, with strings unquoted and joined at each plus sign.

    An unclosed string ends the text.
    """
    at, parts, kind = 0, list[str](), ""
    while (found := _TOKEN.match(text, at)) and found[3] not in ('"', "/*"):
        before, at = at, found.end()
        if parts and found[3] == "+":
            kind = "+"
            continue
        if parts and (kind != "+" or (found[1] is None and found[3] != "<")):
            yield _Token(kind, "".join(parts), before)
            parts = []
        if found[1] is not None:
            kind = "name"
            parts.append(unquoted(found[1]))
        elif found[3] == "<":
            if not (at := html_end(text, at)):
                return
            kind = "name" if parts else "html"
            parts.append(text[found.end() : at - 1])
        elif found[2]:
            yield _Token(word if (word := found[2].lower()) in _KEYWORDS else "name", found[2], at)
        else:
            yield _Token(found[3], found[3], at)


def free_text(text: str) -> Iterator[tuple[int, int]]:
    """Yield where each comment and each string, quoted or in angle brackets, starts and stops."""
    at = 0
    while found := _FREE_TEXT.search(text, at):
        at = (html_end(text, found.end()) or len(text)) if found[0] == "<" else found.end()
        yield found.start(), at


def comments_in(text: str) -> list[str]:
    """Return the comments of a valid file.

    >>> comments_in('graph { a [URL="http://a"] /* one */ } // two')
    ['/* one */', '// two']
    """
    return [text[start:stop] for start, stop in free_text(text) if text[start] in "/#"]


def unquoted(text: str) -> str:
    """Return the text that stood between quotes. A backslash escapes only a quote or the end of a line."""
    return re.sub(r'\\(?:\n|(")|(\\))', r"\1\2\2", text) if "\\" in text else text


def html_end(text: str, at: int) -> int:
    """Return the index just past the bracket that closes the one before ``at``, or 0 if none does."""
    nesting = 1
    while nesting and (angle := _ANGLE.search(text, at)):
        nesting, at = nesting + (1 if angle[0] == "<" else -1), angle.end()
    return 0 if nesting else at
