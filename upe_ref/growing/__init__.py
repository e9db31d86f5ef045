"""``upe grow``: adding to a drawing as it is, in its style, whatever crossings and loops it has already.

This package knows no file format. It works on a ``Diagram``, and on the ``LayoutProblem`` that the diagram
poses.

    pipeline         the function ``grow``, which calls the others in this order, and its result
    exact_instance   turns the old drawing, with all its crossings, into an exact instance
    survey           asks the engines which new edges can be drawn without any crossing
    findings         explains each crossing and backward edge that the layout leaves, with a proof if there is
                     one
    report           says what was done, as JSON and in words

The search for places and routes, between ``survey`` and ``findings``, is in ``layout.boxes``.
"""
