"""A direct search for a good extension, for large missing parts. None of this is in the paper.

``guessing`` gives the missing vertices first places, at which edges may cross. ``tangle`` holds that drawing
and its faults, and ``untangling`` removes them with the moves of ``moving``. ``search`` hands what is left to
the exact engines, and confirms the result by the exact sweep. The search can find a drawing, but never a no.
"""
