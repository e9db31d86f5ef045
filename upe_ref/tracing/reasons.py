"""Why a table holds a record or lacks it, and what a given combination fails."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice, product

from upe_ref.paper import opposite
from upe_ref.paper.records import GateWord, Record, is_linear, is_short, spell
from upe_ref.paper.stages import Settings
from upe_ref.paper.transitions import Combination, StripKind, Transition
from upe_ref.paper.verdicts import Violation, violations
from upe_ref.tracing.problem import Tables, renamed, renamed_word
from upe_ref.tracing.writing import CHILDREN

_BLIND = {
    StripKind.NON_POLAR: (),
    StripKind.OPPOSITE: (1, 3, 4, 6, 7, 8, 9),
    StripKind.SAME: (1, 3, 4, 5, 6, 7),
}
"""The checks that read nothing of the new record but its placed set."""

_TRIES = 5000


class Reasons:
    """For one strip. Records come in our names, and are shown in the given ones."""

    def __init__(
        self, step: Transition, tables: Tables, settings: Settings, shown: Mapping[str, str]
    ) -> None:
        self.step, self.tables, self.settings, self.shown = step, tables, settings, shown

    def derived(self, record: Record) -> str:
        if combination := self.tables[self.step.region][record]:
            return f"it is acceptable, and passes every check with {self.spell(combination)}"
        return (
            "a leaf has the empty record"
            if self.step.kind is StripKind.LEAF
            else "it is copied from the child's table"
        )

    def lacking(self, record: Record) -> str:
        step = self.step
        if step.kind is StripKind.LEAF:
            return "a leaf has only the empty record"
        dummies = Combination(tuple(Record() for _ in step.children))
        if broken := [failure for failure in self.failed(dummies, record) if failure.rule == "condition"]:
            k = step.region.face.k
            only_linear = (
                self.settings.short is is_linear
                and is_short(record.word, k)
                and not is_linear(record.word, k)
            )
            hint = "; its word is short as printed, which --words printed allows" if only_linear else ""
            return f"it is not acceptable, as it fails {self.spell_failures(broken)}{hint}"
        judged = ((self.failed(each, record), each) for each in islice(self._combinations(record), _TRIES))
        nearest = min(judged, key=lambda pair: len(pair[0]), default=None)
        if nearest is None:
            copied = "it is not in the child's table, and " if step.kind is StripKind.NON_POLAR else ""
            return f"{copied}every combination fails {self.spell_failures([Violation('check', 1)])}"
        found, combination = nearest
        return (
            f"no combination gives it; with {self.spell(combination)} it fails {self.spell_failures(found)}"
        )

    def failed(self, combination: Combination, record: Record | None) -> list[Violation]:
        """Without a record: the checks that the combination fails whatever the record."""
        step, (repairs, _, short) = self.step, self.settings
        if record is not None:
            return list(violations(step, combination, record, repairs, short))
        placed = Record(placed=frozenset().union(*(child.placed for child in combination.children)))
        found = [
            f for f in self.failed(combination, placed) if f.rule == "check" and f.number in _BLIND[step.kind]
        ]
        if step.kind is StripKind.OPPOSITE:
            upper, lower = combination.children
            if not any(opposite.words(step, upper, lower, short, hopeless_too=True)):
                found.append(Violation("check", len(opposite.CHECKS)))
        return found

    def is_known(self, record: Record) -> bool:
        """Whether it speaks only of this problem's missing vertices and legs."""
        face = self.step.region.face
        return record.placed.union(*record.word) <= {*face.missing} and record.routed.union(
            *record.pending
        ) <= {*face.legs}

    def spell(self, combination: Combination) -> str:
        children = zip(CHILDREN[self.step.kind], self.step.children, combination.children, strict=True)
        parts = [
            f"the {role} child's {renamed(record, self.shown)}" for role, child, record in children if child
        ]
        if self.step.kind is not StripKind.NON_POLAR:
            parts.append(f"the corner's word {spell(renamed_word(combination.corner_word, self.shown))}")
        return " and ".join(parts)

    def spell_failures(self, found: Iterable[Violation]) -> str:
        return " and ".join(f"{f.rule} {f.number} ({f.text(self.step.kind)})" for f in found)

    def _combinations(self, record: Record) -> Iterator[Combination]:
        """Those that pass check 1. The corner's word is a stretch of the word that it merges into."""
        tables = [self.tables[child] for child in self.step.children]
        if self.step.kind is StripKind.NON_POLAR:
            lower = (child for child in tables[0] if child.placed < record.placed)
            yield from (Combination((child,)) for child in lower if len(record.placed - child.placed) == 1)
            return
        for placed in dict.fromkeys(first.placed for first in tables[0] if first.placed <= record.placed):
            firsts = [first for first in tables[0] if first.placed == placed]
            for pair in product(
                firsts, [second for second in tables[1] if second.placed == record.placed - placed]
            ):
                whole = pair[1].word if self.step.kind is StripKind.OPPOSITE else record.word
                yield from (Combination(pair, word) for word in _stretches(whole))


def _stretches(word: GateWord) -> Iterable[GateWord]:
    return dict.fromkeys(word[start:stop] for stop in range(len(word) + 1) for start in range(stop + 1))
