"""Whatever Graphviz reads or writes, as DOT in which each drawn item has a ``pos`` in points."""

from dataclasses import replace
from decimal import Decimal

from upe_ref.formats import rounding
from upe_ref.formats.cgraph import Edits, Item, rendered, reprint
from upe_ref.formats.diagram.parts import Diagram, Format
from upe_ref.formats.dot_graph import ARROW, INCH, DotGraph
from upe_ref.formats.dot_opening import RANKDIRS
from upe_ref.formats.dot_outlines import laid_out, outline, size, spline
from upe_ref.formats.dot_reader import read_dot
from upe_ref.formats.dot_text import listed, quoted
from upe_ref.growing.dot_splines import number_pair
from upe_ref.growing.task import flow_of
from upe_ref.model.drawing import Drawing, Edge

_SHORTEST = 20
"""If the typical edge of a file that Graphviz has not laid out is shorter, its positions are in inches."""


def prepared(diagram: Diagram, max_digits: int) -> Diagram:
    notes = [note for note in diagram.notes if "inches were turned" not in note]
    if diagram.format is not Format.DOT:
        text = _printed(diagram)
    elif diagram.vertices and not any(vertex.place for vertex in diagram.vertices.values()):
        notes.append("the file has no layout, so dot laid it out first")
        text = rendered(_edited(diagram, {}), "dot", "dot")
    elif values := _positions(diagram, notes):
        text = _edited(diagram, values)
    else:
        return diagram
    return replace(read_dot(text, max_digits), notes=notes)


def _edited(diagram: Diagram, values: dict[Item, dict[str, str]]) -> str:
    edits = Edits(set(diagram.vertices), set(), [{"charset", "layout"}, set(), set()], values, [])
    return reprint(diagram.document, edits)[1] + "}\n"


def _positions(diagram: Diagram, notes: list[str]) -> dict[Item, dict[str, str]]:
    """For a file placed by hand: in inches, as neato takes them, or with ``x``, ``y`` and ``bends``."""
    graph: DotGraph = diagram.native
    drawn = [link for link in diagram.links if diagram.is_drawn(link) and link.tail != link.head]
    length = rounding.typical_length(Drawing(diagram.places(), tuple(Edge(e.tail, e.head) for e in drawn)))
    factor = Decimal(INCH if length and length < _SHORTEST and not diagram.to_scale else 1)
    if factor != 1:
        notes.append("positions were read as inches, as neato reads them, and are now in points")
    places = {name: rounding.scaled(place, factor) for name, place in diagram.places().items()}
    values: dict[Item, dict[str, str]] = {}
    for number, (name, given) in enumerate(graph.nodes.items()):
        if name in places and (factor != 1 or given.get("pos", "").count(",") != 1):
            x, y, w = places[name]
            values["node", number] = {"pos": number_pair(complex(x / w, y / w))}
            values["node", number] |= {key: "" for key in ("x", "y") if key in given}
    for link in drawn:
        if link.route.stops and link.index is not None:
            stops = (rounding.scaled(stop, factor) for stop in link.route.stops)
            tail, head = (
                outline(graph.nodes[end] | size(end, graph.nodes[end]) | laid_out(graph.nodes[end]))
                for end in (link.tail, link.head)
            )
            points = (places[link.tail], *stops, places[link.head])
            values["edge", link.index] = {"pos": spline(points, (tail, head), [0, ARROW * graph.directed])}
            values["edge", link.index] |= (
                {"bends": ""} if "bends" in graph.edges[link.index].attributes else {}
            )
    return values


def _printed(diagram: Diagram) -> str:
    """Graphviz's JSON or plain output. A cluster goes inside an earlier one that has all its members."""
    graph: DotGraph = diagram.native
    given = {key: value for key, value in graph.attributes.items() if key not in ("bb", "charset")}
    given = {"rankdir": RANKDIRS[flow_of(diagram)]} | given | {"bb": "0,0,0,0"}
    lines = ["digraph {" if graph.directed else "graph {", "graph" + listed(given)]
    lines += [quoted(name) + listed(values) for name, values in graph.nodes.items()]
    for at, cluster in enumerate(graph.clusters):
        around = [outer for outer in graph.clusters[:at] if set(cluster.members) <= set(outer.members)]
        opening = "".join(f"subgraph {quoted(each.path[-1] or '')} {{" for each in (*around, cluster))
        members = " ".join(map(quoted, cluster.members))
        lines.append(
            f"{opening} graph{listed({'label': ''} | cluster.attributes)} {members} {'}' * (len(around) + 1)}"
        )
    sign = " -> " if graph.directed else " -- "
    lines += [quoted(tail) + sign + quoted(head) + listed(values) for tail, head, values in graph.edges]
    return "\n".join([*lines, "}\n"])
