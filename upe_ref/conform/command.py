"""Running another solver's command line on a test case, and judging what it answers.

The solver may hang, flood its output or start other processes. So it runs without a shell, in a session of
its own, with limits on time and output, and everything that it started is killed at the end. Its output goes
to files and not to pipes, so a child that keeps them open cannot block us. This needs a POSIX system.
"""

import os
import re
import shlex
import signal
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from upe_ref.conform.case import Case, DrawingTolerance, Judgement, SolverFault, no_answer_error, read_printed
from upe_ref.formats.files import read_bytes
from upe_ref.model.errors import InputError, shown
from upe_ref.model.processes import child_process

MAX_OUTPUT = 1 << 28
"""A program that prints more bytes than this is stopped. The limit is meant to fit any real certificate."""
_TAIL_BYTES = 1 << 12
"""This much is read from the end of stderr, and from the start of an output that was too long."""
_LONGEST_POLL = 0.02
"""The most seconds between two looks at a running program. Less gives finer timings and costs more CPU."""


class ProgramRun(NamedTuple):
    """How one run of a program ended, and what it printed."""

    status: int | None
    """The exit status. It is negative after a signal, and None if we stopped the program."""
    flooded: bool
    """Whether the program printed more than ``MAX_OUTPUT`` bytes."""
    stdout: bytes
    stderr: bytes
    """The end of what it wrote to stderr."""
    seconds: float


def run_program(arguments: Sequence[str], timeout: float) -> ProgramRun:
    """Run a program until it ends, runs out of time or prints too much. No process is left behind.

    >>> run = run_program(["echo", "yes"], timeout=60)
    >>> run.status, run.stdout.strip()
    (0, b'yes')
    """
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:

        def flooded() -> bool:
            return sum(os.fstat(file.fileno()).st_size for file in (out, err)) > MAX_OUTPUT

        started = time.monotonic()
        try:
            with child_process(
                arguments, stdin=subprocess.DEVNULL, stdout=out, stderr=err, start_new_session=True
            ) as process:
                while (status := process.poll()) is None and not flooded():
                    if (elapsed := time.monotonic() - started) > timeout:
                        break
                    time.sleep(min(_LONGEST_POLL, 0.001 + elapsed / 20))
                seconds = time.monotonic() - started
        except OSError as error:
            raise InputError(f"cannot run {shown(arguments[0])}: {error.strerror}") from None
        out.seek(0)
        err.seek(max(0, err.seek(0, os.SEEK_END) - _TAIL_BYTES))
        return ProgramRun(status, flooded(), out.read(_TAIL_BYTES if flooded() else -1), err.read(), seconds)


INSTANCE, CERTIFICATE, DRAWING = "{instance}", "{certificate}", "{drawing}"
_FILES = {INSTANCE: "instance.json", CERTIFICATE: "certificate.json", DRAWING: "drawing"}
_PLACEHOLDER = re.compile("|".join(map(re.escape, _FILES)))
# The words that show that the user expects a shell: pipes, redirections and separators.
_SHELL_WORD = re.compile(rf"<|>>?|\|\|?|&&?|;|2>|2>&1|[<>](?:{_PLACEHOLDER.pattern})[\w.]*")
_KEPT_CHARACTERS = 2000
"""A report keeps this much of the stdout and of the stderr of a failure."""


class CaseResult(NamedTuple):
    """The result of running a solver on one case."""

    case: Case
    judgement: Judgement
    seconds: float
    stdout: str
    """The start of the solver's stdout. It is kept only if there is a fault."""
    stderr: str
    """The end of the solver's stderr. It is kept only if there is a fault."""
    drawing: bytes | None = None
    """The solver's drawing, if that is invalid."""


@dataclass(frozen=True)
class SolverCommand:
    """A solver's command line. Calling it with a case runs the solver and judges the answer.

    The line is split into words as a shell would split it. Only then are ``{instance}``, ``{certificate}``
    and ``{drawing}`` replaced by file names, so those names need no quoting.

    >>> from upe_ref.conform import corpus
    >>> yes = next(case for case in corpus() if case.extendable)
    >>> SolverCommand("sh -c 'echo no' {instance}", timeout=60)(yes).judgement.detail
    'said no, but the answer is yes'
    """

    line: str
    timeout: float
    tolerance: DrawingTolerance = field(default_factory=DrawingTolerance)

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

    def __call__(self, case: Case) -> CaseResult:
        with tempfile.TemporaryDirectory(prefix="upe-", ignore_cleanup_errors=True) as folder:
            Path(folder, _FILES[INSTANCE]).write_bytes(case.text.encode())
            words = [
                _PLACEHOLDER.sub(lambda found: str(Path(folder, _FILES[found[0]])), word)
                for word in shlex.split(self.line)
            ]
            run, evidence = run_program(words, self.timeout), None
            # The folder's random name is hidden, so that the same failure always gives the same report.
            stdout, stderr = (_text(data).replace(folder, "...") for data in (run.stdout, run.stderr))
            try:
                abnormal = self._abnormal_end(run, stderr)
                judgement, evidence = (abnormal, None) if abnormal else self._judge(case, stdout, folder)
            except InputError as error:
                judgement = Judgement(SolverFault.UNREADABLE_OUTPUT, str(error).replace(folder, "..."))
        if not judgement.fault:
            stdout = stderr = ""
        drawing = evidence if judgement.fault is SolverFault.INVALID_DRAWING else None
        return CaseResult(
            case, judgement, run.seconds, stdout[:_KEPT_CHARACTERS], stderr[-_KEPT_CHARACTERS:], drawing
        )

    def _judge(self, case: Case, stdout: str, folder: str) -> tuple[Judgement, bytes | None]:
        """Judge all that the solver printed and wrote. Return the first fault, and the evidence that has it.

        A file for ``{certificate}`` is needed for every case, but a file for ``{drawing}`` only for a yes.
        """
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
            raise no_answer_error(stdout)
        if case.extendable or silent:
            evidence += map(read_bytes, drawings)
        for content in evidence or [None]:
            if (judgement := case.judge_answer(said, content, self.tolerance)).fault:
                break
        return judgement, content

    def _abnormal_end(self, run: ProgramRun, stderr: str) -> Judgement | None:
        """Return the fault of a run that flooded its output, timed out or crashed, and otherwise None."""
        if run.flooded:
            return Judgement(SolverFault.UNREADABLE_OUTPUT, f"printed more than {MAX_OUTPUT} bytes")
        if run.status is None:
            return Judgement(SolverFault.TIMEOUT, f"still running after {self.timeout:g} s")
        if run.status == 0:
            return None
        how = f"exit status {run.status}" if run.status > 0 else f"signal: {signal.strsignal(-run.status)}"
        return Judgement(
            SolverFault.CRASH, ": ".join([how, *(line[:200] for line in stderr.strip().splitlines()[-1:])])
        )


def _text(data: bytes) -> str:
    return data.decode("utf-8-sig", "surrogateescape")
