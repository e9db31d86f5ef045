"""Cases as files: NAME.json is an instance, and NAME.cert.json is its certificate.

``upe check FOLDER``: pair files by name, check each pair, and account for every other file.
"""

import json
import os
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

import checker
from upe_ref.auditing.folders import files_under
from upe_ref.conform.plain_text import printable, table
from upe_ref.formats.files import read_bytes, write_text
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError

FILE_NAME = re.compile(
    r"(?P<stem>.+?)(?:\.instance|(?P<certificate>\.cert|\.certificate))?\.json(?:\.gz)?", re.I | re.S
)


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None


def write_pair(folder: Path, name: str, text: str, proof: str | None) -> tuple[str, str]:
    """Write the instance and, if there is one, its proof. Returns the names for both."""
    instance, certificate = (str(folder / (name + end)) for end in (".json", ".cert.json"))
    make_folder(folder)
    write_text(instance, text)
    if proof:
        write_text(certificate, proof)
    return instance, certificate


def read_text(path: str) -> str:
    """A JSON file as it is written, whatever its encoding and whether or not it is gzipped."""
    content = read_bytes(path)
    try:
        return content.decode(json.detect_encoding(content))
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start} of {path} is not valid {error.encoding}") from None


class FileStatus(StrEnum):
    VERIFIED = "verified"
    REJECTED = "rejected"
    UNREADABLE = "unreadable"
    UNPAIRED = "unpaired"
    NOT_JSON = "not-json"


class FileResult(NamedTuple):
    status: FileStatus
    instance: str | None
    certificate: str | None
    reason: str
    verdict: str | None = None
    assumptions: tuple[str, ...] = ()


def check_folders(instances: str, certificates: str | None, limits: checker.Limits) -> Iterator[FileResult]:
    """Subfolders count. In a folder of its own, a certificate may have the same name as its instance."""
    if certificates is not None and not os.path.isdir(certificates):
        raise InputError(f"{instances} is a folder, but {certificates} is not")
    roots = [instances]
    if certificates is not None and not os.path.samefile(instances, certificates):
        roots.append(certificates)
    found: dict[Path, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    for place, root in enumerate(roots):
        for path in files_under(root, roots):
            if not (name := FILE_NAME.fullmatch(path.name)):
                yield FileResult(
                    FileStatus.NOT_JSON, str(path), None, "not checked: the name is not NAME.json[.gz]"
                )
            elif not path.is_file():
                yield FileResult(FileStatus.UNREADABLE, str(path), None, "not a regular file")
            else:
                key = path.parent.relative_to(root) / f"{name['stem']}.json"
                found[key][bool(place or name["certificate"])].append(str(path))
    for _, (problems, proofs) in sorted(found.items()):
        if not proofs:
            yield from (
                FileResult(FileStatus.UNPAIRED, path, None, "has no certificate") for path in problems
            )
        if not problems:
            yield from (FileResult(FileStatus.UNPAIRED, None, path, "has no instance") for path in proofs)
        yield from (_checked(problem, proof, limits) for problem in problems for proof in proofs)


def exit_status(entries: list[FileResult]) -> int:
    """0 only if there is a pair, and every JSON file is in a pair that is verified."""
    seen = {entry.status for entry in entries}
    if FileStatus.REJECTED in seen:
        return 1
    if FileStatus.UNREADABLE in seen or FileStatus.VERIFIED not in seen:
        return 2
    return 1 if FileStatus.UNPAIRED in seen else 0


def as_json(entries: list[FileResult]) -> Json:
    counts = Counter(entry.status for entry in entries)
    return {
        "result": "REJECTED" if exit_status(entries) else "VERIFIED",
        "counts": {status.value: counts[status] for status in FileStatus},
        "files": [entry._asdict() for entry in entries],
    }


def in_words(entries: list[FileResult]) -> str:
    report = as_json(entries)
    counts = report["counts"]
    pairs = sum(bool(entry.instance and entry.certificate) for entry in entries)
    summary = f"{counts[FileStatus.VERIFIED]} of {pairs} pairs verified"
    if not pairs:
        summary = "there is no pair of NAME.json and NAME.cert.json"
    if counts[FileStatus.UNPAIRED]:
        summary += f"; files without a partner: {counts[FileStatus.UNPAIRED]}"
    kinds = Counter(_kind(entry) for entry in entries if entry.status is FileStatus.VERIFIED)
    totals = [*sorted(kinds.items()), *((s, counts[s]) for s in FileStatus if s is not FileStatus.VERIFIED)]
    others = [
        printable(f"{entry.status} {entry.certificate or entry.instance}: {entry.reason}")
        for entry in entries
        if entry.status is not FileStatus.VERIFIED
    ]
    return "\n\n".join(filter(None, [f"{report['result']} {summary}", table(totals), "\n".join(others)]))


def _kind(entry: FileResult) -> str:
    assuming = f", assuming {' and '.join(entry.assumptions)}" if entry.assumptions else ""
    return f"verified {entry.verdict}{assuming}"


def _checked(instance: str, certificate: str, limits: checker.Limits) -> FileResult:
    report = checker.check_files(instance, certificate, limits=limits)
    status = (
        FileStatus.VERIFIED
        if report.valid
        else FileStatus.UNREADABLE
        if report.unreadable
        else FileStatus.REJECTED
    )
    return FileResult(status, instance, certificate, report.reason, report.verdict, report.assumptions)
