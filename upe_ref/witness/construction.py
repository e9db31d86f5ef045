"""A drawing that follows a plan, valid by construction and in integers throughout.

The missing vertices are placed first. The missing edges then go in one at a time, each through the gates
that its rank selects. They go in shuffled, as in Seidel's trapezoidation: a gate is then crossed by an
expected O(log n) edges before it is walled in. That bounds the time per vertex and bend. It also keeps
the numbers short, since few edges in a row halve the same gap.
"""

from itertools import pairwise
from random import Random

from upe_ref.model.drawing import Drawing
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point
from upe_ref.model.plan import Plan
from upe_ref.model.skeleton import Skeleton
from upe_ref.witness.box import landmarks
from upe_ref.witness.corridors import thread
from upe_ref.witness.grid import part_way
from upe_ref.witness.placing import frame_around, place_vertices
from upe_ref.witness.trapezoids import Site, cut, decompose, halve, walk


def construct(instance: Instance, plan: Plan) -> Drawing:
    drawn, missing, skeleton = instance.drawn, instance.missing_edges, instance.skeleton
    frame = frame_around(landmarks(skeleton))
    placed = zip(instance.missing_vertices, place_vertices(instance, plan, frame), strict=True)
    vertices = {**drawn.vertices, **dict(placed)}

    # A skeleton numbers all vertices before the bends; the plan has the missing vertices last.
    scene = Skeleton(Drawing(vertices, drawn.edges))
    rank, first_bend, first_missing = plan.node_rank, len(drawn.vertices), len(skeleton.points)
    node_rank = rank[:first_bend] + rank[first_missing:] + rank[first_bend:first_missing]
    site_of = dict(zip(vertices, decompose(scene, node_rank, plan.arc_rank, frame), strict=False))

    edges = list(missing)
    luck = Random(0)
    for index in sorted(range(len(edges)), key=lambda _: luck.random()):
        edge = edges[index]
        bends = _insert(site_of[edge.tail], site_of[edge.head], plan.arc_rank[len(scene.segments) + index])
        edges[index] = edge._replace(bends=bends)
    return Drawing(vertices, (*drawn.edges, *edges))


def _insert(tail: Site, head: Site, rank: int) -> tuple[Point, ...]:
    first, passages = walk(tail, head, rank)
    bends = []
    for passage, point in thread(tail.point, head.point, passages):
        bends.append(Site(point, rank))
        passage.add(bends[-1])
    if not passages and any(wall.tail is tail and wall.head is head for wall in (first.left, first.right)):
        # The straight line is taken by a parallel edge, and there is no gate to bend in.
        height = part_way(tail.point[1:], head.point[1:], 1, 2)
        x = part_way(first.left.x_at(height), first.right.x_at(height), 1, 2)
        bends.append(Site(Point.of(x, height), rank))
        halve(first, bends[-1])
    for low, high in pairwise((tail, *bends, head)):
        cut(low, high, rank)
    return tuple(bend.point for bend in bends)
