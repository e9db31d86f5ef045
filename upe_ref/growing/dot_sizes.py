"""The sizes of new vertices and of labels in DOT, from one question to Graphviz."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from upe_ref.formats.dot_graph import DotGraph, Html, number
from upe_ref.formats.dot_text import listed
from upe_ref.formats.graphviz_sizes import Figure, measure, named
from upe_ref.growing.dot_looks import Values, look

LABELS = {"lp": "label", "xlp": "xlabel", "head_lp": "headlabel", "tail_lp": "taillabel"}
"""The attribute that places each kind of label."""

_LEAST = {"width": 0.75, "height": 0.5}
_FONTS_DIFFER = {"width": 0.7, "height": 0.9}
"""Other fonts than ours explain an old side, if we get at least this share of it."""
_SAMPLES = 8


def label_vertex(values: Values, key: str, ends: Sequence[str] = ("", "")) -> dict[str, str]:
    """A vertex that is as big as a label of an edge, a vertex or a cluster."""
    fonts = {font: values[font] for font in ("fontname", "fontsize") if font in values}
    if key in ("headlabel", "taillabel"):
        fonts |= {
            font: values["label" + font] for font in ("fontname", "fontsize") if "label" + font in values
        }
    names = {r"\T": ends[0], r"\N": ends[0], r"\H": ends[1], r"\E": "->".join(ends)}
    text = values[key]
    text = (
        text if isinstance(text, Html) else re.sub(r"\\.", lambda found: names.get(found[0], found[0]), text)
    )
    return fonts | {"shape": "plain", "label": text}


def figures(vertices: Sequence[Values], graph: DotGraph) -> list[Figure]:
    distinct = {listed(values): values for values in vertices}
    found = dict(zip(distinct, measure(list(distinct.values()), graph.attributes), strict=True))
    return [found[listed(values)] for values in vertices]


def least_sizes(values: Values, old: Mapping[str, Values], graph: DotGraph) -> dict[str, str]:
    """The sides that were evidently asked for on each old vertex of this look. A layout overwrites them."""
    peers = {name: given for name, given in old.items() if look(given) == look(values)}
    sides = {}
    for side, least in _LEAST.items():
        sizes = Counter(given[side] for given in peers.values() if side in given)
        if not sizes:
            continue
        smallest = min(sizes, key=lambda size: number({side: size}, side, least))
        length, default = number({side: smallest}, side, least), number(graph.node_defaults, side, least)
        shrunk = length < 0.99 * min(
            default, number(graph.node_defaults, "height", 0.5) if _round(values) else default
        )
        if values.get("fixedsize", "false") != "false":
            sides[side] = sizes.most_common(1)[0][0]
        elif shrunk and values.get("shape") != "plain":
            sides[side] = smallest
        elif length > 1.01 * default and 2 * sizes[smallest] > len(peers) > 1:
            sharing = [name for name, given in peers.items() if given.get(side) == smallest][:_SAMPLES]
            bare = [
                named(name, {k: v for k, v in peers[name].items() if k not in _LEAST}) for name in sharing
            ]
            natural = [float(found.size[side]) for found in figures(bare, graph)]
            if min(natural) < max(_FONTS_DIFFER[side] * length, 0.9 * max(natural)):
                sides[side] = smallest
    return sides


def _round(values: Values) -> bool:
    """A regular shape starts from its smaller side."""
    return "regular" in values or bool(re.search("circle|square|point", values.get("shape", "")))
