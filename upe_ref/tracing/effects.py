"""What leaving out a repair does to a run, in words: the place where an erratum shows."""

from collections.abc import Iterator, Sequence

from upe_ref.paper.acceptable import is_acceptable
from upe_ref.paper.program import final_record
from upe_ref.paper.records import Record
from upe_ref.paper.regions import Region
from upe_ref.paper.repairs import REPAIRED, Repair
from upe_ref.paper.transitions import Transition
from upe_ref.tracing.fields import FieldReader
from upe_ref.tracing.locating import Locator, NotFoundError
from upe_ref.tracing.problem import Problem, Tables, renamed
from upe_ref.tracing.reasons import Reasons
from upe_ref.tracing.search import ObservedRun, describe
from upe_ref.tracing.wording import spell_problem

_IN_TABLES = ~(Repair.TIES | Repair.OUTER_SIDES | Repair.SLIT | Repair.CONDITION_15)


def effects(search: ObservedRun, extendable: bool) -> Iterator[str]:
    """``extendable`` is the true answer. Each kind of effect is shown once."""
    locator, left_out = search.locator, ~search.locator.settings.repairs
    if left_out & _IN_TABLES:
        failed = (problem for problem in search.problems() if not problem.attempt.succeeded)
        yield from next(filter(None, (_lost_record(problem, locator) for problem in failed)), ())
    if Repair.CONDITION_15 in left_out:
        yield from next(filter(None, (_unencoded(problem, locator) for problem in search.problems())), ())
    if Repair.OUTER_SIDES in left_out and extendable and not search.extendable:
        repairs = locator.settings.repairs | Repair.OUTER_SIDES
        wider = ObservedRun(
            Locator(locator.set_up, locator.settings._replace(repairs=repairs), locator.allowance), {}
        )
        for heading in (heading for heading, succeeded in wider.tried if succeeded and wider.extendable):
            try:
                locator.problem(heading)
            except NotFoundError:
                yield f"no printed mu gives the branch that succeeds: {spell_problem(heading)}"


def _lost_record(problem: Problem, locator: Locator) -> Sequence[str]:
    """The first record that the repaired program needs for its yes, and the printed one lacks."""
    steps, tables = _run(problem, locator, REPAIRED)
    top = problem.tree.subtrees[-1]
    if final_record(problem.tree) not in tables[top]:
        return ()
    needed: dict[Region | None, Record] = {top: final_record(problem.tree)}
    for region, step in reversed(steps.items()):
        combination = tables[region][needed[region]]
        needed.update(
            zip(step.children, combination.children if combination else [needed[region]], strict=False)
        )
    scope = locator.scope_in(problem)
    for step, printed in problem.steps(locator.settings, locator.allowance):
        if (record := needed[step.region]) not in printed[step.region]:
            name, kind = FieldReader(scope).name(problem.name(step.region.strip), ""), steps[step.region].kind
            change = f" (repaired: {kind.value})" * (kind is not step.kind)
            return (
                f"with the repairs it succeeds for {describe(problem, locator)}",
                f"there the {step.kind.value}{change} strip {name} loses {renamed(record, scope.meanings)}",
                f"because {Reasons(step, printed, locator.settings, scope.meanings).lacking(record)}",
            )
    return ()


def _unencoded(problem: Problem, locator: Locator) -> Sequence[str]:
    """An encoding puts a bundle in Phi exactly if it is not routed."""
    scope = locator.scope_in(problem)
    for step, tables in problem.steps(locator.settings, locator.allowance):
        for record in tables[step.region]:
            both = record._replace(routed=record.routed.union(*record.pending))
            if record.pending and is_acceptable(step.region, both, locator.settings.repairs):
                name = FieldReader(scope).name(problem.name(step.region.strip), "")
                return (
                    f"for {describe(problem, locator)}, at the strip {name}",
                    f"{renamed(both, scope.meanings)} meets all 14 conditions, and no encoding gives it",
                )
    return ()


def _run(problem: Problem, locator: Locator, repairs: Repair) -> tuple[dict[Region, Transition], Tables]:
    run = list(problem.steps(locator.settings._replace(repairs=repairs), locator.allowance))
    return {step.region: step for step, _ in run}, run[-1][1]
