"""One small drawing in each dialect of GraphML and GML. Places are on the screen, with y downward."""

PLACES = {"top": (150, 20), "left": (50, 120), "right": (250, 120), "low": (150, 220)}
EDGES = [("top", "left", []), ("top", "right", [(250, 60)]), ("left", "low", []), ("right", "low", [])]
NUMBER = {name: number for number, name in enumerate(PLACES)}
GRAPHML = '<?xml version="1.0"?>\n<!-- mine -->\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns"'
COMMON = "http://www.yworks.com/xml/yfiles-common"


def desktop_node(id, text, x, y, fill="#FFCC00", shape="rectangle", label='x="10" y="6"', more=""):
    return f"""
    <node id="{id}"><data key="url">https://example.org/{text}</data><data key="n">
      <y:ShapeNode>
        <y:Geometry height="30.0" width="60.0" x="{x - 30}" y="{y - 15}"/>
        <y:Fill color="{fill}"/>
        <y:NodeLabel fontSize="13" width="40" height="18" {label}>{text}<y:LabelModel/></y:NodeLabel>{more}
        <y:Shape type="{shape}"/>
      </y:ShapeNode>
    </data></node>"""


def desktop_edge(tail, head, bends=(), kind="PolyLineEdge", arrows='source="none" target="delta"', more=""):
    points = "".join(f'<y:Point x="{x}" y="{y}"/>' for x, y in bends)
    return f"""
    <edge id="{tail}-{head}" source="{tail}" target="{head}"><data key="e"><y:{kind}>
      <y:Path sx="0" sy="0" tx="0" ty="0">{points}</y:Path>
      <y:LineStyle color="#993300" type="dashed" width="2.0"/><y:Arrows {arrows}/>{more}
    </y:{kind}></data></edge>"""


def desktop_group(id, text, left, top, width, height, inner, closed=False):
    looks = "".join(
        f'<y:GroupNode><y:Geometry x="{left}" y="{top}" width="{w}" height="{h}"/>'
        f'<y:NodeLabel modelPosition="t">{text}</y:NodeLabel><y:State closed="{state}"/></y:GroupNode>'
        for w, h, state in ((width, height, "false"), (60, 30, "true"))
    )
    return f"""
    <node id="{id}" yfiles.foldertype="{"folder" if closed else "group"}"><data key="n">
      <y:ProxyAutoBoundsNode><y:Realizers active="{int(closed)}">{looks}</y:Realizers></y:ProxyAutoBoundsNode>
    </data><graph id="{id}:" edgedefault="directed">{inner}
    </graph></node>"""


def desktop(body=None):
    nodes = "".join(desktop_node(f"n{NUMBER[name]}", name, *place) for name, place in PLACES.items())
    edges = "".join(desktop_edge(f"n{NUMBER[a]}", f"n{NUMBER[b]}", bends) for a, b, bends in EDGES)
    return f"""{GRAPHML} xmlns:y="http://www.yworks.com/xml/graphml">
  <key id="url" for="node" attr.name="url" attr.type="string"/>
  <key id="n" for="node" yfiles.type="nodegraphics"/>
  <key id="e" for="edge" yfiles.type="edgegraphics"/>
  <graph id="G" edgedefault="directed">{body or nodes + edges}
  </graph>
</graphml>
"""


def live(folder=False):
    roles = ["NodeLabels", "NodeGeometry", "NodeStyle", "EdgeGeometry", "EdgeStyle", "NodeViewState"]
    keys = "".join(
        f'\n<key id="{r}" for="{r[:4].lower()}" attr.name="{r}" y:attr.uri="{COMMON}/2.0/{r}"/>'
        for r in roles
    )
    keys += f'\n<key id="x" for="node" attr.name="Expanded" y:attr.uri="{COMMON}/2.0/folding/Expanded"/>'
    closed = """<data key="x">false</data><data key="NodeViewState"><y:ViewState>
<y:FolderNodeState x:Key="c|view" Layout="120,205,60,30"/></y:ViewState></data><graph id="n3:"/>"""
    nodes = "".join(
        f"""
<node id="n{NUMBER[name]}">
<data key="NodeLabels"><x:List>
<y:Label><y:Label.Text><![CDATA[{name}]]></y:Label.Text></y:Label>
</x:List></data>
<data key="NodeGeometry"><y:RectD X="{x - 30}" Y="{y - 15}" Width="60" Height="30"/></data>
<data key="NodeStyle"><yjs:ShapeNodeStyle shape="ELLIPSE" fill="#FFFFCC00"/></data>
{closed * (folder and y > 200)}
</node>"""
        for name, (x, y) in PLACES.items()
    )
    edges = "".join(
        f"""
<edge source="n{NUMBER[a]}" target="n{NUMBER[b]}">
<data key="EdgeGeometry"><x:List>{"".join(f'<y:Bend Location="{x},{y}"/>' for x, y in bends)}</x:List></data>
<data key="EdgeStyle"><yjs:PolylineEdgeStyle stroke="#FF993300" targetArrow="DEFAULT"/></data>
</edge>"""
        for a, b, bends in EDGES
    )
    spaces = f'xmlns:y="{COMMON}/3.0" xmlns:x="{COMMON}/markup/3.0"'
    spaces += ' xmlns:yjs="http://www.yworks.com/xml/yfiles-for-html/2.0/xaml"'
    return f'{GRAPHML} {spaces}>{keys}\n<graph edgedefault="directed">{nodes}{edges}\n</graph>\n</graphml>\n'


def plain():
    """In small units, with y upward."""
    types = {"x": "double", "y": "double", "color": "string", "owner": "string"}
    keys = "".join(f'\n<key id="{k}" for="node" attr.name="{k}" attr.type="{t}"/>' for k, t in types.items())
    keys += '\n<key id="b" for="edge" attr.name="bends" attr.type="string"/>'
    nodes = "".join(
        f'\n<node id="{name}"><data key="x">{x / 1000}</data><data key="y">{-y / 1000}</data>'
        '<data key="color">red</data><data key="owner">me</data></node>'
        for name, (x, y) in PLACES.items()
    )
    edges = "".join(
        f'\n<edge source="{a}" target="{b}">'
        + "".join(f'<data key="b">{x / 1000} {-y / 1000}</data>' for x, y in bends)
        + "</edge>"
        for a, b, bends in EDGES
    )
    return f'{GRAPHML}>{keys}\n<graph edgedefault="directed">{nodes}{edges}\n</graph>\n</graphml>\n'


def gml(creator):
    drawn = creator != "networkx"
    text = f'Creator "{creator}"\n# mine\ngraph [\n  directed 1\n'
    for name, (x, y) in PLACES.items():
        place = f'graphics [ x {x}.0 y {y}.0 w 60.0 h 30.0 fill "#FFCC00" ]' if drawn else f"pos {x} pos {-y}"
        text += f'  node [\n    id {NUMBER[name]}\n    label "{name}"\n    {place}\n  ]\n'
    for a, b, bends in EDGES:
        points = " ".join(f"point [ x {x} y {y} ]" for x, y in (PLACES[a], *bends, PLACES[b]))
        look = f'graphics [ fill "#993300" targetArrow "standard" Line [ {points} ] ]'
        look = look if drawn else "".join(f'bends "{x} {-y}"' for x, y in bends)
        text += f"  edge [ source {NUMBER[a]} target {NUMBER[b]} {look} ]\n"
    return text + "]\n"


FILES = {
    "desktop.graphml": desktop(),
    "live.graphml": live(),
    "folder.graphml": live(folder=True),
    "plain.graphml": plain(),
    "yed.gml": gml("yFiles"),
    "ogdf.gml": gml("ogdf::GraphIO::writeGML"),
    "networkx.gml": gml("networkx"),
}
