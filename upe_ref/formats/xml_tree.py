"""XML from strangers, through defusedxml: nothing is fetched and no entity is expanded."""

import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from upe_ref.model.errors import InputError

_EXTERNAL = re.compile(r"""(<!DOCTYPE\s+[\w:.-]+)\s+(?:SYSTEM|PUBLIC)(?:\s+(?:"[^"]*"|'[^']*'))+""")
_FORBIDDEN = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def parse_xml(text: str) -> Element:
    """The root element. A reference to an outside DTD is cut out first, as with one expat would drop
    undefined entities in silence."""
    text = _EXTERNAL.sub(lambda found: found[1] + "\n" * found[0].count("\n"), text.lstrip(), count=1)
    try:
        root: Element = fromstring(text)
    except DefusedXmlException:
        raise InputError("its DOCTYPE declares an entity; we refuse those, as they can hide a bomb") from None
    except ParseError as error:
        raise InputError(f"not valid XML: {error}") from None
    return root


def tag(element: Element) -> str:
    """The name of an element, without its namespace."""
    return element.tag.rpartition("}")[2]


def children(element: Element, name: str) -> list[Element]:
    return [child for child in element if tag(child) == name]


def find(element: Element | None, name: str) -> Element | None:
    """The first element of that name at any depth."""
    return None if element is None else next((e for e in element.iter() if tag(e) == name), None)


def writable(text: str) -> str:
    """The text with the characters that XML cannot hold spelled out."""
    return _FORBIDDEN.sub(lambda found: found[0].encode("unicode_escape").decode(), text)
