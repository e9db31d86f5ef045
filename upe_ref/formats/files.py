"""Reading and writing files: the one place that decodes input, and the one that replaces output."""

import codecs
import gzip
import json
import os
import secrets
import zlib
from pathlib import Path
from typing import Any

from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Numeral

FilePath = str | os.PathLike[str]

MAX_BYTES = 1 << 28
"""The default limit on the size of an input file, after unpacking."""

_SMALL, _MAX_RATIO = MAX_BYTES // 32, 200
"""Beyond a 32nd of the limit, a file may unpack only to so many times its size. Real ones stay far below."""


def read_bytes(path: FilePath, max_bytes: int = MAX_BYTES) -> bytes:
    """The content of a file, unpacked if it is gzipped."""
    try:
        with open(path, "rb") as file:
            source = gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file
            content, packed, limit = bytearray(), os.fstat(file.fileno()).st_size, max_bytes
            if source is not file and packed:
                limit = min(max_bytes, max(max_bytes // 32, _SMALL, _MAX_RATIO * packed))
            while len(content) <= limit and (chunk := source.read(1 << 20)):
                content += chunk
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', None) or error}") from None
    if len(content) > limit:
        ratio = f", over {_MAX_RATIO} times its packed size" if limit < max_bytes else ""
        raise InputError(f"{path} holds more than {limit} bytes{ratio}; raise the limit with --max-bytes")
    return bytes(content)


def parse_json(content: bytes) -> Any:
    """JSON in any Unicode encoding. Decimals and very long integers stay as written, in ``Numeral``."""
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


def write_json(path: FilePath, data: object) -> None:
    write_text(path, json.dumps(data, separators=(",", ":")) + "\n")


def write_text(path: FilePath, text: str) -> None:
    write_bytes(path, text.encode("utf-8", "backslashreplace"))


def write_bytes(path: FilePath, content: bytes) -> None:
    """Write the file whole or not at all, gzipped if its name ends in .gz."""
    if os.fspath(path).endswith(".gz"):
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
