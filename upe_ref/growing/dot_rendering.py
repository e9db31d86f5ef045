"""The old drawing as ``neato -n2`` shows it, which settles whatever its file leaves to Graphviz."""

from dataclasses import dataclass

from upe_ref.formats.cgraph import Edits, Item, reprint
from upe_ref.formats.dot_graph import DotGraph
from upe_ref.formats.dot_opening import ALTERING, COMMANDS
from upe_ref.formats.graphviz_sizes import Figure, drawn, figure
from upe_ref.growing.dot_sizes import LABELS
from upe_ref.growing.task import Task

DROPPED = ALTERING - {"splines", "concentrate"}
"""Those two do nothing once every edge has its ``pos``, and say how the next new edges should look."""

_TAG = "upe_number"


@dataclass(frozen=True)
class Rendering:
    figures: dict[str, Figure]
    settled: dict[Item, dict[str, str]]
    """The routes and places of labels that the file leaves to Graphviz, whose choice new parts would sway."""
    bounds: str


def dropped() -> list[set[str]]:
    return [DROPPED | COMMANDS | {"charset", "xdotversion"}, COMMANDS, COMMANDS]


def render_old(task: Task) -> Rendering:
    graph: DotGraph = task.diagram.native
    vertices = task.diagram.vertices
    items = {("node", at): values for at, values in enumerate(graph.nodes.values())}
    items |= {("edge", at): edge.attributes for at, edge in enumerate(graph.edges)}
    names = list(graph.nodes)
    tags: dict[Item, dict[str, str]] = {item: {_TAG: str(item[1])} for item in items}
    tags["graph", 0] = {"notranslate": "true"}
    cut = {
        at
        for at, (tail, head, _) in enumerate(graph.edges)
        if not vertices[tail].drawn or not vertices[head].drawn
    }
    cut |= {link.index for link in task.new_links if link.index is not None}
    kept = {name for name in names if vertices[name].drawn}
    data = drawn(reprint(task.diagram.document, Edits(kept, cut, dropped(), tags, []))[1] + "}", "nop2")
    figures, settled = {}, {}
    for kind, found in (
        ("node", data.get("objects", [])[data["_subgraph_cnt"] :]),
        ("edge", data.get("edges", [])),
    ):
        for shown in found:
            item = kind, int(shown[_TAG])
            keys = [
                key
                for key, label in LABELS.items()
                if items[item].get(label) and (kind, key) != ("node", "lp")
            ]
            settled[item] = {
                key: shown[key] for key in ("pos", *keys) if shown.get(key) and key not in items[item]
            }
            if kind == "node":
                figures[names[item[1]]] = figure(shown)
    return Rendering(figures, {item: values for item, values in settled.items() if values}, data["bb"])
