"""The options, exit statuses and reporting that the commands share.

The options that name an input file are in ``inputs``. ``upe --help`` and ``upe check`` import this module,
and they must start without the solver, so a function that needs more of the project imports it when called.
"""

import argparse
import json
import os
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from upe_ref import __version__

if TYPE_CHECKING:
    from upe_ref.conform.tags import Selection

# Exit statuses. Deciding an instance is a success whether the verdict is yes or no.
SUCCESS = 0
REJECTED = 1  # What the command was asked to judge is wrong: a certificate, drawing, trace, lemma or solver.
BAD_INPUT = 2
LIMIT_REACHED = 3  # Time, memory or another limit ran out, or the user interrupted the command.
INTERNAL_ERROR = 4

_OTHER_ENDINGS = (".geg", ".html", ".htm", ".xml", ".pdf", ".png", ".jpg", ".jpeg", ".eps")
"""These endings name a format, besides those of the drawings that ``save`` writes."""


# argparse quotes the names of the next two functions in its messages, as in "invalid seconds value".
def seconds(text: str) -> float:
    """Parse a positive number of seconds."""
    value = float(text)
    if not value > 0:  # This also refuses nan.
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive number of seconds")
    return value


def positive(text: str) -> int:
    """Parse a positive integer."""
    value = int(text)
    if value < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive integer")
    return value


def file_of(*endings: str) -> Callable[[str], str]:
    """Return a parser for the name of an output in one format, whose usual endings are given.

    The parser refuses a name that asks for another format. An ending that names no format is fine.

    >>> file_of(".svg")("picture.txt")
    'picture.txt'
    """

    def name(text: str) -> str:
        from upe_ref.formats.files import suffix_of
        from upe_ref.formats.writing import SUFFIXES
        from upe_ref.model.errors import InputError

        if suffix_of(text) in {*SUFFIXES, *_OTHER_ENDINGS}.difference(endings):
            raise InputError(f"{text} is named as another format than it would hold; end it in {endings[0]}")
        return text

    return name


def add_json_option(parser: argparse.ArgumentParser, help: str = "report in JSON") -> None:
    """Add ``--json``, which ``print_report`` obeys."""
    parser.add_argument("--json", action="store_true", help=help)


def add_timeout_option(parser: argparse.ArgumentParser, help: str = "give up after S seconds") -> None:
    """Add ``--timeout S``, whose default is no limit. ``interrupts.time_limit`` enforces it."""
    parser.add_argument("--timeout", type=seconds, metavar="S", help=help)


def add_limit_option(parser: argparse.ArgumentParser, flag: str, default: int, counted: str) -> None:
    """Add a limit such as ``--max-faults N``. Its help says what is counted and gives the default."""
    parser.add_argument(
        flag, type=positive, default=default, metavar="N", help=f"{counted} (default %(default)s)"
    )


def add_optional_argument(parser: argparse.ArgumentParser, name: str, metavar: str, help: str) -> None:
    """Add a last positional argument that may be left out.

    The usual ``nargs="?"`` would forbid an option between this argument and the one before it.
    """
    parser.add_argument(name, metavar=metavar, help=help).required = False


def add_engine_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options that choose an engine and limit it."""
    from upe_ref.engines.interface import MAX_PAIRS
    from upe_ref.solver import ENGINES

    parser.add_argument("--engine", choices=list(ENGINES), default="auto", help="default: auto")
    parser.add_argument(
        "--no-classes",
        action="store_true",
        help="refute without the paper's lemmas on enclosed sets and bundles",
    )
    parser.add_argument(
        "--max-pairs",
        type=positive,
        default=MAX_PAIRS,
        metavar="N",
        help=f"let the SAT engine compare N pairs in one formula, at about 1 kB each; default: {MAX_PAIRS}",
    )


def add_parallel_arguments(parser: argparse.ArgumentParser) -> None:
    """Add ``--jobs`` and ``--scheduler``, whose values are the arguments of ``parallel.ordered_map``."""
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "-j",
        "--jobs",
        type=_jobs,
        nargs="?",
        default=1,
        const="all",
        metavar="N",
        help="use N processes, or every core if N is 'all' or left out (default: 1)",
    )
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")


def _jobs(text: str) -> int:
    if text == "all":
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if not text.isdecimal() or not 1 <= int(text) <= 1024:
        raise argparse.ArgumentTypeError(f"{text!r} is neither 'all' nor a number from 1 to 1024")
    return int(text)


def add_selection_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options that choose test cases by their tags and sizes."""
    add = parser.add_argument
    for flag, meaning in (
        ("--tag", "only cases with all these tags"),
        ("--skip", "no case with any of these"),
    ):
        add(flag, action="extend", type=lambda s: s.split(","), default=[], metavar="TAG,...", help=meaning)
    add("--beyond", action="store_true", help="also cases that leave the paper's problem")
    add("--max-k", type=int, metavar="K", help="at most K missing vertices and edges between drawn ones")
    add("--max-vertices", type=int, metavar="N", help="at most N vertices, drawn and missing")


def selection_of(args: argparse.Namespace) -> "Selection":
    """Return the choice of test cases that the options of ``add_selection_arguments`` describe."""
    from upe_ref.conform.tags import Selection

    return Selection.of(args.tag, args.skip, args.beyond, args.max_k, args.max_vertices)


def with_version(report: object) -> object:
    """Return a report with the field ``version``. A mere listing is no object, and has no place for it."""
    return report | {"version": __version__} if isinstance(report, dict) else report


def print_report(args: argparse.Namespace, report: object, text: str) -> None:
    """Print the report as one line of JSON if ``--json`` was given, and otherwise print the text."""
    # A command that was interrupted prints what it has and then raises, so the report must not wait.
    print(json.dumps(with_version(report)) if args.json else text, flush=True)


def wrote_lines(names: Iterable[str | None]) -> list[str]:
    """Return the closing lines of a report, one for each file that was written.

    >>> wrote_lines(["a.cert.json", None, "a.svg"])
    ['wrote a.cert.json', 'wrote a.svg']
    """
    return [f"wrote {name}" for name in names if name]
