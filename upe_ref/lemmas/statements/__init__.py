"""Every statement of the paper, in its order, each followed by its repair if it needs one."""

from upe_ref.lemmas.statements import outer, program, records, regions, setup

CATALOGUE = {
    statement.name: statement
    for section in (setup, regions, records, program, outer)
    for statement in section.STATEMENTS
}
