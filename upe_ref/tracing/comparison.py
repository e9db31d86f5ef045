"""Comparing their trace with our run, up to the first difference.

The order is the set-up, then each problem from its leaves to its root, and then the verdict. A wrong table
makes the tables above it wrong too, so this order finds the cause before its effects. Only what their trace
has is compared. Their problems are built on demand, so our own run need not have met them.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from upe_ref.model.drawing import Edge, Json
from upe_ref.model.errors import InputError
from upe_ref.paper.repairs import Repair
from upe_ref.paper.s4_strips import degree, gates_of
from upe_ref.paper.s5_records import Record, spell
from upe_ref.paper.s6_program import final_record
from upe_ref.paper.s6_transitions import Combination, StripKind, Transition, transition_at
from upe_ref.setup.strips import Strip
from upe_ref.tracing.explanations import Reasons
from upe_ref.tracing.names import CHILDREN, CellPart, NameScope
from upe_ref.tracing.problems import (
    NotFoundError,
    ProblemFactory,
    TracedProblem,
    renamed,
    spell_problem,
    spell_value,
)
from upe_ref.tracing.reader import FieldReader, ListedTable, StripName, read_setup
from upe_ref.tracing.writer import record_entry, record_order, root_entry, strip_entry

_TRANSITION = ("kind", "children", "rejected")
"""The fields of a strip that depend on its transition, and not only on its regions and its table."""


@dataclass(frozen=True)
class Difference:
    """The first difference between two traces. All its fields are public."""

    place: str
    """The path in their trace, such as ``problems[0].strips[3].table``."""
    what: str
    why: str = ""
    record: Json | None = None
    problem: str | None = None
    strip: str | None = None


class Mismatch(NamedTuple):
    """A difference within one strip, in the given field of its entry."""

    field: str
    what: str
    why: str = ""
    record: Json | None = None


class Comparison:
    """The result of a comparison. ``agrees``, ``difference``, ``compared`` and ``skipped`` are public."""

    def __init__(self, theirs: Json, factory: ProblemFactory, verdict: str) -> None:
        self._factory = factory
        self.compared: Counter[str] = Counter()
        """The number of things of each kind that were compared, up to the difference."""
        self.skipped = 0
        """The number of their strips that were not compared in full, as they subdivided differently."""
        self.difference: Difference | None = next(self._differences(theirs, verdict), None)
        self.agrees: bool = self.difference is None
        if self.agrees and not self.compared:
            raise InputError(
                "their trace has nothing to compare: no verdict, set-up or strip with comparable fields"
            )

    def _differences(self, theirs: Json, verdict: str) -> Iterator[Difference]:
        """Yield the differences in order. The generator is lazy, so nothing after the first is computed."""
        set_up = self._factory.set_up
        if "setup" in theirs:
            self.compared["set-up"] += 1
            for key, ours in read_setup(set_up.prepared.to_json(), "", self._factory.scope).items():
                if theirs["setup"][key] != ours:
                    yield Difference("setup", f"{key}: {contrast(theirs['setup'][key], ours)}")
        for problem in sorted(theirs.get("problems", ()), key=spell_problem):
            yield from (replace(found, problem=spell_problem(problem)) for found in self._problem(problem))
        if "refusal" in theirs and bool(theirs["refusal"]) != bool(set_up.refusal):
            yield Difference("refusal", contrast(theirs["refusal"] and "given", set_up.refusal))
        yield from self._value(theirs, "verdict", verdict, "verdicts", "")

    def _problem(self, theirs: Json) -> Iterator[Difference]:
        """Match the strips of one of their problems with ours, then run the problem and compare each."""
        factory, where = self._factory, theirs["where"] + "."
        try:
            problem = factory.problem(theirs)
        except NotFoundError as error:
            yield Difference(where + error.args[0], error.args[1])
            return
        scope, tree = factory.scope_in(problem), problem.tree
        canonical = scope.canonical
        edges = frozenset(
            Edge(canonical[e.tail], canonical[e.head]) for e in tree.face.instance.missing_edges
        )
        yield from self._value(theirs, "edges", edges, "other fields", where)
        fields = FieldReader(scope)
        pieces = PieceMatcher(problem, fields, factory.settings.repairs)
        wanted: dict[Strip, list[Json]] = defaultdict(list)
        for entry in sorted(theirs.get("strips", ()), key=lambda entry: entry["name"]):
            try:
                strip, loose = pieces.counterpart(entry["name"], entry.get("kind"))
            except NotFoundError as error:
                yield Difference(f"{entry['where']}.name", error.args[1], strip=str(entry["name"]))
                return
            kept = {key: value for key, value in entry.items() if not (loose and key in _TRANSITION)}
            self.skipped += strip is None or len(kept) < len(entry)
            if strip:
                wanted[strip].append(kept)
        for step, tables in problem.steps(factory.settings, factory.limits):
            for given in wanted.pop(step.region.strip, ()):
                entry = with_our_dummy(given, step, problem)
                reasons = Reasons(step, tables, factory.settings, scope.canonical)
                yield from self._strip(entry, fields.strip(strip_entry(problem, step), ""))
                if "table" in entry:
                    self.compared.update(tables=1, records=len(entry["table"].records))
                    yield from _at(entry, table_mismatch(entry["table"], reasons, scope))
                if entry.get("rejected"):
                    self.compared["rejections"] += len(entry["rejected"])
                    yield from _at(entry, next(rejection_mismatches(entry["rejected"], reasons, scope), None))
            if not wanted and "verdict" not in theirs:
                return
        for entry in wanted.pop(tree.root, ()):
            if unfit := [key for key in ("lies", "region", "rest", "table", "rejected") if key in entry]:
                yield from _at(
                    entry, Mismatch(unfit[0], "this strip is the root, which has no region or table")
                )
            yield from self._strip(entry, fields.strip(root_entry(problem), ""))
        verdict = "yes" if final_record(tree) in tables[tree.subtrees[-1]] else "no"
        yield from self._value(theirs, "verdict", verdict, "verdicts", where)

    def _strip(self, theirs: Json, ours: Json) -> Iterator[Difference]:
        """Compare a strip's place in the tree and its two regions."""
        pairs: list[tuple[str, Any, Any]] = [
            (key, theirs[key], ours[key]) for key in ("parent", "lies", "kind", "children") if key in theirs
        ]
        for side in ("region", "rest"):
            pairs += [
                (f"{side}.{key}", value, ours[side][key]) for key, value in theirs.get(side, {}).items()
            ]
        for key, their_value, our_value in pairs:
            self.compared["other fields"] += 1
            if not _alike(their_value, our_value):
                yield from _at(theirs, Mismatch(key, contrast(their_value, our_value)))

    def _value(self, theirs: Json, key: str, ours: object, kind: str, where: str) -> Iterator[Difference]:
        """Compare one field if they give it, and count it under ``kind``."""
        if key in theirs:
            self.compared[kind] += 1
            if theirs[key] != ours:
                yield Difference(where + key, contrast(theirs[key], ours))


def _at(strip: Json, mismatch: Mismatch | None) -> Iterator[Difference]:
    """Turn a mismatch in one of their strips, if there is one, into a difference."""
    if mismatch:
        field, what, why, record = mismatch
        yield Difference(f"{strip['where']}.{field}", what, why, record, strip=str(strip["name"]))


def _alike(theirs: Any, ours: Any) -> bool:
    """Compare two values. The numbers of pieces count only if both cut the part into equally many."""
    if isinstance(theirs, dict):
        return theirs.keys() == ours.keys() and all(_alike(theirs[role], ours[role]) for role in ours)
    if isinstance(theirs, StripName) and isinstance(ours, StripName) and theirs.of != ours.of:
        return theirs.whole == ours.whole
    return bool(theirs == ours)


def contrast(theirs: Any, ours: Any) -> str:
    """Say how two values differ. Of two sets, only the members that are not in both are shown.

    >>> contrast(frozenset("ab"), frozenset("bc"))
    'only theirs has {a}, and only ours has {c}'
    """
    if not isinstance(ours, frozenset):
        return f"theirs is {spell_value(theirs)}, and ours is {spell_value(ours)}"
    sides = (("theirs", theirs - ours), ("ours", ours - theirs))
    return ", and ".join(f"only {whose} has {spell_value(found)}" for whose, found in sides if found)


# Matching their strips with ours, although they may have subdivided other walls at other points


class Counterpart(NamedTuple):
    """Our strip for one of theirs, or None if we have none that it can be compared with."""

    strip: Strip | None
    loose: bool = False
    """Whether our strip only has the same regions and the same table, and may take another transition."""


class PieceMatcher:
    """Finds our counterparts of their strips, as "Names of strips" in certificates/trace.md lays down."""

    def __init__(self, problem: TracedProblem, fields: FieldReader, repairs: Repair) -> None:
        tree = self._tree = problem.tree
        self._kinds = {region.strip: transition_at(region, repairs).kind for region in tree.subtrees}
        self._rising = {region.strip: region.is_below for region in tree.subtrees}
        self._rising[tree.root] = bool(gates_of(tree.root.bottom))
        self._parts: dict[StripName, list[Strip]] = defaultdict(list)
        """Our pieces of each part, starting with the piece that is farthest from the root."""
        for strip in self._rising:
            self._parts[fields.name(problem.name(strip), "").whole].append(strip)

    def counterpart(self, name: StripName, kind: str | None) -> Counterpart:
        """Return our counterpart of their strip with a given name and, if they state it, a given kind.

        Each inner piece of a part can place one more vertex, so after k of them the table no longer changes.
        That lets us compare parts that were cut into different numbers of pieces.
        """
        if name.whole not in self._parts:
            raise NotFoundError("name", "our face has no such strip")
        ours, k = self._parts[name.whole], self._tree.face.k
        if name.of not in (0, len(ours)) and min(name.of, len(ours)) < k + 2:
            if name.part == CellPart.POCKET.value:
                return Counterpart(None)
            raise NotFoundError("name", f"streamlining cuts this part into at least k + 2 = {k + 2} pieces")
        # The number of their pieces that the program passes before it reaches this one.
        passed = name.piece - 1 if self._rising[ours[0]] else name.of - name.piece
        if not name.of or passed == name.of - 1:
            return Counterpart(ours[-1])
        strip = ours[min(passed, len(ours) - 2)]
        meets_a_foot = any(self._kinds[inner] is not StripKind.NON_POLAR for inner in ours[1:-1])
        displaced = meets_a_foot and kind not in (None, self._kinds[strip].value)
        if name.of == len(ours) and not displaced:
            return Counterpart(strip)
        if passed and degree(ours[0]) == 1 and (meets_a_foot or name.of > k + 2):
            return Counterpart(None)  # A foot may cut off a new leaf, which need not be subdivided.
        return Counterpart(strip, passed > k)


def with_our_dummy(theirs: Json, step: Transition, problem: TracedProblem) -> Json:
    """Return their strip with its dummy child on our side, if the strip's corner is a subdivision vertex.

    There the side of the dummy only tells which wall was subdivided.
    """
    old = problem.attempt.face.instance.drawn.vertices
    if step.kind is not StripKind.SAME or step.children.count(None) != 1 or step.corner in old:
        return theirs
    real = "left" if step.children[0] else "right"

    def turned(entry: Json, nothing: Record | None) -> Json:
        children = entry.get("children", {})
        if real in children and children[real] == nothing:
            return entry | {"children": {"left": children["right"], "right": children["left"]}}
        return entry

    rejected = (
        {"rejected": tuple(turned(r, Record()) for r in theirs["rejected"])} if "rejected" in theirs else {}
    )
    return turned(theirs, None) | rejected


# Tables and rejections


_FOREIGN = "it names something that is no missing vertex or leg of this problem"


def table_mismatch(theirs: ListedTable, reasons: Reasons, scope: NameScope) -> Mismatch | None:
    """Compare two tables on the fields that they give, and describe the simplest record that only one has."""
    ours: dict[Record, Record] = {}
    for record in reasons.tables[reasons.step.region]:
        canonical = renamed(record, scope.canonical)
        ours.setdefault(Record(**{field: getattr(canonical, field) for field in theirs.fields}), record)
    if not (odd := theirs.records.symmetric_difference(ours)):
        return None
    first = min(odd, key=record_order)
    if first in ours:
        whose, why = "ours", reasons.derived(ours[first])
    elif theirs.fields != Record._fields:
        whose, why = "theirs", "none of our records has these fields; give all four to learn the check"
    else:
        known = _in_our_names(first, reasons, scope)
        whose, why = "theirs", reasons.lacking(known) if known else _FOREIGN
    more = f"; the tables differ in {len(odd)} records" * (len(odd) > 1)
    entry = {field: value for field, value in record_entry(first).items() if field in theirs.fields}
    return Mismatch("table", f"only {whose} has {_spell_record(first, theirs.fields)}{more}", why, entry)


def rejection_mismatches(theirs: tuple[Json, ...], reasons: Reasons, scope: NameScope) -> Iterator[Mismatch]:
    """Yield a mismatch for each of their rejections whose rule is in fact not violated.

    Programs try different combinations in different orders. So we do not compare their list with ours, but
    judge each of their rejections afresh.
    """
    kind = reasons.step.kind
    for index, rejection in enumerate(theirs):
        field, rejected, claim = f"rejected[{index}]", rejection["record"], rejection["violation"]
        what = f"they reject {rejected or 'these children'} by {claim.rule} {claim.number}"
        entry = rejected and record_entry(rejected)
        if not CHILDREN[kind] or tuple(rejection["children"]) != CHILDREN[kind]:
            yield Mismatch(field, what, f"the strip is {kind.value}, and has other children", entry)
            continue
        corner = rejection.get("corner", ())
        given = [*rejection["children"].values(), rejected or Record(), Record(corner)]
        known = [ours for each in given if (ours := _in_our_names(each, reasons, scope))]
        if len(known) < len(given):
            yield Mismatch(field, what, _FOREIGN, entry)
            continue
        *children, record, at_corner = known
        combination = Combination(tuple(children), at_corner.word)
        failed = reasons.failed(combination, rejected and record)
        if claim not in failed:
            found = f"fails only {reasons.spell_violations(failed)}" if failed else "fails nothing"
            yield Mismatch(field, what, f"with {reasons.spell(combination)} it {found}", entry)


def _spell_record(record: Record, fields: tuple[str, ...]) -> str:
    """Write the given fields of a record for a message."""
    if fields == Record._fields:
        return str(record)
    parts = (
        f"{key} {spell(record.word) if key == 'word' else spell_value(getattr(record, key))}"
        for key in fields
    )
    return f"({', '.join(parts)})"


def _in_our_names(record: Record, reasons: Reasons, scope: NameScope) -> Record | None:
    """Translate a record from canonical names to ours, or return None if it is not of this problem."""
    with suppress(KeyError):
        if reasons.is_known(ours := renamed(record, scope.names)):
            return ours
    return None
