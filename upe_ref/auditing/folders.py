"""Pairing the instances and the drawings in folders by the names of their files."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from upe_ref.model.errors import InputError

FilePair = tuple[str | None, str | None]
"""The paths of an instance and of a drawing. If a file has no partner, the other path is None."""

_NAME = re.compile(
    r"(?P<stem>.+?)(?:\.(?P<role>instance|cert|certificate|drawn|drawing|done|out|solution))?"
    r"\.(?P<ending>json|geg|gv|dot|xdot|plain|graphmlz?|xml|gml|ipe|tgf|edgelist|edges|adjlist)(?:\.gz)?",
    re.I | re.S,
)

_INSTANCE, _PLAIN_JSON, _PLAIN_OTHER, _DRAWING = range(4)
"""Among files with one stem, those of the lowest of these ranks are instances. A ``_DRAWING`` never is."""


class NamedFile(NamedTuple):
    """A file, the index of the root under which it was found, and the parts of its name."""

    path: str
    root: int
    name: re.Match[str]


def pair_files(instances: str, drawings: str) -> tuple[list[FilePair], list[str]]:
    """Return the pairs to audit, and the files that were skipped since their endings are not a graph's.

    ``drawings`` is a folder, and its subfolders count. ``instances`` is another folder, the same folder, or
    one file that is the instance for every drawing.
    """
    if not os.path.isdir(drawings):
        raise InputError(f"{instances} is a folder, but {drawings} is not")
    two_folders = os.path.isdir(instances) and not os.path.samefile(instances, drawings)
    groups, skipped = group_by_stem([instances, drawings] if two_folders else [drawings], _NAME)
    pairs: list[FilePair] = []
    for _, files in sorted(groups.items()):
        if not os.path.isdir(instances):
            pairs += [(instances, file.path) for file in files if not os.path.samefile(instances, file.path)]
            continue
        ranks = {
            file.path: (_INSTANCE, _DRAWING)[file.root] if two_folders else _rank(file) for file in files
        }
        least = min(_PLAIN_OTHER, *ranks.values())
        problems: list[str | None] = [path for path, rank in ranks.items() if rank == least]
        answers: list[str | None] = [path for path, rank in ranks.items() if rank > least]
        pairs += [(problem, answer) for problem in problems or [None] for answer in answers or [None]]
    return pairs, list(map(str, skipped))


def _rank(file: NamedFile) -> int:
    if role := file.name["role"]:
        return _INSTANCE if role.lower() == "instance" else _DRAWING
    return _PLAIN_JSON if file.name["ending"].lower() == "json" else _PLAIN_OTHER


def group_by_stem(
    roots: list[str], pattern: re.Pattern[str]
) -> tuple[dict[Path, list[NamedFile]], list[Path]]:
    """Group the files under the roots by their subfolder and by the group ``stem`` of the pattern.

    The second result lists what is not a regular file, or has a name that does not match.
    """
    groups: dict[Path, list[NamedFile]] = defaultdict(list)
    others = []
    for index, root in enumerate(roots):
        for path in files_under(root, roots):
            if (name := pattern.fullmatch(path.name)) and path.is_file():
                groups[path.parent.relative_to(root) / name["stem"]].append(NamedFile(str(path), index, name))
            else:
                others.append(path)
    return dict(groups), others


def files_under(root: str, roots: list[str]) -> Iterator[Path]:
    """Yield the files under one root, in order of their names, leaving out any other root inside it.

    Links to folders are followed, but each folder is visited once.
    """

    def refuse(error: OSError) -> None:
        raise InputError(f"cannot read {error.filename}: {error.strerror}")

    seen = set(map(os.path.realpath, roots))
    for folder, subfolders, names in os.walk(root, onerror=refuse, followlinks=True):
        real = {os.path.realpath(Path(folder, name)): name for name in sorted(subfolders, reverse=True)}
        subfolders[:] = sorted(name for target, name in real.items() if target not in seen)
        seen.update(real)
        yield from (Path(folder, name) for name in sorted(names))
