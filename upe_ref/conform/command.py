"""Another solver's command line: run it on a case, read its answer and judge it."""

import shlex
import signal
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import checker
from upe_ref.conform.case import VERDICTS, Case, Fault, Finding
from upe_ref.conform.process import MAX_OUTPUT, Run, run_program
from upe_ref.formats.files import parse_json, read_bytes
from upe_ref.model.errors import InputError, shown

INSTANCE, CERTIFICATE = "{instance}", "{certificate}"
_SHELL_WORDS = ("<", ">", ">>", "|", "||", "&", "&&", ";", "2>", "2>&1", "<" + INSTANCE, ">" + CERTIFICATE)
_EXCERPT = 2000


class Outcome(NamedTuple):
    case: Case
    finding: Finding
    seconds: float
    stdout: str
    stderr: str
    """The start of one and the end of the other, and both empty unless there is a fault."""


@dataclass(frozen=True)
class Command:
    """The line is split into words as a shell would split it. File names go in afterwards."""

    line: str
    timeout: float

    def __post_init__(self) -> None:
        try:
            words = shlex.split(self.line)
        except ValueError as error:
            raise InputError(f"cannot split the command {shown(self.line)}: {str(error).lower()}") from None
        if INSTANCE not in self.line:
            raise InputError(f"the command needs {INSTANCE} where the name of the instance's file goes")
        for word in words:
            if word in _SHELL_WORDS and word in self.line.split():
                example = f"""sh -c 'solver < "$1"' sh {INSTANCE}"""
                raise InputError(f"no shell runs the command, so {word} means nothing; try: {example}")

    def __call__(self, case: Case) -> Outcome:
        with tempfile.TemporaryDirectory(prefix="upe-", ignore_cleanup_errors=True) as folder:
            instance, certificate = Path(folder, "instance.json"), Path(folder, "certificate.json")
            instance.write_bytes(case.text.encode())
            words = [
                word.replace(INSTANCE, str(instance)).replace(CERTIFICATE, str(certificate))
                for word in shlex.split(self.line)
            ]
            run = run_program(words, self.timeout)
            stdout, stderr = (_text(data).replace(folder, "...") for data in (run.stdout, run.stderr))
            try:
                finding = self._mishap(run, stderr) or _judge(
                    case, stdout, certificate if CERTIFICATE in self.line else None
                )
            except InputError as error:
                finding = Finding(Fault.UNREADABLE_OUTPUT, str(error).replace(folder, "..."))
        if not finding.fault:
            stdout = stderr = ""
        return Outcome(case, finding, run.seconds, stdout[:_EXCERPT], stderr[-_EXCERPT:])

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


def _judge(case: Case, stdout: str, file: Path | None) -> Finding:
    """The verdict is a whole first line, so that "no such file" is not a no. Unreadable is InputError."""
    first, _, rest = stdout.strip().partition("\n")
    said = VERDICTS.get(first.strip().lower())
    if said is not None:
        if any(VERDICTS.get(line.strip().lower()) is (not said) for line in rest.splitlines()):
            raise InputError("printed both yes and no")
        if said != case.extendable:
            return case.judge(said)
    printed = (stdout if said is None else rest).strip()
    if file:
        return _judge_certificate(case, read_bytes(file))
    if printed.startswith("{"):
        return _judge_certificate(case, printed.encode(errors="surrogateescape"))
    if said is None:
        raise InputError(f"printed {shown(first) if first else 'nothing'}, not yes, no or a certificate")
    return case.judge(said)


def _judge_certificate(case: Case, content: bytes) -> Finding:
    """The checker reads both files itself, and gets a copy of the instance that the solver never saw."""
    certificate = parse_json(content)
    if not isinstance(certificate, dict):
        raise InputError(f"a certificate is a JSON object, not {shown(certificate)}")
    with tempfile.TemporaryDirectory(prefix="upe-") as folder:
        files = Path(folder, "instance.json"), Path(folder, "certificate.json")
        files[0].write_bytes(case.text.encode())
        files[1].write_bytes(content)
        return case.judge_certificate(certificate, checker.check_files(*files))


def _text(data: bytes) -> str:
    return data.decode("utf-8-sig", "surrogateescape")
