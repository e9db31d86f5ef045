"""``upe lemma``: list the paper's statements, search for a counterexample, or record the whole table."""

import argparse
import json
import textwrap
from contextlib import suppress
from time import monotonic

from upe_ref.cli.inputs import check_outputs
from upe_ref.cli.limits import TimeUp, positive, seconds, time_limit
from upe_ref.cli.progress import progress
from upe_ref.formats.files import write_text
from upe_ref.generators.exhaustive import Bounds
from upe_ref.lemmas import results
from upe_ref.lemmas.case import Case
from upe_ref.lemmas.checkpoint import Checkpoint
from upe_ref.lemmas.search import Cases, Progress, minimal, searching
from upe_ref.lemmas.sources import SOURCES
from upe_ref.lemmas.statement import Statement
from upe_ref.lemmas.statements import CATALOGUE
from upe_ref.lemmas.subjects import Subject
from upe_ref.lemmas.tally import Tally, examine
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError
from upe_ref.parallel import add_parallel_arguments

_DEFAULT_SECONDS = 300
_SECONDS_BETWEEN_CHECKPOINTS = 5


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")
    listing = actions.add_parser(
        "list", help="the paper's statements, and how each fared in the recorded run"
    )
    listing.add_argument("--json", action="store_true", help="report in JSON")

    search = actions.add_parser("search", help="look for a counterexample; exit 1 if there is one")
    search.add_argument("name", metavar="NAME", help="a name from the list, FILE.py or FILE.py:FUNCTION")
    search.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    search.add_argument(
        "--seconds",
        type=seconds,
        metavar="S",
        help=f"stop after S seconds (default: {_DEFAULT_SECONDS}, unless --cases or --exhaustive is given)",
    )
    search.add_argument("--cases", type=positive, metavar="N", help="stop after the first N cases")
    supply = search.add_mutually_exclusive_group()
    supply.add_argument("--source", choices=list(SOURCES), help="draw other cases than the statement's own")
    supply.add_argument(
        "--exhaustive",
        type=positive,
        nargs=3,
        metavar=("VERTICES", "GRID", "K"),
        help="try all instances with at most so many drawn vertices on such a grid, and at most this k",
    )
    supply.add_argument("--instance", metavar="FILE", help="try only this instance")
    search.add_argument("--broken", action="store_true", help="test the deliberately false version")
    search.add_argument("--no-shrink", action="store_true", help="keep a counterexample as it was found")
    search.add_argument("--resume", metavar="FILE", help="keep the progress in FILE, and go on from there")
    search.add_argument(
        "-o",
        "--output",
        metavar="INSTANCE",
        help="write a counterexample, with certificate and picture beside it",
    )
    search.add_argument("--json", action="store_true", help="report in JSON")
    add_parallel_arguments(search)

    record = actions.add_parser("record", help="run everything, and write the file that the list shows")
    record.add_argument("-o", "--output", metavar="FILE", required=True, help="where to write it")
    record.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    record.add_argument(
        "--source", choices=list(SOURCES), action="append", help="run only these, and copy the other rows"
    )
    add_parallel_arguments(record)


def run(args: argparse.Namespace) -> int:
    return {"list": _list, "search": _search, "record": _record}[args.action](args)


def _list(args: argparse.Namespace) -> int:
    rows = results.read_rows()
    if args.json:
        print(json.dumps(list(results.listing(rows))))
    else:
        print("\n\n".join(_entry(statement, rows.get(name)) for name, statement in CATALOGUE.items()))
    return 0


def _entry(statement: Statement, row: results.Row | None) -> str:
    status, details = results.status(statement, row), [statement.claim]
    if statement.untestable:
        details.append(f"why: {statement.untestable}")
    elif row and status == "refuted":
        details.append(f"by case {row.tally.failed_case} of seed {row.seed}")
    elif row:
        status += f" on {row.tally.held} cases" if row.tally.held else ""
        details += [f"seed {row.seed}: {_counts(row.tally, row.cases)}", *_measures(row.tally)]
    if row and row.broken and statement.broken:
        caught = row.broken.failed_case
        fate = "NOT caught" if caught is None else f"caught by case {caught}"
        details.append(f"broken version, {fate}: {statement.broken[0]}")
    place = "not in the paper" if statement.place == "new" else f"section {statement.place}"
    lines = [textwrap.fill(line, 100, initial_indent="  ", subsequent_indent="    ") for line in details]
    return "\n".join([f"{statement.name}: {status} ({place})", *lines])


def _counts(tally: Tally, cases: int) -> str:
    return f"{cases} cases drawn, {tally.held} met the premises and held, {tally.too_large} too large"


def _measures(tally: Tally) -> list[str]:
    seen = ["; ".join(f"{event}: {count}" for event, count in tally.seen.items())] if tally.seen else []
    return [f"{quantity}: {extremes}" for quantity, extremes in tally.bounds.items()] + seen


def _search(args: argparse.Namespace) -> int:
    subject = Subject.named(args.name, broken=args.broken)
    statement = subject.statement
    bounds = args.exhaustive and Bounds(*args.exhaustive)
    cases = Cases(args.source or statement.source, args.seed, bounds, args.instance)
    if args.instance is not None and args.resume is not None:
        raise InputError("a single --instance leaves nothing to resume")
    outputs = [args.resume]
    if args.output is not None:
        from upe_ref.lemmas.saving import file_names

        outputs += file_names(args.output)
    check_outputs([subject.path, args.instance], outputs)
    done, (tally,) = _advance(subject, cases, args)
    report = {"name": statement.name, "claim": statement.claim, "seed": args.seed, "cases": done}
    report |= tally.to_json() | {
        "status": "held" if tally.held else "untested",
        "instance": None,
        "files": [],
    }
    if tally.failed_case is not None:
        report |= _counterexample(subject, cases, tally.failed_case, args)
    print(json.dumps(report) if args.json else _in_words(report, tally))
    return int(tally.failed_case is not None)


def _advance(subject: Subject, cases: Cases, args: argparse.Namespace) -> Progress:
    """Running out of time is an ordinary end. Any other interruption passes through, after a checkpoint."""
    checkpoint = Checkpoint(args.resume, subject, cases)
    state, saved = checkpoint.read(), monotonic()
    if args.cases and state.done > args.cases:
        raise InputError(f"{args.resume} is already past case {args.cases}")
    limit = args.seconds or (None if args.cases or args.exhaustive else _DEFAULT_SECONDS)
    search = searching([subject], cases, state, args.cases, jobs=args.jobs, scheduler=args.scheduler)
    try:
        with (
            progress(lambda: _counts(state.tallies[0], state.done)),
            search as steps,
            suppress(TimeUp),
            time_limit(limit),
        ):
            started = monotonic()
            for state in steps:
                if monotonic() - saved > _SECONDS_BETWEEN_CHECKPOINTS:
                    checkpoint.write(state)
                    saved = monotonic()
                if limit and monotonic() - started > limit:  # where there is no alarm signal
                    break
    finally:
        checkpoint.write(state)
    return state


def _counterexample(subject: Subject, cases: Cases, number: int, args: argparse.Namespace) -> Json:
    instance = cases.instance(number)
    if not args.no_shrink:
        with progress(lambda: f"shrinking case {number}"):
            instance = minimal(subject, instance)
    tally, failure = examine(subject.statement, Case(instance))
    if failure is None:
        raise InputError(f"case {number} failed once and then passed; a statement must be deterministic")
    files = []
    if args.output is not None:
        from upe_ref.lemmas.saving import save

        files = save(args.output, instance, failure)
    return {"status": "refuted", "reason": tally.reason, "instance": instance.to_json(), "files": files}


def _in_words(report: Json, tally: Tally) -> str:
    if report["status"] == "refuted":
        lines = [f"COUNTEREXAMPLE to {report['name']}: {report['claim']}"]
        lines += [f"from case {tally.failed_case}, after it held on {tally.held}", report["reason"]]
        return "\n".join(
            lines + ([f"wrote {name}" for name in report["files"]] or [json.dumps(report["instance"])])
        )
    first = f"HELD on {tally.held} cases:" if tally.held else "UNTESTED, as no case met the premises of"
    return "\n".join([f"{first} {report['name']}", _counts(tally, report["cases"]), *_measures(tally)])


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
