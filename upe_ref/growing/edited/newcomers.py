"""The size, look and groups of each new vertex in an editor's file."""

from dataclasses import replace
from functools import cached_property

from upe_ref.formats.diagram.parts import Link, Vertex
from upe_ref.formats.editing.appearance import label_size
from upe_ref.formats.editing.editor import Editor, Item
from upe_ref.formats.editing.opening import open_editor
from upe_ref.geometry.shapes import Box, Outline
from upe_ref.growing.edited.fitting import fitted
from upe_ref.growing.edited.likeness import Likeness
from upe_ref.growing.edited.screen import as_block, as_box
from upe_ref.growing.edited.view import View
from upe_ref.layout.problem import NewVertex
from upe_ref.model.errors import shown
from upe_ref.render.boxes import Block, Caption

_PADDING = 4


class Newcomers:
    def __init__(self, view: View) -> None:
        self._view, task = view, view.task
        self.likeness = Likeness(view)
        self._font = next((c for drawn in view.connectors for c in drawn.captions), Caption("", 0, 0))
        bigger = open_editor(task.bigger) if task.bigger else None
        self.bigger: Editor | None = bigger if type(bigger) is type(view.editor) else None
        """The bigger graph, if it is in the same dialect."""
        vertices, links = (task.bigger.vertices.values(), task.bigger.links) if task.bigger else ((), [])
        self._twins: dict[int, Item | None] = {id(vertex.style): vertex.id for vertex in vertices}
        self._twins |= {id(link.style): link.index for link in links}
        models = {name: self.likeness.vertex(name) for name in task.new_vertices}
        self.models = {name: None if m is None else task.old_vertices[m].id for name, m in models.items()}
        self.blocks = {name: replace(self._block(name, model), name=name) for name, model in models.items()}
        """At the origin."""
        self.groups = {name: self.likeness.groups(name) for name in models}
        titles = {group.label for group in view.groups.values()}
        for name in (name for name in models if name in titles):
            note = f"warning: {shown(name)} is taken as a new vertex, though a group has that name"
            task.diagram.notes += [note] * (note not in task.diagram.notes)

    def twin(self, what: Vertex | Link) -> Item | None:
        """The item of the bigger graph that this one was made from, and shares its style with."""
        return self._twins.get(id(what.style)) if self.bigger else None

    def footprint(self, name: str) -> NewVertex:
        """It takes in a label that sticks out, and as much on the other side."""
        block = self.blocks[name]
        if out := [c for c in block.captions if not block.covers(c.centre, c.size, _PADDING)]:
            width = max(block.size.real, *(2 * abs(c.centre.real) + c.size.real for c in out))
            height = max(block.size.imag, *(2 * abs(c.centre.imag) + c.size.imag for c in out))
            block = replace(block, size=complex(width, height), outline=Outline.RECTANGLE)
        box = as_box(self._view.task, block)
        return NewVertex(box.width, box.height, box.shape, box.corners)

    def caption(self, link: Link, centre: complex) -> list[Caption]:
        """The label of a new edge, if it has one and the file shows such."""
        if not (link.label and self._view.editor.shows_labels and self._view.sized):
            return []
        size = label_size(link.label, self._font.font_size, self._font.bold)
        return [replace(self._font, text=link.label, centre=centre, size=size)]

    def _block(self, name: str, model: str | None) -> Block:
        view, task = self._view, self._view.task
        vertex, editor = task.new_vertices[name], view.editor
        own = None if vertex.added else editor.block(vertex.id)
        if self.bigger and (twin := self.twin(vertex)) is not None:
            own = self.bigger.block(str(twin))
        if own and (view.sized or editor.graphical):
            return own.at(0)
        if not view.sized:
            dot = view.dots.new_vertices[name]
            return as_block(task, name, Box(0, 0, dot.width, dot.height, dot.shape))
        like = self._middling if model is None else view.blocks[model]
        if not editor.shows_labels:
            return like.at(0)
        return fitted(
            like, task.text(name), like.size.real if model is None else self.likeness.usual_width(model)
        )

    @cached_property
    def _middling(self) -> Block:
        """For a drawing in which no vertex can be a model, as one of images."""
        blocks = sorted(self._view.blocks.values(), key=lambda block: abs(block.size))
        return Block("", 0, blocks[(len(blocks) - 1) // 2].size)
