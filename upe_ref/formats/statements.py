"""New edges as people type them: ``a -> b -> c``, with DOT's attributes and ports, and names left unquoted.

Plain chains are read here, and need no Graphviz. Text with brackets or braces is handed to Graphviz's parser,
once its names have been put in quotes.
"""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise, product

from upe_ref.diagram.model import Diagram, DiagramEdge, Format, Style, Vertex
from upe_ref.formats.dot import read_graphviz
from upe_ref.formats.dot.scanning import html_end, unquoted
from upe_ref.formats.dot.syntax import quoted
from upe_ref.model.errors import InputError, shown
from upe_ref.model.notes import warning

_Known = Callable[[str], bool]
"""This tells whether a text is the name or the label of an old vertex."""
_COMMENT = r"/\*.*?\*/|(?<![^\s;\]}\"])(?://|#(?!\d))[^\n]*+|^[ \t]*+#[^\n]*+|(?<=\w)(?<!:)//[ \t][^\n]*+"
"""This matches DOT's comments, but not the signs in names such as ``C#``, ``Room #12`` or ``http://a``."""
_NO_ARROW = r"<-+>?|-{2,}>|->>+|-{3,}|(?<=\s)=+>"
_TOKEN = re.compile(
    rf'(?ms)"(?:\\.|[^"\\])*+"|(?P<comment>{_COMMENT})|(?P<no_arrow>{_NO_ARROW})|/\*|->|→|--|.'
)
_GOES_ON = re.compile(rf"(?ms)(?:\s|{_COMMENT})*+(?:->|→|--|\[)")
"""A statement goes on after the end of a line if this follows."""
_ARROWS, _ENDS = ("->", "→", "--"), (";", "\n", "{", "}")
_OWN_SYNTAX = re.compile(r"(?is)(?:node|edge|graph)\Z|subgraph\b|\w+\s*=")
_SUBGRAPH = re.compile(r"(?is)(?:subgraph\b.*)?")
_OTHER_RANK = re.compile(r'rank\s*=\s*"?(?:min|max|source|sink)"?')
_STRING = re.compile(r'(?s)"((?:\\.|[^"\\])*+)"')
_WORD = r"""(?:"(?:\\.|[^"\\])*+"|(?!->|--)[^\s,;"{}\[=→])++"""
_GROUP = re.compile(rf"((?:[\s,;]*+{_WORD})++[\s,;]*+)\}}\s*+(->|→|--)?")
"""This matches names between braces, which DOT also separates by spaces, and any arrow after them."""
_PORT = re.compile(r'(?s)("(?:\\.|[^"\\])*+"|[^":]++)(?::(\w++(?::\w++)?))?')


def read_statements(text: str, known: _Known, ports: bool) -> Diagram:
    """Read typed edges, or a whole graph in DOT.

    With ``ports``, ``a:p`` is a port of ``a``, unless it is ``known`` as a whole.

    >>> [str(edge) for edge in read_statements("a -> Plan 9, c", lambda name: False, False).edges]
    ["'a' -> 'Plan 9'", "'a' -> 'c'"]
    """
    if re.fullmatch(r"(?is)\s*(?:strict\s+)?(?:di)?graph\b[^{\[>]*\{.*\}\s*", text):
        return read_graphviz(text, "dot")
    diagram, dot, plain, last = Diagram(Format.EDGE_LIST), [], True, ""
    for operands, attributes, end in _statements(text):
        plain &= not attributes and end not in "{}"
        after_subgraph, last = last == "}" and not operands[0], end
        if len(operands) == 1 and (
            not operands[0] or (_OWN_SYNTAX.match(operands[0]) and not known(operands[0]))
        ):
            dot.append(operands[0] + attributes + (end if end in "{}" else "\n"))
            continue
        # A subgraph may be the first or the last end of a path. Its braces are left to Graphviz.
        before_subgraph = end == "{" and not attributes and _SUBGRAPH.fullmatch(operands[-1])
        opening = [operands.pop()] if before_subgraph else []
        named = operands[after_subgraph:]
        path = [[_end(name, known, ports) for name in _names(operand, known)] for operand in named]
        if not all(path):
            raise InputError("an arrow lacks a name at one end")
        lists = (",".join(quoted(name) + f":{port}" * bool(port) for name, port in ends) for ends in path)
        arrows = " -> ".join([*[""] * after_subgraph, *lists, *opening])
        dot.append(arrows + attributes + (end if end in "{}" else "\n"))
        diagram.vertices |= {name: Vertex(name) for ends in path for name, _ in ends}
        for tails, heads in pairwise(path):
            for (tail, out), (head, into) in product(tails, heads):
                given = {key: port for key, port in (("tailport", out), ("headport", into)) if port}
                diagram.add_edge(
                    DiagramEdge(tail, head, style=Style(Format.DOT, given) if given else Style())
                )
    diagram = diagram if plain else read_graphviz("digraph {" + "".join(dot) + "}", "dot")
    ranks = [found[0] for found in map(_OTHER_RANK.match, dot) if found]
    diagram.notes.add_about(warning("only rank=same is obeyed, and not"), ranks)
    return diagram


def lone_names(text: str, known: _Known) -> list[str]:
    """Return the names that are statements by themselves, and so stand for vertices and not for ends.

    >>> lone_names("a -> b; b, c", lambda name: False)
    ['b', 'c']
    """
    alone = [operands[0] for operands, _, _ in _statements(text) if len(operands) == 1]
    named = (operand for operand in alone if known(operand) or not _OWN_SYNTAX.match(operand))
    return [_end(name, known, False)[0] for operand in named for name in _names(operand, known)]


def _statements(text: str) -> Iterator[tuple[list[str], str, str]]:
    """Yield each statement as what stands between its arrows, its attributes, and the sign that ends it."""
    operands, attributes, at, inside = [""], "", 0, False
    while found := _TOKEN.match(text, at):
        token, at = found[0], found.end()
        if token[0] == "<" and (inside or operands[-1].rstrip().endswith("=")):
            at = html_end(text, found.start() + 1) or len(text)
            token = text[found.start() : at]
        elif found["no_arrow"] and not inside:
            raise InputError(f"{shown(token)} is not an arrow; write '->', or put the name in quotes")
        awaits_head = len(operands) > 1 and not operands[-1].strip()
        if found["comment"] or (token == "\n" and (awaits_head or _GOES_ON.match(text, at))):
            token = " "
        if token == "/*":
            raise InputError("a comment is never closed")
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
    """Tell whether a comma starts another edge, as in ``a -> b, c -> d``, or a fork, as in ``a -> b, c``."""
    return len(operands) > 1 and bool(re.compile(r"[^,;\n\[]*?(?:->|→|--)").match(text, at))


def _names(operand: str, known: _Known) -> list[str]:
    parts = [operand] if known(operand) else re.findall(r'(?:"(?:\\.|[^"\\])*+"|[^,])++', operand)
    return [part.strip() for part in parts if part.strip()]


def _end(text: str, known: _Known, ports: bool) -> tuple[str, str]:
    """Split one end of an edge into a name and a port, which may be empty."""
    if len(strings := _STRING.findall(text)) > 1 and text[0] == '"' and not known(text):
        if not re.fullmatch(r'"(?:\s*\+\s*")+', _STRING.sub('"', text)):
            raise InputError(f"{shown(text)} has several quoted names; put an arrow or ';' between them")
        return "".join(map(unquoted, strings)), ""
    found = _PORT.fullmatch(text)
    if found and found[1][0] == '"':
        return unquoted(found[1][1:-1]), found[2] or ""
    return (found[1], found[2] or "") if found and ports and not known(text) else (text, "")
