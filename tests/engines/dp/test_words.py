"""The operations on gate words, and dominance in a table."""

from itertools import permutations

import pytest

from upe_ref.engines.dp.records import DpRecord, RecordTable
from upe_ref.engines.dp.words import DIVIDER, link, match, need, nesting, offer, tidy

A, B, C = range(3)
HEADS = (
    {DIVIDER: 0, link(0): 1 << C} | {offer(v): 0 for v in (A, B, C)} | {need(v): 1 << v for v in (A, B, C)}
)


@pytest.mark.parametrize(
    ("main", "side", "placed_in_side", "passed"),
    [
        ((offer(A), offer(B)), (need(A),), 0, 0),  # the offer at the border stays
        ((offer(A), offer(B)), (need(B),), 0, 1),
        ((offer(A), offer(B)), (need(B), need(A)), 0, None),
        ((need(C), offer(A)), (need(A),), 0, None),  # a need is never dropped
        ((need(C), offer(A)), (offer(C), need(A), offer(C)), 1 << C, 1),
        ((link(0), need(C)), (offer(C), link(0), offer(C)), 1 << C, 2),
        ((DIVIDER, offer(A)), (need(A),), 0, None),
    ],
)
def test_match(main, side, placed_in_side, passed):
    found = match(main, side, HEADS, placed_in_side)
    assert (found and found.passed) == passed


def test_an_offer_between_two_curves_to_one_vertex_goes():
    word = (offer(A), need(C), offer(A), link(0), offer(B))
    assert tidy(word, HEADS, 1 << A, seal=True) == (offer(A), need(C), link(0))
    assert tidy(word, HEADS, 1 << A, seal=False) == word[:-1]


def test_nesting():
    assert nesting([1, 2, 4, 2, 1]) == 6
    assert nesting([1, 1, 2, 4]) == 0
    assert nesting([1, 2, 1, 2]) is None


def test_a_table_keeps_the_undominated_in_any_order():
    kept = {(1, (offer(A), need(C))), (3, (need(C),)), (0, (offer(A),))}
    for order in permutations([*kept, (1, (need(C),)), (0, (offer(A), need(C)))]):
        table = RecordTable()
        for routed, word in order:
            table.add(DpRecord(1, routed, word, 0), tuple(letter for letter in word if letter >= 0))
        assert {(record.routed, record.word) for record in table} == kept
