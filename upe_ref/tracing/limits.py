"""One number, the size allowed, bounds all that a trace holds in memory."""

import json
from math import isqrt
from typing import TypeVar

from upe_ref.model.budget import Budget, OverBudgetError
from upe_ref.model.errors import LimitError
from upe_ref.paper.faces import FaceInstance

MAX_SIZE = 1 << 26

_BYTES_FOR_WORK, _BYTES_FOR_TWO_STRIPS = 64, 32
_Data = TypeVar("_Data")


class SizeError(LimitError):
    def __init__(self, fault: str) -> None:
        super().__init__(f"{fault}; raise the limit with --max-size")


class TraceBudget(Budget):
    """Its limit on work holds for each table anew."""

    def __init__(self, size: int, timeout: float | None) -> None:
        super().__init__(timeout)
        self.size, self._written, self._records = size, 0, 0
        self._most = size // _BYTES_FOR_WORK
        self.next_table()

    def next_table(self, records: int = 0) -> None:
        """``records`` are those of the table just finished, which stay until the problem ends."""
        self._records += records
        if self._records > self._most:
            raise SizeError(f"the tables of one problem hold more than {self._most:,} records")
        self.limit = self.spent + self._most

    def spend(self, work: int = 1) -> None:
        try:
            super().spend(work)
        except OverBudgetError:
            raise SizeError(f"a table takes more than {self._most:,} steps") from None

    def admit(self, face: FaceInstance) -> None:
        """Begin a problem. Each of its strips has two walks that together go round the face."""
        self._records = 0
        self.next_table()
        most = isqrt(self.size // _BYTES_FOR_TWO_STRIPS)
        if len(face.strips) > most:
            raise SizeError(
                f"a streamlined face has {len(face.strips):,} strips, which is more than {most:,}"
            )

    def write(self, length: int) -> None:
        self._written += length
        if self._written > self.size:
            raise SizeError(f"the trace would exceed {self.size:,} bytes (--no-rejected makes it smaller)")

    def counted(self, data: _Data) -> _Data:
        self.write(length_of(data))
        return data


def length_of(data: object) -> int:
    """As it is written, with the comma after it."""
    return len(json.dumps(data, separators=(",", ":"))) + 1
