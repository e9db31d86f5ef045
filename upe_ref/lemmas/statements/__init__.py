"""The catalogue: every statement of the paper in its order, each followed by its repair if it needs one.

Each module follows one module of ``upe_ref.paper``. It defines *checks*, which are functions from a ``Case``
to findings, and ends with the list of its statements, which gives the claim that each check tests.

Most checks have a keyword that makes the claim false. That gives the statement's *broken version*, which the
search must refute, to show that the check can fail. Every such false variant is in this package, and none is
in ``upe_ref.paper``.
"""

from upe_ref.lemmas.statements import s3_setup, s5_records, s5_regions, s6_program, s6_transitions, s7_outer

CATALOGUE = {
    statement.name: statement
    for section in (s3_setup, s5_regions, s5_records, s6_transitions, s6_program, s7_outer)
    for statement in section.STATEMENTS
}
