"""Section 5.2: the 14 conditions on an acceptable record in the paper's order, and the errata's 15th."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from upe_ref.model.drawing import Edge
from upe_ref.paper.records import Record, Shortness, all_or_none, is_short, letter_of, outer_bundles
from upe_ref.paper.regions import Region
from upe_ref.paper.repairs import REPAIRED, Repair

CONDITIONS = (
    "the word is short",
    "the legs at internal vertices are routed",
    "no leg at a vertex internal to the rest of the face is routed",
    "a placed vertex's legs are routed where the drawn end is not interesting to the rest of the face",
    "an unplaced vertex's legs are not routed where the drawn end is not interesting to the region",
    "the legs of an enclosed set are routed all or none",
    "the legs of an unplaced vertex's inner bundle are routed all or none",
    "the links in the word are those from a placed vertex to an unplaced one",
    "no leg out of an unplaced vertex is routed",
    "the legs into placed vertices are routed",
    "a placed vertex with an unrouted leg outside its outer bundles has its letter in the word",
    "the legs of a placed vertex's outer bundle are routed unless it is in Phi",
    "a vertex with a bundle in Phi has its letter in the word",
    "a placed vertex with its letter in the word has an outgoing leg in no outer bundle outside Phi",
    "no leg of a bundle in Phi is routed",
)
"""What each asks, of a region below its gate."""

FOURTEEN = ~Repair.CONDITION_15

READ_THE_WORD = frozenset({1, 8, 11, 13, 14})
"""The conditions that do. All but the first ask only which letters occur."""


def is_acceptable(region: Region, record: Record, repairs: Repair = FOURTEEN) -> bool:
    is_well_formed = record.pending.issubset(outer_bundles(region, record.placed))
    return is_well_formed and all(conditions(region, record, repairs))


def conditions(
    region: Region, record: Record, repairs: Repair = FOURTEEN, short: Shortness = is_short
) -> Iterator[bool]:
    face, (word, placed, routed, pending) = region.face, record
    unplaced = [vertex for vertex in face.missing if vertex not in placed]
    inside, outside = side(region, repairs), side(region.other, repairs)
    yield short(word, face.k)
    yield inside.internal <= routed
    yield outside.internal.isdisjoint(routed)
    yield all(outside.uninteresting[vertex] <= routed for vertex in placed)
    yield all(inside.uninteresting[vertex].isdisjoint(routed) for vertex in unplaced)
    yield respects_enclosing(region, placed, routed)
    yield all(all_or_none(bundle, routed) for vertex in unplaced for bundle in region.bundles[vertex])
    yield {letter for letter in word if len(letter) == 2} == {
        letter_of(face, link)
        for link in face.links
        if region.tail(link) in placed and region.head(link) not in placed
    }
    yield all(region.outgoing[vertex].isdisjoint(routed) for vertex in unplaced)
    yield all(region.incoming[vertex] <= routed for vertex in placed)
    outer = region.other.bundles
    yield all((v,) in word or region.outgoing[v].difference(*outer[v]) <= routed for v in placed)
    yield all(bundle in pending or bundle <= routed for vertex in placed for bundle in outer[vertex])
    yield all((vertex,) in word or pending.isdisjoint(outer[vertex]) for vertex in placed)
    yield all(
        (vertex,) not in word or region.outgoing[vertex].difference(*set(outer[vertex]) - pending)
        for vertex in placed
    )
    if Repair.CONDITION_15 in repairs:
        yield all(map(routed.isdisjoint, pending))


def respects_enclosing(region: Region, placed: frozenset[str], routed: frozenset[Edge]) -> bool:
    """Each enclosed set is taken on the side where its missing vertex is not placed."""
    return all(
        all_or_none(legs, routed)
        for vertex in region.face.missing
        for legs in side(region.other if vertex in placed else region, REPAIRED).enclosed[vertex]
    )


class Side(NamedTuple):
    """The legs at a region's vertices of each kind, by missing vertex where that matters."""

    internal: frozenset[Edge]
    uninteresting: dict[str, frozenset[Edge]]
    enclosed: dict[str, list[frozenset[Edge]]]


@lru_cache(maxsize=1024)
def side(region: Region, repairs: Repair) -> Side:
    face, interesting = region.face, region.interesting
    if not region.is_below and Repair.INTERESTING_ABOVE not in repairs:
        interesting = interesting.intersection(region.external)
    return Side(
        region.internal_legs,
        {vertex: region.legs(set(face.neighbours[vertex]) - interesting, vertex) for vertex in face.missing},
        {
            vertex: [
                region.legs(found, own)
                for (own, _), found in region.enclosed.items()
                if own == vertex and found
            ]
            for vertex in face.missing
        },
    )
