"""Certificates: a drawing for yes, a refutation for no."""
