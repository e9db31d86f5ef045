"""The canvas of a GraphML or GML file: its site, and a placement written into its text."""

from math import floor, log10

from upe_ref.formats.diagram.parts import Diagram, Format, Link, Vertex
from upe_ref.formats.editing.appearance import along
from upe_ref.formats.editing.editor import Editor, Item
from upe_ref.formats.editing.opening import open_editor
from upe_ref.growing.edited.courses import course
from upe_ref.growing.edited.following import Following
from upe_ref.growing.edited.newcomers import Newcomers
from upe_ref.growing.edited.screen import on_screen
from upe_ref.growing.edited.siting import site_of
from upe_ref.growing.edited.view import View
from upe_ref.growing.task import Task
from upe_ref.layout.measures import apply_spread
from upe_ref.layout.problem import EdgePath, EdgeStyle, Placement
from upe_ref.render.boxes import Block


class EditorCanvas:
    def __init__(self, task: Task, editor: Editor) -> None:
        self.kind: str | None = "gml" if task.diagram.format is Format.GML else "graphml"
        self._task, self._view = task, View(task, editor)
        self._new = Newcomers(self._view)
        self.site = site_of(self._view, self._new)
        self.written: dict[str, str] = {}
        """The id of each vertex in the text that was written last."""

    def write(self, placement: Placement, colour: bool) -> str:
        task, done = self._task, apply_spread(self.site, placement)
        view = View(task, editor := _reopened(task.diagram))
        least = min((min(b.size.real, b.size.imag) for b in self._new.blocks.values()), default=done.arrow)
        editor.digits = max(3, 3 - floor(log10(least or 1)))
        self.written = {name: vertex.id for name, vertex in task.diagram.vertices.items() if not vertex.added}
        following = Following(view, done, placement)
        if placement.spread or placement.frames:
            following.move_nodes()
            following.move_edges()
        frames, blocks = following.frames, following.blocks
        for name, vertex in task.new_vertices.items():
            blocks[name] = self._new.blocks[name].at(on_screen(task, placement.centres[name]))
            self._write_vertex(editor, vertex, blocks[name], frames, colour)
        for link, route in zip(task.new_links, placement.routes, strict=True):
            self._write_edge(editor, link, route, blocks, colour)
        return editor.text()

    def _write_vertex(
        self, editor: Editor, vertex: Vertex, block: Block, frames: dict[str, Block], colour: bool
    ) -> None:
        """It goes into the innermost of its groups whose frame holds it."""
        name, new = block.name, self._new
        if vertex.added:
            holding = (
                g
                for g in new.groups[name]
                if g not in frames or frames[g].covers(block.centre, block.size, 1)
            )
            self.written[name] = editor.add_node(name, vertex.label, next(holding, None))
        node = self.written[name]
        self._dress(editor, node, vertex, new.models[name], block, colour)
        editor.place(node, block.centre, block.size)

    def _write_edge(
        self, editor: Editor, link: Link, route: EdgePath, blocks: dict[str, Block], colour: bool
    ) -> None:
        task, way = self._task, -1 if self._view.is_turned(link) else 1
        tail, head = (link.tail, link.head)[::way]
        edge = link.index
        if edge is None:
            edge = editor.add_edge(self.written[tail], self.written[head], link.label)
        self._dress(editor, edge, link, self._new.likeness.edge(link), None, colour)
        line, curve = (
            [on_screen(task, point) for point in points][::way] for points in (route.points, route.curve)
        )
        captions = self._new.caption(link, on_screen(task, route.label) if route.label else along(line, 0.5))
        smooth = curve if self.site.style is EdgeStyle.SMOOTH else ()
        planned = course(line, (blocks[tail], blocks[head]), captions=captions, curve=smooth)
        if link.index is not None:
            planned = planned._replace(ports=(planned.ports[0] or 0j, planned.ports[1] or 0j))
        editor.route(edge, planned)

    def _dress(
        self,
        editor: Editor,
        item: Item,
        what: Vertex | Link,
        model: Item | None,
        block: Block | None,
        colour: bool,
    ) -> None:
        """An item keeps the look that it has, in this file or in the bigger graph."""
        if item in editor.nodes or (isinstance(item, int) and item < len(editor.wires)):
            editor.unmark(item)
            if editor.graphical:
                editor.dress(item, model, block, colour)
            return
        twin = None if colour else self._new.twin(what)
        if not (twin is not None and self._new.bigger and editor.adopt(item, self._new.bigger, twin)):
            editor.dress(item, model, block, colour)
        editor.describe(item, what)


def _reopened(diagram: Diagram) -> Editor:
    """Writing changes an editor, so each writing has its own."""
    editor = open_editor(diagram)
    assert editor is not None
    return editor
