"""Writing a changed XML tree so that whatever did not change keeps its text, with comments and spacing."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from upe_ref.formats.xml_tree import XML_SCOPE, declarations, pieces

_QUOTED = r""""[^"]*+"|'[^']*+'"""
_MARKUP = re.compile(
    rf"<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<!(?:{_QUOTED}|[^>\[])*+[>\[]|<(/?)(?:{_QUOTED}|[^>])*+>",
    re.DOTALL,
)
_ENCODING = re.compile(r"""(\A<\?xml[^>]*?encoding\s*=\s*["'])(?!(?i:utf-8))[^"']*""")


class _Original(NamedTuple):
    start: str
    gaps: dict[Element | None, str]
    """The text before each child, and for None that after the last."""
    end: str
    head: tuple[str, dict[str, str]]
    text: str


class XmlSource:
    """Made from a well-formed text and its tree, before the tree is changed."""

    def __init__(self, text: str, root: Element) -> None:
        self._root, self._originals = root, dict[Element, _Original]()
        text, elements, outside = text.lstrip(), root.iter(), dict[Element | None, str]()
        stack, at = [(root, "", outside)], 0
        for found in _MARKUP.finditer(text):
            if found[1] is None:
                continue
            element = None if found[1] else next(elements)
            stack[-1][2][element], at = text[at : found.start()], found.end()
            if element is not None:
                stack.append((element, found[0], {}))
            if element is None or found[0].endswith("/>"):
                done, start, gaps = stack.pop()
                head, end = (done.tag, dict(done.attrib)), found[0] if found[1] else ""
                self._originals[done] = _Original(start, gaps, end, head, done.text or "")
        self._before, self._after = _ENCODING.sub(r"\1UTF-8", outside[root]), text[at:]

    def text(self) -> str:
        return self._before + "".join(self._pieces(self._root, XML_SCOPE, "\n")) + self._after

    def _pieces(self, element: Element, scope: dict[str, str], margin: str) -> Iterator[str]:
        old = self._originals.get(element)
        if old is None or old.text != (element.text or "") or (len(element) and not old.end):
            yield from pieces(element, scope, margin)
            return
        start, end = old.start, old.end
        if old.head != (element.tag, element.attrib):
            start = "".join(pieces(Element(element.tag, element.attrib), scope, ""))
            name = re.split(r"[\s/]", start[1:], maxsplit=1)[0]
            start, end = (f"{start[:-2]}>", f"</{name}>") if end else (start, "")
        yield start
        scope, first = scope | declarations(element), next(iter(old.gaps), None)
        inner = _margin(old.gaps[first]) if first is not None else margin and margin + "  "
        lead = old.gaps.get(first, "") if old.text.strip() else ""
        yield lead
        for child in (*element, None):
            gap = old.gaps.get(child, "" if child is None else inner)
            yield "" if lead and (child is first or child not in old.gaps) else gap
            if child is not None:
                yield from self._pieces(child, scope, inner)
        yield end


def _margin(gap: str) -> str:
    """The line break and the indentation that it ends in, if any."""
    _, newline, last = gap.rpartition("\n")
    return newline + last if newline and not last.strip() else ""
