"""The file from which a search resumes."""

import hashlib
import os
from dataclasses import asdict

from upe_ref.formats.files import parse_json, read_bytes, write_json
from upe_ref.lemmas.search import Cases, Progress
from upe_ref.lemmas.subjects import Subject
from upe_ref.lemmas.tally import Tally
from upe_ref.model.errors import InputError

_FORMAT = "upe-lemma-search/1"


class Checkpoint:
    """With no path, nothing is kept."""

    def __init__(self, path: str | None, subject: Subject, cases: Cases) -> None:
        self._path = path
        digest = hashlib.sha256(subject.text.encode()).hexdigest() if subject.path else None
        self._search = {"statement": subject.statement.name, "file": digest, **asdict(cases)}

    def read(self) -> Progress:
        if self._path is None or not os.path.exists(self._path):
            return Progress(0, (Tally(),))
        content = read_bytes(self._path)
        try:
            data = parse_json(content)
            progress = Progress(int(data["done"]), (Tally.from_json(data["tally"]),))
            changed = [key for key in self._search if data["search"][key] != self._search[key]]
            if data["format"] != _FORMAT or progress.done < 0:
                raise ValueError
        except (InputError, KeyError, TypeError, ValueError, AttributeError):
            raise InputError(f"{self._path} is not the checkpoint of a search") from None
        if changed:
            raise InputError(f"{self._path} belongs to a search with another {' and '.join(changed)}")
        return progress

    def write(self, progress: Progress) -> None:
        if self._path is not None:
            state = {"done": progress.done, "tally": progress.tallies[0].to_json()}
            write_json(self._path, {"format": _FORMAT, "search": self._search, **state})
