"""``upe explain``: a checked verdict, for a no a minimal obstacle, and on request a picture and a page.

The verdict may take all the time there is. A quarter of the rest is kept for writing, and each stage that we
can do without gets half of what is left before that. So a limit costs minimality or tables, not the answer.
"""

import argparse
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from time import monotonic
from typing import TypeVar

from upe_ref.cli.inputs import (
    add_input_arguments,
    check_outputs,
    input_names,
    note_lines,
    read_input,
    showing_faults,
    summary,
)
from upe_ref.cli.interrupts import TimeUp, time_limit
from upe_ref.cli.options import add_engine_arguments, seconds
from upe_ref.cli.progress import progress
from upe_ref.cli.solve import verify
from upe_ref.engines.interface import Options
from upe_ref.explain.explanation import Explanation
from upe_ref.explain.obstacle import Search
from upe_ref.explain.page import page
from upe_ref.explain.runs import Runs, fill_runs
from upe_ref.formats.files import write_json, write_text
from upe_ref.model.budget import Budget
from upe_ref.model.errors import LimitError

Done = TypeVar("Done")

_INSTANT = 1e-3
_NO_TIME = Runs(remarks=["There are no tables: the time ran out."])


def configure(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument(
        "-o", "--output", metavar="REPORT.html", help="write a page with the faces, strips and tables"
    )
    parser.add_argument("--svg", metavar="FILE", help="write a picture of the obstacle or the extension")
    parser.add_argument(
        "--save",
        nargs=2,
        metavar=("PART", "CERT"),
        help="write the instance, cut down to the obstacle for a no, and its certificate, for upe check",
    )
    add_engine_arguments(parser)
    parser.add_argument(
        "--timeout",
        type=seconds,
        metavar="S",
        help="stop within S seconds: UNKNOWN, or a verdict whose obstacle may not be minimal",
    )
    parser.add_argument("--json", action="store_true", help="report in JSON")


def run(args: argparse.Namespace) -> int:
    part, certificate = args.save or (None, None)
    outputs = {"page": args.output, "svg": args.svg, "instance": part, "certificate": certificate}
    check_outputs(input_names(args), outputs.values())
    clock = _Clock(args.timeout)
    options = Options(args.engine, classes=not args.no_classes, max_pairs=args.max_pairs)
    search: Search | None = None

    def status() -> str:
        return clock.stage + (
            f"; {len(search.edges):,} edges, {search.calls:,} solver calls" if search else ""
        )

    texts = {}
    with progress(status):
        with clock.needed("deciding"), showing_faults(args.svg, "--svg FILE"):
            pictured = bool(args.output or args.svg)
            search = Search(read_input(args), options, verify, clock.budget, polish=pictured)
        if not search.answer.extension:
            clock.attempt("shrinking", search.shrink)
            clock.attempt("certifying", search.certify)
            clock.attempt("checking minimality", search.confirm)
        answer, runs = search.answer, None
        if args.output:
            runs = clock.attempt("filling tables", lambda: fill_runs(answer, options.classes, clock.budget()))
        with clock.needed("writing"):
            explanation = Explanation(answer)
            if args.output:
                texts[args.output] = page(explanation, runs or _NO_TIME, Path(args.instance).name)
            if args.svg:
                texts[args.svg] = explanation.svg()
    for name, text in texts.items():
        write_text(name, text)
    if part and certificate:
        write_json(part, answer.instance.to_json())
        write_json(certificate, answer.certificate)
    read = summary(answer.whole)
    if args.json:
        print(json.dumps(explanation.to_json() | {"solver_calls": search.calls, "read": read} | outputs))
    else:
        notes = note_lines(answer.whole.notes, read)
        print(explanation.text(), *notes, *(f"wrote {name}" for name in outputs.values() if name), sep="\n")
    return 0


class _Clock:
    """Shares one time limit among the stages."""

    def __init__(self, timeout: float | None) -> None:
        self.stage = ""
        self._timeout = timeout
        self._end = self._stage_end = self._spare_until = None if timeout is None else monotonic() + timeout

    def budget(self) -> Budget:
        return Budget(_until(self._stage_end))

    @contextmanager
    def needed(self, stage: str) -> Iterator[None]:
        self.stage, self._stage_end = stage, self._end
        try:
            with time_limit(_until(self._end)):
                yield
        except (TimeUp, LimitError) as error:
            if self._end is None or monotonic() < self._end:
                raise
            raise LimitError(f"stopped after {self._timeout:g} s") from error
        self._spare_until = None if self._end is None else (monotonic() + 3 * self._end) / 4

    def attempt(self, stage: str, work: Callable[[], Done]) -> Done | None:
        """None if a limit was reached."""
        self.stage = stage
        self._stage_end = None if self._spare_until is None else (monotonic() + self._spare_until) / 2
        with suppress(TimeUp, LimitError), time_limit(_until(self._stage_end)):
            return work()
        return None


def _until(end: float | None) -> float | None:
    return None if end is None else max(end - monotonic(), _INSTANT)
