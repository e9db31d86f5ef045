"""A grown drawing, and the files that it can be written as."""

import os
from collections.abc import Sequence

from upe_ref.formats.cgraph import rendered
from upe_ref.formats.diagram.parts import Format
from upe_ref.formats.files import FilePath, write_text
from upe_ref.formats.saving import output_format
from upe_ref.growing import polylines, report
from upe_ref.growing.canvas import Canvas
from upe_ref.growing.dot_export import as_dot
from upe_ref.growing.findings import Finding
from upe_ref.growing.node_link import as_node_link
from upe_ref.growing.task import Task
from upe_ref.layout.measures import Measures
from upe_ref.layout.problem import Placement
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError


class Grown:
    """What ``grow`` made. ``crossings``, ``overlaps``, ``save``, ``svg`` and ``to_json`` are public.

    ``str`` gives the report in words.
    """

    def __init__(
        self,
        task: Task,
        canvas: Canvas,
        placement: Placement,
        measures: Measures,
        findings: Sequence[Finding],
    ) -> None:
        self.task, self.canvas, self.placement = task, canvas, placement
        self.measures, self.findings = measures, findings
        self.crossings, self.overlaps = len(measures.crossings), len(measures.overlaps)

    def save(self, path: FilePath, *, colour: bool = False) -> None:
        """Write the drawing in the format that the name asks for. ``colour`` makes the new parts blue."""
        write_text(path, self.text(kind_of(path), colour))

    def svg(self, *, colour: bool = False) -> str:
        return self.text("svg", colour)

    _repr_svg_ = svg

    def to_json(self) -> Json:
        return report.report(self.task, self.canvas.site, self.placement, self.measures, self.findings)

    def __str__(self) -> str:
        return report.in_words(self.to_json())

    def __repr__(self) -> str:
        return f"Grown(crossings={self.crossings}, overlaps={self.overlaps})"

    def text(self, kind: str, colour: bool) -> str:
        task, site, placement = self.task, self.canvas.site, self.placement
        if kind == self.canvas.kind:
            return self.canvas.write(placement, colour)
        if kind == "gml":
            raise InputError("only a drawing from GML can be written as GML; write .graphml")
        if kind == "svg" and self.canvas.kind == "dot":
            return rendered(self.canvas.write(placement, colour), "nop2", "svg")
        if kind == "svg":
            from upe_ref.growing.picture import picture

            return picture(task, site, placement, colour)
        if kind == "graphml":
            from upe_ref.growing.editors import as_graphml

            return as_graphml(task, site, placement, colour)
        if kind == "dot":
            return as_dot(task, site, placement, colour)
        drawing = polylines.drawing_of(task, placement)
        if kind != "json":
            return polylines.as_figure(task, drawing, kind, colour)
        nodes = task.diagram.format in (Format.NODE_LINK, Format.GEG, Format.NETWORKX)
        return as_node_link(task, placement, drawing) if nodes else polylines.as_instance(task, drawing)


def kind_of(path: FilePath) -> str:
    suffix = os.path.splitext(os.fspath(path).lower().removesuffix(".gz"))[1]
    return {".gml": "gml", ".geg": "json"}.get(suffix) or output_format(path)
