"""The certificate for yes: from a plan to exact coordinates for all of G, in integers only."""

from upe_ref.model.drawing import Drawing, DrawingError
from upe_ref.model.instance import Instance
from upe_ref.model.plan import Plan
from upe_ref.witness.construction import construct


def realize(instance: Instance, plan: Plan) -> Drawing:
    """An upward planar drawing of G: the drawn part untouched, then the missing part in its order."""
    try:
        return construct(instance, plan)
    except DrawingError as error:  # the instance is valid, so this is not the user's fault
        raise AssertionError(f"the plan does not give a drawing: {error}") from error
