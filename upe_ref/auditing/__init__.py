"""``upe audit``: judging a drawing that another program made, as it is. Nothing here repairs a drawing.

``audit`` in ``judging`` reads the drawing, matches its vertices and edges with those of the instance, and
then takes these steps, which are also the reading order:

    reading     holds the file's frame and its exact edges, and says how its graph differs
    alignment   brings the drawing into the instance's frame, undoing a scale and a shift of the whole
    faults      finds the old parts that changed, the edges that do not rise, and the edges that meet
    report      holds the result, and writes it as JSON or as a picture

A drawing without faults becomes a certificate, and it counts as verified only if the independent checker
accepts that certificate. All arithmetic is exact, and is in ``geometry.exact``, ``geometry.exact_curves`` and
``geometry.intersections``. ``folders`` pairs the files when whole folders are audited.
"""
