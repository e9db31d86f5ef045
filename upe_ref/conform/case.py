"""A test case, which is an instance with its known verdict, and the judging of a solver's answer to it.

An answer is a verdict, *evidence*, or both. Evidence is a certificate, which goes to the checker, or a
drawing, which is judged as by ``upe audit``. The first half of this file tells these apart in what a solver
gave, and the second half judges them.
"""

import json
from contextlib import suppress
from dataclasses import dataclass, field
from enum import StrEnum
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, NamedTuple

import checker
from upe_ref.conform.tags import Selection, Tags
from upe_ref.formats.files import parse_json, read_bytes
from upe_ref.formats.reading import has_drawing_syntax
from upe_ref.geometry.exact import parse_tolerance
from upe_ref.instance import Instance
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError, shown

if TYPE_CHECKING:
    from upe_ref.auditing.report import Audit

VERDICTS = {"yes": True, "no": False}

_DRAWING_KEYS = frozenset({"nodes", "_subgraph_cnt", "drawn"})
"""These keys mark JSON as a drawing: node-link or GEG, Graphviz's JSON, and our own instance format."""


@dataclass(frozen=True)
class DrawingTolerance:
    """How a solver's drawing may differ from the drawn part, as with the options of ``upe audit``."""

    distance: str | float = 0
    """How far an old point may be from its place."""
    in_place: bool = False
    """Whether it is forbidden to scale or shift the drawing as a whole."""

    def __post_init__(self) -> None:
        parse_tolerance(self.distance)

    def audit(self, instance: Instance, drawing: object) -> "Audit":
        """Judge the drawing as an extension of the instance."""
        from upe_ref.auditing.judging import audit

        if isinstance(drawing, dict):  # Other programs' JSON formats are recognised only in files.
            drawing = json.dumps(drawing, default=str).encode()
        return audit(instance, drawing, tolerance=self.distance, in_place=self.in_place, direction="up")

    def options(self) -> list[str]:
        """Return the options of ``upe conform`` that ask for this tolerance."""
        return ["--tolerance", str(self.distance)] * bool(self.distance) + ["--in-place"] * self.in_place


class PrintedAnswer(NamedTuple):
    """What a solver printed. Either part may be absent."""

    said: bool | None
    evidence: bytes | None
    """What follows the verdict, if that is JSON or a drawing. Any other text is ignored."""


def read_printed(text: str) -> PrintedAnswer:
    """Split a solver's output into its verdict and its evidence.

    The verdict must be the whole first line, so that an error message is not taken for a no.

    >>> read_printed("Yes"), read_printed("no such file")
    (PrintedAnswer(said=True, evidence=None), PrintedAnswer(said=None, evidence=None))
    """
    first, _, rest = text.strip().partition("\n")
    said = VERDICTS.get(first.strip().lower())
    rest = (text if said is None else rest).strip()
    is_evidence = rest.startswith("{") or (said is not False and has_drawing_syntax(rest))
    if said is not None and any(
        VERDICTS.get(line.strip().lower()) is (not said) for line in rest.splitlines()
    ):
        raise InputError("printed both yes and no")
    return PrintedAnswer(said, rest.encode(errors="surrogateescape") if is_evidence else None)


def no_answer_error(text: str) -> InputError:
    """Return the error for an output that holds neither a verdict nor evidence."""
    first = text.strip().partition("\n")[0]
    return InputError(
        f"printed {shown(first) if first else 'nothing'}, not yes, no, a certificate or a drawing"
    )


def as_certificate(evidence: object, said: bool | None) -> Json | None:
    """Return the evidence as a certificate, or None if it is meant as a drawing.

    Only a yes can have a drawing. InputError is raised for evidence that can be neither.
    """
    try:
        data = parse_json(evidence) if isinstance(evidence, bytes) else evidence
    except InputError:
        if said is False:
            raise
        return None
    if isinstance(data, dict):
        return data if said is False or "verdict" in data or _DRAWING_KEYS.isdisjoint(data) else None
    if said is False or not hasattr(data, "is_directed"):
        raise InputError(f"{shown(data)} is no verdict, no certificate and no drawing")
    return None


class SolverFault(StrEnum):
    """The ways in which a solver can fail a case. docs/conformance.md describes each."""

    WRONG_VERDICT = "wrong-verdict"
    INVALID_CERTIFICATE = "invalid-certificate"
    INVALID_DRAWING = "invalid-drawing"
    CRASH = "crash"
    TIMEOUT = "timeout"
    UNREADABLE_OUTPUT = "unreadable-output"


class Judgement(NamedTuple):
    """What is wrong with an answer, if anything. Its fields appear in the JSON report under these names."""

    fault: SolverFault | None = None
    detail: str = ""
    certified: bool = False
    """Whether the checker accepted the answer's certificate, or the one made from its drawing."""
    transformed: bool = False
    """Whether the accepted drawing was scaled or shifted as a whole."""
    reasons: tuple[str, ...] = ()
    """The faults of an invalid drawing, then the notes on reading it. ``detail`` repeats the first fault."""


@dataclass(frozen=True)
class Case:
    """An instance with its verdict, on which a solver can be tested.

    ``name``, ``extendable``, ``tags``, ``k``, ``text``, ``instance`` and ``verify`` are public.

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
    """Our certificate as the content of a file, if it has been made."""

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
        """The numbers of vertices and of edges of G."""
        data = self.instance
        parts = data["drawn"], data["missing"]
        return sum(len(part["vertices"]) for part in parts), sum(len(part["edges"]) for part in parts)

    @property
    def k(self) -> int:
        """The paper's parameter. It equals ``Instance.k``, but is found without validating the drawing."""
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
        __tracebackhide__ = True  # This makes pytest point at the caller's line.
        allowed = DrawingTolerance(tolerance, in_place)
        try:
            judgement = self._judge_anything(answer, allowed)
        except InputError as error:
            judgement = Judgement(SolverFault.UNREADABLE_OUTPUT, str(error))
        if judgement.fault:
            lines = [f"{self.name}: {judgement.fault}: {judgement.detail}", *judgement.reasons[1:]]
            raise AssertionError("\n  ".join(lines))

    def judge(self, extendable: bool) -> Judgement:
        """Judge a bare verdict."""
        if extendable == self.extendable:
            return Judgement()
        said = "yes" if extendable else "no"
        return Judgement(SolverFault.WRONG_VERDICT, f"said {said}, but the answer is {self.verdict}")

    def judge_answer(self, said: bool | None, evidence: object, tolerance: DrawingTolerance) -> Judgement:
        """Judge a verdict, evidence or both. Evidence for the wrong verdict counts as a wrong verdict.

        InputError is raised if the evidence cannot be read.
        """
        if said is not None and (evidence is None or said != self.extendable):
            return self.judge(said)
        certificate = as_certificate(evidence, said)
        if certificate is None:
            return self._judge_drawing(evidence, tolerance)
        report = self._check(evidence)
        if report.valid:
            return self._certified_verdict(report.verdict)
        claimed = certificate.get("verdict")
        if claimed == ("no" if self.extendable else "yes"):
            return self.judge(not self.extendable)
        if claimed == "yes" and tolerance.distance:
            # The drawing in a certificate gets the tolerance too. If that drawing cannot even be read, the
            # checker has already said why.
            with suppress(InputError):
                return self._judge_drawing(evidence, tolerance)
        return Judgement(SolverFault.INVALID_CERTIFICATE, report.reason)

    def parsed(self) -> Instance:
        """Return the instance as an ``Instance``."""
        return Instance.from_json(parse_json(self.text.encode()))

    def __str__(self) -> str:
        return self.name

    def _judge_anything(self, answer: object, tolerance: DrawingTolerance) -> Judgement:
        if isinstance(answer, bool):
            return self.judge(answer)
        if not isinstance(answer, str):
            return self.judge_answer(
                None, read_bytes(answer) if isinstance(answer, PathLike) else answer, tolerance
            )
        said, evidence = read_printed(answer)
        if said is None and evidence is None:
            raise no_answer_error(answer)
        return self.judge_answer(said, evidence, tolerance)

    def _check(self, certificate: object) -> checker.Report:
        """Run the checker on our own copy of the instance. Bytes go through the checker's file reader."""
        if not isinstance(certificate, bytes):
            return checker.check(self.instance, certificate)
        with TemporaryDirectory(prefix="upe-") as folder:
            files = Path(folder, "instance.json"), Path(folder, "certificate.json")
            files[0].write_bytes(self.text.encode())
            files[1].write_bytes(certificate)
            return checker.check_files(*files)

    def _judge_drawing(self, drawing: object, tolerance: DrawingTolerance) -> Judgement:
        audit = tolerance.audit(self.parsed(), drawing)
        if audit.verified:
            return self._certified_verdict("yes")._replace(transformed=audit.transform is not None)
        if not self.extendable:
            return self.judge(True)
        reasons = [fault.message for fault in audit.faults] + ["and more faults"] * audit.more
        hint = f"; it passes with a tolerance of {audit.enough}" if audit.enough else ""
        return Judgement(SolverFault.INVALID_DRAWING, reasons[0] + hint, reasons=(*reasons, *audit.notes))

    def _certified_verdict(self, verdict: str | None) -> Judgement:
        """Accept a verdict that the checker has confirmed. If the case disagrees, the bug is ours."""
        if verdict != self.verdict:
            raise RuntimeError(f"the checker accepts a {verdict} for {self.name}: {self.text}")
        return Judgement(certified=True)
