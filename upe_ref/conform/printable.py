"""Plain text for reports, in which a stranger's output stays text."""

from collections.abc import Iterable, Sequence


def printable(text: str) -> str:
    """One line with no control character, and nothing that XML forbids."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def table(rows: Iterable[Sequence[object]]) -> str:
    """Aligned columns, with counts to the right."""
    cells = list(rows)
    widths = [max(len(str(cell)) for cell in column) for column in zip(*cells, strict=True)]
    lines = (
        "  ".join(
            str(cell).rjust(width) if isinstance(cell, int) else str(cell).ljust(width)
            for cell, width in zip(row, widths, strict=True)
        )
        for row in cells
    )
    return "\n".join("  " + line.rstrip() for line in lines)
