"""The old drawing as its editor shows it."""

from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from statistics import median

from upe_ref.formats.diagram.parts import Link
from upe_ref.formats.editing.editor import Editor
from upe_ref.growing.dots import dots_site
from upe_ref.growing.edited.screen import as_block, on_screen
from upe_ref.growing.task import Task
from upe_ref.layout.problem import EdgeStyle, LayoutProblem
from upe_ref.render.boxes import Block, Connector

_SQUARE = 0.02
"""The slope up to which a piece counts as parallel to an axis."""


class View:
    def __init__(self, task: Task, editor: Editor) -> None:
        self.task, self.editor = task, editor
        groups = (n for n in editor.nodes.values() if n.group and not n.closed and editor.visible[n.id] is n)
        self.groups = {group.id: group for group in groups}
        """The open ones."""
        shown = ((name, editor.block(name)) for name, group in self.groups.items() if group.box)
        self.frames = {name: block for name, block in shown if block}
        own = {name: editor.block(vertex.id) for name, vertex in task.old_vertices.items()}
        self.sized = self._are_sizes([block for block in own.values() if block])
        self.blocks = {name: self._block(name, block) for name, block in own.items()}
        """By the vertex's name. A group that is a vertex is here as well as among the frames."""
        self.lines = [self._line(link) for link in task.old_links]
        """From the tail's port to the head's."""
        self.connectors = list(map(self._connector, task.old_links, self.lines))
        """From source to target, as the file has them."""

    @cached_property
    def dots(self) -> LayoutProblem:
        return dots_site(self.task)

    def is_turned(self, link: Link) -> bool:
        """Whether the file has the edge from its head to its tail."""
        source = None if link.index is None else self.editor.wires[link.index].source
        return (
            source is not None and self.editor.visible[source].id != self.task.diagram.vertices[link.tail].id
        )

    def groups_round(self, name: str) -> list[str]:
        """The open groups that a vertex is in, from the inside. Lying within a frame counts as well."""
        vertex, found = self.task.diagram.vertices[name], []
        parent = None if vertex.added else self.editor.nodes[vertex.id].parent
        while parent is not None and parent in self.groups:
            found.append(parent)
            parent = self.groups[parent].parent
        block = self.blocks.get(name)
        frames = (frame for frame in self.frames.values() if frame.name not in (*found, vertex.id))
        if over := [frame.name for frame in frames if block and frame.covers(block.centre, block.size)]:
            return sorted([*found, *over], key=lambda g: abs(self.frames[g].size) if g in self.frames else 0)
        return found

    def style(self) -> EdgeStyle:
        """Edges that are all upright, as in a chain, do not make a drawing orthogonal."""
        curved = sum(self.editor.is_curved(link.index or 0) for link in self.task.old_links)
        if 2 * curved > len(self.lines) and self.editor.graphical:
            return EdgeStyle.SMOOTH
        axes = [{_axis(b - a) for a, b in pairwise(c.line) if a != b} for c in self.connectors]
        square = [found for found in axes if "slanted" not in found]
        both = len(set().union(*square)) == 2
        return EdgeStyle.ORTHOGONAL if both and 3 * len(square) > 2 * len(axes) else EdgeStyle.POLYLINE

    def _are_sizes(self, blocks: list[Block]) -> bool:
        """A generic ``size`` may be any quantity. It counts only if it could be in the units of positions."""
        task = self.task
        if self.editor.graphical or not blocks:
            return bool(blocks)
        lengths = [abs(task.centre(link.tail) - task.centre(link.head)) for link in task.old_links]
        sides = [max(block.size.real, block.size.imag) for block in blocks]
        return bool(lengths) and median(lengths) / 50 < median(sides) and max(sides) < 2 * median(lengths)

    def _block(self, name: str, own: Block | None) -> Block:
        block = own if own and self.sized else as_block(self.task, name, self.dots.boxes[name])
        return replace(block.at(self.task.centre(name).conjugate()), name=name)

    def _line(self, link: Link) -> list[complex]:
        line = [on_screen(self.task, point) for point in self.task.points(link)]
        return line if len(line) > 1 else line * 2

    def _connector(self, link: Link, line: list[complex]) -> Connector:
        line = self.blocks[link.head].leaving(self.blocks[link.tail].leaving(line)[::-1])
        line = line if len(line) > 1 else line * 2
        drawn = self.editor.connector(link.index or 0, line if self.is_turned(link) else line[::-1])
        return replace(drawn, name=f"{link.tail} -> {link.head}")


def _axis(step: complex) -> str:
    across, down = abs(step.real), abs(step.imag)
    return "upright" if across <= _SQUARE * down else "level" if down <= _SQUARE * across else "slanted"
