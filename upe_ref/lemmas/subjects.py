"""What to test, in a form fit for a worker: a name in the catalogue, or the text of a user's file."""

import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from importlib.util import decode_source
from types import ModuleType
from typing import NamedTuple

from upe_ref.formats.files import read_bytes
from upe_ref.lemmas.names import statement_named
from upe_ref.lemmas.statement import Statement
from upe_ref.model.errors import InputError, UpeError, shown


class Subject(NamedTuple):
    name: str
    broken: bool = False
    path: str = ""
    text: str = ""
    """Of a user's file, which workers on other machines do not have."""

    @staticmethod
    def named(name: str, *, broken: bool = False) -> "Subject":
        """NAME, LABEL, FILE.py or FILE.py:FUNCTION."""
        path, _, function = (name, "", "") if name.endswith(".py") else name.rpartition(":")
        subject = _from_file(path, function, broken) if path.endswith(".py") else Subject(name, broken)
        if reason := subject.statement.untestable:
            raise InputError(f"{name} cannot be tested: {reason}")
        return subject

    @property
    def statement(self) -> Statement:
        known = _conjectures(self.path, self.text) if self.path else {self.name: statement_named(self.name)}
        if self.name not in known:
            raise InputError(f"there is no statement {shown(self.name)}; try {' or '.join(known)}")
        return known[self.name].broken_version() if self.broken else known[self.name]


@contextmanager
def blaming(path: str, when: str) -> Iterator[None]:
    """An error in a user's file is bad input, reported with its line. With no file it is ours."""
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
    content = read_bytes(path)
    with blaming(path, "while reading"):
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
    module = sys.modules["upe_conjectures"] = ModuleType("upe_conjectures")  # dataclasses look it up
    module.__file__ = path
    with blaming(path, "while loading"):
        exec(compile(text, path, "exec"), vars(module))
    return {name: value for name, value in vars(module).items() if isinstance(value, Statement)}
