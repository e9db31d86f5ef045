"""Build a Coq project from nothing, check it again with coqchk, and fail on any assumption but the allowed.

python -m tests.trials.coq_audit FOLDER
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from upe_ref.coq.compiler import ALLOWED, NoCoqError, identity

IN_FULL = {
    "Coq.Logic.Classical_Prop.classic",
    "Coq.Logic.FunctionalExtensionality.functional_extensionality_dep",
    "Coq.Reals.ClassicalDedekindReals.sig_forall_dec",
    "Coq.Reals.ClassicalDedekindReals.sig_not_dec",
}
assert {name.split(".", 2)[2] for name in IN_FULL} == set(ALLOWED)
SCREENED = ('"', "Module", "Checking", "bypass_check")
"""check.sh refuses these words. One reason is that coqchk does not list what a sealed module assumes."""
HARMLESS = {"Theory": {"Set is predicative"}, "Axioms": IN_FULL}


def audit(source):
    """What coqchk says that the project rests on, and the faults. The folder itself is left as it is."""
    listed = [word for word in (source / "_CoqProject").read_text().split() if word.endswith(".v")]
    files = sorted(source.glob("*.v"))
    faults = [f"{path.name} is not in _CoqProject" for path in files if path.name not in listed]
    faults += [
        f"{path.name} uses native code" for path in files if re.search(r"native_c|<<:", path.read_text())
    ]
    if faults:
        return "", faults
    with tempfile.TemporaryDirectory() as folder:
        for path in (*files, source / "_CoqProject"):
            shutil.copy(path, folder)
        for command in (
            ["coq_makefile", "-f", "_CoqProject", "-o", "Makefile"],
            ["make", "-j2"],
            [
                "coqchk",
                "-silent",
                "-o",
                "-bytecode-compiler",
                "yes",
                "-R",
                ".",
                "Upe",
                *(f"Upe.{path.stem}" for path in files),
            ],
        ):
            done = subprocess.run(
                command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
            )
            if done.returncode:
                return done.stdout, [f"{command[0]} failed"]
    faults = [
        f"{path.name} contains {word}" for path in files for word in SCREENED if word in path.read_text()
    ]
    return done.stdout, faults + unwanted(done.stdout)


def unwanted(summary):
    """Each entry of coqchk's summary, under whatever heading, that is not known to be harmless."""
    sections = dict(re.findall(r"(?ms)^\* ([^:\n]+):(.*?)(?=^\* |\Z)", summary))
    faults = [f"coqchk said nothing on {heading}" for heading in HARMLESS if heading not in sections]
    for heading, body in sections.items():
        entries = {line.strip() for line in body.splitlines()} - {"", "<none>"}
        faults += [f"{heading}: {entry}" for entry in sorted(entries - HARMLESS.get(heading, set()))]
    return faults


def main(folder):
    try:
        identity()
    except NoCoqError as error:
        print(f"FAILED: {error}")
        return 1
    summary, faults = audit(Path(folder))
    print(summary)
    print("\n".join(f"FAILED: {fault}" for fault in faults) or "All is proved, with only the allowed axioms.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
