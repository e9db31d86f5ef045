"""From what the user names to a statement: an entry of the catalogue, a LaTeX label, or a user's file.

Statements hold functions, and those of a user's file cannot be pickled. So the workers of a search are sent a
``Subject``, from which each of them finds the statement again.
"""

import re
import sys
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches
from functools import lru_cache, partial
from importlib.util import decode_source
from types import ModuleType
from typing import NamedTuple

from upe_ref.formats.files import read_bytes
from upe_ref.lemmas.case import Case
from upe_ref.lemmas.statement import Fails, Findings, Statement
from upe_ref.lemmas.statements import CATALOGUE
from upe_ref.model.errors import InputError, UpeError, shown

LABELS: dict[str, list[Statement]] = {}
"""For each LaTeX label of the paper, the entries of the catalogue that test its statement."""
for _statement in CATALOGUE.values():
    for _label in re.findall(r"[a-z]+: ?[\w-]+", _statement.place):
        LABELS.setdefault(_label, []).append(_statement)


def entries(name: str) -> list[Statement]:
    """Return the entry with a name, or all entries with a label. An unknown name raises InputError.

    >>> [entry.name for entry in entries("lem:streamlining")]
    ['streamlining', 'streamlining-size']
    """
    if name in CATALOGUE:
        return [CATALOGUE[name]]
    if name in LABELS:
        return LABELS[name]
    close = get_close_matches(name, [*CATALOGUE, *LABELS])
    advice = f"try {' or '.join(close)}" if close else "see upe lemma list"
    raise InputError(f"there is no statement {shown(name)}; {advice}")


def statement_named(name: str) -> Statement:
    """Return one statement for a name or a label.

    A label with several testable entries claims them all, and is tested on the cases of the first.
    """
    parts = [entry for entry in entries(name) if entry.check] or entries(name)[:1]
    if len(parts) == 1:
        return parts[0]
    broken = [part.broken_version() for part in parts if part.broken]
    return Statement(
        name,
        parts[0].place,
        _claims(parts),
        parts[0].source,
        partial(_all_of, parts),
        (_claims(broken), partial(_all_of, broken)) if broken else None,
        revision=sum(part.revision for part in parts),
    )


def _claims(parts: Sequence[Statement]) -> str:
    return " ".join(part.claim for part in parts)


def _all_of(parts: Sequence[Statement], case: Case) -> Findings:
    """Run the checks of several entries, and say in each failure which entry failed."""
    for part in parts:
        assert part.check
        for finding in part.check(case):
            if isinstance(finding, Fails):
                finding = finding._replace(reason=f"{part.name}: {finding.reason}")
            yield finding


class Subject(NamedTuple):
    """What to test, in a form that can be sent to a worker."""

    name: str
    broken: bool = False
    """Whether the statement's broken version is meant."""
    path: str = ""
    """The user's file, or "" for an entry of the catalogue."""
    text: str = ""
    """The content of the user's file, since workers on other machines cannot read it."""
    given: Statement | None = None
    """A statement that a caller in Python gave as an object. Such a subject stays in this process."""

    @staticmethod
    def named(name: str, *, broken: bool = False) -> "Subject":
        """Parse NAME, LABEL, FILE.py or FILE.py:FUNCTION, and refuse a statement that cannot be tested."""
        path, _, function = (name, "", "") if name.endswith(".py") else name.rpartition(":")
        subject = _from_file(path, function, broken) if path.endswith(".py") else Subject(name, broken)
        if reason := subject.statement.untestable:
            raise InputError(f"{name} cannot be tested: {reason}")
        return subject

    @property
    def statement(self) -> Statement:
        if self.given:
            return self.given.broken_version() if self.broken else self.given
        known = _conjectures(self.path, self.text) if self.path else {self.name: statement_named(self.name)}
        if self.name not in known:
            raise InputError(f"there is no statement {shown(self.name)}; try {' or '.join(known)}")
        return known[self.name].broken_version() if self.broken else known[self.name]


@contextmanager
def blaming_user_file(path: str, when: str) -> Iterator[None]:
    """Report an exception in a user's file as bad input, with its line. With no path, the fault is ours."""
    try:
        yield
    except (Exception, SystemExit) as error:
        if not path or isinstance(error, UpeError | MemoryError):
            raise
        lines = [
            frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == path
        ]
        place = f"{path}, line {lines[-1]}" if lines else path
        raise InputError(f"{place}, {when}: {type(error).__name__}: {error}") from None


def _from_file(path: str, function: str, broken: bool) -> Subject:
    """Return the subject for a conjecture in a file. ``function`` may be empty if there is only one."""
    content = read_bytes(path)
    with blaming_user_file(path, "while reading"):
        text = decode_source(content)
    names = list(_conjectures(path, text))
    if not names:
        raise InputError(f"{path} has no function marked with @conjecture")
    if not function and len(names) > 1:
        raise InputError(
            f"{path} has several conjectures; choose one of {', '.join(names)} with FILE.py:NAME"
        )
    return Subject(function or names[0], broken, path, text)


@lru_cache(maxsize=8)
def _conjectures(path: str, text: str) -> dict[str, Statement]:
    """Run a user's file, and return the statements that it defines, by name."""
    module = sys.modules["upe_conjectures"] = ModuleType("upe_conjectures")  # Dataclasses look it up.
    module.__file__ = path
    with blaming_user_file(path, "while loading"):
        exec(compile(text, path, "exec"), vars(module))
    return {name: value for name, value in vars(module).items() if isinstance(value, Statement)}
