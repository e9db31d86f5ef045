"""A quick run of the whole algorithm, which finds the verdict and the problems that a trace lists."""

from collections.abc import Hashable, Iterator
from contextlib import suppress

from upe_ref.model.drawing import Json
from upe_ref.paper.algorithm import run
from upe_ref.paper.stages import Attempt, Observer
from upe_ref.paper.transitions import Table, Transition
from upe_ref.tracing.limits import SizeError
from upe_ref.tracing.locating import Locator, NotFoundError
from upe_ref.tracing.problem import Problem, key_of
from upe_ref.tracing.reading import read_problem
from upe_ref.tracing.wording import spell_problem

_BYTES_FOR_A_STRIP = 256
"""Less than its entry in a trace takes."""


class ObservedRun(Observer):
    """It keeps no tree and no table of a problem that is over, but only what is needed to make them again."""

    def __init__(self, locator: Locator, theirs: Json) -> None:
        self.locator, self._strips = locator, 0
        self.tried: list[tuple[Json, bool]] = []
        """Each problem as ``Locator.problem`` takes it, and whether it succeeded."""
        self._theirs: dict[Hashable, Json] = {}
        for problem in theirs.get("problems", ()):
            with suppress(NotFoundError):
                self._theirs.setdefault(key_of(locator.problem(problem).attempt), problem)
        self.extendable = run(
            locator.set_up.given, locator.settings, locator.allowance, None, self
        ).extendable

    def problems(self) -> Iterator[Problem]:
        for heading, succeeded in self.tried:
            problem = self.locator.problem(heading)
            problem.attempt.succeeded = succeeded
            yield problem

    def begun(self, attempt: Attempt) -> None:
        """A problem that their trace has is run on their tree."""
        allowance = self.locator.allowance
        if theirs := self._theirs.get(key_of(attempt)):
            attempt.tree = self.locator.problem(theirs).tree
        allowance.admit(attempt.tree.face)
        self._strips += len(attempt.tree.face.strips)
        if self._strips > allowance.size // _BYTES_FOR_A_STRIP:
            raise SizeError(f"the run has more than {allowance.size // _BYTES_FOR_A_STRIP:,} strips")

    def table(self, attempt: Attempt, step: Transition, table: Table) -> None:
        self.locator.allowance.next_table(len(table))

    def ended(self, attempt: Attempt) -> None:
        locator = self.locator
        ours = _heading(Problem(locator.set_up, attempt, locator.settings.choices.wall), locator)
        theirs = self._theirs.get(key_of(attempt), {})
        self.tried.append(
            (ours | {key: theirs[key] for key in ("wall", "root") if key in theirs}, attempt.succeeded)
        )
        attempt.tables.clear()


def describe(problem: Problem, locator: Locator) -> str:
    return spell_problem(_heading(problem, locator))


def _heading(problem: Problem, locator: Locator) -> Json:
    return read_problem(problem.heading(), "", locator.scope)
