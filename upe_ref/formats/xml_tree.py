"""Parsing XML from strangers, and writing it back.

The parser is defusedxml's, so nothing is fetched and no entity is expanded. An element keeps its ``xmlns``
attributes, because yFiles uses prefixes inside values. These must be written back as they were, which
ElementTree's own writer does not do.
"""

import re
from collections.abc import Iterator
from io import StringIO
from itertools import count
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from upe_ref.model.errors import InputError

MAX_DEPTH = 200
"""So many elements, lists or groups may be inside one another."""
_XML_SCOPE = {"xml": "http://www.w3.org/XML/1998/namespace"}
_EXTERNAL = re.compile(r"""(<!DOCTYPE\s+[\w:.-]+)\s+(?:SYSTEM|PUBLIC)(?:\s+(?:"[^"]*"|'[^']*'))+""")
_FORBIDDEN = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_IN_TEXT = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})
_IN_VALUE = _IN_TEXT | str.maketrans({'"': "&quot;", "\n": "&#10;", "\t": "&#9;"})

_QUOTED = r""""[^"]*+"|'[^']*+'"""
_MARKUP = re.compile(
    rf"<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<!(?:{_QUOTED}|[^>\[])*+[>\[]|<(/?)(?:{_QUOTED}|[^>])*+>",
    re.DOTALL,
)
_ENCODING = re.compile(r"""(\A<\?xml[^>]*?encoding\s*=\s*["'])(?!(?i:utf-8))[^"']*""")


def parse_xml(text: str) -> Element:
    """Return the root element of a document.

    A reference to an outside DTD is cut out first, because with one expat would drop undefined entities in
    silence.
    """
    text = _EXTERNAL.sub(lambda found: found[1] + "\n" * found[0].count("\n"), text.lstrip(), count=1)
    depth, declared = 0, {}
    try:
        for event, item in iterparse(StringIO(text), ("start-ns", "start", "end")):
            if event == "start-ns":
                declared[f"xmlns:{item[0]}".removesuffix(":")] = item[1]
            elif event == "start":
                item.attrib.update(declared)
                depth, declared = depth + 1, {}
                if depth > MAX_DEPTH:
                    raise InputError(
                        f"its elements are nested more than {MAX_DEPTH} deep, which is the limit"
                    )
            else:
                depth -= 1
    except DefusedXmlException:
        raise InputError("its DOCTYPE declares an entity; we refuse those, as they can hide a bomb") from None
    except ParseError as error:
        raise InputError(f"not valid XML: {error}") from None
    root: Element = item
    return root


def serialized(root: Element) -> str:
    """Print a whole document.

    Elements that hold only elements are indented, and all other text stays as it is.
    """
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + "".join(_printed(root, _XML_SCOPE, "\n")) + "\n"


def _printed(element: Element, scope: dict[str, str], margin: str) -> Iterator[str]:
    """Yield the text of an element, given the prefixes in scope and the line break and indentation before it.

    An element with no namespace is written into the default one. With no margin, nothing is indented.
    """
    attributes = dict(element.attrib)
    if declared := declarations(element):
        scope = scope | declared

    def prefixed(name: str, bare: bool) -> str:
        nonlocal scope
        uri, _, local = name.removeprefix("{").rpartition("}")
        if not uri or (bare and scope.get("") == uri):
            return local
        prefix = next((prefix for prefix, known in scope.items() if prefix and known == uri), None)
        if prefix is None:
            prefix = next(f"ns{number}" for number in count() if f"ns{number}" not in scope)
            scope, attributes[f"xmlns:{prefix}"] = scope | {prefix: uri}, uri
        return f"{prefix}:{local}"

    name, keys = prefixed(element.tag, True), {key: prefixed(key, False) for key in element.attrib}
    yield f"<{name}"
    yield from (f' {keys.get(k, k)}="{writable(v).translate(_IN_VALUE)}"' for k, v in attributes.items())
    if not len(element) and not element.text:
        yield "/>"
        return
    texts = [element.text or "", *(child.tail or "" for child in element)]
    spaced = any(key.endswith("}space") for key in keys)
    inner = margin + "  " if margin and len(element) and not spaced and not "".join(texts).strip() else ""
    if inner:
        texts = [inner] * len(element) + [margin]
    yield ">" + writable(texts[0]).translate(_IN_TEXT)
    for child, text in zip(element, texts[1:], strict=True):
        yield from _printed(child, scope, inner)
        yield writable(text).translate(_IN_TEXT)
    yield f"</{name}>"


def declarations(element: Element) -> dict[str, str]:
    """Return the namespaces that an element declares, by prefix."""
    return {key[6:]: uri for key, uri in element.items() if key.partition(":")[0] == "xmlns"}


def tag(element: Element) -> str:
    """Return the name of an element, without its namespace."""
    return element.tag.rpartition("}")[2]


def attribute(element: Element, name: str) -> str | None:
    """Return the attribute of this name in any namespace."""
    return next((value for key, value in element.items() if key.rpartition("}")[2] == name), None)


def children(element: Element, name: str) -> list[Element]:
    return [child for child in element if tag(child) == name]


def find(element: Element | None, name: str) -> Element | None:
    """Return the first element of this name at any depth."""
    return None if element is None else next((e for e in element.iter() if tag(e) == name), None)


def writable(text: str) -> str:
    """Return the text with the characters that XML cannot hold spelled out."""
    return _FORBIDDEN.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


class _Original(NamedTuple):
    """An element as it stood in the text.

    This has its tags, what stood between its children, and what it was parsed to.
    """

    start: str
    gaps: dict[Element | None, str]
    """This has the text before each child and, under None, the text after the last."""
    end: str
    head: tuple[str, dict[str, str]]
    text: str


class XmlSource:
    """Prints a tree after changes so that whatever did not change keeps its text, with comments and spacing.

    It is made from a well-formed text and its tree, before the tree is changed.
    """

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
        return self._before + "".join(self._pieces(self._root, _XML_SCOPE, "\n")) + self._after

    def _pieces(self, element: Element, scope: dict[str, str], margin: str) -> Iterator[str]:
        old = self._originals.get(element)
        if old is None or old.text != (element.text or "") or (len(element) and not old.end):
            yield from _printed(element, scope, margin)
            return
        start, end = old.start, old.end
        if old.head != (element.tag, element.attrib):
            start = "".join(_printed(Element(element.tag, element.attrib), scope, ""))
            name = re.split(r"[\s/]", start[1:], maxsplit=1)[0]
            start, end = (f"{start[:-2]}>", f"</{name}>") if end else (start, "")
        yield start
        scope, first = scope | declarations(element), next(iter(old.gaps), None)
        inner = _margin(old.gaps[first]) if first is not None else margin and margin + "  "
        lead = old.gaps.get(first, "") if old.text.strip() else ""
        yield lead
        gaps = old.gaps if lead else _with_orphaned_comments(old.gaps, element)
        for child in (*element, None):
            gap = gaps.get(child, "" if child is None else inner)
            yield "" if lead and (child is first or child not in old.gaps) else gap
            if child is not None:
                yield from self._pieces(child, scope, inner)
        yield end


def _with_orphaned_comments(gaps: dict[Element | None, str], element: Element) -> dict[Element | None, str]:
    """Return the text before each child that is left. It takes in the comments before those that are gone."""
    left, found, orphans = {*element, None}, {}, ""
    for child, gap in gaps.items():
        if child in left:
            found[child], orphans = orphans + gap, ""
        else:
            orphans += gap.rstrip()
    return found


def _margin(gap: str) -> str:
    """Return the line break and the indentation that some text ends in, if it does."""
    _, newline, last = gap.rpartition("\n")
    return newline + last if newline and not last.strip() else ""
