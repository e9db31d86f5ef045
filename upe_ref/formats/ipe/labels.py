"""Which text names which mark.

The distance of a text from a mark is that from the mark's rim to the text's box. Pairs are formed from the
closest on, so each text names at most one mark. Names decide nothing in a single file, but they pair the
vertices of two files, so a choice that was close gets a warning.
"""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from upe_ref.diagram.matching import unused_name
from upe_ref.formats.ipe.edges import MarkIndex
from upe_ref.formats.ipe.records import AGREEMENT, checksum
from upe_ref.formats.ipe.view import Mark, Text
from upe_ref.geometry.rounding import to_complex
from upe_ref.model.errors import shown
from upe_ref.model.notes import Notes, Verbatim, warning

_REACH = 20
"""A text names no mark that is further away than this many points, which is two lines of text."""
_RIVAL, _SLIGHT = 1.25, 0.5
"""A distance rivals another unless it is more than this many times as long, plus this many points."""


class Name(NamedTuple):
    """The name of a vertex, and the text that shows beside its mark."""

    name: str
    text: Text | None


def plain(latex: str) -> str:
    r"""Return the name that a label stands for, without dollar signs, needless braces and escapes.

    >>> plain("$v_{1}$"), plain(r"\(\alpha'\)"), plain(r"in\_1")
    ('v_1', "\\alpha'", 'in_1')
    """
    bare = re.sub(r"\\([#%&_$])|(\\\\)|\$|\\[()]", lambda found: found[1] or found[2] or "", latex)
    return " ".join(re.sub(r"([_^])\{(\w)\}", r"\1\2", bare).split())


def name_marks(
    marks: Sequence[Mark], texts: Sequence[Text], index: MarkIndex, notes: Notes
) -> dict[Mark, Name]:
    """Give each mark a name of its own. A mark with no label is named by its place."""
    labels = _nearest_labels(texts, index, notes)
    wanted = {mark: _wanted_name(mark, labels.get(mark)) for mark in marks}
    uses, names = Counter(wanted.values()), dict[Mark, Name]()
    taken = {name for name in uses if name is not None and uses[name] == 1}
    for mark, name in wanted.items():
        if name is None:
            notes.collect("marks with no label are named by their places", mark)
            name = unused_name(str(mark), taken)
        elif uses[name] > 1:
            name = unused_name(f"{name} {mark}", taken)
            notes.collect(warning("marks with the same label are different vertices"), name)
        taken.add(name)
        names[mark] = Name(name, labels.get(mark))
    return names


def _wanted_name(mark: Mark, text: Text | None) -> str | None:
    if text is None:
        return mark.record.words[0] if mark.record else None
    if text.record and text.record.words[1] == checksum(text.latex):
        return text.record.words[0]
    return plain(text.latex) or None


def _nearest_labels(texts: Sequence[Text], index: MarkIndex, notes: Notes) -> dict[Mark, Text]:
    labels: dict[Mark, Text] = {}
    pairs: list[tuple[float, Mark, Text]] = []
    # A text that is repeated on top of itself looks like one.
    for text in {(text.latex, text.anchor, text.record): text for text in texts}.values():
        if owner := _recorded_owner(text, index):
            labels[owner] = text
            continue
        box = text.box
        for mark in index.near(box.centre, abs(box.size) / 2 + _REACH):
            x, y = mark.centre.real, mark.centre.imag
            apart = complex(max(box.left - x, 0, x - box.right), max(box.bottom - y, 0, y - box.top))
            if abs(apart) - mark.radius <= _REACH:
                pairs.append((max(abs(apart) - mark.radius, 0), mark, text))
    pairs = sorted((pair for pair in pairs if pair[1] not in labels), key=lambda pair: pair[0])
    settled: dict[Mark | Text, float] = {}  # This has the distance to the partner.
    for distance, mark, text in pairs:
        if mark not in settled and text not in settled:
            labels[mark], settled[mark], settled[text] = text, distance, distance
    owners, doubtful = {text: mark for mark, text in labels.items()}, dict[Mark, None]()
    for distance, mark, text in pairs:
        if labels.get(mark) is not text:
            # This pair was passed over. That is in doubt if neither of the two did clearly better, or if the
            # text went to a mark that is further away.
            rivals = all(distance <= _RIVAL * settled.get(one, distance) + _SLIGHT for one in (mark, text))
            if rivals or distance < settled.get(text, 0):
                doubtful[owners.get(text, mark)] = None
    notes.add_about(
        warning("labels may belong to another mark, or marks to another label"),
        [Verbatim(f"{shown(plain(labels[mark].latex))} was given to {mark}") for mark in doubtful],
    )
    return labels


def _recorded_owner(text: Text, index: MarkIndex) -> Mark | None:
    """Return the mark for which we wrote a text, if the two have not been moved apart."""
    if not text.record or len(text.record.points) != 1:
        return None
    place = text.anchor - to_complex(text.record.points[0])
    near = (mark for mark in index.near(place, AGREEMENT) if abs(mark.centre - place) <= AGREEMENT)
    return next((mark for mark in near if mark.record and mark.record.words[0] == text.record.words[0]), None)
