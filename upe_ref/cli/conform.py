"""``upe conform``: run another solver on the corpus, on given files or on fresh cases, and report."""

import argparse
import json
import os
from collections import Counter
from contextlib import suppress
from pathlib import Path

from upe_ref.cli.conform_session import FUZZ_FAULTS, FUZZ_FOLDER, Session
from upe_ref.cli.interrupts import ending_as_interrupt
from upe_ref.cli.options import add_selection_arguments, positive, seconds
from upe_ref.cli.progress import progress
from upe_ref.conform.printable import table
from upe_ref.conform.report import Report
from upe_ref.conform.stored import corpus
from upe_ref.conform.tags import BEYOND, Tag
from upe_ref.formats.files import write_text
from upe_ref.model.errors import InputError
from upe_ref.parallel import add_parallel_arguments


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    what = parser.add_mutually_exclusive_group(required=True)
    what.add_argument(
        "--run",
        metavar="'COMMAND {instance}'",
        help="it prints yes, no, a certificate or a drawing and exits with 0; "
        "or it writes the file {certificate} or {drawing}",
    )
    what.add_argument("--list-tags", action="store_true", help="say what each tag means and how many have it")
    add("files", nargs="*", metavar="INSTANCE", help="use these files instead of the corpus")
    add("--fuzz", type=seconds, metavar="SECONDS", help="use fresh cases instead of the corpus, for so long")
    add("--seed", type=int, metavar="N", help="for --fuzz (default: 0)")
    add_selection_arguments(parser)
    add("--tolerance", default=0, metavar="D", help="old points in a drawing may be off by D (default: 0)")
    add("--in-place", action="store_true", help="a drawing may not be scaled or shifted as a whole")
    add("--timeout", type=seconds, default=10, metavar="S", help="for each run (default: %(default)s)")
    add(
        "--stop-after",
        type=positive,
        metavar="N",
        help=f"stop after N faults (default: {FUZZ_FAULTS} with --fuzz, and otherwise never)",
    )
    add(
        "--out",
        metavar="DIR",
        help=f"write reports, and shrink and save failures (--fuzz otherwise saves them in {FUZZ_FOLDER})",
    )
    add(
        "--shrink", type=seconds, default=60, metavar="S", help="time for each failure (default: %(default)s)"
    )
    add("--junit", metavar="FILE", help="write JUnit XML")
    add("--json", action="store_true", help="report in JSON")
    add_parallel_arguments(parser)


def run(args: argparse.Namespace) -> int:
    if args.list_tags:
        return _list_tags(args.json)
    if not hasattr(os, "killpg"):
        raise InputError("running another solver needs a POSIX system, such as Linux, macOS or WSL")
    if args.files and (args.fuzz or args.tag or args.skip):
        raise InputError("files are run as they are; drop them, or drop --fuzz, --tag and --skip")
    if args.seed is not None and not args.fuzz:
        raise InputError("--seed is for --fuzz")
    # The solver has a session of its own, so a signal that ends us would miss it unless we unwind.
    with ending_as_interrupt():
        session = Session(args)
        report = session.report
        try:
            with progress(session.status):
                session.test()
                session.shrink()
            _write(report, args)
        except (Exception, KeyboardInterrupt) as error:
            if report.outcomes or isinstance(error, KeyboardInterrupt):
                report.stopped = f"{str(error) or 'interrupted'} while {session.phase}"
                _write(report, args)  # first, since after a hang-up there may be nowhere to print
                with suppress(OSError):
                    _print(report, args)
            raise
        _print(report, args)
    return 1 if report.failures else 0


def _write(report: Report, args: argparse.Namespace) -> None:
    if args.out:
        write_text(Path(args.out, "report.json"), json.dumps(report.as_json(), indent=1) + "\n")
        write_text(Path(args.out, "junit.xml"), report.as_junit())
    if args.junit:
        write_text(args.junit, report.as_junit())


def _print(report: Report, args: argparse.Namespace) -> None:
    print(json.dumps(report.as_json()) if args.json else report.in_words(), flush=True)
    if report.failures and not (args.out or args.fuzz or args.json):
        print("\nWith --out DIR, failures are shrunk and saved with our certificate and a picture.")


def _list_tags(as_json: bool) -> int:
    default, every = (Counter(tag for case in corpus(beyond=b) for tag in case.tags) for b in (False, True))
    rows = [
        (tag.value, (every if tag in BEYOND else default)[tag], tag.meaning, tag in BEYOND) for tag in Tag
    ]
    if as_json:
        print(
            json.dumps([dict(zip(("tag", "cases", "meaning", "beyond"), row, strict=True)) for row in rows])
        )
    else:
        print(
            table(
                (tag, cases, meaning + " (only on request)" * beyond) for tag, cases, meaning, beyond in rows
            )
        )
    return 0
