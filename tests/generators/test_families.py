"""The families grow at a fixed k and have the verdicts that they claim."""

import pytest

from upe_ref.generators.families import FAMILIES
from upe_ref.model.errors import InputError
from upe_ref.solver import solve


@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.parametrize("extendable", [True, False])
@pytest.mark.parametrize("n", [12, 30])
def test_verdict(name, extendable, n):
    assert solve(FAMILIES[name](n, extendable), decide_only=True).extendable == extendable


@pytest.mark.parametrize("name", FAMILIES)
def test_size_grows_and_k_does_not(name):
    small, large = FAMILIES[name](200, True), FAMILIES[name](800, True)
    assert small.k == large.k
    assert large.node_count > 3 * small.node_count


@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.parametrize("n", [10, 13])
def test_a_bad_size_is_refused(name, n):
    with pytest.raises(InputError, match="even and at least 12"):
        FAMILIES[name](n, True)
