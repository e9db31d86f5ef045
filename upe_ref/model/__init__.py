"""The objects that every other package works with: drawings, exact numbers, plans and errors.

An instance is a directed graph G with an upward planar drawing of a subgraph H. We call H with its drawing
the *drawn part*, and the rest of G the *missing part*. An *extension* is an upward planar drawing of G that
leaves the drawn part as it is. The modules are best read in this order:

    numbers    exact points, and the one geometric predicate
    drawing    a polyline drawing
    skeleton   the sweep that validates a drawing, and the numbering of nodes and arcs that engines use
    plan       an extension without coordinates, which is what an engine finds

The class ``Instance`` is built on these, in ``upe_ref/instance.py``. The modules ``errors``, ``notes``,
``budget``, ``graphs``, ``processes`` and ``collector`` are small tools for the whole project.
"""
