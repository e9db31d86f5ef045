"""From a problem to its entry in a trace. Every set is sorted, so that the same run gives the same bytes."""

from collections.abc import Iterable, Mapping
from functools import cache

from upe_ref.model.drawing import Json
from upe_ref.paper.program import final_record
from upe_ref.paper.records import GateWord, Record
from upe_ref.paper.regions import Region
from upe_ref.paper.stages import Settings
from upe_ref.paper.transitions import StripKind, Transition
from upe_ref.paper.verdicts import Rejection
from upe_ref.tracing.limits import TraceBudget, length_of
from upe_ref.tracing.problem import Problem, edge_list

FORMAT = "upe-trace/1"

CHILDREN = {
    StripKind.LEAF: (),
    StripKind.NON_POLAR: ("only",),
    StripKind.OPPOSITE: ("upper", "lower"),
    StripKind.SAME: ("left", "right"),
}


def problem_entry(problem: Problem, settings: Settings, allowance: TraceBudget, with_rejected: bool) -> Json:
    tree, strips = problem.tree, []
    rejections: list[Json] = []

    @cache
    def shared(record: Record | None) -> tuple[Json | None, int]:
        """A record occurs many times, and is held once. The length is what it adds to a 0."""
        data = record and record_entry(record)
        return data, length_of(data) - length_of(0)

    def reject(rejection: Rejection) -> None:
        step, (children, corner_word), record, (rule, number) = rejection
        entry: Json = {"children": dict.fromkeys(CHILDREN[step.kind], 0)}
        entry |= (
            {"corner": word_entry(corner_word)} if record and step.kind is not StripKind.NON_POLAR else {}
        )
        entry |= {"record": 0, rule: number}
        allowance.write(length_of(entry) + sum(shared(each)[1] for each in (*children, record)))
        entry["children"] = {
            role: shared(child)[0] for role, child in zip(entry["children"], children, strict=True)
        }
        rejections.append(entry | {"record": shared(record)[0]})

    for step, tables in problem.steps(settings, allowance, reject if with_rejected else None):
        table = sorted(tables[step.region], key=record_order)
        entry = strip_entry(problem, step)
        allowance.write(
            length_of(entry | {"table": [], "rejected": []}) + sum(shared(r)[1] + 2 for r in table)
        )
        entry["table"] = [shared(record)[0] for record in table]
        strips.append(entry | ({"rejected": rejections[:]} if with_rejected else {}))
        rejections.clear()
    entry = {
        **problem.heading(),
        "names": problem.roles,
        "edges": edge_list(problem.attempt.face.instance.missing_edges),
        "wall": problem.wall.value,
        "root": problem.name(tree.root),
        "streamlined": tree.face.instance.to_json(),
        "verdict": "yes" if final_record(tree) in table else "no",
        "strips": [root_entry(problem)],
    }
    return allowance.counted(entry) | {"strips": [*strips, *entry["strips"]]}


def root_entry(problem: Problem) -> Json:
    tree = problem.tree
    children = {"only": problem.name(tree.subtrees[-1].strip)}
    return {"name": problem.name(tree.root), "parent": None, "children": children, "kind": "root"}


def strip_entry(problem: Problem, step: Transition) -> Json:
    """All but the table and the rejections."""
    region, old = step.region, problem.attempt.face.instance.drawn.vertices
    children = zip(CHILDREN[step.kind], step.children, strict=True)
    return {
        "name": problem.name(region.strip),
        "parent": problem.name(region.other.strip),
        "children": {role: child and problem.name(child.strip) for role, child in children},
        "kind": step.kind.value,
        "lies": "below" if region.is_below else "above",
        "gate": [point.to_json() for point in region.gate_ends],
        "region": _region(region, old),
        "rest": _region(region.other, old),
    }


def record_entry(record: Record) -> Json:
    return {
        "word": word_entry(record.word),
        "placed": sorted(record.placed),
        "routed": edge_list(record.routed),
        "pending": sorted(map(edge_list, record.pending)),
    }


def record_order(record: Record) -> tuple[object, ...]:
    """The simplest come first."""
    sets = sorted(record.placed), sorted(record.routed), sorted(map(sorted, record.pending))
    return len(record.placed), len(record.word), record.word, *sets


def word_entry(word: GateWord) -> list[str | list[str]]:
    return [letter[0] if len(letter) == 1 else list(letter) for letter in word]


def _region(region: Region, old: Mapping[str, object]) -> Json:
    """Only the vertices from before streamlining are listed."""

    def kept(vertices: Iterable[object]) -> list[str]:
        return [vertex for vertex in vertices if isinstance(vertex, str) and vertex in old]

    def by_pair(sets: Mapping[tuple[str, str], list[str]]) -> list[Json]:
        return [
            {"of": own, "by": by, "vertices": sorted(found)}
            for (own, by), found in sorted(sets.items())
            if found
        ]

    return {
        "walk": kept(region.walk),
        "internal": sorted(kept(region.internal)),
        "external": sorted(kept(region.external)),
        "interesting": sorted(region.interesting),
        "enclosed": by_pair(region.enclosed),
        "attached": by_pair(region.attached),
        "bundles": sorted(edge_list(bundle) for bundles in region.bundles.values() for bundle in bundles),
    }
