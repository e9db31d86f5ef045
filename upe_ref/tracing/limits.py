"""The limits of a traced run. One number, the size allowed for the trace, bounds all that is in memory."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from math import isqrt
from typing import TypeVar

from upe_ref.model.budget import Budget, OverBudgetError
from upe_ref.model.errors import LimitError
from upe_ref.paper.s4_strips import FaceInstance

MAX_SIZE = 1 << 26
"""The default size, in bytes."""

# These turn the size into other limits. Smaller values would admit larger runs, which take more memory.
_BYTES_FOR_WORK = 64  # For one step of a table, and for one record.
_BYTES_FOR_TWO_STRIPS = 32  # For each pair of strips in a face, since their walks take quadratic space.
_BYTES_FOR_A_STRIP = 256  # For each strip of the whole run. Its entry in a trace takes more than this.

_WORK_FOR_A_STRIP = 10
"""Building a strip takes about as long as this many steps of a table. It counts toward no table's limit."""

_Data = TypeVar("_Data")


class SizeError(LimitError):
    """A limit that follows from the size has been passed."""

    def __init__(self, fault: str) -> None:
        super().__init__(f"{fault}; raise the limit with --max-size")


class SizeLimits:
    """Counts the bytes, records and strips of a run, and holds its ``Budget``.

    The budget's limit on work applies to each table anew. ``work`` also limits that of all tables together.
    """

    def __init__(self, size: int, timeout: float | None, work: int | None = None) -> None:
        self.size, self._work = size, work
        self._most = size // _BYTES_FOR_WORK
        self.budget = Budget(timeout, work=self._most)
        self._written = self._records = self._strips = 0

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Report it as a SizeError, which names the remedy, if the block exhausts the budget's work."""
        try:
            yield
        except OverBudgetError:
            raise SizeError(f"a table takes more than {self._most:,} steps") from None

    def begin_problem(self, face: FaceInstance) -> None:
        """Start the counts for a problem, unless its streamlined face is too large."""
        self._records = 0
        self.budget.spent += _WORK_FOR_A_STRIP * len(face.strips)
        self.next_table()
        most = isqrt(self.size // _BYTES_FOR_TWO_STRIPS)
        if len(face.strips) > most:
            raise SizeError(
                f"a streamlined face has {len(face.strips):,} strips, which is more than {most:,}"
            )

    def count_strips(self, face: FaceInstance) -> None:
        """Add the strips of a face to those of the whole run."""
        self._strips += len(face.strips)
        if self._strips > self.size // _BYTES_FOR_A_STRIP:
            raise SizeError(f"the run has more than {self.size // _BYTES_FOR_A_STRIP:,} strips")

    def next_table(self, records: int = 0) -> None:
        """Renew the limit on work, and count the records of the table that has just been finished."""
        self._records += records
        if self._records > self._most:
            raise SizeError(f"the tables of one problem hold more than {self._most:,} records")
        self.budget.limit = self.budget.spent + self._most
        if self._work is not None:
            self.budget.limit = min(self.budget.limit, self._work)

    def write(self, length: int) -> None:
        """Count some bytes of the trace."""
        self._written += length
        if self._written > self.size:
            raise SizeError(f"the trace would exceed {self.size:,} bytes (--no-rejected makes it smaller)")

    def counted(self, data: _Data) -> _Data:
        """Count the bytes that some data takes as JSON, and return the data."""
        self.write(length_of(data))
        return data


def length_of(data: object) -> int:
    """Return the length of some data as it is written, with the comma after it.

    >>> length_of({"a": [1, 2]})
    12
    """
    return len(json.dumps(data, separators=(",", ":"))) + 1
