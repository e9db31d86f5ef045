"""Graphviz's formats: DOT, and the JSON and plain outputs of ``dot``.

All three are parsed into one ``DotGraph``, from which one function makes the diagram. Only DOT is written.

    syntax       the graph as Graphviz has it, and how its names and attributes are spelled
    scanning     a pass over DOT before Graphviz gets it, for limits and for what the parser does not tell
    graphviz     running Graphviz, to parse, print, draw and measure
    child        the program that does the parsing and printing, in a process of its own
    outputs      the parsers of the JSON and plain outputs
    reading      from the graph to a diagram, and the document that stays with the diagram
    looks        the sizes of old parts, and the attributes that make new parts look like them
    splines      the ``pos`` of an edge
    clusters     which new vertices join a cluster, and how its frame grows
    writing      the writer
"""

from typing import Any

from upe_ref.diagram.model import Diagram, Format
from upe_ref.formats.dot.graphviz import parse_dot
from upe_ref.formats.dot.outputs import parse_graphviz_json, parse_graphviz_plain
from upe_ref.formats.dot.reading import graphviz_diagram
from upe_ref.model.notes import Note, Topic


def read_graphviz(content: Any, kind: str) -> Diagram:
    """Read the text of DOT or of plain output, or parsed JSON, for the kinds "dot", "plain" and "json"."""
    if kind == "dot":
        return graphviz_diagram(parse_dot(content), Format.DOT, content)
    if kind == "json":
        return graphviz_diagram(parse_graphviz_json(content), Format.GRAPHVIZ_JSON)
    graph = parse_graphviz_plain(content)
    diagram = graphviz_diagram(graph, Format.GRAPHVIZ_PLAIN)
    if graph.edges:
        how = "run as they are written" if graph.directed else "are taken as undirected"
        text = f"inches were turned into points; plain output has no arrows, so edges {how}"
        diagram.notes.add(Note(text, topic=Topic.PLAIN_OUTPUT))
    return diagram
