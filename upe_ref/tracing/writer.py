"""From a problem to its entry in a trace, as certificates/trace.md specifies it.

Every set is sorted, so that the same run gives the same bytes. The size is counted as the entries are made,
so that a trace that is too large is refused before it fills the memory.
"""

from collections.abc import Iterable, Mapping
from functools import cache

from upe_ref.model.drawing import Json
from upe_ref.paper.algorithm import Settings
from upe_ref.paper.repairs import Repair
from upe_ref.paper.s5_records import GateWord, Record
from upe_ref.paper.s5_regions import Region
from upe_ref.paper.s6_candidates import Rejection
from upe_ref.paper.s6_program import final_record
from upe_ref.paper.s6_transitions import StripKind, Transition
from upe_ref.tracing.limits import SizeLimits, length_of
from upe_ref.tracing.names import CHILDREN
from upe_ref.tracing.problems import TracedProblem, edge_list


def problem_entry(
    problem: TracedProblem, settings: Settings, limits: SizeLimits, with_rejected: bool
) -> Json:
    """Run a problem, and return its entry with all strips, tables and, if asked for, rejections."""
    tree, strips = problem.tree, []
    rejections: list[Json] = []

    @cache
    def shared(record: Record | None) -> tuple[Json | None, int]:
        """Return the one entry of a record, which occurs many times, and how much longer it is than a 0."""
        data = record and record_entry(record)
        return data, length_of(data) - length_of(0)

    def reject(rejection: Rejection) -> None:
        step, (children, corner_word), record, (rule, number) = rejection
        # The entry is measured with a 0 in place of each record, whose length is already known.
        entry: Json = {"children": dict.fromkeys(CHILDREN[step.kind], 0)}
        entry |= (
            {"corner": word_entry(corner_word)} if record and step.kind is not StripKind.NON_POLAR else {}
        )
        entry |= {"record": 0, rule: number}
        limits.write(length_of(entry) + sum(shared(each)[1] for each in (*children, record)))
        entry["children"] = {
            role: shared(child)[0] for role, child in zip(entry["children"], children, strict=True)
        }
        rejections.append(entry | {"record": shared(record)[0]})

    for step, tables in problem.steps(settings, limits, reject if with_rejected else None):
        table = sorted(tables[step.region], key=record_order)
        entry = strip_entry(problem, step, settings.repairs)
        limits.write(length_of(entry | {"table": [], "rejected": []}) + sum(shared(r)[1] + 2 for r in table))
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
    return limits.counted(entry) | {"strips": [*strips, *entry["strips"]]}


def root_entry(problem: TracedProblem) -> Json:
    """Return the entry of the root, which has neither a region nor a table."""
    tree = problem.tree
    children = {"only": problem.name(tree.subtrees[-1].strip)}
    return {"name": problem.name(tree.root), "parent": None, "children": children, "kind": "root"}


def strip_entry(problem: TracedProblem, step: Transition, repairs: Repair) -> Json:
    """Return the entry of any other strip, without its table and its rejections."""
    region, old = step.region, problem.attempt.face.instance.drawn.vertices
    children = zip(CHILDREN[step.kind], step.children, strict=True)
    return {
        "name": problem.name(region.strip),
        "parent": problem.name(region.other.strip),
        "children": {role: child and problem.name(child.strip) for role, child in children},
        "kind": step.kind.value,
        "lies": "below" if region.is_below else "above",
        "gate": [point.to_json() for point in region.gate_ends],
        "region": _region(region, old, repairs),
        "rest": _region(region.other, old, repairs),
    }


def record_entry(record: Record) -> Json:
    return {
        "word": word_entry(record.word),
        "placed": sorted(record.placed),
        "routed": edge_list(record.routed),
        "pending": sorted(map(edge_list, record.pending)),
    }


def record_order(record: Record) -> tuple[object, ...]:
    """Return a key that sorts records with the simplest first."""
    sets = sorted(record.placed), sorted(record.routed), sorted(map(sorted, record.pending))
    return len(record.placed), len(record.word), record.word, *sets


def word_entry(word: GateWord) -> list[str | list[str]]:
    return [letter[0] if len(letter) == 1 else list(letter) for letter in word]


def _region(region: Region, old: Mapping[str, object], repairs: Repair) -> Json:
    """Return the entry of a one-sided region. It lists only the vertices from before streamlining."""

    def kept(vertices: Iterable[object]) -> list[str]:
        return [vertex for vertex in vertices if isinstance(vertex, str) and vertex in old]

    def by_pair(sets: Mapping[tuple[str, str], list[str]]) -> list[Json]:
        return [
            {"of": own, "by": by, "vertices": sorted(found)}
            for (own, by), found in sorted(sets.items())
            if found
        ]

    barred = frozenset().union(*region.uninteresting_legs(repairs).values())
    return {
        "walk": kept(region.walk),
        "internal": sorted(kept(region.internal)),
        "external": sorted(kept(region.external)),
        "interesting": sorted(region.interesting.difference(map(region.face.drawn_end, barred))),
        "enclosed": by_pair(region.enclosed),
        "attached": by_pair(region.attached),
        "bundles": sorted(edge_list(bundle) for bundles in region.bundles.values() for bundle in bundles),
    }
