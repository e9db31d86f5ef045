"""The paper's two faulty steps as solvers. All that comes after the step is left to our own solver."""

from upe_ref import Instance
from upe_ref.conform.features import features
from upe_ref.conform.reference import decide
from upe_ref.conform.tags import Tag
from upe_ref.paper import steps
from upe_ref.paper.outer import Reduction

MOST_MISSING = 3
"""The branches of the outer-face reduction are too many beyond this k."""


def with_step3(data):
    instance = _induced(data)
    return not steps.has_level_path(instance) and decide(next(steps.perturbations(instance)))


def with_outer_reduction(data):
    """The reduction is used where everything must go into the outer face, after the repaired Step 3."""
    instance = _induced(data)
    tags = features(instance)
    if (
        instance.k > MOST_MISSING
        or Tag.INNER_FACE in tags
        or Tag.OUTER_FACE not in tags
        or Tag.EASY_NO in tags
    ):
        return decide(instance)
    return any(decide(face.instance) for face in Reduction(steps.stretch_ties(instance)).branches())


PAPER_SOLVERS = {"paper-step3": with_step3, "paper-outer-reduction": with_outer_reduction}


def _induced(data):
    return steps.make_induced(steps.straighten(Instance.from_json(data)))
