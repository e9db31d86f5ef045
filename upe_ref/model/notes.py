"""Notes, which tell the user what was assumed, approximated or left out in reading or writing a file."""

from collections.abc import Iterable, Sequence
from enum import Enum, auto
from typing import Any, Self

from upe_ref.model.errors import shown


class Topic(Enum):
    """What a note is about, for the code that passes on some notes and drops others."""

    GENERAL = auto()
    EXACT_ONLY = auto()
    """The note says what an exact instance cannot hold. It is untrue of ``grow``, which keeps such things."""
    FLOW = auto()
    """The note gives the flow of a drawing, and names the drawing itself."""
    PLAIN_OUTPUT = auto()
    """The note says how Graphviz's plain output was read. It is moot once Graphviz has drawn the graph."""


class Note(str):
    """One sentence for the user. A *warning* is a note about a guess that could change the verdict.

    A note is a string, because the public functions return notes as strings. Our own code asks its
    attributes, and never looks at its words.

    >>> note = warning("the third coordinate was left out").within("bigger graph")
    >>> note, note.is_warning
    ('warning: in the bigger graph, the third coordinate was left out', True)
    """

    text: str
    is_warning: bool
    topic: Topic

    def __new__(cls, text: str, is_warning: bool = False, topic: Topic = Topic.GENERAL) -> Self:
        note = super().__new__(cls, f"warning: {text}" if is_warning else text)
        note.text, note.is_warning, note.topic = text, is_warning, topic
        return note

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.text, self.is_warning, self.topic

    def reworded(self, text: str) -> "Note":
        """Return a note of the same kind with another text."""
        return Note(text, self.is_warning, self.topic)

    def within(self, file: str) -> "Note":
        """Return the note with the file that it is about, which is "drawing" or "bigger graph", say."""
        if self.topic is Topic.FLOW and file == "drawing":
            return self
        return self.reworded(f"in the {file}, {self.text}")

    def line(self) -> str:
        """Return the note as a command prints it."""
        return self if self.is_warning else f"note: {self}"


def warning(text: str, topic: Topic = Topic.GENERAL) -> Note:
    """Return a note about a guess that could change the verdict."""
    return Note(text, True, topic)


def as_note(text: str) -> Note:
    """Return a note as it is, and make an ordinary note of any other string."""
    return text if isinstance(text, Note) else Note(text)


class Notes(list[Note]):
    """The notes on one file, in order. A note that holds for many items is made once, and names a few.

    >>> notes = Notes()
    >>> for name in "abcde":
    ...     notes.collect("invisible vertices were left out", name)
    >>> notes.flush()
    >>> notes
    ["invisible vertices were left out: 'a', 'b', 'c' and 2 more"]
    """

    def __init__(self, notes: Iterable[Note] = ()) -> None:
        super().__init__(notes)
        self._collected: dict[str, list[object]] = {}

    def add(self, note: str) -> None:
        self.append(as_note(note))

    def add_about(self, note: str, items: Sequence[object]) -> None:
        """Add a note with the items that it holds for, unless there are none."""
        if items:
            note = as_note(note)
            self.append(note.reworded(f"{note.text}: {some(items)}"))

    def collect(self, note: str, item: object) -> None:
        """Remember one more item that a note holds for. The note itself is added by ``flush``."""
        self._collected.setdefault(note, []).append(item)

    def take_from(self, other: "Notes", file: str) -> None:
        """Add all the notes on a second file, each with the words that name that file."""
        other.flush()
        self.extend(note.within(file) for note in other)

    def flush(self) -> None:
        """Add the notes whose items have been collected."""
        for note in list(self._collected):
            self.add_about(note, self._collected.pop(note))


class Verbatim:
    """An item that a note shows as it is, where a string would be put in quotes."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __str__(self) -> str:
        return self._text


def some(items: Sequence[object]) -> str:
    """Name the first three items, and count the rest."""
    first = ", ".join(shown(item) if isinstance(item, str) else str(item) for item in items[:3])
    return first if len(items) <= 3 else f"{first} and {len(items) - 3} more"


def counted(count: int, noun: str, plural: str = "") -> str:
    """Return a count with its noun.

    >>> counted(1, "edge"), counted(1200, "vertex", "vertices")
    ('1 edge', '1,200 vertices')
    """
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
