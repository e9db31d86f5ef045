"""``upe conform``: run another solver on the corpus, on given files or on fresh cases, and report.

A run has two phases: testing, and then shrinking some of the failures. However the run ends, what it has
found so far is written and printed.
"""

import argparse
import json
import os
import re
import shlex
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

from upe_ref.auditing.folders import files_under
from upe_ref.cli.inputs import note_lines
from upe_ref.cli.options import (
    REJECTED,
    SUCCESS,
    add_json_option,
    add_parallel_arguments,
    add_selection_arguments,
    file_of,
    positive,
    print_report,
    seconds,
    selection_of,
    with_version,
)
from upe_ref.cli.progress import progress
from upe_ref.conform.case import Case, DrawingTolerance
from upe_ref.conform.command import CaseResult, SolverCommand
from upe_ref.conform.corpus_files import corpus, select_cases
from upe_ref.conform.failures import Shrinker, save
from upe_ref.conform.folders import FILE_NAME, make_folder, read_text
from upe_ref.conform.fuzzer import Fuzzer
from upe_ref.conform.plain_text import table
from upe_ref.conform.reference import case_of, certified
from upe_ref.conform.report import ConformanceReport
from upe_ref.conform.tags import BEYOND, Selection, Tag
from upe_ref.diagram.limits import DEFAULT_LIMITS
from upe_ref.formats.files import FilesInUse, parse_json, write_text
from upe_ref.instance import Instance
from upe_ref.lemmas.own_cases import OwnCases
from upe_ref.model.budget import Deadline
from upe_ref.model.errors import InputError, LimitError
from upe_ref.parallel import ordered_map

_FUZZ_FOLDER, _REPORT = "upe-fuzz", "report.json"
_FUZZ_FAULTS = 3
"""Fuzzing stops after this many faults by default, since each is then shrunk and most repeat one bug."""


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
    add("files", nargs="*", metavar="INSTANCE", help="use these files or folders instead of the corpus")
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
    add("--junit", type=file_of(".xml"), metavar="FILE", help="write JUnit XML")
    add_json_option(parser)
    add_parallel_arguments(parser)


def run(args: argparse.Namespace) -> int:
    if args.list_tags:
        return _list_tags(args)
    if not hasattr(os, "killpg"):
        raise InputError("running another solver needs a POSIX system, such as Linux, macOS or WSL")
    if args.files and (args.fuzz or args.tag or args.skip):
        raise InputError("files are run as they are; drop them, or drop --fuzz, --tag and --skip")
    if args.seed is not None and not args.fuzz:
        raise InputError("--seed is for --fuzz")
    session = _Session(args)
    report = session.report
    try:
        with progress(session.status):
            session.test()
            session.shrink()
        _write(report, args)
    except (Exception, KeyboardInterrupt) as error:
        if report.results or isinstance(error, KeyboardInterrupt):
            report.stopped = f"{str(error) or 'interrupted'} while {session.phase}"
            _write(report, args)  # Files come first: after a hang-up there may be nowhere to print.
            with suppress(OSError):
                _print(report, args)
        raise
    _print(report, args)
    return REJECTED if report.failures else SUCCESS


def _write(report: ConformanceReport, args: argparse.Namespace) -> None:
    if args.out:
        write_text(Path(args.out, _REPORT), json.dumps(with_version(report.as_json()), indent=1) + "\n")
    for name in _junit_files(args):
        write_text(name, report.as_junit())


def _junit_files(args: argparse.Namespace) -> list[str]:
    """Return the names for the JUnit report. ``--junit`` may name the file that ``--out`` writes anyway."""
    names = filter(None, [args.out and os.path.join(args.out, "junit.xml"), args.junit])
    return list({os.path.abspath(name): name for name in names}.values())


def _check_outputs(args: argparse.Namespace, failures: Path | None) -> None:
    """Refuse, before any work, a run that might write over a case, the solver or one of its own reports."""
    within = [str(file) for path in filter(os.path.isdir, args.files) for file in files_under(path, [path])]
    inputs = [*args.files, *within, *filter(os.path.isfile, shlex.split(args.run))]
    in_use = FilesInUse(inputs)
    in_use.claim(args.out and os.path.join(args.out, _REPORT), *_junit_files(args))
    if failures is None:
        return
    # Which cases will fail is not known yet, so any name in their folder may be written.
    if args.junit and os.path.realpath(os.path.dirname(args.junit)) == os.path.realpath(failures):
        raise InputError(f"failures are saved in {failures}; give --junit a name outside it")
    try:
        in_use.claim(*(path for path in sorted(failures.glob("*")) if not path.is_dir()))
    except InputError as error:
        raise InputError(f"failures are saved in {failures}, but {error}; name another --out") from None


def _print(report: ConformanceReport, args: argparse.Namespace) -> None:
    print_report(args, report.as_json(), report.in_words())
    if report.failures and not (args.out or args.fuzz or args.json):
        print("\nWith --out DIR, failures are shrunk and saved with our certificate and a picture.")


def _list_tags(args: argparse.Namespace) -> int:
    """Print each tag with the number of cases that ``--tag`` would choose from, and its meaning."""
    default, every = (Counter(tag for case in corpus(beyond=b) for tag in case.tags) for b in (False, True))
    counts = {tag: (every if tag in BEYOND else default)[tag] for tag in Tag}
    report = [
        {"tag": tag.value, "cases": count, "meaning": tag.meaning, "beyond": tag in BEYOND}
        for tag, count in counts.items()
    ]
    rows = (
        (tag, count, tag.meaning + " (only on request)" * (tag in BEYOND)) for tag, count in counts.items()
    )
    print_report(args, report, table(rows))
    return SUCCESS


class _Session:
    """One run of the command. Its phases add to ``report``, which is complete up to any interruption."""

    def __init__(self, args: argparse.Namespace) -> None:
        self._args, self._where = args, {"jobs": args.jobs, "scheduler": args.scheduler}
        self._command = SolverCommand(args.run, args.timeout, DrawingTolerance(args.tolerance, args.in_place))
        self._selection = selection_of(args)
        self._fuzzer = Fuzzer(self._command, self._selection, args.seed or 0) if args.fuzz else None
        self._cases: list[Case] = []
        out = args.out or (_FUZZ_FOLDER if args.fuzz else None)
        self._folder = Path(out, "failures") if out else None
        self.phase = "testing"
        self.report = ConformanceReport(self._command)
        if args.out:
            make_folder(Path(args.out))
        _check_outputs(args, self._folder)

    def status(self) -> str:
        total = f" of {len(self._cases)}" if self._cases else ""
        return f"{self.phase}; {len(self.report.results)}{total} cases, {len(self.report.failures)} faults"

    def test(self) -> None:
        """Run the solver on the cases. Each failure is saved at once, so that an interruption loses none."""
        if not self._fuzzer:
            files = self._args.files
            self._cases = (
                _cases_from_files(files, self._selection) if files else select_cases(self._selection)
            )
            self.report.planned = len(self._cases)
        most = self._args.stop_after or (_FUZZ_FAULTS if self._fuzzer else None)
        with self._results() as results:
            for result in results:
                self.report.add(result)
                if result.judgement.fault:
                    self._save(result)
                if len(self.report.failures) == most:
                    break
        if not self.report.results:
            raise LimitError(
                "no fresh case had that choice of tags and sizes; allow more time, or ask for less"
            )

    def shrink(self) -> None:
        """Shrink and save every failure of fuzzing, or else the smallest for each fault and verdict."""
        picked: dict[object, CaseResult] = {}
        for result in self.report.smallest_first() if self._folder else ():
            kind = result.case.name if self._fuzzer else (result.judgement.fault, result.case.extendable)
            picked.setdefault(kind, result)
        if not picked:
            return
        self.phase = "shrinking"
        shrinker = Shrinker(self._command, self._selection, self._args.shrink)
        with ordered_map(shrinker, picked.values(), **self._where) as results:
            for result in results:
                self._save(result)
                self.report.shrunk.append(result)

    @contextmanager
    def _results(self) -> Iterator[Iterator[CaseResult]]:
        if self._fuzzer:
            with ordered_map(self._fuzzer, count(), **self._where) as rounds:
                yield _for_seconds(rounds, self._args.fuzz)
        else:
            with ordered_map(self._command, self._cases, **self._where) as results:
                yield results

    def _save(self, result: CaseResult) -> None:
        # A case that could not be shrunk comes back under its own name.
        if self._folder and result.case.name not in self.report.saved:
            self.report.saved[result.case.name] = save(result, self._command, self._folder)


def _for_seconds(rounds: Iterator[list[CaseResult]], duration: float) -> Iterator[CaseResult]:
    """Yield the results of each round, up to and including the round in which the time runs out."""
    deadline = Deadline.after(duration)
    for results in rounds:
        yield from results
        if deadline.passed():
            return


def _cases_from_files(paths: list[str], selection: Selection) -> list[Case]:
    """Make a certified case of each instance within the bounds. A path is a file or a folder."""
    cases: list[Case] = []
    taken: set[str] = set()
    for own in [own for path in paths for own in OwnCases(path, DEFAULT_LIMITS).cases]:
        instance = own.instance
        for line in note_lines(own.notes):
            print(f"{own.origin}: {line}", file=sys.stderr)
        if not selection.fits(instance.k, len(instance.drawn.vertices) + len(instance.missing_vertices)):
            continue
        name = _name_for(own.origin)
        while taken & _stems(name):
            name += "+"
        taken |= _stems(name)
        cases.append(certified(_as_written(case_of(name, instance), own.origin)))
    if not cases:
        raise InputError("no file is within --max-k and --max-vertices")
    return cases


def _name_for(origin: str) -> str:
    """Name a case after its file, and after its line if the file has one case on each.

    >>> _name_for("cases/fork.json"), _name_for("cases/all.jsonl, line 2, 'fork'")
    ('fork', 'all.jsonl-2')
    """
    if listed := re.fullmatch(r"(.*?\.jsonl(?:\.gz)?), line (\d+)(?:, .*)?", origin, re.S):
        return f"{Path(listed[1]).name}-{listed[2]}"
    return named["stem"] if (named := FILE_NAME.fullmatch(Path(origin).name)) else Path(origin).name


def _as_written(case: Case, path: str) -> Case:
    """Give a case the very text of its file, if that is an instance in our JSON."""
    if os.path.isfile(path):
        with suppress(InputError):
            Instance.from_json(parse_json((text := read_text(path)).encode()))
            return replace(case, text=text)
    return case


def _stems(name: str) -> set[str]:
    """Return the names, less their endings, of the files that a failure of this case may be saved in.

    They are in lower case, since some systems take names that differ in case for the same.
    """
    return {f"{name}{size}{part}".lower() for size in ("", "-shrunk") for part in ("", ".cert", ".drawing")}
