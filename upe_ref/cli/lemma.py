"""``upe lemma``: list the paper's statements, search for a counterexample, or record the whole table."""

import argparse
import json

from upe_ref.cli.inputs import check_outputs
from upe_ref.cli.lemma_search import DEFAULT_SECONDS, search
from upe_ref.cli.options import positive, seconds
from upe_ref.cli.progress import progress
from upe_ref.formats.files import write_text
from upe_ref.lemmas import results, wording
from upe_ref.lemmas.names import entries
from upe_ref.lemmas.search import Progress
from upe_ref.lemmas.sources import SOURCES
from upe_ref.lemmas.statements import CATALOGUE
from upe_ref.parallel import add_parallel_arguments


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")
    listing = actions.add_parser(
        "list", help="the paper's statements, and how each fared in the recorded run"
    )
    listing.add_argument("name", nargs="?", metavar="NAME", help="only this entry, or those of this label")
    listing.add_argument("--json", action="store_true", help="report in JSON")

    look = actions.add_parser("search", help="look for a counterexample; exit 1 if there is one")
    look.add_argument(
        "name", metavar="NAME", help="a name or label from the list, FILE.py or FILE.py:FUNCTION"
    )
    look.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    look.add_argument(
        "--seconds",
        type=seconds,
        metavar="S",
        help=f"stop after S seconds (default: {DEFAULT_SECONDS}, unless --cases or --exhaustive is given)",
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
    supply.add_argument("--instance", metavar="FILE", help="try only this instance")
    look.add_argument(
        "--choices", type=int, metavar="N", help="fix the root and the subdivided walls (default: vary them)"
    )
    look.add_argument("--broken", action="store_true", help="test the deliberately false version")
    look.add_argument("--no-shrink", action="store_true", help="keep a counterexample as it was found")
    look.add_argument("--resume", metavar="FILE", help="keep the progress in FILE, and go on from there")
    look.add_argument(
        "-o",
        "--output",
        metavar="INSTANCE",
        help="write a counterexample, with certificate and picture beside it",
    )
    look.add_argument("--json", action="store_true", help="report in JSON")
    add_parallel_arguments(look)

    record = actions.add_parser("record", help="run everything, and write the file that the list shows")
    record.add_argument("-o", "--output", metavar="FILE", required=True, help="where to write it")
    record.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    record.add_argument(
        "--source", choices=list(SOURCES), action="append", help="run only these, and copy the other rows"
    )
    add_parallel_arguments(record)


def run(args: argparse.Namespace) -> int:
    return {"list": _list, "search": search, "record": _record}[args.action](args)


def _list(args: argparse.Namespace) -> int:
    rows = results.read_rows()
    statements = CATALOGUE.values() if args.name is None else entries(args.name)
    if args.json:
        print(json.dumps([results.listed(statement, rows.get(statement.name)) for statement in statements]))
    else:
        print("\n\n".join(wording.entry(statement, rows.get(statement.name)) for statement in statements))
    return 0


def _record(args: argparse.Namespace) -> int:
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
    return 0
