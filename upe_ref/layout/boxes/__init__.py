"""The layout for ``upe grow``: adding boxes and edges to a drawing, in its style and with few crossings.

Unlike in ``polishing``, vertices have sizes and the old drawing may be anything. Crossings and overlaps have
a high but finite cost, so there is always a result. The search itself is that of ``layout.local_search``.

Start with ``placement.place``, which runs everything. The other modules are, from the bottom up:

    spacing      measures the distances and the ranks of the old drawing, which the new parts imitate
    layering     which edges must run backward, the grades of a graded drawing, and where rows are lacking
    costs        what a defect costs, and how a segment lies to a box or to another segment
    clusters     the frames of clusters, which may grow around new members
    candidates   where to try a box
    routing      the two graphs in which edges are routed: channels between rows, and an orthogonal grid
    scene        adds up the costs, and holds a problem with its new parts as a scene
    finishing    gives the edges the style of the drawing, and adds loops and labels
    search       draws and polishes the new parts from a few starts, and takes the best
    spreads      the maps that pull the old drawing apart
    old_edges    carries the old edges along when the old drawing is spread
    make_room    spreads the old drawing until the new parts fit
"""
