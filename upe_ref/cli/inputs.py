"""The arguments that name an instance, and the checks on where output goes."""

import argparse
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from upe_ref.cli.options import add_limit_option, positive
from upe_ref.diagram.limits import MAX_ITEMS, ReadLimits
from upe_ref.formats.files import MAX_BYTES, FilesInUse, write_text
from upe_ref.formats.reading import FORMATS, Sheet, read_file, to_instance
from upe_ref.instance import Instance
from upe_ref.model.drawing import DrawingError
from upe_ref.model.errors import InputError
from upe_ref.model.notes import as_note, counted
from upe_ref.model.numbers import MAX_DIGITS

_GROW = "upe grow adds to such a drawing as it is"


def add_input_arguments(parser: argparse.ArgumentParser, called: str = "INSTANCE") -> None:
    """Add the arguments that name an instance, and say how to read it."""
    parser.add_argument(
        "instance",
        metavar=called,
        help="the drawn part, and perhaps the rest: our JSON, Ipe, DOT, GraphML, GML, GEG or node-link JSON",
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
    for part in ("page", "view"):
        parser.add_argument(
            f"--{part}", type=positive, metavar="N", help=f"the {part} of an Ipe figure (default 1)"
        )
    parser.add_argument(
        "--direction", choices=["up", "down", "left", "right"], help="the way edges point (default: detected)"
    )
    parser.add_argument("--snap", action="store_true", help="merge heights that differ only by rounding")
    parser.add_argument("--snap-within", metavar="D", help="merge heights that differ by at most D")
    add_limit_option(parser, "--max-digits", MAX_DIGITS, "digits in a number")
    add_limit_option(parser, "--max-bytes", MAX_BYTES, "bytes in a file, unpacked")
    add_limit_option(parser, "--max-items", MAX_ITEMS, "vertices and edges in a file that is not our JSON")


def input_names(args: argparse.Namespace) -> list[str | None]:
    """Return the files that ``read_input`` reads, for ``check_outputs``."""
    return [args.instance, args.graph]


def read_input(args: argparse.Namespace) -> Instance:
    """Return the instance that the arguments name.

    A command passes its ``direction`` to every picture, and prints its ``notes`` after the verdict.
    """
    return instance_of(read_content(args), args)


def read_content(args: argparse.Namespace, only_file: bool = True) -> Any:
    """Do the first half of ``read_input``.

    The result is a diagram, or parsed JSON that is to be read as ours. Unless this is the ``only_file``,
    ``--page`` and ``--view`` may be meant for another one.
    """
    check_graph_format(args)
    sheet = Sheet(args.page, args.view)
    content = read_file(args.instance, limits_of(args), args.format, sheet)
    if only_file:
        sheet.check_use(content)
    return content


def instance_of(content: Any, args: argparse.Namespace) -> Instance:
    """Do the second half of ``read_input``."""
    snap = args.snap_within or args.snap
    return to_instance(content, limits_of(args), args.graph, args.graph_format, args.direction, snap)


def limits_of(args: argparse.Namespace) -> ReadLimits:
    return ReadLimits(args.max_digits, args.max_bytes, args.max_items)


def check_graph_format(args: argparse.Namespace) -> None:
    if args.graph_format and not args.graph:
        raise InputError("--graph-format describes the file given with --graph, and there is none")


def instance_beside(certificate: str) -> str | None:
    """Return the name for the exact instance that goes with a certificate. Nothing goes beside a pipe.

    >>> instance_beside("a.cert.json.gz")
    'a.cert.instance.json.gz'
    """
    if os.path.exists(certificate) and (not os.path.isfile(certificate) or certificate.startswith("/dev/")):
        return None
    plain = certificate.removesuffix(".gz")
    return plain.removesuffix(".json") + ".instance.json" + certificate[len(plain) :]


def summary(instance: Instance) -> str | None:
    """Return one line on what was read, unless that was an instance of ours, taken as it stands."""
    source, drawn = instance.source, instance.drawn
    if source is None:
        return None
    vertices = counted(len(instance.missing_vertices), "missing vertex", "missing vertices")
    edges = counted(len(instance.missing_edges), "missing edge")
    grown = f" and, as the bigger graph, {source.bigger.format.value}" if source.bigger else ""
    return (
        f"read {source.format.value}{grown}: "
        f"{len(drawn.vertices)} drawn and {vertices}, "
        f"{len(drawn.edges)} drawn and {edges}, flow {instance.direction}"
    )


def note_lines(notes: Iterable[str], read: str | None = None) -> list[str]:
    """Return the notes as they are printed, below the ``summary`` of what was read."""
    return ([read] if read else []) + [as_note(note).line() for note in notes]


@contextmanager
def showing_faults(picture: str | None, option: str) -> Iterator[None]:
    """If the drawn part is not upward planar, mark the place in a picture, or say how to get one."""
    try:
        yield
    except DrawingError as error:
        if picture is None:
            raise InputError(f"{error}; {option} shows the place; {_GROW}") from None
        from upe_ref.render.picture import Picture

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
    FilesInUse(inputs).claim(*outputs)
