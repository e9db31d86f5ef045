"""Explanations in words: why a table has or lacks a record, and what leaving out a repair does to a run."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice, product

from upe_ref.paper.algorithm import Settings
from upe_ref.paper.repairs import REPAIRED, Repair
from upe_ref.paper.s5_acceptable import is_acceptable
from upe_ref.paper.s5_records import Record, spell, subwords
from upe_ref.paper.s5_regions import Region
from upe_ref.paper.s6_candidates import WORDS_DO_NOT_MATCH, polar_words
from upe_ref.paper.s6_program import final_record
from upe_ref.paper.s6_transitions import Combination, StripKind, Transition, Violation, violations
from upe_ref.tracing.errata import ERRATA, WORDS_SWITCH, as_printed, flipped
from upe_ref.tracing.names import CHILDREN
from upe_ref.tracing.problems import (
    NotFoundError,
    ObservedRun,
    ProblemFactory,
    Tables,
    TracedProblem,
    describe,
    renamed,
    renamed_word,
    spell_problem,
)
from upe_ref.tracing.reader import FieldReader

_CHECKS_WITHOUT_A_RECORD = {
    StripKind.NON_POLAR: (),
    StripKind.OPPOSITE: (1, 3, 4, 6, 7, 8, 9),
    StripKind.SAME: (1, 3, 4, 5, 6, 7),
}
"""The numbers of the checks that read nothing of the new record but its placed set."""

_MOST_COMBINATIONS = 5000
"""To explain a lacking record, we try this many combinations. More might find one that fails less."""


class Reasons:
    """Explains the table of one strip. Records come with our vertex names, and ``shown`` translates them."""

    def __init__(
        self, step: Transition, tables: Tables, settings: Settings, shown: Mapping[str, str]
    ) -> None:
        self.step, self.tables, self.settings, self.shown = step, tables, settings, shown

    def derived(self, record: Record) -> str:
        """Say why the table has a record."""
        if combination := self.tables[self.step.region][record]:
            return f"it is acceptable, and passes every check with {self.spell(combination)}"
        return (
            "a leaf has the empty record"
            if self.step.kind is StripKind.LEAF
            else "it is copied from the child's table"
        )

    def lacking(self, record: Record) -> tuple[str, str | None]:
        """Say why the table lacks a record: it is not acceptable, or even the best combination fails.

        The second result is the switch of an erratum, if as printed the record would not fail in that way.
        """
        step = self.step
        if step.kind is StripKind.LEAF:
            return "a leaf has only the empty record", None
        dummies = Combination(tuple(Record() for _ in step.children))
        if broken := [
            violation for violation in self.failed(dummies, record) if violation.rule == "condition"
        ]:
            switch = self._switch_against(dummies, record, "condition")
            hint = "; its word is short as printed, which --words printed allows" * (switch == WORDS_SWITCH)
            return f"it is not acceptable, as it fails {self.spell_violations(broken)}{hint}", switch
        judged = (
            (self.failed(each, record), each)
            for each in islice(self._combinations(record), _MOST_COMBINATIONS)
        )
        nearest = min(judged, key=lambda pair: len(pair[0]), default=None)
        if nearest is None:
            copied = "it is not in the child's table, and " if step.kind is StripKind.NON_POLAR else ""
            return f"{copied}every combination fails {self.spell_violations([Violation('check', 1)])}", None
        found, combination = nearest
        why = (
            f"no combination gives it; with {self.spell(combination)} it fails {self.spell_violations(found)}"
        )
        return why, self._switch_against(combination, record, "check")

    def _switch_against(self, combination: Combination, record: Record, rule: str) -> str | None:
        """Return a switch with which, as printed, the record would meet all conditions or pass all checks."""
        for switch in (switch for switch in ERRATA if switch not in as_printed(self.settings)):
            repairs, _, short = flipped(self.settings, [switch])
            if all(each.rule != rule for each in violations(self.step, combination, record, repairs, short)):
                return switch
        return None

    def failed(self, combination: Combination, record: Record | None) -> list[Violation]:
        """Return the rules that a record violates, or with None, the checks that fail whatever the record."""
        step, (repairs, _, short) = self.step, self.settings
        if record is not None:
            return list(violations(step, combination, record, repairs, short))
        placed = Record(placed=frozenset().union(*(child.placed for child in combination.children)))
        found = [
            f
            for f in self.failed(combination, placed)
            if f.rule == "check" and f.number in _CHECKS_WITHOUT_A_RECORD[step.kind]
        ]
        if step.kind is StripKind.OPPOSITE:
            upper, lower = combination.children
            if not any(polar_words(step, upper, lower, short, hopeless_too=True)):
                found.append(WORDS_DO_NOT_MATCH)
        return found

    def is_known(self, record: Record) -> bool:
        """Say whether a record names only missing vertices and legs of this problem."""
        face = self.step.region.face
        return record.placed.union(*record.word) <= {*face.missing} and record.routed.union(
            *record.pending
        ) <= {*face.legs}

    def spell(self, combination: Combination) -> str:
        """Write a combination for a message. Dummy children are left out."""
        children = zip(CHILDREN[self.step.kind], self.step.children, combination.children, strict=True)
        parts = [
            f"the {role} child's {renamed(record, self.shown)}" for role, child, record in children if child
        ]
        if self.step.kind is not StripKind.NON_POLAR:
            parts.append(f"the corner's word {spell(renamed_word(combination.corner_word, self.shown))}")
        return " and ".join(parts)

    def spell_violations(self, found: Iterable[Violation]) -> str:
        return " and ".join(f"{f.rule} {f.number} ({f.text(self.step.kind)})" for f in found)

    def _combinations(self, record: Record) -> Iterator[Combination]:
        """Yield the combinations that pass check 1. A corner word is part of the word that it merges into."""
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
                yield from (Combination(pair, word) for word in subwords(whole))


# The effects of leaving out repairs


_IN_TABLES = ~(Repair.TIES | Repair.OUTER_SIDES | Repair.SLIT | Repair.CONDITION_15)
"""The repairs that change tables. The others change which problems there are, or no table at all."""


def effects(observed: ObservedRun, extendable: bool) -> Iterator[str]:
    """Yield lines that show where the repairs that were left out matter. Each kind of effect is shown once.

    ``extendable`` is the true answer.
    """
    factory, left_out = observed.factory, ~observed.factory.settings.repairs
    if left_out & _IN_TABLES:
        failed = (problem for problem in observed.problems() if not problem.attempt.succeeded)
        yield from next(filter(None, (_lost_record(problem, factory) for problem in failed)), ())
    if Repair.CONDITION_15 in left_out:
        yield from next(filter(None, (_unencoded(problem, factory) for problem in observed.problems())), ())
    if Repair.OUTER_SIDES in left_out and extendable and not observed.extendable:
        repairs = factory.settings.repairs | Repair.OUTER_SIDES
        wider = ObservedRun(
            ProblemFactory(factory.set_up, factory.settings._replace(repairs=repairs), factory.limits), {}
        )
        for heading in (heading for heading, succeeded in wider.tried if succeeded and wider.extendable):
            try:
                factory.problem(heading)
            except NotFoundError:
                yield f"no printed mu gives the branch that succeeds: {spell_problem(heading)}"


def _lost_record(problem: TracedProblem, factory: ProblemFactory) -> Sequence[str]:
    """Describe the first record that the repaired program needs for its yes, and that this run lacks."""
    steps, tables = _run(problem, factory, REPAIRED)
    top = problem.tree.subtrees[-1]
    if final_record(problem.tree) not in tables[top]:
        return ()
    needed: dict[Region | None, Record] = {top: final_record(problem.tree)}
    for region, step in reversed(steps.items()):
        combination = tables[region][needed[region]]
        needed.update(
            zip(step.children, combination.children if combination else [needed[region]], strict=False)
        )
    scope = factory.scope_in(problem)
    for step, printed in problem.steps(factory.settings, factory.limits):
        if (record := needed[step.region]) not in printed[step.region]:
            name, kind = FieldReader(scope).name(problem.name(step.region.strip), ""), steps[step.region].kind
            change = f" (repaired: {kind.value})" * (kind is not step.kind)
            return (
                f"with the repairs it succeeds for {describe(problem, factory)}",
                f"there the {step.kind.value}{change} strip {name} loses {renamed(record, scope.canonical)}",
                f"because {Reasons(step, printed, factory.settings, scope.canonical).lacking(record)[0]}",
            )
    return ()


def _unencoded(problem: TracedProblem, factory: ProblemFactory) -> Sequence[str]:
    """Describe a record that meets the 14 conditions although a bundle in its Phi is routed (gap 5).

    No encoding gives such a record, since an encoding puts a bundle in Phi exactly if it is not routed.
    """
    scope = factory.scope_in(problem)
    for step, tables in problem.steps(factory.settings, factory.limits):
        for record in tables[step.region]:
            both = record._replace(routed=record.routed.union(*record.pending))
            if record.pending and is_acceptable(step.region, both, factory.settings.repairs):
                name = FieldReader(scope).name(problem.name(step.region.strip), "")
                return (
                    f"for {describe(problem, factory)}, at the strip {name}",
                    f"{renamed(both, scope.canonical)} meets all 14 conditions, and no encoding gives it",
                )
    return ()


def _run(
    problem: TracedProblem, factory: ProblemFactory, repairs: Repair
) -> tuple[dict[Region, Transition], Tables]:
    """Return all transitions and tables of a problem under other repairs."""
    run = list(problem.steps(factory.settings._replace(repairs=repairs), factory.limits))
    return {step.region: step for step, _ in run}, run[-1][1]
