"""Whole refutations for an instance that extends.

The case tree tries every choice of faces. A branch ends in a true failure as soon as a face is overfull, and
otherwise in a lie: that the last face fails. Each forgery covers up the lies in its own way.
"""

from copy import deepcopy
from functools import cache
from typing import NamedTuple

from tests.trials.forgeries.tables import FORGERS, honest_steps
from upe_ref.engines.dp.program import complete_record
from upe_ref.engines.dp.schedule import Schedule
from upe_ref.model.budget import Budget, Stats
from upe_ref.setup.faces import Component, Failure, candidates
from upe_ref.setup.part import MissingPart
from upe_ref.setup.paths import components, missing_paths
from upe_ref.setup.strips import Decomposition


class Leaf(NamedTuple):
    failure: Failure
    schedule: Schedule
    is_lie: bool


def case_tree(instance):
    """A leaf, or a dict with a component and the subtree for each of its faces. G must be connected."""
    first_missing, decomposition = len(instance.skeleton.points), Decomposition(instance.skeleton)
    groups = components(missing_paths(instance), first_missing)
    parts = [Component(group[0].edges[0], tuple(group)) for group in groups]
    faces_of = candidates(decomposition, parts)

    @cache
    def leaf(face, paths):
        schedule = Schedule(MissingPart(paths, first_missing), decomposition.faces[face])
        return Leaf(Failure(face, paths), schedule, bool(complete_record(schedule, Budget(), Stats(), False)))

    def subtree(chosen):
        if chosen:
            tenants = [part for part, face in zip(parts, chosen, strict=False) if face == chosen[-1]]
            last = leaf(chosen[-1], tuple(path for part in tenants for path in part.paths))
            if not last.is_lie or len(chosen) == len(parts):
                return last
        faces = {face: subtree((*chosen, face)) for face in faces_of[len(chosen)]}
        return {"component": parts[len(chosen)].name, "faces": faces}

    return subtree(())


def certificate(tree, forge_steps=honest_steps):
    """The tree written out, or None if a lie cannot be forged."""
    nodes, cases, failures, number = [tree], [], [], {}
    for node in nodes:
        if not isinstance(node, Leaf):
            faces = [[face, len(nodes) + place] for place, face in enumerate(node["faces"])]
            cases.append({"component": node["component"], "faces": faces})
            nodes += node["faces"].values()
            continue
        if node.failure not in number:
            number[node.failure] = len(failures)
            steps = (forge_steps if node.is_lie else honest_steps)(node.schedule)
            if steps is None:
                return None
            paths = [list(path.edges) for path in node.failure.paths]
            failures.append({"face": node.failure.face, "paths": paths, "steps": steps})
        cases.append({"failure": number[node.failure]})
    refutation = {"kind": "tables", "cases": cases, "failures": failures}
    return {"format": "upe-certificate/1", "verdict": "no", "refutation": refutation}


def forged_refutations(source, instance):
    """Certificates of no, each with the name of its forgery."""
    if not instance.missing_edges:
        return
    tree = case_tree(instance)
    yield "solution left at the root", certificate(tree)
    for forger in FORGERS:
        if forged := certificate(tree, lambda schedule, forger=forger: forger(source, schedule)):
            yield forger.__name__.replace("_", " "), forged
    pruned = certificate(_replaced(tree, lambda _: None))
    yield "face removed", pruned
    yield "branch removed", _with_dangling_faces(source, pruned, tree)
    if true_leaves := [leaf for leaf in _leaves(tree) if not leaf.is_lie]:
        yield "failure of another branch", certificate(_replaced(tree, lambda _: source.choice(true_leaves)))
        yield "cases skipped", certificate(source.choice(true_leaves))
        relabelled = certificate(_replaced(tree, lambda lie: _relabelled(source.choice(true_leaves), lie)))
        yield "failure of another face", relabelled


def _replaced(node, substitute):
    """The tree with a substitute for each lie, or without it if that is None."""
    if isinstance(node, Leaf):
        return substitute(node) if node.is_lie else node
    faces = {face: _replaced(sub, substitute) for face, sub in node["faces"].items()}
    return node | {"faces": {face: sub for face, sub in faces.items() if sub}}


def _relabelled(leaf, lie):
    return leaf._replace(failure=Failure(lie.failure.face, leaf.failure.paths))


def _with_dangling_faces(source, pruned, tree):
    """Every face is listed again, but the branch of a lie is gone: its face points at a wrong entry."""
    forged = deepcopy(pruned)
    cases, nodes = forged["refutation"]["cases"], [tree]
    for index, node in enumerate(nodes):
        for face, sub in () if isinstance(node, Leaf) else node["faces"].items():
            if isinstance(sub, Leaf) and sub.is_lie:
                cases[index]["faces"].append([face, source.choice((index, len(cases), len(cases) - 1, -1))])
            else:
                nodes.append(sub)
        cases[index].get("faces", []).sort()
    return forged


def _leaves(node):
    return (
        [node]
        if isinstance(node, Leaf)
        else [leaf for sub in node["faces"].values() for leaf in _leaves(sub)]
    )
