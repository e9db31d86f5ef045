"""What the engines start from, and the plan that they end with (Sections 3 and 4 of the paper).

    strips        cuts the plane round the drawn part into strips, and groups the strips into faces
    paths         reads the missing edges as paths, and finds a cycle or a path that cannot rise
    reduction     sets aside the missing edges that can always be added afterwards
    part          numbers what is to be drawn in one face, for the dynamic program
    faces         searches for a face for each component of the missing part
    arrangement   collects what an engine knows of an extension, and makes a ``Plan`` of it

That is also the order in which to read them. The numberings of strips, faces and edges appear in refutations,
so they are fixed by sections 1 to 3 of certificates/tables.md.
"""
