"""GraphML and GML, the two formats of the diagram editor yEd. Many other programs write them too.

Both list nodes and edges, may nest nodes in groups, and may give each item *graphics*: a box, a route,
colours and labels. GraphML has three dialects, two of them with graphics. What the formats and dialects share
is written once:

    graph_file    what every such file offers: its nodes and edges, their looks, and a writer that changes it
    reading       from those nodes and edges to a diagram, with groups and closed folders resolved
    looks         the looks of old parts, and which of them each new part is to copy
    writing       which changes a finished diagram makes to a file

Each dialect is a subclass of ``GraphFile``, which reads it, with a subclass of ``FileWriter`` beside it:

    graphml       plain GraphML, whose geometry is in generic attributes
    desktop       the GraphML of yEd for the desktop, and of yFiles 2
    live          the GraphML of yEd Live, and of yFiles 3
    gml           GML

The syntax below them is in ``graphml_tree``, ``xaml``, ``gml_syntax`` and ``formats.xml_tree``. Each can
write a changed file so that whatever did not change keeps its text.
"""

from upe_ref.diagram.model import Diagram
from upe_ref.formats.yed.desktop import DesktopFile, is_realizer
from upe_ref.formats.yed.gml import GmlFile
from upe_ref.formats.yed.gml_syntax import parse_gml
from upe_ref.formats.yed.graphml import GraphMLFile
from upe_ref.formats.yed.graphml_tree import GraphMLTree
from upe_ref.formats.yed.live import LiveFile, key_roles
from upe_ref.formats.yed.reading import diagram_of


def read_graphml(text: str) -> Diagram:
    """Read GraphML in any of its dialects."""
    tree = GraphMLTree(text)
    if {"NodeGeometry", "NodeLabels", "NodeStyle"} & set(key_roles(tree).values()):
        return diagram_of(LiveFile(tree), read_graphml)
    return diagram_of(
        DesktopFile(tree) if any(map(is_realizer, tree.root.iter())) else GraphMLFile(tree), read_graphml
    )


def read_gml(text: str) -> Diagram:
    """Read GML.

    >>> diagram = read_gml('graph [ node [ id 1 label "a" graphics [ x 10 y 20 ] ] ]')
    >>> diagram.vertices["a"].place, diagram.flow
    (Point(x=10, y=-20, w=1), 'down')
    """
    return diagram_of(GmlFile(text, parse_gml(text)), read_gml)
