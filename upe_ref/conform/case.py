"""An instance with its verdict, and the judgement of an answer to it."""

import json
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

import checker
from upe_ref.conform.tags import Selection, Tags
from upe_ref.formats.files import parse_json
from upe_ref.model.drawing import Json
from upe_ref.model.errors import shown
from upe_ref.model.instance import Instance

VERDICTS = {"yes": True, "no": False}


class Fault(StrEnum):
    WRONG_VERDICT = "wrong-verdict"
    INVALID_CERTIFICATE = "invalid-certificate"
    CRASH = "crash"
    TIMEOUT = "timeout"
    UNREADABLE_OUTPUT = "unreadable-output"


class Finding(NamedTuple):
    """What is wrong with an answer, if anything. ``certified`` says that it came with a valid certificate."""

    fault: Fault | None = None
    detail: str = ""
    certified: bool = False


@dataclass(frozen=True)
class Case:
    """``name``, ``extendable``, ``tags``, ``text``, ``instance`` and ``verify`` are public.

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

    def verify(self, answer: object) -> None:
        """Raise AssertionError unless the answer is right: a bool, "yes" or "no", or a valid certificate."""
        __tracebackhide__ = True  # pytest then points at the caller's line
        if isinstance(answer, dict):
            finding = self.judge_certificate(answer, checker.check(self.instance, answer))
        elif isinstance(answer, bool):
            finding = self.judge(answer)
        elif isinstance(answer, str) and answer.lower() in VERDICTS:
            finding = self.judge(VERDICTS[answer.lower()])
        else:
            finding = Finding(Fault.UNREADABLE_OUTPUT, f"{shown(answer)} is no verdict and no certificate")
        if finding.fault:
            raise AssertionError(f"{self.name}: {finding.fault}: {finding.detail}")

    def judge(self, extendable: bool) -> Finding:
        if extendable == self.extendable:
            return Finding()
        said = "yes" if extendable else "no"
        return Finding(Fault.WRONG_VERDICT, f"said {said}, but the answer is {self.verdict}")

    def judge_certificate(self, certificate: Json, report: checker.Report) -> Finding:
        """A certificate for the wrong verdict counts as a wrong verdict."""
        if report.valid:
            if report.verdict != self.verdict:
                raise RuntimeError(f"the checker accepts a {report.verdict} for {self.name}: {self.text}")
            return Finding(certified=True)
        if certificate.get("verdict") == ("no" if self.extendable else "yes"):
            return self.judge(not self.extendable)
        return Finding(Fault.INVALID_CERTIFICATE, report.reason)

    def parsed(self) -> Instance:
        return Instance.from_json(parse_json(self.text.encode()))

    def __str__(self) -> str:
        return self.name
