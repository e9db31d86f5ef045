"""Explaining an answer, for ``upe explain``. The user's guide is docs/explain.md.

A no is explained by an *obstacle*: a few missing edges that cannot be drawn even if all others are dropped. A
yes is explained by its drawing. Either can come with a web page that shows the tables of the dynamic program.
The modules, in reading order, are:

- ``obstacle``: the search for a minimal obstacle, which gives a ``CheckedAnswer``.
- ``names``: the user's vertex names and directions, made fit for a sentence.
- ``diagnosis``: what kind of obstacle it is, in sentences, and which strips to shade.
- ``strip_picture``: a picture of the answer that knows where each strip and gate lies.
- ``figure``: the obstacle as a figure for a paper, in TikZ or for Ipe.
- ``explanation``: all of the above together, as text, pictures and JSON.
- ``runs``: filling the tables again, to keep samples of them.
- ``run_descriptions``: those tables in words, as data for the page's script.
- ``page``: the web page. Its template, style and script are in assets/.

Faces, strips, gates, steps and records are defined in certificates/tables.md. ``growing`` and ``coq`` use the
search for an obstacle too.
"""
