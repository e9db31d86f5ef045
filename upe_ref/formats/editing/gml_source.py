"""Changing a GML text in place. Old values keep their text unless they are set."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from upe_ref.formats.editors.keys import typed
from upe_ref.formats.gml_syntax import FROM_OGDF, List, parse_gml


def listed(values: Mapping[str, Any]) -> List:
    """The inverse of ``List.plain``. A value of None is left out."""
    made = List()
    for key, value in values.items():
        put(made, key, value)
    return made


def put(holder: List, key: str, value: Any) -> None:
    items = value if isinstance(value, list) else [] if value is None else [value]
    holder.values[key] = [listed(item) if isinstance(item, Mapping) else item for item in items]


class GmlSource:
    def __init__(self, text: str) -> None:
        self._text, self.top, self._original = text, parse_gml(text), parse_gml(text)
        self._escapes = bool(FROM_OGDF.match(text))
        self._step = "\t" if "\n\t" in text else "  "
        self._bracket_alone = bool(re.search(r"\n[ \t]*+\[", text))

    def text(self) -> str:
        parts, at = [], 0
        for start, stop, new in sorted(self._edits(self.top, self._original), key=lambda edit: edit[:2]):
            parts += [self._text[at:start], new]
            at = stop
        return "".join([*parts, self._text[at:]])

    def _edits(self, now: List, old: List) -> Iterator[tuple[int, int, str]]:
        for key, values in now.values.items():
            before, spans = old.values.get(key, []), old.spans.get(key, [])
            stops = [
                v.close + 1 if isinstance(v, List) else s.stop for v, s in zip(before, spans, strict=True)
            ]
            for value, was, span, stop in zip(values, before, spans, stops, strict=False):
                if isinstance(value, List) and isinstance(was, List) and value.close == was.close:
                    yield from self._edits(value, was)
                elif value != was:
                    yield span.key, stop, self._entry(key, value, self._margin(span.key))
            for span, stop in list(zip(spans, stops, strict=True))[len(values) :]:
                yield self._end_of_word(span.key), stop, ""
            if added := values[len(before) :]:
                first = min((span[0].key for span in old.spans.values()), default=None)
                margin = " " if first is None else self._margin(first)
                at = stops[-1] if stops else self._end_of_word(old.close)
                if not stops and first is not None and not isinstance(added[0], List):
                    yield first, first, "".join(self._entry(key, value, margin) + margin for value in added)
                else:
                    yield at, at, "".join(margin + self._entry(key, value, margin) for value in added)

    def _end_of_word(self, at: int) -> int:
        """Of the last before that place, unless its line may end in a comment."""
        end = at
        while self._text[end - 1].isspace():
            end -= 1
        return at if "#" in self._text[self._text.rfind("\n", 0, end) + 1 : end].rpartition('"')[2] else end

    def _margin(self, at: int) -> str:
        """What leads up to a key: a line break and its indentation, or else a space."""
        lead = self._text[max(at - 200, 0) : at]
        _, newline, last = lead.rpartition("\n")
        return newline + last if newline and not last.strip() else " "

    def _entry(self, key: str, value: Any, margin: str) -> str:
        if not isinstance(value, List):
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
