"""An instance with its verdict, and the judgement of an answer to it."""

import json
from contextlib import suppress
from dataclasses import dataclass, field
from enum import StrEnum
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import checker
from upe_ref.conform.answers import VERDICTS as VERDICTS
from upe_ref.conform.answers import Leeway, as_certificate, read_printed, unanswered
from upe_ref.conform.tags import Selection, Tags
from upe_ref.formats.files import parse_json, read_bytes
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError
from upe_ref.model.instance import Instance


class Fault(StrEnum):
    WRONG_VERDICT = "wrong-verdict"
    INVALID_CERTIFICATE = "invalid-certificate"
    INVALID_DRAWING = "invalid-drawing"
    CRASH = "crash"
    TIMEOUT = "timeout"
    UNREADABLE_OUTPUT = "unreadable-output"


class Finding(NamedTuple):
    """What is wrong with an answer, if anything."""

    fault: Fault | None = None
    detail: str = ""
    certified: bool = False
    """Whether the checker has accepted its certificate, or the one made of its drawing."""
    transformed: bool = False
    """Whether that drawing was scaled or shifted as a whole."""
    reasons: tuple[str, ...] = ()
    """The faults of an invalid drawing, of which ``detail`` has the first, and then notes on reading it."""


@dataclass(frozen=True)
class Case:
    """``name``, ``extendable``, ``tags``, ``k``, ``text``, ``instance`` and ``verify`` are public.

    >>> from upe_ref.conform import corpus
    >>> fork = next(case for case in corpus("errata") if case.name == "step3-fork")
    >>> fork.verify("no")
    >>> fork.verify(True)
    Traceback (most recent call last):
    AssertionError: step3-fork: wrong-verdict: said yes, but the answer is no
    """

    name: str
    extendable: bool
    tags: Tags
    text: str = field(repr=False)
    """The instance as the content of a file."""
    proof: str | None = field(default=None, repr=False)
    """Our certificate in the same form, if it is at hand."""

    @property
    def instance(self) -> Json:
        """The instance as JSON-ready data, in a fresh copy each time."""
        data: Json = json.loads(self.text)
        return data

    @property
    def verdict(self) -> str:
        return "yes" if self.extendable else "no"

    @property
    def size(self) -> tuple[int, int]:
        """The vertices and the edges of G."""
        data = self.instance
        parts = data["drawn"], data["missing"]
        return sum(len(part["vertices"]) for part in parts), sum(len(part["edges"]) for part in parts)

    @property
    def k(self) -> int:
        """As ``Instance.k``, without the cost of validating the drawing."""
        data = self.instance
        drawn, missing = data["drawn"]["vertices"], data["missing"]
        return len(missing["vertices"]) + sum(
            e["from"] in drawn and e["to"] in drawn for e in missing["edges"]
        )

    def chosen_by(self, selection: Selection) -> bool:
        return selection.admits(self.tags) and selection.fits(self.k, self.size[0])

    def verify(self, answer: object, *, tolerance: str | float = 0, in_place: bool = False) -> None:
        """Raise AssertionError unless the answer is right.

        It is a bool, the text that a solver prints, or a certificate or a drawing: as a path object, the
        bytes of a file, parsed JSON or a networkx graph. The options are those of ``upe_ref.audit``.
        """
        __tracebackhide__ = True  # pytest then points at the caller's line
        leeway = Leeway(tolerance, in_place)
        try:
            finding = self._judge_anything(answer, leeway)
        except InputError as error:
            finding = Finding(Fault.UNREADABLE_OUTPUT, str(error))
        if finding.fault:
            lines = [f"{self.name}: {finding.fault}: {finding.detail}", *finding.reasons[1:]]
            raise AssertionError("\n  ".join(lines))

    def judge(self, extendable: bool) -> Finding:
        if extendable == self.extendable:
            return Finding()
        said = "yes" if extendable else "no"
        return Finding(Fault.WRONG_VERDICT, f"said {said}, but the answer is {self.verdict}")

    def judge_answer(self, said: bool | None, evidence: object, leeway: Leeway) -> Finding:
        """A verdict, evidence or both. Evidence for the wrong verdict counts as a wrong verdict.

        What cannot be read raises InputError.
        """
        if said is not None and (evidence is None or said != self.extendable):
            return self.judge(said)
        certificate = as_certificate(evidence, said)
        if certificate is None:
            return self._judge_drawing(evidence, leeway)
        report = self._check(evidence)
        if report.valid:
            return self._proved(report.verdict)
        claimed = certificate.get("verdict")
        if claimed == ("no" if self.extendable else "yes"):
            return self.judge(not self.extendable)
        if claimed == "yes" and leeway.tolerance:
            with suppress(InputError):  # it is malformed, and the checker has said how
                return self._judge_drawing(evidence, leeway)
        return Finding(Fault.INVALID_CERTIFICATE, report.reason)

    def parsed(self) -> Instance:
        return Instance.from_json(parse_json(self.text.encode()))

    def __str__(self) -> str:
        return self.name

    def _judge_anything(self, answer: object, leeway: Leeway) -> Finding:
        if isinstance(answer, bool):
            return self.judge(answer)
        if not isinstance(answer, str):
            return self.judge_answer(
                None, read_bytes(answer) if isinstance(answer, PathLike) else answer, leeway
            )
        said, evidence = read_printed(answer)
        if said is None and evidence is None:
            raise unanswered(answer)
        return self.judge_answer(said, evidence, leeway)

    def _check(self, certificate: object) -> checker.Report:
        """The checker reads a file itself, and gets a copy of the instance that the solver never saw."""
        if not isinstance(certificate, bytes):
            return checker.check(self.instance, certificate)
        with TemporaryDirectory(prefix="upe-") as folder:
            files = Path(folder, "instance.json"), Path(folder, "certificate.json")
            files[0].write_bytes(self.text.encode())
            files[1].write_bytes(certificate)
            return checker.check_files(*files)

    def _judge_drawing(self, drawing: object, leeway: Leeway) -> Finding:
        audit = leeway.audit(self.parsed(), drawing)
        if audit.verified:
            return self._proved("yes")._replace(transformed=audit.transform is not None)
        if not self.extendable:
            return self.judge(True)
        reasons = [fault.message for fault in audit.faults] + ["and more faults"] * audit.more
        hint = f"; it passes with a tolerance of {audit.enough}" if audit.enough else ""
        return Finding(Fault.INVALID_DRAWING, reasons[0] + hint, reasons=(*reasons, *audit.notes))

    def _proved(self, verdict: str | None) -> Finding:
        if verdict != self.verdict:
            raise RuntimeError(f"the checker accepts a {verdict} for {self.name}: {self.text}")
        return Finding(certified=True)
