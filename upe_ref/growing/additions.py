"""``--add``: joining new edges to a diagram. A name there means the old vertex with that id or label."""

import os
import re
from collections import defaultdict
from dataclasses import replace
from difflib import get_close_matches
from unicodedata import normalize

from upe_ref.formats.diagram.growth import folded
from upe_ref.formats.diagram.parts import Diagram, Format, Route, Style, Vertex, some
from upe_ref.model.errors import InputError, shown

_MOST_COMPARED = 200_000
_CLOSE = 0.85


class Names:
    """Looks up a vertex by its name, else by its label, else by its id."""

    def __init__(self, diagram: Diagram) -> None:
        self._diagram = diagram
        self._tables: list[dict[str, list[str]]] = [defaultdict(list) for _ in range(3)]
        for name, vertex in diagram.vertices.items():
            for table, text in zip(self._tables, (name, vertex.label, vertex.id), strict=True):
                if text:
                    table[_tidy(text)].append(name)

    def __call__(self, text: str) -> bool:
        return any(_tidy(text) in table for table in self._tables)

    def find(self, text: str) -> str | None:
        if text in self._diagram.vertices:
            return text
        found = next((table[_tidy(text)] for table in self._tables if _tidy(text) in table), [])
        if len(found) > 1:
            raise InputError(
                f"{shown(text)} is the label of {len(found)} vertices; name one of {some(found)}"
            )
        return found[0] if found else None

    def near_misses(self, texts: list[str]) -> list[tuple[str, str]]:
        """Each text that looks like a slip for an old name. Another number, as in ``step2``, is no slip."""
        spelt = {folded(text): text for table in self._tables[:2] for text in table}
        fuzzy, misses = len(texts) * len(spelt) <= _MOST_COMPARED, []
        for text in texts:
            key = folded(text)
            close = get_close_matches(key, spelt, 3, _CLOSE) if fuzzy and key not in spelt else []
            close = [other for other in close if re.sub(r"\d", "", other) != re.sub(r"\d", "", key)]
            misses += [(text, spelt[other]) for other in (key, *close) if other in spelt][:1]
        return misses


def add(diagram: Diagram, more: Diagram, names: Names) -> None:
    """Everything in ``more`` is new, but for the vertices that the names find."""
    found = {own: names.find(own) for own in more.vertices}
    for own, old in names.near_misses([own for own, name in found.items() if name is None]):
        diagram.notes.append(f"warning: {shown(own)} is taken as a new vertex, though there is {shown(old)}")
    ends = {own: own if name is None else name for own, name in found.items()}
    for own, vertex in more.vertices.items():
        if found[own] is None:
            diagram.add_vertex(replace(vertex, place=None, added=True))
        elif not (known := diagram.vertices[ends[own]]).drawn:
            diagram.vertices[ends[own]] = _overlaid(known, vertex)
        elif vertex.style.attributes and not (more.native and more.native.node_defaults):
            diagram.remark("attributes of old vertices stay as they are", ends[own])
    there = {(link.tail, link.head) for link in diagram.links if not link.hidden}
    for link in more.links:
        link = replace(
            link, tail=ends[link.tail], head=ends[link.head], route=Route(), marked=True, index=None
        )
        if link.hidden:
            diagram.remark("invisible edges were left out", link)
        elif (link.tail, link.head) in there:
            diagram.remark("warning: edges that are there already were drawn once more", link)
        diagram.add_link(link)
    if more.native:
        more.native.clusters[:] = [
            cluster._replace(members=[ends[own] for own in cluster.members])
            for cluster in more.native.clusters
        ]


def is_text(addition: str | os.PathLike[str]) -> bool:
    """Whether it holds edges itself, and is not the name of a file."""
    return (
        isinstance(addition, str)
        and not os.path.exists(addition)
        and bool(re.search(r"->|→|--|[\[{]", addition))
    )


def _overlaid(vertex: Vertex, more: Vertex) -> Vertex:
    if not more.style.attributes or more.style.format is not Format.DOT:
        return vertex
    earlier = vertex.style.attributes if vertex.style.format is Format.DOT else {}
    label = vertex.label if more.label is None else more.label
    return replace(vertex, label=label, style=Style(Format.DOT, {**earlier, **more.style.attributes}))


def _tidy(text: str) -> str:
    return normalize("NFC", " ".join(text.split()))
