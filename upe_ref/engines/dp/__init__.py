"""A fast relative of the paper's dynamic program, as certificates/tables.md defines it.

``engine`` chooses faces, ``schedule`` lays out the steps of one face, ``program`` fills their tables,
``backtrace`` reads a plan from them, and ``refutation`` writes them down.
"""
