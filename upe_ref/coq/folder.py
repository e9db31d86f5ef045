"""The Coq project that ``upe prove -o`` writes, which is checked without this software.

Writing it only ever adds files to a folder, and replaces none.
"""

import json
import os
from contextlib import suppress
from pathlib import Path

from upe_ref import __version__
from upe_ref.coq import batch
from upe_ref.coq.cache import PROJECT, source_folder, sources
from upe_ref.coq.compiler import ALLOWED, LIBRARY
from upe_ref.formats.files import FilePath, write_text
from upe_ref.instance import Instance
from upe_ref.model.errors import InputError

_README = """# A proof in Coq

`Claim.v` proves whether a partial upward planar drawing can be finished without moving anything.
It needs only Coq 8.16 and its standard library. Two files say what the theorem means:

- `Problem.v` defines `extendable`.
- `Claim.v` has the instance, `given`, and the theorem, `verdict`. Drawn vertices come first and then the
  missing ones, and likewise the edges. `p # q` is the rational p/q, and y grows along the edges.
  `given.json` is the same instance in the format `upe-instance/1`.

## If you made this folder yourself

    coq_makefile -f _CoqProject -o Makefile && make

This compiles the proof and prints its axioms. Rocq 9 has `rocq makefile` in place of `coq_makefile`.
Since `make` obeys every file in the folder, it is no defence against a forgery.

## If someone else made it

Do not run `make`. Read `check.sh`, `Problem.v` and `Claim.v`, or compare them with copies that you trust.
No other file of the folder needs to be read or trusted. Then run

    sh check.sh .

It compiles the sources afresh, and has `coqchk` check every proof again. If it prints `CHECKED`, the claim
holds, and rests on no axioms but these, which the standard library has for the reals and for classical logic:

""" + "".join(f"    {name}\n" for name in ALLOWED)


def common_files() -> dict[str, str]:
    """Return the text of the files that every project has, whatever its instance and its evidence."""
    script = (source_folder() / "check.sh").read_text(encoding="utf-8")
    # The version has a file of its own, so that the files that a referee compares do not depend on it.
    return {**sources(), "README.md": _README, "check.sh": script, "version.txt": f"upe {__version__}\n"}


def files(goal: batch.Goal, instance: Instance) -> dict[str, str]:
    """Return the text of each file of the project that proves the goal, by its name."""
    coq_files = {**sources(goal.evidence.has_tables), **batch.project(goal)}
    project = "".join(f"{line}\n" for line in (f"-R . {LIBRARY}", *coq_files))
    data = json.dumps(instance.to_json()) + "\n"
    return {"given.json": data, **coq_files, **common_files(), PROJECT: project}


def check_room(folder: FilePath, texts: dict[str, str]) -> None:
    """Refuse a folder that cannot be made, or that has something else under one of these names."""
    path = Path(folder)
    try:
        if not os.fspath(folder) or (os.path.lexists(path) and not path.is_dir()):
            raise InputError(
                f"cannot write the folder {os.fspath(folder)!r}: the name is not that of a folder"
            )
        if not path.parent.is_dir():
            raise InputError(f"cannot write {folder}: its folder does not exist")
        for name, text in texts.items():
            if os.path.lexists(path / name) and not _holds(path / name, text):
                raise InputError(
                    f"{path / name} exists and would be replaced; name a new folder, or remove it"
                )
    except OSError as error:
        raise InputError(f"cannot write {folder}: {error.strerror}") from None


def write(folder: FilePath, texts: dict[str, str]) -> None:
    """Write all the files. If that fails or is interrupted, remove those that were added."""
    check_room(folder, texts)
    path = Path(folder)
    is_new, added = not path.exists(), [name for name in texts if not (path / name).exists()]
    try:
        path.mkdir(exist_ok=True)
        for name in added:
            write_text(path / name, texts[name])
    except BaseException as error:
        with suppress(OSError):
            for name in added:
                (path / name).unlink(missing_ok=True)
            if is_new:
                path.rmdir()
        if isinstance(error, OSError):
            raise InputError(f"cannot write {folder}: {error.strerror}") from None
        raise


def _holds(path: Path, text: str) -> bool:
    content = text.encode()
    return path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content
