"""Running ``coqc``, and telling an error in a source from a crash or a lack of memory."""

import os
import re
import shutil
import signal
import subprocess
from functools import cache
from pathlib import Path
from time import monotonic

from upe_ref.model.errors import LimitError, UpeError, shown

LIBRARY = "Upe"
OLDEST = (8, 16)
REMEDY = "install Coq 8.16, with 'apt install coq' on Debian 12 or 'opam install coq.8.16.1'"


class NoCoqError(UpeError):
    """Coq is missing, or is not one that can check the kernel."""


class SourceError(Exception):
    """Coq ran, and found an error in a file."""


def identity() -> str:
    """What tells this installation of Coq from another. It raises NoCoqError unless there is a usable one."""
    return _identity(_program())


def compile_file(path: Path, *folders: Path, deadline: float | None = None) -> str:
    """What Coq prints in compiling a file that may load those beside it and those in the other folders."""
    paths = [word for folder in (*folders, ".") for word in ("-R", str(folder), LIBRARY)]
    command = [_program(), "-q", "-noglob", "-w", "-all", *paths, path.name]
    done = _run(command, path.parent, None if deadline is None else deadline - monotonic())
    if done.returncode == 0:
        return done.stdout
    message = " ".join(done.stderr.split())
    if done.returncode in (-signal.SIGINT, -signal.SIGTERM, -9) or "User interrupt" in message:
        raise LimitError("Coq was stopped from outside, perhaps for lack of memory")
    if lack := re.search(r"(?i)out.of.memory|not enough memory|stack.overflow|no space left", message):
        raise LimitError(f"Coq could not finish: {lack[0].lower()}")
    if done.returncode == 1 and "Error:" in message and "Anomaly" not in message:
        raise SourceError(message[:600])
    raise RuntimeError(f"Coq crashed with status {done.returncode}: {message[:600]}")


def _program() -> str:
    if (found := shutil.which("coqc")) is None:
        raise NoCoqError(f"Coq is not installed, as there is no coqc on the PATH; {REMEDY}")
    return os.path.abspath(found)


@cache
def _identity(program: str) -> str:
    answer = _run([program, "--version"], None, None).stdout
    version = re.search(r"version (\d+)\.(\d+)", answer)
    if version is None:
        raise NoCoqError(f"{program} does not tell its version: it says {shown(answer)}; {REMEDY}")
    if (int(version[1]), int(version[2])) < OLDEST:
        raise NoCoqError(f"Coq {version[1]}.{version[2]} is too old; {REMEDY}")
    built = os.stat(program)  # Another build of the same version refuses our compiled files.
    return f"{answer}{os.path.realpath(program)} {built.st_size} {built.st_mtime_ns}"


def _run(command: list[str], folder: Path | None, seconds: float | None) -> subprocess.CompletedProcess[str]:
    environment = {name: value for name, value in os.environ.items() if name != "COQPATH"}
    try:
        return subprocess.run(
            command,
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=seconds,
        )
    except subprocess.TimeoutExpired:
        raise LimitError("Coq did not finish in the time allowed") from None
    except OSError as error:
        raise NoCoqError(f"cannot run {command[0]}: {error.strerror}; {REMEDY}") from None
