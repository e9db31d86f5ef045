"""Conjectures to try, both true and false. docs/lemmas.md shows how to run them."""

from upe_ref.lemmas import Bound, Fails, conjecture


@conjecture("In a realizable gate word, no letter occurs more than k times.", cases="small")
def at_most_k_times(case):
    for face in case.faces:
        for partial in face.partial_solutions:
            for letter in partial.word:
                yield Bound("occurrences of a letter", partial.word.count(letter), face.k)


@conjecture("In a realizable gate word, no letter occurs twice.", cases="small")
def never_twice(case):
    for face in case.faces:
        for partial in face.partial_solutions:
            if word := partial.word:
                yield len(set(word)) == len(word) or Fails(f"the word is {word}", partial.region)


@conjecture("What fits in the outer face also fits without meeting the slit.", cases="outer")
def slit_stays_free(case):
    if case.outer_face and case.outer_face.fits:
        yield case.outer_face.cut_open.fits or Fails("every solution meets the slit")
