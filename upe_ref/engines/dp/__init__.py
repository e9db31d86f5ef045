"""The engine ``dp``: a fast relative of the paper's dynamic program (Sections 5 to 7).

certificates/tables.md defines the program exactly, and proofs_notes/soundness.md argues that it loses no
extension. Here "tables.md" and "Lemma N" refer to those two pages. proofs_notes/paper-to-code.md lists how
the program differs from the paper's.

**The idea.** Each face is decided by itself. Horizontal *gates* cut the face into strips, which form a tree
(with one cycle in the outer face). The program grows a *region* of the face along that tree, in *steps*.
Curves rise, so they pass between a region and the rest of the face only through the region's gate. All that
the rest needs to know of a partial drawing inside the region is a *record*, which has three fields:

    placed   the missing vertices that lie in the region                        the paper's X
    routed   which edges to drawn vertices are already drawn inside the region  the paper's E^1 and Phi
    word     the curves that cross the gate, from left to right                 the paper's gate word

The *table* of a step is a set of records, made from the tables of at most two earlier steps, its *operands*.
The face can be drawn if and only if the last table has a record that places every vertex.

**Edges.** A *leg* is a missing edge with one drawn end, and a *link* is one with two missing ends. There can
be as many legs as drawn vertices, too many for a bit each. The paper's main idea is that the undecided legs
fall into O(k^2) classes, and that some extension routes each class as a whole. So ``routed`` is a set of
*groups* of legs.

**Cost.** The number of steps is linear in the size of the face. Lemmas 20 and 21 bound a table by 2^O(k^2)
records if all possible groups are formed and only words of partial drawings are kept. That this code does
both is not proved; docs/performance.md measures the growth.

**Reading order.** The first four modules derive what does not depend on records.

    steps         the steps of a face, and its boundary walk
    reach         where a curve through a gate can come from and go to
    classes       the groups of legs
    schedule      the above, gathered into one ``Stage`` for each step
    words         gate words and the operations on them
    records       records, dominance, and the reasons to reject a record
    transitions   the table of one step from those of its operands
    program       the loop over the steps, and the check at the root
    backtrace     from the last table back to a plan
    engine        all faces together, and the refutation of a no

``beam`` and ``lookahead`` only speed up the decision, and can be skipped. A refutation is written without
them, so the checker need not know them (proofs_notes/shortcuts.md).
"""
