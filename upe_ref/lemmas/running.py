"""One search from its options to its report: the public ``search_lemma``, and what ``upe lemma search`` runs.

However a search ends, whether by its limits, by a signal or by a lost worker, it keeps what it has found.
"""

import json
import os
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from time import monotonic
from typing import NamedTuple

from upe_ref import __version__
from upe_ref.diagram.limits import MAX_BYTES, MAX_ITEMS, ReadLimits
from upe_ref.formats.files import FilePath, FilesInUse
from upe_ref.generators.exhaustive import Bounds
from upe_ref.lemmas.lookup import Subject, blaming_user_file
from upe_ref.lemmas.own_cases import OwnCases
from upe_ref.lemmas.results import counts, measures
from upe_ref.lemmas.search import CaseSupply, Checkpoint, searching, simpler_counterexamples
from upe_ref.lemmas.sources import SOURCES
from upe_ref.lemmas.statement import Statement, examine
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError, LimitError, shown
from upe_ref.model.notes import counted
from upe_ref.model.numbers import MAX_DIGITS

DEFAULT_SECONDS = 300
"""A random search that is given no limit stops after this long."""

_SECONDS_BETWEEN_CHECKPOINTS = 5
"""A shorter time would lose less work when the process is killed, but write the file more often."""

_NOTES_SHOWN = 3
"""The report in words has this many notes on reading. The report in JSON has all."""


def search_lemma(
    name: str | Statement,
    *,
    seed: int = 0,
    seconds: float | None = None,
    cases: int | None = None,
    source: str | None = None,
    exhaustive: Sequence[int] | None = None,
    instance: FilePath | None = None,
    instances: FilePath | None = None,
    stretch_ties: bool = False,
    choices: int | None = None,
    broken: bool = False,
    no_shrink: bool = False,
    resume: FilePath | None = None,
    output: FilePath | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    max_digits: int = MAX_DIGITS,
    max_bytes: int = MAX_BYTES,
    max_items: int = MAX_ITEMS,
) -> Json:
    """Search for a counterexample as ``upe lemma search`` does, and return its report in JSON.

    ``name`` is what the command takes, or a function that is marked with ``conjecture``. The keywords are the
    command's options, except that ``seconds`` is tested only between cases. Bad input raises InputError. An
    interruption is raised again once the checkpoint is written, unless a counterexample has been found.

    >>> report = search_lemma("strip-tree", cases=3)
    >>> report["status"], report["held"]
    ('held', 3)
    """
    paths = (None if path is None else os.fspath(path) for path in (instance, instances, resume, output))
    options = SearchOptions(
        seed, seconds, cases, source, exhaustive, stretch_ties, choices, broken, no_shrink, jobs, scheduler
    )
    search = Search(name, options, SearchFiles(*paths), ReadLimits(max_digits, max_bytes, max_items))
    FilesInUse(search.inputs).claim(*search.outputs)
    search.advance()
    report = search.report()
    if search.cut_short and report["status"] != "refuted":
        raise search.cut_short
    return report


class SearchOptions(NamedTuple):
    """The options of ``upe lemma search`` that are neither files nor limits on reading, by their names."""

    seed: int
    seconds: float | None
    cases: int | None
    source: str | None
    exhaustive: Sequence[int] | None
    stretch_ties: bool
    choices: int | None
    broken: bool
    no_shrink: bool
    jobs: int
    scheduler: str | None


class SearchFiles(NamedTuple):
    """The options of ``upe lemma search`` that name files."""

    instance: str | None
    instances: str | None
    resume: str | None
    output: str | None


class Search:
    """One search for one statement, with its checkpoint. Call ``advance``, and then ``report``."""

    def __init__(
        self, name: str | Statement, options: SearchOptions, files: SearchFiles, limits: ReadLimits
    ) -> None:
        _check_request(name, options, files)
        self._options, self._files = options, files
        self._subject = (
            Subject(name.name, options.broken, given=name)
            if isinstance(name, Statement)
            else Subject.named(name, broken=options.broken)
        )
        path = files.instances if files.instance is None else files.instance
        self._own = None if path is None else OwnCases(path, limits, stretch=options.stretch_ties)
        source = options.source or self._subject.statement.source
        size = options.exhaustive
        bounds = Bounds(size[0], size[1], size[2]) if size else None
        cases = CaseSupply(source, options.seed, bounds, self._own, options.choices)
        self._checkpoint = Checkpoint(files.resume, self._subject, cases, source_given=bool(options.source))
        self._cases, self._state = self._checkpoint.cases, self._checkpoint.start
        if options.cases and self._state.done > options.cases:
            raise InputError(f"{files.resume} is already past case {options.cases}")
        self.cut_short: BaseException | None = None
        """The signal or the loss of a worker that ended the search early, if one did."""

    @property
    def inputs(self) -> list[str]:
        """The files that the search has read, and must not overwrite."""
        return [*filter(None, [self._subject.path]), *(self._own.files if self._own else ())]

    @property
    def outputs(self) -> list[str]:
        """The files that the search may write, except those of a counterexample's exhibits."""
        names = [] if self._files.resume is None else [self._files.resume]
        if self._files.output is not None:
            from upe_ref.lemmas.counterexample import file_names

            names += file_names(self._files.output)
        return names

    def status(self) -> str:
        """Say in one line how far the search has come."""
        (tally,) = self._state.tallies
        if tally.failed_case is not None:
            return f"shrinking case {tally.failed_case}"
        return self._counts(self._state.done)

    def advance(self, alarm: Callable[[float | None], AbstractContextManager[object]] = nullcontext) -> None:
        """Examine cases until a limit is reached or one fails. Running out of time is an ordinary end.

        ``alarm(seconds)`` may give a context that ends its block after so long, in the middle of a case.
        """
        options, saved = self._options, monotonic()
        has_an_end = options.cases or options.exhaustive or self._files.instances is not None
        limit = options.seconds or (None if has_an_end else DEFAULT_SECONDS)
        try:
            with (
                searching(
                    [self._subject],
                    self._cases,
                    self._state,
                    options.cases,
                    jobs=options.jobs,
                    scheduler=options.scheduler,
                ) as steps,
                alarm(limit),
            ):
                started = monotonic()
                for self._state in steps:
                    if monotonic() - saved > _SECONDS_BETWEEN_CHECKPOINTS:
                        self._checkpoint.write(self._state)
                        saved = monotonic()
                    if limit and monotonic() - started > limit:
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
        report["skipped"] = {
            reason: {"cases": count, "first": list(map(self._origin, first))}
            for reason, (count, first) in tally.skipped.items()
        }
        if self._own:
            report |= self._on_own_cases(self._own)
        if tally.failed_case is not None:
            report |= self._counterexample(tally.failed_case)
        return report | {"interrupted": self.cut_short is not None, "version": __version__}

    def in_words(self, report: Json) -> list[str]:
        """Return the lines of the report for a person, up to the files written. The result comes first."""
        (tally,), start, notes = self._state.tallies, 0, []
        for _, done, earlier in self._checkpoint.earlier:
            notes.append(
                f"not counted above, by an earlier test of this claim: {counts(earlier, done - start)}"
            )
            notes += [f"  {line}" for line in (*measures(earlier), earlier.reason) if line]
            start = done
        if self._cases.edition == 1:
            notes.append(f"as in the checkpoint: the first edition of the source {self._cases.source}")
        notes += [
            f"skipped {each['cases']}: {reason} ({_examples(each['first'][0], each['cases'])})"
            for reason, each in report["skipped"].items()
        ]
        notes += _own_case_lines(report) if self._own else []
        if report["status"] == "refuted":
            origin = f" ({report['origin']})" if self._own else ""
            choices = f" with --choices {report['choices']}" if report["choices"] else ""
            lines = [
                f"COUNTEREXAMPLE to {report['name']}: {report['claim']}",
                f"from case {tally.failed_case}{origin}{choices}, after it held on {tally.held}",
                report["reason"],
            ]
            notes += report.get("uncertified", [])
            lines += ["interrupted, so it may not be the simplest"] if self.cut_short else []
            return [*lines, *notes, *([] if report["files"] else [json.dumps(report["instance"])])]
        held = counted(tally.held, "case")
        first = f"HELD on {held}:" if tally.held else "UNTESTED, as no case met the premises of"
        if tally.too_large and not tally.held:
            first = "UNTESTED, as no case was small enough and met the premises of"
        lines = [f"{first} {report['name']}", self._counts(report["cases"] - start), *measures(tally), *notes]
        return lines + (["interrupted before its end"] if self.cut_short else [])

    def _origin(self, number: int) -> str:
        return self._own.cases[number].origin if self._own else f"case {number}"

    def _counts(self, cases: int) -> str:
        (tally,) = self._state.tallies
        if not self._own:
            return counts(tally, cases)
        skipped = sum(each.cases for each in tally.skipped.values())
        return f"{cases} of {len(self._own.cases)} cases tried: {tally.held} held, {skipped} skipped"

    def _on_own_cases(self, own: OwnCases) -> Json:
        """Return the fields of the report that say where the cases came from, and how they were read."""
        (tally,) = self._state.tallies
        return {
            "available": len(own.cases),
            "origin": None if tally.failed_case is None else self._origin(tally.failed_case),
            "passed_over": dict(own.passed_over),
            "notes": {case.origin: list(case.notes) for case in own.cases[: self._state.done] if case.notes},
        }

    def _counterexample(self, number: int) -> Json:
        """Shrink the case that failed, save it if asked to, and return its fields of the report."""
        found = [self._cases.case(number)]
        if not self._options.no_shrink and not self.cut_short:
            try:
                simpler_counterexamples(self._subject, found[0], found.append)
            except KeyboardInterrupt as error:
                self.cut_short = error
        case = found[-1]
        with blaming_user_file(self._subject.path, f"on case {number}"):
            tally, failure = examine(self._subject.statement, case)
        if failure is None:
            raise InputError(f"case {number} failed once and then passed; a statement must be deterministic")
        report = {"status": "refuted", "reason": tally.reason, "instance": case.instance.to_json()}
        if self._files.output is not None:
            from upe_ref.lemmas.counterexample import save

            report["files"], report["uncertified"] = save(
                self._files.output, case.instance, failure, self.inputs
            )
        return report | {"choices": case.choices}


def _own_case_lines(report: Json) -> list[str]:
    """Return the lines on what was passed over or assumed in reading. Each kind gets one example."""
    lines = [
        f"passed over {len(names)}: {what} ({_examples(names[0], len(names))})"
        for what, names in report["passed_over"].items()
    ]
    origins: dict[str, list[str]] = {}
    for origin, notes in report["notes"].items():
        if report["origin"] in (None, origin):  # With a counterexample, only its own notes matter.
            for note in notes:
                origins.setdefault(note, []).append(origin)
    lines += [
        f"note: {note} ({_examples(where[0], len(where))})"
        for note, where in list(origins.items())[:_NOTES_SHOWN]
    ]
    more = len(origins) - _NOTES_SHOWN
    return lines + ([f"--json has {more} more notes on reading"] if more > 0 else [])


def _examples(first: str, count: int) -> str:
    return first if count == 1 else f"{first} and {count - 1} more"


def _check_request(name: str | Statement, options: SearchOptions, files: SearchFiles) -> None:
    """Refuse options that are malformed or do not go together."""
    if not isinstance(name, str | Statement):
        raise InputError(f"{shown(name)} is neither a name nor a function that is marked with @conjecture")
    if isinstance(name, Statement) and (options.jobs != 1 or options.scheduler or files.resume):
        raise InputError("jobs, scheduler and resume need the conjecture in a file, as 'FILE.py:FUNCTION'")
    supplies = [options.source, options.exhaustive, files.instance, files.instances]
    if supplies.count(None) < len(supplies) - 1:
        raise InputError("give at most one of source, exhaustive, instance and instances")
    if options.source not in (None, *SOURCES):
        raise InputError(f"there is no source {shown(options.source)}; choose from {', '.join(SOURCES)}")
    bounds = (1, 1, 1) if options.exhaustive is None else options.exhaustive
    if not isinstance(bounds, Sequence) or len(bounds) != 3:
        raise InputError("exhaustive takes three numbers: the vertices, the grid and k")
    for count in (1 if options.cases is None else options.cases, options.jobs, *bounds):
        if type(count) is not int or count < 1:
            raise InputError(f"cases, jobs and exhaustive take positive integers, not {shown(count)}")
    if files.instance is not None and (os.path.isdir(files.instance) or files.resume is not None):
        raise InputError("--instance takes a single file and leaves nothing to resume; see --instances")
    if options.stretch_ties and files.instance is None and files.instances is None:
        raise InputError("--stretch-ties changes the cases of --instances or --instance, and there are none")
