"""The result of testing a solver, as text, as JSON and as JUnit XML.

Only the XML holds timings, so that the other two are the same whenever the solver's answers are.
"""

from collections import Counter
from dataclasses import dataclass, field
from xml.etree import ElementTree

from upe_ref.conform.case import SolverFault
from upe_ref.conform.command import CaseResult, SolverCommand
from upe_ref.conform.failures import SavedFiles, replay_line
from upe_ref.conform.plain_text import printable, table
from upe_ref.conform.tags import Tag
from upe_ref.model.drawing import Json
from upe_ref.model.notes import counted

_MOST_LISTED = 8
"""The text names this many failures. The other formats have them all."""
_WRONG_ANSWERS = (SolverFault.WRONG_VERDICT, SolverFault.INVALID_CERTIFICATE, SolverFault.INVALID_DRAWING)
"""In JUnit's terms these faults are failures, and the other faults are errors."""


@dataclass
class ConformanceReport:
    """The results of one run of ``upe conform``, which are added as they come in."""

    command: SolverCommand
    results: list[CaseResult] = field(default_factory=list)
    failures: list[CaseResult] = field(default_factory=list)
    shrunk: list[CaseResult] = field(default_factory=list)
    saved: dict[str, SavedFiles] = field(default_factory=dict)
    """The files of each saved failure, by the name of its case."""
    planned: int | None = None
    """The number of cases that were selected, or None for fuzzing."""
    stopped: str | None = None
    """What ended the run early, if anything did."""

    def add(self, result: CaseResult) -> None:
        self.results.append(result)
        if result.judgement.fault:
            self.failures.append(result)

    def smallest_first(self) -> list[CaseResult]:
        """Return the failures, sorted by their numbers of vertices and edges."""
        return sorted(self.failures, key=lambda result: result.case.size)

    def as_json(self) -> Json:
        faults = Counter(result.judgement.fault for result in self.results)
        return {
            "result": "INCOMPLETE" if self.stopped else "FAILED" if self.failures else "PASSED",
            "stopped": self.stopped,
            "command": self.command.line,
            "planned": self.planned,
            "cases": len(self.results),
            "agreed": faults[None],
            "certified": sum(result.judgement.certified for result in self.results),
            "transformed": sum(result.judgement.transformed for result in self.results),
            "faults": {fault.value: faults[fault] for fault in SolverFault},
            "outcomes": list(map(self._entry, self.results)),
            "shrunk": list(map(self._entry, self.shrunk)),
        }

    def as_junit(self) -> str:
        wrong = sum(result.judgement.fault in _WRONG_ANSWERS for result in self.failures)
        totals = {
            "name": "upe conform",
            "tests": str(len(self.results) + bool(self.stopped)),
            "failures": str(wrong),
            "errors": str(len(self.failures) - wrong + bool(self.stopped)),
            "time": f"{sum(result.seconds for result in self.results):.3f}",
        }
        root = ElementTree.Element("testsuites", totals)
        suite = ElementTree.SubElement(root, "testsuite", totals)
        for case, (fault, detail, _, _, reasons), seconds, stdout, stderr, _ in self.results:
            test = ElementTree.SubElement(
                suite, "testcase", classname="upe.conform", name=printable(case.name), time=f"{seconds:.3f}"
            )
            if fault:
                kind = "failure" if fault in _WRONG_ANSWERS else "error"
                body = _printable_lines("\n".join([*reasons, case.text]))
                ElementTree.SubElement(test, kind, type=fault, message=printable(detail)).text = body
                ElementTree.SubElement(test, "system-out").text = _printable_lines(stdout)
                ElementTree.SubElement(test, "system-err").text = _printable_lines(stderr)
        if self.stopped:  # Without an error, whoever reads only this file would see a pass.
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
            smallest = self.smallest_first()[:_MOST_LISTED]
            listed = [f"  {_summary_line(result)}" for result in smallest]
            listed[1:1] = _further_reasons(smallest[0], "    ")
            if len(self.failures) > _MOST_LISTED:
                listed.append(f"  and {len(self.failures) - _MOST_LISTED} more")
            parts.append("\n".join(["Smallest first:", *listed]))
            if hints := self._common_tags():
                parts.append(f"Every failing case is tagged: {', '.join(hints)}")
        for result in self.shrunk:
            files = self.saved[result.case.name]
            replay = printable(replay_line(self.command, files.instance))
            lines = [
                _summary_line(result),
                *_further_reasons(result, "  "),
                f"  picture: {printable(files.picture)}",
            ]
            lines += [f"  yours:   {printable(files.marked)}"] if files.marked else []
            parts.append("\n".join([*lines, f"  replay:  {replay}"]))
        return "\n\n".join(parts)

    def _ending(self) -> str:
        """Say why the run ended early, and how many cases were left."""
        left = (self.planned or 0) - len(self.results)
        return printable(f"{self.stopped}" + (f", with {left} not run" if left > 0 else ""))

    def _common_tags(self) -> list[Tag]:
        """List the tags that all failures have but not all cases, rarest first. They hint at the bug.

        A single failure shows no pattern, so it gets no hint.
        """
        common = frozenset.intersection(*(result.case.tags for result in self.failures))
        uses = Counter(tag for result in self.results for tag in result.case.tags & common)
        rarest = sorted((count, tag) for tag, count in uses.items() if count < len(self.results))
        return [tag for _, tag in rarest] if len(self.failures) > 1 else []

    def _entry(self, result: CaseResult) -> Json:
        case, judgement = result.case, result.judgement
        entry = {"name": case.name, "verdict": case.verdict, "tags": sorted(case.tags), **judgement._asdict()}
        if not judgement.fault:
            return entry
        files = self.saved.get(case.name)
        return entry | {
            "stdout": result.stdout,
            "stderr": result.stderr,
            "files": files and files._asdict(),
        }


def _summary_line(result: CaseResult) -> str:
    vertices, edges = result.case.size
    fault, detail, *_ = result.judgement
    size = f"{counted(vertices, 'vertex', 'vertices')}, {counted(edges, 'edge')}"
    return printable(f"{result.case.name} ({size}): {fault}: {detail}")


def _further_reasons(result: CaseResult, indent: str) -> list[str]:
    """Return a line for each fault of a drawing that ``_summary_line`` leaves out."""
    return [indent + printable(reason) for reason in result.judgement.reasons[1:]]


def _printable_lines(text: str) -> str:
    return "\n".join(map(printable, text.splitlines()))
