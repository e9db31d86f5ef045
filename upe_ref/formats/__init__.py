"""Files in and out. A format has at most one reader, which makes a ``Diagram``, and one writer, which takes
one.

    reading       the one way in, used by every command: which format a file is, and ``load``
    writing       the one way out: which format a name asks for, and ``save``
    scaling       the size and the decimals that each format needs
    sizes         the sizes of vertices that generic attributes give
    losses        the note on what another format cannot hold
    files         bytes and text: unpacking, decoding, and replacing a file safely
    unsupported   the formats that we recognise and do not read, so that a refusal can name them

The formats:

    dot/          DOT, and Graphviz's JSON and plain output
    yed/          GraphML in all its dialects, and GML
    node_link     node-link JSON and GEG
    lists         edge lists, adjacency lists and TGF
    statements    new edges as a user types them after ``--add``
    ipe/          reading the graph in a figure of Ipe
    figures       writing figures, in TikZ and for Ipe
    latex         the labels of those figures

A reader never guesses in silence. What it assumes goes into the diagram's notes, and what it cannot read it
refuses by name. Readers are imported only when a file needs them, so that our own JSON loads quickly.
"""
