"""Reading a graph from a figure that was drawn in the editor Ipe. The user's guide is docs/formats-ipe.md.

An Ipe file holds no graph. It holds *marks*, which are dots and other small symbols, with paths and texts,
and a person sees a graph in them. The modules follow that person, in this order:

    pdf        takes Ipe's XML out of a PDF that Ipe saved
    paths      matrices and path operators: from a path's text to straight and cubic pieces
    view       the marks, strokes and texts that one view of one page shows, in page coordinates
    edges      where each stroke meets marks, and the edges between those places
    hiding     what a clipping path or a later fill hides
    labels     which text names which mark
    reading    the steps in order, and the diagram that they make

``records`` defines the exact data that our own figures carry. ``formats.figures`` writes those figures.

Coordinates are exact. Floats decide only what a person would see, such as whether a line touches a mark.
Between two clear cases there is always a range in which the figure gets a warning or is refused.
"""
