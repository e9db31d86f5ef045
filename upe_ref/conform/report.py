"""The result of a run, in words, as JSON and as JUnit XML. Only the XML holds timings."""

from collections import Counter
from dataclasses import dataclass, field
from xml.etree import ElementTree

from upe_ref.conform.case import Fault
from upe_ref.conform.command import Command, Outcome
from upe_ref.conform.failures import Saved, replay_line
from upe_ref.conform.printable import printable, table
from upe_ref.conform.tags import Tag
from upe_ref.model.drawing import Json

_LISTED = 8
_WRONG_ANSWERS = (Fault.WRONG_VERDICT, Fault.INVALID_CERTIFICATE, Fault.INVALID_DRAWING)
"""JUnit calls these failures, and the other faults errors."""


@dataclass
class Report:
    command: Command
    outcomes: list[Outcome] = field(default_factory=list)
    failures: list[Outcome] = field(default_factory=list)
    shrunk: list[Outcome] = field(default_factory=list)
    saved: dict[str, Saved] = field(default_factory=dict)
    """By the name of the case."""
    planned: int | None = None
    """How many cases were chosen. Fuzzing plans none."""
    stopped: str | None = None
    """What ended the run before its time, if anything did."""

    def add(self, outcome: Outcome) -> None:
        self.outcomes.append(outcome)
        if outcome.finding.fault:
            self.failures.append(outcome)

    def smallest_first(self) -> list[Outcome]:
        return sorted(self.failures, key=lambda outcome: outcome.case.size)

    def as_json(self) -> Json:
        faults = Counter(outcome.finding.fault for outcome in self.outcomes)
        return {
            "result": "INCOMPLETE" if self.stopped else "FAILED" if self.failures else "PASSED",
            "stopped": self.stopped,
            "command": self.command.line,
            "planned": self.planned,
            "cases": len(self.outcomes),
            "agreed": faults[None],
            "certified": sum(outcome.finding.certified for outcome in self.outcomes),
            "transformed": sum(outcome.finding.transformed for outcome in self.outcomes),
            "faults": {fault.value: faults[fault] for fault in Fault},
            "outcomes": list(map(self._entry, self.outcomes)),
            "shrunk": list(map(self._entry, self.shrunk)),
        }

    def as_junit(self) -> str:
        wrong = sum(outcome.finding.fault in _WRONG_ANSWERS for outcome in self.failures)
        totals = {
            "name": "upe conform",
            "tests": str(len(self.outcomes) + bool(self.stopped)),
            "failures": str(wrong),
            "errors": str(len(self.failures) - wrong + bool(self.stopped)),
            "time": f"{sum(outcome.seconds for outcome in self.outcomes):.3f}",
        }
        root = ElementTree.Element("testsuites", totals)
        suite = ElementTree.SubElement(root, "testsuite", totals)
        for case, (fault, detail, _, _, reasons), seconds, stdout, stderr, _ in self.outcomes:
            test = ElementTree.SubElement(
                suite, "testcase", classname="upe.conform", name=printable(case.name), time=f"{seconds:.3f}"
            )
            if fault:
                kind = "failure" if fault in _WRONG_ANSWERS else "error"
                body = _lines("\n".join([*reasons, case.text]))
                ElementTree.SubElement(test, kind, type=fault, message=printable(detail)).text = body
                ElementTree.SubElement(test, "system-out").text = _lines(stdout)
                ElementTree.SubElement(test, "system-err").text = _lines(stderr)
        if self.stopped:  # without an error, whoever reads only this file would see a pass
            test = ElementTree.SubElement(suite, "testcase", classname="upe.conform", name="(the whole run)")
            ElementTree.SubElement(test, "error", type="incomplete", message=self._ending())
        ElementTree.indent(root)
        return '<?xml version="1.0" encoding="UTF-8"?>\n' + ElementTree.tostring(root, "unicode") + "\n"

    def in_words(self) -> str:
        summary = self.as_json()
        checked = f", {summary['certified']} with a valid certificate" if summary["certified"] else ""
        parts = [f"{summary['result']} {summary['agreed']} of {summary['cases']} cases agree{checked}"]
        if self.stopped:
            parts[0] += f"; {self._ending()}"
        if count := summary["transformed"]:
            parts.append(f"Scaled or shifted as a whole, which --in-place forbids: {count} of the drawings.")
        if self.failures:
            parts.append(table(row for row in summary["faults"].items() if row[1]))
            smallest = self.smallest_first()[:_LISTED]
            listed = [f"  {_line(outcome)}" for outcome in smallest]
            listed[1:1] = _reasons(smallest[0], "    ")
            if len(self.failures) > _LISTED:
                listed.append(f"  and {len(self.failures) - _LISTED} more")
            parts.append("\n".join(["Smallest first:", *listed]))
            if hints := self._common_tags():
                parts.append(f"Every failing case is tagged: {', '.join(hints)}")
        for outcome in self.shrunk:
            files = self.saved[outcome.case.name]
            replay = printable(replay_line(self.command, files.instance))
            lines = [_line(outcome), *_reasons(outcome, "  "), f"  picture: {printable(files.picture)}"]
            lines += [f"  yours:   {printable(files.marked)}"] if files.marked else []
            parts.append("\n".join([*lines, f"  replay:  {replay}"]))
        return "\n\n".join(parts)

    def _ending(self) -> str:
        left = (self.planned or 0) - len(self.outcomes)
        return printable(f"{self.stopped}" + (f", with {left} not run" if left > 0 else ""))

    def _common_tags(self) -> list[Tag]:
        """Those on all failures but not on all cases, rarest first. One failure alone shows nothing."""
        common = frozenset.intersection(*(outcome.case.tags for outcome in self.failures))
        uses = Counter(tag for outcome in self.outcomes for tag in outcome.case.tags & common)
        rarest = sorted((count, tag) for tag, count in uses.items() if count < len(self.outcomes))
        return [tag for _, tag in rarest] if len(self.failures) > 1 else []

    def _entry(self, outcome: Outcome) -> Json:
        case, finding = outcome.case, outcome.finding
        entry = {"name": case.name, "verdict": case.verdict, "tags": sorted(case.tags), **finding._asdict()}
        if not finding.fault:
            return entry
        files = self.saved.get(case.name)
        return entry | {
            "stdout": outcome.stdout,
            "stderr": outcome.stderr,
            "files": files and files._asdict(),
        }


def _line(outcome: Outcome) -> str:
    vertices, edges = outcome.case.size
    fault, detail, *_ = outcome.finding
    size = f"{vertices} {'vertex' if vertices == 1 else 'vertices'}, {edges} edge{'s' * (edges != 1)}"
    return printable(f"{outcome.case.name} ({size}): {fault}: {detail}")


def _reasons(outcome: Outcome, indent: str) -> list[str]:
    """Those that ``_line`` leaves out."""
    return [indent + printable(reason) for reason in outcome.finding.reasons[1:]]


def _lines(text: str) -> str:
    return "\n".join(map(printable, text.splitlines()))
