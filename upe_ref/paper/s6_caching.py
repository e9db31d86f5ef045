"""The second speed-up of Section 6: do not repeat work on strips that look alike.

Streamlining makes long chains of strips that differ only in subdivision vertices. The loop here takes the
candidates of ``s6_candidates``, and saves work in three ways, none of which changes a table:

1. Regions with the same ``outline`` cannot be told apart by any condition or check. They share an
   ``Acceptor``, which remembers its verdicts on records.
2. A transition that has already been run on an alike region with equal tables is not run again.
3. In a chain of non-polar strips, a strip skips the records that its child merely copied, since the child
   has already tried to place each vertex in them.

tests/paper/test_s6_program.py compares the result with the plain loop of ``s6_program``.
"""

from collections.abc import Hashable, Iterator, Sequence

from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Edge
from upe_ref.paper.repairs import Repair
from upe_ref.paper.s5_acceptable import is_acceptable, violated_conditions
from upe_ref.paper.s5_records import Record, Shortness, is_short, outer_bundles, subsets
from upe_ref.paper.s5_regions import Bundle, Region, StripTree
from upe_ref.paper.s6_candidates import non_polar_candidates, polar_pairs, polar_words
from upe_ref.paper.s6_program import Table, leaves_to_root, unchecked_records
from upe_ref.paper.s6_transitions import Combination, StripKind, Transition, corner_legs, passes, usable_legs

_WORD_CONDITIONS = frozenset({1, 8, 11, 13, 14})
"""The conditions that look at the gate word. Condition 1 needs all of it, and the others only its letters."""


def fast_steps(
    tree: StripTree, repairs: Repair, budget: Budget, short: Shortness = is_short
) -> Iterator[tuple[Transition, Table]]:
    """Do what ``plain_steps`` does, with less work. Strips may share a table, so do not change one."""
    return leaves_to_root(tree, repairs, budget, _TableCache(repairs, budget, short).table_of)


def fast_tables(
    tree: StripTree, repairs: Repair, budget: Budget, short: Shortness = is_short
) -> dict[Region, Table]:
    """Return all tables of ``fast_steps``, each under the region of its strip."""
    return {step.region: table for step, table in fast_steps(tree, repairs, budget, short)}


def outline(region: Region, repairs: Repair) -> Hashable:
    """Return all that the conditions and the checks read of a region and of the rest of its face."""
    sides = [(side, side.uninteresting_legs(repairs)) for side in (region, region.other)]
    return region.is_below, *(
        (side.internal_legs, uninteresting[v], frozenset(side.enclosed_legs[v]), frozenset(side.bundles[v]))
        for side, uninteresting in sides
        for v in region.face.missing
    )


class Acceptor:
    """Tests the conditions for all regions with one outline, and remembers the results."""

    def __init__(self, region: Region, repairs: Repair, short: Shortness) -> None:
        self.region = region
        """The first region with this outline, which stands for the others."""
        self._repairs, self._short = repairs, short
        self._verdicts: dict[Hashable, bool] = {}
        self._completions: dict[Hashable, list[tuple[frozenset[Edge], frozenset[Bundle]]]] = {}

    def accepts(self, record: Record) -> bool:
        """Say whether a record is acceptable."""
        word, placed, routed, pending = record
        if not self._short(word, self.region.face.k):
            return False
        key = frozenset(word), placed, routed, pending  # Only condition 1 reads the order of the letters.
        if (verdict := self._verdicts.get(key)) is None:
            verdict = self._verdicts[key] = is_acceptable(self.region, record, self._repairs, self._short)
        return verdict

    def completions(
        self, placed: frozenset[str], legs: frozenset[Edge]
    ) -> list[tuple[frozenset[Edge], frozenset[Bundle]]]:
        """Return each pair (E^1, Phi) that meets the conditions which ignore the word.

        ``legs`` are those that the children and the corner route, so E^1 is ``legs`` without those in Phi.
        """
        if (found := self._completions.get((placed, legs))) is None:
            found = self._completions[placed, legs] = []
            bundles = outer_bundles(self.region, placed)
            forced = frozenset(bundle for bundle in bundles if not bundle <= legs)  # By condition 12.
            for pending in map(forced.union, subsets([bundle for bundle in bundles if bundle <= legs])):
                record = Record((), placed, legs.difference(*pending), pending)
                violated = violated_conditions(self.region, record, self._repairs)
                if all(number in _WORD_CONDITIONS for number in violated):
                    found.append((record.routed, pending))
        return found


class _TableCache:
    """Computes the tables of one strip tree. It must be asked for children before their parents."""

    def __init__(self, repairs: Repair, budget: Budget, short: Shortness) -> None:
        self._repairs, self._budget, self._short = repairs, budget, short
        self._acceptors: dict[Region, Acceptor] = {}
        self._by_outline: dict[Hashable, Acceptor] = {}
        self._version: dict[Region | None, int] = {None: 0}
        """A number for each finished table. Tables with the same number hold the same records."""
        self._known: dict[Hashable, tuple[Table, int]] = {}
        """The table and the version that each transition gave, under all that the transition reads."""

    def table_of(self, step: Transition, children: Sequence[Table]) -> Table:
        """Return the table of a strip, from memory if an alike transition has been run."""
        acceptor, alike = self._acceptor(step.region), self._standard_form(step)
        versions = tuple(self._version[child] for child in step.children)
        key = (alike._replace(corner=""), *usable_legs(step).values(), versions)
        if key not in self._known:
            table = self._compute(alike, children, acceptor, _continues_a_chain(step))
            # A table that equals a child's keeps that version, so that the next alike strip finds its key.
            same = (v for v, child in zip(versions, children, strict=True) if child.keys() == table.keys())
            self._known[key] = table, next(same, len(self._known) + 1)
        table, self._version[step.region] = self._known[key]
        return table

    def _acceptor(self, region: Region) -> Acceptor:
        if region not in self._acceptors:
            if region.face.is_non_polar(region.strip):  # The walk gains only subdivision vertices.
                self._acceptors[region] = self._acceptors[region.children[0]]
            else:
                new = Acceptor(region, self._repairs, self._short)
                self._acceptors[region] = self._by_outline.setdefault(outline(region, self._repairs), new)
        return self._acceptors[region]

    def _standard_form(self, step: Transition) -> Transition:
        """Replace each region of a transition by the one that stands for its outline.

        The checks read the region of no child but an opposite-sided strip's lower one, so the rest go.
        """
        lower = step.children[1] if step.kind is StripKind.OPPOSITE else None
        children = (None, self._acceptor(lower).region) if lower else ()
        return step._replace(region=self._acceptor(step.region).region, children=children)

    def _compute(
        self, step: Transition, children: Sequence[Table], acceptor: Acceptor, in_a_chain: bool
    ) -> Table:
        table = unchecked_records(step, children)
        if in_a_chain:
            children = [{record: source for record, source in children[0].items() if source}]
        for combination, record in self._candidates(step, children, acceptor):
            self._budget.spend()
            if (
                record not in table
                and acceptor.accepts(record)
                and passes(step, combination, record, self._repairs)
            ):
                table[record] = combination
        return table

    def _candidates(
        self, step: Transition, children: Sequence[Table], acceptor: Acceptor
    ) -> Iterator[tuple[Combination, Record]]:
        """Yield the candidates that are not hopeless, each with the combination that it is built from."""
        if step.kind is StripKind.NON_POLAR:
            for child in children[0]:
                for record in non_polar_candidates(step.region, child, hopeless_too=False):
                    yield Combination((child,)), record
        elif step.kind is not StripKind.LEAF:
            for first, second in polar_pairs(step, *children):
                self._budget.spend()
                placed, routed = first.placed | second.placed, first.routed | second.routed
                for corner_word, word in polar_words(step, first, second, self._short, hopeless_too=False):
                    legs = routed | corner_legs(step, corner_word) if corner_word else routed
                    for rest in acceptor.completions(placed, legs):
                        yield Combination((first, second), corner_word), Record(word, placed, *rest)


def _continues_a_chain(step: Transition) -> bool:
    """Say whether the strip and its child are both non-polar, in the repaired sense."""
    region = step.region
    return all(region.face.is_non_polar(own.strip) for own in (region, *region.children))
