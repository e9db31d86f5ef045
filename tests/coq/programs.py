"""The mark of tests that need the real Coq, and a script in its place for the ways a run can go wrong."""

import os

import pytest

from upe_ref.coq.compiler import NoCoqError, identity


def _missing():
    try:
        identity()
    except NoCoqError as error:
        return str(error)
    return ""


needs_coq = pytest.mark.skipif(bool(_missing()), reason=_missing())


SCRIPT = """#!/bin/sh
for file; do :; done
[ "$file" = --version ] && echo "{version}" && exit
echo "$file" >> "{log}"
case "$file" in
    {special}
    Audit.v) echo "Closed under the global context" ;;
    *) echo compiled > "${{file}}o" ;;
esac
"""


def stand_in(monkeypatch, folder, special="", version="The Coq Proof Assistant, version 8.16.1"):
    """`special` holds branches of a `case` on the file's name. It returns the log of the files compiled."""
    program, log = folder / "bin/coqc", folder / "compiled.log"
    program.parent.mkdir(exist_ok=True)
    program.write_text(SCRIPT.format(version=version, log=log, special=special))
    program.chmod(0o755)
    log.touch()
    monkeypatch.setenv("PATH", f"{program.parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("XDG_CACHE_HOME", str(folder / "cache"))
    return log
