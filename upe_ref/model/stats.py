"""What a solve cost."""

from dataclasses import dataclass


@dataclass
class Stats:
    widest_table: int = 0
    """The most records kept at one step; 0 if no table was built."""
    tables: int = 0
    records: int = 0
    """The records kept, over all tables."""
    work: int = 0
    """The combinations tried, in the engine's own units."""

    def count_table(self, records: int) -> None:
        if records > self.widest_table:
            self.widest_table = records
        self.tables += 1
        self.records += records
