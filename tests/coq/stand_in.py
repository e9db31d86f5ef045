"""A script in place of coqc, for the ways in which a run of Coq can go wrong."""

import os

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
