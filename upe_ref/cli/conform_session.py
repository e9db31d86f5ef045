"""One run of ``upe conform``: choose the cases, test, save and shrink, all into one report."""

import argparse
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import count
from pathlib import Path

from upe_ref.cli.inputs import check_outputs
from upe_ref.cli.options import selection_of
from upe_ref.conform.answers import Leeway
from upe_ref.conform.case import Case
from upe_ref.conform.command import Command, Outcome
from upe_ref.conform.failures import Shrinker, save
from upe_ref.conform.folders import FILE_NAME, make_folder, read_text
from upe_ref.conform.fuzz import Fuzzer
from upe_ref.conform.reference import case_of, certified
from upe_ref.conform.report import Report
from upe_ref.conform.stored import chosen
from upe_ref.conform.tags import Selection
from upe_ref.formats.files import parse_json
from upe_ref.model.errors import InputError, LimitError
from upe_ref.model.instance import Instance
from upe_ref.parallel import ordered_map

FUZZ_FOLDER, FUZZ_FAULTS = "upe-fuzz", 3


class Session:
    def __init__(self, args: argparse.Namespace) -> None:
        self._args, self._where = args, {"jobs": args.jobs, "scheduler": args.scheduler}
        self._command = Command(args.run, args.timeout, Leeway(args.tolerance, args.in_place))
        self._selection = selection_of(args)
        self._fuzzer = Fuzzer(self._command, self._selection, args.seed or 0) if args.fuzz else None
        self._cases: list[Case] = []
        out = args.out or (FUZZ_FOLDER if args.fuzz else None)
        self._folder = Path(out, "failures") if out else None
        self.phase = "testing"
        self.report = Report(self._command)
        if args.out:
            make_folder(Path(args.out))
        check_outputs(args.files, [args.junit])

    def status(self) -> str:
        total = f" of {len(self._cases)}" if self._cases else ""
        return f"{self.phase}; {len(self.report.outcomes)}{total} cases, {len(self.report.failures)} faults"

    def test(self) -> None:
        """A failure is saved as soon as it is seen, so that an interruption loses none."""
        if not self._fuzzer:
            files = self._args.files
            self._cases = _read(files, self._selection) if files else chosen(self._selection)
            self.report.planned = len(self._cases)
        most = self._args.stop_after or (FUZZ_FAULTS if self._fuzzer else None)
        with self._outcomes() as outcomes:
            for outcome in outcomes:
                self.report.add(outcome)
                if outcome.finding.fault:
                    self._keep(outcome)
                if len(self.report.failures) == most:
                    break
        if not self.report.outcomes:
            raise LimitError(
                "no fresh case had that choice of tags and sizes; allow more time, or ask for less"
            )

    def shrink(self) -> None:
        """Every fresh failure, but of the others only the smallest with each fault and verdict."""
        picked: dict[object, Outcome] = {}
        for outcome in self.report.smallest_first() if self._folder else ():
            kind = outcome.case.name if self._fuzzer else (outcome.finding.fault, outcome.case.extendable)
            picked.setdefault(kind, outcome)
        if not picked:
            return
        self.phase = "shrinking"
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
            self.report.saved[outcome.case.name] = save(outcome, self._command, self._folder)


def _for_seconds(rounds: Iterator[list[Outcome]], duration: float) -> Iterator[Outcome]:
    """The round in which the time runs out is the last."""
    deadline = time.monotonic() + duration
    for outcomes in rounds:
        yield from outcomes
        if time.monotonic() > deadline:
            return


def _read(files: list[str], selection: Selection) -> list[Case]:
    cases: dict[str, Case] = {}
    for path in files:
        text = read_text(path)
        try:
            instance = Instance.from_json(parse_json(text.encode()))
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        if not selection.fits(instance.k, len(instance.drawn.vertices) + len(instance.missing_vertices)):
            continue
        name = named["stem"] if (named := FILE_NAME.fullmatch(Path(path).name)) else Path(path).name
        while name in cases:
            name += "+"
        cases[name] = certified(replace(case_of(name, instance), text=text))
    if not cases:
        raise InputError("no file is within --max-k and --max-vertices")
    return list(cases.values())
