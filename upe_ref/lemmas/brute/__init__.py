"""Solutions and partial solutions by brute force. Nothing here uses a lemma, a record or the solver."""
