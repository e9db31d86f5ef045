"""``upe prove``: have the Coq proof assistant check a verdict as a theorem.

The *kernel* is our Coq library in proofs_notes/coq. For each kind of certificate it has a checker, with a
theorem that says what follows if the checker accepts. This package writes the instance and the certificate
as Coq terms, and has Coq run the checker inside a proof. A certificate in that form, with any hints that the
checker needs, is called *evidence*.

Only ``given``, which writes the instance and the statement, has to be trusted. A mistake in any other module
can make Coq refuse a proof, but cannot change what the theorem says.

Read the modules in this order:

=============== ==========================================================================================
``proving``     The public functions, which take the steps below in turn
``given``       The instance and the statement, as Coq text
``terms``       What all evidence shares: numbers, lists and packed rows
``drawings``    The evidence for a yes
``refutations`` The evidence for a cycle, a descent, a Kuratowski subgraph or a refutation by clauses
``tables``      The evidence for a refutation by tables
``cores``       A refutation by clauses in place of one by tables
``batch``       The files that put goals to Coq, and the reading of its answers
``compiler``    Finding and running Coq
``cache``       The kernel's sources, and the folder in which they are kept compiled
``folder``      The Coq project that ``upe prove -o`` writes
=============== ==========================================================================================
"""
