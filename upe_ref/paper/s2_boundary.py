"""Section 2, "Boundary Curves and Walks": C(f) and W(f) for an inner face f.

The boundary curve C(f) runs round the inside of the face, close to its boundary. We keep it as the list of
the vertices, drawn edges and gates that it meets. The boundary walk W(f) is that list without the gates.
The curve crosses each gate once in each direction, so the part of the curve or the walk on one side of a
gate is a slice of the list. Section 5.1 defines its terms on those slices.

The curve is found in time linear in the number of strips, and each slice takes time linear in its length.
"""

from itertools import accumulate, compress, pairwise
from typing import NamedTuple

from upe_ref.model.skeleton import Arc
from upe_ref.paper.s4_strips import FaceInstance
from upe_ref.setup.strips import Gate, Strip

Walk = list[str | Arc]
"""A walk lists vertices, by name, and drawn edges, by number, in turn."""


class BoundaryVisit(NamedTuple):
    """The boundary curve meets a vertex, a drawn edge or a gate from within a strip."""

    strip: Strip
    item: str | Arc | Gate


class Boundary:
    """The boundary curve and the boundary walk of an inner face, from the left wall of ``start`` on."""

    def __init__(self, face: FaceInstance, start: Strip) -> None:
        self.face = face
        self.curve = self._follow(start)
        """C(f), counterclockwise. A gate is listed with the strip that the curve leaves through it."""
        self._crossed_at = {visit: at for at, visit in enumerate(self.curve) if isinstance(visit.item, Gate)}
        # The curve meets the same vertex or edge just before and just after a gate, and the walk has it once.
        items = [item for _, item in self.curve] * 2
        is_new = [True, *(not isinstance(a, Gate) and not isinstance(b, Gate) for a, b in pairwise(items))]
        self._twice_round = [item for item in compress(items, is_new) if not isinstance(item, Gate)]
        """W(f), written twice so that no slice has to wrap round."""
        self._walked = list(accumulate(is_new))
        """The length of the walk up to each position of the curve."""

    def visits(self, gate: Gate, strip: Strip) -> list[BoundaryVisit]:
        """Return the part of the curve on the strip's side of the gate, which is C(f') of Section 5.1."""
        enters, leaves = self._span(gate, strip)
        return (self.curve * 2)[enters + 1 : leaves]

    def walk(self, gate: Gate, strip: Strip) -> Walk:
        """Return W(f') for that side, from the vertex on the gate to the edge at the gate's other end."""
        enters, leaves = self._span(gate, strip)
        walk = self._twice_round[self._walked[enters] - 1 : self._walked[leaves]]
        return walk if isinstance(walk[0], str) else walk[::-1]

    def _span(self, gate: Gate, strip: Strip) -> tuple[int, int]:
        """Return the positions at which the curve enters and leaves the strip's side of the gate."""
        enters, leaves = (self._crossed_at[BoundaryVisit(side, gate)] for side in (gate.beyond(strip), strip))
        return enters, leaves if enters < leaves else leaves + len(self.curve)

    def _follow(self, start: Strip) -> list[BoundaryVisit]:
        """Go counterclockwise round each strip, and change to the next strip at every gate."""
        after: dict[BoundaryVisit, BoundaryVisit] = {}
        for strip in self.face.strips:
            bottom, top = (
                [item if isinstance(item, Gate) else self.face.names[item] for item in row]
                for row in (strip.bottom, strip.top[::-1])
            )
            rim = [BoundaryVisit(strip, item) for item in (*bottom, strip.right_wall, *top, strip.left_wall)]
            after.update(zip(rim, rim[1:] + rim[:1], strict=True))
        # The strips form a tree (Proposition 4, pro:striptree), so one tour makes every visit.
        curve = [BoundaryVisit(start, start.left_wall)]
        while len(curve) < len(after):
            strip, item = curve[-1]
            curve.append(after[BoundaryVisit(item.beyond(strip) if isinstance(item, Gate) else strip, item)])
        return curve


def occurrences(walk: Walk, vertices: frozenset[str]) -> dict[str, list[int]]:
    """Return the positions in the walk of each of the given vertices that occurs in it.

    >>> occurrences(["a", 0, "b", 0, "a", 1], frozenset("az"))
    {'a': [0, 4]}
    """
    positions: dict[str, list[int]] = {}
    for position, item in compress(enumerate(walk), map(vertices.__contains__, walk)):
        positions.setdefault(str(item), []).append(position)
    return positions
