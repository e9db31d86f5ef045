"""The arguments that name an instance, and the checks on where output goes."""

import argparse
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from upe_ref.cli.options import positive
from upe_ref.formats.diagram.sizes import MAX_ITEMS
from upe_ref.formats.files import MAX_BYTES, write_text
from upe_ref.formats.loading import interpret
from upe_ref.formats.reading import FORMATS, read_file
from upe_ref.model.drawing import DrawingError
from upe_ref.model.errors import InputError
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import MAX_DIGITS

_GROW = "upe grow adds to such a drawing as it is"


def add_input_arguments(parser: argparse.ArgumentParser, called: str = "INSTANCE") -> None:
    parser.add_argument(
        "instance",
        metavar=called,
        help="the drawn part, and perhaps the rest: our JSON, DOT, GraphML, GML, GEG or node-link JSON",
    )
    parser.add_argument(
        "--graph",
        metavar="BIGGER_GRAPH",
        help="the whole graph: one of those, TGF, or an edge or adjacency list",
    )
    for flag, file in (("--format", called), ("--graph-format", "BIGGER_GRAPH")):
        parser.add_argument(
            flag,
            choices=FORMATS,
            metavar="F",
            help=f"what {file} is (default: detected): {', '.join(FORMATS)}",
        )
    parser.add_argument(
        "--direction", choices=["up", "down", "left", "right"], help="the way edges point (default: detected)"
    )
    parser.add_argument("--snap", action="store_true", help="merge heights that differ only by rounding")
    parser.add_argument("--snap-within", metavar="D", help="merge heights that differ by at most D")
    parser.add_argument(
        "--max-digits",
        type=positive,
        default=MAX_DIGITS,
        metavar="N",
        help="digits in a number (default %(default)s)",
    )
    parser.add_argument(
        "--max-bytes",
        type=positive,
        default=MAX_BYTES,
        metavar="N",
        help="bytes in a file, unpacked (default %(default)s)",
    )
    parser.add_argument(
        "--max-items",
        type=positive,
        default=MAX_ITEMS,
        metavar="N",
        help="vertices and edges in a file that is not our JSON (default %(default)s)",
    )


def input_names(args: argparse.Namespace) -> list[str | None]:
    """The files that ``read_input`` reads, for ``check_outputs``."""
    return [args.instance, args.graph]


def read_input(args: argparse.Namespace) -> Instance:
    """Pass the instance's ``direction`` to every picture, and show its ``notes`` after the verdict."""
    return to_instance(read_content(args), args)


def read_content(args: argparse.Namespace) -> Any:
    """The first half of ``read_input``: parsed JSON to be read as ours, or a ``Foreign``."""
    if args.graph_format and not args.graph:
        raise InputError("--graph-format describes the file given with --graph, and there is none")
    return read_file(args.instance, args.max_digits, args.max_bytes, args.max_items, args.format)


def to_instance(content: Any, args: argparse.Namespace) -> Instance:
    limits = args.max_digits, args.max_bytes, args.max_items
    return interpret(
        content, args.graph, args.direction, args.snap_within or args.snap, *limits, args.graph_format
    )


def summary(instance: Instance) -> str | None:
    """One line on what was read, unless it was an instance of ours, taken as it stands."""
    source, drawn = instance.source, instance.drawn
    if source is None:
        return None
    grown = f" and, as the bigger graph, {source.grown_by.value}" if source.grown_by else ""
    return (
        f"read {source.format.value}{grown}: "
        f"{len(drawn.vertices)} drawn and {len(instance.missing_vertices)} missing vertices, "
        f"{len(drawn.edges)} drawn and {len(instance.missing_edges)} missing edges, flow {instance.direction}"
    )


def note_lines(notes: Iterable[str], read: str | None = None) -> list[str]:
    """Notes as they are printed, below the ``summary`` of what was read."""
    return ([read] if read else []) + [
        note if note.startswith("warning: ") else f"note: {note}" for note in notes
    ]


@contextmanager
def showing_faults(picture: str | None, option: str) -> Iterator[None]:
    """If the drawn part is not upward planar, mark the place in a picture, or say how to get one."""
    try:
        yield
    except DrawingError as error:
        if picture is None:
            raise InputError(f"{error}; {option} shows the place; {_GROW}") from None
        from upe_ref.render.svg import Picture

        direction = getattr(error, "direction", "up")
        write_text(
            picture,
            Picture(
                error.drawing, direction=direction, marked_edges=error.edges, marked_place=error.place
            ).svg(),
        )
        raise InputError(f"{error}; the place is marked in {picture}; {_GROW}") from None


def check_outputs(inputs: Iterable[str | None], outputs: Iterable[str | None]) -> None:
    """Refuse, before any work, a name that cannot be written or would overwrite another file in use."""
    taken = {os.path.realpath(name) for name in inputs if name}
    for name in outputs:
        if name is None:
            continue
        path = Path(os.path.realpath(name))
        if str(path) in taken:
            raise InputError(f"{name} is already an input or an output of this command")
        if path.is_dir():
            raise InputError(f"cannot write {name}: it is a folder")
        if not os.path.exists(name) and not path.parent.is_dir():
            raise InputError(f"cannot write {name}: its folder does not exist")
        taken.add(str(path))
