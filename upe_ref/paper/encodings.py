"""The encodings from which the paper generates the acceptable records."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from upe_ref.model.drawing import Edge
from upe_ref.paper.acceptable import side
from upe_ref.paper.records import outer_bundles
from upe_ref.paper.regions import Bundle, Region
from upe_ref.paper.repairs import REPAIRED


class Decoded(NamedTuple):
    values: dict[Edge, bool]
    """Whether each leg is routed. A leg that is absent still has the dummy value."""
    pending: frozenset[Bundle]


def decode_all(region: Region, placed: frozenset[str], *, attachments: bool = True) -> Iterator[Decoded]:
    """The vector of every encoding with this placed set. Bits that no leg reads are left out."""
    face = region.face
    fixed: dict[Edge, bool] = {}
    for vertex in face.missing:
        fixed |= dict.fromkeys(
            (region.incoming if vertex in placed else region.outgoing)[vertex], vertex in placed
        )
    fixed |= dict.fromkeys(side(region, REPAIRED).internal, True)
    fixed |= dict.fromkeys(side(region.other, REPAIRED).internal, False)
    groups: list[frozenset[Edge]] = []
    for vertex in face.missing:
        far = region.other if vertex in placed else region
        fixed |= dict.fromkeys(side(far, REPAIRED).uninteresting[vertex], vertex in placed)
        for other in (other for other in face.missing if other != vertex):
            enclosed = far.enclosed[vertex, other]
            common = [v for v in far.external_neighbours(vertex) if v in face.neighbours[other]]
            singles = [v for v in common if v not in enclosed] + far.attached[vertex, other] * attachments
            groups += [far.legs(vertices, vertex) for vertices in (enclosed, *([v] for v in singles))]
        groups += far.bundles[vertex]
    groups = list(dict.fromkeys(group for group in reversed(groups) if group))[::-1]  # the last write counts
    outer = outer_bundles(region, placed)
    for bits in product((False, True), repeat=len(groups)):
        values = fixed | {leg: bit for group, bit in zip(groups, bits, strict=True) for leg in group}
        yield Decoded(values, frozenset(bundle for bundle in outer if not values[min(bundle)]))
