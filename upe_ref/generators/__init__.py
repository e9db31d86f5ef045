"""Instances of our own making: random, on the border between yes and no, scalable, shrunk and exhaustive.

A random generator takes a ``random.Random`` and ends whatever it returns, so Hypothesis can stand in for
it. Draws of zero give the simplest result.
"""
