"""The file from which a search resumes.

A search goes on with the cases that it began with: its source, and the edition of that source. If the test
of its statement has been revised since, the old tally is kept beside the new one, and never added to it.
"""

import hashlib
import os
from dataclasses import asdict, replace
from typing import NamedTuple

from upe_ref.formats.files import parse_json, read_bytes, write_json
from upe_ref.lemmas.search import CaseSupply, Progress
from upe_ref.lemmas.sources import EDITION, SOURCES
from upe_ref.lemmas.subjects import Subject
from upe_ref.lemmas.tally import Tally
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError

_FIRST_FORMAT, _FORMAT = "upe-lemma-search/1", "upe-lemma-search/2"


class Earlier(NamedTuple):
    """What another revision of the test found, from the end of the one before it up to case ``done``."""

    revision: int
    done: int
    tally: Tally

    def to_json(self) -> Json:
        return self._asdict() | {"tally": self.tally.to_json()}

    @staticmethod
    def from_json(data: Json) -> "Earlier":
        earlier = Earlier(int(data["revision"]), int(data["done"]), Tally.from_json(data["tally"]))
        if earlier.done < 0 or not 0 <= (earlier.tally.failed_case or 0) <= earlier.done:
            raise ValueError
        return earlier


class Checkpoint:
    """With no path, nothing is kept. Unless ``source_given``, the source is taken from the file."""

    def __init__(self, path: str | None, subject: Subject, cases: CaseSupply, *, source_given: bool) -> None:
        self._path, self._subject = path, subject
        self.cases, self.start = cases, Progress(0, (Tally(),))
        self.earlier: list[Earlier] = []
        if path is not None and os.path.exists(path):
            self._read(path, source_given)

    def write(self, progress: Progress) -> None:
        if self._path is not None:
            latest = Earlier(self._subject.statement.revision, progress.done, progress.tallies[0]).to_json()
            earlier = [part.to_json() for part in self.earlier]
            write_json(self._path, {"format": _FORMAT, "search": self._search, **latest, "earlier": earlier})

    @property
    def _search(self) -> Json:
        digest = hashlib.sha256(self._subject.text.encode()).hexdigest() if self._subject.path else None
        return {"statement": self._subject.statement.name, "file": digest, **asdict(self.cases)}

    def _read(self, path: str, source_given: bool) -> None:
        content = read_bytes(path)
        try:
            data = _upgraded(parse_json(content))
            search = data["search"]
            *self.earlier, latest = map(Earlier.from_json, [*data["earlier"], data])
            if search["source"] not in SOURCES or search["edition"] not in range(1, EDITION + 1):
                raise ValueError
            source = self.cases.source if source_given else search["source"]
            self.cases = replace(self.cases, source=source, edition=search["edition"])
            changed = [key for key, value in self._search.items() if search[key] != value]
        except (InputError, KeyError, TypeError, ValueError, AttributeError):
            raise InputError(f"{path} is not the checkpoint of a search") from None
        if changed:
            raise InputError(f"{path} belongs to a search with another {' and '.join(changed)}")
        if latest.revision == self._subject.statement.revision:
            self.start = Progress(latest.done, (latest.tally,))
        else:
            failed = latest.tally.failed_case  # which today's test must see for itself
            self.earlier.append(latest if failed is None else latest._replace(done=failed))
            self.start = Progress(self.earlier[-1].done, (Tally(),))


def _upgraded(data: Json) -> Json:
    if data["format"] == _FIRST_FORMAT:
        return data | {
            "search": data["search"] | {"edition": 1, "choices": None},
            "revision": 1,
            "earlier": [],
        }
    if data["format"] != _FORMAT:
        raise ValueError
    return data
