"""The refutation by clauses: each input holds in every extension, yet together they imply the empty clause.

`orders` confirms the input clauses. This module confirms the derivation (clauses.md, section 4). Each step
gives a new clause and its *hints*, the earlier clauses from which it follows by unit propagation. As in the
LRAT format, the hints are replayed in order with no search, so the time is linear in their total length.
"""

from collections.abc import Sequence
from typing import Any

from checker.instance import Instance
from checker.limits import Budget, Fault
from checker.orders import Orders
from checker.reading import index, sequence, show


def check_clauses(instance: Instance, refutation: dict[str, Any], budget: Budget) -> None:
    """Confirm a refutation by clauses."""
    orders = Orders(instance, refutation.get("curves"), refutation.get("variables"), budget)
    clauses: list[Sequence[int]] = []
    inputs, steps = (sequence(refutation.get(key), key) for key in ("inputs", "steps"))
    try:
        for entry in inputs:
            clause = _read_clause(entry, orders, budget)
            orders.confirm(clause)
            clauses.append(clause)
        for entry in steps:
            literals, hints = sequence(entry, "a step", 2)
            clause = _read_clause(literals, orders, budget)
            _replay(clause, sequence(hints, "hints"), clauses, budget)
            clauses.append(clause)
    except Fault as fault:
        raise Fault(f"clause {len(clauses)}: {fault}") from None
    if not clauses or clauses[-1]:
        raise Fault("the last step is not the empty clause")


def _read_clause(data: object, orders: Orders, budget: Budget) -> Sequence[int]:
    """Read a list of literals, each of a declared variable."""
    clause = sequence(data, "a clause")
    budget.earn(1)
    budget.spend(len(clause))
    for literal in clause:
        if type(literal) is not int or literal not in orders.claims:
            raise Fault(f"there is no literal {show(literal)}")
    return clause


def _replay(
    clause: Sequence[int], hints: Sequence[Any], earlier: list[Sequence[int]], budget: Budget
) -> None:
    """Confirm that a clause follows from its hints.

    Suppose that every literal of the clause is false. Each hint but the last must then have one literal left,
    which is thereby true, and the last hint must have none. So the supposition is impossible.
    """
    budget.earn(len(hints), each=50)
    false = set(clause)
    for count, hint in enumerate(hints, 1):
        hinted = earlier[index(hint, len(earlier), "earlier clause")]
        budget.spend(1 + len(hinted))
        remaining = set(hinted) - false
        if count == len(hints) and not remaining:
            return
        if len(remaining) != 1:
            raise Fault(f"its hint {hint} leaves {len(remaining)} literals that are not false")
        false.add(-remaining.pop())
    raise Fault("its hints end in no conflict")
