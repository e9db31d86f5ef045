"""Diagrams: drawings as people keep them, with crossings, curves, boxes, labels and groups.

Every reader makes a ``Diagram``, and every writer takes one. Between the two, ``solve`` turns the diagram
into an exact instance, ``audit`` judges it as it is, and ``grow`` adds to it. This package parses
single values, such as a ``pos``. Whole files are parsed in ``formats``.

What a diagram is:

    model         vertices, edges, groups, and the diagram that holds them. Start here
    looks         the sizes, shapes, colours and labels that a viewer shows
    frames        the coordinates of the page, and ours, in which y grows along the edges

What the readers share:

    limits        limits on the size of what is read
    coordinates   numbers, points and curves in all their spellings
    attributes    generic attributes such as x, bends and missing, which mean the same in every format
    networkx_graphs   a networkx graph as a diagram, and back

What is done with a diagram:

    matching      pairing the vertices of two diagrams, and adding one diagram to another
    flow          guessing which way a drawing flows, and directing undirected edges
    exact         making an exact instance, with the help of the next two
    polylines     turning the route of one edge into a rising polyline
    separation    setting edges that touch side by side
"""
