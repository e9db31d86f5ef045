"""From bytes to text, for every format but our own JSON."""

import codecs
import json
import re

from upe_ref.model.errors import InputError, shown

_DECLARED = re.compile(
    rb"""\A\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)|\bcharset\s*=\s*"?([\w-]+)"?\s*[;,\]\r\n]"""
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")


def decode(content: bytes) -> tuple[str, list[str]]:
    """The text, with its lines ended by \\n, and notes on what had to be assumed."""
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
    """Text with no byte-order mark. Bytes in a legacy encoding are next to never valid UTF-8 as well."""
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
