"""Generators of instances, for tests, benchmarks, the conformance corpus and the search for counterexamples.

As in the paper, G is the whole graph, H is its drawn part, and k counts the missing vertices and the
*chords*, which are the missing edges between drawn vertices. A "yes" is an instance that has an extension,
and a "no" is one that has none. The modules, in reading order, are:

- ``random_instances``: random upward planar drawings, and random missing parts for them.
- ``border``: a yes and a no that differ in one missing edge. These make the best tests of a solver.
- ``changes``: mirroring, renaming and other changes that keep the verdict.
- ``shrinking``: reducing an instance that shows a bug to a small one that still shows it.
- ``families``: instances of any size n at a fixed k, with known verdicts.
- ``ladders``: instances that need as much as is asked for of a quantity that a solver might bound.
- ``exhaustive``: all small instances, up to symmetry.
- ``winding``: yeses with many missing vertices, planted so as to test one rule of the checker each.

Nothing here imports a solver. A generator that needs verdicts takes a function ``decide``.

A random generator takes a ``random.Random``. It terminates whatever numbers it draws, and draws of zero give
the simplest result, so Hypothesis can supply the numbers and shrink them. The corpus and the checkpoints of
searches are defined by seeds. The order and the ranges of the draws must therefore never change.
"""
