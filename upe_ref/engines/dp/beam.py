"""A shortcut to a yes: go on from only some of the records of a wide table.

Every record that is kept stands for a real drawing, so a complete one is a yes however many were left out.
A run that left out any and finds none says nothing, and is repeated with a wider beam.
"""

from itertools import chain, islice, zip_longest

from upe_ref.engines.dp.records import DpRecord
from upe_ref.setup.part import Vertices

_FIRST_WIDTH = 10

_TABLE_FACTOR = 4

_GROWTH = 4


class Beam:
    def __init__(self, scale: int) -> None:
        self._width = scale * _FIRST_WIDTH
        self.losses = 0
        """How often records were left out, since the beam was last widened."""

    def widen(self) -> None:
        self._width *= _GROWTH
        self.losses = 0

    def to_extend(self, records: list[DpRecord]) -> list[DpRecord]:
        """Of the records at a place step that place equally many vertices."""
        return self._sample(records, self._width)

    def to_keep(self, records: list[DpRecord]) -> list[DpRecord]:
        return self._sample(records, _TABLE_FACTOR * self._width)

    def _sample(self, records: list[DpRecord], width: int) -> list[DpRecord]:
        """The placed sets take turns, and each gives first the records that leave most options."""
        if len(records) <= width:
            return records
        self.losses += 1
        by_placed: dict[Vertices, list[DpRecord]] = {}
        for record in sorted(records, key=_options, reverse=True):
            by_placed.setdefault(record.placed, []).append(record)
        return list(islice(filter(None, chain.from_iterable(zip_longest(*by_placed.values()))), width))


def _options(record: DpRecord) -> tuple[int, int]:
    return record.routed.bit_count(), sum([letter < 0 for letter in record.word])
