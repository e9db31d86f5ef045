"""Cases as files: NAME.json is an instance, and NAME.cert.json is its certificate."""

import json
import re
from pathlib import Path

from upe_ref.formats.files import read_bytes, write_text
from upe_ref.model.errors import InputError

FILE_NAME = re.compile(
    r"(?P<stem>.+?)(?:\.instance|(?P<certificate>\.cert|\.certificate))?\.json(?:\.gz)?", re.I | re.S
)


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None


def write_pair(folder: Path, name: str, text: str, proof: str | None) -> tuple[str, str]:
    """Write the instance and, if there is one, its proof. Returns the names for both."""
    instance, certificate = (str(folder / (name + end)) for end in (".json", ".cert.json"))
    make_folder(folder)
    write_text(instance, text)
    if proof:
        write_text(certificate, proof)
    return instance, certificate


def read_text(path: str) -> str:
    """A JSON file as it is written, whatever its encoding and whether or not it is gzipped."""
    content = read_bytes(path)
    try:
        return content.decode(json.detect_encoding(content))
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start} of {path} is not valid {error.encoding}") from None
