"""Instances, exact numbers, and validation of the drawn part."""
