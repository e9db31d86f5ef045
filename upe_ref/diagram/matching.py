"""Finding out which vertex of one diagram is which of another, and adding one diagram to another.

There are three cases. Each pairs vertices by a *key*, such as the name, the label or the id, and tries
several keys in turn. They differ in what an unmatched vertex means, and so in the order of their keys.

    lay_over      The bigger graph must contain the drawing, and whatever else it has is new (``--graph``).
    add_to        The second diagram has only new edges, which may end at old vertices (``--add``).
    rename_like   The two diagrams are meant to be the same graph, as in ``audit``.

All take linear time, except the search for misspelt names, which is skipped if it would be slow.
"""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Container, Hashable, Iterable, Mapping
from dataclasses import replace
from difflib import get_close_matches
from unicodedata import normalize

from upe_ref.diagram.frames import mirrored
from upe_ref.diagram.model import Diagram, DiagramEdge, Format, Route, Style, Vertex
from upe_ref.model.errors import InputError, shown
from upe_ref.model.notes import Verbatim, some, warning

_Key = Callable[[str, Vertex], Hashable]
"""A key is worked out from a vertex and its name. A vertex whose key is empty is never paired by it."""
_MOST_COMPARED = 200_000
"""Misspelt names are looked for only if that compares at most so many pairs."""
_CLOSE = 0.85
"""A name looks like a slip for another if difflib gives the two at least this ratio."""
_ALIKE = "a name in the bigger graph differs from an old one only in case or spacing, and is taken as"
_RELABELLED = warning("matched by id, although the labels differ")

# Names and keys.


def tidy(text: str) -> str:
    """Return a text in the form in which it is compared.

    Systems differ in whether they store an accent with its letter, and editors in where they break lines.
    """
    return normalize("NFC", " ".join(text.split()))


def folded(name: str) -> str:
    """Return a name without its case and spacing."""
    return re.sub(r"[\s_\u200b-\u200d\u2060\ufeff]", "", normalize("NFC", name.casefold()))


def name_by_labels(diagram: Diagram, labels: Mapping[str, str | None]) -> None:
    """Name the vertices of a diagram with serial ids by these labels. One that repeats gets the id added."""
    diagram.serial = True
    texts = {name: " ".join((label or "").split()) for name, label in labels.items()}
    uses = Counter(texts.values())
    names = {
        name: name if not text else text if uses[text] == 1 else f"{text} ({name})"
        for name, text in texts.items()
    }
    if len(set(names.values())) == len(names):
        diagram.rename(names)


def unused_name(name: str, taken: Container[str]) -> str:
    """Return the name with as many primes as it takes to differ from those that are taken."""
    while name in taken:
        name += "'"
    return name


def _exact_name(name: str, vertex: Vertex) -> Hashable:
    return (name,)  # As a tuple, even the empty name is a key.


def _tidy_name(name: str, vertex: Vertex) -> str:
    return tidy(name)


def _label(name: str, vertex: Vertex) -> str:
    return tidy(vertex.label or "")


def _id(name: str, vertex: Vertex) -> str:
    return vertex.id


def _grouped(vertices: Mapping[str, Vertex], key: _Key) -> dict[Hashable, list[str]]:
    groups = defaultdict(list)
    for name, vertex in vertices.items():
        if value := key(name, vertex):
            groups[value].append(name)
    return groups


def _pairs(
    left: Mapping[str, Vertex], left_key: _Key, right: Mapping[str, Vertex], right_key: _Key
) -> list[tuple[str, str]]:
    """Pair the vertices that have the same key, where no other vertex on either side has it."""
    ours, theirs = _grouped(left, left_key), _grouped(right, right_key)
    return [
        (one[0], theirs[key][0]) for key, one in ours.items() if len(one) == 1 == len(theirs.get(key, ()))
    ]


def _add_groups(diagram: Diagram, other: Diagram, names: Mapping[str, str]) -> None:
    diagram.rows += [tuple(names[own] for own in row) for row in other.rows]
    for group in other.groups:
        diagram.groups.append(replace(group, members=tuple(names[own] for own in group.members), added=True))


# A bigger graph.


def lay_over(diagram: Diagram, bigger: Diagram) -> None:
    """Add to a diagram, as missing, what only the bigger graph has. That graph must contain the diagram."""
    diagram.bigger = bigger
    diagram.notes.take_from(bigger.notes, "bigger graph")
    old = {folded(name): name for name in diagram.vertices}
    names = _match_vertices(diagram, bigger)
    ignored: list[object] = [
        name for own, name in names.items() if bigger.vertices[own].marked and diagram.vertices[name].drawn
    ]
    for own, vertex in bigger.vertices.items():
        if own not in names:
            if folded(own) in old:
                diagram.notes.collect(warning(f"{_ALIKE} a new vertex"), _beside(own, old[folded(own)]))
            names[own] = unused_name(own, diagram.vertices)
            diagram.vertices[names[own]] = replace(vertex, place=None, added=True)
    offered = []
    for edge in bigger.edges:
        tail, head = bigger.vertices[edge.tail].place, bigger.vertices[edge.head].place
        sketch = (tail, head) if tail and head else None
        ends = names[edge.tail], names[edge.head]
        offered.append(replace(edge, tail=ends[0], head=ends[1], route=Route(), index=None, sketch=sketch))
    ignored += _match_edges(diagram, offered)
    _add_groups(diagram, bigger, names)
    diagram.notes.add_about("marked missing in the bigger graph, but drawn and so kept in place", ignored)


def _match_vertices(diagram: Diagram, bigger: Diagram) -> dict[str, str]:
    """Return the diagram's name for each vertex of the bigger graph that the diagram has too."""
    keys: list[_Key] = [_exact_name, _tidy_name]
    if diagram.serial or bigger.serial:
        keys += [_label, _id]
    left, right = dict(diagram.vertices), dict(bigger.vertices)
    names, renumbered, relabelled = {}, [], []
    for key in keys:
        for name, own in _pairs(left, key, right, key):
            old, new = left.pop(name), right.pop(own)
            names[own] = name
            if folded(name) == folded(own) and normalize("NFC", name) != normalize("NFC", own):
                diagram.notes.collect(warning(f"{_ALIKE} the same vertex"), _beside(own, name))
            if old.id != new.id and diagram.serial and bigger.serial:
                renumbered.append(name)
            if key is _id and old.label and new.label and old.label != new.label:
                relabelled.append(name)
    diagram.notes.add_about("matched by label, as the ids differ", renumbered)
    diagram.notes.add_about(_RELABELLED, relabelled)
    ends = {end for edge in diagram.edges for end in (edge.tail, edge.head)}
    lacking = [name for name, vertex in left.items() if name in ends or not vertex.hidden]
    if bigger.format in (Format.EDGE_LIST, Format.ADJACENCY_LIST, Format.MULTILINE_LIST):
        alone = [name for name in lacking if name not in ends]
        diagram.notes.add_about("kept, though the edge list omits them", alone)
        lacking = [name for name in lacking if name in ends]
    if lacking:
        spelt = {folded(name): name for name in right}
        near = [spelt[folded(name)] for name in lacking if folded(name) in spelt]
        hint = f"; it has {some(near)}, which differs only in case or spacing" if near else ""
        raise InputError(f"the bigger graph must contain the drawing, but lacks vertex {some(lacking)}{hint}")
    return names


def _beside(new: str, old: str) -> Verbatim:
    return Verbatim(f"{shown(new)} beside {shown(old)}")


def _match_edges(diagram: Diagram, offered: list[DiagramEdge]) -> list[DiagramEdge]:
    """Pair off equal edges, and add the rest as missing.

    The result lists the drawn edges whose partner is marked as missing.
    """
    waiting: dict[tuple[str, str, bool], deque[int]] = defaultdict(deque)
    for number in sorted(range(len(offered)), key=lambda n: (offered[n].hidden, offered[n].marked)):
        waiting[offered[number].tail, offered[number].head, offered[number].directed].append(number)
    taken, lost, ignored = set(), [], []
    for number in sorted(range(len(diagram.edges)), key=lambda number: not diagram.edges[number].directed):
        edge = diagram.edges[number]
        choices = [(edge.tail, edge.head, True), (edge.tail, edge.head, False), (edge.head, edge.tail, False)]
        choices += [] if edge.directed else [(edge.head, edge.tail, True)]
        queue = next((waiting[choice] for choice in choices if waiting.get(choice)), None)
        if queue is None:
            lost.append(edge)
            continue
        partner = offered[queue[0]]
        taken.add(queue.popleft())
        partner = partner if partner.directed or partner.tail == edge.tail else partner.reversed()
        edge = edge if edge.tail == partner.tail else edge.reversed()
        diagram.edges[number] = replace(
            edge, directed=edge.directed or partner.directed, sketch=partner.sketch
        )
        if partner.marked and diagram.is_drawn(edge):
            ignored.append(edge)
    if lost:
        hint = "; it has that edge reversed" if waiting.get((lost[0].head, lost[0].tail, True)) else ""
        raise InputError(f"the bigger graph must contain the drawing, but lacks edge {some(lost)}{hint}")
    diagram.edges += [
        replace(edge, marked=True) for number, edge in enumerate(offered) if number not in taken
    ]
    return ignored


# Edges that a user names, to be added or removed.


class NameIndex:
    """An index that finds a vertex of a diagram by its name, or else by its label, or else by its id."""

    def __init__(self, diagram: Diagram) -> None:
        self._diagram = diagram
        self._tables: list[dict[str, list[str]]] = [defaultdict(list) for _ in range(3)]
        for name, vertex in diagram.vertices.items():
            for table, text in zip(self._tables, (name, vertex.label, vertex.id), strict=True):
                if text:
                    table[tidy(text)].append(name)

    def __contains__(self, text: str) -> bool:
        return any(tidy(text) in table for table in self._tables)

    def find(self, text: str) -> str | None:
        """Return the name of the vertex that a text stands for, or None if the text is a new name."""
        if text in self._diagram.vertices:
            return text
        found = next((table[tidy(text)] for table in self._tables if tidy(text) in table), [])
        if len(found) > 1:
            raise InputError(
                f"{shown(text)} is the label of {len(found)} vertices; name one of {some(found)}"
            )
        return found[0] if found else None

    def near_misses(self, texts: list[str]) -> list[tuple[str, str]]:
        """Pair each text that looks like a slip for an old name with that name.

        The first line of an old label counts as a slip for the whole. A name with another number, such as
        ``step2`` beside ``step1``, is no slip.
        """
        spelt = {folded(text): text for table in self._tables[:2] for text in table}
        labels = (vertex.label for vertex in self._diagram.vertices.values() if vertex.label)
        spelt = {folded(label.strip().partition("\n")[0]): tidy(label) for label in labels} | spelt
        fuzzy, misses = len(texts) * len(spelt) <= _MOST_COMPARED, []
        for text in texts:
            key = folded(text)
            close = get_close_matches(key, spelt, 3, _CLOSE) if fuzzy and key not in spelt else []
            close = [other for other in close if re.sub(r"\d", "", other) != re.sub(r"\d", "", key)]
            misses += [(text, spelt[other]) for other in (key, *close) if other in spelt][:1]
        return misses


def add_to(diagram: Diagram, more: Diagram, names: NameIndex) -> None:
    """Add a second diagram to the first. All of it is new, except the vertices that the index finds."""
    diagram.notes.take_from(more.notes, "addition")
    found = {own: names.find(own) for own in more.vertices}
    # The places in a whole drawing are those of its own layout, and say nothing about ours.
    is_drawing = more.to_scale or any(found[own] is not None for own in more.places())
    for own, old in names.near_misses([own for own, name in found.items() if name is None]):
        diagram.notes.add(warning(f"{shown(own)} is taken as a new vertex, though there is {shown(old)}"))
    ends = {own: own if name is None else name for own, name in found.items()}
    for own, vertex in more.vertices.items():
        if found[own] is None:
            wanted = None if is_drawing else vertex.place
            if wanted and diagram.y_down and not more.y_down:  # It is meant in the file's own coordinates.
                wanted = mirrored(wanted)
            diagram.add_vertex(replace(vertex, place=None, added=True, wanted=wanted))
        elif not (known := diagram.vertices[ends[own]]).drawn:
            diagram.vertices[ends[own]] = _overlaid(known, vertex)
        elif vertex.style.attributes and not more.document.has_vertex_defaults:
            diagram.notes.collect("attributes of old vertices stay as they are", ends[own])
    there = {(edge.tail, edge.head) for edge in diagram.edges if not edge.hidden}
    for edge in more.edges:
        edge = replace(
            edge, tail=ends[edge.tail], head=ends[edge.head], route=Route(), marked=True, index=None
        )
        if edge.hidden:
            diagram.notes.collect("invisible edges were left out", edge)
        elif (edge.tail, edge.head) in there:
            diagram.notes.collect(warning("edges that are there already were drawn once more"), edge)
        diagram.add_edge(edge)
    _add_groups(diagram, more, ends)
    if is_drawing and not more.to_scale:
        ignored = [own for own in more.places() if found[own] is None]
        diagram.notes.add_about(
            warning("places were ignored, since the addition also places old vertices"), ignored
        )


def remove_from(
    diagram: Diagram, vertices: Iterable[str], edges: Iterable[DiagramEdge], names: NameIndex
) -> Diagram:
    """Return the diagram without these vertices and their edges, and without every copy of these edges."""

    def found(text: str) -> str:
        if (name := names.find(text)) is None:
            raise InputError(f"cannot remove {shown(text)}: the drawing has no such vertex")
        return name

    def pairs(edge: DiagramEdge) -> set[tuple[str, str]]:
        return {(edge.tail, edge.head)} if edge.directed else {(edge.tail, edge.head), (edge.head, edge.tail)}

    gone, wanted = {*map(found, vertices)}, {(found(edge.tail), found(edge.head)) for edge in edges}
    if lacking := sorted(wanted.difference(*map(pairs, diagram.edges))):
        raise InputError(f"cannot remove {DiagramEdge(*lacking[0])}: the drawing has no such edge")
    cut = [edge for edge in diagram.edges if pairs(edge) & wanted or {edge.tail, edge.head} & gone]
    diagram.notes.add_about("vertices were removed", sorted(gone))
    diagram.notes.add_about("edges were removed", cut)
    return replace(diagram.document.without(diagram, gone, cut), notes=diagram.notes)


def _overlaid(vertex: Vertex, more: Vertex) -> Vertex:
    """Return a vertex that is not drawn yet, with the attributes of DOT that a later mention gives it."""
    if not more.style.attributes or more.style.format is not Format.DOT:
        return vertex
    earlier = vertex.style.attributes if vertex.style.format is Format.DOT else {}
    label = vertex.label if more.label is None else more.label
    return replace(vertex, label=label, style=Style(Format.DOT, {**earlier, **more.style.attributes}))


# The same graph.


def rename_like(drawing: Diagram, original: Diagram) -> None:
    """Give the vertices of a drawing the names that they have in the original. Any other gets a new name."""
    names = _partners(drawing, original)
    drawing.drop_hidden_vertices(kept=names)
    taken = set(original.vertices)
    for name in drawing.vertices:
        if name not in names:
            names[name] = unused_name(name, taken)
            taken.add(names[name])
    drawing.rename(names)


def _partners(drawing: Diagram, original: Diagram) -> dict[str, str]:
    """Return the original's name for each vertex of the drawing that can be matched.

    The key that pairs the most vertices goes first, and names win a tie.
    """
    ways: list[tuple[str, _Key, _Key]] = [
        ("name", _exact_name, _exact_name),
        ("name, but for spacing or accents", _tidy_name, _tidy_name),
        ("label", _label, _tidy_name),
    ]
    if drawing.serial or original.serial:
        ways += [("label", _label, _label), ("id", _id, _id)]
    left, right, names = dict(drawing.vertices), dict(original.vertices), {}

    def take(how: str, found: list[tuple[str, str]], by_id: bool = False) -> None:
        for own, other in found:
            labels = {_label(own, left.pop(own)), _label(other, right.pop(other))}
            names[own] = other
            if by_id and len(labels - {""}) > 1:
                drawing.notes.collect(_RELABELLED, other)
            elif own != other:
                drawing.notes.collect(f"matched by {how}", other)

    if left.keys() != right.keys():
        # Serial ids of the original pair everything and mean little, so they come last.
        ways.sort(
            key=lambda way: (way[1] is _id and original.serial, -len(_pairs(left, way[1], right, way[2])))
        )
    for how, left_key, right_key in ways:
        take(how, _pairs(left, left_key, right, right_key), by_id=left_key is _id)
    if left and right and drawing.serial:
        ours = _grouped(left, _surroundings(drawing, names))
        theirs = _grouped(right, _surroundings(original, {name: name for name in names.values()}))
        alike = [pair for key in ours for pair in zip(ours[key], theirs.get(key, ()), strict=False)]
        take("label and neighbours", alike)
    drawing.notes.flush()
    return names


def _surroundings(diagram: Diagram, known: Mapping[str, str]) -> _Key:
    """Return a key for vertices that share a label: the label with the neighbours that are matched."""
    around = defaultdict(set)
    for edge in diagram.edges:
        around[edge.tail].add((known.get(edge.head), 1))
        around[edge.head].add((known.get(edge.tail), -1))
    return lambda name, vertex: (tidy(vertex.label or name), frozenset(around[name]))
