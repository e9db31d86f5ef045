"""Laying a drawing over a bigger graph: what the drawing lacks becomes missing. Linear time."""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple
from unicodedata import normalize

from upe_ref.formats.diagram.parts import Diagram, Format, Link, Route, Vertex, some
from upe_ref.model.errors import InputError, shown

_Key = Callable[[str, Vertex], str | None]
_ALIKE = "a name in the bigger graph differs from an old one only in case or spacing, and is taken as"


class _Alike(NamedTuple):
    new: str
    old: str

    def __str__(self) -> str:
        return f"{shown(self.new)} beside {shown(self.old)}"


def name_by_labels(diagram: Diagram) -> None:
    """Rename the vertices of a diagram with serial ids. A label that repeats gets the id added."""
    diagram.serial = True
    labels = {name: " ".join((vertex.label or "").split()) for name, vertex in diagram.vertices.items()}
    uses = Counter(labels.values())
    names = {
        name: name if not label else label if uses[label] == 1 else f"{label} ({name})"
        for name, label in labels.items()
    }
    if len(set(names.values())) == len(names):
        diagram.vertices = {names[name]: vertex for name, vertex in diagram.vertices.items()}
        diagram.links = [replace(e, tail=names[e.tail], head=names[e.head]) for e in diagram.links]


def grow(diagram: Diagram, bigger: Diagram) -> None:
    """Add to the diagram what only the bigger graph has. That graph must contain the whole diagram."""
    diagram.grown_by = bigger.format
    diagram.notes += [re.sub(r"^(warning: )?", r"\1in the bigger graph, ", note) for note in bigger.notes]
    old = {folded(name): name for name in diagram.vertices}
    names = _match_vertices(diagram, bigger)
    ignored: list[object] = [
        name for own, name in names.items() if bigger.vertices[own].marked and diagram.vertices[name].drawn
    ]
    for own, vertex in bigger.vertices.items():
        if own not in names:
            name = own
            if folded(own) in old:
                diagram.remark(f"warning: {_ALIKE} a new vertex", _Alike(own, old[folded(own)]))
            while name in diagram.vertices:
                name += "'"
            names[own] = name
            diagram.vertices[name] = replace(vertex, place=None, added=True)
    offered = []
    for link in bigger.links:
        tail, head = bigger.vertices[link.tail].place, bigger.vertices[link.head].place
        sketch = (tail, head) if tail and head else None
        ends = names[link.tail], names[link.head]
        offered.append(replace(link, tail=ends[0], head=ends[1], route=Route(), index=None, sketch=sketch))
    ignored += _match_links(diagram, offered)
    diagram.note("marked missing in the bigger graph, but drawn and so kept in place", ignored)


def _match_vertices(diagram: Diagram, bigger: Diagram) -> dict[str, str]:
    """The diagram's name for each vertex of the bigger graph that it has too."""
    by_name: _Key = lambda name, _: name  # noqa: E731
    by_id: _Key = lambda _, vertex: vertex.id  # noqa: E731
    by_label: _Key = lambda _, vertex: vertex.label  # noqa: E731
    keys = [(by_name, by_name), (_composed(by_name), _composed(by_name))]
    if diagram.serial or bigger.serial:
        keys += [(_composed(by_label), _composed(by_label)), (by_id, by_id)]
    left, right = dict(diagram.vertices), dict(bigger.vertices)
    names, renumbered, relabelled = {}, [], []
    for left_key, right_key in keys:
        partners = _unique(right, right_key)
        for key, name in _unique(left, left_key).items():
            if key in partners:
                old, new = left.pop(name), right.pop(partners[key])
                names[partners[key]] = name
                alike = _Alike(partners[key], name)
                if folded(name) == folded(alike.new) and len({normalize("NFC", n) for n in alike}) > 1:
                    diagram.remark(f"warning: {_ALIKE} the same vertex", alike)
                if old.id != new.id and diagram.serial and bigger.serial:
                    renumbered.append(name)
                if left_key is by_id and old.label and new.label and old.label != new.label:
                    relabelled.append(name)
    diagram.note("matched by label, as the ids differ", renumbered)
    diagram.note("warning: matched by id, although the labels differ", relabelled)
    ends = {end for link in diagram.links for end in (link.tail, link.head)}
    left = {name: vertex for name, vertex in left.items() if name in ends or not vertex.hidden}
    if bigger.format in (Format.EDGE_LIST, Format.ADJACENCY_LIST, Format.MULTILINE_LIST):
        diagram.note("kept, though the edge list omits them", [name for name in left if name not in ends])
        left = {name: vertex for name, vertex in left.items() if name in ends}
    if left:
        spelt = {folded(name): name for name in right}
        near = [spelt[folded(name)] for name in left if folded(name) in spelt]
        hint = f"; it has {some(near)}, which differs only in case or spacing" if near else ""
        raise InputError(
            f"the bigger graph must contain the drawing, but lacks vertex {some(list(left))}{hint}"
        )
    return names


def folded(name: str) -> str:
    """The name without its case and spacing."""
    return re.sub(r"[\s_\u200b-\u200d\u2060\ufeff]", "", normalize("NFC", name.casefold()))


def _composed(key: _Key) -> _Key:
    """Systems differ in whether they store an accent with its letter, and editors in where lines break."""
    return lambda name, vertex: normalize("NFC", " ".join((key(name, vertex) or "").split()))


def _unique(vertices: dict[str, Vertex], key: _Key) -> dict[str, str]:
    keyed = [(key(name, vertex), name) for name, vertex in vertices.items()]
    uses = Counter(value for value, _ in keyed)
    return {value: name for value, name in keyed if value and uses[value] == 1}


def _match_links(diagram: Diagram, offered: list[Link]) -> list[Link]:
    """Pair off equal edges and add the rest. Returns the drawn edges whose partner is marked missing."""
    waiting: dict[tuple[str, str, bool], deque[int]] = defaultdict(deque)
    for number in sorted(range(len(offered)), key=lambda n: (offered[n].hidden, offered[n].marked)):
        waiting[offered[number].tail, offered[number].head, offered[number].directed].append(number)
    taken, lost, ignored = set(), [], []
    for number in sorted(range(len(diagram.links)), key=lambda number: not diagram.links[number].directed):
        link = diagram.links[number]
        choices = [(link.tail, link.head, True), (link.tail, link.head, False), (link.head, link.tail, False)]
        choices += [] if link.directed else [(link.head, link.tail, True)]
        queue = next((waiting[choice] for choice in choices if waiting.get(choice)), None)
        if queue is None:
            lost.append(link)
            continue
        partner = offered[queue[0]]
        taken.add(queue.popleft())
        partner = partner if partner.directed or partner.tail == link.tail else partner.reversed()
        link = link if link.tail == partner.tail else link.reversed()
        diagram.links[number] = replace(
            link, directed=link.directed or partner.directed, sketch=partner.sketch
        )
        if partner.marked and diagram.is_drawn(link):
            ignored.append(link)
    if lost:
        hint = "; it has that edge reversed" if waiting.get((lost[0].head, lost[0].tail, True)) else ""
        raise InputError(f"the bigger graph must contain the drawing, but lacks edge {some(lost)}{hint}")
    diagram.links += [
        replace(link, marked=True) for number, link in enumerate(offered) if number not in taken
    ]
    return ignored
