"""The checker's word operations against their specifications, on all short words."""

from itertools import product

import pytest

from checker import words
from checker.words import DIVIDER, LINK, Letter
from tests.trials.kernels import specifications as plain

LETTERS = (plain.offer(0), plain.offer(1), plain.need(0), plain.need(1), Letter(LINK, 0, 1))
SETS = [frozenset(), frozenset({0}), frozenset({0, 1})]


def all_words(longest, letters=(*LETTERS, DIVIDER)):
    every = (word for length in range(longest + 1) for word in product(letters, repeat=length))
    return [word for word in every if word.count(DIVIDER) < 2]


@pytest.mark.parametrize(("at_right", "placed"), list(product((False, True), SETS[:2])))
def test_cut(at_right, placed):
    side_letters = (*LETTERS[:4], Letter(LINK, 0, 0), Letter(LINK, 1, 1))  # A link heads the other way there.
    for main, side in product(all_words(3), all_words(2, side_letters) + all_words(3, LETTERS[1:4])):
        assert words.cut(main, side, at_right, placed) == plain.cut(main, side, at_right, placed)


def test_dominance():
    for word, other in product(all_words(3), repeat=2):
        assert words.dominates(word, other) == plain.dominates(word, other)
        assert words.skeleton(word) == words.skeleton(other) or not plain.dominates(word, other)


def test_tidying():
    for word, useful, before_split in product(
        all_words(4), zip(SETS, SETS[::-1], strict=True), (False, True)
    ):
        assert words.tidy(word, useful, before_split) == plain.tidy(word, useful, before_split)


def test_crossing_and_sealing():
    for word in all_words(5, (*LETTERS[1:], plain.need(2), DIVIDER)):
        assert words.crossing(word) == plain.crossing(word)
        assert {inner for _, inner in words.nested(word)} == plain.sealed(word)


def test_splitting_and_merging():
    for word in all_words(4, LETTERS):
        assert set(words.splits(word)) == plain.splits(word)
        assert all(words.dominates(words.merge(split), word) for split in words.splits(word))


def test_placing():
    links = (Letter(LINK, 5, 2),)
    for word, vertex in product(all_words(4), (0, 1)):
        for gate in range(1 + (DIVIDER in word)):
            block = words.block(vertex, links)
            found = {word[:start] + block + word[stop:] for start, stop in words.slots(word, gate, vertex)}
            assert found == plain.placements(word, gate, vertex, links)
