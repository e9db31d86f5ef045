"""Writing DOT, to be drawn with ``neato -n2``, which moves nothing that has a position.

The text has two parts. The first is the diagram's document, with its edges and old vertices changed in place.
A diagram from another format starts from an empty graph instead. The second part has a statement for each new
vertex, and for each item that the document lacks. Such a statement gives just the attributes in which the
item differs from the defaults that it would inherit.
"""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import chain, pairwise
from math import dist

from upe_ref.diagram.attributes import PLACES, Effect, effect_of
from upe_ref.diagram.coordinates import spline_points
from upe_ref.diagram.looks import NEW_HEX, BoxLook, Highlight, VisibleLine, between_borders
from upe_ref.diagram.matching import unused_name
from upe_ref.diagram.model import Diagram, DiagramEdge, Format, Vertex
from upe_ref.formats.dot.clusters import (
    MARGIN,
    bounding_box,
    changed_clusters,
    innermost_cluster,
    joining_clusters,
    label_height,
    new_clusters,
)
from upe_ref.formats.dot.graphviz import DotDocument, Rendering, measure_vertices, rendered, with_name
from upe_ref.formats.dot.looks import splines_in
from upe_ref.formats.dot.scanning import free_text
from upe_ref.formats.dot.splines import arrow_lengths, curve_pos, estimated_box, estimated_size, polyline_pos
from upe_ref.formats.dot.syntax import (
    ALTERING,
    INCH,
    LABELS,
    RANKDIRS,
    STRAIGHT,
    DotGraph,
    DotItem,
    Edits,
    Settings,
    edge_ends,
    escaped,
    listed,
    number_pair,
    own_attributes,
    points_of,
    quoted,
    spellings,
    statements,
    with_moved_points,
    without_layout,
)
from upe_ref.formats.losses import note_lost_attributes
from upe_ref.formats.scaling import has_discs
from upe_ref.geometry.curves import EdgeStyle, straight
from upe_ref.geometry.rounding import decimal_pair
from upe_ref.geometry.shapes import Outline, Rectangle
from upe_ref.model.errors import InputError

_COLOUR = NEW_HEX.lower()
_PERSONAL = {*LABELS.values(), "position"}
"""An item from another format never inherits these defaults, which would be wrong for it."""
_POINT_VERTEX = {"shape": "point", "width": "0.09", "height": "0.09"}
_SHAPES = {Outline.RECTANGLE: "box", Outline.ELLIPSE: "ellipse", Outline.DIAMOND: "diamond"}
_SPLINES = {EdgeStyle.SMOOTH: "spline", EdgeStyle.POLYLINE: "polyline", EdgeStyle.ORTHOGONAL: "ortho"}
_ROUTING = {"splines", "concentrate"}
"""These have neato reroute or merge edges, unless every edge has a ``pos``."""
_BOUNDS = {"bb", "lp", "lwidth", "lheight"}
_PLAIN_POS = re.compile(r"[-+.\deE]+, *[-+.\deE]+!?")
_UNNAMED_CLUSTER = (
    r"""(?<=\t)\{(?=\s*graph \[(?:"(?:\\.|[^"\\])*+"|[^\]"])*?\bcluster=(?i:true|yes|0*[1-9]))"""
)
"""This matches the opening brace of a cluster that has no name, as Graphviz prints it."""
_SAME_ARROWS = 0.3
"""A spline keeps its old arrow tips if making room has changed their lengths by less than so many points."""


def write_dot(diagram: Diagram, highlight: Highlight) -> str:
    """Write a diagram as DOT."""
    return _Writer(diagram, highlight).text()


def draw_dot(diagram: Diagram, highlight: Highlight) -> str:
    """Return the SVG picture that Graphviz draws of a diagram."""
    return rendered(write_dot(diagram, highlight), "nop2", "svg")


def written_boxes(diagram: Diagram) -> dict[str, BoxLook]:
    """Return the box that each vertex of an exactly finished diagram would have in the written file."""
    return _Writer(diagram, Highlight.NONE).boxes


class _Writer:
    def __init__(self, diagram: Diagram, highlight: Highlight) -> None:
        self._diagram, self._highlight = diagram, highlight
        self._foreign = not isinstance(diagram.document, DotDocument)
        self._document = diagram.document if isinstance(diagram.document, DotDocument) else _blank(diagram)
        self._graph, self._names = self._document.graph, spellings(diagram.vertices)
        self._node_names = list(self._graph.nodes)
        self._vertices = self._vertex_attributes()
        """These are all the attributes, but for the place, of each vertex that gets a statement."""

    def text(self) -> str:
        diagram, graph, document = self._diagram, self._graph, self._document
        edges = [
            edge for edge in diagram.edges if not edge.hidden and (self._foreign or diagram.is_new(edge))
        ]
        changes, dropped, joins = self._old_items(), document.outdated(), []
        lines, added, cut = [*map(self._vertex_statement, self._vertices)], [], set()
        for edge in edges:
            if self._foreign or edge.index is None or (edge.turned and graph.directed):
                added.append(edge)
                cut |= set() if self._foreign or edge.index is None else {edge.index}
            else:  # It is changed where it stands, and so keeps its key and its subgraphs.
                own = graph.edges[edge.index].attributes
                changes["edge", edge.index] = _differing(self._edge_attributes(edge, edge.turned), [own])
        lines += map(self._edge_statement, added)
        changes["graph", 0] = {"notranslate": "true"}
        if document.text is None and "rankdir" not in graph.attributes:
            changes["graph", 0]["rankdir"] = RANKDIRS[diagram.flow]
        if document.rendering:
            lines += new_clusters(diagram, self._names)
            joins = [(at, self._names[name]) for at, name in joining_clusters(diagram)]
            changes |= changed_clusters(diagram, graph)
            frames = [group.frame.rectangle() for group in diagram.groups if group.frame]
            changes["graph", 0] |= self._bounds(document.rendering, frames)
        elif self._foreign:
            lines += self._frames()
        else:
            # Graphviz has not drawn the old part for us, so its routes and its bounds are not all known.
            dropped[0] |= _ROUTING | _BOUNDS
        kept = {
            self._names[name] for name, vertex in diagram.vertices.items() if vertex.look or not vertex.added
        }
        text = document.edited(Edits(kept, cut, dropped, changes, joins))
        if self._would_merge(added, cut):
            diagram.notes.add("the graph is no longer strict, as it now has parallel edges")
            text = text.removeprefix("strict ")
        altering = sorted(dropped[0] & (ALTERING | _ROUTING) & graph.attributes.keys())
        diagram.notes.add_about("left out, as neato -n2 would alter the drawing", altering)
        renamed = [name for name, spelled in self._names.items() if name != spelled]
        diagram.notes.add_about("DOT cannot hold some names, so only their labels are exact", renamed)
        note_lost_attributes(diagram, None if self._foreign and diagram.conventions else Format.DOT)
        if graph.comments:
            diagram.notes.add("Graphviz keeps no comments, so all of them were put at the top")
        comments = "".join(f"{comment}\n" for comment in graph.comments)
        return comments + self._with_plain_cluster_names(text + statements(lines)) + "}\n"

    def _with_plain_cluster_names(self, text: str) -> str:
        """Rename the clusters whose names do not start with "cluster", as ``neato -n2`` would not
        draw them.
        """
        names = {cluster.path[-1] or "" for cluster in self._graph.clusters}
        odd = sorted(name for name in names if not name.startswith("cluster"))
        for name in odd:
            spelled = rf"\bsubgraph (?:{re.escape(quoted(name))}|{re.escape(name)}) \{{"
            ends, fresh = [*chain.from_iterable(free_text(text))], ""
            for found in reversed([*re.finditer(spelled if name else _UNNAMED_CLUSTER, text)]):
                if bisect(ends, found.start()) % 2 == 0:  # It is not inside a string.
                    # A name that recurs is one cluster, but each cluster without a name is its own.
                    fresh = fresh if name and fresh else unused_name(f"cluster_{name}", names)
                    names.add(fresh)
                    text = f"{text[: found.start()]}subgraph {quoted(fresh)} {{{text[found.end() :]}"
        self._diagram.notes.add_about("so that neato draws them, cluster_ was put before the names", odd)
        return text

    @cached_property
    def boxes(self) -> dict[str, BoxLook]:
        """These are the boxes of the vertices. Without looks, they follow from the attributes."""
        boxes = {}
        for name, vertex in self._diagram.vertices.items():
            values = self._vertices[name] if name in self._vertices else self._graph.nodes[name]
            boxes[name] = vertex.look or estimated_box(vertex.label or name, values)
        return boxes

    def _would_merge(self, added: list[DiagramEdge], cut: set[int]) -> bool:
        """Tell whether the graph is strict, and would merge an added edge with another."""
        key = tuple if self._graph.directed else frozenset
        ends = {key(edge[:2]) for at, edge in enumerate(self._graph.edges) if at not in cut}
        both = ends | {key((edge.tail, edge.head)) for edge in added}
        return self._graph.strict and len(both) < len(ends) + len(added)

    # Statements for the items that are new, or that the document lacks.

    def _vertex_attributes(self) -> dict[str, dict[str, str]]:
        diagram, graph, found = self._diagram, self._graph, {}
        dots = self._foreign and has_discs(diagram)
        usual = _usual(graph.node_defaults, list(graph.nodes.values()))
        for name, vertex in diagram.vertices.items():
            if self._foreign:
                found[name] = graph.node_defaults | _described(diagram, name, dots)
            elif vertex.look and vertex.is_new:
                found[name] = vertex.look.template
            elif vertex.added and vertex.style.format is Format.DOT:
                found[name] = own_attributes(vertex)
            elif vertex.added:
                found[name] = usual | {"label": escaped(diagram.text(name))}
            elif vertex.is_new:
                found[name] = without_layout(graph.nodes[name]) if vertex.drawn else graph.nodes[name]
        if not self._foreign and not diagram.conventions:
            placed = {name: values for name, values in found.items() if diagram.vertices[name].drawn}
            found |= {name: placed[name] | size for name, size in self._sizes(placed).items()}
        return found

    def _sizes(self, vertices: Mapping[str, Settings]) -> dict[str, dict[str, str]]:
        """Return the size that Graphviz gives each vertex, or an estimate if Graphviz is not at hand."""
        with suppress(InputError):
            sizes = measure_vertices(
                [with_name(*vertex) for vertex in vertices.items()], self._graph.attributes
            )
            return {name: size.size for name, size in zip(vertices, sizes, strict=True)}
        return {name: estimated_size(self._diagram.text(name), values) for name, values in vertices.items()}

    def _vertex_statement(self, name: str) -> str:
        vertex, graph = self._diagram.vertices[name], self._graph
        values = {"label": r"\N" if name == self._names[name] else escaped(name)} | self._vertices[name]
        if vertex.place and vertex.drawn:
            values |= {"pos": decimal_pair(vertex.place)} | self._colours(vertex, values)
        else:
            values |= {"missing": "true"}
        # An added vertex may meet an invisible one of its name, and gets the defaults of a cluster that it
        # joins.
        scopes = [graph.nodes[name]] if name in graph.nodes else []
        scopes += [graph.node_defaults] if vertex.added or not scopes else []
        if self._document.rendering and (cluster := innermost_cluster(self._diagram, name)):
            scopes.append(cluster.node_defaults)
        return quoted(self._names[name]) + listed(_differing(values, [{"label": r"\N"} | s for s in scopes]))

    def _edge_statement(self, edge: DiagramEdge) -> str:
        values = _differing(self._edge_attributes(edge, turned=False), [self._graph.edge_defaults])
        return edge_ends(self._names[edge.tail], self._names[edge.head], self._graph.directed) + listed(
            values
        )

    def _edge_attributes(self, edge: DiagramEdge, turned: bool) -> dict[str, str]:
        """Return all the attributes of an edge that is new, or that the document lacks.

        An undirected edge of the document keeps its order, on which its ports and arrowheads depend, and so
        may be written ``turned``.
        """
        graph, look = self._graph, edge.look
        if self._foreign:
            values = graph.edge_defaults | ({} if look else own_attributes(edge))
            values |= {"label": escaped(edge.label)} if look and edge.label else {}
        elif look:
            values = look.template
        else:
            values = (self._usual_edge if edge.style.format is not Format.DOT else {}) | own_attributes(edge)
        if self._diagram.is_drawn(edge):
            return values | self._route(edge, values, turned) | self._colours(edge, values)
        return values | {"missing": "true"}

    @cached_property
    def _usual_edge(self) -> dict[str, str]:
        return _usual(self._graph.edge_defaults, [edge.attributes for edge in self._graph.edges])

    def _route(self, edge: DiagramEdge, values: Settings, turned: bool) -> dict[str, str]:
        """Return the attributes that route an edge, from its head if it is written ``turned``."""
        arrows, way = arrow_lengths(values, self._graph.directed), -1 if turned else 1
        if edge.look is None:
            tail, head = (self._diagram.vertices[end].place for end in (edge.tail, edge.head))
            assert tail and head
            first, last = (self.boxes[edge.tail], self.boxes[edge.head])[::way]
            return {"pos": polyline_pos((tail, *edge.route.stops, head)[::way], first, last, arrows)}
        line = edge.look.lines[0]
        curve = list(line.curve)
        if not curve:
            ends = (self._diagram.vertices[end].box for end in (edge.tail, edge.head))
            points = between_borders(line.points, *ends)
            curve = [points[0], *(point for piece in pairwise(points) for point in straight(*piece))]
        found = {"pos": curve_pos(curve[::way], arrows)}
        if edge.new and edge.look.captions:
            found["lp" if values.get("label") else "xlp"] = number_pair(edge.look.captions[0].centre)
        return found

    def _colours(self, item: Vertex | DiagramEdge, values: Settings) -> dict[str, str]:
        """Return the attributes that highlight an item.

        A filled vertex keeps its fill, and the text on it.
        """
        own = own_attributes(item) if self._highlight is Highlight.UNSTYLED else {}
        if not item.new or self._highlight is Highlight.NONE or own.get("color"):
            return {}
        if "filled" not in values.get("style", ""):
            return {"color": _COLOUR, "fontcolor": own.get("fontcolor", _COLOUR)}
        fill = values.get("fillcolor") or values.get("color") or "lightgrey"
        return {"color": _COLOUR, "fillcolor": fill, "penwidth": values.get("penwidth", "2")}

    def _frames(self) -> Iterator[str]:
        """Yield a cluster for each framed group of a diagram from another format."""
        framed = [(group.members, group.frame) for group in self._diagram.groups if group.frame]
        for at, (members, frame) in enumerate(framed):
            names = " ".join(quoted(self._names[name]) for name in sorted(members) if name in self._names)
            yield f'subgraph cluster_{at} {{ bb="{bounding_box(frame.rectangle())}"; {names} }}'

    # Changes to the old items of the document.

    def _straight_edges(self) -> list[int]:
        """List the old edges that neato draws straight whatever is added. Their routes are left unwritten.

        A written route is rounded, and so would no longer be exactly straight.
        """
        given, edges = self._graph.attributes, self._diagram.edges
        if given.get("splines", "line").lower() not in STRAIGHT or "concentrate" in given:
            return []
        uses = Counter(frozenset((edge.tail, edge.head)) for edge in edges)
        alone = (e for e in edges if e.tail != e.head and uses[frozenset((e.tail, e.head))] == 1)
        return [edge.index for edge in alone if edge.index is not None]

    def _old_items(self) -> dict[DotItem, dict[str, str]]:
        diagram, graph, rendering = self._diagram, self._graph, self._document.rendering
        if rendering:
            changes = {item: dict(values) for item, values in rendering.settled.items()}
            for index in () if diagram.motion else self._straight_edges():
                changes.get(("edge", index), {}).pop("pos", None)
            for item, values in self._followed(diagram.motion).items() if diagram.motion else ():
                changes[item] = changes.get(item, {}) | values
            return changes
        changes = {}
        for at, (name, values) in enumerate(graph.nodes.items()):
            vertex = diagram.vertices.get(name)
            is_plain = _PLAIN_POS.fullmatch(values.get("pos", ""))
            if vertex and vertex.place and not vertex.is_new and (vertex.moved or not is_plain):
                stale = [
                    k for k, v in values.items() if k.lower() in (*PLACES, *LABELS) and re.search(r"\d", v)
                ]
                changes["node", at] = dict.fromkeys(stale if vertex.moved else (), "")
                changes["node", at]["pos"] = decimal_pair(vertex.place)
        for edge in () if self._foreign else diagram.old_edges():
            # neato draws an edge with no pos straight, unless it has ports.
            given = edge.style.attributes
            bent = edge.route.stops or "tailport" in given or "headport" in given
            if edge.index is not None and (diagram.rescaled or (bent and "pos" not in given)):
                values = graph.edges[edge.index].attributes
                stale = [
                    key for key in values if key in LABELS or effect_of(key, values[key]) is Effect.ROUTES
                ]
                changes["edge", edge.index] = dict.fromkeys(stale, "") | self._route(
                    edge, values, edge.turned
                )
        return changes

    def _followed(self, move: Callable[[complex], complex]) -> dict[DotItem, dict[str, str]]:
        """Return the attributes that change when room is made. Invisible items and all labels move too."""
        looks = {edge.index: edge.look for edge in self._diagram.old_edges()}
        changes = {}
        for item, values in self._document.items().items():
            after = {key: with_moved_points(values[key], move) for key in ("pos", *LABELS) if key in values}
            if item[0] == "edge" and (look := looks.get(item[1])) and look.lines:
                splines = zip(splines_in(values), look.lines, strict=True)
                after["pos"] = ";".join(_moved_spline(spline, line, move) for spline, line in splines)
            for key, name in self._owners(item).items():
                if key in values and (vertex := self._graph.nodes[name]).get("pos"):
                    after[key] = _shifted(values[key], points_of(vertex["pos"])[0], move)
            if different := {key: value for key, value in after.items() if value != values[key]}:
                changes[item] = different
        return changes

    def _owners(self, item: DotItem) -> dict[str, str]:
        """Map the attributes of an item whose places move with one vertex to the name of that vertex."""
        kind, at = item
        if kind == "node":
            return dict.fromkeys(("rects", "xlp"), self._node_names[at])
        if kind != "edge":
            return {}
        tail, head, _ = self._graph.edges[at]
        return {"tail_lp": tail, "head_lp": head} | dict.fromkeys(("lp", "xlp") * (tail == head), tail)

    def _bounds(self, rendering: Rendering, frames: list[Rectangle]) -> dict[str, str]:
        """Return the graph's bounding box and the place of its title, which gives way to any new part."""
        diagram, values, changes = self._diagram, self._graph.attributes, {}
        move = diagram.motion or (lambda point: point)
        boxes = [*frames, *(vertex.box.rectangle() for vertex in diagram.new_vertices().values())]
        reach = [corner for box in boxes for corner in (box.low, box.high)]
        for look in (edge.shown for edge in diagram.new_edges()):
            reach += look.lines[0].points
            reach += [label.centre + side * label.size / 2 for label in look.captions for side in (-1, 1)]
        old = Rectangle.around(map(move, points_of(f"{values.get('bb', '')} {rendering.bounds}")))
        for place in map(move, points_of(values.get("lp", "") if values.get("label") else "")):
            half = label_height(values) / 2 + MARGIN / 2
            if place.imag < old.centre.imag:
                level = min([place.imag, *(point.imag - half for point in reach)])
            else:
                level = max([place.imag, *(point.imag + half for point in reach)])
            changes["lp"] = number_pair(complex(place.real, level))
            reach += [complex(place.real, level + side * half) for side in (-1, 1) if level != place.imag]
        return changes | {"bb": bounding_box(Rectangle.around([old.low, old.high, *reach]))}


def _blank(diagram: Diagram) -> DotDocument:
    """Return an empty graph whose defaults suit a diagram from another format."""
    graph = DotGraph(True, {}, {}, [], node_defaults={"fontsize": "11"}, edge_defaults={"arrowsize": "0.7"})
    if diagram.conventions:
        graph.attributes["splines"] = _SPLINES[diagram.conventions.edge_style]
        graph.node_defaults["fontname"], graph.edge_defaults["fontsize"] = "Helvetica", "10"
    return DotDocument(graph)


def _described(diagram: Diagram, name: str, as_dot: bool) -> dict[str, str]:
    """Return the attributes for a vertex of a diagram from another format: a box with its text, or a dot."""
    vertex, text = diagram.vertices[name], escaped(diagram.text(name))
    values = {} if vertex.look else own_attributes(vertex)
    if as_dot:
        values |= _POINT_VERTEX | {"xlabel": text} | ({} if vertex.label is None else {"label": text})
    else:
        values |= {"label": text, "shape": _SHAPES[vertex.box.outline.basic], "fixedsize": "true"}
    if look := vertex.look:
        values |= {"width": f"{look.size.real / INCH:.4g}", "height": f"{look.size.imag / INCH:.4g}"}
    return values


def _usual(defaults: Settings, items: Sequence[Settings]) -> dict[str, str]:
    """Return the defaults that most old items have kept.

    They make an item from another format look like the old ones.
    """
    return {
        key: value
        for key, value in without_layout(defaults).items()
        if key not in _PERSONAL and "invis" not in value
        if 2 * sum(item.get(key) == value for item in items) > len(items) or not items
    }


def _differing(values: Settings, scopes: Iterable[Settings]) -> dict[str, str]:
    """Return what must be written for an item to have these values and no others.

    That holds whichever defaults the item gets.
    """
    return {
        key: values.get(key, "")
        for scope in scopes
        for key in (*values, *scope)
        if values.get(key, "") != scope.get(key, "") and key[:1] != "_"
    }


def _moved_spline(spline: str, line: VisibleLine, move: Callable[[complex], complex]) -> str:
    """Return an old spline after room has been made. ``line`` is what the layout has made of it."""
    before, after = spline_points(spline), line.curve
    if not line.reshaped:
        return _shifted(spline, before[0], move)
    arrows = _arrows(before, spline)
    if len(after) != len(before) or dist(arrows, _arrows(after, spline)) > _SAME_ARROWS:
        return curve_pos(after, arrows)
    tips = [f"{side},{number_pair(after[at])}" for side, at in (("s", 0), ("e", -1)) if side + "," in spline]
    first, last = 3 * ("s," in spline), len(before) - 3 * ("e," in spline)
    return " ".join([*tips, *map(number_pair, after[first:last])])


def _shifted(text: str, anchor: complex, move: Callable[[complex], complex]) -> str:
    """Return an attribute with all its points shifted as far as the anchor moves."""
    step = move(anchor) - anchor
    return with_moved_points(text, lambda point: point + step)


def _arrows(curve: Sequence[complex], spline: str) -> tuple[float, float]:
    """Return the lengths of the straight pieces that ``spline_points`` adds for arrowheads."""
    return abs(curve[0] - curve[3]) * ("s," in spline), abs(curve[-1] - curve[-4]) * ("e," in spline)
