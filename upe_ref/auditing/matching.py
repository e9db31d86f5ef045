"""Which vertex and edge of the drawing is which of the instance, and what is missing or extra."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from unicodedata import normalize

from upe_ref.auditing.report import Fault, FaultKind
from upe_ref.formats.diagram.parts import Diagram, Link, Vertex
from upe_ref.model.drawing import Edge
from upe_ref.model.errors import shown

_Key = Callable[[str, Vertex], Hashable]


def rename(drawing: Diagram, source: Diagram) -> None:
    """Give the vertices of the drawing the names that they have in the instance."""
    names = _partners(drawing, source)
    ends = {end for link in drawing.links for end in (link.tail, link.head)}
    gone = [
        name for name, v in drawing.vertices.items() if v.hidden and name not in ends and name not in names
    ]
    drawing.note("invisible vertices with no visible edge were left out", gone)
    for name in gone:
        del drawing.vertices[name]
    taken = set(source.vertices)
    for name in drawing.vertices:
        if name not in names:
            names[name] = name
            while names[name] in taken:
                names[name] += "'"
            taken.add(names[name])
    drawing.vertices = {names[name]: vertex for name, vertex in drawing.vertices.items()}
    drawing.links = [replace(link, tail=names[link.tail], head=names[link.head]) for link in drawing.links]


def _partners(drawing: Diagram, source: Diagram) -> dict[str, str]:
    """The way of matching that pairs the most vertices goes first, and names win a tie."""
    name: _Key = lambda name, _: (name,)  # noqa: E731
    text: _Key = lambda name, _: _composed(name)  # noqa: E731
    label: _Key = lambda _, vertex: _composed(vertex.label or "")  # noqa: E731
    serial: _Key = lambda _, vertex: vertex.id  # noqa: E731
    ways = [("", name, name), ("name, but for spacing or accents", text, text), ("label", label, text)]
    if drawing.serial or source.serial:
        ways += [("label", label, label), ("id", serial, serial)]
    left, right, names = dict(drawing.vertices), dict(source.vertices), {}

    def pairs(left_key: _Key, right_key: _Key) -> list[tuple[str, str]]:
        ours, theirs = _grouped(left, left_key), _grouped(right, right_key)
        return [(one[0], theirs[k][0]) for k, one in ours.items() if len(one) == 1 == len(theirs.get(k, ()))]

    def take(how: str, found: list[tuple[str, str]]) -> None:
        for own, other in found:
            labels = {_composed(vertex.label or "") for vertex in (left.pop(own), right.pop(other))}
            names[own] = other
            if how == "id" and len(labels - {""}) > 1:
                drawing.remark("warning: matched by id, although the labels differ", other)
            elif own != other:
                drawing.remark(f"matched by {how}", other)

    if left.keys() != right.keys():
        ways.sort(key=lambda way: (way[0] == "id" and source.serial, -len(pairs(*way[1:]))))
    for how, left_key, right_key in ways:
        take(how, pairs(left_key, right_key))
    if left and right and drawing.serial:
        ours = _grouped(left, _surroundings(drawing, names))
        theirs = _grouped(right, _surroundings(source, {name: name for name in names.values()}))
        alike = [pair for key in ours for pair in zip(ours[key], theirs.get(key, ()), strict=False)]
        take("label and neighbours", alike)
    drawing.close_remarks()
    return names


def _composed(text: str) -> str:
    return normalize("NFC", " ".join(text.split()))


def _grouped(vertices: Mapping[str, Vertex], key: _Key) -> dict[Hashable, list[str]]:
    groups = defaultdict(list)
    for name, vertex in vertices.items():
        if value := key(name, vertex):
            groups[value].append(name)
    return groups


def _surroundings(diagram: Diagram, known: Mapping[str, str]) -> _Key:
    """For vertices that share a label, and whose ids say nothing."""
    around = defaultdict(set)
    for link in diagram.links:
        around[link.tail].add((known.get(link.head), 1))
        around[link.head].add((known.get(link.tail), -1))
    return lambda name, vertex: (_composed(vertex.label or name), frozenset(around[name]))


def compare_graphs(drawing: Diagram, source: Diagram) -> tuple[list[Link], list[Fault]]:
    """The drawn links, an undirected one in the direction of the instance's, and the faults."""
    faults, places = [], drawing.places()
    for name in source.vertices:
        if name not in places:
            vertex = drawing.vertices.get(name)
            why = "is absent" if not vertex else "is marked missing" if vertex.marked else "has no position"
            faults.append(Fault(FaultKind.MISSING_VERTEX, f"vertex {shown(name)} {why}", (name,)))
    for name in drawing.vertices:
        if name not in source.vertices:
            faults.append(
                Fault(FaultKind.EXTRA_VERTEX, f"vertex {shown(name)} is not in the instance", (name,))
            )
    wanted = Counter((link.tail, link.head) for link in source.links)
    links: list[Link] = []
    left, extra = wanted.copy(), []
    for link in sorted(drawing.links, key=lambda link: not link.directed):
        if not link.directed:
            drawing.remark("undirected edges were given the direction that the instance has", link)
            link = (
                link.reversed() if not left[link.tail, link.head] and wanted[link.head, link.tail] else link
            )
        if link.marked and drawing.vertices[link.tail].drawn and drawing.vertices[link.head].drawn:
            drawing.remark("edges that are marked missing are not drawn", link)
            continue
        numbers = (len(links),) if drawing.is_drawn(link) else ()
        links += [link] * len(numbers)
        if left[link.tail, link.head]:
            left[link.tail, link.head] -= 1
        else:
            extra.append(((link.tail, link.head), numbers))
    drawing.close_remarks()
    for ends, numbers in extra:
        if left[ends[::-1]]:
            left[ends[::-1]] -= 1
            kind, what = FaultKind.REVERSED_EDGE, f"is reversed: the instance has {Edge(ends[1], ends[0])}"
        else:
            kind = FaultKind.EXTRA_EDGE
            what = (
                f"is one too many: the instance has {wanted[ends]}"
                if wanted[ends]
                else "is not in the instance"
            )
        faults.append(Fault(kind, f"edge {Edge(*ends)} {what}", (), (ends,), numbers))
    for ends, count in (+left).items():
        share = f": the drawing has {wanted[ends] - count} of {wanted[ends]}" if wanted[ends] > 1 else ""
        faults.append(Fault(FaultKind.MISSING_EDGE, f"edge {Edge(*ends)} is absent{share}", (), (ends,)))
    return links, faults
