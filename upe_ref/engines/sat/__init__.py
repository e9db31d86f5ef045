"""Deciding by satisfiability, for any drawn part. None of this is in the paper.

``scopes`` splits the instance, ``formula`` states what each piece asks of a vertical and a horizontal
order, ``orders`` finds the transitivity that a model lacks, and ``engine`` adds it until none is lacking.
proofs_notes/clauses.md says why this is right.
"""
