"""The one way out: from a diagram to the text of a file.

``write`` serves every command. It takes a diagram that was finished exactly, by ``solve``, or with looks, by
``grow``. An exact diagram may also have parts that are still missing, which is how ``convert`` writes an
instance. A writer is imported only when it is needed.
"""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from upe_ref.formats.files import FilePath, suffix_of, write_text
from upe_ref.instance import FORMAT, Instance
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.errors import InputError, shown
from upe_ref.model.notes import Note, Notes, warning
from upe_ref.solver import Result

if TYPE_CHECKING:
    from upe_ref.diagram.looks import Highlight
    from upe_ref.diagram.model import Diagram

SUFFIXES = {
    **{".json": "json", ".gv": "dot", ".dot": "dot", ".graphml": "graphml", ".gml": "gml"},
    **{".tex": "tikz", ".tikz": "tikz", ".ipe": "ipe", ".svg": "svg"},
}
"""The ending of a file's name asks for one of these kinds of output."""


class Written(NamedTuple):
    """The text of a file, and notes on what was rounded or left out of it."""

    text: str
    notes: list[Note]


def save(what: Instance | Result, path: FilePath, *, format: str | None = None) -> list[str]:
    """Write a finished drawing, or an instance, and return notes on what was rounded or left out.

    The format is json, dot, graphml, gml, tikz, ipe or svg, and by default follows from the file's name.

    >>> import pathlib, tempfile, networkx, upe_ref
    >>> result = upe_ref.solve(Instance.from_networkx(networkx.DiGraph(["ab"])))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     notes = save(result, path := pathlib.Path(folder, "done.graphml"))
    ...     list(networkx.read_graphml(path).edges)
    [('a', 'b')]
    """
    instance, drawing = (what.instance, _finished(what)) if isinstance(what, Result) else (what, None)
    if not isinstance(instance, Instance):
        raise InputError(f"save takes an Instance or a Result, not {shown(what)}")
    text, notes = export(instance, drawing, output_format(path, format))
    write_text(path, text)
    return list(notes)


def to_networkx(result: Result) -> Any:
    """Return the finished drawing as a networkx graph in the user's frame, with floats as coordinates.

    Nodes have ``pos``, edges have ``bends``, and both have ``new``. Nodes that came from networkx are the
    same objects and keep their attributes. The graph is a DiGraph, or a MultiDiGraph if there are parallel
    edges.

    >>> import networkx, upe_ref
    >>> result = upe_ref.solve(Instance.from_networkx(networkx.DiGraph([(1, 2)]), {1: (0, 0)}))
    >>> dict(to_networkx(result).nodes(data="new"))
    {1: False, 2: True}
    """
    from upe_ref.diagram.networkx_graphs import networkx_graph

    return networkx_graph(result.instance.diagram(_finished(result)))


def _finished(result: Result) -> Drawing:
    if result.drawing is None:
        why = "it was solved with decide_only" if result.extendable else "the answer is no"
        raise InputError(f"there is no finished drawing, as {why}")
    return result.drawing


def output_format(path: FilePath, named: str | None = None) -> str:
    """Return the kind of output that the user has named, or else the one that the file's name asks for."""
    if named is not None and named not in SUFFIXES.values():
        kinds = ", ".join(dict.fromkeys(SUFFIXES.values()))
        raise InputError(f"the format is one of {kinds}, not {shown(named)}")
    if named is None and suffix_of(path) not in SUFFIXES:
        raise InputError(f"cannot tell which format {path} is to have; end its name in {', '.join(SUFFIXES)}")
    return named or SUFFIXES[suffix_of(path)]


def grown_format(path: FilePath) -> str:
    """Do as ``output_format`` does for a grown drawing, which can also be written as GEG."""
    return "geg" if suffix_of(path) == ".geg" else output_format(path)


def export(instance: Instance, drawing: Drawing | None, kind: str) -> Written:
    """Write an extension or, given None, the instance itself.

    The edges of the extension must be in the order of the instance's.
    """
    from upe_ref.diagram.looks import Highlight

    if kind == "svg":
        from upe_ref.render.picture import Picture

        return Written(Picture(drawing or instance.drawn, instance, direction=instance.direction).svg(), [])
    # New parts are not highlighted if there are no others.
    return write(
        instance.diagram(drawing), kind, Highlight.UNSTYLED if instance.drawn.vertices else Highlight.NONE
    )


def write(diagram: Diagram, kind: str, highlight: Highlight) -> Written:
    """Write a diagram. If it was read from the same kind of file, the writer adds to that file."""
    from upe_ref.formats.scaling import fitted_to

    if kind == "gml" and diagram.document.kind != kind:
        raise InputError("only a drawing from GML can be written as GML; write .graphml")
    diagram = replace(diagram, notes=Notes())
    try:
        diagram = fitted_to(kind, diagram)
        text = _writer(kind, diagram)(diagram, highlight)
    except OverflowError:
        raise InputError("the coordinates are too far apart in size for this format; write JSON") from None
    if kind not in (diagram.document.kind, "svg") and (diagram.conventions or kind != "json"):
        diagram.notes.add_about("the titles of the drawing and its groups were left out", diagram.titles)
    diagram.notes.flush()
    return Written(text, diagram.notes)


def _writer(kind: str, diagram: Diagram) -> Callable[[Diagram, Highlight], str]:
    from upe_ref.diagram.model import Format

    if kind == "dot" or (kind, diagram.document.kind) == ("svg", "dot"):
        from upe_ref.formats.dot.writing import draw_dot, write_dot

        return write_dot if kind == "dot" else draw_dot
    if kind in ("graphml", "gml"):
        from upe_ref.formats.yed.writing import write_gml, write_graphml

        return write_gml if kind == "gml" else write_graphml
    if kind in ("tikz", "ipe"):
        from upe_ref.formats.figures import write_ipe, write_tikz

        return write_tikz if kind == "tikz" else write_ipe
    if kind == "svg":
        from upe_ref.render.boxes import diagram_svg

        return diagram_svg
    if kind == "geg":
        from upe_ref.formats.node_link import write_geg

        return write_geg
    if diagram.conventions and diagram.format in (Format.NODE_LINK, Format.GEG, Format.NETWORKX):
        from upe_ref.formats.node_link import write_node_link

        return write_node_link
    return _write_instance


def _write_instance(diagram: Diagram, highlight: Highlight) -> str:
    """Write our own JSON. A grown drawing may have crossings, and is then no valid instance."""
    drawing = diagram.drawing()
    vertices = [name for name, vertex in diagram.vertices.items() if not vertex.drawn]
    edges = [Edge(e.tail, e.head).to_json() for e in diagram.new_edges() if not diagram.is_drawn(e)]
    if diagram.conventions:
        try:
            Instance(drawing)
        except InputError as error:
            diagram.notes.add(warning(f"grow can read this JSON again, but solve cannot: {error}"))
    data = {"format": FORMAT, "drawn": drawing.to_json(), "missing": {"vertices": vertices, "edges": edges}}
    return json.dumps(data, separators=(",", ":")) + "\n"
