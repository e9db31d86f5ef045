"""Mirroring, renaming and the other changes keep the verdict."""

from random import Random

import pytest

from upe_ref.conform import corpus
from upe_ref.conform.reference import decide
from upe_ref.generators.changes import CHANGES, add_island, double


@pytest.mark.parametrize(
    "change", [*CHANGES.values(), double, add_island], ids=lambda change: change.__name__
)
def test_a_change_keeps_the_verdict(change):
    rng = Random(0)
    for case in corpus(["bends"], beyond=True)[:30] + corpus("errata") + corpus("awkward-numbers")[:10]:
        changed = change(rng, case.parsed())
        assert changed != case.parsed() and decide(changed) == case.extendable
