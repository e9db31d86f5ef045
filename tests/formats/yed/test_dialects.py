"""yEd Live and yEd for the desktop: what is shown is read, and written back in the same dialect."""

from pathlib import Path

import networkx
import pytest

import upe_ref
from tests.formats.samples import content, load, noted, yed
from upe_ref import InputError
from upe_ref.model.numbers import Point

DATA = Path(__file__).parents[1] / "data"
COMMON = "http://www.yworks.com/xml/yfiles-common"
KEYS = {
    "node": "NodeLabels NodeGeometry NodeStyle NodeViewState",
    "edge": "EdgeGeometry EdgeStyle EdgeViewState",
}
CENTRE = '<x:Static Member="y:FreeNodePortLocationModel.NodeCenterAnchored"/>'

pytestmark = pytest.mark.filterwarnings("ignore:No key type", "ignore:GraphML port")


def live(body, shared="", port=CENTRE):
    def key(name, domain, inner=""):
        uri = f'y:attr.uri="{COMMON}/2.0/{name}"'
        return f'<key id="{name}" for="{domain}" attr.name="{name}" {uri}>{inner}</key>'

    return (
        f'<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="{COMMON}/3.0" '
        f'xmlns:x="{COMMON}/markup/3.0" xmlns:yjs="http://www.yworks.com/xml/yfiles-for-html/2.0/xaml">'
        + "".join(key(name, domain) for domain, names in KEYS.items() for name in names.split())
        + key("Expanded", "node", "<default>true</default>")
        + key("PortLocationParameter", "port", f"<default>{port}</default>")
        + key("SharedData", "all")
        + f'<data key="SharedData"><y:SharedData>{shared}</y:SharedData></data>'
        + f'<graph id="G" edgedefault="directed">{body}</graph></graphml>'
    )


def data(key, inner):
    return f'<data key="{key}">{inner}</data>' if inner else ""


def node(name, label, x, y, inner=""):
    """40 by 20."""
    box = f'<y:RectD X="{x - 20}" Y="{y - 10}" Width="40" Height="20"/>'
    labels = f'<x:List><y:Label Text="{label}"/></x:List>'
    return f'<node id="{name}">{data("NodeLabels", labels)}{data("NodeGeometry", box)}{inner}</node>'


def bends(*points):
    return "".join(f'<y:Bend Location="{point}"/>' for point in points)


def edge(source="n0", target="n1", through=(), style="", more="", inner=""):
    route = data("EdgeGeometry", through and f"<x:List>{bends(*through)}</x:List>")
    return f'<edge source="{source}" target="{target}" {more}>{route}{data("EdgeStyle", style)}{inner}</edge>'


TWO = node("n0", "a", 0, 0) + node("n1", "b", 0, 100)


def written(tmp_path, instance):
    """The text of the finished drawing, which must read back as that drawing."""
    result, path = upe_ref.solve(instance), tmp_path / "out.graphml"
    upe_ref.save(result, path)
    back = upe_ref.load(path)
    assert back.k == 0 and back.drawn.vertices.keys() == result.drawing.vertices.keys()
    assert instance.drawn.vertices.items() <= back.drawn.vertices.items()
    assert set(instance.drawn.edges) <= set(back.drawn.edges)
    assert sorted(e[:2] for e in back.drawn.edges) == sorted(e[:2] for e in result.drawing.edges)
    assert networkx.read_graphml(path).is_directed()
    return path.read_text()


@pytest.mark.parametrize(("name", "names"), [("yed-live", "kettle cup pot"), ("yed-folder", "s a b")])
def test_the_new_edge_joins_two_level_nodes(name, names):
    instance = upe_ref.load(DATA / f"{name}.graphml", graph=DATA / f"{name}.bigger.txt")
    assert list(instance.drawn.vertices) == names.split() and not upe_ref.solve(instance).extendable


@pytest.mark.parametrize(
    ("parameter", "place"),
    [
        ('<y:FreeNodePortLocationModelParameter Ratio="0.75,1"/>', Point(10, 10)),
        ('<y:FreeNodePortLocationModelParameter Ratio="0.5,1" Offset="-3,2"/>', Point(-3, 12)),
        ('<y:GraphMLReference ResourceKey="7"/>', Point(-20, 10)),
        ('<x:Static Member="y:FreeNodePortLocationModel.NodeBottomRightAnchored"/>', Point(20, 10)),
        ('<x:Static Member="y:FreeNodePortLocationModel.BOTTOM_LEFT"/>', Point(-20, 10)),
    ],
)
@pytest.mark.parametrize("by_default", [False, True])
def test_ports_and_bends(tmp_path, parameter, place, by_default):
    port = f'<port name="p">{"" if by_default else data("PortLocationParameter", parameter)}</port>'
    body = (
        node("n0", "a", 0, 0, port)
        + node("n1", "b", 0, 100)
        + edge(through=["5,50.5"], more='sourceport="p"')
    )
    shared = '<y:FreeNodePortLocationModelParameter x:Key="7" Ratio="0,1"/>'
    instance = load(tmp_path, live(body, shared, parameter if by_default else CENTRE))
    assert instance.drawn.edges[0].bends == (place, Point(10, 101, 2))


@pytest.mark.parametrize(
    ("style", "through", "widest"),
    [
        ("<yjs:PolylineEdgeStyle/>", ["40,30", "40,70"], 40),
        ("<yjs:BezierEdgeStyle/>", ["40,30", "40,70"], 30),
        ('<yjs:ArcEdgeStyle height="-20"/>', ["40,30"], -20),
        ('<yjs:ArcEdgeStyle height="0.1" fixedHeight="false"/>', [], 10),
        ("<yjs:ArrowEdgeStyle/>", ["40,30"], 0),
    ],
)
def test_the_style_says_what_bends_mean(tmp_path, style, through, widest):
    found = load(tmp_path, live(TWO + edge(through=through, style=style))).drawn.edges[0].bends
    assert max((p.x / p.w for p in found), key=abs, default=0) == pytest.approx(widest, abs=0.5)


def test_arrowheads_and_invisible_edges(tmp_path):
    back = '<yjs:PolylineEdgeStyle sourceArrow="{y:GraphMLReference 1}" targetArrow="NONE"/>'
    unseen = ['<x:Static Member="y:VoidEdgeStyle.Instance"/>', '<yjs:PolylineEdgeStyle stroke="{x:Null}"/>']
    body = TWO + edge(style=back) + "".join(edge("n1", "n0", style=style) for style in unseen)
    instance = load(tmp_path, live(body, '<yjs:Arrow x:Key="1"/>'))
    assert len(instance.drawn.edges) == 1 and instance.k == 0 and noted(instance, "invisible")
    assert noted(instance, "warning: edges run from source to target, although their arrow is at the source")


def folder(expanded):
    state = '<y:ViewState><y:FolderNodeState x:Key="c|view" Layout="90,90,20,20"/></y:ViewState>'
    inside = node("n1::n0", "p", 300, 200) + node("n1::n1", "q", 300, 300) + edge("n1::n0", "n1::n1")
    inner = data("Expanded", expanded) + data("NodeViewState", state) + f"<graph>{inside}</graph>"
    states = "".join(
        f'<y:FoldingEdgeState x:Key="{key}"><y:FoldingEdgeState.Bends>{bends(bend)}'
        "</y:FoldingEdgeState.Bends></y:FoldingEdgeState>"
        for key, bend in (("n0|c|n1|c|view", "1,1"), ("n0|x|n1|c|view", "80,20"))
    )
    view = data("EdgeViewState", f"<y:ViewState>{states}</y:ViewState>")
    return live(
        node("n0", "a", 0, 0) + node("n1", "f", 300, 250, inner) + edge("n0", "n1::n0", ["9,150"], inner=view)
    )


def test_a_folder_is_shown_as_its_view_states_say(tmp_path):
    closed, opened = load(tmp_path, folder("false")), load(tmp_path, folder("true"))
    assert closed.drawn.vertices == {"a": Point(0, 0), "f": Point(100, 100)} and noted(closed, "'p', 'q'")
    assert [e[:3] for e in closed.drawn.edges] == [("a", "f", (Point(80, 20),))]
    assert list(opened.drawn.vertices) == ["a", "p", "q"] and opened.drawn.edges[0].bends == (Point(9, 150),)
    text = written(tmp_path, load(tmp_path, folder("false"), "a f\na f\na f\na m\nm f\n"))
    assert 'target="n1::n0"' in text and text.count('x:Key="n0|x|n1|c|view"') == 3


def test_the_content_of_a_closed_folder_on_the_desktop(tmp_path):
    inside = '<graph><node id="n2::n0"/><node id="n2::n1"/><edge source="n2::n0" target="n2::n1"/></graph>'
    text = (DATA / "yed-folder.graphml").read_text().replace('target="n2"', 'target="n2::n1"')
    text = text.replace('<graph id="n2:" edgedefault="directed"/>', inside)
    assert content(load(tmp_path, text)) == content(upe_ref.load(DATA / "yed-folder.graphml"))
    written(tmp_path, load(tmp_path, text, "s a\ns b\ns m\nm b\n"))


def test_new_items_are_in_the_same_dialect(tmp_path):
    sample = (DATA / "yed-live.graphml").read_text()
    text = written(
        tmp_path, load(tmp_path, sample, "kettle cup\nkettle pot\nkettle cup\nkettle lid\nlid pot\n")
    )
    assert f'xmlns:y="{COMMON}/3.0"' in text and "ns0" not in text and "xml/graphml" not in text
    assert text.count("<y:RectD") == 4 and "<y:Label.Text>lid<" in text and "<y:Bend " in text


def test_the_styles_of_the_bigger_graph_come_with_their_resources(tmp_path):
    old = live(TWO + edge(), '<yjs:Stroke x:Key="1" fill="RED"/>')
    shared = (
        '<yjs:ShapeNodeStyle x:Key="2" stroke="{y:GraphMLReference 1}"/><yjs:Stroke x:Key="1" fill="TAN"/>'
    )
    style = data("NodeStyle", '<y:GraphMLReference ResourceKey="2"/>')
    new = live(TWO + node("n2", "c", 0, 0, style) + edge() + edge("n0", "n2"), shared)
    text = written(tmp_path, load(tmp_path, old, new))
    for part in (
        '"1" fill="RED"',
        'Key="2" stroke="{y:GraphMLReference 3}"',
        '"3" fill="TAN"',
        'ResourceKey="2"',
    ):
        assert part in text


FIRST = '<y:GraphMLReference ResourceKey="1"/>'
PORT = '<port name="p"><data key="PortLocationParameter"><y:OddParameter/></data></port>'
LONG = f'<x:List x:Key="1">{bends(*(f"1,{i / 100}" for i in range(1, 2000)))}</x:List>'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (live(TWO + edge(style="<yjs:BridgeEdgeStyle/>")), "BridgeEdgeStyle"),
        (live(TWO + edge(more='sourceport="p"')), "no port 'p'"),
        (
            live(node("n0", "a", 0, 0, PORT) + node("n1", "b", 0, 9) + edge(more='sourceport="p"')),
            "OddParameter",
        ),
        (live(TWO + edge(style=FIRST)), "which the file lacks"),
        (
            live(TWO + edge(style=FIRST), '<y:GraphMLReference x:Key="1" ResourceKey="1"/>'),
            "circle",
        ),
        (live(TWO + edge(inner=data("EdgeGeometry", FIRST)) * 2000, LONG), "the limit"),
        ((DATA / "yed-folder.graphml").read_text().replace('active="1"', 'active="2"'), "active='2'"),
    ],
    ids=range(7),
)
def test_refusals(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, text)


def test_desktop_lines_with_no_colour_and_arcs_with_no_apex(tmp_path):
    edges = [
        ("n1", "n0", '<y:LineStyle hasColor="false"/>'),
        ("n0", "n1", '<y:Arc ratio="1" type="fixedRatio"/>'),
    ]
    (arc,) = load(tmp_path, yed([("n0", "a", (0, 0)), ("n1", "b", (0, 100))], edges)).drawn.edges
    assert max(p.x / p.w for p in arc.bends) == pytest.approx(25, abs=0.5)


ELBOW = ["0,50", "120,50"]
ELBOWS = [
    live(node("n0", "a", 0, 0) + node("n1", "b", 120, 100) + edge(through=ELBOW)),
    yed(
        [("n0", "a", (0, 0)), ("n1", "b", (120, 100))],
        [("n0", "n1", '<y:Path><y:Point x="0" y="50"/><y:Point x="120" y="50"/></y:Path>')],
    ),
    'Creator "yFiles" graph [ directed 1 node [ id 0 graphics [ x 0 y 0 w 9 h 9 ] ] '
    "node [ id 1 graphics [ x 120 y 100 w 9 h 9 ] ] edge [ source 0 target 1 "
    "graphics [ Line [ point [ x 0 y 0 ] point [ x 0 y 50 ] "
    "point [ x 120 y 50 ] point [ x 120 y 100 ] ] ] ] ]",
]


@pytest.mark.parametrize("text", ELBOWS, ids=["live", "desktop", "gml"])
def test_orthogonal_edges(tmp_path, text):
    instance = load(tmp_path, text)
    assert upe_ref.solve(instance).extendable and noted(instance, "tilted")
