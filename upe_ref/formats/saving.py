"""``save``: write an instance or its finished drawing in the format that the file's name asks for."""

import json
import os
from collections.abc import Callable
from typing import Any, NamedTuple

from upe_ref.formats.files import FilePath, write_text
from upe_ref.model.drawing import Drawing
from upe_ref.model.errors import InputError, shown
from upe_ref.model.instance import Instance
from upe_ref.solver import Result

SUFFIXES = {
    **{".json": "json", ".gv": "dot", ".dot": "dot", ".graphml": "graphml"},
    **{".tex": "tikz", ".tikz": "tikz", ".ipe": "ipe", ".svg": "svg"},
}

_SURE_PLACES = {"dot": 10, "graphml": 10, "tikz": 4, "ipe": 10}
"""About how many decimal places survive in the programs that read each format."""


class Written(NamedTuple):
    text: str
    notes: list[str]


def save(what: Instance | Result, path: FilePath, *, format: str | None = None) -> list[str]:
    """Write a finished drawing, or an instance, and return notes on what was rounded or left out.

    The format is json, dot, graphml, tikz, ipe or svg, and by default follows from the file's name.
    """
    instance, drawing = (what.instance, finished(what)) if isinstance(what, Result) else (what, None)
    if not isinstance(instance, Instance):
        raise InputError(f"save takes an Instance or a Result, not {shown(what)}")
    kind = output_format(path, format)
    text, notes = export(instance, fitted(instance, drawing) if drawing and kind == "dot" else drawing, kind)
    write_text(path, text)
    return notes


def to_networkx(result: Result) -> Any:
    """The finished drawing as a networkx graph in the user's frame, with coordinates as floats, for display.

    Nodes have ``pos`` and edges ``bends``, and both have ``new``. Nodes that came from networkx are the same
    objects and keep their attributes. It is a DiGraph, or a MultiDiGraph if there are parallel edges.
    """
    from upe_ref.formats.networkx_writer import networkx_graph

    return networkx_graph(result.instance, finished(result))


def finished(result: Result) -> Drawing:
    if result.drawing is None:
        why = "it was solved with decide_only" if result.extendable else "the answer is no"
        raise InputError(f"there is no finished drawing, as {why}")
    return result.drawing


def fitted(instance: Instance, drawing: Drawing) -> Drawing:
    """The extension or, if its boxes overlap as Graphviz draws them, one that has room for them."""
    from upe_ref.formats.dot_fitting import with_room_for_boxes

    return with_room_for_boxes(instance, drawing)


def output_format(path: FilePath, named: str | None = None) -> str:
    if named is not None and named not in SUFFIXES.values():
        raise InputError(
            f"the format is one of {', '.join(dict.fromkeys(SUFFIXES.values()))}, not {shown(named)}"
        )
    suffix = os.path.splitext(os.fspath(path).lower().removesuffix(".gz"))[1]
    if named is None and suffix not in SUFFIXES:
        raise InputError(f"cannot tell which format {path} is to have; end its name in {', '.join(SUFFIXES)}")
    return named or SUFFIXES[suffix]


def export(instance: Instance, drawing: Drawing | None, kind: str) -> Written:
    """An extension, whose edges are in the instance's order, or with None the instance itself."""
    if kind == "json":
        data = instance.to_json()
        if drawing:
            data |= {"drawn": drawing.to_json(), "missing": {"vertices": [], "edges": []}}
        return Written(json.dumps(data, separators=(",", ":")) + "\n", [])
    if kind == "svg":
        from upe_ref.render.picture import Picture

        return Written(Picture(drawing or instance.drawn, instance, direction=instance.direction).svg(), [])
    from upe_ref.formats.printout import FIGURES, lay_out

    if kind in FIGURES and drawing is None and (instance.missing_vertices or instance.missing_edges):
        raise InputError(
            "a figure needs a finished drawing, but part of this one is missing; "
            "use upe solve --drawing, or give a certificate with --certificate"
        )
    printout = lay_out(instance, drawing or instance.drawn, kind)
    try:
        text = _writer(kind)(printout)
    except OverflowError:
        raise InputError("the coordinates are too far apart in size for this format; write JSON") from None
    if printout.decimals > _SURE_PLACES[kind]:
        printout.notes.append(
            "warning: the file is exact, but programs that read it keep fewer places than it needs"
        )
    return Written(text, printout.notes)


def _writer(kind: str) -> Callable[[Any], str]:
    from upe_ref.formats.dot_writer import write_dot
    from upe_ref.formats.figures import write_ipe, write_tikz
    from upe_ref.formats.graphml_writer import write_graphml

    return {"dot": write_dot, "graphml": write_graphml, "tikz": write_tikz, "ipe": write_ipe}[kind]
