"""``upe conform``: run another solver on the corpus, on given files or on fresh cases, and report."""

import argparse
import json
import os
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import count
from pathlib import Path

from upe_ref.cli.inputs import check_outputs
from upe_ref.cli.limits import ending_as_interrupt, positive, seconds
from upe_ref.cli.progress import progress
from upe_ref.cli.selection import add_selection_arguments, selection_of
from upe_ref.conform.case import Case
from upe_ref.conform.command import Command, Outcome
from upe_ref.conform.failures import Shrinker, save
from upe_ref.conform.folders import FILE_NAME, make_folder, read_text
from upe_ref.conform.fuzz import Fuzzer
from upe_ref.conform.printable import table
from upe_ref.conform.reference import case_of, certified
from upe_ref.conform.report import Report
from upe_ref.conform.stored import chosen, corpus
from upe_ref.conform.tags import BEYOND, Tag
from upe_ref.formats.files import parse_json, write_text
from upe_ref.model.errors import InputError, LimitError
from upe_ref.model.instance import Instance
from upe_ref.parallel import add_parallel_arguments, ordered_map

_FUZZ_FOLDER, _FUZZ_FAULTS = "upe-fuzz", 3


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    what = parser.add_mutually_exclusive_group(required=True)
    what.add_argument(
        "--run",
        metavar="'COMMAND {instance}'",
        help="it prints yes, no or a certificate and exits with 0; or it writes the file {certificate}",
    )
    what.add_argument("--list-tags", action="store_true", help="say what each tag means and how many have it")
    add("files", nargs="*", metavar="INSTANCE", help="use these files instead of the corpus")
    add("--fuzz", type=seconds, metavar="SECONDS", help="use fresh cases instead of the corpus, for so long")
    add("--seed", type=int, metavar="N", help="for --fuzz (default: 0)")
    add_selection_arguments(parser)
    add("--timeout", type=seconds, default=10, metavar="S", help="for each run (default: %(default)s)")
    add(
        "--stop-after",
        type=positive,
        metavar="N",
        help=f"stop after N faults (default: {_FUZZ_FAULTS} with --fuzz, and otherwise never)",
    )
    add(
        "--out",
        metavar="DIR",
        help=f"write reports, and shrink and save failures (--fuzz otherwise saves them in {_FUZZ_FOLDER})",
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
    session = _Session(args)
    report = session.report
    # The solver has a session of its own, so a signal that ends us would miss it unless we unwind.
    with progress(session.status), ending_as_interrupt():
        session.test()
        session.shrink()
    if args.out:
        write_text(Path(args.out, "report.json"), json.dumps(report.as_json(), indent=1) + "\n")
        write_text(Path(args.out, "junit.xml"), report.as_junit())
    if args.junit:
        write_text(args.junit, report.as_junit())
    print(json.dumps(report.as_json()) if args.json else report.in_words())
    if report.failures and not report.saved and not args.json:
        print("\nWith --out DIR, failures are shrunk and saved with our certificate and a picture.")
    return 1 if report.failures else 0


class _Session:
    def __init__(self, args: argparse.Namespace) -> None:
        self._args, self._where = args, {"jobs": args.jobs, "scheduler": args.scheduler}
        self._command = Command(args.run, args.timeout)
        self._selection = selection_of(args)
        self._fuzzer = Fuzzer(self._command, self._selection, args.seed or 0) if args.fuzz else None
        self._cases = [] if args.fuzz else _read(args.files) or chosen(self._selection)
        out = args.out or (_FUZZ_FOLDER if args.fuzz else None)
        self._folder = Path(out, "failures") if out else None
        self._phase = "testing"
        self.report = Report(self._command)
        if args.out:
            make_folder(Path(args.out))
        check_outputs(args.files, [args.junit])

    def status(self) -> str:
        total = f" of {len(self._cases)}" if self._cases else ""
        return f"{self._phase}; {len(self.report.outcomes)}{total} cases, {len(self.report.failures)} faults"

    def test(self) -> None:
        """A failure is saved as soon as it is seen, so that an interruption loses none."""
        most = self._args.stop_after or (_FUZZ_FAULTS if self._fuzzer else None)
        with self._outcomes() as outcomes:
            for outcome in outcomes:
                self.report.add(outcome)
                if outcome.finding.fault:
                    self._keep(outcome)
                if len(self.report.failures) == most:
                    break
        if not self.report.outcomes:
            raise LimitError("no fresh case had that choice of tags; allow more time, or ask for fewer tags")

    def shrink(self) -> None:
        """Every fresh failure, but of the others only the smallest with each fault and verdict."""
        picked: dict[object, Outcome] = {}
        for outcome in self.report.smallest_first() if self._folder else ():
            kind = outcome.case.name if self._fuzzer else (outcome.finding.fault, outcome.case.extendable)
            picked.setdefault(kind, outcome)
        if not picked:
            return
        self._phase = "shrinking"
        shrinker = Shrinker(self._command, self._selection, self._args.shrink)
        with ordered_map(shrinker, picked.values(), **self._where) as outcomes:
            for outcome in outcomes:
                self._keep(outcome)
                self.report.shrunk.append(outcome)

    @contextmanager
    def _outcomes(self) -> Iterator[Iterator[Outcome]]:
        if self._fuzzer:
            with ordered_map(self._fuzzer, count(), **self._where) as rounds:
                yield _for_seconds(rounds, self._args.fuzz)
        else:
            with ordered_map(self._command, self._cases, **self._where) as outcomes:
                yield outcomes

    def _keep(self, outcome: Outcome) -> None:
        if self._folder:
            self.report.saved[outcome.case.name] = save(outcome.case, self._command, self._folder)


def _for_seconds(rounds: Iterator[list[Outcome]], duration: float) -> Iterator[Outcome]:
    """The round in which the time runs out is the last."""
    deadline = time.monotonic() + duration
    for outcomes in rounds:
        yield from outcomes
        if time.monotonic() > deadline:
            return


def _read(files: list[str]) -> list[Case]:
    cases: dict[str, Case] = {}
    for path in files:
        text = read_text(path)
        try:
            instance = Instance.from_json(parse_json(text.encode()))
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        name = named["stem"] if (named := FILE_NAME.fullmatch(Path(path).name)) else Path(path).name
        while name in cases:
            name += "+"
        cases[name] = certified(replace(case_of(name, instance), text=text))
    return list(cases.values())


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
