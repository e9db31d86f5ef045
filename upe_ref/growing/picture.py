"""The picture of a grown drawing, with its boxes. That of GraphML or GML is drawn from the written file."""

from collections import Counter
from dataclasses import replace

from upe_ref.formats.diagram.parts import Format
from upe_ref.formats.editing.opening import open_editor
from upe_ref.formats.gml import read_gml
from upe_ref.formats.graphml_reader import read_graphml
from upe_ref.growing.edited.boards import board_of, named, zoom_for
from upe_ref.growing.edited.canvas import EditorCanvas
from upe_ref.growing.edited.view import View
from upe_ref.growing.editors import open_canvas
from upe_ref.growing.task import Task
from upe_ref.layout.problem import LayoutProblem, Placement
from upe_ref.model.numbers import MAX_DIGITS
from upe_ref.render.box_svg import board_svg
from upe_ref.render.boxes import Board


def picture(task: Task, site: LayoutProblem, placement: Placement, colour: bool) -> str:
    canvas = open_canvas(task)
    if canvas is None:
        return board_svg(board_of(task, site, placement))
    return board_svg(_marked(task, canvas, read_back(canvas.write(placement, colour), task)))


def read_back(text: str, task: Task) -> View:
    """A text in the format of the task's drawing."""
    diagram = (read_gml if task.diagram.format is Format.GML else read_graphml)(text, MAX_DIGITS)
    editor = open_editor(diagram)
    assert editor is not None
    return View(Task(diagram, task.direction), editor)


def _marked(task: Task, canvas: EditorCanvas, view: View) -> Board:
    """Of parallel edges, the last are taken for the new ones."""
    ids, vertices = canvas.written, view.task.diagram.vertices
    fresh = {ids[name] for name in task.new_vertices}
    zoom = 1 if view.sized and view.editor.shows_labels else zoom_for(view.task)
    blocks = []
    for name, block in view.blocks.items():
        if not (view.sized and view.editor.shows_labels):
            block = named(block, view.task.text(name), zoom)
        if vertices[name].id not in view.frames:
            blocks.append(replace(block, new=vertices[name].id in fresh))
    waiting = Counter(frozenset((ids[link.tail], ids[link.head])) for link in task.new_links)
    connectors = []
    for link, drawn in zip(view.task.old_links[::-1], view.connectors[::-1], strict=True):
        ends = frozenset((vertices[link.tail].id, vertices[link.head].id))
        connectors.append(replace(drawn, new=waiting[ends] > 0))
        waiting[ends] -= 1
    return Board(blocks, connectors[::-1], list(view.frames.values()), zoom)
