"""The formats that we recognise and do not read, so that a refusal can name them.

Without these tests, almost any text would be taken for a list of edges, and give a verdict on the wrong
graph.
"""

import re
from typing import Any

from upe_ref.model.errors import InputError

_BINARY = {
    "a PNG image": rb"\x89PNG",
    "a JPEG image": rb"\xff\xd8\xff",
    "a GIF image": rb"GIF8[79]a",
    "a TIFF image": rb"II\*\0|MM\0\*",
    "a BMP image": rb"BM....\0\0\0\0",
    "a WebP image": rb"RIFF....WEBP",
    "a PDF document with no Ipe figure stored in it": rb"%PDF-",
    "PostScript": rb"%!PS",
    "an RTF document": rb"\{\\rtf",
    "a spreadsheet (save the edges as CSV)": rb"PK\x03\x04.*(?:xl/|opendocument\.spreadsheet)",
    "a Visio drawing": rb"PK\x03\x04.*visio/",
    "a Word document": rb"PK\x03\x04.*word/",
    "a ZIP archive": rb"PK\x03\x04",
    "an old Office document or spreadsheet": rb"\xd0\xcf\x11\xe0",
    "packed with bzip2 (unpack it)": rb"BZh\d1AY",
    "packed with xz (unpack it)": rb"\xfd7zXZ",
    "packed with Zstandard (unpack it)": rb"\x28\xb5\x2f\xfd",
    "a tar archive": rb".{257}ustar[\0 ]",
    "a Python pickle": rb"\x80[\x02-\x05]",
    "a NumPy array": rb"\x93NUMPY",
    "a Parquet table": rb"PAR1\x15",
    "an SQLite database": rb"SQLite format 3\0",
}
"""Each binary format is known by its first bytes, and an archive also by the names at its end."""
_ROOTS = {
    **{"svg": "SVG", "gexf": "GEXF", "mxfile": "a draw.io diagram", "mxGraphModel": "a draw.io diagram"},
    **{"html": "HTML", "gxl": "GXL", "graph": "XGMML", "section": "yEd's XGML"},
    **{
        "ipestyle": "a style sheet of Ipe",
        "ipeselection": "a selection from Ipe's clipboard",
        "diagram": "a Dia diagram",
        "Workbook": "a spreadsheet",
        "DirectedGraph": "DGML",
        "definitions": "BPMN",
    },
}
"""Each XML format is known by the name of its root element."""
_START = r"\A(?:\s++|[#%][^\n]*+|//[^\n]*+|```[^\n]*+)*+"
_TEXT = {
    "Matrix Market": r"\A\s*+%%MatrixMarket",
    "Mermaid": r"^ *+(?:```mermaid|(?:graph|flowchart) ++(?:TB|TD|BT|LR|RL)\b(?!\s*+[{\[])|flowchart *+$"
    r"|(?:sequence|class|state|er)Diagram(?:-v2)? *+$)|\A\s*+graph *+\n.*-->",
    "dagitty's format": rf"{_START}(?:dag|pdag|mag|pag)\s*+\{{",
    "PlantUML": r"^ *+@start[a-z]+",
    "Pajek": r"(?i)^ *+\*(?:vertices ++\d|(?:arcs|edges)(?:list)? *+$)",
    "DIMACS": r"^p ++(?:edges?|col|sp|max|min|asn|cnf|tw|td|mat) ++\d++ ++\d",
    "LEDA": r"^ *+#?LEDA\.GRAPH",
    "Tulip's TLP": r"^ *+\(tlp\b",
    "GDF": r"(?i)^ *+nodedef>",
    "UCINET's DL": rf"(?i){_START}dl[\s,]++n[rc]? *+=",
    "Netdraw's VNA": r"(?i)^\*(?:node|tie) data",
    "LEMON's LGF": r"^@(?:nodes|arcs)\s*+$",
    "graph6": r"\A>>graph6<<",
    "sparse6": r"\A(?:>>sparse6<<|:[?-~]++\s*+(?::|\Z))",
    "digraph6": r"\A(?:>>digraph6<<|&[?-~]++\s*+(?:&|\Z))",
    "TikZ or LaTeX": r"^[ \t]*+\\(?:documentclass|begin\{|tikz\b|draw\b)",
    "Xfig": r"\A#FIG \d",
    "networkx's text tree": r"\A(?:[╙╟]──|\+-- )",
    "Newick": r"\A\s*+\([^\n;]*,[^\n;]*\)[\w:.]*+;\s*+\Z",
    "RDF": r"^@prefix |\A<\w++://[^>\n]*+> ++<",
    "Cypher": r"(?i)^ *+(?:create|merge) *+\(\w*+[:)]",
    "YAML": r"^(?:nodes|edges|links|vertices|graph): *+\n\s*+(?:- |\w++:)",
}
HEAD = 1 << 14
"""Signs of a format are looked for in so many characters at the start of a file."""


def refusal(name: str, binary: bool = False) -> InputError:
    what = f"it is not a text file but {name}" if binary else f"it is {name}"
    return InputError(
        f"{what}, which we do not read; we read Ipe, DOT, GraphML, GML, node-link JSON and edge lists"
    )


def binary_format(content: bytes) -> str | None:
    sample = content[:HEAD] + content[-HEAD:]
    return next((name for name, start in _BINARY.items() if re.match(start, sample, re.DOTALL)), None)


def xml_format(text: str) -> str | None:
    root = re.match(r"(?s)(?:\s++|<!--.*?-->|<[?!][^>]*+>)*+<(?:\w++:)?(\w++)", text[:HEAD])
    return f"{_ROOTS[root[1]]} (its root is {root[1]!r})" if root and root[1] in _ROOTS else None


def text_format(text: str) -> str | None:
    """Return the name of a text format that we do not read.

    The length of a line of graph6 follows from its first character.
    """
    head = text[:HEAD]
    if (line := head.split("\n")[0]) and re.fullmatch(r"[?-~\n]++", head):
        order = ord(line[0]) - 63
        if order > 1 and (
            len(line) == 1 + (order * (order - 1) + 11) // 12 or (order == 63 and len(line) > 300)
        ):
            return "graph6"
    return next((name for name, mark in _TEXT.items() if re.search(mark, head, re.MULTILINE)), None)


def json_format(data: Any) -> str | None:
    """Return the name of a kind of JSON that is neither ours nor node-link data."""
    if isinstance(data, list):
        if data and all(isinstance(item, list) and len(item) > 1 for item in data):
            return "a JSON list of edges or rows"
        return "Cytoscape's JSON" if _has(data, "data") else None
    if not isinstance(data, dict):
        return None
    nodes, graph = data.get("nodes"), data.get("graph")
    elk = "edges" in data or "layoutOptions" in data or _has(data.get("children"), "width")
    found = {
        "an Excalidraw drawing": data.get("type") == "excalidraw",
        "Cytoscape's JSON": (nodes is None and "elements" in data)
        or (_has(nodes, "data") and not _has(nodes, "id")),
        "ELK's JSON": nodes is None and "children" in data and elk,
        "networkx's tree data": nodes is None and "children" in data,
        "networkx's adjacency data": "adjacency" in data,
        "React Flow's JSON": _has(nodes, "position")
        and ("viewport" in data or _has(nodes, "positionAbsolute") or _has(nodes, "measured")),
        "JSON Canvas": _has(data.get("edges"), "fromNode"),
        "vis.js data": nodes is not None
        and _has(data.get("edges"), "from")
        and not _has(data["edges"], "source"),
        "Graphology's JSON": _has(nodes, "key") and not _has(nodes, "id"),
        "Graphlib's JSON": _has(nodes, "v") and not _has(nodes, "id"),
        "the JSON Graph Format": nodes is None
        and ("graphs" in data or (isinstance(graph, dict) and "nodes" in graph)),
        "GoJS's JSON": "nodeDataArray" in data,
        "JointJS's JSON": nodes is None and _has(data.get("cells"), "type"),
        "GeoJSON": data.get("type") == "FeatureCollection",
        "a JSON mapping from vertices to successors": nodes is None
        and any(isinstance(v, list | dict) and any(str(w) in data for w in v) for v in data.values()),
    }
    return next((name for name, fits in found.items() if fits), None)


def _has(items: object, key: str) -> bool:
    return isinstance(items, list) and any(isinstance(item, dict) and key in item for item in items)
