"""The ways to decide an instance. docs/engines.md compares them for the user.

``interface`` says what an engine is given and what it returns. Each of the others has a function ``answer``:

    sweep        brute force; the shortest, and a good first reading
    dp.engine    a fast relative of the paper's dynamic program, for a connected drawn part
    sat.engine   a SAT solver on a vertical and a horizontal order, for any drawn part
    paper        the paper's own algorithm, whose code is in the package ``paper``
    auto         the default, which tries ``dp`` for a while and then turns to ``sat``

No engine has to be trusted. A yes becomes a drawing and a no a refutation, and ``checker`` judges both.
"""
