"""New edges as people type them: ``a -> b -> c``, with DOT's attributes and ports, and names left unquoted.

Plain chains need no Graphviz. Its parser reads what has brackets or braces, once the names are quoted.
"""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise, product

from upe_ref.formats.diagram.parts import Diagram, Format, Link, Style, Vertex
from upe_ref.formats.dot_reader import read_dot
from upe_ref.formats.dot_scan import html_end, unquoted
from upe_ref.formats.dot_text import quoted
from upe_ref.model.errors import InputError

Known = Callable[[str], bool]
"""Whether a text is the name or the label of an old vertex."""

_TOKEN = re.compile(r'(?s)"(?:\\.|[^"\\])*+"|^[ \t]*+(?:#|//)[^\n]*+|->|→|--|.', re.MULTILINE)
_ARROWS, _ENDS = ("->", "→", "--"), (";", "\n", "{", "}")
_OWN_SYNTAX = re.compile(r"(?is)(?:node|edge|graph)\Z|subgraph\b|\w+\s*=")
_WORD = r"""(?:"(?:\\.|[^"\\])*+"|(?!->|--)[^\s,;"{}\[=→])++"""
_GROUP = re.compile(rf"((?:[\s,;]*+{_WORD})++[\s,;]*+)\}}\s*+(->|→|--)?")
"""Names between braces, which DOT parts by spaces too, and any arrow after them."""
_PORT = re.compile(r'(?s)("(?:\\.|[^"\\])*+"|[^":]++)(?::(\w++(?::\w++)?))?')


def read_statements(text: str, known: Known, ports: bool, max_digits: int) -> Diagram:
    """With ``ports``, ``a:p`` is a port of ``a``, unless it is an old name as a whole."""
    diagram, dot, plain = Diagram(Format.EDGE_LIST), [], True
    for operands, attributes, end in _statements(text):
        plain &= not attributes and end not in "{}"
        if len(operands) == 1 and (
            not operands[0] or (_OWN_SYNTAX.match(operands[0]) and not known(operands[0]))
        ):
            dot.append(operands[0] + attributes + (end if end in "{}" else "\n"))
            continue
        chain = [[_end(name, known, ports) for name in _names(operand, known)] for operand in operands]
        if not all(chain):
            raise InputError("an arrow lacks a name at one end")
        lists = (",".join(quoted(name) + f":{port}" * bool(port) for name, port in ends) for ends in chain)
        dot.append(" -> ".join(lists) + attributes + (end if end in "{}" else "\n"))
        diagram.vertices |= {name: Vertex(name) for ends in chain for name, _ in ends}
        for tails, heads in pairwise(chain):
            for (tail, out), (head, into) in product(tails, heads):
                given = {key: port for key, port in (("tailport", out), ("headport", into)) if port}
                diagram.add_link(Link(tail, head, style=Style(Format.DOT, given) if given else Style()))
    return diagram if plain else read_dot("digraph {" + "".join(dot) + "}", max_digits)


def _statements(text: str) -> Iterator[tuple[list[str], str, str]]:
    """What stands between the arrows, the attributes in their brackets, and the sign that ends it."""
    operands, attributes, at, inside = [""], "", 0, False
    while found := _TOKEN.match(text, at):
        token, at = found[0], found.end()
        if token == "<" and (inside or operands[-1].rstrip().endswith("=")):
            at = html_end(text, at) or len(text)
            token = text[found.start() : at]
        if token == "{" and not inside and (group := _GROUP.match(text, at)):
            names = ",".join(re.findall(_WORD, group[1]))
            if (operands[1:] and not operands[-1].strip()) or (group[2] and not operands[-1].strip()):
                token, at = names, group.end(1) + 1
            else:
                text = text[:at] + names + text[group.end(1) :]
        if token == '"':
            raise InputError("a quotation mark is never closed")
        if inside or token == "[":
            attributes, inside = attributes + token, token != "]"
        elif token.lstrip().startswith(("#", "//")) and len(token) > 1:
            continue
        elif token in _ENDS or (token == "," and (attributes or _another_edge(operands, text, at))):
            yield [operand.strip() for operand in operands], attributes, token
            operands, attributes = [""], ""
        elif attributes and token.strip():
            yield [operand.strip() for operand in operands], attributes, ";"
            operands, attributes, at = [""], "", found.start()
        elif token in _ARROWS:
            operands.append("")
        else:
            operands[-1] += token
    if inside:
        raise InputError("a bracket is never closed")
    yield [operand.strip() for operand in operands], attributes, ";"


def _another_edge(operands: list[str], text: str, at: int) -> bool:
    """``a -> b, c -> d`` is two edges, and ``a -> b, c`` a fork."""
    return len(operands) > 1 and bool(re.compile(r"[^,;\n\[]*?(?:->|→|--)").match(text, at))


def _names(operand: str, known: Known) -> list[str]:
    parts = [operand] if known(operand) else re.findall(r'(?:"(?:\\.|[^"\\])*+"|[^,])++', operand)
    return [part.strip() for part in parts if part.strip()]


def _end(text: str, known: Known, ports: bool) -> tuple[str, str]:
    """A name, and a port or nothing."""
    found = _PORT.fullmatch(text)
    if found and found[1][0] == '"':
        return unquoted(found[1][1:-1]), found[2] or ""
    return (found[1], found[2] or "") if found and ports and not known(text) else (text, "")
