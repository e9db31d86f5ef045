"""The syntax of GML: parsing a text, and writing it back with changes.

networkx's parser is not used. It rounds coordinates to floats, refuses parallel edges that are not announced,
and forgets which end of an undirected edge its bends start from.
"""

import re
from collections.abc import Iterator, Mapping
from html.entities import html5
from itertools import compress
from typing import Any, NamedTuple

from upe_ref.formats.xml_tree import MAX_DEPTH
from upe_ref.formats.yed.graphml_tree import typed
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Numeral

_TOKEN = r'#[^\n]*+|(?P<text>"{}")(?![^\s\]#])|[\[\]]|\w++(?=")|[^\s\[\]]++'
_PLAIN, _ESCAPED = re.compile(_TOKEN.format('[^"]*+')), re.compile(_TOKEN.format(r'(?:[^"\\]|\\[\s\S])*+'))
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6})|(\w+));")
_ESCAPE = re.compile(r'\\(?:(["\\])|\n)')
_FROM_OGDF = re.compile(r'^\s*+Creator\s++"ogdf', re.IGNORECASE)


class _Span(NamedTuple):
    """Where a key and its value stand in the text."""

    key: int
    start: int
    stop: int


class GmlList:
    """A GML list: keys, each with its values in order. A value is a string or another list."""

    def __init__(self) -> None:
        self.values: dict[str, list[Any]] = {}
        self.spans: dict[str, list[_Span]] = {}
        """Each value that was read has a span. The span of a list covers only its opening bracket."""
        self.close = 0
        """This is where the closing bracket stands in the text."""

    def lists(self, key: str) -> list["GmlList"]:
        if any(isinstance(value, str) for value in self.values.get(key, ())):
            raise InputError(f"not valid GML: {shown(key)} must be followed by a list in [ ]")
        return self.values.get(key, [])

    def child(self, key: str) -> "GmlList":
        """Return the first list of this name, or an empty one."""
        return next((value for value in self.values.get(key, ()) if isinstance(value, GmlList)), GmlList())

    def text(self, key: str) -> str | None:
        texts: list[str] = [value for value in self.values.get(key, ()) if isinstance(value, str)]
        if len(set(texts)) > 1:
            raise InputError(f"{shown(key)} is given twice, as {shown(texts[0])} and as {shown(texts[-1])}")
        return texts[0] if texts else None

    def plain(self, *but: str) -> dict[str, Any]:
        """Return the values as networkx reads them.

        A key that repeats gives a list, and a GML list gives a mapping.
        """
        found = {}
        for key, values in self.values.items():
            if key not in but:
                items = [
                    v.plain() if isinstance(v, GmlList) else v for v in values if v != "_networkx_list_start"
                ]
                found[key] = items[0] if len(values) == len(items) == 1 else items
        return found

    def first(self, *keys: str) -> str | None:
        """Return the first text under any of the keys. Unlike ``text``, this does not mind repeats."""
        return next((v for key in keys for v in self.values.get(key, ()) if isinstance(v, str)), None)

    def put(self, key: str, value: Any) -> None:
        """Set a key to a value, to a Python list of values, or with None to nothing.

        A mapping becomes a list.
        """
        items = value if isinstance(value, list) else [] if value is None else [value]
        self.values[key] = [GmlList.of(item) if isinstance(item, Mapping) else item for item in items]

    def part(self, key: str) -> "GmlList":
        """Return the first list of this name, which is added if there is none."""
        if not any(isinstance(value, GmlList) for value in self.values.get(key, ())):
            self.put(key, {})
        return self.child(key)

    def copy(self) -> "GmlList":
        """Return a list that can be changed at any depth without changing this one."""
        copy = GmlList()
        copy.spans, copy.close = self.spans, self.close
        for key, values in self.values.items():
            copy.values[key] = [value.copy() if isinstance(value, GmlList) else value for value in values]
        return copy

    @staticmethod
    def of(values: Mapping[str, Any]) -> "GmlList":
        """Undo ``plain``."""
        made = GmlList()
        for key, value in values.items():
            made.put(key, value)
        return made


def parse_gml(text: str) -> GmlList:
    """Parse a text.

    Its strings have entities and no escapes, except in a file of OGDF or one that parses in no other way.
    """
    if _FROM_OGDF.match(text):
        return _parse(text, escapes=True, entities=False)
    try:
        return _parse(text, escapes=False, entities=True)
    except InputError:
        if '\\"' not in text:
            raise
    return _parse(text, escapes=True, entities=True)


def _parse(text: str, escapes: bool, entities: bool) -> GmlList:
    open_lists, key, at = [GmlList()], None, 0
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
            value = GmlList() if word == "[" else _string(word, escapes, entities)
            open_lists[-1].values.setdefault(key, []).append(value)
            open_lists[-1].spans.setdefault(key, []).append(_Span(at, *token.span()))
            if isinstance(value, GmlList):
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


class GmlSource:
    """Prints a changed copy of a parsed text, so that every value that did not change keeps its text."""

    def __init__(self, text: str, original: GmlList) -> None:
        self._text, self._original = text, original
        self._escapes = bool(_FROM_OGDF.match(text))
        self._step = "\t" if "\n\t" in text else "  "
        self._bracket_alone = bool(re.search(r"\n[ \t]*+\[", text))

    def text(self, changed: GmlList) -> str:
        parts, at = [], 0
        for start, stop, new in sorted(self._edits(changed, self._original), key=lambda edit: edit[:2]):
            parts += [self._text[at:start], new]
            at = stop
        return "".join([*parts, self._text[at:]])

    def _edits(self, now: GmlList, old: GmlList) -> Iterator[tuple[int, int, str]]:
        """Yield each change: where the old text starts, where it stops, and what replaces it."""
        for key, values in now.values.items():
            before, spans = old.values.get(key, []), old.spans.get(key, [])
            stops = [
                v.close + 1 if isinstance(v, GmlList) else s.stop for v, s in zip(before, spans, strict=True)
            ]
            # A list is known by where it closes. Those after one that was removed keep their own text.
            kept = {value.close for value in values if isinstance(value, GmlList)}
            last = max(kept, default=0)
            stays = [not isinstance(v, GmlList) or v.close in kept or v.close > last for v in before]
            for span, stop, staying in zip(spans, stops, stays, strict=True):
                if not staying:
                    yield self._end_of_word(span.key), stop, ""
            before, spans, stops = (
                [*compress(before, stays)],
                [*compress(spans, stays)],
                [*compress(stops, stays)],
            )
            for value, was, span, stop in zip(values, before, spans, stops, strict=False):
                if isinstance(value, GmlList) and isinstance(was, GmlList) and value.close == was.close:
                    yield from self._edits(value, was)
                elif value != was:
                    yield span.key, stop, self._entry(key, value, self._margin(span.key))
            for span, stop in list(zip(spans, stops, strict=True))[len(values) :]:
                yield self._end_of_word(span.key), stop, ""
            if added := values[len(before) :]:
                first = min((span[0].key for span in old.spans.values()), default=None)
                margin = " " if first is None else self._margin(first)
                at = stops[-1] if stops else self._end_of_word(old.close)
                if not stops and first is not None and not isinstance(added[0], GmlList):
                    yield first, first, "".join(self._entry(key, value, margin) + margin for value in added)
                else:
                    yield at, at, "".join(margin + self._entry(key, value, margin) for value in added)

    def _end_of_word(self, at: int) -> int:
        """Return the end of the last word before a place.

        If that word may be in a comment, return the place itself.
        """
        end = at
        while self._text[end - 1].isspace():
            end -= 1
        return at if "#" in self._text[self._text.rfind("\n", 0, end) + 1 : end].rpartition('"')[2] else end

    def _margin(self, at: int) -> str:
        """Return what leads up to a key: a line break and its indentation, or else a space."""
        lead = self._text[max(at - 200, 0) : at]
        _, newline, last = lead.rpartition("\n")
        return newline + last if newline and not last.strip() else " "

    def _entry(self, key: str, value: Any, margin: str) -> str:
        if not isinstance(value, GmlList):
            return f"{key} {self._scalar(value)}"
        inner = margin if margin == " " else margin + self._step
        body = "".join(inner + self._entry(k, v, inner) for k, items in value.values.items() for v in items)
        return f"{key}{margin if self._bracket_alone else ' '}[{body}{margin}]"

    def _scalar(self, value: Any) -> str:
        text = typed(value)
        if text.kind == "boolean":
            return str(int(text.strip().lower() in ("true", "1")))
        if text.kind != "string" and re.fullmatch(r"[+-]?(\d+|(\d+\.\d*|\.\d+)([eE][+-]?\d+)?)", text):
            return text
        if self._escapes:
            return '"{}"'.format(re.sub(r'["\\]', r"\\\g<0>", text))
        return '"{}"'.format(re.sub(r'[^ -~]|["&\\]', lambda found: f"&#{ord(found[0])};", text))
