"""Users' text as the names, labels and attributes of DOT."""

import re
from collections.abc import Collection, Mapping

from upe_ref.formats.dot_graph import Html

_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def spellings(names: Collection[str]) -> dict[str, str]:
    """A name of its own for each vertex, which is the same one if DOT can hold that."""
    spelled, taken = {}, set(names)
    for name in names:
        held = _held(name) if name[:1] not in ("", "%") else "_" + _held(name)
        while held != name and held in taken:
            held += "_"
        spelled[name] = held
        taken.add(held)
    return spelled


def escaped(text: str) -> str:
    """Plain text as a label: nothing in it is an escape, an entity or a field of a record."""
    return re.sub(r"[\\{}|<>]", r"\\\g<0>", text).replace("&", "&amp;").replace("\n", r"\n")


def quoted(text: str) -> str:
    """Graphviz takes no more than 16 kB on one line of a string."""
    pieces = re.findall(r"(?s)(?:\\.|.){1,2000}", _held(text).replace('"', r"\""))
    return '"' + "\\\n".join(pieces) + '"'


def _held(text: str) -> str:
    """In DOT a backslash stands for itself, except that an odd one before a quote or a newline escapes it."""
    return re.sub(r'\\\\|\\(?=["\n]|\Z)', r"\\\\", _UNWRITABLE.sub(" ", text))


def listed(attributes: Mapping[str, str]) -> str:
    entries = []
    for name, value in attributes.items():
        plain = re.fullmatch(r"(?i)(?!(node|edge|graph|digraph|subgraph|strict)\Z)[a-z_]+", name)
        entries.append(
            f"{name if plain else quoted(name)}="
            + (f"<{value}>" if isinstance(value, Html) else quoted(value))
        )
    return f" [{', '.join(entries)}]" if entries else ""
