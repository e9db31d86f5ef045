"""The old boxes, frames, bends and labels of an editor's file follow a placement that moves or grows them."""

from dataclasses import replace

from upe_ref.formats.diagram.parts import Link
from upe_ref.formats.editing.appearance import extent
from upe_ref.growing.edited.courses import course
from upe_ref.growing.edited.screen import as_block, off_screen, on_screen
from upe_ref.growing.edited.view import View
from upe_ref.layout.problem import LayoutProblem, Placement, Spread

_STILL = 1e-9


class Following:
    def __init__(self, view: View, done: LayoutProblem, placement: Placement) -> None:
        """The view has the old drawing as it is, and ``done`` as it is to be."""
        self._view, self._editor, self._task = view, view.editor, view.task
        self._done, self._reshaped, self._spread = done, placement.old_routes, placement.spread or Spread()
        groups, vertices = list(view.frames), view.task.old_vertices
        self._regrown = [groups[number] for number in placement.frames]
        boxes = (cluster.box for cluster in done.clusters)
        self.frames = {
            group: as_block(view.task, group, box) for group, box in zip(groups, boxes, strict=True)
        }
        self.blocks = {
            name: self.frames.get(vertices[name].id) or block.at(self._moved(block.centre))
            for name, block in view.blocks.items()
        }

    def move_nodes(self) -> None:
        """What a closed folder hides moves with it as a whole."""
        editor, task = self._editor, self._task
        centres = {node.id: extent(node.box)[0] for node in editor.nodes.values() if node.box}
        vertices = task.diagram.vertices.items()
        centres |= {vertex.id: task.centre(name).conjugate() for name, vertex in vertices if vertex.drawn}
        for node, centre in centres.items():
            shown = centres.get(editor.visible[node].id, centre)
            step = self._moved(shown) - shown
            if abs(step) > _STILL and node not in self.frames:
                editor.place(node, centre + step)
            if abs(step) > _STILL and editor.nodes[node].group:
                editor.shift_folded(node, step)
        for group in self._regrown:
            editor.place(group, self.frames[group].centre, self.frames[group].size)

    def move_edges(self) -> None:
        editor, task = self._editor, self._task
        for number, link in enumerate(task.old_links):
            self._move_edge(number, link)
        shown = {link.index for link in (*task.old_links, *task.new_links)}
        for index, wire in enumerate(editor.wires):
            tail, head = editor.visible[str(wire.source)], editor.visible[str(wire.target)]
            if index not in shown and tail is head and tail.box:
                centre = extent(tail.box)[0]
                editor.move_bends(index, (self._moved(centre) - centre).__add__)
            elif index not in shown:
                editor.move_bends(index, self._moved)

    def _move_edge(self, number: int, link: Link) -> None:
        """A port is given from its node's centre, so one on a frame that has grown is set anew."""
        view, editor, index = self._view, self._editor, link.index or 0
        way, old = -1 if view.is_turned(link) else 1, view.connectors[number]
        line = [on_screen(self._task, point) for point in self._done.routes[number].points][::way]
        step, (tail, head) = line[0] - old.line[0], (link.tail, link.head)[::way]
        regrown = [self._task.old_vertices[end].id in self._regrown for end in (tail, head)]
        if number in self._reshaped and editor.is_curved(index):
            editor.move_bends(index, self._moved)
        elif number in self._reshaped or any(regrown) or (editor.plain and abs(step) > _STILL):
            was = view.lines[number][::way]
            ports = was[0] - view.blocks[tail].centre, was[-1] - view.blocks[head].centre
            captions = [replace(caption, centre=self._moved(caption.centre)) for caption in old.captions]
            planned = course(line, (self.blocks[tail], self.blocks[head]), ports, captions)
            first, last = (
                port if found is None and anew else found
                for port, found, anew in zip(ports, planned.ports, regrown, strict=True)
            )
            editor.route(index, planned._replace(ports=(first, last)))
        else:
            editor.move_bends(index, step.__add__)

    def _moved(self, place: complex) -> complex:
        return on_screen(self._task, self._spread(off_screen(self._task, place)))
