"""The tags that an instance earns by its shape. This costs less than solving it."""

import re
from collections import defaultdict
from collections.abc import Iterator

import networkx as nx

from upe_ref.conform.tags import Tag, Tags
from upe_ref.engines.dp.classes import Rule
from upe_ref.engines.dp.schedule import Schedule
from upe_ref.generators.border import fails_cheap_test
from upe_ref.model.instance import Instance
from upe_ref.setup.faces import Component, candidates
from upe_ref.setup.part import MissingPart
from upe_ref.setup.paths import Path, components, impossible_path, missing_paths
from upe_ref.setup.strips import OUTER_FACE, Decomposition, Face

_PLAIN_NUMBER = 10_000
_PLAIN_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_TAG_OF = {Rule.BUNDLE: Tag.BUNDLES, Rule.ENCLOSED: Tag.ENCLOSED_SETS}


def features(instance: Instance) -> Tags:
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
    return frozenset([*filter(holds.__getitem__, holds), *_of_faces(instance)])


def _of_faces(instance: Instance) -> Iterator[Tag]:
    """Each face is looked at with all the components that could go into it."""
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
