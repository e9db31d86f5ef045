"""Checking a certificate of our own."""

import pytest

from upe_ref import Instance, solve
from upe_ref.checking import check_own
from upe_ref.model.drawing import Drawing, Edge

CYCLE = Instance(Drawing({}, ()), ("A", "B"), (Edge("A", "B"), Edge("B", "A")))


def test_a_true_certificate_must_prove_the_verdict_expected():
    certificate = solve(CYCLE).certificate()
    assert check_own(CYCLE, certificate, "no").verdict == "no"
    with pytest.raises(AssertionError, match="proves no, but yes was expected"):
        check_own(CYCLE, certificate, "yes")


def test_a_rejected_certificate_is_our_fault():
    with pytest.raises(AssertionError, match="rejected our own certificate"):
        check_own(CYCLE.restricted([0]), solve(CYCLE).certificate())
