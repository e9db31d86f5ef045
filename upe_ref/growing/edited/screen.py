"""Between our frame and an editor's screen, where y grows downward."""

from upe_ref.geometry.shapes import XY, Box, Outline
from upe_ref.growing.task import Task
from upe_ref.render.boxes import Block, Caption

_SHAPES = {Outline.ELLIPSE: Outline.ELLIPSE, Outline.DIAMOND: Outline.DIAMOND}


def on_screen(task: Task, point: XY) -> complex:
    return task.page(point).conjugate()


def off_screen(task: Task, place: complex) -> XY:
    return task.ours(place.conjugate())


def as_box(task: Task, what: Block | Caption) -> Box:
    shape = _SHAPES.get(what.outline, Outline.RECTANGLE) if isinstance(what, Block) else Outline.RECTANGLE
    box = task.box(what.centre.conjugate(), what.size.real, what.size.imag, shape)
    if isinstance(what, Block) and what.outline not in (*_SHAPES, Outline.RECTANGLE, Outline.ROUNDED):
        return box._replace(corners=[off_screen(task, corner) for corner in what.at(0).corners()])
    return box


def as_block(task: Task, name: str, box: Box) -> Block:
    size = complex(*task.turned(box.width, box.height))
    return Block(name, on_screen(task, (box.x, box.y)), size, Outline[box.shape.name], "#ffffff")
