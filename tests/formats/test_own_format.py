"""Whatever a source holds survives a trip to its own format.

Each property draws a small drawing, spells it in one format with unknown attributes, odd text and whatever
else the format allows, and has a command write it back. A parser that is not ours then reads both files.
"""

import json
import re
from decimal import Decimal
from typing import NamedTuple
from xml.etree import ElementTree
from xml.sax.saxutils import escape, quoteattr

import networkx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import upe_ref
from tests.formats.yed import samples as yed
from upe_ref.formats.reading import read_diagram
from upe_ref.formats.writing import export

pytestmark = pytest.mark.slow
few = settings(max_examples=12, phases=["generate"])

PIECES = ["a", "B c", " ", "é", "名", "😀", '"', "'", "&", "&amp;", "<b>", "]]>", "\\n", "\\\\", "a\n", "\t"]
PIECES += ["#", "]", ",", "=", "%", "1.50", "--", "{", "//", "subgraph A {"]
# A line break never stands alone, because the lexer of Graphviz 2.43 drops such a one.
TEXT = st.lists(st.sampled_from(PIECES), max_size=4).map("".join)
KEYS = st.sampled_from(["owner", "Weight", "cost_2", "URL", "kind", "note", "comment", "tooltip"])
ATTRIBUTES = st.dictionaries(KEYS, TEXT, max_size=3)
PLACES = [(150, 20), (50, 120), (250, 120), (150, 220), (350, 220)]
"""These have y downward. The edges below have the numbers of their ends, and their bends. None cross."""
EDGES = [(0, 1, ()), (0, 2, ((250, 60),)), (1, 3, ()), (2, 3, ()), (2, 4, ()), (1, 3, ((60, 200),))]
NAMES = [f"v{number}" for number in range(len(PLACES))]
GROWING, EXACT = ["grow", "remove", "make_room"], ["convert", "solve"]


class Sketch(NamedTuple):
    """A drawing in no format yet. Each node and edge has its attributes, and an edge its ends and bends."""

    header: dict
    nodes: list
    edges: list
    directed: bool


@st.composite
def sketches(draw, attributes=ATTRIBUTES):
    directed, nodes, edges = draw(st.booleans()), [draw(attributes) for _ in PLACES], []
    more = sorted(draw(st.sets(st.sampled_from(EDGES[3:]))))
    for tail, head, bends in draw(st.permutations(EDGES[:3] + more)):
        way = 1 if directed else draw(st.sampled_from([1, -1]))
        edges.append(((tail, head)[::way], bends[::way], draw(attributes)))
    # A part that is marked as missing is drawn anew, and must keep all but its geometry and the mark.
    draw(st.sampled_from([{}, {}, edges[0][2], nodes[3] if directed else {}]))["missing"] = "true"
    return Sketch(draw(attributes), nodes, edges, directed)


def written(source, command, kind, names=NAMES):
    """Return what a command writes. Only ``remove`` takes anything out, which is the last vertex."""
    old = source.encode()
    if command in EXACT:
        instance = upe_ref.Instance.from_diagram(read_diagram(old), None, "down", False)
        if command == "convert":
            return export(instance, None, kind).text
        bigger = networkx.MultiDiGraph([e[:2] for e in (*instance.drawn.edges, *instance.missing_edges)])
        bigger.add_nodes_from([*instance.drawn.vertices, *instance.missing_vertices])
        bigger.add_edge(names[0], "fresh")
        instance = upe_ref.Instance.from_diagram(read_diagram(old), read_diagram(bigger), "down", False)
        text = export(instance, upe_ref.solve(instance, engine="sweep").drawing, kind).text
    else:
        first, second, last = (f'"{names[at]}"' for at in (0, 1, -1))
        room, remove = command == "make_room", [last] * (command == "remove")
        add = f"{first} -> fresh" + f" -> {second}" * room
        text = upe_ref.grow(old, add=add, remove=remove, make_room=room, direction="down").text(kind, False)
    back = read_diagram(text.encode())
    assert "fresh" in back.places() and not back.new_edges()
    return text


def moves(command, source):
    """Tell whether any old geometry may change."""
    return command == "make_room" or "missing" in source


def shuffled(draw, values):
    return dict(draw(st.permutations([*values.items()])))


# JSON.

NUMBERS = st.sampled_from(["1.50", "1e400", "0.12345678901234567890123", "-0.0", "9" * 120]).map(Decimal)
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | NUMBERS | TEXT,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(TEXT, inner, max_size=2),
    max_leaves=3,
)
POSITIONS = [
    lambda x, y: {"x": x, "y": Decimal(f"{y}.000000000000000000001")},
    lambda x, y: {"X": x, "Y": y, "z": 3, "width": 70, "height": 70},
    lambda x, y: {"pos": [x, y, 7]},
    lambda x, y: {"pos": f"{x},{y}"},
]
ROUTES = [
    lambda line: {"bends": [{"x": x, "y": y} for x, y in line[1:-1]]},
    lambda line: {"Waypoints": [[x, y] for x, y in line[1:-1]]},
    lambda line: {"points": " ".join(f"{x},{y}" for x, y in line)},
]
GEG_POSITIONS = [lambda x, y: {"position": [x, y]}, lambda x, y: {"position": {"y": y, "x": x}}]
GEG_ROUTES = [
    lambda line, step=step: {"path": "M{},{}".format(*line[0]) + "".join(step.format(*p) for p in line[1:])}
    for step in (" L {} {}", "L{0}.0,{1}", " Q{0},{1} {0},{1}")
]
GEOMETRY = {"x", "y", "X", "Y", "pos", "position", "bends", "Waypoints", "points", "path", "missing"}


@st.composite
def json_sources(draw, geg):
    sketch = draw(sketches(st.dictionaries(KEYS | st.just("label"), VALUES, max_size=3)))
    ids = draw(st.sampled_from([[*"abcdé"], [5, 4, 3, 2, 1], [(0, n) for n in range(5)]]))
    position = draw(st.sampled_from(GEG_POSITIONS if geg else POSITIONS))
    route = draw(st.sampled_from(GEG_ROUTES if geg else ROUTES))
    wrapper, way = draw(st.sampled_from([None, "data", "attributes"])), 1 if geg else -1

    def item(own, values):
        return shuffled(draw, own | ({wrapper: values} if wrapper else values))

    places, edges = [(x, way * y) for x, y in PLACES], []
    nodes = [item({"id": ids[n]}, values | position(*places[n])) for n, values in enumerate(sketch.nodes)]
    for n, ((a, b), bends, values) in enumerate(sketch.edges):
        line = [places[a], *((x, way * y) for x, y in bends), places[b]]
        edges.append(item({"id": f"e{n}", "source": ids[a], "target": ids[b]}, values | route(line)))
    if draw(st.booleans()):  # Neither an invisible vertex nor a repeated edge is in the diagram.
        nodes.insert(1, {"id": "unseen", "hidden": True})
        edges += [{"source": ids[0], "target": "unseen", "hidden": True}, edges[0] | {"id": "again"}]
    graph = sketch.header | ({"node_default": {"team": 1}} if draw(st.booleans()) else {})
    header = {"graph": graph | {"directed": sketch.directed}, "width": draw(VALUES)}
    header |= {} if geg or draw(st.booleans()) else {"directed": sketch.directed, "multigraph": True}
    data = shuffled(draw, header | {"nodes": nodes, draw(st.sampled_from(["edges", "links"])): edges})
    text = json.dumps(data, default=lambda number: f"@{number}@", ensure_ascii=draw(st.booleans()))
    return re.sub(r'"@(.*?)@"', r"\1", text), ids


def parsed_json(text, free):
    """Objects become lists of pairs, so that the order of keys counts. Decimals stay as they are spelled."""

    def pairs(found):
        return [pair for pair in found if pair[0] not in free]

    return dict(json.loads(text, object_pairs_hook=pairs, parse_float=lambda digits: (digits,)))


@pytest.mark.parametrize("geg", [False, True], ids=["node-link", "GEG"])
@pytest.mark.parametrize("command", GROWING)
@few
@given(st.data())
def test_json(geg, command, data):
    source, ids = data.draw(json_sources(geg))
    free, last = GEOMETRY if moves(command, source) else (), json.loads(json.dumps(ids[-1]))
    old, new = parsed_json(source, free), parsed_json(written(source, command, "json", ids), free)
    assert list(new) == list(old)
    for key, value in old.items():
        if key in ("nodes", "edges", "links"):
            gone = [item for item in value if last in map(dict(item).get, ("id", "source", "target"))]
            kept = [item for item in value if command != "remove" or item not in gone]
            assert [item for item in new[key] if item in value] == new[key][: len(kept)] == kept
        else:
            assert new[key] == value


# GraphML.

EXTRAS = ['<port name="p"/>', '<data key="count">07</data>', '<data key="more"><my:a>b<my:c/>d</my:a></data>']


def node_graphics(dialect, name, x, y):
    if dialect == "desktop":
        return re.search(r'(?s)<data key="n">.*</data>', yed.desktop_node(name, name, x, y))[0]
    if dialect == "live":
        return f'<data key="NodeGeometry"><y:RectD X="{x - 30}" Y="{y - 15}" Width="60" Height="30"/></data>'
    return f'<data key="x">{x}.00</data><data key="y">{-y}</data>'


def edge_graphics(dialect, bends, directed):
    if dialect == "desktop":
        arrows = f'source="none" target="{"delta" if directed else "none"}"'
        return re.search(r'(?s)<data key="e">.*</data>', yed.desktop_edge("", "", bends, arrows=arrows))[0]
    if dialect == "live":
        points = "".join(f'<y:Bend Location="{x},{y}"/>' for x, y in bends)
        return f'<data key="EdgeGeometry"><x:List>{points}</x:List></data>'
    return "".join(f'<data key="b">{x} {-y}</data>' for x, y in bends)


@st.composite
def graphml_sources(draw, dialect):
    sketch, grouped, template = draw(sketches()), draw(st.booleans()), getattr(yed, dialect)()
    head = template[: template.index("<graph ")].replace("<graphml ", '<graphml xmlns:my="urn:mine" ')
    described = sketch.header, *sketch.nodes, *(edge[2] for edge in sketch.edges)
    for name in sorted(set().union(*described)):
        default = draw(st.sampled_from(["", "<default>no</default>", "<desc>why</desc>"]))
        head += f'<key id="my-{name}" for="all" attr.name="{name}" attr.type="string">{default}</key>\n'
    head += '<key id="count" for="node" attr.name="count" attr.type="int"/><key id="more" for="node"/>'

    def own(values):
        spell = draw(st.sampled_from([escape, lambda text: f"<![CDATA[{text.replace(']]>', '')}]]>"]))
        parts = [f'<data key="my-{key}">{spell(text)}</data>' for key, text in values.items()]
        return "".join(draw(st.permutations([*parts, "<!-- remark -->", "<?keep me?>"])))

    nodes = [
        f'\n<node id="{name}" my:tag={quoteattr(draw(TEXT))}>{own(values)}'
        f"{node_graphics(dialect, name, *place)}{draw(st.sampled_from(EXTRAS))}</node>"
        for name, place, values in zip(NAMES, PLACES, sketch.nodes, strict=True)
    ]
    edges = [
        f'\n<!-- edge {n} --><edge id="my{n}" source="v{a}" target="v{b}">{own(values)}'
        f"{edge_graphics(dialect, bends, sketch.directed)}</edge>"
        for n, ((a, b), bends, values) in enumerate(sketch.edges)
    ]
    if grouped and dialect == "desktop":
        nodes[3:] = [yed.desktop_group("g", "Title", 100, 180, 300, 70, "".join(nodes[3:]))]
    elif grouped:
        nodes[3:] = [f'<node id="g">{own(sketch.header)}<graph id="g:">{"".join(nodes[3:])}</graph></node>']
    body = f"<desc>{escape(draw(TEXT))}</desc>{own(sketch.header)}" + "".join(
        draw(st.permutations(nodes + edges))
    )
    default = "directed" if sketch.directed else "undirected"
    return f'{head}<graph id="mine" edgedefault="{default}">{body}\n</graph></graphml><!-- end -->'


def xml_content(text, free):
    """Yield each element, attribute, text and comment with the path to it, but for what is ``free``."""

    def within(element, path):
        name = str(element.tag).rpartition("}")[2]
        if free & {name, *map(element.get, ("key", "id", "source", "target"))}:
            return
        path += ((element.tag, element.get("id"), element.get("key")),)
        yield path, None
        yield from ((path, pair) for pair in element.items() if pair[0] not in free)
        texts = filter(None, [element.text, *(child.tail for child in element)])
        yield from ((path, text) for text in texts if text.strip() or (name == "data" and not len(element)))
        for child in element:
            yield from within(child, path)

    builder = ElementTree.TreeBuilder(insert_comments=True, insert_pis=True)
    return within(ElementTree.fromstring(text, ElementTree.XMLParser(target=builder)), ())


@pytest.mark.parametrize("dialect", ["plain", "desktop", "live"])
@pytest.mark.parametrize("command", GROWING + EXACT)
@few
@given(st.data())
def test_graphml(dialect, command, data):
    source = data.draw(graphml_sources(dialect))
    text, free = written(source, command, "graphml"), {"v4"} if command == "remove" else set()
    if moves(command, source):
        free |= {"x", "y", "b", "Geometry", "Path", "NodeGeometry", "EdgeGeometry", "width", "my-missing"}
    if command in EXACT and "undirected" in source:  # The edges of an instance have a direction.
        free |= {"edgedefault", "source", "target", "b", "Path", "EdgeGeometry"}
    rest = xml_content(text, free)  # Each search goes on from the last, so the order counts.
    assert next((fact for fact in xml_content(source, free) if fact not in rest), None) is None
    assert text.endswith("<!-- end -->")


# GML.


@st.composite
def gml_sources(draw, graphics):
    sketch, items = draw(sketches()), []

    def spelled(text):
        return re.sub(r'[^ -~]|["&]', lambda found: f"&#{ord(found[0])};", text)

    def entries(values, *given):
        more = draw(st.sampled_from(["big 12345678901234567890", "exact 1.50", "deep [ k 1 j 2 k 3 ]"]))
        lines = [*given, *(f'{key} "{spelled(text)}"' for key, text in values.items()), more]
        return "\n".join(draw(st.permutations([*lines, f"# remark {len(items)}"]))) + "\n"

    for n, ((x, y), values) in enumerate(zip(PLACES, sketch.nodes, strict=True)):
        place = f'graphics [ x {x} y {y}.00 w 60 h 30 mine "kept" ]' if graphics else f"x {x} y {-y}.00"
        group = ["gid 9"] * (graphics and n > 2)
        items.append("node [\n" + entries(values, f"id {10 * n}", f'label "v{n}"', place, *group) + "]")
    if graphics:
        items.append('node [ id 9 label "Title" isGroup 1 graphics [ x 250 y 215 w 300 h 70 ] ]')
    for (a, b), bends, values in sketch.edges:
        points = " ".join(f"point [ x {x} y {y} ]" for x, y in (PLACES[a], *bends, PLACES[b]))
        route = [f'bends "{x} {-y}"' for x, y in bends]
        route = [f"graphics [ width 2 Line [ {points} ] ]"] if graphics else route
        items.append("edge [\n" + entries(values, f"source {10 * a}", f"target {10 * b}", *route) + "]")
    body = entries(sketch.header, f"directed {int(sketch.directed)}", "multigraph 1", *items)
    return f'Creator "{"yFiles" if graphics else "me"}"\nVersion "2.0"\ngraph [\n{body}]\n'


def without_keys(values, keys):
    if not isinstance(values, dict):
        return values
    return {key: without_keys(value, keys) for key, value in values.items() if key not in keys}


@pytest.mark.parametrize("graphics", [False, True], ids=["generic", "graphics"])
@pytest.mark.parametrize("command", GROWING + EXACT)
@few
@given(st.data())
def test_gml(graphics, command, data):
    source = data.draw(gml_sources(graphics))
    text = written(source, command, "gml")
    old, new = networkx.parse_gml(source), networkx.parse_gml(text)
    free = {"x", "y", "w", "h", "Line", "bends", "edgeAnchor", "missing"} if moves(command, source) else set()
    if command in EXACT and not old.is_directed():
        new, free = new.to_undirected(), free | {"Line", "bends"}
    if command == "remove":
        old.remove_node("v4")
        source = re.sub(r"(?ms)^(node|edge) \[$(?:(?!^\]).)*?^(id|source|target) 40$.*?^\]", "", source)
    assert (new.graph, new.is_directed()) == (old.graph, old.is_directed()) and text.startswith(source[:30])
    for name, values in old.nodes.items():
        assert without_keys(new.nodes[name], free) == without_keys(values, free)
    for tail, head, values in old.edges(data=True):
        assert without_keys(values, free) in [without_keys(found, free) for found in new[tail][head].values()]
    assert re.findall(r"(?m)^# remark.*", text) == re.findall(r"(?m)^# remark.*", source)


# DOT.

HTML = "note=<<b>bold</b>>"


@st.composite
def dot_sources(draw, placed):
    keys = KEYS | st.sampled_from(["_mine", "my key", "label"])
    sketch, placed = draw(sketches(st.dictionaries(keys, TEXT, max_size=3))), placed or draw(st.booleans())
    arrow = "->" if sketch.directed else "--"

    def listed(values, *points):
        values = values | ({"pos": " ".join(f"{x},{-y}" for x, y in points)} if placed and points else {})
        entries = ['"{}"="{}"'.format(key, text.replace('"', r"\"")) for key, text in values.items()]
        return "[" + ", ".join(entries + [HTML] * ("note" not in values and draw(st.booleans()))) + "]"

    nodes = [f"v{n} {listed(values, PLACES[n])}" for n, values in enumerate(sketch.nodes)]
    lines = [f"graph {listed(sketch.header)}", *(f"{k} {listed(draw(ATTRIBUTES))}" for k in ("node", "edge"))]
    group, mark = draw(
        st.sampled_from([("cluster_a", ""), ("Cluster_b", ""), ("A", "cluster=true"), ("B", "")])
    )
    lines += [
        *nodes[:3],
        f"subgraph {group} {{ {mark} graph {listed(draw(ATTRIBUTES))}; {nodes[3]}; {nodes[4]} }}",
    ]
    lines += ["subgraph level { rank=same; v1; v2 }"] * draw(st.booleans())
    for n, ((a, b), bends, values) in enumerate(sketch.edges):
        spline = [point for point in (PLACES[a], *bends, PLACES[b]) for _ in range(3)][1:-1]
        values = values | {"id": f"e{n}"} | ({"key": f"k{n}"} if draw(st.booleans()) else {})
        lines.append(f"v{a} {arrow} v{b}{draw(st.sampled_from(['', ':n']))} {listed(values, *spline)}")
    if draw(st.booleans()):
        lines += [f"unseen {listed({'style': 'invis'}, (0, 0))}", f"v0 {arrow} unseen [style=invis, id=u]"]
    kind = "digraph" if sketch.directed else "graph"
    return f'/* my licence */ {kind} "my name" {{ // my remark\n' + ";\n".join(lines) + "\n}\n"


def dot_content(text):
    """Return every attribute and membership that Graphviz sees, as a set of facts."""
    graph = pytest.importorskip("pygraphviz").AGraph(string=text)
    facts = {("name", graph.name), ("directed", graph.is_directed())}
    for part in (graph, *graph.subgraphs()):
        name = (part.name or "").removeprefix("cluster_")
        facts |= {(name, key, value) for key, value in part.graph_attr.items() if value}
        facts |= {(name, str(node)) for node in part}
    facts |= {(str(node), key, value) for node in graph for key, value in node.attr.items() if value}
    for edge in graph.edges():
        values = dict(edge.attr) | {"key": edge.name}
        facts |= {(*map(str, edge), values.get("id"), key, value) for key, value in values.items() if value}
    return facts


@pytest.mark.parametrize("command", GROWING + EXACT)
@few
@given(st.data())
def test_dot(command, data):
    source = data.draw(dot_sources(placed=command in EXACT))
    old, free = dot_content(source), {"v4"} if command == "remove" else set()
    free |= {"pos", "missing"} if moves(command, source) else set()
    text = written(source, command, "dot")
    assert not [fact for fact in old - dot_content(text) if not free.intersection(fact)]
    assert text.startswith("/* my licence */\n// my remark\n")
    assert command == "remove" or (HTML in text) == (HTML in source)
