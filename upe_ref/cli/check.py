"""``upe check`` is the checker's own command line."""

from checker.cli import configure, run

__all__ = ["configure", "run"]
