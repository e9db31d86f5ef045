"""The arguments that name an instance, and the checks on where output goes."""

import argparse
import os
from collections.abc import Iterable
from pathlib import Path

from upe_ref.cli.limits import positive
from upe_ref.model.errors import InputError
from upe_ref.model.files import MAX_BYTES
from upe_ref.model.instance import Instance, load
from upe_ref.model.numbers import MAX_DIGITS


def add_input_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("instance", metavar="INSTANCE", help="the drawn part and the missing part")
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
    return [args.instance]


def read_input(args: argparse.Namespace) -> Instance:
    """Pass the instance's ``direction`` to every picture, and show its ``notes`` after the verdict."""
    return load(args.instance, max_digits=args.max_digits, max_bytes=args.max_bytes)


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
