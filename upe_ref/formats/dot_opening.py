"""The start of written DOT: the source without what would have ``neato -n2`` alter the drawing."""

from collections.abc import Sequence

from upe_ref.formats.cgraph import Edits, reprint
from upe_ref.formats.diagram.parts import Format, some
from upe_ref.formats.dot_graph import DotGraph
from upe_ref.formats.printout import Line, Printout

ALTERING = {"layout", "overlap", "scale", "normalize", "ratio", "pack", "packmode", "inputscale", "mode"}
ALTERING |= {"model", "dim", "dimen", "splines", "concentrate", "viewport", "layerselect"}
"""Attributes of the graph that have neato move, reroute, merge or hide what it is given."""
COMMANDS = {f"_{part}draw_" for part in ("", "l", "h", "t", "hl", "tl")}
"""xdot's picture of the old layout, which some viewers would show in place of the new one."""
_OUTDATED = {"bb", "lp", "lwidth", "lheight", "charset", "xdotversion", *COMMANDS}
RANKDIRS = {"down": "TB", "up": "BT", "right": "LR", "left": "RL"}


def opening(printout: Printout, written: Sequence[Line]) -> tuple[DotGraph, str]:
    """The text up to the last brace, without the edges that are ``written`` anew, and the graph before."""
    source = printout.source
    if source.format is not Format.DOT:
        text = f"digraph {{\n\tgraph [rankdir={RANKDIRS[printout.direction]}];\n"
        if source.format in (Format.GRAPHVIZ_JSON, Format.GRAPHVIZ_PLAIN):
            return DotGraph(True, {}, {}, []), text
        graph = DotGraph(True, {}, {}, [], edge_defaults={"arrowsize": "0.7"})
        return graph, text + "\tnode [fontsize=11];\n\tedge [arrowsize=0.7];\n"
    cut = {line.link.index for line in written if line.link.index is not None}
    kept = {name for name, vertex in source.vertices.items() if not vertex.added}
    dropped = [ALTERING | _OUTDATED, COMMANDS, COMMANDS]
    graph, text = reprint(source.document, Edits(kept, cut, dropped, {}, []))
    if altering := sorted(ALTERING & graph.attributes.keys()):
        printout.notes.append(f"left out, as neato -n2 would alter the drawing: {some(altering)}")
    added = [(line.link.tail, line.link.head) for line in written]
    return graph, loosened(text, graph, cut, added, printout.notes)


def loosened(
    text: str, graph: DotGraph, cut: set[int], added: list[tuple[str, str]], notes: list[str]
) -> str:
    """The text without ``strict``, if that would merge an added edge with another."""
    ends = [frozenset(edge[:2]) for number, edge in enumerate(graph.edges) if number not in cut]
    if graph.strict and len({*ends, *map(frozenset, added)}) < len(set(ends)) + len(added):
        notes.append("the graph is no longer strict, as it now has parallel edges")
        return text.removeprefix("strict ")
    return text
