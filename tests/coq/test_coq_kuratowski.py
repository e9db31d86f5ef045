"""The kernel's checker for Kuratowski subgraphs. The long run is trials/coq_kuratowski.py."""

from itertools import combinations, product

import pytest

from tests.coq.needs import needs_coq
from tests.trials.coq_kuratowski import K5, K33, PRISM, claim, judge
from upe_ref import Instance
from upe_ref.coq.kuratowski import evidence

TRUE = [K5, K33, ["DXA", *K33[1:]], [*K5, "BXA"]]
FALSE = [
    [],
    K5[1:],
    K33[1:],
    PRISM,
    list(combinations("ABCD", 2)),
    list(product("ABC", "DE")),
    [*K5[1:], K5[1]],
    [*K5, "AXA"],
    [*K33, "AB"],
    ["ACB", *K5[1:]],
    ["AXD", *K33[1:-1], "CXF"],
]


@needs_coq
def test_the_kernel_and_the_checker_agree():
    claims = [*map(claim, TRUE + FALSE), claim(K33, K33[1:])]
    assert judge(claims) == [(True, True)] * len(TRUE) + [(False, False)] * (len(FALSE) + 1)


@pytest.mark.parametrize(
    ("paths", "cause"),
    [(None, "a list"), ([["A"]], "two or more"), ([["A", "Z"]], "'Z'"), ([["A", []]], "vertex")],
)
def test_what_cannot_be_written_down_is_named(paths, cause):
    with pytest.raises(ValueError, match=cause):
        evidence(Instance.from_json(claim(K5)[0]), {"refutation": {"paths": paths}})
