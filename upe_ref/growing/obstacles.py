"""Checked refutations in the user's names. Each is of an instance that asks no more than the site does."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from upe_ref.checking import check_without_limits
from upe_ref.engines.interface import Options
from upe_ref.explain.diagnosis import diagnose
from upe_ref.explain.names import ARROW, VertexNames, as_text, clipped
from upe_ref.explain.obstacle import CheckedAnswer, ObstacleSearch
from upe_ref.geometry.contacts import overlap
from upe_ref.growing.allowance import CANNOT_SAY, Allowance, Limits, engine_options
from upe_ref.growing.survey import Survey
from upe_ref.growing.walls import Grid, old_ends
from upe_ref.layout.problem import LayoutProblem
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Edge, Json
from upe_ref.model.instance import Instance
from upe_ref.model.skeleton import Node
from upe_ref.setup.paths import impossible_path
from upe_ref.setup.strips import Decomposition


class Proof(NamedTuple):
    """What ``upe check`` takes. The instance is in our frame, where y grows along the flow."""

    instance: Json
    certificate: Json


class Obstacle(NamedTuple):
    edges: tuple[int, ...]
    cause: str
    reasons: list[str]
    proof: Proof


def flow_obstacle(survey: Survey, edges: Collection[int], direction: str) -> Obstacle | None:
    """A cycle or a descent among the edges."""
    order = sorted(edges)
    if not (path := impossible_path(survey.heights.restricted(order))):
        return None
    chosen = sorted(order[edge] for edge in path.edges)
    if not _heights_are_faithful(survey.site, chosen):
        return None
    instance = replace(survey.heights, direction=direction).restricted(chosen)
    return _obstacle(ObstacleSearch(instance, Options(), _later, Budget).answer, chosen, {})


def crossing_obstacles(survey: Survey, direction: str, limits: Limits) -> Iterator[Obstacle]:
    """One for each refuted edge, as far as the work allows. Its other edges are kept ones."""
    if not survey.model or not survey.refuted:
        return
    whole = replace(survey.model.instance, direction=direction)
    allowance = Allowance(whole, limits)
    for edge in survey.refuted:
        edges, search = sorted({edge, *survey.kept} - survey.against), None
        with suppress(*CANNOT_SAY):
            search = ObstacleSearch(whole.restricted(edges), engine_options(), _later, allowance.budget)
            search.shrink()
            if len(search.edges) < len(edges):
                search.certify()
        if search:
            obstacle = _obstacle(search.answer, edges, survey.model.landmarks)
            site = survey.site
            if _heights_are_faithful(site, obstacle.edges) and _ends_stand_alone(site, obstacle.edges):
                yield obstacle


def _obstacle(answer: CheckedAnswer, edges: list[int], landmarks: Mapping[str, tuple[Edge, ...]]) -> Obstacle:
    instance = answer.instance
    report = check_without_limits(instance, answer.certificate)
    if report.verdict != "no":
        raise AssertionError(f"the checker does not confirm our own refutation: {report.reason}")
    found = diagnose(answer, Decomposition(instance.skeleton), _Names(instance, landmarks))
    proof = Proof(instance.to_json(), answer.certificate)
    return Obstacle(
        tuple(edges[edge] for edge in answer.edges),
        found.cause.value,
        [*map(as_text, found.sentences)],
        proof,
    )


def _later(_instance: Instance, _certificate: Json) -> list[str]:
    """Only the last certificate of a search is used, so ``_obstacle`` checks that one alone."""
    return []


def _ends(site: LayoutProblem, edges: Collection[int]) -> set[str]:
    return {end for edge in edges for end in site.new_edges[edge][:2] if end in site.boxes}


def _heights_are_faithful(site: LayoutProblem, edges: Collection[int]) -> bool:
    """Whether rounding to the grid has kept the different heights of the old ends different."""
    grid, heights = Grid(site), {site.boxes[end].y for end in _ends(site, edges)}
    return len({grid.point((0, height)) for height in heights}) == len(heights)


def _ends_stand_alone(site: LayoutProblem, edges: Collection[int]) -> bool:
    """Where two boxes with spokes overlap, the spokes of one are hidden walls for the edges of the other."""
    boxes = old_ends(site)
    return not any(overlap(boxes[a], boxes[b]) for a in _ends(site, edges) for b in boxes if a != b)


class _Names(VertexNames):
    """A face is described by the user's vertices and the crossings on it."""

    def __init__(self, instance: Instance, landmarks: Mapping[str, tuple[Edge, ...]]) -> None:
        super().__init__(instance)
        self._places = {instance.skeleton.node_of[name]: edges for name, edges in landmarks.items()}

    def is_vertex(self, node: Node) -> bool:
        return len(self._places[node]) > 1 if node in self._places else super().is_vertex(node)

    def vertex(self, node: Node) -> str:
        if node not in self._places:
            return super().vertex(node)
        ends = ([f"\u2068{clipped(end)}\u2069" for end in edge[:2]] for edge in self._places[node])
        return "the crossing of " + " and ".join(map(f" {ARROW} ".join, ends))
