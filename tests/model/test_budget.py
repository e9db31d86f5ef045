"""Budgets and deadlines, on a clock that the tests set."""

import pytest

from upe_ref.model.budget import NEVER, Budget, Deadline, OverBudgetError
from upe_ref.model.errors import LimitError


@pytest.fixture
def clock(monkeypatch):
    now = [100.0]
    monkeypatch.setattr("upe_ref.model.budget.monotonic", lambda: now[0])
    return now


def test_a_share_is_of_the_time_that_is_left(clock):
    deadline = Deadline.after(10)
    clock[0] += 2
    half = deadline.share(0.5)
    assert (deadline.left(), half.left()) == (8, 4)
    clock[0] += 5
    assert half.passed() and not deadline.passed()
    assert NEVER.share(0.5) == NEVER and not NEVER.passed()


def test_a_child_is_bound_by_its_own_work_and_by_its_parents():
    parent = Budget(work=10)
    first = parent.child(work=6)
    first.spend(6)
    with pytest.raises(OverBudgetError, match="within 6 units"):
        first.spend()
    with pytest.raises(OverBudgetError, match="within 10 units"):
        parent.child(work=6).spend(4)


def test_a_child_runs_out_of_time_before_its_parent(clock):
    parent = Budget(10)
    child = parent.child(share=0.5)
    assert (child.deadline.left(), parent.child().deadline.left()) == (5, 10)
    clock[0] += 6
    parent.spend()
    with pytest.raises(LimitError, match="within 5 s"):
        child.spend()


def test_a_limit_on_a_block_ends_with_the_block():
    budget = Budget(work=10)
    with pytest.raises(OverBudgetError), budget.at_most(2):
        budget.spend(3)
    budget.spend(7)
    with pytest.raises(OverBudgetError), budget.at_most(100):
        budget.spend()


def test_lifting_removes_both_limits(clock):
    budget = Budget(1, work=1)
    budget.lift()
    clock[0] += 2
    budget.spend(2)
    assert (budget.spent, budget.deadline) == (2, NEVER)
