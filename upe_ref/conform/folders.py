"""Instances and certificates as files in folders: writing them, and the bulk check of ``upe check FOLDER``.

NAME.json is an instance, and NAME.cert.json is its certificate. The bulk check accounts for every file that
it finds, so that a misnamed or missing certificate cannot go unnoticed.
"""

import json
import os
import re
from collections import Counter
from collections.abc import Iterator
from enum import StrEnum
from itertools import product
from pathlib import Path
from typing import NamedTuple

import checker
from upe_ref.auditing.folders import group_by_stem
from upe_ref.conform.plain_text import printable, table
from upe_ref.formats.files import FilesInUse, read_bytes, write_text
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError

FILE_NAME = re.compile(
    r"(?P<stem>.+?)(?:\.instance|(?P<certificate>\.cert|\.certificate))?\.json(?:\.gz)?", re.I | re.S
)


def make_folder(folder: Path) -> None:
    """Make a folder and its parents unless they exist. InputError is raised if that fails."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None


def write_pair(
    folder: Path, name: str, text: str, proof: str | None, in_use: FilesInUse | None = None
) -> tuple[str, str]:
    """Write an instance and any certificate, unless a file is ``in_use``. Return the paths for both."""
    instance, certificate = (str(folder / (name + end)) for end in (".json", ".cert.json"))
    make_folder(folder)
    if in_use:
        in_use.claim(instance, certificate if proof else None)
    write_text(instance, text)
    if proof:
        write_text(certificate, proof)
    return instance, certificate


def read_text(path: str) -> str:
    """Return the text of a JSON file, whatever its encoding and whether or not it is gzipped."""
    content = read_bytes(path)
    try:
        return content.decode(json.detect_encoding(content))
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start} of {path} is not valid {error.encoding}") from None


class FileStatus(StrEnum):
    """What the bulk check made of a pair of files, or of a file that is in no pair."""

    VERIFIED = "verified"
    REJECTED = "rejected"
    UNREADABLE = "unreadable"
    UNPAIRED = "unpaired"
    NOT_JSON = "not-json"


class FileResult(NamedTuple):
    """One line of the bulk check's report. Its fields appear in the JSON report under these names."""

    status: FileStatus
    instance: str | None
    certificate: str | None
    reason: str
    verdict: str | None = None
    assumptions: tuple[str, ...] = ()


def check_folders(instances: str, certificates: str | None, limits: checker.Limits) -> Iterator[FileResult]:
    """Check each pair of files in the folders and their subfolders, and report every other file.

    In a folder of its own, a certificate may have the same name as its instance.
    """
    if certificates is not None and not os.path.isdir(certificates):
        raise InputError(f"{instances} is a folder, but {certificates} is not")
    roots = [instances]
    if certificates is not None and not os.path.samefile(instances, certificates):
        roots.append(certificates)
    groups, others = group_by_stem(roots, FILE_NAME)
    for other in others:
        if FILE_NAME.fullmatch(other.name):
            yield FileResult(FileStatus.UNREADABLE, str(other), None, "not a regular file")
        else:
            reason = "not checked: the name is not NAME.json[.gz]"
            yield FileResult(FileStatus.NOT_JSON, str(other), None, reason)
    for stem in sorted(groups, key=lambda stem: Path(f"{stem}.json")):
        certificate_files = [file.path for file in groups[stem] if file.root or file.name["certificate"]]
        instance_files = [file.path for file in groups[stem] if file.path not in certificate_files]
        if not certificate_files:
            yield from (
                FileResult(FileStatus.UNPAIRED, path, None, "has no certificate") for path in instance_files
            )
        if not instance_files:
            yield from (
                FileResult(FileStatus.UNPAIRED, None, path, "has no instance") for path in certificate_files
            )
        yield from (_check_pair(*pair, limits) for pair in product(instance_files, certificate_files))


def passed(results: list[FileResult]) -> bool:
    """Say whether there is a pair, and every JSON file is in a pair that is verified."""
    return {result.status for result in results} - {FileStatus.NOT_JSON} == {FileStatus.VERIFIED}


def as_json(results: list[FileResult]) -> Json:
    """Return the report of a bulk check for ``--json``."""
    counts = Counter(result.status for result in results)
    return {
        "result": "VERIFIED" if passed(results) else "REJECTED",
        "counts": {status.value: counts[status] for status in FileStatus},
        "files": [result._asdict() for result in results],
    }


def in_words(results: list[FileResult]) -> str:
    """Return the report of a bulk check as text: a summary, the counts, and each file not verified."""
    report = as_json(results)
    counts = report["counts"]
    pairs = sum(bool(result.instance and result.certificate) for result in results)
    summary = f"{counts[FileStatus.VERIFIED]} of {pairs} pairs verified"
    if not pairs:
        summary = "there is no pair of NAME.json and NAME.cert.json"
    if counts[FileStatus.UNPAIRED]:
        summary += f"; files without a partner: {counts[FileStatus.UNPAIRED]}"
    kinds = Counter(_verified_label(result) for result in results if result.status is FileStatus.VERIFIED)
    totals = [*sorted(kinds.items()), *((s, counts[s]) for s in FileStatus if s is not FileStatus.VERIFIED)]
    others = [
        printable(f"{result.status} {result.certificate or result.instance}: {result.reason}")
        for result in results
        if result.status is not FileStatus.VERIFIED
    ]
    return "\n\n".join(filter(None, [f"{report['result']} {summary}", table(totals), "\n".join(others)]))


def _verified_label(result: FileResult) -> str:
    assuming = f", assuming {' and '.join(result.assumptions)}" if result.assumptions else ""
    return f"verified {result.verdict}{assuming}"


def _check_pair(instance: str, certificate: str, limits: checker.Limits) -> FileResult:
    report = checker.check_files(instance, certificate, limits=limits)
    status = (
        FileStatus.VERIFIED
        if report.valid
        else FileStatus.UNREADABLE
        if report.unreadable
        else FileStatus.REJECTED
    )
    return FileResult(status, instance, certificate, report.reason, report.verdict, report.assumptions)
