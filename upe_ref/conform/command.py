"""Another solver's command line: run it on a case, read its answer and judge it."""

import re
import shlex
import signal
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from upe_ref.conform.answers import Leeway, read_printed, unanswered
from upe_ref.conform.case import Case, Fault, Finding
from upe_ref.conform.process import MAX_OUTPUT, Run, run_program
from upe_ref.formats.files import read_bytes
from upe_ref.model.errors import InputError, shown

INSTANCE, CERTIFICATE, DRAWING = "{instance}", "{certificate}", "{drawing}"
_FILES = {INSTANCE: "instance.json", CERTIFICATE: "certificate.json", DRAWING: "drawing"}
_PLACEHOLDER = re.compile("|".join(map(re.escape, _FILES)))
_SHELL_WORD = re.compile(rf"<|>>?|\|\|?|&&?|;|2>|2>&1|[<>](?:{_PLACEHOLDER.pattern})[\w.]*")
_EXCERPT = 2000


class Outcome(NamedTuple):
    case: Case
    finding: Finding
    seconds: float
    stdout: str
    stderr: str
    """The start of one and the end of the other, and both empty unless there is a fault."""
    drawing: bytes | None = None
    """The solver's, if it is invalid."""


@dataclass(frozen=True)
class Command:
    """The line is split into words as a shell would split it. File names go in afterwards."""

    line: str
    timeout: float
    leeway: Leeway = field(default_factory=Leeway)

    def __post_init__(self) -> None:
        try:
            words = shlex.split(self.line)
        except ValueError as error:
            raise InputError(f"cannot split the command {shown(self.line)}: {str(error).lower()}") from None
        if INSTANCE not in self.line:
            raise InputError(f"the command needs {INSTANCE} where the name of the instance's file goes")
        for word in words:
            if _SHELL_WORD.fullmatch(word) and word in self.line.split():
                example = f"""sh -c 'solver < "$1"' sh {INSTANCE}"""
                raise InputError(f"no shell runs the command, so {word} means nothing; try: {example}")

    def __call__(self, case: Case) -> Outcome:
        with tempfile.TemporaryDirectory(prefix="upe-", ignore_cleanup_errors=True) as folder:
            Path(folder, _FILES[INSTANCE]).write_bytes(case.text.encode())
            words = [
                _PLACEHOLDER.sub(lambda found: str(Path(folder, _FILES[found[0]])), word)
                for word in shlex.split(self.line)
            ]
            run, evidence = run_program(words, self.timeout), None
            stdout, stderr = (_text(data).replace(folder, "...") for data in (run.stdout, run.stderr))
            try:
                mishap = self._mishap(run, stderr)
                finding, evidence = (mishap, None) if mishap else self._judge(case, stdout, folder)
            except InputError as error:
                finding = Finding(Fault.UNREADABLE_OUTPUT, str(error).replace(folder, "..."))
        if not finding.fault:
            stdout = stderr = ""
        drawing = evidence if finding.fault is Fault.INVALID_DRAWING else None
        return Outcome(case, finding, run.seconds, stdout[:_EXCERPT], stderr[-_EXCERPT:], drawing)

    def _judge(self, case: Case, stdout: str, folder: str) -> tuple[Finding, bytes | None]:
        """The first fault, with the evidence that has it. A no needs no drawing."""
        said, printed = read_printed(stdout)
        if said not in (None, case.extendable):
            return case.judge(not case.extendable), None
        if CERTIFICATE in self.line:
            printed = read_bytes(Path(folder, _FILES[CERTIFICATE]))
        evidence: list[bytes | None] = [] if printed is None else [printed]
        endings = dict.fromkeys(re.findall(re.escape(DRAWING) + r"([\w.]*)", self.line))
        drawings = [Path(folder, _FILES[DRAWING] + ending) for ending in endings]
        silent = said is None and not evidence
        if silent and not any(map(Path.exists, drawings)):
            raise unanswered(stdout)
        if case.extendable or silent:
            evidence += map(read_bytes, drawings)
        for content in evidence or [None]:
            if (finding := case.judge_answer(said, content, self.leeway)).fault:
                break
        return finding, content

    def _mishap(self, run: Run, stderr: str) -> Finding | None:
        if run.flooded:
            return Finding(Fault.UNREADABLE_OUTPUT, f"printed more than {MAX_OUTPUT} bytes")
        if run.status is None:
            return Finding(Fault.TIMEOUT, f"still running after {self.timeout:g} s")
        if run.status == 0:
            return None
        how = f"exit status {run.status}" if run.status > 0 else f"signal: {signal.strsignal(-run.status)}"
        return Finding(
            Fault.CRASH, ": ".join([how, *(line[:200] for line in stderr.strip().splitlines()[-1:])])
        )


def _text(data: bytes) -> str:
    return data.decode("utf-8-sig", "surrogateescape")
