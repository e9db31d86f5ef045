"""The sources of the kernel, and the folders in which they are kept compiled.

The kernel has two parts. The first ends with Kernel.v and serves every kind of certificate but tables. The
second ends with TablesKernel.v. It is compiled only when tables are to be checked, into a folder that starts
as a copy of the first part's.

A folder is named by a digest of its sources and of the installation of Coq, so it is never out of date. It is
built under another name and then renamed, so whoever finds it finds it whole. A checksum shows whether it
has been damaged since. A kernel whose main theorems rest on more than the allowed axioms is never kept.
"""

import atexit
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from hashlib import sha256
from pathlib import Path

from upe_ref.coq.compiler import REMEDY, NoCoqError, SourceError, assumptions, compile_file, identity
from upe_ref.model.budget import NEVER, Deadline
from upe_ref.model.errors import LimitError

PROJECT = "_CoqProject"
_CHECKSUM = "checksum"
_temporary: dict[str, Path] = {}


def main_library(tables: bool) -> str:
    """Return the name of the kernel's last file, which exports the checkers and defines ``main_theorems``."""
    return "TablesKernel" if tables else "Kernel"


def source_folder() -> Path:
    """Return the folder of the kernel's sources. A wheel has it in this package, and a clone outside."""
    here = Path(__file__).resolve()
    packaged = here.with_name("kernel")
    return packaged if (packaged / PROJECT).is_file() else here.parents[2] / "proofs_notes" / "coq"


def sources(tables: bool = False) -> dict[str, str]:
    """Return the text of each file of the kernel by its name. A file comes after the files that it loads."""
    folder = source_folder()
    names = [line for line in (folder / PROJECT).read_text().split() if line.endswith(".v")]
    last = names.index(f"{main_library(tables)}.v")
    return {name: (folder / name).read_text(encoding="utf-8") for name in names[: last + 1]}


def compiled_kernel(deadline: Deadline = NEVER, tables: bool = False) -> Path:
    """Return the folder of the compiled kernel, and compile it first if necessary.

    If the cache cannot be written, the folder is a temporary one that lasts as long as this process.
    """
    files = sources(tables)
    key = _digest(text.encode(errors="replace") for text in (identity(), *files, *files.values()))[:24]
    with suppress(OSError):
        return _find_or_build(_cache_folder() / key, tables, deadline)
    if key not in _temporary:
        _temporary[key] = Path(tempfile.mkdtemp(prefix="upe-kernel-"))
        atexit.register(shutil.rmtree, _temporary[key], ignore_errors=True)
    return _find_or_build(_temporary[key] / key, tables, deadline)


def _cache_folder() -> Path:
    base = os.environ.get("XDG_CACHE_HOME", "")
    base = base if os.path.isabs(base) else os.path.expanduser("~/.cache")
    if not os.path.isabs(base):
        raise FileNotFoundError("there is no home folder")
    return Path(base, "upe-ref", "coq")


def _find_or_build(folder: Path, tables: bool, deadline: Deadline) -> Path:
    if _is_whole(folder):
        return folder
    folder.parent.mkdir(parents=True, exist_ok=True)
    with _locked(folder.with_suffix(".lock"), deadline):
        if not _is_whole(folder):  # Another process may have built it while we waited.
            for remains in (folder, *folder.parent.glob(f"{folder.name}.draft*")):
                shutil.rmtree(remains, ignore_errors=True)
            draft = Path(tempfile.mkdtemp(prefix=f"{folder.name}.draft", dir=folder.parent))
            try:
                _build(draft, tables, deadline)
                draft.rename(folder)
            finally:
                shutil.rmtree(draft, ignore_errors=True)
    return folder


def _build(folder: Path, tables: bool, deadline: Deadline) -> None:
    files = sources(tables)
    if tables:
        shutil.copytree(compiled_kernel(deadline), folder, dirs_exist_ok=True)
        files = {name: text for name, text in files.items() if not (folder / name).exists()}
    library = main_library(tables)
    audit = f"From Upe Require {library}.\nPrint Assumptions {library}.main_theorems.\n"
    for name, text in {**files, "Audit.v": audit}.items():
        (folder / name).write_text(text, encoding="utf-8")
        try:
            printed = compile_file(folder / name, deadline=deadline)
        except SourceError as error:
            raise NoCoqError(f"this Coq cannot compile the kernel ({error}); {REMEDY}") from None
    assumptions(printed)
    (folder / _CHECKSUM).write_bytes(_checksum(folder))


def _is_whole(folder: Path) -> bool:
    try:
        return (folder / _CHECKSUM).read_bytes() == _checksum(folder)
    except OSError:
        return False


def _checksum(folder: Path) -> bytes:
    return _digest(path.read_bytes() for path in sorted(folder.glob("*.vo"))).encode()


def _digest(parts: Iterable[bytes]) -> str:
    return sha256(b"".join(sha256(part).digest() for part in parts)).hexdigest()


@contextmanager
def _locked(path: Path, deadline: Deadline) -> Iterator[None]:
    """Wait for whoever is compiling the same kernel. The system frees the lock however a process ends."""
    with path.open("a") as file:
        while sys.platform != "win32":
            import fcntl

            with suppress(BlockingIOError):
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            if deadline.passed():
                raise LimitError("another run was still compiling the kernel when the time was up")
            time.sleep(0.1)
        yield
