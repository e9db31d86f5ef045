"""The outer face, in place of Section 7 of the paper.

The paper slits the outer face to make it an inner one, but its reduction loses solutions that reach a cut
vertex from both sides. Instead, the word under the drawing is split in two, one for each side. Both halves
climb with the usual transitions and are merged over the drawing. The parameter does not double.
"""

from upe_ref.engines.dp.records import Origin, Record, Splice
from upe_ref.engines.dp.successors import Successors
from upe_ref.engines.dp.words import DIVIDER, breaks


def split(out: Successors, mains: list[Record]) -> None:
    for main in mains:
        word = main.word
        out.budget.spend(2 * len(word) + 1)
        for stop, resume in breaks(word, 0, len(word)):
            origin = Origin(out.stage.step.index, main, splice=Splice(stop, resume))
            out.add(main.placed, main.routed, (*word[resume:], DIVIDER, *word[:stop]), origin)


def merge(out: Successors, mains: list[Record]) -> None:
    out.budget.spend(len(mains))
    for main in mains:
        divider = main.word.index(DIVIDER)
        word = main.word[divider + 1 :] + main.word[:divider]
        out.add(main.placed, main.routed, word, Origin(out.stage.step.index, main))
