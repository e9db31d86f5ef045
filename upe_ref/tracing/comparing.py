"""Comparing another program's trace with our run: the set-up, each problem from its leaves, the verdict.

Only what their trace has is compared. Their problems are run on demand, so our search need not meet them.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from upe_ref.model.drawing import Edge, Json
from upe_ref.model.errors import InputError
from upe_ref.paper.program import final_record
from upe_ref.setup.strips import Strip
from upe_ref.tracing.fields import FieldReader, StripName
from upe_ref.tracing.locating import Locator, NotFoundError
from upe_ref.tracing.pieces import PieceMatcher, with_our_dummy
from upe_ref.tracing.reading import read_setup
from upe_ref.tracing.reasons import Reasons
from upe_ref.tracing.tables import Mismatch, rejection_mismatches, table_mismatch
from upe_ref.tracing.wording import contrast, spell_problem
from upe_ref.tracing.writing import root_entry, strip_entry

_TRANSITION = ("kind", "children", "rejected")


@dataclass(frozen=True)
class Difference:
    place: str
    """In their trace, such as ``problems[0].strips[3].table``."""
    what: str
    why: str = ""
    record: Json | None = None
    problem: str | None = None
    strip: str | None = None


class Comparison:
    """``agrees``, ``difference``, ``compared`` and ``skipped`` are public."""

    def __init__(self, theirs: Json, locator: Locator, verdict: str) -> None:
        self._locator = locator
        self.compared: Counter[str] = Counter()
        """How many things of each kind were compared, up to the difference."""
        self.skipped = 0
        """Their strips that could not be compared in full, because they subdivided differently."""
        self.difference: Difference | None = next(self._differences(theirs, verdict), None)
        self.agrees: bool = self.difference is None
        if self.agrees and not self.compared:
            raise InputError(
                "their trace has nothing to compare: no verdict, set-up or strip with comparable fields"
            )

    def _differences(self, theirs: Json, verdict: str) -> Iterator[Difference]:
        set_up = self._locator.set_up
        if "setup" in theirs:
            self.compared["set-up"] += 1
            for key, ours in read_setup(set_up.prepared.to_json(), "", self._locator.scope).items():
                if theirs["setup"][key] != ours:
                    yield Difference("setup", f"{key}: {contrast(theirs['setup'][key], ours)}")
        for problem in sorted(theirs.get("problems", ()), key=spell_problem):
            yield from (replace(found, problem=spell_problem(problem)) for found in self._problem(problem))
        if "refusal" in theirs and bool(theirs["refusal"]) != bool(set_up.refusal):
            yield Difference("refusal", contrast(theirs["refusal"] and "given", set_up.refusal))
        yield from self._value(theirs, "verdict", verdict, "verdicts", "")

    def _problem(self, theirs: Json) -> Iterator[Difference]:
        locator, where = self._locator, theirs["where"] + "."
        try:
            problem = locator.problem(theirs)
        except NotFoundError as error:
            yield Difference(where + error.args[0], error.args[1])
            return
        scope, tree = locator.scope_in(problem), problem.tree
        meant = scope.meanings
        edges = frozenset(Edge(meant[e.tail], meant[e.head]) for e in tree.face.instance.missing_edges)
        yield from self._value(theirs, "edges", edges, "other fields", where)
        fields = FieldReader(scope)
        pieces = PieceMatcher(problem, fields, locator.settings.repairs)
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
        for step, tables in problem.steps(locator.settings, locator.allowance):
            for given in wanted.pop(step.region.strip, ()):
                entry = with_our_dummy(given, step, problem)
                reasons = Reasons(step, tables, locator.settings, scope.meanings)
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
        if key in theirs:
            self.compared[kind] += 1
            if theirs[key] != ours:
                yield Difference(where + key, contrast(theirs[key], ours))


def _at(strip: Json, mismatch: Mismatch | None) -> Iterator[Difference]:
    if mismatch:
        field, what, why, record = mismatch
        yield Difference(f"{strip['where']}.{field}", what, why, record, strip=str(strip["name"]))


def _alike(theirs: Any, ours: Any) -> bool:
    """The numbers of pieces count only if both cut the part into as many."""
    if isinstance(theirs, dict):
        return theirs.keys() == ours.keys() and all(_alike(theirs[role], ours[role]) for role in ours)
    if isinstance(theirs, StripName) and isinstance(ours, StripName) and theirs.of != ours.of:
        return theirs.whole == ours.whole
    return bool(theirs == ours)
