"""The way back, from an extension to the plan that it follows."""

from itertools import pairwise

from upe_ref.model.drawing import Drawing
from upe_ref.model.instance import Instance
from upe_ref.model.plan import Plan
from upe_ref.model.skeleton import NO_WALL, Skeleton
from upe_ref.setup.arrangement import Arrangement, Sketch
from upe_ref.setup.strips import Decomposition, Gate


def plan_of(instance: Instance, drawing: Drawing) -> Plan:
    """For a drawing in the instance's order. A missing vertex goes just above what is level with it."""
    whole, part, sketch = Skeleton(drawing), instance.skeleton, Sketch(instance, ())
    arc_of = [*range(len(part.segments))]
    arc_of += [sketch.arc(edge - len(instance.drawn.edges)) for edge in whole.edge_of[len(arc_of) :]]
    sketch.ends.update(enumerate(instance.missing_arcs, len(part.segments)))
    # A skeleton numbers all vertices before the bends; the plan has the missing vertices last.
    vertices, first = len(instance.drawn.vertices), len(part.points)
    node_of = [*range(vertices), *range(first, instance.node_count), *range(vertices, first)]

    def curves(node: int) -> list[int]:
        arcs = [arc_of[segment] for segment in whole.incoming[node] + whole.outgoing[node]]
        return arcs or [sketch.point(node_of[node])]

    for strip in Decomposition(whole).strips:
        left, right = (
            [] if wall == NO_WALL else [arc_of[wall]] for wall in (strip.left_wall, strip.right_wall)
        )
        nodes = [node for node in strip.bottom if not isinstance(node, Gate)]
        lone = [curves(node)[0] for node in nodes if not whole.incoming[node] + whole.outgoing[node]]
        for one, other in pairwise(left + lone + right):
            sketch.left_of(one, other)
    for one, other in pairwise(whole.order):
        if whole.level[one] == whole.level[other]:
            between = sketch.guide()
            for curve in curves(one):
                sketch.left_of(curve, between)
            for curve in curves(other):
                sketch.left_of(between, curve)
    levels_below = 0
    for _, node in sorted(zip(whole.level, node_of, strict=False)):
        if node < first:
            levels_below = part.level[node] + 1
        else:
            sketch.rising[levels_below].append(node)
    return Arrangement(sketch).plan()
