"""Pairing the instances and the drawings in folders by their names."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from upe_ref.model.errors import InputError

Pair = tuple[str | None, str | None]
"""An instance and a drawing. A file with no partner has None for one."""

_NAME = re.compile(
    r"(?P<stem>.+?)(?:\.(?P<role>instance|cert|certificate|drawn|drawing|done|out|solution))?"
    r"\.(?P<ending>json|geg|gv|dot|xdot|plain|graphmlz?|xml|gml|tgf|edgelist|edges|adjlist)(?:\.gz)?",
    re.I | re.S,
)


def pair_files(instances: str, drawings: str) -> tuple[list[Pair], list[str]]:
    """The pairs, and the files whose endings are not those of a graph. Subfolders count."""
    if not os.path.isdir(drawings):
        raise InputError(f"{instances} is a folder, but {drawings} is not")
    apart = os.path.isdir(instances) and not os.path.samefile(instances, drawings)
    roots = [instances, drawings] if apart else [drawings]
    groups: dict[Path, list[tuple[int, str]]] = defaultdict(list)
    skipped = []
    for root in roots:
        for path in files_under(root, roots):
            if not (name := _NAME.fullmatch(path.name)) or not path.is_file():
                skipped.append(str(path))
                continue
            rank = 3 * (root == drawings) if apart else _rank(name["role"], name["ending"])
            groups[path.parent.relative_to(root) / name["stem"]].append((rank, str(path)))
    pairs: list[Pair] = []
    for _, files in sorted(groups.items()):
        if not os.path.isdir(instances):
            pairs += [(instances, path) for _, path in files if not os.path.samefile(instances, path)]
            continue
        least = min(2, *(rank for rank, _ in files))
        problems: list[str | None] = [path for rank, path in files if rank == least]
        answers: list[str | None] = [path for rank, path in files if rank > least]
        pairs += [(problem, answer) for problem in problems or [None] for answer in answers or [None]]
    return pairs, skipped


def _rank(role: str | None, ending: str) -> int:
    """Within one folder, the instance is the file of the lowest rank, unless that is 3."""
    if role:
        return 0 if role.lower() == "instance" else 3
    return 1 if ending.lower() == "json" else 2


def files_under(root: str, roots: list[str]) -> Iterator[Path]:
    """Links to folders are followed, each folder once. A root inside the other is left out of it."""

    def refuse(error: OSError) -> None:
        raise InputError(f"cannot read {error.filename}: {error.strerror}")

    seen = set(map(os.path.realpath, roots))
    for folder, subfolders, names in os.walk(root, onerror=refuse, followlinks=True):
        real = {os.path.realpath(Path(folder, name)): name for name in sorted(subfolders, reverse=True)}
        subfolders[:] = sorted(name for target, name in real.items() if target not in seen)
        seen.update(real)
        yield from (Path(folder, name) for name in sorted(names))
