"""What we know about an instance ourselves: its verdict, a checked certificate, and its tags.

No solver is blamed for a verdict until the checker has accepted our certificate. Making that certificate
costs more than deciding, so a fresh case gets one only when it is needed, from ``certified``.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import networkx as nx

from upe_ref.checking import check_own
from upe_ref.conform.case import Case
from upe_ref.conform.tags import Tag, Tags
from upe_ref.engines.dp.classes import Rule
from upe_ref.engines.dp.schedule import Schedule
from upe_ref.generators.border import fails_cheap_test
from upe_ref.generators.winding import Planted
from upe_ref.instance import Instance
from upe_ref.model.drawing import CERTIFICATE_FORMAT, Json
from upe_ref.setup.faces import Component, candidates
from upe_ref.setup.part import MissingPart
from upe_ref.setup.paths import Path, components, impossible_path, missing_paths
from upe_ref.setup.strips import OUTER_FACE, Decomposition, Face
from upe_ref.solver import solve


def decide(instance: Instance) -> bool:
    """Say whether the instance has an extension, without certifying that."""
    return solve(instance, decide_only=True).extendable


def instance_text(instance: Instance) -> str:
    """Return the content of a file that holds the instance."""
    return json.dumps(instance.to_json()) + "\n"


def case_of(name: str, instance: Instance, *origins: Tag, extendable: bool | None = None) -> Case:
    """Make a case of an instance. ``extendable`` is the verdict if that is known by construction.

    >>> from upe_ref.generators.families import spine
    >>> case = case_of("spine", spine(12, True), Tag.FAMILIES)
    >>> case.verdict, Tag.OUTER_FACE in case.tags, case.proof, certified(case).proof is None
    ('yes', True, None, False)
    """
    verdict = decide(instance) if extendable is None else extendable
    return Case(name, verdict, tags_of(instance).union(origins), instance_text(instance))


def checked_text(instance: Instance, certificate: Json, verdict: str | None) -> str:
    """Have the checker accept a certificate of ours, and return it as the content of a file."""
    try:
        check_own(instance, certificate, verdict)
    except AssertionError as error:  # A generated instance is in no file, so a bug report needs it here.
        raise AssertionError(f"{error}, for {instance_text(instance)}") from None
    return json.dumps(certificate, separators=(",", ":")) + "\n"


def certificate_text(instance: Instance, verdict: str | None = None) -> str:
    """Solve the instance and return a checked certificate. The drawing of a yes is polished for a picture."""
    return checked_text(instance, solve(instance).certificate(compact=True, polish=True), verdict)


def planted_certificate_text(planted: Planted) -> str:
    """Return a planted drawing as a checked certificate. Our solver plays no part in it."""
    certificate = {"format": CERTIFICATE_FORMAT, "verdict": "yes", "drawing": planted.drawing().to_json()}
    return checked_text(planted.instance, certificate, "yes")


def certified(case: Case) -> Case:
    """Return the case with our certificate. AssertionError is raised if that contradicts its verdict."""
    return case if case.proof else replace(case, proof=certificate_text(case.parsed(), case.verdict))


_PLAIN_NUMBER = 10_000
"""A larger coordinate is an awkward number, as the meaning of that tag says."""
_PLAIN_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_TAG_OF = {Rule.BUNDLE: Tag.BUNDLES, Rule.ENCLOSED: Tag.ENCLOSED_SETS}


def tags_of(instance: Instance) -> Tags:
    """Work out the tags that follow from the instance alone. This costs less than solving it."""
    drawn, skeleton = instance.drawn, instance.skeleton
    part: nx.Graph[str] = nx.Graph([(edge.tail, edge.head) for edge in drawn.edges])
    part.add_nodes_from(drawn.vertices)
    pairs = [(edge.tail, edge.head) for edge in drawn.edges + instance.missing_edges]
    whole: nx.DiGraph[str] = nx.DiGraph(pairs)
    whole.add_nodes_from([*drawn.vertices, *instance.missing_vertices])
    holds = {
        Tag.TIES: skeleton.levels < len(skeleton.points),
        Tag.BENDS: any(edge.bends for edge in drawn.edges),
        Tag.CUT_VERTICES: bool(list(nx.articulation_points(part))),
        Tag.CHORDS: instance.k > len(instance.missing_vertices),
        Tag.AWKWARD_NUMBERS: any(w > 1 or max(abs(x), abs(y)) > _PLAIN_NUMBER for x, y, w in skeleton.points),
        Tag.ODD_NAMES: not all(map(_PLAIN_NAME.fullmatch, whole)),
        Tag.EASY_NO: fails_cheap_test(instance),
        Tag.SCATTERED: nx.number_connected_components(part) > 1,
        Tag.NOTHING_DRAWN: not drawn.vertices,
        Tag.DISCONNECTED: nx.number_weakly_connected_components(whole) > 1,
        Tag.PARALLEL_EDGES: len(set(pairs)) < len(pairs),
        Tag.CYCLE: not nx.is_directed_acyclic_graph(whole),
    }
    return frozenset([*filter(holds.__getitem__, holds), *_tags_of_faces(instance)])


def _tags_of_faces(instance: Instance) -> Iterator[Tag]:
    """Yield the tags that say which faces matter, and which ties the dynamic program would make in them.

    Each face is looked at with all the components of missing edges that could go into it.
    """
    first_missing, decomposition = len(instance.skeleton.points), Decomposition(instance.skeleton)
    attached = [
        Component(paths[0].edges[0], tuple(paths))
        for paths in components(missing_paths(instance), first_missing)
        if any(min(path.tail, path.head) < first_missing for path in paths)
    ]
    paths_in: dict[Face, list[Path]] = defaultdict(list)
    for component, faces in zip(attached, candidates(decomposition, attached), strict=True):
        for face in faces:
            paths_in[face] += component.paths
    yield from (Tag.OUTER_FACE if face == OUTER_FACE else Tag.INNER_FACE for face in paths_in)
    if len(paths_in) > 1:
        yield Tag.SEVERAL_FACES
    if decomposition.skeleton.connected and not impossible_path(instance):
        for face, paths in paths_in.items():
            for stage in Schedule(
                MissingPart(sorted(paths), first_missing), decomposition.faces[face]
            ).stages():
                yield from (_TAG_OF[tie.rule] for tie in stage.ties if tie.rule in _TAG_OF)
