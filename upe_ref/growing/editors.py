"""Growing GraphML and GML in their own dialects, and writing any other drawing for yEd."""

from dataclasses import replace
from typing import TypeVar

from upe_ref.formats.editing.desktop import DesktopEditor
from upe_ref.formats.editing.opening import open_editor
from upe_ref.formats.graphml_reader import GraphML
from upe_ref.formats.graphml_writer import EMPTY
from upe_ref.formats.xml_tree import parse_xml, serialized
from upe_ref.growing.edited.boards import board_of
from upe_ref.growing.edited.canvas import EditorCanvas
from upe_ref.growing.edited.courses import course
from upe_ref.growing.task import Task
from upe_ref.layout.problem import LayoutProblem, Placement
from upe_ref.render.boxes import Block, Caption

_Box = TypeVar("_Box", Block, Caption)


def open_canvas(task: Task) -> EditorCanvas | None:
    editor = open_editor(task.diagram)
    return None if editor is None else EditorCanvas(task, editor)


def as_graphml(task: Task, site: LayoutProblem, placement: Placement, colour: bool) -> str:
    """Boxes, labels, routes and clusters for yEd on the desktop, at the scale of the picture."""
    board, file = board_of(task, site, placement), GraphML(EMPTY)
    file.graphical = True
    editor, zoom = DesktopEditor(EMPTY, file), board.zoom
    inside: dict[str, str] = {}
    for cluster, frame in sorted(
        zip(site.clusters, board.frames, strict=True), key=lambda p: -abs(p[1].size)
    ):
        outer = {inside.get(member) for member in cluster.members}
        group = _group_name(task, editor)
        editor.make_group(group := editor.add_node(group, None, outer.pop() if len(outer) == 1 else None))
        editor.place(group, frame.centre * zoom, frame.size * zoom)
        inside |= dict.fromkeys(cluster.members, group)
    ids, blocks = {}, {}
    for block in board.blocks:
        name, captions = block.name, [_zoomed(caption, zoom) for caption in block.captions]
        ids[name] = node = editor.add_node(name, None, inside.get(name))
        blocks[name] = block = replace(_zoomed(block, zoom), captions=captions)
        editor.dress(node, None, block, colour and block.new)
        editor.place(node, block.centre, block.size)
        editor.describe(node, task.diagram.vertices[name])
    for link, drawn in zip((*task.old_links, *task.new_links), board.connectors, strict=True):
        edge = editor.add_edge(ids[link.tail], ids[link.head], None)
        editor.dress(edge, None, None, colour and drawn.new)
        line, captions = [zoom * p for p in drawn.line], [_zoomed(c, zoom) for c in drawn.captions]
        editor.route(edge, course(line, (blocks[link.tail], blocks[link.head]), captions=captions))
        editor.describe(edge, link)
    return serialized(parse_xml(editor.text()))


def _group_name(task: Task, editor: DesktopEditor) -> str:
    name = f"cluster {len(editor.elements) + 1}"
    while name in task.diagram.vertices:
        name += "'"
    return name


def _zoomed(box: _Box, zoom: float) -> _Box:
    return replace(box, centre=box.centre * zoom, size=box.size * zoom)
