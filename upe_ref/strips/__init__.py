"""Section 4 of the paper: gates, strips and the strip tree."""
