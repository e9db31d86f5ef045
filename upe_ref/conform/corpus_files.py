"""Reading and writing the stored corpus.

Each line of cases.jsonl is a case, and the same line of certificates.jsonl is its certificate. Two more
files, searched.jsonl and winding.jsonl, hold instances from which ``recipes`` rebuilds some of the cases.
"""

import json
from collections.abc import Iterable
from pathlib import Path

from upe_ref.conform.case import VERDICTS, Case
from upe_ref.conform.tags import Selection, Tag
from upe_ref.formats.files import read_bytes, write_text
from upe_ref.instance import Instance
from upe_ref.model.errors import InputError

_CASES, _CERTIFICATES = "cases.jsonl", "certificates.jsonl"
SEARCHED = "searched.jsonl"
"""This file holds instances on which a planted or a real bug gave a wrong verdict."""


def corpus(
    tags: Iterable[str] = (),
    *,
    skip: Iterable[str] = (),
    beyond: bool = False,
    max_k: int | None = None,
    max_vertices: int | None = None,
) -> list[Case]:
    """Return the cases that have all of ``tags`` and none of ``skip``, smallest first.

    Cases that leave the paper's problem are included if ``beyond`` is set, or if ``tags`` names the way in
    which they do. ``max_k`` bounds the paper's parameter, and ``max_vertices`` the vertices of G. An unknown
    tag, or a choice that leaves no case, raises InputError.

    >>> [case.name for case in corpus(["errata"], skip=["ties"])][0]
    'leaf-tip'
    """
    return select_cases(Selection.of(tags, skip, beyond, max_k, max_vertices))


def select_cases(selection: Selection) -> list[Case]:
    """Return the selected cases of the corpus, or raise InputError if there are none."""
    cases = [case for case in _read_cases(_folder()) if case.chosen_by(selection)]
    if not cases:
        raise InputError("no case of the corpus has that choice of tags and sizes")
    return cases


def _read_cases(folder: Path) -> list[Case]:
    rows, proofs = (read_bytes(folder / name).decode().splitlines() for name in (_CASES, _CERTIFICATES))
    return [
        Case(
            row["name"],
            VERDICTS[row["verdict"]],
            frozenset(map(Tag, row["tags"])),
            json.dumps(row["instance"]) + "\n",
            proof + "\n",
        )
        for row, proof in zip(map(json.loads, rows), proofs, strict=True)
    ]


def stored_instances(name: str) -> list[Instance]:
    """Read a file of the corpus's folder that has one instance on each line."""
    return [Instance.from_json(json.loads(line)) for line in read_bytes(_folder() / name).splitlines()]


def write_cases(folder: Path, cases: list[Case]) -> None:
    """Write the corpus into a folder. Every case must have its certificate."""
    rows = (
        {"name": case.name, "verdict": case.verdict, "tags": sorted(case.tags), "instance": case.instance}
        for case in cases
    )
    write_text(folder / _CASES, "".join(json.dumps(row, separators=(",", ":")) + "\n" for row in rows))
    write_text(folder / _CERTIFICATES, "".join(str(case.proof) for case in cases))


def _folder() -> Path:
    """Find the corpus: in the package if that was installed from a wheel (see setup.py), or in the clone."""
    here = Path(__file__).parent
    return here / "data" if (here / "data").is_dir() else here.parents[1] / "certificates" / "corpus"
