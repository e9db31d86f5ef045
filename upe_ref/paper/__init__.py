"""The algorithm of Chekan, Ganian and Korchemna, written to be read beside their paper.

This package is the engine ``paper``. It is meant for study and for k up to about 3, and follows the print
with two main exceptions. Where the print is wrong, the repair is a switch, so that both versions can be run.
Gate words have our sharper bound, ``is_linear``, unless the ``Settings`` ask for the printed ``is_short``.

Reading order
-------------

A module whose name starts with a section number follows that section of the paper's full version.

==================  ====================================================================================
``algorithm``       The main theorem, which calls all the rest. ``run`` is the place to start.
``s2_problem``      The premises of the problem, and what we do with inputs outside them.
``s2_boundary``     Boundary curves and boundary walks.
``s3_setup``        Steps 1 to 4, which reduce the problem to one face at a time.
``s4_strips``       The instance in one face, its strips, and streamlining.
``s5_regions``      5.1: the rooted strip tree, one-sided regions, enclosed sets and bundles.
``s5_records``      5.2: partial solutions, gate words and records.
``s5_acceptable``   5.2: the conditions on an acceptable record, and the encodings that list such records.
``s6_transitions``  6.1 to 6.3: the checks of the three transitions.
``s6_program``      The dynamic program as a plain loop, and 6.4, the check at the root.
``s7_outer``        The reduction from the outer face to an inner face.
``repairs``         The switches, each with its gap in proofs_notes/errata.md.
``choices``         What the paper leaves open, such as the root of the strip tree.
==================  ====================================================================================

Three modules are ours, and can be skipped at a first reading. ``s6_candidates`` and ``s6_caching`` fill the
same tables as the plain loop with less work. ``solution`` reads a drawing out of the tables, which the paper
does inside its proofs. proofs_notes/paper-to-code.md lists every departure from the print.

Notation
--------

Vertices are their names, and an ``Edge`` has a ``tail`` and a ``head``. Below, ``face`` is a
``FaceInstance``, ``region`` a ``Region``, ``record`` a ``Record`` and ``step`` a ``Transition``.

====================  =================================  ===============================================
Paper                 Code                               Meaning
====================  =================================  ===============================================
H and its drawing     ``instance.drawn``                 The part that is given
V_M, k                ``face.missing``, ``face.k``       The missing vertices, and their number
E_M^1                 ``face.legs``                      *Legs*: missing edges with one drawn end
E_M^2                 ``face.links``                     *Links*: missing edges with two missing ends
C(f)                  ``Boundary.curve``                 The boundary curve of the face f
T_f, r'               ``StripTree``, its ``root``        The strip tree, and the leaf that is its root
s                     ``region.strip``                   A strip
f^s                   ``region``                         The strips of the subtree under s
f minus f^s           ``region.other``                   The rest of the face
W(f')                 ``region.walk``                    The boundary walk of a one-sided region f'
v_1, ..., v_q         ``region.external``                The vertices on the outer boundary of f'
Delta_A(f^s)          ``region.bundles[A]``              The inner A-bundles of s, as sets of legs
Delta_A(f minus f^s)  ``region.other.bundles[A]``        The outer A-bundles of s
omega                 ``record.word``                    The gate word
X                     ``record.placed``                  The missing vertices that lie in the region
E^1                   ``record.routed``                  The legs that leave their drawn end in the region
Phi                   ``record.pending``                 The outer bundles that have a curve on the gate
D_s                   ``acceptable_records(region)``     The acceptable records of s
R_s (calligraphic)    ``Table``                          The records that the program keeps for s
u in 6.2, q in 6.3    ``step.corner``                    The drawn vertex between two gates of a strip
omega_u, omega_q      ``Combination.corner_word``        The word of the curves at that vertex
[b, t], v_i           the *slit*, ``Branch.posts``       The segment under H, and the drawn vertices on it
tau, mu               ``Branch.order``, ``.sides``       The choices that make a branch in the outer face
====================  =================================  ===============================================

Like the paper, we describe a region that lies below its gate. A region above its gate is read with the
picture turned by 180 degrees, which reverses the edges; ``Region.tail`` and ``Region.head`` do the turning.

Citations
---------

A statement is cited by its number and its LaTeX label, as in "Definition 22 (def:acceptable)". The numbers
are counted from the source of the full version, where all kinds of statement share one counter. That
counter is set back near the end of Section 5.1, so the numbers 8 to 15 occur twice, and we then add the
section. Some statements have no label. The paper does not number the checks of Section 6, so we do.
"""
