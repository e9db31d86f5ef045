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
_WRONG_ANSWERS = (Fault.WRONG_VERDICT, Fault.INVALID_CERTIFICATE)
"""JUnit calls these failures, and the other faults errors."""


@dataclass
class Report:
    command: Command
    outcomes: list[Outcome] = field(default_factory=list)
    failures: list[Outcome] = field(default_factory=list)
    shrunk: list[Outcome] = field(default_factory=list)
    saved: dict[str, Saved] = field(default_factory=dict)
    """By the name of the case."""

    def add(self, outcome: Outcome) -> None:
        self.outcomes.append(outcome)
        if outcome.finding.fault:
            self.failures.append(outcome)

    def smallest_first(self) -> list[Outcome]:
        return sorted(self.failures, key=lambda outcome: outcome.case.size)

    def as_json(self) -> Json:
        faults = Counter(outcome.finding.fault for outcome in self.outcomes)
        return {
            "result": "FAILED" if self.failures else "PASSED",
            "command": self.command.line,
            "cases": len(self.outcomes),
            "agreed": faults[None],
            "certified": sum(outcome.finding.certified for outcome in self.outcomes),
            "faults": {fault.value: faults[fault] for fault in Fault},
            "outcomes": list(map(self._entry, self.outcomes)),
            "shrunk": list(map(self._entry, self.shrunk)),
        }

    def as_junit(self) -> str:
        wrong = sum(outcome.finding.fault in _WRONG_ANSWERS for outcome in self.failures)
        totals = {
            "name": "upe conform",
            "tests": str(len(self.outcomes)),
            "failures": str(wrong),
            "errors": str(len(self.failures) - wrong),
            "time": f"{sum(outcome.seconds for outcome in self.outcomes):.3f}",
        }
        root = ElementTree.Element("testsuites", totals)
        suite = ElementTree.SubElement(root, "testsuite", totals)
        for case, (fault, detail, _), seconds, stdout, stderr in self.outcomes:
            test = ElementTree.SubElement(
                suite, "testcase", classname="upe.conform", name=printable(case.name), time=f"{seconds:.3f}"
            )
            if fault:
                kind = "failure" if fault in _WRONG_ANSWERS else "error"
                ElementTree.SubElement(test, kind, type=fault, message=printable(detail)).text = _lines(
                    case.text
                )
                ElementTree.SubElement(test, "system-out").text = _lines(stdout)
                ElementTree.SubElement(test, "system-err").text = _lines(stderr)
        ElementTree.indent(root)
        return '<?xml version="1.0" encoding="UTF-8"?>\n' + ElementTree.tostring(root, "unicode") + "\n"

    def in_words(self) -> str:
        summary = self.as_json()
        checked = f", {summary['certified']} with a valid certificate" if summary["certified"] else ""
        parts = [f"{summary['result']} {summary['agreed']} of {summary['cases']} cases agree{checked}"]
        if self.failures:
            parts.append(table(row for row in summary["faults"].items() if row[1]))
            listed = [f"  {_line(outcome)}" for outcome in self.smallest_first()[:_LISTED]]
            if len(self.failures) > _LISTED:
                listed.append(f"  and {len(self.failures) - _LISTED} more")
            parts.append("\n".join(["Smallest first:", *listed]))
            if hints := self._common_tags():
                parts.append(f"Every failing case is tagged: {', '.join(hints)}")
        for outcome in self.shrunk:
            files = self.saved[outcome.case.name]
            replay = printable(replay_line(self.command, files.instance))
            parts.append(f"{_line(outcome)}\n  picture: {printable(files.picture)}\n  replay:  {replay}")
        return "\n\n".join(parts)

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
    fault, detail, _ = outcome.finding
    return printable(f"{outcome.case.name} ({vertices} vertices, {edges} edges): {fault}: {detail}")


def _lines(text: str) -> str:
    return "\n".join(map(printable, text.splitlines()))
