"""The arguments that name an instance, and the checks on where output goes."""

import argparse
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from upe_ref.cli.limits import positive
from upe_ref.formats.files import MAX_BYTES, write_text
from upe_ref.formats.loading import load
from upe_ref.model.drawing import DrawingError
from upe_ref.model.errors import InputError
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import MAX_DIGITS


def add_input_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "instance",
        metavar="INSTANCE",
        help="the drawn part, and perhaps the missing part: our JSON, DOT, GraphML, GML, GEG or contest JSON",
    )
    parser.add_argument(
        "--graph", metavar="BIGGER_GRAPH", help="the whole graph, in any of those formats or as an edge list"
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


def input_names(args: argparse.Namespace) -> list[str | None]:
    """The files that ``read_input`` reads, for ``check_outputs``."""
    return [args.instance, args.graph]


def read_input(args: argparse.Namespace) -> Instance:
    """Pass the instance's ``direction`` to every picture, and show its ``notes`` after the verdict."""
    return load(
        args.instance,
        graph=args.graph,
        direction=args.direction,
        snap=args.snap_within or args.snap,
        max_digits=args.max_digits,
        max_bytes=args.max_bytes,
    )


def note_lines(notes: Iterable[str]) -> list[str]:
    """Notes as they are printed."""
    return [note if note.startswith("warning: ") else f"note: {note}" for note in notes]


@contextmanager
def showing_faults(picture: str | None, option: str) -> Iterator[None]:
    """If the drawn part is not upward planar, mark the place in a picture, or say how to get one."""
    try:
        yield
    except DrawingError as error:
        if picture is None:
            raise InputError(f"{error}; {option} shows the place") from None
        from upe_ref.render.svg import Picture

        direction = getattr(error, "direction", "up")
        write_text(
            picture,
            Picture(
                error.drawing, direction=direction, marked_edges=error.edges, marked_place=error.place
            ).svg(),
        )
        raise InputError(f"{error}; the place is marked in {picture}") from None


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
