"""The refutation by clauses: each input holds in every extension, yet they imply the empty clause.

The steps are replayed from their hints, as in the LRAT format, with no search (clauses.md, section 4).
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
    """With the clause false, each hint but the last forces one literal, and the last is false."""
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
