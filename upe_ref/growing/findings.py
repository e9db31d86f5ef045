"""What to tell the user about the crossings and backward edges that the finished drawing has.

Only what was measured there is reported. It is called unavoidable only with a refutation that the checker has
accepted, and that is about a set of edges: one of them must cross or run backward, not any particular one.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

from upe_ref.explain.names import DIRECTION_WORDS, counted, listed
from upe_ref.growing.allowance import Limits
from upe_ref.growing.obstacles import Obstacle, Proof, crossing_obstacles, flow_obstacle
from upe_ref.growing.survey import Survey
from upe_ref.layout.measures import Crossing, Measures, apply_spread
from upe_ref.layout.problem import Placement
from upe_ref.model.drawing import Edge, Json


class Kind(StrEnum):
    AGAINST_FLOW = "against-flow"
    CROSSING = "crossing"


@dataclass(frozen=True)
class Finding:
    kind: Kind
    edges: tuple[Edge, ...]
    """The edges of the obstacle, or without one the edge that was measured."""
    text: str
    obstacle: Obstacle | None = None

    @property
    def unavoidable(self) -> bool:
        return self.obstacle is not None

    @property
    def proof(self) -> Proof | None:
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
    """Reaching a limit is no error. It leaves "found none" where "unavoidable" might have stood."""
    limits = Limits.from_now(survey.limits.work, timeout)
    if placement.spread and (measures.crossings or measures.backward):
        survey = Survey(apply_spread(survey.site, placement), limits)
    return [
        *_backward(survey, measures.backward, direction),
        *_crossing(survey, measures.crossings, direction, limits),
    ]


def _backward(survey: Survey, backward: Sequence[int], direction: str) -> Iterator[Finding]:
    edges = survey.heights.missing_edges
    onward = set(range(len(edges))).difference(backward)
    for index in backward:
        fact = f"{edges[index]} does not run {DIRECTION_WORDS[direction].onward}."
        obstacle = flow_obstacle(survey, {index, *onward}, direction)
        if not obstacle:
            yield Finding(
                Kind.AGAINST_FLOW, (edges[index],), f"{fact} Looked for a way that does, and found none."
            )
            continue
        named = tuple(edges[edge] for edge in obstacle.edges)
        claim = "That is unavoidable" + f" for one of {listed([*map(str, named)])}" * (len(named) > 1)
        yield Finding(Kind.AGAINST_FLOW, named, " ".join([fact, f"{claim}.", *obstacle.reasons]), obstacle)


def _crossing(
    survey: Survey, crossings: Sequence[Crossing], direction: str, limits: Limits
) -> Iterator[Finding]:
    edges, explained = survey.heights.missing_edges, set()
    for obstacle in crossing_obstacles(survey, direction, limits) if crossings else ():
        # A route that turns back on its way may do without the crossing. Then there is nothing to explain.
        if own := [crossing for crossing in crossings if set(crossing.new_edges) & set(obstacle.edges)]:
            explained.update(own)
            named = tuple(edges[edge] for edge in obstacle.edges)
            which, runs = ("on", "it runs") if len(named) == 1 else ("on one of", "they run")
            claim = (
                f"One crossing or overlap {which} {listed([*map(str, named)])} is unavoidable, "
                f"as long as {runs} {DIRECTION_WORDS[direction].onward} from centre to centre."
            )
            more = ["Looked for a way with fewer crossings, and found none."] * (len(own) > 1)
            yield Finding(
                Kind.CROSSING, named, " ".join([*_facts(own), claim, *obstacle.reasons, *more]), obstacle
            )
    for own in _by_edge([crossing for crossing in crossings if crossing not in explained]):
        text = " ".join([*_facts(own), "Looked for a good way without a crossing, and found none."])
        yield Finding(Kind.CROSSING, (own[0].edge,), text)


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
