"""The certificate for a yes: from a ``Plan`` to exact coordinates for all of G, in integers only.

``construction`` is the algorithm, and the place to start reading. It keeps the drawing made so far in the
trapezoidal map of ``trapezoids``, and rounds new coordinates with ``grid`` to keep them short. The result is
valid but plain; the package ``layout`` makes it good to look at.
"""

from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, DrawingError
from upe_ref.model.plan import Plan
from upe_ref.witness.construction import construct


def realize(instance: Instance, plan: Plan) -> Drawing:
    """Return an extension that follows the plan. It lists the drawn part first, and then the missing part.

    >>> from upe_ref.model.drawing import Edge
    >>> instance = Instance(Drawing({}, ()), ("A", "B"), (Edge("A", "B"),))
    >>> plan = Plan(rising=((0, 0), (1, 0)), arc_rank=(0,), node_rank=(1, 2))
    >>> points = realize(instance, plan).vertices
    >>> points["A"].to_json(), points["B"].to_json()
    ([0, -2], [0, 1])
    """
    try:
        return construct(instance, plan)
    except DrawingError as error:  # the instance is valid, so this is not the user's fault
        raise AssertionError(f"the plan does not give a drawing: {error}") from error
