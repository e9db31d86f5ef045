"""One figure for each rule of certificates/tables.md that can lose a solution: each tie, and each rejection.

A figure comes as near to the rule's condition as a true drawing can, so a rule that is a little too eager
would lose it. Each aim plants its figure in a bare scene, and says whether H had room for it.
"""

from collections.abc import Callable
from itertools import product

from upe_ref.generators import winding_ties as ties
from upe_ref.generators.winding_rows import DOWN, UP, Route
from upe_ref.generators.winding_scene import Scene
from upe_ref.model.skeleton import Node


def _overlap(scene: Scene) -> bool:
    """Two vertices reach one end by different corners, so each may be allowed in both operands."""
    first, second = scene.lookout(), scene.lookout()
    for near, far in product(*(scene.seen(scene.rows.spot(node)) for node in (first, second))):
        if near != far and near[:2] == far[:2]:
            return scene.reach(first, near) and scene.reach(second, far)
    return False


def _unrouted(scene: Scene) -> bool:
    """Legs that have a choice all take their first corner, or all their last."""
    node, last = scene.lookout(), scene.source.choice((0, -1))
    while scene.add(
        [r for r in scene.legs(node) if _has_choice(scene, r) and scene.usable[r.end[:2]][last] == r.end]
    ):
        pass
    return len(scene.rows.arcs) > scene.rows.walls + 1


def _has_choice(scene: Scene, leg: Route) -> bool:
    return len(scene.usable[leg.end[:2]]) > 1


def _mismatch(scene: Scene) -> bool:
    """Two vertices send threads to one corner, so their order matters at a cut."""
    first, second = scene.lookout(), scene.lookout()
    seen = scene.seen(scene.rows.spot(first))
    shared = [corner for corner in scene.seen(scene.rows.spot(second)) if corner in seen]
    return bool(shared) and all(map(scene.reach, (first, second), [scene.source.choice(shared)] * 2))


def _squeezed(scene: Scene) -> Node | None:
    """A vertex with its shortest legs up and down, which leave it few steps to be allowed at."""
    node = scene.rows.add_node(scene.spots(1)[0])
    tied = all(scene.add(scene.legs(node, [way]), lambda route: len(route.gaps)) for way in (UP, DOWN))
    return node if tied else None


def _unreachable(scene: Scene) -> bool:
    """A link between two such vertices."""
    first, second = _squeezed(scene), _squeezed(scene)
    return first is not None and scene.add([r for r in scene.offers(first) if r.end.node == second])


def _astride(scene: Scene, way: int, distance: int) -> Node | None:
    """A vertex over or under H, with its shortest legs past both sides."""
    y = scene.beyond(way, distance)
    node, pole = scene.rows.add_node(scene.spots(1, [y])[0]), scene.beyond(way, 0)
    for side in (0, -1):
        rim = 2 * len(scene.rows.rows[pole]) * -side
        passing = [r for r in scene.legs(node, [-way]) if r.gaps[distance - 1 : distance] == (rim,)]
        if not scene.add(passing, lambda route: len(route.gaps)):
            return None
    return node


def _stranded(scene: Scene) -> bool:
    """A vertex under H needs an offer at both gates."""
    return bool(_astride(scene, DOWN, 2))


def _crossing(scene: Scene) -> bool:
    """Letters head for A, B, B, A: the two are nested, and reached through both gates."""
    way = scene.source.choice((UP, DOWN))
    return bool(_astride(scene, way, 1) and _astride(scene, way, 2))


def _sealed(scene: Scene) -> bool:
    """A vertex lies between two legs of another, and has a leg with a choice of corners."""
    inner, way = scene.lookout(), scene.source.choice((UP, DOWN))
    if not scene.add([route for route in scene.legs(inner, [-way]) if _has_choice(scene, route)]):
        return False
    y, place = scene.rows.spot(inner)
    if not scene.beyond(DOWN, 2) <= y + way <= scene.beyond(UP, 2):
        return False
    outer = scene.rows.add_node(scene.spots(1, [y + way])[0])
    left = scene.add([r for r in scene.legs(outer, [-way]) if r.gaps and r.gaps[0] < place])
    return left and scene.add([r for r in scene.legs(outer, [-way]) if r.gaps and r.gaps[0] > place + 2])


AIMS: dict[str, Callable[[Scene], bool]] = {
    "blocked": ties.blocked,
    "enclosed": ties.enclosed,
    "bundle": ties.bundle,
    "bundle-gates": ties.bundle_at_two_gates,
    "bundle-round": ties.bundle_round_the_drawing,
    "overlap": _overlap,
    "unrouted": _unrouted,
    "mismatch": _mismatch,
    "unplaced": lambda scene: bool(_squeezed(scene)),
    "unreachable": _unreachable,
    "stranded": _stranded,
    "crossing": _crossing,
    "sealed": _sealed,
}
