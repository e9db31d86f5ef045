"""``upe lemma``: list the paper's statements, search for a counterexample, or record the whole table.

However a search ends, whether by its limits, by a signal or by a lost worker, it reports what it has found.
"""

import argparse
import json
from contextlib import suppress
from time import monotonic

from upe_ref.cli.inputs import check_outputs
from upe_ref.cli.interrupts import TimeUp, time_limit
from upe_ref.cli.options import (
    REJECTED,
    SUCCESS,
    add_json_option,
    add_parallel_arguments,
    positive,
    print_report,
    seconds,
    wrote_lines,
)
from upe_ref.cli.progress import progress
from upe_ref.formats.files import write_text
from upe_ref.generators.exhaustive import Bounds
from upe_ref.lemmas import results
from upe_ref.lemmas.lookup import Subject, entries
from upe_ref.lemmas.results import counts, measures
from upe_ref.lemmas.search import CaseSupply, Checkpoint, Progress, searching, simpler_counterexamples
from upe_ref.lemmas.sources import SOURCES
from upe_ref.lemmas.statement import examine
from upe_ref.lemmas.statements import CATALOGUE
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError, LimitError

_DEFAULT_SECONDS = 300
"""A random search that is given no limit stops after this long."""

_SECONDS_BETWEEN_CHECKPOINTS = 5
"""A shorter time would lose less work when the process is killed, but write the file more often."""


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
        help=f"stop after S seconds (default: {_DEFAULT_SECONDS}, unless --cases or --exhaustive is given)",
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
    add_json_option(look)
    add_parallel_arguments(look)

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
    search = _Search(args)
    search.advance()
    report = search.report()
    print_report(args, report, search.in_words(report))
    if report["status"] == "refuted":
        return REJECTED
    if search.cut_short:
        raise search.cut_short
    return SUCCESS


class _Search:
    """One search for one statement, with its checkpoint."""

    def __init__(self, args: argparse.Namespace) -> None:
        self._args, self._subject = args, Subject.named(args.name, broken=args.broken)
        if args.instance is not None and args.resume is not None:
            raise InputError("a single --instance leaves nothing to resume")
        outputs = [args.resume]
        if args.output is not None:
            from upe_ref.lemmas.counterexample import file_names

            outputs += file_names(args.output)
        check_outputs([self._subject.path, args.instance], outputs)
        source, bounds = args.source or self._subject.statement.source, args.exhaustive
        cases = CaseSupply(source, args.seed, bounds and Bounds(*bounds), args.instance, args.choices)
        self._checkpoint = Checkpoint(args.resume, self._subject, cases, source_given=bool(args.source))
        self._cases, self._state = self._checkpoint.cases, self._checkpoint.start
        if args.cases and self._state.done > args.cases:
            raise InputError(f"{args.resume} is already past case {args.cases}")
        self.cut_short: BaseException | None = None
        """The signal or the loss of a worker that ended the search early, if one did."""

    def advance(self) -> None:
        """Examine cases until a limit is reached or one fails. Running out of time is an ordinary end."""
        args, saved = self._args, monotonic()
        limit = args.seconds or (None if args.cases or args.exhaustive else _DEFAULT_SECONDS)
        where = {"jobs": args.jobs, "scheduler": args.scheduler}
        try:
            with (
                progress(lambda: counts(self._state.tallies[0], self._state.done)),
                searching([self._subject], self._cases, self._state, args.cases, **where) as steps,
                suppress(TimeUp),
                time_limit(limit),
            ):
                started = monotonic()
                for self._state in steps:
                    if monotonic() - saved > _SECONDS_BETWEEN_CHECKPOINTS:
                        self._checkpoint.write(self._state)
                        saved = monotonic()
                    if limit and monotonic() - started > limit:  # For platforms with no alarm signal.
                        break
        except (KeyboardInterrupt, LimitError) as error:
            self.cut_short = error
        finally:
            self._checkpoint.write(self._state)

    def report(self) -> Json:
        """Return the report in JSON. A counterexample is shrunk and saved first."""
        statement, (done, (tally,)) = self._subject.statement, self._state
        report = {"name": statement.name, "claim": statement.claim, "seed": self._cases.seed, "cases": done}
        report |= tally.to_json() | {"status": "held" if tally.held else "untested", "instance": None}
        report |= {"files": [], "earlier": [part.to_json() for part in self._checkpoint.earlier]}
        if tally.failed_case is not None:
            report |= self._counterexample(tally.failed_case)
        return report | {"interrupted": self.cut_short is not None}

    def in_words(self, report: Json) -> str:
        """Return the report for a person. Its first word is the result."""
        (tally,), start, notes = self._state.tallies, 0, []
        for _, done, earlier in self._checkpoint.earlier:
            notes.append(
                f"not counted above, by an earlier test of this claim: {counts(earlier, done - start)}"
            )
            notes += [f"  {line}" for line in (*measures(earlier), earlier.reason) if line]
            start = done
        if self._cases.edition == 1:
            notes.append(f"as in the checkpoint: the first edition of the source {self._cases.source}")
        if report["status"] == "refuted":
            choices = f" with --choices {report['choices']}" if report["choices"] else ""
            lines = [f"COUNTEREXAMPLE to {report['name']}: {report['claim']}"]
            lines += [
                f"from case {tally.failed_case}{choices}, after it held on {tally.held}",
                report["reason"],
            ]
            lines += ["interrupted, so it may not be the simplest"] if self.cut_short else []
            files = wrote_lines(report["files"])
            return "\n".join([*lines, *notes, *(files or [json.dumps(report["instance"])])])
        first = f"HELD on {tally.held} cases:" if tally.held else "UNTESTED, as no case met the premises of"
        lines = [
            f"{first} {report['name']}",
            counts(tally, report["cases"] - start),
            *measures(tally),
            *notes,
        ]
        return "\n".join(lines + (["interrupted before its end"] if self.cut_short else []))

    def _counterexample(self, number: int) -> Json:
        """Shrink the case that failed, save it if asked to, and return its fields of the report."""
        case = self._cases.case(number)
        if not self._args.no_shrink and not self.cut_short:
            found = [case]
            try:
                with progress(lambda: f"shrinking case {number}"):
                    simpler_counterexamples(self._subject, case, found.append)
            except KeyboardInterrupt as error:
                self.cut_short = error
            case = found[-1]
        tally, failure = examine(self._subject.statement, case)
        if failure is None:
            raise InputError(f"case {number} failed once and then passed; a statement must be deterministic")
        report = {"status": "refuted", "reason": tally.reason, "instance": case.instance.to_json()}
        if self._args.output is not None:
            from upe_ref.lemmas.counterexample import save

            report["files"] = save(self._args.output, case.instance, failure)
        return report | {"choices": case.choices}
