"""The engine ``sat``, which decides by satisfiability and accepts any drawn part. It is not in the paper.

**The idea.** Every extension puts the vertices in a vertical order and the edges in a left-to-right order.
Conversely, two such orders can be drawn if every edge rises, they agree with the drawn part, and no edge
passes the height of a vertex between two edges of that vertex. The formula has a variable for each pair in
either order. Transitivity would take a clause for each triple, so it is added only where a model breaks it.
The formula is quadratic in the size of the instance at worst, and solving it can take exponential time.

certificates/clauses.md defines the clauses that a refutation may use. proofs_notes/clauses.md argues the
rest, and "Lemma N" in this package refers to it. In reading order:

    engine       the whole algorithm
    scopes       splits the instance into pieces that can be decided apart
    planarity    refutes a piece that is not even planar
    formula      the clauses of a piece, and reading a model of them
    cadical      the SAT solver
    refutation   turns the solver's proof into a certificate
    embedding    a shortcut to a yes for a large piece with nothing drawn
    levels       a shortcut to a yes for a large piece with no missing vertex
    parts        a shortcut to a no: the small parts of a large piece that are tried first
"""
