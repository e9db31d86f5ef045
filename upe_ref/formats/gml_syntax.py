"""The syntax of GML.

networkx's parser is not used: it rounds coordinates to floats, refuses parallel edges that are not announced,
and forgets which end of an undirected edge its bends start from.
"""

import re
from html.entities import html5
from typing import Any, NamedTuple

from upe_ref.formats.editors.keys import typed
from upe_ref.formats.xml_tree import MAX_DEPTH
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Numeral

_TOKEN = r'#[^\n]*+|(?P<text>"{}")(?![^\s\]#])|[\[\]]|\w++(?=")|[^\s\[\]]++'
_PLAIN, _ESCAPED = re.compile(_TOKEN.format('[^"]*+')), re.compile(_TOKEN.format(r'(?:[^"\\]|\\[\s\S])*+'))
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6})|(\w+));")
_ESCAPE = re.compile(r'\\(?:(["\\])|\n)')
FROM_OGDF = re.compile(r'^\s*+Creator\s++"ogdf', re.IGNORECASE)


class Span(NamedTuple):
    """Where a key and its value stand in the text."""

    key: int
    start: int
    stop: int


class List:
    """A GML list: keys, each with its values in order. A value is a string or another list."""

    def __init__(self) -> None:
        self.values: dict[str, list[Any]] = {}
        self.spans: dict[str, list[Span]] = {}
        """For each value as it was read. That of a list covers its opening bracket."""
        self.close = 0
        """Where the closing bracket stands."""

    def lists(self, key: str) -> list["List"]:
        if any(isinstance(value, str) for value in self.values.get(key, ())):
            raise InputError(f"not valid GML: {shown(key)} must be followed by a list in [ ]")
        return self.values.get(key, [])

    def child(self, key: str) -> "List":
        """The first list of that name, or an empty one."""
        return next((value for value in self.values.get(key, ()) if isinstance(value, List)), List())

    def text(self, key: str) -> str | None:
        texts: list[str] = [value for value in self.values.get(key, ()) if isinstance(value, str)]
        if len(set(texts)) > 1:
            raise InputError(f"{shown(key)} is given twice, as {shown(texts[0])} and as {shown(texts[-1])}")
        return texts[0] if texts else None

    def plain(self, *but: str) -> dict[str, Any]:
        """As networkx means it: a key that repeats is a list, and a GML list is a mapping."""
        found = {}
        for key, values in self.values.items():
            if key not in but:
                items = [
                    v.plain() if isinstance(v, List) else v for v in values if v != "_networkx_list_start"
                ]
                found[key] = items[0] if len(values) == len(items) == 1 else items
        return found


def parse_gml(text: str) -> List:
    """GML has entities and no escapes. OGDF has the opposite, as has a file that parses no other way."""
    if FROM_OGDF.match(text):
        return _parse(text, escapes=True, entities=False)
    try:
        return _parse(text, escapes=False, entities=True)
    except InputError:
        if '\\"' not in text:
            raise
    return _parse(text, escapes=True, entities=True)


def _parse(text: str, escapes: bool, entities: bool) -> List:
    open_lists, key, at = [List()], None, 0
    for token in (_ESCAPED if escapes else _PLAIN).finditer(text):
        word = token[0]
        if word[0] == "#":
            continue
        stray = '"' in word and not token["text"]
        if key is None and word == "]" and len(open_lists) > 1:
            open_lists.pop().close = token.start()
        elif key is None and (word[0].isalpha() or word[0] == "_") and not stray:
            key, at = word, token.start()
        elif key is None or word == "]" or stray:
            wanted = "a key" if key is None else f"a value for {shown(key)}"
            line = text.count("\n", 0, token.start()) + 1
            raise InputError(f"not valid GML: line {line} has {shown(word)} where {wanted} belongs")
        else:
            value = List() if word == "[" else _string(word, escapes, entities)
            open_lists[-1].values.setdefault(key, []).append(value)
            open_lists[-1].spans.setdefault(key, []).append(Span(at, *token.span()))
            if isinstance(value, List):
                open_lists.append(value)
            if len(open_lists) > MAX_DEPTH:
                raise InputError(f"its lists are nested more than {MAX_DEPTH} deep, which is the limit")
            key = None
    if key is not None or len(open_lists) > 1:
        raise InputError("not valid GML: the file ends before its last list does")
    return open_lists[0]


def _string(word: str, escapes: bool, entities: bool) -> str:
    if word[0] != '"':
        return typed(Numeral(word))
    text = _ESCAPE.sub(lambda found: found[1] or "", word[1:-1]) if escapes else word[1:-1]
    return _ENTITY.sub(_character, text) if entities else text


def _character(entity: re.Match[str]) -> str:
    if entity[3]:
        return html5.get(f"{entity[3]};", entity[0])
    code = int(entity[1]) if entity[1] else int(entity[2], 16)
    return chr(code) if code < 0xD800 or 0xDFFF < code < 0x110000 else entity[0]
