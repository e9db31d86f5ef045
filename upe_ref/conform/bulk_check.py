"""``upe check FOLDER``: pair files by name, check each pair, and account for every other file."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

import checker
from upe_ref.auditing.folders import files_under
from upe_ref.conform.folders import FILE_NAME
from upe_ref.conform.printable import printable, table
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError


class Status(StrEnum):
    VERIFIED = "verified"
    REJECTED = "rejected"
    UNREADABLE = "unreadable"
    UNPAIRED = "unpaired"
    NOT_JSON = "not-json"


class Entry(NamedTuple):
    status: Status
    instance: str | None
    certificate: str | None
    reason: str
    verdict: str | None = None
    assumptions: tuple[str, ...] = ()


def check_folders(instances: str, certificates: str | None, limits: checker.Limits) -> Iterator[Entry]:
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
                yield Entry(Status.NOT_JSON, str(path), None, "not checked: the name is not NAME.json[.gz]")
            elif not path.is_file():
                yield Entry(Status.UNREADABLE, str(path), None, "not a regular file")
            else:
                key = path.parent.relative_to(root) / f"{name['stem']}.json"
                found[key][bool(place or name["certificate"])].append(str(path))
    for _, (problems, proofs) in sorted(found.items()):
        if not proofs:
            yield from (Entry(Status.UNPAIRED, path, None, "has no certificate") for path in problems)
        if not problems:
            yield from (Entry(Status.UNPAIRED, None, path, "has no instance") for path in proofs)
        yield from (_checked(problem, proof, limits) for problem in problems for proof in proofs)


def exit_status(entries: list[Entry]) -> int:
    """0 only if there is a pair, and every JSON file is in a pair that is verified."""
    seen = {entry.status for entry in entries}
    if Status.REJECTED in seen:
        return 1
    if Status.UNREADABLE in seen or Status.VERIFIED not in seen:
        return 2
    return 1 if Status.UNPAIRED in seen else 0


def as_json(entries: list[Entry]) -> Json:
    counts = Counter(entry.status for entry in entries)
    return {
        "result": "REJECTED" if exit_status(entries) else "VERIFIED",
        "counts": {status.value: counts[status] for status in Status},
        "files": [entry._asdict() for entry in entries],
    }


def in_words(entries: list[Entry]) -> str:
    report = as_json(entries)
    counts = report["counts"]
    pairs = sum(bool(entry.instance and entry.certificate) for entry in entries)
    summary = f"{counts[Status.VERIFIED]} of {pairs} pairs verified"
    if not pairs:
        summary = "there is no pair of NAME.json and NAME.cert.json"
    if counts[Status.UNPAIRED]:
        summary += f"; files without a partner: {counts[Status.UNPAIRED]}"
    kinds = Counter(_kind(entry) for entry in entries if entry.status is Status.VERIFIED)
    totals = [*sorted(kinds.items()), *((s, counts[s]) for s in Status if s is not Status.VERIFIED)]
    others = [
        printable(f"{entry.status} {entry.certificate or entry.instance}: {entry.reason}")
        for entry in entries
        if entry.status is not Status.VERIFIED
    ]
    return "\n\n".join(filter(None, [f"{report['result']} {summary}", table(totals), "\n".join(others)]))


def _kind(entry: Entry) -> str:
    assuming = f", assuming {' and '.join(entry.assumptions)}" if entry.assumptions else ""
    return f"verified {entry.verdict}{assuming}"


def _checked(instance: str, certificate: str, limits: checker.Limits) -> Entry:
    report = checker.check_files(instance, certificate, limits=limits)
    status = Status.VERIFIED if report.valid else Status.UNREADABLE if report.unreadable else Status.REJECTED
    return Entry(status, instance, certificate, report.reason, report.verdict, report.assumptions)
