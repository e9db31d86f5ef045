"""Bytes and text: the one place that unpacks and decodes input, and the one that replaces output."""

import codecs
import gzip
import json
import os
import re
import secrets
import zlib
from collections.abc import Iterable
from contextlib import suppress
from io import BytesIO
from pathlib import Path
from stat import S_ISREG
from typing import Any, BinaryIO

from upe_ref.diagram.limits import MAX_BYTES as MAX_BYTES
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Numeral

FilePath = str | os.PathLike[str]
_SMALL, _MAX_RATIO = MAX_BYTES // 32, 200
"""Beyond a 32nd of the limit, a file may unpack only to so many times its size. Real files stay far below."""

_DECLARED = re.compile(
    rb"""\A\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)|\bcharset\s*=\s*"?([\w-]+)"?\s*[;,\]\r\n]"""
)
"""This matches the encoding in an XML declaration, or the ``charset`` of DOT."""
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")


def read_bytes(path: FilePath, max_bytes: int = MAX_BYTES) -> bytes:
    """Return the content of a file, unpacked if it is gzipped."""
    try:
        with open(path, "rb") as file:
            return _read(file, file.peek(2), os.fstat(file.fileno()).st_size, path, max_bytes)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None


def unpacked(content: bytes, name: str, max_bytes: int = MAX_BYTES) -> bytes:
    """Do as ``read_bytes`` does, for a file that is in memory already."""
    return _read(BytesIO(content), content, len(content), name, max_bytes)


def _read(file: BinaryIO, start: bytes, size: int, name: FilePath, max_bytes: int) -> bytes:
    source = gzip.GzipFile(fileobj=file) if start[:2] == b"\x1f\x8b" else file
    content, limit = bytearray(), max_bytes
    if source is not file and size:  # A pipe has no size.
        limit = min(max_bytes, max(max_bytes // 32, _SMALL, _MAX_RATIO * size))
    try:
        while len(content) <= limit and (chunk := source.read(1 << 20)):
            content += chunk
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"cannot read {name}: {getattr(error, 'strerror', None) or error}") from None
    if len(content) > limit:
        ratio = f", over {_MAX_RATIO} times its packed size" if limit < max_bytes else ""
        raise InputError(f"{name} holds more than {limit} bytes{ratio}; raise the limit with --max-bytes")
    return bytes(content)


def suffix_of(path: FilePath) -> str:
    """Return the ending of a file's name that tells its format, in lower case and before any ``.gz``."""
    return os.path.splitext(os.fspath(path).lower().removesuffix(".gz"))[1]


def decode(content: bytes) -> tuple[str, list[str]]:
    """Return the text of any format but our JSON, with Unix line ends.

    The notes that come with it say what had to be assumed.
    """
    notes: list[str] = []
    encoding = json.detect_encoding(content)
    try:
        text = codecs.decode(content, encoding) if encoding != "utf-8" else _unmarked(content, notes)
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start} is not valid {error.encoding}; save it as UTF-8") from None
    if found := _CONTROL.search(text):
        line = text.count("\n", 0, found.start()) + 1
        raise InputError(f"it is not a text file: line {line} has the character {shown(found[0])}")
    return text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n"), notes


def _unmarked(content: bytes, notes: list[str]) -> str:
    """Decode text with no byte-order mark.

    Bytes in a legacy encoding are almost never valid UTF-8 as well.
    """
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError as error:
        first = error.start
    if found := _DECLARED.search(content):
        declared = re.sub(r"(?i)\Abig-5\Z", "big5", (found[1] or found[2]).decode())  # Graphviz's spelling
        try:
            if not codecs.lookup(declared).name.startswith("utf"):
                return content.decode(declared)
        except LookupError:
            raise InputError(f"it declares the unknown encoding {shown(declared)}") from None
    line = content.count(b"\n", 0, first) + 1
    if not content.decode("utf-8", "ignore").isascii():
        raise InputError(f"line {line} is not UTF-8, though other parts of the file are; save it as UTF-8")
    notes.append(f"line {line} is not UTF-8, so the file was read as Latin-1 (Windows-1252)")
    try:
        return content.decode("cp1252")
    except UnicodeDecodeError:
        return content.decode("latin-1")


def parse_json(content: bytes) -> Any:
    """Parse JSON in any Unicode encoding.

    Decimals and very long integers keep their text, as a ``Numeral``.
    """
    try:
        text = codecs.decode(content, json.detect_encoding(content))
        return json.loads(
            text, object_pairs_hook=_object, parse_float=Numeral, parse_int=_integer, parse_constant=_constant
        )
    except UnicodeDecodeError as error:
        raise InputError(
            f"byte {error.start} is not valid {error.encoding}; save the file as UTF-8"
        ) from None
    except json.JSONDecodeError as error:
        raise InputError(
            f"not valid JSON: {error.msg} at line {error.lineno}, column {error.colno}"
        ) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None


class FilesInUse:
    """The files that one command reads or is to write. No output may be one of them, under whatever name."""

    def __init__(self, inputs: Iterable[FilePath | None] = ()) -> None:
        self._taken = {key for name in inputs if name for key in _identities(name)}

    def claim(self, *outputs: FilePath | None) -> None:
        """Add these outputs. InputError is raised for one that is in use, or that cannot be written."""
        for name in (name for name in outputs if name is not None):
            path, keys = Path(os.path.realpath(name)), _identities(name)
            if keys & self._taken:
                raise InputError(f"{name} is already an input or an output of this command")
            if os.path.isdir(path):
                raise InputError(f"cannot write {name}: it is a folder")
            if not os.path.exists(name) and not os.path.isdir(path.parent):
                raise InputError(f"cannot write {name}: its folder does not exist")
            self._taken |= keys


def _identities(name: FilePath) -> set[object]:
    """Return the real path of a file and, if the file exists, its inode.

    Only the inode shows a hard link, or another spelling on a system that ignores case.
    """
    keys: set[object] = {os.path.normcase(os.path.realpath(name))}
    with suppress(OSError):
        if (found := os.stat(name)).st_ino and S_ISREG(found.st_mode):
            keys.add((found.st_dev, found.st_ino))
    return keys


def write_json(path: FilePath, data: object) -> None:
    write_text(path, json.dumps(data, separators=(",", ":")) + "\n")


def write_text(path: FilePath, text: str) -> None:
    write_bytes(path, text.encode("utf-8", "backslashreplace"))


def write_bytes(path: FilePath, content: bytes) -> None:
    """Write a file whole or not at all, gzipped if its name ends in ``.gz``."""
    if os.fspath(path).lower().endswith(".gz"):
        content = gzip.compress(content, compresslevel=6, mtime=0)
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            Path(path).write_bytes(content)  # a pipe or a device cannot be replaced
        else:
            _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _replace(target: Path, content: bytes) -> None:
    draft = target.with_name(f".upe-{secrets.token_hex(8)}")
    try:
        draft.write_bytes(content)
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for key, value in pairs:
        if key in data:
            raise InputError(f"the key {shown(key)} is repeated")
        data[key] = value
    return data


def _integer(text: str) -> int | Numeral:
    return int(text) if len(text) < 100 else Numeral(text)


def _constant(text: str) -> None:
    raise InputError(f"{text} is not a number")
