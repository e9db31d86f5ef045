"""``upe explain``: a checked verdict, for a no a minimal obstacle, and on request a picture and a page.

The stages share one time limit. Deciding may take all of it. Part of what is then left is kept for writing,
and each optional stage gets a share of the rest. So a short limit costs minimality or the tables, but not the
answer.
"""

import argparse
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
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
from upe_ref.cli.options import (
    SUCCESS,
    add_engine_arguments,
    add_json_option,
    add_timeout_option,
    file_of,
    print_report,
    wrote_lines,
)
from upe_ref.cli.progress import progress
from upe_ref.engines.interface import Options
from upe_ref.explain.explanation import Explanation
from upe_ref.explain.obstacle import ObstacleSearch, checked_assumptions
from upe_ref.explain.page import page
from upe_ref.explain.runs import TableRuns, fill_runs
from upe_ref.formats.files import suffix_of, write_json, write_text
from upe_ref.formats.scaling import FIGURES
from upe_ref.formats.writing import SUFFIXES
from upe_ref.model.budget import Budget, Deadline
from upe_ref.model.errors import InputError, LimitError

_Result = TypeVar("_Result")

_KEPT_FOR_WRITING = 1 / 4
"""This share of the time left after deciding is kept. Less helps the search, but risks losing the answer."""

_STAGE_SHARE = 1 / 2
"""An optional stage may use this share of the time that is not kept. More would starve later stages."""

_INSTANT = 1e-3
"""A stage that starts too late gets this many seconds, because an alarm of 0 seconds would never ring."""

_NO_TIME_FOR_TABLES = TableRuns(remarks=["There are no tables: the time ran out."])


def configure(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help="write REPORT.html, a page with the faces, strips and tables, "
        "or FIGURE.ipe or FIGURE.tex, the obstacle or the extension for a paper",
    )
    parser.add_argument(
        "--svg", type=file_of(".svg"), metavar="FILE", help="write a picture of the obstacle or the extension"
    )
    parser.add_argument(
        "--save",
        type=file_of(".json"),
        nargs=2,
        metavar=("PART", "CERT"),
        help="write the instance, cut down to the obstacle for a no, and its certificate, for upe check",
    )
    add_engine_arguments(parser)
    add_timeout_option(
        parser, "stop within S seconds: UNKNOWN, or a verdict whose obstacle may not be minimal"
    )
    add_json_option(parser)


def run(args: argparse.Namespace) -> int:
    part, certificate = args.save or (None, None)
    kind = SUFFIXES.get(suffix_of(args.output or ""))
    web_page, figure = (None, args.output) if kind else (args.output, None)
    outputs = {
        "page": web_page,
        "figure": figure,
        "svg": args.svg,
        "instance": part,
        "certificate": certificate,
    }
    check_outputs(input_names(args), outputs.values())
    if kind not in (None, *FIGURES):
        raise InputError(
            f"-o writes a web page or a figure, but {args.output} is named as another format; "
            "end it in .html, .ipe or .tex"
        )
    clock = _StageClock(args.timeout)
    options = Options(args.engine, classes=not args.no_classes, max_pairs=args.max_pairs)
    search: ObstacleSearch | None = None

    def status() -> str:
        return clock.stage + (
            f"; {len(search.edges):,} edges, {search.calls:,} solver calls" if search else ""
        )

    texts = {}
    with progress(status):
        with clock.required("deciding"), showing_faults(args.svg, "--svg FILE"):
            pictured = bool(args.output or args.svg)
            search = ObstacleSearch(
                read_input(args), options, checked_assumptions, clock.budget, polish=pictured
            )
        if not search.answer.extension:
            clock.optional("shrinking", search.shrink)
            clock.optional("certifying", search.certify)
            clock.optional("checking minimality", search.confirm)
        answer, runs = search.answer, None
        if web_page:
            runs = clock.optional(
                "filling tables", lambda: fill_runs(answer, options.classes, clock.budget())
            )
        with clock.required("writing"):
            explanation = Explanation(answer)
            if web_page:
                texts[web_page] = page(explanation, runs or _NO_TIME_FOR_TABLES, Path(args.instance).name)
            notes = list(answer.whole.notes)
            if kind:
                texts[args.output], on_figure = explanation.figure(kind)
                notes += on_figure
            if args.svg:
                texts[args.svg] = explanation.svg()
    for name, text in texts.items():
        write_text(name, text)
    if part and certificate:
        write_json(part, answer.instance.to_json())
        write_json(certificate, answer.certificate)
    read = summary(answer.whole)
    report = explanation.to_json() | {"solver_calls": search.calls, "read": read, "notes": notes} | outputs
    lines = [explanation.text(), *note_lines(notes, read), *wrote_lines(outputs.values())]
    print_report(args, report, "\n".join(lines))
    return SUCCESS


class _StageClock:
    """One time limit, shared among the stages of the command."""

    def __init__(self, timeout: float | None) -> None:
        self.stage = ""
        self._timeout = timeout
        self._end = self._stage_end = self._optional_end = Deadline.after(timeout)

    def budget(self) -> Budget:
        """Return a budget that ends with the current stage."""
        return Budget(_seconds_until(self._stage_end))

    @contextmanager
    def required(self, stage: str) -> Iterator[None]:
        """Run a stage without which there is no answer. It may use all the time that is left."""
        self.stage, self._stage_end = stage, self._end
        try:
            with time_limit(_seconds_until(self._end)):
                yield
        except (TimeUp, LimitError) as error:
            if not self._end.passed():
                raise
            raise LimitError(f"stopped after {self._timeout:g} s") from error
        self._optional_end = self._end.share(1 - _KEPT_FOR_WRITING)

    def optional(self, stage: str, work: Callable[[], _Result]) -> _Result | None:
        """Run a stage that we can do without. Return None if it reaches a limit."""
        self.stage, self._stage_end = stage, self._optional_end.share(_STAGE_SHARE)
        with suppress(TimeUp, LimitError), time_limit(_seconds_until(self._stage_end)):
            return work()
        return None


def _seconds_until(deadline: Deadline) -> float | None:
    left = deadline.left()
    return None if left is None else max(left, _INSTANT)
