"""The search: numbered cases, examined in batches anywhere and added up in order.

Case i of a random search depends only on the source, the seed and i. So the result does not depend on how
the work is spread, and a search resumes from a number.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count, islice, repeat
from random import Random
from typing import NamedTuple

from upe_ref.formats.files import parse_json, read_bytes
from upe_ref.generators.exhaustive import Bounds, all_instances
from upe_ref.generators.shrinking import shrink
from upe_ref.lemmas.case import Case
from upe_ref.lemmas.sources import EDITION, source_of
from upe_ref.lemmas.subjects import Subject, blaming
from upe_ref.lemmas.tally import Tally, examine
from upe_ref.model.instance import Instance
from upe_ref.parallel import ordered_map

_RANDOM_BATCH, _LISTED_BATCH = 4, 100
_MOST_SHRINKING_TRIALS = 3000


@dataclass(frozen=True)
class CaseSupply:
    """Random ones from a source; or all within the bounds ``exhaustive``; or the one in the file ``path``."""

    source: str
    seed: int = 0
    exhaustive: Bounds | None = None
    path: str | None = None
    choices: int | None = None
    """The same free choices for all cases. Otherwise each has those of its number."""
    edition: int = EDITION
    """Of the sources. The first is kept for its checkpoints, and does not vary the free choices."""

    def listed(self) -> Iterator[Instance] | None:
        """None for random cases, which have no end."""
        if self.path is not None:
            return iter([Instance.from_json(parse_json(read_bytes(self.path)))])
        return all_instances(self.exhaustive) if self.exhaustive else None

    def instance(self, number: int) -> Instance:
        if listed := self.listed():
            return next(islice(listed, number, None))
        return source_of(self.source, self.edition)(Random(f"{self.seed}:{number}"))

    def case(self, number: int, instance: Instance | None = None) -> Case:
        varied = 0 if self.edition == 1 else number
        return Case(instance or self.instance(number), varied if self.choices is None else self.choices)


class Progress(NamedTuple):
    done: int
    """How many cases have been examined."""
    tallies: tuple[Tally, ...]
    """One for each subject."""


class _Batch(NamedTuple):
    subjects: list[Subject | None]
    """None for those that are already refuted."""
    cases: CaseSupply
    numbered: list[tuple[int, Instance | None]]
    """A random instance is made by the worker."""


@contextmanager
def searching(
    subjects: list[Subject],
    cases: CaseSupply,
    start: Progress,
    stop: int | None,
    *,
    jobs: int = 1,
    scheduler: str | None = None,
) -> Iterator[Iterator[Progress]]:
    """The progress after each case, until case ``stop`` or until every subject is refuted."""
    progress = start

    def still_open() -> list[Subject | None]:
        pairs = zip(subjects, progress.tallies, strict=True)
        return [subject if tally.failed_case is None else None for subject, tally in pairs]

    def batches() -> Iterator[_Batch]:
        listed = cases.listed()
        rest = islice(enumerate(listed or repeat(None)), start.done, stop)
        size = _LISTED_BATCH if listed else _RANDOM_BATCH
        while any(still_open()) and (batch := list(islice(rest, size))):
            yield _Batch(still_open(), cases, batch)

    def added(results: Iterator[list[list[Tally]]]) -> Iterator[Progress]:
        nonlocal progress
        for tallies in (tallies for batch in results for tallies in batch):
            progress = Progress(progress.done + 1, tuple(map(Tally.plus, progress.tallies, tallies)))
            yield progress
            if not any(still_open()):
                return

    with ordered_map(_examine_batch, batches(), jobs=jobs, scheduler=scheduler) as results:
        yield added(results)


def _examine_batch(batch: _Batch) -> list[list[Tally]]:
    subjects, results = list(batch.subjects), []
    for number, instance in batch.numbered:
        if any(subjects):
            case, tallies = batch.cases.case(number, instance), [Tally()] * len(subjects)
            for place, subject in enumerate(subjects):
                if subject:
                    with blaming(subject.path, f"on case {number}"):
                        tallies[place], failure = examine(subject.statement, case, number)
                    if failure:
                        subjects[place] = None
            results.append(tallies)
    return results


def simpler_counterexamples(subject: Subject, case: Case, found: Callable[[Case], None]) -> None:
    """Report ever simpler ones, until no single edit gives another or the trials run out.

    The default choices are taken as soon as they will do.
    """
    trials, choices = count(), case.choices

    def refutes(instance: Instance) -> bool:
        nonlocal choices
        for tried in dict.fromkeys((0, choices)) if next(trials) < _MOST_SHRINKING_TRIALS else ():
            with blaming(subject.path, "while shrinking"):
                if examine(subject.statement, simpler := Case(instance, tried))[1]:
                    choices = tried
                    found(simpler)
                    return True
        return False

    refutes(case.instance)
    shrink(case.instance, refutes)
