"""The statements of Section 5.1: one-sided regions, enclosed vertices, bundles and clean solutions."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

from upe_ref.lemmas.arrangements import StripCurve
from upe_ref.lemmas.brute_force import Solution, corner_of
from upe_ref.lemmas.case import Case, touches_both_sides
from upe_ref.lemmas.statement import Bound, Fails, Findings, Statement
from upe_ref.paper.repairs import AS_PRINTED
from upe_ref.paper.s5_records import all_or_none, letter_of, spell_edges
from upe_ref.paper.s5_regions import Region, StripTree

_GATE_END = 0
"""This node stands for the end of a gate that lies on an edge, and so is no vertex."""


def _regions(case: Case) -> Iterator[Region]:
    return (region for face_case in case.faces for region in face_case.distinct_regions)


def unique_path(case: Case, *, in_all_of_h: bool = False) -> Findings:
    """Test that the outer boundary is well defined, and is what ``Region.external`` finds."""
    import networkx as nx

    for region in (region for face_case in case.faces for region in StripTree(face_case.original).regions):
        edges, (start, *_, wall) = region.face.instance.drawn.edges, region.walk
        assert not isinstance(wall, str)
        whole = {item for item in region.walk[:-1] if not isinstance(item, str)}
        graph: nx.Graph[str | int] = nx.Graph([(region.walk[-2], _GATE_END)])
        for arc in range(len(edges)) if in_all_of_h else sorted(whole):
            middle = [_GATE_END] if arc == wall else []
            graph.add_edges_from(pairwise([edges[arc].tail, *middle, edges[arc].head]))
        paths = [path[:-1] for path in nx.all_simple_paths(graph, start, _GATE_END)]
        yield paths == [region.external] or Fails(f"the paths are {paths}", region)


def enclosed_same_side(case: Case, *, any_neighbours: bool = False) -> Findings:
    """Test Lemma 6 (lem:enclosed-vertices-use-same-side) on every solution."""
    for face_case in case.faces:
        routes = list(dict.fromkeys(solution.corners for solution in face_case.solutions))
        for region in face_case.distinct_regions:
            sets = [
                region.legs(region.external_neighbours(own) if any_neighbours else found, own)
                for (own, _), found in region.enclosed.items()
            ]
            for legs in (legs for legs in sets if len(legs) > 1 and touches_both_sides(region, legs)):
                yield Bound("vertices in an enclosed set", len(legs))
                for corners in routes:
                    sides = {strip in region.strips for edge, strip in corners if edge in legs}
                    yield len(sides) == 1 or Fails(f"{spell_edges(legs)} use both sides", region)


def common_neighbours(case: Case, *, ends_too: bool = False) -> Findings:
    """Test Observation 7 (obs:large-degree-vertices)."""
    for region in _regions(case):
        for (own, other), enclosed in region.enclosed.items():
            common = [v for v in region.external_neighbours(own) if v in region.face.neighbours[other]]
            for vertex in common if ends_too else common[1:-1]:
                yield vertex in enclosed or Fails(f"{vertex} is not {other}-enclosed", region)


def attachments(case: Case, *, limit: int = 2) -> Findings:
    """Test Lemma 9 of 5.1 (obs:vertices-with-attachments)."""
    for region in _regions(case):
        for vertices in filter(None, region.attached.values()):
            yield Bound("vertices with an attachment", len(vertices), limit, region)


def bundle_count(case: Case, *, slack: int = 0) -> Findings:
    """Test Lemma 11 of 5.1 (lem:small-number-of-bundles)."""
    for region in _regions(case):
        for bundles in filter(None, region.bundles.values()):
            yield Bound("bundles of one vertex (k)", len(bundles), region.face.k + slack, region)
            yield Bound("vertices in a bundle", max(map(len, bundles)))


def bundle_total(case: Case, *, slack: int = 0) -> Findings:
    """Test our sharper bound on bundles, from proofs_notes/sharper-bounds.md."""
    for region in _regions(case):
        if total := sum(map(len, region.bundles.values())):
            yield Bound("bundles in all (k)", total, region.face.k + slack, region)


def clean_step(case: Case) -> Findings:
    """Test Lemma 12 of 5.1 (lem:clean-solutions) as printed, where the result must be a solution.

    Gates between two non-polar strips are left out. Brute force slides vertices to the bottom of such a
    chain, so at those gates it does not list every solution.
    """
    for face_case in case.faces:
        face = face_case.tree.face
        regions = [
            region
            for region in face_case.regions
            if not all(face.is_non_polar(strip) for strip in (region.gate.below, region.gate.above))
        ]
        if any(len(bundle) > 1 for r in regions for bundles in r.bundles.values() for bundle in bundles):
            yield from _cleanable(face_case.solutions_with(AS_PRINTED), regions, across_bundles=False)


def clean_step_anywhere(case: Case, *, across_bundles: bool = False) -> Findings:
    """Test lem:clean-solutions for baseline solutions, which is the repair of gap 6."""
    for face_case in case.faces:
        yield from _cleanable(
            face_case.baseline_solutions, StripTree(face_case.original).regions, across_bundles
        )


def _cleanable(solutions: Sequence[Solution], regions: Sequence[Region], across_bundles: bool) -> Findings:
    """Find, for each leg that a solution leaves out of a partly routed bundle, whether another adds it."""
    # Each solution is indexed by what is left when one curve is erased, and by that curve's edge.
    with_one_more: dict[object, list[tuple[Solution, StripCurve]]] = defaultdict(list)
    for solution in solutions:
        for curve in solution.curves:
            with_one_more[solution.corners - {(curve.edge, corner_of(curve))}, curve.edge].append(
                (solution, curve)
            )
    for region in regions:
        for vertex, bundles in region.bundles.items():
            for bundle in [frozenset().union(*bundles)] if across_bundles else bundles:
                for solution in solutions if len(bundle) > 1 and touches_both_sides(region, bundle) else ():
                    _, placed, _, routed = solution.restrict(region)
                    for leg in sorted(bundle - routed) if vertex not in placed and bundle & routed else ():
                        larger = with_one_more.get((solution.corners, leg), ())
                        yield any(_extends_by(solution, *pair, region) for pair in larger) or Fails(
                            f"a solution routes {spell_edges(bundle & routed)} inside, with "
                            f"{' '.join(spell_edges([e]) for e in solution.crossing(region))} on the gate, "
                            f"and no solution adds {spell_edges([leg])} as promised",
                            region,
                        )


def _extends_by(solution: Solution, larger: Solution, curve: StripCurve, region: Region) -> bool:
    """Say whether ``larger`` differs from the solution only as the lemma allows.

    Outside the region and on its gate the two must agree, except for the new curve. That curve must cross the
    gate next to another curve of its type.
    """
    line, face = larger.lines.get(region.gate, ()), region.face
    if curve not in line:
        return False
    place = line.index(curve)
    beside = line[max(place - 1, 0) : place] + line[place + 1 : place + 2]
    return (
        any(letter_of(face, other.edge) == letter_of(face, curve.edge) for other in beside)
        and all(
            strip is larger.places[vertex] or {strip, larger.places[vertex]} <= region.strips
            for vertex, strip in solution.places.items()
        )
        and all(
            [c.edge for c in larger.lines.get(gate, ()) if c is not curve]
            == [c.edge for c in solution.lines.get(gate, ())]
            for gate in face.gates
            if not {gate.below, gate.above} <= region.strips
        )
    )


def everywhere_clean(case: Case) -> Findings:
    """Test Lemma 8 of 5.1 (lem:everywhere-clean-solutions). A case counts only if a solution is not clean."""
    for face_case in case.faces:
        if len(face_case.clean_solutions) < len(face_case.solutions):
            yield bool(face_case.clean_solutions) or Fails(
                f"none of {len(face_case.solutions)} solutions is clean"
            )


def always_clean(case: Case) -> Findings:
    """Test the false claim that no solution splits an inner bundle."""
    for face_case in case.faces:
        for region, placed, _, routed in face_case.partial_solutions:
            for vertex, bundles in region.bundles.items():
                for bundle in bundles if vertex not in placed else ():
                    yield all_or_none(bundle, routed) or Fails(f"{spell_edges(bundle)} is split", region)


STATEMENTS = [
    Statement(
        "outer-boundary",
        "5.1, definition",
        "The boundary of a one-sided region holds exactly one path between the ends of its gate.",
        "walks",
        unique_path,
        ("All of H holds exactly one.", partial(unique_path, in_all_of_h=True)),
    ),
    Statement(
        "enclosed-same-side",
        "5.1, lem:enclosed-vertices-use-same-side",
        "In every solution, the edges between A and its B-enclosed neighbours all use one side of the gate.",
        "faces",
        enclosed_same_side,
        ("So do those to all its external neighbours.", partial(enclosed_same_side, any_neighbours=True)),
    ),
    Statement(
        "common-neighbours",
        "5.1, obs:large-degree-vertices",
        "Of the external neighbours that A and B share, all but the first and the last are enclosed by both.",
        "dense",
        common_neighbours,
        ("The first and the last are too.", partial(common_neighbours, ends_too=True)),
    ),
    Statement(
        "attachments",
        "5.1, obs:vertices-with-attachments",
        "At most two external neighbours of A have a B-attachment without being B-enclosed.",
        "walks",
        attachments,
        ("At most one has.", partial(attachments, limit=1)),
    ),
    Statement(
        "bundle-count",
        "5.1, lem:small-number-of-bundles",
        "A missing vertex has at most k bundles in a one-sided region.",
        "walks",
        bundle_count,
        ("It has fewer than k.", partial(bundle_count, slack=-1)),
    ),
    Statement(
        "bundle-total",
        "new",
        "All missing vertices together have at most k bundles in a one-sided region.",
        "walks",
        bundle_total,
        ("They have fewer than k.", partial(bundle_total, slack=-1)),
    ),
    Statement(
        "clean-step",
        "5.1, lem:clean-solutions",
        "If a solution routes one edge of a bundle inside a region, another can be added there, and the "
        "result is a solution with the same order on the gate.",
        "bundles",
        clean_step,
    ),
    Statement(
        "clean-step-repaired",
        "new",
        "If a baseline solution routes one edge of a bundle inside a region, another can be added there, "
        "and the result is a baseline solution with the same order on the gate.",
        "tied",
        clean_step_anywhere,
        ("The two edges may be in different bundles.", partial(clean_step_anywhere, across_bundles=True)),
    ),
    Statement(
        "redrawing-claims",
        "5.1, cl:redrawfar and claim:spine",
        "Curves and vertices can be moved out of the forbidden region.",
        untestable="they move coordinates inside a proof; clean-step-repaired tests what they achieve",
    ),
    Statement(
        "everywhere-clean",
        "5.1, lem:everywhere-clean-solutions",
        "Every yes instance has a solution that splits no bundle at any gate.",
        "tied",
        everywhere_clean,
        ("No solution splits a bundle.", always_clean),
    ),
]
