"""A drawing of any format as boxes on a screen, from its finished site."""

from dataclasses import replace

from upe_ref.formats.editing.appearance import along, label_size
from upe_ref.geometry.shapes import Box
from upe_ref.growing.dots import typical_length
from upe_ref.growing.edited.screen import as_block, on_screen
from upe_ref.growing.task import Task
from upe_ref.layout.measures import apply_spread
from upe_ref.layout.problem import LayoutProblem, Placement
from upe_ref.render.boxes import Block, Board, Caption, Connector

_USUAL_LENGTH, _LEAST_BOX = 100, 16


def board_of(task: Task, site: LayoutProblem, placement: Placement) -> Board:
    """Its frames are the site's clusters, and its connectors the old edges and then the new."""
    done, zoom = apply_spread(site, placement), 1 if task.diagram.to_scale else zoom_for(task)
    boxes = dict(done.boxes)
    for name, new in site.new_vertices.items():
        boxes[name] = Box(*placement.centres[name], new.width, new.height, new.shape)
    blocks = {
        name: replace(named(as_block(task, name, box), task.text(name), zoom), new=name not in done.boxes)
        for name, box in boxes.items()
    }
    connectors = []
    lines = [(route.points, None) for route in done.routes]
    routes = [*lines, *((route.points, route.label) for route in placement.routes)]
    for number, (link, (points, at)) in enumerate(
        zip((*task.old_links, *task.new_links), routes, strict=True)
    ):
        line = [on_screen(task, point) for point in points]
        line = blocks[link.head].leaving(blocks[link.tail].leaving(line)[::-1])[::-1]
        centre = on_screen(task, at) if at else along(line, 0.5)
        captions = [Caption(link.label, centre, label_size(link.label, 12) / zoom)] if link.label else []
        name, arrows = f"{link.tail} -> {link.head}", (False, link.directed)
        connectors.append(Connector(name, line, arrows, captions=captions, new=number >= len(lines)))
    frames = [replace(as_block(task, "", cluster.box), fill="none") for cluster in done.clusters]
    return Board(list(blocks.values()), connectors, frames, zoom)


def zoom_for(task: Task) -> float:
    """For a drawing whose units are not those of a screen."""
    return _USUAL_LENGTH / typical_length(task)


def named(block: Block, text: str, zoom: float) -> Block:
    """With the text in it or, if it is a mere dot, beside it."""
    size = label_size(text, 12) / zoom
    away = (block.size + size).real / 2 if block.size.imag * zoom < _LEAST_BOX else 0
    return replace(block, captions=[Caption(text, block.centre + away, size)] if text else [])
