"""Testing other solvers: a certified corpus, a fuzzer, and a check of folders. See docs/conformance.md."""

from upe_ref.conform.case import Case
from upe_ref.conform.stored import corpus

__all__ = ["Case", "corpus"]
