"""``load``: from a file, and perhaps a bigger graph, to an instance."""

import os
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from upe_ref.formats.diagram.sizes import MAX_ITEMS
from upe_ref.formats.files import MAX_BYTES, FilePath
from upe_ref.formats.reading import Foreign as Foreign
from upe_ref.formats.reading import blaming
from upe_ref.formats.reading import read_file as read_file
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import MAX_DIGITS

if TYPE_CHECKING:
    from upe_ref.formats.diagram.heights import Snap
    from upe_ref.formats.diagram.parts import Diagram


def load(
    path: FilePath,
    *,
    graph: Any = None,
    direction: str | None = None,
    snap: "Snap" = False,
    format: str | None = None,
    graph_format: str | None = None,
    max_digits: int = MAX_DIGITS,
    max_bytes: int = MAX_BYTES,
    max_items: int = MAX_ITEMS,
) -> Instance:
    """Read an instance from our JSON, DOT, GraphML, GML, GEG, node-link JSON, TGF or a list of edges.

    Missing are the vertices with no position, whatever is marked ``missing``, and whatever only the bigger
    ``graph`` has, which is a file or a networkx graph. ``direction`` is up, down, left or right, and is
    detected if not given. ``snap`` merges heights that differ by rounding, or by at most the given number.
    ``format`` and ``graph_format`` say what a file is, where its content does not: ``"edgelist"``,
    ``"adjlist"``, ``"multiline-adjlist"`` or ``"tgf"``.
    The instance's ``notes`` say what was assumed or approximated.
    """
    content = read_file(path, max_digits, max_bytes, max_items, format)
    return interpret(content, graph, direction, snap, max_digits, max_bytes, max_items, graph_format)


def interpret(
    content: Any,
    graph: Any,
    direction: str | None,
    snap: "Snap",
    max_digits: int,
    max_bytes: int,
    max_items: int = MAX_ITEMS,
    graph_format: str | None = None,
) -> Instance:
    """``load``, given what ``read_file`` found."""
    if graph is None and snap is False and direction is None and not isinstance(content, Foreign):
        return Instance.from_json(content, max_digits=max_digits)

    from upe_ref.formats.diagram.assembly import from_diagram
    from upe_ref.formats.diagram.frames import check_direction
    from upe_ref.formats.networkx_reader import graph_diagram, node_names

    if direction is not None:
        check_direction(direction)
    if graph is None and snap is False and not isinstance(content, Foreign):
        return replace(Instance.from_json(content, max_digits=max_digits), direction=direction or "up")
    diagram, bigger = _diagram(content, direction, max_digits), None
    if isinstance(graph, str | os.PathLike):
        found = read_file(graph, max_digits, max_bytes, max_items, graph_format, blame=True)
        with blaming(graph):
            bigger = _diagram(found, direction, max_digits)
    elif graph is not None:
        bigger = graph_diagram(graph, "pos", node_names(graph))
    return from_diagram(diagram, bigger, direction, snap)


def _diagram(content: Any, direction: str | None, max_digits: int) -> "Diagram":
    from upe_ref.formats.own import own_diagram

    if isinstance(content, Foreign):
        return content.diagram
    return own_diagram(Instance.from_json(content, max_digits=max_digits), direction or "up")
