"""The site of a drawing in an editor."""

from dataclasses import replace
from statistics import median

from upe_ref.growing.edited.newcomers import Newcomers
from upe_ref.growing.edited.screen import as_box, off_screen
from upe_ref.growing.edited.view import View
from upe_ref.layout.boxes.spacing import Spacing
from upe_ref.layout.problem import Cluster, LayoutProblem, NewEdge, OldEdge

_STICKING_OUT = 4
"""A label that reaches no further than this beyond its box does so with its padding alone."""
_WIDEST_GAP = 1.0
"""In shorter sides of a box. Where boxes were strewn by hand, their distance is no spacing to be kept."""


def site_of(view: View, new: Newcomers) -> LayoutProblem:
    """A group that is a vertex is a solid box only if a new edge ends at it."""
    task = view.task
    ends = {end for link in task.new_links for end in (link.tail, link.head)}
    solid = {n: b for n, b in view.blocks.items() if task.old_vertices[n].id not in view.frames or n in ends}
    labels = [c for b in solid.values() for c in b.captions if not b.covers(c.centre, c.size, _STICKING_OUT)]
    labels += [c for holder in view.connectors for c in holder.captions]
    labels += [c for holder in view.frames.values() for c in holder.captions]
    members: dict[str, list[str]] = {group: [] for group in view.groups}
    for name, groups in ({name: view.groups_round(name) for name in solid} | new.groups).items():
        for group in groups:
            members[group].append(name)
    routes = [
        OldEdge(
            link.tail,
            link.head,
            [off_screen(task, p) for p in drawn.line][:: -1 if view.is_turned(link) else 1],
        )
        for link, drawn in zip(task.old_links, view.connectors, strict=True)
    ]
    sizes = (new.caption(link, 0) for link in task.new_links)
    sides = [min(block.size.real, block.size.imag) for block in solid.values()]
    site = LayoutProblem(
        {name: as_box(task, block) for name, block in solid.items()},
        routes,
        {name: new.footprint(name) for name in task.new_vertices},
        [
            NewEdge(link.tail, link.head, task.turned(size[0].size.real, size[0].size.imag) if size else None)
            for link, size in zip(task.new_links, sizes, strict=True)
        ],
        [as_box(task, label) for label in labels],
        [Cluster(as_box(task, frame), frozenset(members[group])) for group, frame in view.frames.items()],
        view.style(),
        arrow=min(10, median(sides) / 2) if view.sized and sides else view.dots.arrow,
    )
    if not (view.sized and view.editor.shows_labels):
        return site if view.sized else replace(site, node_gap=view.dots.node_gap)
    return replace(site, node_gap=min(Spacing.of(site).node_gap, _WIDEST_GAP * median(sides or [site.arrow])))
