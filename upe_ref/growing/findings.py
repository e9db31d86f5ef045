"""What to tell the user about the crossings and the backward edges that the finished drawing has.

Only what was measured on that drawing is reported. A crossing or a backward edge is called unavoidable only
if there is an *obstacle*: a set of new edges with a refutation that the checker has accepted, of an instance
that asks no more than the picture does. One edge of the set must cross or run backward, but not any
particular one.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

from upe_ref.checking import check_own
from upe_ref.engines.interface import Options
from upe_ref.explain.diagnosis import diagnose
from upe_ref.explain.names import ARROW, DIRECTION_WORDS, VertexNames, as_text, clipped, listed
from upe_ref.explain.obstacle import CheckedAnswer, ObstacleSearch
from upe_ref.geometry.contacts import overlap
from upe_ref.growing.exact_instance import IntegerGrid, old_ends
from upe_ref.growing.survey import CANNOT_SAY, SharedBudget, Survey, engine_options
from upe_ref.instance import Instance
from upe_ref.layout.measures import Crossing, Measures, apply_spread
from upe_ref.layout.problem import LayoutProblem, Placement
from upe_ref.model.budget import Budget, Deadline
from upe_ref.model.drawing import Edge, Json
from upe_ref.model.notes import counted
from upe_ref.model.skeleton import Node
from upe_ref.setup.paths import impossible_path
from upe_ref.setup.strips import Decomposition


class FindingKind(StrEnum):
    AGAINST_FLOW = "against-flow"
    CROSSING = "crossing"


class Refutation(NamedTuple):
    """The two files that ``upe check`` takes. The instance is in our frame, where y grows along the flow."""

    instance: Json
    certificate: Json


class EdgeObstacle(NamedTuple):
    """Some new edges, by index, that cannot all be drawn, with the reasons in the user's names."""

    edges: tuple[int, ...]
    cause: str
    reasons: list[str]
    proof: Refutation


@dataclass(frozen=True)
class Finding:
    """One paragraph of the report."""

    kind: FindingKind
    edges: tuple[Edge, ...]
    """These are the edges of the obstacle or, without one, the edge that was measured."""
    text: str
    obstacle: EdgeObstacle | None = None

    @property
    def unavoidable(self) -> bool:
        return self.obstacle is not None

    @property
    def proof(self) -> Refutation | None:
        return self.obstacle.proof if self.obstacle else None

    def to_json(self) -> Json:
        return {
            "kind": self.kind.value,
            "edges": [edge.to_json() for edge in self.edges],
            "unavoidable": self.unavoidable,
            "cause": self.obstacle.cause if self.obstacle else None,
            "text": self.text,
        }


def findings(
    survey: Survey,
    placement: Placement,
    measures: Measures,
    direction: str = "up",
    *,
    timeout: float | None = None,
) -> list[Finding]:
    """Explain what was measured. Reaching a limit is no error: it leaves "found none" in place of
    "unavoidable".
    """
    deadline = Deadline.after(timeout)
    if placement.spread and (measures.crossings or measures.backward):
        survey = Survey(apply_spread(survey.problem, placement), survey.work, deadline)
    return [
        *_backward(survey, measures.backward, direction),
        *_crossing(survey, measures.crossings, direction, deadline),
    ]


def _backward(survey: Survey, backward: Sequence[int], direction: str) -> Iterator[Finding]:
    edges = survey.heights.missing_edges
    onward = set(range(len(edges))).difference(backward)
    for index in backward:
        fact = f"{edges[index]} does not run {DIRECTION_WORDS[direction].onward} all the way."
        obstacle = _flow_obstacle(survey, {index, *onward}, direction)
        if not obstacle or index not in obstacle.edges:
            yield Finding(
                FindingKind.AGAINST_FLOW,
                (edges[index],),
                f"{fact} Looked for a way that does, and found none.",
            )
            continue
        named = tuple(edges[edge] for edge in obstacle.edges)
        claim = "From centre to centre, that is unavoidable" + f" for one of {listed([*map(str, named)])}" * (
            len(named) > 1
        )
        yield Finding(
            FindingKind.AGAINST_FLOW, named, " ".join([fact, f"{claim}.", *obstacle.reasons]), obstacle
        )


def _crossing(
    survey: Survey, crossings: Sequence[Crossing], direction: str, deadline: Deadline
) -> Iterator[Finding]:
    edges, explained = survey.heights.missing_edges, set()
    for obstacle in crossing_obstacles(survey, direction, deadline) if crossings else ():
        # A route that turns back on its way may do without the crossing. Then there is nothing to explain.
        if own := [crossing for crossing in crossings if set(crossing.new_edges) & set(obstacle.edges)]:
            facts = [*_facts([crossing for crossing in own if crossing not in explained])]
            explained.update(own)
            named = tuple(edges[edge] for edge in obstacle.edges)
            which, runs = ("on", "it runs") if len(named) == 1 else ("on one of", "they run")
            claim = (
                f"One crossing or overlap {which} {listed([*map(str, named)])} is unavoidable, "
                f"as long as {runs} {DIRECTION_WORDS[direction].onward} from centre to centre."
            )
            more = ["Looked for a way with fewer crossings, and found none."] * (len(own) > 1)
            yield Finding(
                FindingKind.CROSSING,
                named,
                " ".join([*facts, claim, *obstacle.reasons, *more]),
                obstacle,
            )
    for own in _by_edge([crossing for crossing in crossings if crossing not in explained]):
        text = " ".join([*_facts(own), "Looked for a good way without a crossing, and found none."])
        yield Finding(FindingKind.CROSSING, (own[0].edge,), text)


def _by_edge(crossings: Sequence[Crossing]) -> list[list[Crossing]]:
    groups = defaultdict(list)
    for crossing in crossings:
        groups[crossing.new_edges[0]].append(crossing)
    return list(groups.values())


def _facts(crossings: Sequence[Crossing]) -> Iterator[str]:
    for own in _by_edge(crossings):
        others = list(dict.fromkeys(str(crossing.other) for crossing in own))
        total = f", {counted(len(own), 'time')} in all" * (len(own) > len(others))
        yield f"{own[0].edge} crosses {listed(others)}{total}."


# Obstacles.


def _flow_obstacle(survey: Survey, edges: Collection[int], direction: str) -> EdgeObstacle | None:
    """Return a cycle or a descent among these edges, if there is one."""
    order = sorted(edges)
    if not (path := impossible_path(survey.heights.restricted(order))):
        return None
    chosen = sorted(order[edge] for edge in path.edges)
    if not _heights_are_faithful(survey.problem, chosen):
        return None
    instance = replace(survey.heights, direction=direction).restricted(chosen)
    return _obstacle(ObstacleSearch(instance, Options(), _later, Budget).answer, chosen, {})


def crossing_obstacles(survey: Survey, direction: str, deadline: Deadline) -> Iterator[EdgeObstacle]:
    """Yield an obstacle for each refuted edge, as far as the work allows. Its other edges are kept ones."""
    if not survey.walled or not survey.refuted:
        return
    whole = replace(survey.walled.instance, direction=direction)
    shared = SharedBudget(whole, survey.work, deadline)
    for edge in survey.refuted:
        edges, search = sorted({edge, *survey.kept} - survey.against), None
        with suppress(*CANNOT_SAY):
            search = ObstacleSearch(whole.restricted(edges), engine_options(), _later, shared.for_one_call)
            search.shrink()
            if len(search.edges) < len(edges):
                search.certify()
        if search:
            obstacle = _obstacle(search.answer, edges, survey.walled.wall_points)
            problem = survey.problem
            if _heights_are_faithful(problem, obstacle.edges) and _ends_stand_alone(problem, obstacle.edges):
                yield obstacle


def _obstacle(
    answer: CheckedAnswer, edges: list[int], wall_points: Mapping[str, tuple[Edge, ...]]
) -> EdgeObstacle:
    instance = answer.instance
    check_own(instance, answer.certificate, "no")
    found = diagnose(answer, Decomposition(instance.skeleton), _Names(instance, wall_points))
    proof = Refutation(instance.to_json(), answer.certificate)
    return EdgeObstacle(
        tuple(edges[edge] for edge in answer.edges),
        found.cause.value,
        [*map(as_text, found.sentences)],
        proof,
    )


def _later(_instance: Instance, _certificate: Json) -> list[str]:
    """Accept a certificate unchecked.

    Only a search's last certificate is used, and ``_obstacle`` checks that one.
    """
    return []


def _ends(problem: LayoutProblem, edges: Collection[int]) -> set[str]:
    return {end for edge in edges for end in problem.new_edges[edge][:2] if end in problem.boxes}


def _heights_are_faithful(problem: LayoutProblem, edges: Collection[int]) -> bool:
    """Tell whether rounding to the grid has kept apart the different heights of these edges' old ends."""
    grid, heights = IntegerGrid(problem), {problem.boxes[end].y for end in _ends(problem, edges)}
    return len({grid.point((0, height)) for height in heights}) == len(heights)


def _ends_stand_alone(problem: LayoutProblem, edges: Collection[int]) -> bool:
    """Tell whether no old end of these edges overlaps another box that has spokes.

    Such spokes would be walls that the user cannot see.
    """
    boxes = old_ends(problem)
    return not any(overlap(boxes[a], boxes[b]) for a in _ends(problem, edges) for b in boxes if a != b)


class _Names(VertexNames):
    """Names that describe a face by the user's vertices and by the crossings on it."""

    def __init__(self, instance: Instance, wall_points: Mapping[str, tuple[Edge, ...]]) -> None:
        super().__init__(instance)
        self._places = {instance.skeleton.node_of[name]: edges for name, edges in wall_points.items()}

    def is_vertex(self, node: Node) -> bool:
        return len(self._places[node]) > 1 if node in self._places else super().is_vertex(node)

    def vertex(self, node: Node) -> str:
        if node not in self._places:
            return super().vertex(node)
        ends = ([f"\u2068{clipped(end)}\u2069" for end in edge[:2]] for edge in self._places[node])
        return "the crossing of " + " and ".join(map(f" {ARROW} ".join, ends))
