"""Plane geometry that several packages need. It imports nothing of ours but ``model``.

Four modules work in floats. They serve layouts, pictures and the reading of curves, and they never decide a
verdict: a drawing that comes out of them is validated exactly before it is certified.

    shapes          points, rectangles, the outlines of vertices, and cutting a line at an outline
    curves          polylines and cubic Bezier curves: flattening, splitting and simplifying
    contacts        whether finished boxes and polylines meet
    spatial_index   a grid of cells for finding what is near a segment

Four modules work on the exact points of ``model.numbers``. They serve ``upe audit`` and the writers of files.

    exact           predicates on points, and distances that are zero only if they really are
    intersections   every point at which polylines meet, by a sweep
    exact_curves    edges with cubic pieces: whether they rise, and polylines that can stand for them
    rounding        the shortest decimals for a drawing that keep it valid

A point in floats has two spellings. Code that reads files or paints pictures uses a ``complex`` number, whose
arithmetic keeps formulas short. ``layout`` uses the pair ``XY``, because it treats the two axes differently.
"""
