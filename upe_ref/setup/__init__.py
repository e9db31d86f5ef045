"""Section 3 of the paper, the initial set-up: missing edges and the choice of faces."""
