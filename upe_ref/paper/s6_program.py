"""Section 6 (sec:dynprog-new): the dynamic program as the paper states it, and the check at the root.

The program fills a table of records for each strip of a streamlined face, from the leaves of the strip tree
to the root. The paper calls such a table a *representative*. It holds only acceptable records, each belongs
to a clean partial solution, and the record of every everywhere clean solution is among them.

By Theorem 41 (thm:main_face), this takes time k^O(k^3) times a polynomial. The loop here is the plain one,
which tries every acceptable record against every combination of the children's records, and is practical for
k up to 2. The engine runs ``s6_caching.fast_steps`` instead. A test compares the tables of the two.

>>> from upe_ref.model.drawing import Drawing, Edge
>>> from upe_ref.instance import Instance
>>> from upe_ref.model.numbers import Point
>>> from upe_ref.paper.repairs import REPAIRED
>>> from upe_ref.paper.s4_strips import FaceInstance, streamline
>>> points = {"s": Point(0, 0), "r": Point(2, 1), "t": Point(0, 2)}
>>> triangle = Drawing(points, (Edge("s", "r"), Edge("r", "t"), Edge("s", "t")))
>>> instance = Instance(triangle, ("A",), (Edge("s", "A"), Edge("A", "t")))
>>> tree = StripTree(streamline(FaceInstance(instance, 1)))
>>> tables = {step.region: table for step, table in plain_steps(tree, REPAIRED, Budget())}
>>> root_check(tree, tables)
True
>>> print(final_record(tree))
(word empty, placed {A}, routed {A->t, s->A}, Phi {})
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product

from upe_ref.model.budget import Budget
from upe_ref.paper.repairs import Repair
from upe_ref.paper.s5_acceptable import acceptable_records
from upe_ref.paper.s5_records import Record, Shortness, is_short, short_words
from upe_ref.paper.s5_regions import Region, StripTree
from upe_ref.paper.s6_transitions import (
    Combination,
    StripKind,
    Transition,
    passes,
    transition_at,
    usable_legs,
)

Table = dict[Record, Combination | None]
"""The records of a strip in the order found, each with the first combination that gave it.

A record that was added without any check has None. ``solution`` follows the combinations back to a drawing.
"""


def plain_steps(
    tree: StripTree, repairs: Repair, budget: Budget, short: Shortness = is_short
) -> Iterator[tuple[Transition, Table]]:
    """Run the dynamic program, and yield each strip's transition with its table."""

    def table_of(step: Transition, children: Sequence[Table]) -> Table:
        """Compute a strip's table from its children's. This is Theorem 28 (thm:dp-algorithm)."""
        table = unchecked_records(step, children)
        if step.kind is StripKind.LEAF:
            return table
        # A non-polar strip has no corner, and so its only corner word is the empty one.
        letters = [(vertex,) for vertex in usable_legs(step)]
        corner_words = list(short_words(letters, tree.face.k, short))
        for record in acceptable_records(step.region, repairs, short):
            for child_records, corner_word in product(product(*children), corner_words):
                budget.spend()
                combination = Combination(child_records, corner_word)
                if record not in table and passes(step, combination, record, repairs):
                    table[record] = combination
        return table

    return leaves_to_root(tree, repairs, budget, table_of)


def unchecked_records(step: Transition, children: Sequence[Table]) -> Table:
    """Return the records with which a strip's table starts, before any check is made."""
    if step.kind is StripKind.LEAF:  # The base case, at the start of Section 6.
        return {Record(): None}
    if step.kind is StripKind.NON_POLAR:  # Section 6.1: the strip need not hold a vertex.
        return dict.fromkeys(children[0])
    return {}


def leaves_to_root(
    tree: StripTree, repairs: Repair, budget: Budget, table_of: Callable[[Transition, Sequence[Table]], Table]
) -> Iterator[tuple[Transition, Table]]:
    """Apply ``table_of`` to every strip but the root, children first, and yield each result at once."""
    tables: dict[Region | None, Table] = {None: {Record(): None}}  # None is the dummy child.
    for region in tree.subtrees:
        budget.spend()
        step = transition_at(region, repairs)
        tables[region] = table_of(step, [tables[child] for child in step.children])
        yield step, tables[region]


# Section 6.4: checking the root


def final_record(tree: StripTree) -> Record:
    """Return the record of a whole solution: all is placed and routed, and nothing crosses the gate."""
    return Record((), frozenset(tree.face.missing), frozenset(tree.face.legs))


def root_check(tree: StripTree, tables: Mapping[Region, Table]) -> bool:
    """Say whether the face has a solution, by Lemma 40 (lem:root_correct).

    It has if the table of the root's only neighbour holds the final record. A run that stopped at an empty
    table has no table for that strip, and fails the check.
    """
    return final_record(tree) in tables.get(tree.subtrees[-1], ())
