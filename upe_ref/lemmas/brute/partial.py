"""Partial solutions by brute force, whether or not they extend to solutions."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain, combinations_with_replacement, product

from upe_ref.lemmas.brute.curves import CurveEnd, CurveStore
from upe_ref.lemmas.brute.enumeration import Enumeration, Room, Ways
from upe_ref.lemmas.brute.solutions import drawings, non_polar_runs
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Edge
from upe_ref.paper.faces import FaceInstance
from upe_ref.paper.records import PartialSolution, Record, outer_bundles
from upe_ref.paper.regions import Region


def partial_solutions(
    region: Region, placed: frozenset[str], finished: Sequence[Edge], labels: Sequence[Edge], budget: Budget
) -> Iterator[PartialSolution]:
    """Those that place these vertices, finish these legs, and have one curve on the gate for each label.

    Links are added as the definition demands. There are none if it is violated in another way.
    """
    face, (curves, runs) = region.face, _prepared(region.face)
    links = [link for link in face.links if link.tail in placed or link.head in placed]
    whole = [*finished, *(link for link in links if link.tail in placed and link.head in placed)]
    labels = [*labels, *(link for link in links if link not in whole)]
    if not _is_allowed(region, placed, whole, labels):
        return

    def ways(edge: Edge, ends: Mapping[str, CurveEnd]) -> Ways:
        def at(vertex: str) -> list[CurveEnd]:
            if vertex in ends:
                return [ends[vertex]]
            return [corner for corner in curves.corners(edge) if corner.strip in region.strips]

        gate = [CurveEnd(region.strip, region.gate)]
        cut = []
        if edge in labels:
            cut = curves.of(edge, *((at(edge.tail), gate) if region.is_below else (gate, at(edge.head))))
        full = (
            [(curve,) for curve in curves.of(edge, at(edge.tail), at(edge.head))] if edge in whole else [()]
        )
        copies = combinations_with_replacement(cut, labels.count(edge))
        return [
            one + tuple(replace(c, copy=n) for n, c in enumerate(many)) for many in copies for one in full
        ]

    rooms = [inside for run in runs if (inside := [s for s in run if s in region.strips])]
    edges = list(dict.fromkeys([*whole, *labels]))
    for drawing in drawings(Enumeration(sorted(placed), edges, rooms, ways, budget)):
        yield drawing.restrict(region)


def has_clean_partial_solution(region: Region, record: Record, budget: Budget) -> bool:
    """Whether the record is that of a clean partial solution.

    It is enough to try one curve from a placed vertex for each of its letters, and then to copy each with
    every label that the record allows; and to repeat legs only as often as the word repeats their letter.
    """
    face, placed = region.face, record.placed
    barred = frozenset().union(*set(outer_bundles(region, placed)) - record.pending)
    offered = {vertex: sorted(region.outgoing[vertex] - barred) for vertex in placed}
    choices = []
    for vertex in face.missing:
        count = record.word.count((vertex,))
        if vertex in placed:
            choices.append([offered[vertex][:1] * count])
        else:
            legs = [leg for leg in face.legs if leg in record.routed and face.missing_end(leg) == vertex]
            choices.append(
                [[*legs, *more] for more in combinations_with_replacement(legs, max(count - 1, 0))]
            )
    finished = [leg for leg in face.legs if leg in record.routed and face.missing_end(leg) in placed]
    for chosen in product(*choices):
        for partial in partial_solutions(region, placed, finished, [*chain(*chosen)], budget):
            copies = [offered.get(region.tail(e), [e]) if e in face.legs else [e] for e in partial.labels]
            copied = partial._replace(labels=tuple(label for copy in copies for label in copy))
            if copied.record == record and copied.is_clean and leaves_no_leg_out(copied):
                return True
    return False


def leaves_no_leg_out(partial: PartialSolution) -> bool:
    """Every leg out of a placed vertex is finished or is the label of a curve, as the definition demands."""
    outgoing = partial.region.outgoing
    return all(outgoing[vertex] <= partial.routed.union(partial.labels) for vertex in partial.placed)


@lru_cache(maxsize=1)
def _prepared(face: FaceInstance) -> tuple[CurveStore, list[Room]]:
    return CurveStore(face), non_polar_runs(face)


def _is_allowed(region: Region, placed: frozenset[str], whole: list[Edge], labels: list[Edge]) -> bool:
    unplaced = set(region.face.missing) - placed
    return (
        all(region.incoming[vertex].issubset(whole) for vertex in placed)
        and all(unplaced.isdisjoint((edge.tail, edge.head)) for edge in whole)
        and all(region.tail(edge) not in unplaced and region.head(edge) not in placed for edge in labels)
    )
