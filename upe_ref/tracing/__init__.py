"""A run of the paper's algorithm as JSON, compared with another program's. See certificates/trace.md."""
