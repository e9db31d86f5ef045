"""The 14 conditions on an acceptable record, in the paper's order."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from upe_ref.model.drawing import Edge
from upe_ref.paper.records import Record, all_or_none, is_short, letter_of, outer_bundles
from upe_ref.paper.regions import Region
from upe_ref.paper.repairs import REPAIRED, Repair


def is_acceptable(region: Region, record: Record, repairs: Repair = REPAIRED) -> bool:
    is_well_formed = record.pending.issubset(outer_bundles(region, record.placed))
    return is_well_formed and all(conditions(region, record, repairs))


def conditions(region: Region, record: Record, repairs: Repair = REPAIRED) -> Iterator[bool]:
    face, (word, placed, routed, pending) = region.face, record
    unplaced = [vertex for vertex in face.missing if vertex not in placed]
    inside, outside = side(region, repairs), side(region.other, repairs)
    yield is_short(word, face.k)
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
        frozenset(leg for leg in face.legs if face.drawn_end(leg) in region.internal),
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
