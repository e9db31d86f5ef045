"""XML from strangers, through defusedxml: nothing is fetched and no entity is expanded.

An element keeps its ``xmlns`` attributes. yFiles uses prefixes inside values, so they must be written back as
they were, which ElementTree's own writer does not do.
"""

import re
from collections.abc import Iterator
from io import StringIO
from itertools import count
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from upe_ref.model.errors import InputError

MAX_DEPTH = 200
"""The limit on elements, lists or groups inside one another."""
XML_SCOPE = {"xml": "http://www.w3.org/XML/1998/namespace"}

_EXTERNAL = re.compile(r"""(<!DOCTYPE\s+[\w:.-]+)\s+(?:SYSTEM|PUBLIC)(?:\s+(?:"[^"]*"|'[^']*'))+""")
_FORBIDDEN = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_IN_TEXT = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})
_IN_VALUE = _IN_TEXT | str.maketrans({'"': "&quot;", "\n": "&#10;", "\t": "&#9;"})


def parse_xml(text: str) -> Element:
    """The root element. A reference to an outside DTD is cut out first, as with one expat would drop
    undefined entities in silence."""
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
    """The document. Elements that hold only elements are indented, and all other text stays as it is."""
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + "".join(pieces(root, XML_SCOPE, "\n")) + "\n"


def pieces(element: Element, scope: dict[str, str], margin: str) -> Iterator[str]:
    """An element with no namespace is written into the default one. With no margin nothing is indented."""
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
        yield from pieces(child, scope, inner)
        yield writable(text).translate(_IN_TEXT)
    yield f"</{name}>"


def declarations(element: Element) -> dict[str, str]:
    """The namespaces that an element declares, by prefix."""
    return {key[6:]: uri for key, uri in element.items() if key.partition(":")[0] == "xmlns"}


def tag(element: Element) -> str:
    """The name of an element, without its namespace."""
    return element.tag.rpartition("}")[2]


def attribute(element: Element, name: str) -> str | None:
    """The attribute of that name in any namespace."""
    return next((value for key, value in element.items() if key.rpartition("}")[2] == name), None)


def children(element: Element, name: str) -> list[Element]:
    return [child for child in element if tag(child) == name]


def find(element: Element | None, name: str) -> Element | None:
    """The first element of that name at any depth."""
    return None if element is None else next((e for e in element.iter() if tag(e) == name), None)


def writable(text: str) -> str:
    """The text with the characters that XML cannot hold spelled out."""
    return _FORBIDDEN.sub(lambda found: found[0].encode("unicode_escape").decode(), text)
