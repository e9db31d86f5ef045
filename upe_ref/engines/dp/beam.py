"""Beam search, a shortcut to a yes: go on from only some of the records of a wide table.

Every record that is kept stands for a real partial drawing, so a complete record is a yes however many others
were left out. A run that left out any record and finds no complete one gives no verdict, and is repeated with
a wider beam (proofs_notes/shortcuts.md, "The beam").
"""

from itertools import chain, islice, zip_longest

from upe_ref.engines.dp.records import DpRecord
from upe_ref.setup.part import Vertices

_FIRST_WIDTH = 10
"""The width of the first run. A narrower beam is quicker, but more often has to be run again."""

_TABLE_FACTOR = 4
"""A finished table may hold so many times the width, since it mixes records of all numbers of vertices."""

_GROWTH = 4
"""Each run is so many times wider than the last. A larger factor needs fewer runs, but overshoots more."""


class Beam:
    """The limit on the records of a run. ``scale`` multiplies its first width."""

    def __init__(self, scale: int) -> None:
        self._width = scale * _FIRST_WIDTH
        self.losses = 0
        """How often records have been left out since the beam was last widened."""

    def widen(self) -> None:
        self._width *= _GROWTH
        self.losses = 0

    def to_extend(self, records: list[DpRecord]) -> list[DpRecord]:
        """Choose the records that a place step extends, among some that place equally many vertices."""
        return self._sample(records, self._width)

    def to_keep(self, records: list[DpRecord]) -> list[DpRecord]:
        """Choose the records of a finished table that are passed on to the next step."""
        return self._sample(records, _TABLE_FACTOR * self._width)

    def _sample(self, records: list[DpRecord], width: int) -> list[DpRecord]:
        """Take a record for each placed set in turn, for variety.

        The most promising of each set come first.
        """
        if len(records) <= width:
            return records
        self.losses += 1
        by_placed: dict[Vertices, list[DpRecord]] = {}
        for record in sorted(records, key=_options, reverse=True):
            by_placed.setdefault(record.placed, []).append(record)
        return list(islice(filter(None, chain.from_iterable(zip_longest(*by_placed.values()))), width))


def _options(record: DpRecord) -> tuple[int, int]:
    """Rate a record by the groups that it routes and then by its offers.

    More of either leaves more options.
    """
    return record.routed.bit_count(), sum([letter < 0 for letter in record.word])
