"""Every statement of the paper, in its order, each followed by its repair if it needs one."""

from upe_ref.lemmas.statements import outer, program, records, regions, setup, theorem, transitions

CATALOGUE = {
    statement.name: statement
    for section in (setup, regions, records, transitions, program, outer, theorem)
    for statement in section.STATEMENTS
}
