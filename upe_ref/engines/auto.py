"""How long ``--engine auto`` stays with the dynamic program: by counted work, so that runs repeat."""

from upe_ref.model.instance import Instance

_WORK_FOR_ANY_INSTANCE = 2000
_WORK_PER_DRAWN_NODE = 100


def work_allowed(instance: Instance) -> int:
    """Enough for narrow tables all along the drawing, and about what it would cost to write the formula."""
    pairs = len(instance.missing_edges) * len(instance.arcs)
    return _WORK_FOR_ANY_INSTANCE + _WORK_PER_DRAWN_NODE * len(instance.skeleton.points) + pairs // 2


def drawn_part_is_connected(instance: Instance) -> bool:
    """An empty one is not."""
    skeleton = instance.skeleton
    reached = skeleton.order[:1]
    seen = set(reached)
    for node in reached:
        for segment in skeleton.incoming[node] + skeleton.outgoing[node]:
            for end in skeleton.segments[segment]:
                if end not in seen:
                    seen.add(end)
                    reached.append(end)
    return 0 < len(reached) == len(skeleton.points)
