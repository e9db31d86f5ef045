"""The user's *own cases*: the instances in a folder, in a .jsonl file, or in one file of any format.

Everything is read before the first case is tested. So a damaged file is reported at once, and never leaves a
search that "held" on fewer cases than the user thinks. A file that is not meant as an instance, such as a
picture or a certificate, is *passed over*, and the report counts it.
"""

import hashlib
import json
import os
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from upe_ref.auditing.folders import pair_files
from upe_ref.diagram.limits import ReadLimits
from upe_ref.formats.files import decode, parse_json, read_bytes, suffix_of
from upe_ref.formats.reading import read_file, to_instance
from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.errors import InputError, shown
from upe_ref.paper.s3_setup import in_general_position, straighten, stretch_ties

_MOST_FAULTS = 10
"""The message on bad input names this many files or lines, and reading stops at the next one."""

_OTHER_FORMATS = {
    "upe-certificate": "a certificate",
    "upe-trace": "a trace",
    "upe-lemma-search": "the checkpoint of a search",
}
"""Our formats that hold no instance, without their version numbers."""


class OwnCase(NamedTuple):
    """One instance with its origin. Only its three parts are kept, since a whole ``Instance`` is larger."""

    origin: str
    """The file, followed by the line and the case's name if the file has one case on each line."""
    parts: tuple[Drawing, tuple[str, ...], tuple[Edge, ...]]
    notes: tuple[str, ...]
    """What was assumed or changed in reading it."""

    @property
    def instance(self) -> Instance:
        return Instance(*self.parts)


class OwnCases:
    """The instances under a path, in the order of their files' names and then of their lines.

    With ``stretch``, an instance with equal heights is replaced by its result of Steps 1 and 3, as repaired.
    InputError is raised if any instance is damaged, or if there is none.
    """

    def __init__(self, path: str, limits: ReadLimits, *, stretch: bool = False) -> None:
        self._limits, self._stretch = limits, stretch
        self._faults: list[str] = []
        self._hash = hashlib.sha256()
        self.cases: list[OwnCase] = []
        self.passed_over: dict[str, list[str]] = defaultdict(list)
        """The files and lines that hold no instance, under a phrase that says what they are."""
        self.files: list[str] = []
        """The files that the cases come from."""
        for file in self._files_in(path) if os.path.isdir(path) else [path]:
            before = len(self.cases)
            with self._noting_fault(file):
                if suffix_of(file) == ".jsonl":
                    self._read_lines(file)
                else:
                    self._add(file, read_file(file, limits))
            self.files += [file] * (len(self.cases) > before)
        if self._faults:
            raise self._refusal()
        if not self.cases:
            others = "".join(f"; {names[0]} is {what}" for what, names in self.passed_over.items())
            raise InputError(f"{path} holds no instance{others}")

    @property
    def digest(self) -> str:
        """A hash of the instances in their order. It stays the same if the files are moved."""
        return f"sha256:{self._hash.hexdigest()}"

    def _files_in(self, folder: str) -> list[str]:
        """Return the files of a folder and its subfolders that may hold instances, and pass over the rest."""
        # A folder's audit knows the endings of graph files. How it pairs those files does not matter here.
        pairs, others = pair_files(folder, folder)
        files = [file for pair in pairs for file in pair if file]
        for other in others:
            if suffix_of(other) == ".jsonl" and os.path.isfile(other):
                files.append(other)
            else:
                self.passed_over["not a file with the ending of a graph format"].append(other)
        return sorted(set(files))

    def _read_lines(self, file: str) -> None:
        """Read a file that has one case on each line."""
        text, _ = decode(read_bytes(file, self._limits.max_bytes))
        for number, line in enumerate(text.split("\n"), 1):
            origin = f"{file}, line {number}"
            if line.strip():
                with self._noting_fault(origin):
                    self._add(origin, _parse_line(line))

    def _add(self, origin: str, content: Any) -> None:
        """Add a case, given a diagram or parsed JSON as ``read_file`` returns them.

        The JSON is an instance, or an object that has one under the key "instance", and perhaps a "name".
        """
        if isinstance(content, dict) and "instance" in content:
            origin += f", {shown(content['name'])}" if "name" in content else ""
            content = content["instance"]
        stated = str(content.get("format")).partition("/")[0] if isinstance(content, dict) else ""
        if stated in _OTHER_FORMATS:
            self.passed_over[_OTHER_FORMATS[stated]].append(origin)
            return
        instance = to_instance(content, self._limits, None, None, None, False)
        notes = tuple(map(str, instance.notes))
        if self._stretch and not in_general_position(instance):
            instance = stretch_ties(straighten(instance))
            notes += ("its bends became vertices, and its vertices of equal height were stretched",)
        self._hash.update(json.dumps(instance.to_json()).encode())
        parts = instance.drawn, instance.missing_vertices, instance.missing_edges
        self.cases.append(OwnCase(origin, parts, notes))

    @contextmanager
    def _noting_fault(self, origin: str) -> Iterator[None]:
        """Note bad input in the block under its origin and go on, so that one message can list several."""
        try:
            yield
        except InputError as error:
            if len(self._faults) <= _MOST_FAULTS:
                named = str(error).startswith((f"{origin}: ", f"{origin} holds ", f"cannot read {origin}"))
                self._faults.append(str(error) if named else f"{origin}: {error}")
            if len(self._faults) > _MOST_FAULTS:
                raise self._refusal() from None

    def _refusal(self) -> InputError:
        if len(self._faults) == 1:
            return InputError(self._faults[0])
        count = f"more than {_MOST_FAULTS}" if len(self._faults) > _MOST_FAULTS else len(self._faults)
        heading = f"{count} instances cannot be read, so none was tested:"
        return InputError("\n  ".join([heading, *self._faults[:_MOST_FAULTS]]))


def _parse_line(line: str) -> Any:
    """Parse one line as JSON. The parser would call it line 1, which is left out of its message."""
    try:
        return parse_json(line.encode())
    except InputError as error:
        raise InputError(str(error).replace(" at line 1, column ", " at column ")) from None
