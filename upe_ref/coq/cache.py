"""The kernel's sources, and the folder where they are kept compiled.

The folder is named by a digest of the sources and of the installation of Coq. It is built under another
name and then renamed, so whoever finds it finds it whole. A seal shows whether it was damaged since.
A kernel whose main theorems rest on more than the allowed axioms is never kept.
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

from upe_ref.coq.assumptions import assumptions
from upe_ref.coq.running import REMEDY, NoCoqError, SourceError, compile_file, identity
from upe_ref.model.errors import LimitError

PROJECT = "_CoqProject"
_SEAL = "seal"
_AUDIT = "From Upe Require Kernel.\nPrint Assumptions Kernel.main_theorems.\n"
_temporary: dict[str, Path] = {}


def sources() -> dict[str, str]:
    """The kernel's files, each after those that it loads, and last Kernel.v."""
    here = Path(__file__).resolve()
    folder = here.with_name("kernel")
    if not (folder / PROJECT).is_file():  # a checkout, not a wheel
        folder = here.parents[2] / "proofs_notes" / "coq"
    names = [line for line in (folder / PROJECT).read_text().split() if line.endswith(".v")]
    return {
        name: (folder / name).read_text(encoding="utf-8") for name in names[: names.index("Kernel.v") + 1]
    }


def compiled_kernel(deadline: float | None = None) -> Path:
    """The folder of the compiled kernel. If the cache cannot be written, it lasts as long as this process."""
    files = sources()
    key = _digest(text.encode(errors="replace") for text in (identity(), *files, *files.values(), _AUDIT))[
        :24
    ]
    with suppress(OSError):
        return _fetch(_cache() / key, files, deadline)
    if key not in _temporary:
        _temporary[key] = Path(tempfile.mkdtemp(prefix="upe-kernel-"))
        atexit.register(shutil.rmtree, _temporary[key], ignore_errors=True)
    return _fetch(_temporary[key] / key, files, deadline)


def _cache() -> Path:
    base = os.environ.get("XDG_CACHE_HOME", "")
    base = base if os.path.isabs(base) else os.path.expanduser("~/.cache")
    if not os.path.isabs(base):
        raise FileNotFoundError("there is no home folder")
    return Path(base, "upe-ref", "coq")


def _fetch(folder: Path, files: dict[str, str], deadline: float | None) -> Path:
    if _is_whole(folder):
        return folder
    folder.parent.mkdir(parents=True, exist_ok=True)
    with _locked(folder.with_suffix(".lock"), deadline):
        if not _is_whole(folder):
            for remains in (folder, *folder.parent.glob(f"{folder.name}.draft*")):
                shutil.rmtree(remains, ignore_errors=True)
            draft = Path(tempfile.mkdtemp(prefix=f"{folder.name}.draft", dir=folder.parent))
            try:
                _build(draft, files, deadline)
                draft.rename(folder)
            finally:
                shutil.rmtree(draft, ignore_errors=True)
    return folder


def _build(folder: Path, files: dict[str, str], deadline: float | None) -> None:
    for name, text in {**files, "Audit.v": _AUDIT}.items():
        (folder / name).write_text(text, encoding="utf-8")
        try:
            printed = compile_file(folder / name, deadline=deadline)
        except SourceError as error:
            raise NoCoqError(f"this Coq cannot compile the kernel ({error}); {REMEDY}") from None
    assumptions(printed)
    (folder / _SEAL).write_bytes(_seal(folder))


def _is_whole(folder: Path) -> bool:
    try:
        return (folder / _SEAL).read_bytes() == _seal(folder)
    except OSError:
        return False


def _seal(folder: Path) -> bytes:
    return _digest(path.read_bytes() for path in sorted(folder.glob("*.vo"))).encode()


def _digest(parts: Iterable[bytes]) -> str:
    return sha256(b"".join(sha256(part).digest() for part in parts)).hexdigest()


@contextmanager
def _locked(path: Path, deadline: float | None) -> Iterator[None]:
    """Wait for whoever is compiling the same kernel. The system frees the lock however a process ends."""
    with path.open("a") as file:
        while sys.platform != "win32":
            import fcntl

            with suppress(BlockingIOError):
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            if deadline is not None and time.monotonic() > deadline:
                raise LimitError("another run was still compiling the kernel when the time was up")
            time.sleep(0.1)
        yield
