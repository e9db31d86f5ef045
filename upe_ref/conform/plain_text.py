"""Formatting for reports, in which file names and another program's output must not act on the terminal."""

from collections.abc import Iterable, Sequence


def printable(text: str) -> str:
    """Escape every character that cannot be printed. The result is one line, and is allowed in XML.

    >>> print(printable("a" + chr(27) + "[2J"))
    a\\x1b[2J
    """
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def table(rows: Iterable[Sequence[object]]) -> str:
    """Align the rows in indented columns, with integers to the right.

    >>> print(table([("crash", 12), ("timeout", 3)]))
      crash    12
      timeout   3
    """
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
