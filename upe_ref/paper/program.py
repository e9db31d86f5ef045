"""Section 6: the dynamic program, from the leaves to the root check.

The paper tries every acceptable record against the children's records. That list is too long to write down
even for k = 2, so we propose only the records that the checks could let through, and then apply every
condition and every check to each. Nothing is pruned, and the tables are the same.

Unless rejections are to be reported, what is bound to be rejected is not proposed, and a transition is not
run twice on equal tables.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from upe_ref.model.budget import Budget
from upe_ref.paper import non_polar, opposite, same_sided
from upe_ref.paper.acceptors import Acceptor, Acceptors
from upe_ref.paper.records import Record, Shortness, is_short, outer_bundles, short_words, subsets
from upe_ref.paper.regions import Region, StripTree
from upe_ref.paper.repairs import Repair
from upe_ref.paper.transitions import (
    Combination,
    StripKind,
    Table,
    Transition,
    corner_legs,
    transition_at,
    usable_legs,
)
from upe_ref.paper.verdicts import Rejection, Violation, passes, violations

__all__ = ["Program", "Shortness", "Table", "final_record", "passes", "root_check", "short_words", "subsets"]

_Proposals = Iterator[tuple[Combination, Record]]


class Program(NamedTuple):
    repairs: Repair
    budget: Budget
    short: Shortness = is_short
    rejected: Callable[[Rejection], None] | None = None

    def tables(self, tree: StripTree) -> dict[Region, Table]:
        """The tree is that of a streamlined face."""
        return {step.region: table for step, table in self.steps(tree)}

    def steps(self, tree: StripTree) -> Iterator[tuple[Transition, Table]]:
        """Children before their parents. Strips may share one table object, so do not change it."""
        acceptors = Acceptors(self.repairs, self.short)
        tables: dict[Region | None, Table] = {None: {Record(): None}}
        edition: dict[Region | None, int] = {None: 0}
        """Equal for a table and its child's if they hold the same records."""
        known: dict[Hashable, tuple[Table, int]] = {}
        for region in tree.subtrees:
            self.budget.spend()
            step = transition_at(region, self.repairs)
            children = [tables[child] for child in step.children]
            if self.rejected:
                tables[region] = self._reported_table(step, children, self.rejected)
            else:
                alike = acceptors.rename(step)
                operands = tuple(edition[child] for child in step.children)
                key = (alike._replace(corner=""), *usable_legs(step).values(), operands)
                if key not in known:
                    table = self._table(alike, children, acceptors.of(region), _continues_a_run(step))
                    same = (edition[c] for c in step.children if tables[c].keys() == table.keys())
                    known[key] = table, next(same, len(known) + 1)
                tables[region], edition[region] = known[key]
            yield step, tables[region]

    def _table(
        self, step: Transition, children: Sequence[Table], acceptor: Acceptor, in_a_run: bool
    ) -> Table:
        table = _start(step, children)
        if in_a_run:  # the child has already placed every vertex in the records that it copied
            children = [{record: source for record, source in children[0].items() if source}]
        for combination, record in self._proposals(step, children, acceptor):
            self.budget.spend()
            if (
                record not in table
                and acceptor.accepts(record)
                and passes(step, *combination, record, self.repairs)
            ):
                table[record] = combination
        return table

    def _proposals(self, step: Transition, children: Sequence[Table], acceptor: Acceptor) -> _Proposals:
        if step.kind is StripKind.NON_POLAR:
            for child in children[0]:
                for record in non_polar.candidates(step.region, child, hopeless_too=False):
                    yield Combination((child,)), record
        elif step.kind is not StripKind.LEAF:
            polar = opposite if step.kind is StripKind.OPPOSITE else same_sided
            for first, second in polar.pairs(step, *children):
                self.budget.spend()
                placed, routed = first.placed | second.placed, first.routed | second.routed
                for corner_word, word in polar.words(step, first, second, self.short, hopeless_too=False):
                    legs = routed | corner_legs(step, corner_word) if corner_word else routed
                    for rest in acceptor.completions(placed, legs):
                        yield Combination((first, second), corner_word), Record(word, placed, *rest)

    def _reported_table(
        self, step: Transition, children: Sequence[Table], rejected: Callable[[Rejection], None]
    ) -> Table:
        table = _start(step, children)
        for records in product(*children) if children else ():
            self.budget.spend()
            proposals = dict.fromkeys(self._every_proposal(step, records))
            if not proposals and step.kind is not StripKind.NON_POLAR:
                number = 1 if records[0].placed & records[1].placed else len(opposite.CHECKS)
                rejected(Rejection(step, Combination(records), None, Violation("check", number)))
            for combination, record in proposals:
                self.budget.spend()
                if failure := next(violations(step, combination, record, self.repairs, self.short), None):
                    rejected(Rejection(step, combination, record, failure))
                else:
                    table.setdefault(record, combination)
        return table

    def _every_proposal(self, step: Transition, records: tuple[Record, ...]) -> _Proposals:
        if step.kind is StripKind.NON_POLAR:
            for record in non_polar.candidates(step.region, records[0], hopeless_too=True):
                yield Combination(records), record
        elif records[0].placed.isdisjoint(records[1].placed):
            polar, (first, second) = opposite if step.kind is StripKind.OPPOSITE else same_sided, records
            placed = first.placed | second.placed
            for corner_word, word in polar.words(step, first, second, self.short, hopeless_too=True):
                self.budget.spend()
                legs = first.routed | second.routed | corner_legs(step, corner_word)
                for pending in subsets(outer_bundles(step.region, placed)):
                    record = Record(word, placed, legs.difference(*pending), frozenset(pending))
                    yield Combination(records, corner_word), record


def _continues_a_run(step: Transition) -> bool:
    """Whether the strip and its child are both non-polar, with only subdivision vertices."""
    region = step.region
    return all(region.face.is_non_polar(own.strip) for own in (region, *region.children))


def _start(step: Transition, children: Sequence[Table]) -> Table:
    """The records that a strip has without any check."""
    if step.kind is StripKind.LEAF:
        return {Record(): None}
    return dict.fromkeys(children[0]) if step.kind is StripKind.NON_POLAR else {}


def final_record(tree: StripTree) -> Record:
    return Record((), frozenset(tree.face.missing), frozenset(tree.face.legs))


def root_check(tree: StripTree, tables: dict[Region, Table]) -> bool:
    """Section 6.4. The tables may stop short at one that is empty."""
    return final_record(tree) in tables.get(tree.subtrees[-1], ())
