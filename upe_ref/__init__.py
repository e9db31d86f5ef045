"""Upward Planar Drawing Extension: can the rest of a DAG be drawn without moving anything?

``__version__`` and the names in ``__all__`` are public and stable. Submodules are internal unless
docs/python.md lists them. Names load on first use, so that ``upe check`` and ``upe --help`` start without the
solver.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from upe_ref.auditing.judging import audit
    from upe_ref.coq.proving import prove
    from upe_ref.formats.reading import load
    from upe_ref.formats.writing import save, to_networkx
    from upe_ref.growing.pipeline import grow
    from upe_ref.instance import Instance
    from upe_ref.model.errors import InputError, LimitError, UpeError
    from upe_ref.solver import Result, solve
    from upe_ref.tracing.tracer import trace

__version__ = "0.1.0"
"""The one source of the version. The build reads it from here, and a test compares CITATION.cff with it."""

__all__ = [
    "InputError",
    "Instance",
    "LimitError",
    "Result",
    "UpeError",
    "audit",
    "grow",
    "load",
    "prove",
    "save",
    "solve",
    "to_networkx",
    "trace",
]

_HOME = {
    "InputError": "model.errors",
    "Instance": "instance",
    "LimitError": "model.errors",
    "Result": "solver",
    "UpeError": "model.errors",
    "audit": "auditing.judging",
    "grow": "growing.pipeline",
    "load": "formats.reading",
    "prove": "coq.proving",
    "save": "formats.writing",
    "solve": "solver",
    "to_networkx": "formats.writing",
    "trace": "tracing.tracer",
}


def __getattr__(name: str) -> object:
    if name not in _HOME:
        raise AttributeError(f"module 'upe_ref' has no attribute {name!r}")
    return getattr(import_module(f"upe_ref.{_HOME[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
