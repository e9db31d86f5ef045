"""The independent checker for certificates of Upward Planar Drawing Extension.

An instance is a directed graph G with an upward planar drawing of a subgraph H. An *extension* is an upward
planar drawing of G that leaves H as it is. A certificate proves that there is an extension, or that there is
none. This package confirms such a proof with the standard library alone, in integer arithmetic. It shares no
code with the solver, and so repeats a few of the solver's ideas on purpose.

It implements three pages in certificates/, which the modules cite by name: format.md, tables.md and
clauses.md. "Lemma N" refers to proofs_notes/soundness.md, which argues that the rules are sound. You need to
read only the modules for the kind of certificate that you doubt, in this order.

Every certificate, and all that a yes, a cycle or a descent needs:

    verify       the entry points, which choose the check by the kind of certificate
    reading      strict JSON, and exact numbers
    geometry     the predicates on points
    drawing      the sweep that shows a drawing to be upward planar
    instance     the instance, and the checks of an extension, a cycle and a descent
    limits, cli  the limits on work, and the command line

A refutation by the tables of the dynamic program:

    cases        every choice of faces leads to a failure
    failure      the graph that one failure is about
    strips       the strips and faces of H
    steps        the steps of the dynamic program in one face
    words        the operations on gate words
    tables       no step leaves out a record that it should keep
    records      the reasons to reject a record
    outlook      where each vertex may be placed
    walk         where the corners lie
    groups       which edges are routed alike

A refutation by clauses, or by a Kuratowski subgraph:

    clauses      the clauses imply the empty clause
    orders       each input clause holds in every extension
    kuratowski   G is not planar
"""

from checker.limits import Limits
from checker.verify import Report, check, check_files

__all__ = ["Limits", "Report", "check", "check_files"]
