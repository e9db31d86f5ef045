"""Find Coq's compiler, run it, and understand what it prints.

The compiler is ``coqc`` or, where there is none, ``rocq compile``, which is its name from Rocq 9 on. A run
can fail in three ways, and callers must keep them apart: a source has an error (SourceError), time or memory
runs out (LimitError), or Coq crashes (RuntimeError). Only the first says anything about a proof.
"""

import os
import re
import shutil
import signal
import subprocess
from functools import cache
from pathlib import Path

from upe_ref.model.budget import NEVER, Deadline
from upe_ref.model.errors import LimitError, UpeError, shown
from upe_ref.model.processes import run_to_end

LIBRARY = "Upe"
"""The name under which Coq knows our files, so that Problem.v is ``Upe.Problem``."""
OLDEST = (8, 16)
REMEDY = "install Coq 8.16, with 'apt install coq' on Debian 12 or 'opam install coq.8.16.1'"
ALLOWED = (
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "Classical_Prop.classic",
    "FunctionalExtensionality.functional_extensionality_dep",
)
"""The axioms that a proof may use. Coq's standard library has them for the reals and for classical logic."""

_SUBCOMMAND = {"coqc": (), "rocq": ("compile",)}


class NoCoqError(UpeError):
    """Coq is missing, or is a version that cannot compile the kernel."""


class SourceError(Exception):
    """Coq ran, and found an error in a file."""


def identity() -> str:
    """Return a text that tells this installation of Coq from others, or raise NoCoqError."""
    return _identity(_compiler()[0])


def make_command() -> str:
    """Return the shell command with which this installation of Coq builds a project."""
    generator = "rocq makefile" if _compiler()[1:] else "coq_makefile"
    return f"{generator} -f _CoqProject -o Makefile && make"


def compile_file(path: Path, *folders: Path, deadline: Deadline = NEVER) -> str:
    """Compile a file, which may load the files beside it and in the folders, and return what Coq prints."""
    paths = [word for folder in (*folders, ".") for word in ("-R", str(folder), LIBRARY)]
    done = _run([*_compiler(), "-q", "-noglob", "-w", "-all", *paths, path.name], path.parent, deadline)
    if done.returncode == 0:
        return done.stdout
    message = " ".join(done.stderr.split())
    # The status -9 stands for SIGKILL, which has no name in Python on Windows.
    if done.returncode in (-signal.SIGINT, -signal.SIGTERM, -9) or "User interrupt" in message:
        raise LimitError("Coq was stopped from outside, perhaps for lack of memory")
    if lack := re.search(r"(?i)out.of.memory|not enough memory|stack.overflow|no space left", message):
        raise LimitError(f"Coq could not finish: {lack[0].lower()}")
    if done.returncode == 1 and "Error:" in message and "Anomaly" not in message:
        raise SourceError(message[:600])
    raise RuntimeError(f"Coq crashed with status {done.returncode}: {message[:600]}")


def assumptions(printed: str) -> tuple[str, ...]:
    r"""Return the axioms in Coq's answer to one ``Print Assumptions``, and raise unless all are allowed.

    >>> assumptions("Axioms:\nClassical_Prop.classic : forall P : Prop, P \\/ ~ P\n")
    ('Classical_Prop.classic',)
    """
    if printed.strip() == "Closed under the global context":
        return ()
    heading, *names = re.findall(r"(?m)^\S+", printed) or [""]  # Coq indents the further lines of a type.
    if heading != "Axioms:" or not names:
        raise AssertionError(f"Coq did not list the theorem's assumptions: it said {printed[:200]!r}")
    if others := [name for name in names if name not in ALLOWED]:
        raise AssertionError(f"the theorem rests on {', '.join(others)}")
    return tuple(sorted(names))


def _compiler() -> list[str]:
    """Return the words that start the compiler."""
    for name, subcommand in _SUBCOMMAND.items():
        if found := shutil.which(name):
            return [os.path.abspath(found), *subcommand]
    raise NoCoqError(f"Coq is not installed, as there is no coqc or rocq on the PATH; {REMEDY}")


@cache
def _identity(program: str) -> str:
    answer = _run([program, "--version"], None, NEVER).stdout
    version = re.search(r"version (\d+)\.(\d+)", answer)
    if version is None:
        raise NoCoqError(f"{program} does not tell its version: it says {shown(answer)}; {REMEDY}")
    if (int(version[1]), int(version[2])) < OLDEST:
        raise NoCoqError(f"Coq {version[1]}.{version[2]} is too old; {REMEDY}")
    built = os.stat(program)  # Another build of the same version refuses our compiled files.
    return f"{answer}{os.path.realpath(program)} {built.st_size} {built.st_mtime_ns}"


def _run(command: list[str], folder: Path | None, deadline: Deadline) -> subprocess.CompletedProcess[str]:
    # A library on the user's own search path could take the place of ours or of the standard one.
    environment = {name: value for name, value in os.environ.items() if name not in ("COQPATH", "ROCQPATH")}
    try:
        done = run_to_end(command, timeout=deadline.left(), cwd=folder, env=environment)
    except subprocess.TimeoutExpired:
        raise LimitError("Coq did not finish in the time allowed") from None
    except OSError as error:
        raise NoCoqError(f"cannot run {command[0]}: {error.strerror}; {REMEDY}") from None
    stdout, stderr = (
        output.decode(errors="replace").replace("\r\n", "\n") for output in (done.stdout, done.stderr)
    )
    return subprocess.CompletedProcess(command, done.returncode, stdout, stderr)
