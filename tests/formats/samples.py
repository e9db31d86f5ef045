"""One downward drawing in every format: three vertices, an edge with a bend, and a missing vertex."""

import upe_ref

DOT = """// a comment
digraph "two words" {
  top [pos="100,200"];
  "café" [pos="40,100!"];
  end [pos="100,0"];
  top -> "café" -> end;
  top -> end [pos="100,200 100,200 150,100.5 150,100.5 150,100.5 100,0 100,0"];
  top -> new -> end;
}
"""

GRAPHML = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="a" for="node" attr.name="x" attr.type="double"/>
  <key id="b" for="node" attr.name="y" attr.type="double"/>
  <key id="c" for="edge" attr.name="bends" attr.type="string"/>
  <key id="d" for="node" attr.name="owner" attr.type="string"/>
  <graph edgedefault="directed">
    <node id="top"><data key="a">100</data><data key="b">2.0E2</data><data key="d">me</data></node>
    <node id="café"><data key="a">40</data><data key="b">100.</data></node>
    <node id="end"><data key="a">100</data><data key="b">0</data></node>
    <node id="new"/>
    <edge source="top" target="café"/>
    <edge source="café" target="end"/>
    <edge source="top" target="end"><data key="c">150 100.5</data></edge>
    <edge source="top" target="new"/>
    <edge source="new" target="end"/>
  </graph>
</graphml>
"""

GML = """Creator "nobody"
graph [
  directed 1
  node [ id 0 label "top" graphics [ x 100 y -200 w 30 h 30 ] ]
  node [ id 1 label "café" graphics [ x 40.0 y -100 ] ]
  node [ id 2 label "end" graphics [ x 100 y 0 ] ]
  node [ id 3 label "new" ]
  edge [ source 0 target 1 ]
  edge [ source 1 target 2 ]
  edge [ source 0 target 2 graphics [ Line [ point [ x 100 y -200 ] point [ x 150 y -100.5 ] ] ] ]
  edge [ source 0 target 3 ]
  edge [ source 3 target 2 ]
]
"""

GEG = """{"graph": {"directed": true},
 "nodes": [{"id": "top", "position": [100, -200]}, {"id": "café", "position": [40, -100]},
           {"id": "end", "position": [100, 0]}, {"id": "new"}],
 "edges": [{"source": "top", "target": "café", "path": "M100,-200 L40,-100"},
           {"source": "café", "target": "end"},
           {"source": "top", "target": "end", "path": "M100,0 l50,-100.5 L100,-200"},
           {"source": "top", "target": "new"}, {"source": "new", "target": "end"}]}
"""

CONTEST = """{"nodes": [{"id": "top", "x": 100, "y": 200}, {"id": "café", "x": 40, "y": 100},
           {"id": "end", "x": 100, "y": 0}, {"id": "new"}],
 "edges": [{"source": "top", "target": "café"}, {"source": "café", "target": "end"},
           {"source": "top", "target": "end", "bends": [{"x": 150, "y": 100.5}]},
           {"source": "top", "target": "new"}, {"source": "new", "target": "end"}], "width": 200}
"""

IPE = """<?xml version="1.0"?>
<!DOCTYPE ipe SYSTEM "ipe.dtd">
<ipe version="70218">
<page>
<layer name="alpha"/>
<layer name="missing"/>
<use name="mark/disk(sx)" pos="100 200" size="normal"/><text pos="106 200">top</text>
<use name="mark/disk(sx)" pos="40 100" size="normal"/><text pos="10 100">café</text>
<use name="mark/disk(sx)" pos="100 0" size="normal"/><text pos="106 -6">end</text>
<path stroke="black" arrow="normal/normal">100 200 m 40 100 l</path>
<path stroke="black" arrow="normal/normal">40 100 m 100 0 l</path>
<path stroke="black" arrow="normal/normal">100 200 m 150 100.5 l 100 0 l</path>
<use layer="missing" name="mark/disk(sx)" pos="100 100" size="normal"/><text pos="106 100">new</text>
<path stroke="black" arrow="normal/normal">100 200 m 100 100 l</path>
<path stroke="black" arrow="normal/normal">100 100 m 100 0 l</path>
</page>
</ipe>
"""

EDGES = "top café\ncafé end\ntop end\ntop new\nnew end\n"

EXACT = {
    "format": "upe-instance/1",
    "drawn": {
        "vertices": {"top": [100, -200], "café": [40, -100], "end": [100, 0]},
        "edges": [
            {"from": "top", "to": "café"},
            {"from": "café", "to": "end"},
            {"from": "top", "to": "end", "bends": [[150, "-201/2"]]},
        ],
    },
    "missing": {"vertices": ["new"], "edges": [{"from": "top", "to": "new"}, {"from": "new", "to": "end"}]},
}


def yed(nodes, edges):
    """Nodes are (id, label, centre or None), 30 by 20; edges are (source, target, the Path element)."""
    text = (
        '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns" '
        'xmlns:y="http://www.yworks.com/xml/graphml">\n<key id="d6" for="node" yfiles.type="nodegraphics"/>\n'
        '<key id="d9" for="edge" yfiles.type="edgegraphics"/>\n<graph edgedefault="directed" id="G">\n'
    )
    for name, label, centre in nodes:
        box = (
            f'<y:Geometry x="{centre[0] - 15}" y="{centre[1] - 10}" width="30" height="20"/>'
            if centre
            else ""
        )
        look = f'<y:ShapeNode>{box}<y:Fill color="#FFCC00"/><y:NodeLabel>{label}</y:NodeLabel></y:ShapeNode>'
        text += f'<node id="{name}"><data key="d6">{look}</data></node>\n'
    for source, target, path in edges:
        look = f"<y:PolyLineEdge>{path}</y:PolyLineEdge>"
        text += f'<edge source="{source}" target="{target}"><data key="d9">{look}</data></edge>\n'
    return text + "</graph>\n</graphml>\n"


YED = yed(
    [("n0", "top", (100, -200)), ("n1", "café", (40, -100)), ("n2", "end", (100, 0)), ("n3", "new", None)],
    [
        ("n0", "n1", '<y:Path sx="0.0" sy="-0.0" tx="0.0" ty="0.0"/>'),
        ("n1", "n2", ""),
        ("n0", "n2", '<y:Path sx="0" sy="0" tx="0" ty="0"><y:Point x="150" y="-100.5"/></y:Path>'),
        ("n0", "n3", ""),
        ("n3", "n2", ""),
    ],
)

FILES = {
    "a.gv": DOT,
    "a.graphml": GRAPHML,
    "yed.graphml": YED,
    "a.gml": GML,
    "a.geg": GEG,
    "a.json": CONTEST,
    "a.ipe": IPE,
}


def write(folder, name, content):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return str(path)


def load(folder, content, graph=None, name="drawing", **options):
    graph = graph and write(folder, "bigger", graph)
    return upe_ref.load(write(folder, name, content), graph=graph, **options)


def content(instance):
    """What an instance says, whatever the order."""
    drawn = instance.drawn
    return (
        dict(drawn.vertices),
        sorted(drawn.edges),
        sorted(instance.missing_vertices),
        sorted(instance.missing_edges),
    )


def is_sample(instance):
    return content(instance) == content(upe_ref.Instance.from_json(EXACT)) and instance.direction == "down"


def noted(instance, words):
    return any(words in note for note in instance.notes)
