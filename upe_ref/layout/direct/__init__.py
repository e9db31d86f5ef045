"""A direct search for a good extension, for instances with a large missing part.

The exact engines may take long on such an instance, and the drawing from their plan may be too tangled for
polishing to repair. This search starts from a good-looking drawing that may have crossings, and removes them.
It can find an extension, but its failure proves nothing. The modules are in the order of the steps.

    initial   gives the missing vertices first positions, by springs, with no regard for crossings
    tangle    keeps that drawing with its conflicts, and removes them by local search
    search    runs both, has the SAT engine redraw what still does not fit, and confirms the result exactly

Lengths are in units of a typical edge.
"""
