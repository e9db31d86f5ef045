"""Choosing coordinates that are good to look at. None of this is in the paper.

The paper's algorithm says whether an extension exists, and ``witness`` builds one. This package finds a
drawing that a person would like to read. It works in floats, so it never answers no, and every drawing that
it gives to ``solve`` is first confirmed by the exact sweep of ``model.skeleton``. Its searches count their
work and use a fixed seed, so their results do not depend on the machine's speed unless a timeout is given.

There are four searches, which use different methods.

    polishing   improves a valid extension, whose vertices are points         for ``upe solve``
    layers      redraws a valid drawing in layers, if nothing is fixed        for ``upe solve``
    direct      looks for an extension from scratch, by removing crossings    for ``upe solve``
    boxes       adds boxes and edges to any drawing, with few crossings       for ``upe grow``

``polishing`` and ``boxes`` share one local search. Read ``scene`` first, which is the drawing that the search
changes, and then ``local_search``. Each of the two then supplies its own costs and candidate positions.

``problem`` holds the input and the output of ``boxes``, and ``measures`` judges that output. ``chart``
converts between exact points and floats. ``diagrams`` poses a ``Diagram`` as such a problem, and puts the
answer back into it.
"""
