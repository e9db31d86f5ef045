"""SVG pictures of drawings. Floats are used freely here, since nothing is decided.

``picture.Picture`` shows an instance or an extension, whose vertices are points. Start reading there.

    picture     chooses the scale, paints the drawing, and enlarges a cluster that is too tight to read
    tentative   finds positions at which to show missing vertices that have none
    labels      estimates the size of text, and puts the name of each vertex where it covers least
    elements    writes the SVG markup, and holds the colours

``boxes`` shows a drawing whose vertices are boxes, for ``upe grow``. ``figure`` lays out the figures for
papers that are written in TikZ or for Ipe.

A position on the screen is a complex number, in pixels, with y growing downward.
"""
