"""The certificate for yes: exact coordinates for all of G."""

from upe_ref.certify.witness.construction import construct
from upe_ref.certify.witness.polishing import polished
from upe_ref.model.drawing import Drawing
from upe_ref.model.errors import DrawingError
from upe_ref.model.instance import Instance
from upe_ref.model.plan import Plan


def realize(instance: Instance, plan: Plan, *, polish: bool = True) -> Drawing:
    """An upward planar drawing of G: the drawn part untouched, then the missing part in its order."""
    try:
        drawing = construct(instance, plan)
        return polished(instance, drawing) if polish else drawing
    except DrawingError as error:  # the instance is valid, so this is not the user's fault
        raise AssertionError(f"the plan does not give a drawing: {error}") from error
