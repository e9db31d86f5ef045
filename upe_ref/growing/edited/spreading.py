"""Making room in an editor's file: the old boxes, frames, bends and labels follow the placement."""

from dataclasses import replace

from upe_ref.formats.editing.appearance import extent
from upe_ref.growing.edited.courses import course
from upe_ref.growing.edited.screen import off_screen, on_screen
from upe_ref.growing.edited.view import View
from upe_ref.layout.site import Placement, Site, Spread
from upe_ref.render.boxes import Block

_STILL = 1e-9


class Spreading:
    def __init__(self, view: View, spread: Spread) -> None:
        self._view, self._editor, self._task, self._spread = view, view.editor, view.task, spread

    def moved(self, place: complex) -> complex:
        return on_screen(self._task, self._spread(off_screen(self._task, place)))

    def move_nodes(self, frames: dict[str, Block]) -> None:
        """What a closed folder hides moves with it as a whole. ``frames`` are placed by the caller."""
        editor, task = self._editor, self._task
        centres = {node.id: extent(node.box)[0] for node in editor.nodes.values() if node.box}
        vertices = task.diagram.vertices.items()
        centres |= {vertex.id: task.centre(name).conjugate() for name, vertex in vertices if vertex.drawn}
        for node, centre in centres.items():
            shown = centres.get(editor.visible[node].id, centre)
            step = self.moved(shown) - shown
            if abs(step) > _STILL and node not in frames:
                editor.place(node, centre + step)
            if abs(step) > _STILL and editor.nodes[node].group:
                editor.shift_folded(node, step)

    def move_edges(self, done: Site, placement: Placement, blocks: dict[str, Block]) -> None:
        view, editor, task = self._view, self._editor, self._task
        for number, link in enumerate(task.old_links):
            index, way = link.index or 0, -1 if view.is_turned(link) else 1
            old, line = (
                view.connectors[number],
                [on_screen(task, p) for p in done.routes[number].points][::way],
            )
            step, names = line[0] - old.line[0], (link.tail, link.head)[::way]
            if number in placement.old_routes and editor.is_curved(index):
                editor.move_bends(index, self.moved)
            elif number in placement.old_routes or (editor.plain and abs(step) > _STILL):
                was = view.lines[number][::way]
                ports = was[0] - view.blocks[names[0]].centre, was[-1] - view.blocks[names[1]].centre
                captions = [replace(caption, centre=self.moved(caption.centre)) for caption in old.captions]
                editor.route(index, course(line, (blocks[names[0]], blocks[names[1]]), ports, captions))
            else:
                editor.move_bends(index, step.__add__)
        shown = {link.index for link in (*task.old_links, *task.new_links)}
        for index, wire in enumerate(editor.wires):
            tail, head = editor.visible[str(wire.source)], editor.visible[str(wire.target)]
            if index not in shown and tail is head and tail.box:
                centre = extent(tail.box)[0]
                editor.move_bends(index, (self.moved(centre) - centre).__add__)
            elif index not in shown:
                editor.move_bends(index, self.moved)
