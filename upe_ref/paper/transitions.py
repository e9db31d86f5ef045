"""Section 6: which of the three transitions a strip takes. Their checks have a module each."""

from enum import Enum
from typing import NamedTuple

from upe_ref.model.drawing import Edge
from upe_ref.paper.faces import gates_of
from upe_ref.paper.records import GateWord, Record
from upe_ref.paper.regions import Region
from upe_ref.paper.repairs import Repair
from upe_ref.setup.strips import Gate


class StripKind(Enum):
    LEAF = "leaf"
    NON_POLAR = "non-polar"
    OPPOSITE = "opposite-sided"
    SAME = "same-sided"


class Transition(NamedTuple):
    kind: StripKind
    region: Region
    children: tuple[Region | None, ...] = ()
    """The only child; the upper and the lower; or the left and the right. None is a dummy."""
    corner: str = ""
    """The vertex between the two gates of one side."""
    mirrored: bool = False
    """Whether the upper child lies right of the parent."""


class Combination(NamedTuple):
    """What a record is made from: a record of each child, and the word of the curves at the corner."""

    children: tuple[Record, ...]
    corner_word: GateWord = ()


Table = dict[Record, Combination | None]
"""The records in the order found, each with the first combination that gave it. A copied one has None."""


def transition_at(region: Region, repairs: Repair) -> Transition:
    face, strip = region.face, region.strip
    if not region.children and Repair.LEAVES not in repairs:
        return Transition(StripKind.LEAF, region)
    if face.is_non_polar(strip, repairs):
        return Transition(StripKind.NON_POLAR, region, tuple(region.children))
    front, back = region.front(strip), region.back(strip)
    (front_vertex,), (back_vertex,) = face.vertices(front), face.vertices(back)

    def child(item: Gate | int) -> Region | None:
        is_child = isinstance(item, Gate) and item is not region.gate
        return next(c for c in region.children if c.gate is item) if is_child else None

    if len(gates_of(front)) == 2 or front_vertex in face.adjacent:
        mirrored = front[0] is region.gate
        upper, (lower,) = front[-1 if mirrored else 0], gates_of(back)
        return Transition(StripKind.OPPOSITE, region, (child(upper), child(lower)), front_vertex, mirrored)
    return Transition(StripKind.SAME, region, (child(back[0]), child(back[-1])), back_vertex)


def corner_legs(step: Transition, corner_word: GateWord) -> frozenset[Edge]:
    """The legs that a word at the corner routes. A letter without a leg that fits gives none."""
    usable = usable_legs(step)
    return frozenset(usable[letter[0]] for letter in corner_word if letter[0] in usable)


def usable_legs(step: Transition) -> dict[str, Edge]:
    """By missing end: the legs into an opposite-sided corner, or out of a same-sided one."""
    region = step.region
    end = region.head if step.kind is StripKind.OPPOSITE else region.tail
    legs = region.face.legs_at.get(step.corner, {})
    return {vertex: leg for vertex, leg in legs.items() if end(leg) == step.corner}
