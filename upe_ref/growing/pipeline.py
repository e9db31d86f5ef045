"""``grow``: read a drawing, ask what can be added without crossings, place it, measure it and explain it."""

import os
from collections.abc import Iterable, Sequence
from typing import Any

from upe_ref.diagram.flow import along_flow, visible_flow
from upe_ref.diagram.frames import check_direction
from upe_ref.diagram.limits import MAX_BYTES, MAX_ITEMS, ReadLimits, programs_until
from upe_ref.diagram.looks import Highlight
from upe_ref.diagram.matching import lay_over
from upe_ref.diagram.model import Diagram
from upe_ref.formats.dot.layering import layered_placement
from upe_ref.formats.files import FilePath, write_text
from upe_ref.formats.reading import Sheet, read_additions, read_diagram, read_removals
from upe_ref.formats.writing import grown_format, write
from upe_ref.growing.findings import Finding, findings
from upe_ref.growing.report import in_words, report
from upe_ref.growing.survey import WORK, survey
from upe_ref.layout.boxes.placement import place
from upe_ref.layout.diagrams import finished, problem_of
from upe_ref.layout.measures import Measures, measure
from upe_ref.layout.problem import LayoutProblem, Placement
from upe_ref.model.budget import Deadline
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError
from upe_ref.model.notes import Topic, warning
from upe_ref.model.numbers import MAX_DIGITS

_SURVEY, _PLACING = 0.4, 0.7
"""Each of these stages may take this share of the time that is left when it starts."""
_WORK_FOR_LAYERS = WORK // 20
"""A layered layout does not start from the survey, which then serves only to explain its crossings."""
_MOST_UNREAD = 3
"""The report names at most so many pieces of geometry that were not understood."""


class Grown:
    """What ``grow`` made. ``crossings``, ``overlaps``, ``save``, ``svg`` and ``to_json`` are public.

    ``str`` gives the report in words.
    """

    def __init__(
        self,
        diagram: Diagram,
        problem: LayoutProblem,
        placement: Placement,
        measures: Measures,
        findings: Sequence[Finding],
        timeout: float | None = None,
    ) -> None:
        self.diagram, self._timeout = finished(diagram, placement), timeout
        self.problem, self.placement, self.measures, self.findings = problem, placement, measures, findings
        self.crossings, self.overlaps = len(measures.crossings), len(measures.overlaps)

    def save(self, path: FilePath, *, colour: bool = False) -> None:
        """Write the drawing in the format that the name asks for. ``colour`` makes the new parts blue."""
        write_text(path, self.text(grown_format(path), colour))

    def svg(self, *, colour: bool = False) -> str:
        """Return a picture of the drawing."""
        return self.text("svg", colour)

    _repr_svg_ = svg

    def text(self, kind: str, colour: bool) -> str:
        """Return the drawing in one kind of file. The writer's notes become part of the report."""
        with programs_until(Deadline.after(self._timeout)):
            text, notes = write(self.diagram, kind, Highlight.ALL if colour else Highlight.NONE)
        self.diagram.notes += notes
        return text

    def to_json(self) -> Json:
        """Return the report as JSON-ready data."""
        return report(self.diagram, self.problem, self.placement, self.measures, self.findings)

    def __str__(self) -> str:
        return in_words(self.to_json())

    def __repr__(self) -> str:
        return f"Grown(crossings={self.crossings}, overlaps={self.overlaps})"


def grow(
    old: Any,
    *,
    add: FilePath | Iterable[FilePath] = (),
    graph: Any = None,
    remove: FilePath | Iterable[FilePath] = (),
    make_room: bool = False,
    timeout: float | None = None,
    direction: str | None = None,
    format: str | None = None,
    graph_format: str | None = None,
    page: int | None = None,
    view: int | None = None,
    max_digits: int = MAX_DIGITS,
    max_bytes: int = MAX_BYTES,
    max_items: int = MAX_ITEMS,
) -> Grown:
    """Add to a drawing, in its style and with few crossings, whatever crossings and loops it has already.

    ``old`` and the bigger ``graph`` are files, instances or networkx graphs. ``add`` is text such as
    ``"a -> new"``, a file of new edges, or several of those. ``remove`` names old vertices and edges in the
    same ways, and they are taken out first. Old parts move only with ``make_room``. After
    ``timeout`` seconds the searches stop, and the best drawing so far is finished. LimitError is raised if
    Graphviz alone takes longer. The other arguments are
    those of ``load``.

    >>> import networkx
    >>> old = networkx.DiGraph(["ab"])
    >>> networkx.set_node_attributes(old, {"a": (0, 0), "b": (0, 100)}, "pos")
    >>> grow(old, add="a -> new -> b")
    Grown(crossings=0, overlaps=0)
    """
    deadline, limits = Deadline.after(timeout), ReadLimits(max_digits, max_bytes, max_items)
    first_stage = deadline.share(_SURVEY)

    def seconds(share: float) -> float | None:
        left = deadline.left()
        return None if left is None else share * max(left, 0)

    additions, removals = (
        [items] if isinstance(items, str | os.PathLike) else [*items] for items in (add, remove)
    )
    try:
        with programs_until(deadline):
            diagram = read_diagram(old, limits, format, direction, sheet := Sheet(page, view))
            sheet.check_use(diagram)
            bigger = None if graph is None else read_diagram(graph, limits, graph_format, direction)
            diagram = diagram.document.settled(diagram)
            if removals:
                # What is removed may be all that shows the flow.
                direction = direction or (visible_flow(diagram) if diagram.old_edges() else None)
                diagram = read_removals(diagram, removals, limits)
            diagram = with_additions(diagram, bigger, additions, direction, limits)
            problem = problem_of(diagram)
            placement = _layered(diagram, problem)
    except OverflowError:
        raise InputError("the coordinates are too large to grow this drawing; upe solve is exact") from None
    if not (problem.new_vertices or problem.new_edges or removals):
        diagram.notes.add(warning("nothing is new; name new edges with --add, or give --graph"))
    if placement:
        measures = measure(problem, placement)
        surveyed = survey(problem, _WORK_FOR_LAYERS if measures.crossings else 0, timeout=seconds(_SURVEY))
    else:
        surveyed = survey(problem, timeout=seconds(_SURVEY))
        start = surveyed.start()
        placement = place(problem, start, make_room=make_room, advise=True, timeout=seconds(_PLACING))
        measures = measure(problem, placement)
    found = findings(surveyed, placement, measures, diagram.flow, timeout=seconds(1))
    if first_stage.passed():
        diagram.notes.add(warning("time ran short, so a better drawing or a proof may have been missed"))
    return Grown(diagram, problem, placement, measures, found, timeout)


def _layered(diagram: Diagram, problem: LayoutProblem) -> Placement | None:
    """Have dot lay out a graph of which nothing has a place. Without Graphviz, that is left to the search."""
    if problem.boxes or problem.pins or problem.clusters or not problem.new_vertices:
        return None
    try:
        placement = layered_placement(diagram, problem)
    except InputError:
        diagram.notes.add("the file has no layout; with Graphviz installed, it would get a layered one")
        return None
    diagram.notes.add("the file has no layout, so dot laid it out")
    return placement


def with_additions(
    diagram: Diagram,
    bigger: Diagram | None,
    additions: Iterable[FilePath],
    direction: str | None,
    limits: ReadLimits,
) -> Diagram:
    """Return a settled diagram with all its new parts, its flow and its looks. Nothing old is repaired."""
    direction = check_direction(direction) if direction else None
    if bigger:
        # The bigger graph need not have the invisible edges.
        diagram.edges = [edge for edge in diagram.edges if not edge.hidden]
        try:
            lay_over(diagram, bigger)
        except InputError as error:
            raise InputError(f"{error}; --add takes the new edges alone") from None
    read_additions(diagram, additions, limits)
    diagram.drop_hidden_vertices(kept=diagram.places())
    diagram.flow = direction or visible_flow(diagram)
    diagram.edges = [
        edge if edge.directed else along_flow(diagram, edge, diagram.flow) for edge in diagram.edges
    ]
    diagram.notes.flush()
    diagram.notes[:] = [note for note in diagram.notes if note.topic is not Topic.EXACT_ONLY]
    diagram.notes += [warning(unread.message) for unread in diagram.unread[:_MOST_UNREAD]]
    diagram.add_looks()
    return diagram
