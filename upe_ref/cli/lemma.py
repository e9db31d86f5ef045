"""``upe lemma``: list the paper's statements, search for a counterexample, or record the whole table."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from upe_ref.cli.inputs import check_outputs
from upe_ref.cli.interrupts import TimeUp, time_limit
from upe_ref.cli.options import (
    REJECTED,
    SUCCESS,
    add_json_option,
    add_limit_option,
    add_parallel_arguments,
    file_of,
    positive,
    print_report,
    seconds,
    wrote_lines,
)
from upe_ref.cli.progress import progress
from upe_ref.diagram.limits import MAX_BYTES, MAX_ITEMS, ReadLimits
from upe_ref.formats.files import write_text
from upe_ref.lemmas import results
from upe_ref.lemmas.lookup import entries
from upe_ref.lemmas.running import DEFAULT_SECONDS, Search, SearchFiles, SearchOptions
from upe_ref.lemmas.search import Progress
from upe_ref.lemmas.sources import SOURCES
from upe_ref.lemmas.statements import CATALOGUE
from upe_ref.model.numbers import MAX_DIGITS


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the actions ``list``, ``search`` and ``record``, with their options."""
    actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")
    listing = actions.add_parser(
        "list", help="the paper's statements, and how each fared in the recorded run"
    )
    listing.add_argument("name", nargs="?", metavar="NAME", help="only this entry, or those of this label")
    add_json_option(listing)

    look = actions.add_parser("search", help="look for a counterexample; exit 1 if there is one")
    look.add_argument(
        "name", metavar="NAME", help="a name or label from the list, FILE.py or FILE.py:FUNCTION"
    )
    look.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    look.add_argument(
        "--seconds",
        type=seconds,
        metavar="S",
        help=f"stop after S seconds (default: {DEFAULT_SECONDS} for random cases without --cases)",
    )
    look.add_argument("--cases", type=positive, metavar="N", help="stop after the first N cases")
    supply = look.add_mutually_exclusive_group()
    supply.add_argument("--source", choices=list(SOURCES), help="draw other cases than the statement's own")
    supply.add_argument(
        "--exhaustive",
        type=positive,
        nargs=3,
        metavar=("VERTICES", "GRID", "K"),
        help="try all instances with at most so many drawn vertices on such a grid, and at most this k",
    )
    supply.add_argument("--instance", metavar="FILE", help="try only this instance, in any format")
    supply.add_argument(
        "--instances", metavar="PATH", help="try your own cases: a folder of instances, or a .jsonl file"
    )
    look.add_argument(
        "--stretch-ties",
        action="store_true",
        help="first give your own cases distinct heights, by the repaired Step 3",
    )
    look.add_argument(
        "--choices", type=int, metavar="N", help="fix the root and the subdivided walls (default: vary them)"
    )
    look.add_argument("--broken", action="store_true", help="test the deliberately false version")
    look.add_argument("--no-shrink", action="store_true", help="keep a counterexample as it was found")
    look.add_argument("--resume", metavar="FILE", help="keep the progress in FILE, and go on from there")
    look.add_argument(
        "-o",
        "--output",
        type=file_of(".json"),
        metavar="INSTANCE",
        help="write a counterexample as JSON, with certificate and picture beside it; "
        "upe convert makes a figure of it",
    )
    add_limit_option(look, "--max-digits", MAX_DIGITS, "digits in a number")
    add_limit_option(look, "--max-bytes", MAX_BYTES, "bytes in a file, unpacked")
    add_limit_option(look, "--max-items", MAX_ITEMS, "vertices and edges in a file that is not our JSON")
    add_json_option(look)
    add_parallel_arguments(look)

    record = actions.add_parser("record", help="run everything, and write the file that the list shows")
    record.add_argument(
        "-o", "--output", type=file_of(".json"), metavar="FILE", required=True, help="where to write it"
    )
    record.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    record.add_argument(
        "--source", choices=list(SOURCES), action="append", help="run only these, and copy the other rows"
    )
    add_parallel_arguments(record)


def run(args: argparse.Namespace) -> int:
    return {"list": _list, "search": _search, "record": _record}[args.action](args)


def _list(args: argparse.Namespace) -> int:
    """Show the recorded result of every statement, or of those with the given name or label."""
    rows = results.read_rows()
    statements = CATALOGUE.values() if args.name is None else entries(args.name)
    pairs = [(statement, rows.get(statement.name)) for statement in statements]
    text = "\n\n".join(results.entry(*pair) for pair in pairs)
    print_report(args, [results.listed(*pair) for pair in pairs], text)
    return SUCCESS


def _record(args: argparse.Namespace) -> int:
    """Run the statements of all sources, or of the given ones, and write the file of results."""
    check_outputs([], [args.output])
    rows, line = results.read_rows() if args.source else {}, ""

    def report(state: Progress) -> None:
        nonlocal line
        line = f"{source}: {state.done} of {results.CASE_COUNTS[source]} cases"

    with progress(lambda: line):
        for source in args.source or SOURCES:
            rows |= results.record(source, args.seed, report, jobs=args.jobs, scheduler=args.scheduler)
    write_text(args.output, results.rows_as_text(rows))
    print(f"wrote {args.output}")
    return SUCCESS


def _search(args: argparse.Namespace) -> int:
    """Search for a counterexample. One that was found takes precedence over an interruption."""
    options = SearchOptions(*(getattr(args, name) for name in SearchOptions._fields))
    files = SearchFiles(*(getattr(args, name) for name in SearchFiles._fields))
    with progress(lambda: "reading"):
        search = Search(
            args.name, options, files, ReadLimits(args.max_digits, args.max_bytes, args.max_items)
        )
    check_outputs(search.inputs, search.outputs)
    with progress(search.status):
        search.advance(_ending_after)
        report = search.report()
    print_report(args, report, "\n".join([*search.in_words(report), *wrote_lines(report["files"])]))
    if report["status"] == "refuted":
        return REJECTED
    if search.cut_short:
        raise search.cut_short
    return SUCCESS


@contextmanager
def _ending_after(limit: float | None) -> Iterator[None]:
    """End the block quietly after so many seconds."""
    with suppress(TimeUp), time_limit(limit):
        yield
