"""``upe lemma search``. However a search ends, it reports what it has."""

import argparse
import json
from contextlib import suppress
from time import monotonic

from upe_ref.cli.inputs import check_outputs
from upe_ref.cli.interrupts import TimeUp, ending_as_interrupt, time_limit
from upe_ref.cli.progress import progress
from upe_ref.generators.exhaustive import Bounds
from upe_ref.lemmas.checkpoint import Checkpoint
from upe_ref.lemmas.search import Cases, searching, simpler_counterexamples
from upe_ref.lemmas.subjects import Subject
from upe_ref.lemmas.tally import examine
from upe_ref.lemmas.wording import counts, measures
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError, LimitError

DEFAULT_SECONDS = 300
_SECONDS_BETWEEN_CHECKPOINTS = 5


def search(args: argparse.Namespace) -> int:
    with ending_as_interrupt():
        run = _Search(args)
        run.advance()
        report = run.report()
        print(json.dumps(report) if args.json else run.in_words(report), flush=True)
    if report["status"] == "refuted":
        return 1
    if run.cut_short:
        raise run.cut_short
    return 0


class _Search:
    def __init__(self, args: argparse.Namespace) -> None:
        self._args, self._subject = args, Subject.named(args.name, broken=args.broken)
        if args.instance is not None and args.resume is not None:
            raise InputError("a single --instance leaves nothing to resume")
        outputs = [args.resume]
        if args.output is not None:
            from upe_ref.lemmas.saving import file_names

            outputs += file_names(args.output)
        check_outputs([self._subject.path, args.instance], outputs)
        source, bounds = args.source or self._subject.statement.source, args.exhaustive
        cases = Cases(source, args.seed, bounds and Bounds(*bounds), args.instance, args.choices)
        self._checkpoint = Checkpoint(args.resume, self._subject, cases, source_given=bool(args.source))
        self._cases, self._state = self._checkpoint.cases, self._checkpoint.start
        if args.cases and self._state.done > args.cases:
            raise InputError(f"{args.resume} is already past case {args.cases}")
        self.cut_short: BaseException | None = None

    def advance(self) -> None:
        """Running out of time is an ordinary end. A signal or a lost worker cuts the search short."""
        args, saved = self._args, monotonic()
        limit = args.seconds or (None if args.cases or args.exhaustive else DEFAULT_SECONDS)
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
                    if limit and monotonic() - started > limit:  # where there is no alarm signal
                        break
        except (KeyboardInterrupt, LimitError) as error:
            self.cut_short = error
        finally:
            self._checkpoint.write(self._state)

    def report(self) -> Json:
        statement, (done, (tally,)) = self._subject.statement, self._state
        report = {"name": statement.name, "claim": statement.claim, "seed": self._cases.seed, "cases": done}
        report |= tally.to_json() | {"status": "held" if tally.held else "untested", "instance": None}
        report |= {"files": [], "earlier": [part.to_json() for part in self._checkpoint.earlier]}
        if tally.failed_case is not None:
            report |= self._counterexample(tally.failed_case)
        return report | {"interrupted": self.cut_short is not None}

    def in_words(self, report: Json) -> str:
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
            files = [f"wrote {name}" for name in report["files"]]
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
            from upe_ref.lemmas.saving import save

            report["files"] = save(self._args.output, case.instance, failure)
        return report | {"choices": case.choices}
