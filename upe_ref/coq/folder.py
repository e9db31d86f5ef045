"""The Coq project that ``upe prove -o`` leaves. It only ever adds files to a folder, and replaces none."""

import json
import os
from contextlib import suppress
from pathlib import Path

from upe_ref.coq import batch
from upe_ref.coq.assumptions import ALLOWED
from upe_ref.coq.cache import PROJECT, sources
from upe_ref.coq.running import LIBRARY
from upe_ref.formats.files import FilePath, write_text
from upe_ref.model.errors import InputError
from upe_ref.model.instance import Instance

_README = """# A proof in Coq

`Claim.v` proves whether a partial upward planar drawing can be finished without moving anything.
To check it, with Coq 8.16 and its standard library:

    coq_makefile -f _CoqProject -o Makefile && make

If `make` succeeds, the theorem holds. Two files say what it means, and no other needs to be read or trusted:

- `Problem.v` defines `extendable`.
- `Claim.v` has the instance, `given`, and the theorem, `verdict`. Drawn vertices come first and then the
  missing ones, and likewise the edges. `p # q` is the rational p/q, and y grows along the edges.
  `given.json` is the same instance in the format `upe-instance/1`.

`make` ends by printing the axioms that the theorem rests on. They must be among these, which the standard
library has for the reals and for classical logic:

""" + "".join(f"    {name}\n" for name in ALLOWED)


def common_files() -> dict[str, str]:
    """The files that do not depend on the instance."""
    kernel = sources()
    project = "".join(f"{line}\n" for line in (f"-R . {LIBRARY}", *kernel, "Evidence.v", "Claim.v"))
    return {**kernel, "README.md": _README, PROJECT: project}


def files(case: batch.Case, instance: Instance) -> dict[str, str]:
    return {"given.json": json.dumps(instance.to_json()) + "\n", **batch.project(case), **common_files()}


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
    """Write all the files, or take back those that were added."""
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
