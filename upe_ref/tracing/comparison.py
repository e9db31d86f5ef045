"""Comparing their trace with our run, up to the first difference.

The order is the set-up, then each problem from its leaves to its root, and then the verdict. A wrong table
makes the tables above it wrong too, so this order finds the cause before its effects. Only what their trace
has is compared. Their problems are built on demand, so our own run need not have met them.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from upe_ref.model.drawing import Edge, Json
from upe_ref.paper.repairs import Repair
from upe_ref.paper.s4_strips import degree, gates_of
from upe_ref.paper.s5_records import Record, spell
from upe_ref.paper.s6_program import final_record
from upe_ref.paper.s6_transitions import Combination, StripKind, Transition, transition_at
from upe_ref.setup.strips import Strip
from upe_ref.tracing.definitions import FOREIGN, RegionReasons, why_kind
from upe_ref.tracing.errata import ERRATA, Outcome
from upe_ref.tracing.explanations import Reasons
from upe_ref.tracing.names import CHILDREN, CellPart, NameScope
from upe_ref.tracing.problems import (
    NotFoundError,
    ProblemFactory,
    TracedProblem,
    nearest_name,
    renamed,
    spell_problem,
    spell_value,
)
from upe_ref.tracing.reader import FieldReader, ListedTable, StripName, read_setup
from upe_ref.tracing.writer import record_entry, record_order, root_entry, strip_entry

_TRANSITION = ("kind", "children", "rejected")
"""The fields of a strip that depend on its transition, and not only on its regions and its table."""

_WHY = {
    "drawn edges": "Step 1 makes each bend a vertex, and the repaired Step 3 makes each tied vertex an edge",
    "missing vertices": "Step 2 adds one on each missing edge between two drawn vertices",
    "missing edges": "Step 2 subdivides those between drawn vertices, parallel ones are taken once, "
    "and those out of a stretched vertex start at its top",
    "heights": "these are the drawn vertices from the bottom up, after Step 3 has parted equal heights",
    "edges": "these are the missing edges at the problem's vertices; in a branch they end at the copies, "
    "which also have edges to the slit",
    "parent": "the parent is the neighbouring strip toward the root",
    "lies": "a strip lies below or above the gate to its parent, which is its neighbour toward the root",
    "children": "the keys follow the strip's kind, and are read with the picture turned so that the parent "
    "is above; a dummy stands where a gate beside the corner is lacking",
}
"""The rule behind each field whose difference needs no closer look. The first four are in the set-up."""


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
    errata: tuple[str, ...] = ()
    """The names of the errata that explain the difference, such as "gap 4". ``errata`` finds them."""
    erratum: str = ""
    """What those errata say, and where to read more."""
    remedy: str = ""
    """The options with which our run does as theirs does, and how far the comparison then comes."""


class Mismatch(NamedTuple):
    """A difference in one field of a strip, with the first fields of a ``Difference``."""

    what: str
    why: str = ""
    record: Json | None = None
    switch: str | None = None
    """The switch of an erratum that concerns this very record, whatever the rest of their trace shows."""


class Comparison:
    """The result of a comparison. ``agrees``, ``difference``, ``compared`` and ``skipped`` are public.

    ``extendable`` gives our verdict, and is called only if that is needed. With ``terse``, a difference in
    a table is not explained, which saves most of its time.
    """

    def __init__(
        self, theirs: Json, factory: ProblemFactory, extendable: Callable[[], bool], *, terse: bool = False
    ) -> None:
        self._factory, self._terse = factory, terse
        self._agreed: set[str] = set()
        self.compared: Counter[str] = Counter()
        """The number of things of each kind that were compared, up to the difference."""
        self.skipped = 0
        """The number of their strips that were not compared in full, as they subdivided differently."""
        self.difference: Difference | None = next(self._differences(theirs, extendable), None)
        self.agrees: bool = self.difference is None

    @property
    def outcome(self) -> Outcome:
        return Outcome(frozenset(self._agreed), self.difference.place if self.difference else None)

    def _differences(self, theirs: Json, extendable: Callable[[], bool]) -> Iterator[Difference]:
        """Yield the differences in order. The generator is lazy, so nothing after the first is computed.

        So a line that adds a place to ``_agreed`` is reached only if there was no difference there.
        """
        set_up = self._factory.set_up
        if "setup" in theirs:
            self.compared["set-up"] += 1
            for key, ours in read_setup(set_up.prepared.to_json(), "", self._factory.scope).items():
                if theirs["setup"][key] != ours:
                    yield Difference("setup", f"{key}: {contrast(theirs['setup'][key], ours)}", _WHY[key])
            self._agreed.add("setup")
        for problem in sorted(theirs.get("problems", ()), key=spell_problem):
            yield from (replace(found, problem=spell_problem(problem)) for found in self._problem(problem))
        if "refusal" in theirs:
            if bool(theirs["refusal"]) != bool(set_up.refusal):
                why = "with the repairs, only a directed cycle in G gives a no before any face is tried"
                yield Difference("refusal", contrast(theirs["refusal"] and "given", set_up.refusal), why)
            self._agreed.add("refusal")
        if "verdict" in theirs:
            verdict = "yes" if extendable() else "no"
            found = "gives each set of missing vertices a face" if verdict == "yes" else "finds no matching"
            why = set_up.refusal or f"Step 4 {found}; list your problems with their verdicts to learn more"
            yield from self._value(theirs, "verdict", verdict, "verdicts", "", why)

    def _problem(self, theirs: Json) -> Iterator[Difference]:
        """Match the strips of one of their problems with ours, then run the problem and compare each."""
        factory, where = self._factory, theirs["where"] + "."
        try:
            problem = factory.problem(theirs)
        except NotFoundError as error:
            yield Difference(where + error.args[0], *error.args[1:])
            return
        self._agreed.update(where + key for key in ("missing", "face", "branch", "root"))
        scope, tree = factory.scope_in(problem), problem.tree
        canonical = scope.canonical
        edges = frozenset(
            Edge(canonical[e.tail], canonical[e.head]) for e in tree.face.instance.missing_edges
        )
        yield from self._value(theirs, "edges", edges, "other fields", where, _WHY["edges"])
        fields = FieldReader(scope)
        pieces = PieceMatcher(problem, fields, factory.settings.repairs)
        wanted: dict[Strip, list[Json]] = defaultdict(list)
        for entry in sorted(theirs.get("strips", ()), key=lambda entry: entry["name"]):
            try:
                strip, loose = pieces.counterpart(entry["name"], entry.get("kind"))
            except NotFoundError as error:
                yield from self._at(entry, "name", Mismatch(*error.args[1:]))
                return
            self._agreed.add(f"{entry['where']}.name")
            kept = {key: value for key, value in entry.items() if not (loose and key in _TRANSITION)}
            self.skipped += strip is None or len(kept) < len(entry)
            if strip:
                wanted[strip].append(kept)
        for step, tables in problem.steps(factory.settings, factory.limits):
            for given in wanted.pop(step.region.strip, ()):
                entry = with_our_dummy(given, step, problem)
                reasons = Reasons(step, tables, factory.settings, scope.canonical)
                ours = fields.strip(strip_entry(problem, step, factory.settings.repairs), "")
                why = why_kind(step, scope, factory.settings.repairs)
                yield from self._place_in_tree(entry, ours, why)
                yield from self._regions(entry, ours, step, scope)
                if "table" in entry:
                    self.compared.update(tables=1, records=len(entry["table"].records))
                    mismatch = table_mismatch(entry["table"], reasons, scope, terse=self._terse)
                    yield from self._at(entry, "table", mismatch)
                for index, rejection in enumerate(entry.get("rejected", ())):
                    self.compared["rejections"] += 1
                    yield from self._at(
                        entry, f"rejected[{index}]", rejection_mismatch(rejection, reasons, scope)
                    )
            if not wanted and "verdict" not in theirs:
                return
        for entry in wanted.pop(tree.root, ()):
            for key in (key for key in ("lies", "region", "rest", "table", "rejected") if key in entry):
                what = "this strip is the root, which has no region or table"
                yield from self._at(entry, key, Mismatch(what, "the problem's 'root' chooses the root"))
            yield from self._place_in_tree(entry, fields.strip(root_entry(problem), ""), "it is the root")
        fits = final_record(tree) in tables[tree.subtrees[-1]]
        final = renamed(final_record(tree), canonical)
        why = f"the table of the root's child {'has' if fits else 'lacks'} the record {final}"
        yield from self._value(theirs, "verdict", "yes" if fits else "no", "verdicts", where, why)

    def _place_in_tree(self, theirs: Json, ours: Json, why_this_kind: str) -> Iterator[Difference]:
        """Compare a strip's parent, its side of the parent's gate, its kind and its children."""
        for key in (key for key in ("parent", "lies", "kind", "children") if key in theirs):
            self.compared["other fields"] += 1
            mismatch = None
            if not _alike(theirs[key], ours[key]):
                why = _lacking_in_names(theirs[key], ours[key]) or _WHY.get(key, why_this_kind)
                if key == "children" and theirs[key].keys() != ours[key].keys():
                    why = f"the strip is {ours['kind']}: {why_this_kind}"
                mismatch = Mismatch(f"{key}: {contrast(theirs[key], ours[key])}", why)
            yield from self._at(theirs, key, mismatch)

    def _regions(self, theirs: Json, ours: Json, step: Transition, scope: NameScope) -> Iterator[Difference]:
        """Compare the lists of a strip's region, and of the rest of the face."""
        for side, region in (("region", step.region), ("rest", step.region.other)):
            for key, value in theirs.get(side, {}).items():
                self.compared["other fields"] += 1
                # Stored traces list the repaired interesting vertices even where that repair is left out.
                is_repaired = key == "interesting" and value == {
                    scope.canonical[v] for v in region.interesting
                }
                mismatch = None
                if value != ours[side][key] and not is_repaired:
                    mismatch = Mismatch(*RegionReasons(region, scope).difference(key, value, ours[side][key]))
                yield from self._at(theirs, f"{side}.{key}", mismatch)

    def _value(
        self, theirs: Json, key: str, ours: object, kind: str, where: str, why: str
    ) -> Iterator[Difference]:
        """Compare one field if they give it, and count it under ``kind``."""
        if key in theirs:
            self.compared[kind] += 1
            if theirs[key] != ours:
                yield Difference(where + key, f"{key}: {contrast(theirs[key], ours)}", why)
            self._agreed.add(where + key)

    def _at(self, strip: Json, field: str, mismatch: Mismatch | None) -> Iterator[Difference]:
        """Turn a mismatch in a field of their strip into a difference, or note that the field agrees."""
        place = f"{strip['where']}.{field}"
        if mismatch:
            what, why, record, switch = mismatch
            found = Difference(place, what, why, record, strip=str(strip["name"]))
            if switch:
                found = replace(
                    found, errata=(ERRATA[switch].name,), erratum=ERRATA[switch].spell("this record fits")
                )
            yield found
        self._agreed.add(place)


def _lacking_in_names(theirs: Any, ours: Any) -> str:
    """If their parent or child has our cell, say what else is wrong with its name."""
    if isinstance(theirs, dict):
        return next(filter(None, (_lacking_in_names(theirs.get(role), ours[role]) for role in ours)), "")
    is_our_cell = isinstance(theirs, StripName) and isinstance(ours, StripName) and theirs[:2] == ours[:2]
    return nearest_name(theirs, [ours]) if is_our_cell and bool(theirs.side) != bool(ours.side) else ""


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
            raise NotFoundError("name", "our face has no such strip", nearest_name(name, self._parts))
        ours, k = self._parts[name.whole], self._tree.face.k
        if name.of not in (0, len(ours)) and min(name.of, len(ours)) < k + 2:
            if name.part == CellPart.POCKET.value:
                return Counterpart(None)
            what = f"streamlining cuts this part into at least k + 2 = {k + 2} pieces"
            raise NotFoundError("name", what, f"it subdivides a wall k + 1 times; we have {len(ours)} pieces")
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


def table_mismatch(
    theirs: ListedTable, reasons: Reasons, scope: NameScope, *, terse: bool
) -> Mismatch | None:
    """Compare two tables on the fields that they give, and describe the simplest record that only one has."""
    ours: dict[Record, Record] = {}
    for record in reasons.tables[reasons.step.region]:
        canonical = renamed(record, scope.canonical)
        ours.setdefault(Record(**{field: getattr(canonical, field) for field in theirs.fields}), record)
    if not (odd := theirs.records.symmetric_difference(ours)):
        return None
    if terse:
        return Mismatch("the tables differ")
    first = min(odd, key=record_order)
    switch = None
    if first in ours:
        whose, why = "ours", reasons.derived(ours[first])
    elif theirs.fields != Record._fields:
        whose, why = "theirs", "none of our records has these fields; give all four to learn the check"
    else:
        known = _in_our_names(first, reasons, scope)
        whose, (why, switch) = "theirs", reasons.lacking(known) if known else (FOREIGN, None)
    more = f"; the tables differ in {len(odd)} records" * (len(odd) > 1)
    entry = {field: value for field, value in record_entry(first).items() if field in theirs.fields}
    return Mismatch(f"only {whose} has {_spell_record(first, theirs.fields)}{more}", why, entry, switch)


def rejection_mismatch(rejection: Json, reasons: Reasons, scope: NameScope) -> Mismatch | None:
    """Return a mismatch if the rule that one of their rejections names is in fact not violated.

    Programs try different combinations in different orders. So we do not compare their list with ours, but
    judge each of their rejections afresh.
    """
    kind, rejected, claim = reasons.step.kind, rejection["record"], rejection["violation"]

    def mismatch(why: str) -> Mismatch:
        what = f"they reject {rejected or 'these children'} by {claim.rule} {claim.number}"
        return Mismatch(what, why, rejected and record_entry(rejected))

    if not CHILDREN[kind] or tuple(rejection["children"]) != CHILDREN[kind]:
        return mismatch(f"the strip is {kind.value}, and has other children")
    given = [*rejection["children"].values(), rejected or Record(), Record(rejection.get("corner", ()))]
    known = [ours for each in given if (ours := _in_our_names(each, reasons, scope))]
    if len(known) < len(given):
        return mismatch(FOREIGN)
    *children, record, at_corner = known
    combination = Combination(tuple(children), at_corner.word)
    failed = reasons.failed(combination, rejected and record)
    if claim in failed:
        return None
    found = f"fails only {reasons.spell_violations(failed)}" if failed else "fails nothing"
    return mismatch(f"with {reasons.spell(combination)} it {found}")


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
