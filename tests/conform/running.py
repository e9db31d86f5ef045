"""Running ``upe`` in this process, against small solvers written for the shell."""

import json
import shlex
import sys
from pathlib import Path

from upe_ref.cli.main import main
from upe_ref.conform import corpus

ROOT = Path(__file__).parents[2]
FAULTY = shlex.join([sys.executable, str(ROOT / "docs/examples/faulty_solver.py"), "{instance}"])
CASES = {case.name: case for case in corpus(beyond=True)}


def shell(script, *arguments):
    """A command for --run. The script has the instance in $1, and the arguments after it."""
    return shlex.join(["sh", "-c", script, "sh", "{instance}", *map(str, arguments)])


ALWAYS_YES = shell("echo yes")


def upe(capsys, *arguments):
    """The exit status and what was printed."""
    status = main(list(map(str, arguments)))
    return status, capsys.readouterr()


def upe_json(capsys, *arguments):
    status, printed = upe(capsys, *arguments, "--json")
    return status, json.loads(printed.out)
